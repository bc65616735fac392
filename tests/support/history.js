/*
 * A transaction reads lists or appends unique items to them. The final lists then give the order of all writes, and
 * each read its place among them. A history is strictly serializable if these orders and real time together have no cycle.
 *
 * A list is either the value of one key, or a range of keys whose name ends in `/`. There each item is a key of its
 * own, whose value is its position, so an append is a phantom to whoever has scanned or counted the range.
 */

/** With these, a range is read through an index. */
export const LIST_INDEXES = { lists: { keys: '*', by: ['list', 'position'] } }

/** Runs in an actor, and gives its transactions. Its keys all begin with `prefix`. */
export async function recordHistory({ store }, name, count, seed, prefix = '') {
  const indexed = (await store.indexes()).length > 0
  const expiring = ['lmdb', 'postgres'].includes((await store.stats()).backend)
  let state = seed
  const random = (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * below)
  }
  const anyExpiry = () => (expiring && random(2) === 0 ? { ttl: 86_400_000 } : undefined)

  /** Each reads a list, as its items or its length, and appends `item` if that is given. */
  const inValue = async (shelf, key, item, how) => {
    if (item && how === 0)
      return (await shelf.update(key, (list = []) => [...list, item], anyExpiry())).slice(0, -1)
    if (how === 1) await shelf.lock(key)
    const list = await shelf.get(key, [])
    await new Promise(setImmediate)
    if (item) await shelf.set(key, [...list, item], anyExpiry())
    return list
  }
  const inRange = async (shelf, key, item, how) => {
    const bounds = { prefix: key }
    const scan = () => Array.fromAsync(shelf.entries({ ...bounds, reverse: how === 1 }))
    const seen =
      how < 2
        ? (await scan()).sort((a, b) => a[1] - b[1]).map(([entry]) => entry.slice(key.length))
        : await (how === 2
            ? shelf.count(bounds)
            : Array.fromAsync(shelf.keys(bounds)).then((keys) => keys.length))
    await new Promise(setImmediate)
    if (item) await shelf.set(key + item, seen.length ?? seen, anyExpiry())
    // No read may see this one, and some later commit purges it.
    if (item && expiring) await shelf.set(`${key}${item} expired`, -1, { expiresAt: 1 })
    return seen
  }

  const inIndex = async (shelf, list, item, how) => {
    const [index, where] = [shelf.index('lists'), list]
    const itemsOf = (keys) => keys.map((key) => key.slice(list.length))
    const seen = await [
      async () => itemsOf((await index.page({ where, limit: 1000 })).entries.map(([key]) => key)),
      async () => itemsOf(await Array.fromAsync(index.keys({ where, reverse: true }))).reverse(),
      () => index.count({ where }),
      async () => ((await index.page({ where, reverse: true, limit: 1 })).entries[0]?.[1].position ?? -1) + 1,
    ][how]()
    await new Promise(setImmediate)
    if (item) await shelf.set(list + item, { list, position: seen.length ?? seen }, anyExpiry())
    if (item) await shelf.set(`${list}${item} expired`, { list, position: -1 }, { expiresAt: 1 })
    return seen
  }
  const inList = indexed ? inIndex : inRange

  const history = []
  const client = async (id) => {
    for (let step = 0; step < count; step++) {
      const writing = random(3) > 0
      const transaction = { aborted: writing && random(8) === 0, start: process.hrtime.bigint(), runs: 0 }
      // A part that reads without appending beside one that appends is how write skew comes about.
      const parts = [0, 1].map((part) => ({
        key: `${prefix}${Math.floor(step / 25)}:${part * 2 + random(2)}${random(3) === 0 ? '/' : ''}`,
        item: writing && random(4) > 0 ? `${name}.${id}.${step}.${part}` : undefined,
        how: writing ? random(4) : 2 + random(2),
      }))
      const work = async (shelf) => {
        Object.assign(transaction, { reads: [], appends: [], runs: transaction.runs + 1 })
        for (const { key, item, how } of parts) {
          transaction.reads.push([key, await (key.endsWith('/') ? inList : inValue)(shelf, key, item, how)])
          if (item) transaction.appends.push([key, item])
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

/**
 * Runs in an actor, while the keys `offer:0` and up expire one after another, at `times`. A writer reads an offer that
 * is about to expire or just has, dawdles, and appends to that offer's sales. A reader dawdles between two reads of it.
 * An offer counts as a list, to which its expiry appends the one item.
 */
export async function recordSales({ store, sleep }, name, times) {
  const WAYS = [
    (shelf, key) => shelf.has(key),
    (shelf, key) => shelf.count({ start: key, end: `${key}\0` }),
    (shelf, key) => shelf.lock(key).then(() => shelf.get(key)),
    (shelf, key, expiresAt) => shelf.update(key, (offer = false) => offer, { expiresAt }),
  ]
  const history = []
  const client = async (id) => {
    for (let step = id; Date.now() < times.at(-1); step++) {
      const at = Math.max(times.findLastIndex((time) => time <= Date.now()) + (step % 2), 0)
      const [offer, sales, item] = [`offer:${at}`, `sales:${at}`, `${name}.${id}.${step}`]
      const transaction = { aborted: false, start: process.hrtime.bigint() }
      const writing = step % 5 > 0
      const look = async (shelf) => [
        offer,
        (await WAYS[(step >> 1) % (writing ? 4 : 2)](shelf, offer, times[at])) ? 0 : 1,
      ]
      await store[writing ? 'write' : 'read'](async (shelf) => {
        Object.assign(transaction, { reads: [await look(shelf)], appends: writing ? [[sales, item]] : [] })
        await sleep(step % 2 ? 20 : 0)
        if (!writing) return transaction.reads.push(await look(shelf))
        transaction.reads.push([
          sales,
          (await shelf.update(sales, (list = []) => [...list, item])).slice(0, -1),
        ])
      })
      history.push({ ...transaction, end: process.hrtime.bigint() })
    }
  }
  await Promise.all([0, 1, 2].map(client))
  return history
}

/** As `anomalyIn`, for `recordSales`. Each expiry is one more transaction, which may have come at any time. */
export function anomalyInSales(history, shelf, times) {
  const offers = times.map((_time, at) => [`offer:${at}`, `end of ${at}`])
  const always = { start: 0n, end: process.hrtime.bigint(), aborted: false, reads: [] }
  return anomalyIn([...history, ...offers.map((append) => ({ ...always, appends: [append] }))], {
    ...shelf,
    ...Object.fromEntries(offers.map(([offer, end]) => [offer, [end]])),
  })
}

/** Of two items that took the same position in a range, one counts as lost. */
function listsIn(shelf) {
  const lists = {}
  for (const [key, value] of Object.entries(shelf)) {
    if (Array.isArray(value)) lists[key] = value
    else {
      const range = key.slice(0, key.lastIndexOf('/') + 1)
      lists[range] ??= []
      lists[range][value.position ?? value] = key.slice(range.length)
    }
  }
  return lists
}

/** Gives what is wrong with a history, or undefined. `shelf` is the shelf at its end. */
export function anomalyIn(history, shelf) {
  const lists = listsIn(shelf)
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
    for (const [key, read] of transaction.reads) {
      const list = lists[key] ?? []
      const seen = Array.isArray(read) ? read : Array.from({ length: read }, (_, at) => list[at] ?? 'nothing')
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
