import { expect, test } from 'vitest'
import { entriesOf, forBackends, newStore, range, SEED, seeded } from '../support/shelves.js'

// From a few thousand keys on, a transaction keeps its values in another way, and lmdb is given them in another order.

const KEYS = 9000
const sorted = (model) => [...model].sort(([a], [b]) => (a < b ? -1 : 1))

forBackends(['lmdb', 'memory', 'dumb'], (backend) => {
  test('a large transaction reads, replaces, undoes and commits its values as a small one does', async () => {
    const store = newStore(backend)
    const random = seeded(SEED)
    const below = (limit) => Math.floor(random() * limit)
    const model = new Map()
    const change = async (shelf, times, expected) => {
      for (const turn of range(times)) {
        const key = `k${below(KEYS)}`
        // Some values are on each side of the largest size that is packed.
        const value = `${turn}é`.padEnd(turn % 20 ? below(300) : 2030 + below(30), key)
        for (const target of [shelf, expected]) await (turn % 7 ? target.set(key, value) : target.delete(key))
      }
    }
    await store.write(async (shelf) => {
      const scanned = async () => sorted(await Array.fromAsync(shelf.entries()))
      await change(shelf, 2 * KEYS, model)
      expect(await scanned()).toEqual(sorted(model))
      const undone = shelf.transaction((nested) =>
        change(nested, KEYS, new Map()).then(() => Promise.reject('meant')),
      )
      await expect(undone).rejects.toBe('meant')
      await shelf.transaction((nested) => change(nested, KEYS, model))
      expect(await shelf.getMany([...model.keys()])).toEqual([...model.values()])
      expect(await scanned()).toEqual(sorted(model))
    })
    expect(sorted(await entriesOf(store))).toEqual(sorted(model))
  })
})
