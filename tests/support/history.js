/*
 * Every key holds a list, and a transaction reads lists or appends unique items to them. The final lists
 * then give the order of all writes, and each read its place among them. A history is strictly
 * serializable if these orders and real time together have no cycle.
 */

/** Runs in an actor, and gives its transactions. Its keys all begin with `prefix`. */
export async function recordHistory({ store }, name, count, seed, prefix = '') {
  let state = seed
  const random = (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * below)
  }
  const history = []
  const client = async (id) => {
    for (let step = 0; step < count; step++) {
      const writing = random(3) > 0
      const transaction = {
        reads: [],
        appends: [],
        aborted: writing && random(8) === 0,
        start: process.hrtime.bigint(),
      }
      const work = async (shelf) => {
        for (const part of [0, 1]) {
          const key = `${prefix}${Math.floor(step / 25)}:${part * 2 + random(2)}`
          const list = await shelf.get(key, [])
          transaction.reads.push([key, list])
          await new Promise(setImmediate)
          if (!writing || random(4) === 0) continue
          transaction.appends.push([key, `${prefix}${name}.${id}.${step}.${part}`])
          await shelf.set(key, [...list, transaction.appends.at(-1)[1]])
        }
        if (transaction.aborted) throw 'aborted'
      }
      await store[writing ? 'write' : 'read'](work).catch(
        (error) => error === 'aborted' || Promise.reject(error),
      )
      history.push({ ...transaction, end: process.hrtime.bigint() })
    }
  }
  await Promise.all([0, 1, 2].map(client))
  return history
}

/** Gives what is wrong with a history, or undefined. `lists` is the shelf at its end. */
export function anomalyIn(history, lists) {
  const writers = new Map()
  const later = new Map(history.map((transaction) => [transaction, []]))
  const order = (first, second) => first && second && first !== second && later.get(first).push(second)
  for (const transaction of history) {
    for (const [key, item] of transaction.appends) {
      if ((lists[key]?.includes(item) ?? false) === transaction.aborted)
        return `${item} ${transaction.aborted ? 'was aborted and stored' : 'was lost'}`
      writers.set(item, transaction)
    }
  }
  for (const list of Object.values(lists))
    for (const [at, item] of list.entries()) order(writers.get(list[at - 1]), writers.get(item))
  for (const transaction of history) {
    for (const [key, seen] of transaction.reads) {
      const list = lists[key] ?? []
      if (seen.some((item, at) => item !== list[at])) return `a read of ${key} saw what was never committed`
      order(writers.get(seen.at(-1)), transaction)
      order(transaction, writers.get(list[seen.length]))
    }
  }
  // Real time, as a chain of moments: an end comes before its moment, and a moment before what starts after it.
  const events = history.flatMap((transaction) => [
    { transaction, time: transaction.start },
    { transaction, time: transaction.end, ends: true },
  ])
  let moment
  for (const event of events.sort((a, b) => Number(a.time - b.time))) {
    if (event.ends) {
      later.set(event, [])
      order(event.transaction, event)
      order(moment, event)
      moment = event
    } else order(moment, event.transaction)
  }
  const waitingFor = new Map([...later.keys()].map((node) => [node, 0]))
  for (const node of [...later.values()].flat()) waitingFor.set(node, waitingFor.get(node) + 1)
  const placed = [...waitingFor.keys()].filter((node) => waitingFor.get(node) === 0)
  for (const node of placed)
    for (const next of later.get(node))
      if (waitingFor.set(next, waitingFor.get(next) - 1).get(next) === 0) placed.push(next)
  return placed.length === later.size ? undefined : 'no serial order agrees with the reads and with real time'
}
