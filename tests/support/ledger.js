import { appendFileSync, readFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { createStore } from '@shelvedb/core'
import { answer } from './brute-force.js'

// A workload whose whole state follows from the number of its last transaction, so that a half one shows.

const SLOTS = 40

const slot = (n) => [
  `slot ${n % SLOTS}`,
  { n, digits: [...String(n)], text: `${n}`.padEnd((n * 7919) % 6000) },
]

export const SLOT_INDEXES = {
  texts: { keys: 'slot *', by: 'text', unique: true },
  digits: { keys: 'slot *', by: ['digits[]', 'n'] },
}

function stateAt(n) {
  const recent = Array.from({ length: Math.min(n, SLOTS) }, (_, age) => slot(n - age))
  return n === 0 ? {} : { first: n, ...Object.fromEntries(recent), last: n }
}

let steps = 0

async function step(shelf, emptying) {
  // With parallel writers, some steps wait for the key and others conflict on it.
  if (steps++ % 2) await shelf.lock('first')
  const n = (await shelf.get('first', 0)) + 1
  if (n % 5 === 0 && (await shelf.count({ prefix: 'slot' })) !== Math.min(n - 1, SLOTS))
    throw new Error('a wrong count')
  // Otherwise this step would write over the trace of a transaction that an earlier one did not see.
  if (!isDeepStrictEqual(await shelf.get(slot(n)[0]), n > SLOTS ? slot(n - SLOTS)[1] : undefined))
    throw new Error('a wrong slot')
  if (emptying) await shelf.clear()
  for (const [key, value] of emptying ? Object.entries(stateAt(n)) : [['first', n], slot(n), ['last', n]])
    shelf.set(key, value)
  return n
}

/** The numbers of the transactions that were acknowledged for a shelf. */
function acknowledged(log, shelf) {
  const lines = readFileSync(log, 'utf8')
    .split('\n')
    .filter((line) => line.startsWith(`${shelf} `))
  return lines.map((line) => Number(line.split(' ')[1]))
}

export async function verdict(options, shelf, log) {
  const store = createStore({ ...options, shelf })
  try {
    const found = Object.fromEntries(await store.write((db) => Array.fromAsync(db.entries())))
    if (!isDeepStrictEqual(found, stateAt(found.first ?? 0))) return 'part of a transaction'
    const numbers = acknowledged(log, shelf)
    // A transaction that is lost in mid-run leaves no gap: the next one takes its number.
    if (new Set(numbers).size < numbers.length) return 'an acknowledged write overwritten'
    if (numbers.some((n) => n > (found.first ?? 0))) return 'an acknowledged write lost'
    for (const [name, index] of Object.entries(options.indexes ?? {})) {
      const { entries } = await store.index(name).page({ limit: 1000 })
      if (!isDeepStrictEqual(entries, answer(index, Object.entries(found)))) return 'an index out of step'
    }
    return (await store.check()).ok ? 'whole' : 'SHELVE_CORRUPT'
  } catch (error) {
    return error.code ?? error.stack
  } finally {
    await store.close()
  }
}

/** Resolves once under way, and goes on until the process is killed or ten seconds pass. */
export async function work(options, shelf, log, phase) {
  const end = Date.now() + 10_000
  const commit = async (store, name, emptying) =>
    appendFileSync(log, `${name} ${await store.write((db) => step(db, emptying))}\n`)
  const store = createStore({ ...options, shelf })
  for (let i = 0; i < 3; i++) await commit(store, shelf, false)
  let made = 0
  const turns = {
    commit: () => commit(store, shelf, false),
    emptying: () => commit(store, shelf, true),
    compaction: () => store.compact(),
    async creation() {
      const name = `${shelf}-${process.pid}-${made++}`
      appendFileSync(log, `${name} 0\n`)
      const fresh = createStore({ ...options, shelf: name })
      await commit(fresh, name, true)
      await fresh.close()
    },
  }
  const loop = async () => {
    while (Date.now() < end) await turns[phase]()
  }
  for (let i = 0; i < (phase === 'commit' ? 4 : 1); i++) loop()
}
