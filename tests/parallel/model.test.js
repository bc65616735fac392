import { createStore } from '@shelvedb/core'
import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { key, Model, maybe, op } from '../support/model.js'
import { effort, forBackends, NATIVE_BACKENDS, newShelf, repeats, SEED } from '../support/shelves.js'

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }))
afterEach(() => void vi.useRealTimers())

const bounds = fc.record({ prefix: maybe(key), start: maybe(key), end: maybe(key) })
const set = op('set', key, fc.nat(2), maybe(fc.constant(1000)))
const step = fc.oneof(
  set,
  set,
  op('get', key),
  op('has', key),
  op('delete', key),
  op('count', bounds),
  op('pass', fc.constantFrom(400, 700)),
  op('scan', bounds, fc.constantFrom('keys', 'records'), fc.boolean(), fc.integer({ min: 1, max: 9 })),
)

/** Each call on a shelf, and the same on a Map. A scan is left after `most` entries. */
const CALLS = {
  set: [
    (shelf, name, value, expiresAt) => shelf.set(name, value, { expiresAt }),
    (model, name, value, expiresAt) => model.put(name, value, undefined, expiresAt),
  ],
  get: [
    async (shelf, name) => [await shelf.get(name), await shelf.expiresAt(name)],
    (model, name) => [model.live(name)?.value, model.live(name)?.expiresAt],
  ],
  has: [(shelf, name) => shelf.has(name), (model, name) => model.live(name) !== undefined],
  delete: [
    (shelf, name) => shelf.delete(name),
    (model, name) => model.live(name) !== undefined && model.map.delete(name),
  ],
  count: [(shelf, range) => shelf.count({ ...range }), (model, range) => model.records(range).length],
  scan: [
    async (shelf, range, kind, reverse, most) => {
      const seen = []
      for await (const entry of shelf[kind]({ ...range, reverse })) if (seen.push(entry) === most) break
      return seen
    },
    (model, range, kind, reverse, most) => {
      const all = model.records(range).map((record) => (kind === 'keys' ? record.key : record))
      return (reverse ? all.reverse() : all).slice(0, most)
    },
  ],
}

const replay = (model, steps) => steps.map(([name, ...args]) => CALLS[name][1](model, ...args))

forBackends(NATIVE_BACKENDS, (backend) => {
  test('overlapping transactions each see one moment, while keys expire, and commit only if they would see the same at their end', async () => {
    const round = fc.record({
      steps: fc.array(fc.tuple(fc.nat(2), step), { minLength: 4, maxLength: 14 }),
      order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      wait: fc.constantFrom(0, 1500),
    })
    const outcomes = new Set()
    const property = fc.property(fc.array(round, { minLength: 3, maxLength: 8 }), async (rounds) => {
      await using store = createStore(newShelf(backend, { writers: 'parallel' }))
      let committed = new Model()
      for (const { steps, order, wait } of rounds) {
        vi.setSystemTime(Date.now() + wait)
        const start = committed
        const atStart = start.records()
        const open = async () => ({
          shelf: await store.open(),
          model: new Model(start.map, Date.now()),
          done: [],
          seen: [],
        })
        const all = [await open(), await open(), await open()]
        await Promise.all(all.map(({ shelf }) => shelf.has('takes the snapshot')))
        const running = new Set(all)
        for (const [at, [who, [name, ...args]]] of steps.entries()) {
          // The first to end does so while the others are still at work.
          if (at === steps.length >> 1) await end(all[order[0]])
          if (name === 'pass') vi.setSystemTime(Date.now() + args[0])
          if (name === 'pass' || !running.has(all[who])) continue
          const { shelf, model, done, seen } = all[who]
          if (name === 'set') args[2] &&= Date.now() + args[2]
          done.push([name, ...args])
          seen.push(await CALLS[name][0](shelf, ...args))
          expect(seen.at(-1)).toEqual(CALLS[name][1](model, ...args))
        }
        for (const who of order.slice(1)) await end(all[who])
        expect(await store.read((shelf) => Array.fromAsync(shelf.records()))).toEqual(committed.records())

        async function end(transaction) {
          const { shelf, model, done, seen } = transaction
          running.delete(transaction)
          const wrote = done.some(([name], at) => name === 'set' || (name === 'delete' && seen[at]))
          const outcome = await shelf.close().then(
            () => 'committed',
            (error) => error.code,
          )
          outcomes.add(outcome)
          if (outcome !== 'committed') {
            expect([outcome, wrote]).toEqual(['SHELVE_CONFLICT', true])
            expect(committed.records()).not.toEqual(atStart)
          } else if (wrote) {
            // What has expired by now is gone, but it sees its own writes as it did when it made them.
            const now = new Model(
              committed.records().map(({ key: name, ...entry }) => [name, entry]),
              model.at,
            )
            expect(replay(now, done)).toEqual(seen)
            committed = new Model(now.map)
          }
        }
      }
    })
    await fc.assert(property, {
      seed: SEED,
      numRuns: effort(repeats(60, backend === 'memory' ? 60 : 5), 500),
    })
    expect(outcomes).toEqual(new Set(['committed', 'SHELVE_CONFLICT']))
  })
})
