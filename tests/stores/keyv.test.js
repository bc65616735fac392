import keyvTestSuite, { keyvIteratorTests } from '@keyv/test-suite'
import { createStore } from '@shelvedb/core'
import { KeyvStore } from '@shelvedb/stores/keyv'
import Keyv from 'keyv'
import Keyv6 from 'keyv6'
import * as vitest from 'vitest'
import { newShelf, newStore, range } from '../support/shelves.js'

const { describe, expect, test } = vitest

describe("Keyv's own suite", () => {
  const store = createStore({ filename: ':memory:' })
  keyvTestSuite(vitest, Keyv, () => new KeyvStore({ store }))
  keyvIteratorTests(vitest, Keyv, () => new KeyvStore({ store }))
})

describe.each([
  [5, Keyv],
  [6, Keyv6],
])('Keyv %i', (_version, Cache) => {
  test('namespaces that begin alike are apart, also when one is cleared, and the keys of the app stay', async () => {
    const store = newStore()
    await store.set('k', 'app')
    const caches = ['a', 'a:b', 'ab'].map(
      (namespace) => new Cache({ store: new KeyvStore({ store }), namespace }),
    )
    for (const [at, cache] of caches.entries())
      await cache.setMany(range(150, (n) => ({ key: n ? `b:${n}` : 'k', value: at })))
    await caches[0].clear()
    expect(await Promise.all([...caches, store].map((one) => one.get('k')))).toEqual([undefined, 1, 2, 'app'])
    const entries = await Array.fromAsync(caches[2].iterator())
    expect([entries.length, entries.at(-1), await caches[1].hasMany(['k', 'none'])]).toEqual([
      150,
      ['k', 2],
      [true, false],
    ])
  })

  test("a ttl is the key's own expiry, and disconnect closes only a store of its own", async () => {
    const own = new KeyvStore(newShelf())
    const cache = new Cache(own)
    await cache.set('k', 1, 60_000)
    const [{ expiresAt }] = await own.store.read((shelf) => Array.fromAsync(shelf.records()))
    expect(expiresAt - Date.now()).toBeGreaterThan(30_000)
    await new KeyvStore({ store: own.store }).disconnect()
    expect([await cache.get('k'), await cache.set('lasting', 1, Number.POSITIVE_INFINITY)]).toEqual([1, true])
    await cache.disconnect()
    await expect(own.store.count()).rejects.toThrow('closed')
  })
})
