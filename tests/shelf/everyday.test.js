import { describe, expect, test } from 'vitest'
import { serve } from '../support/http.js'
import {
  BACKENDS,
  code,
  fill,
  forBackends,
  newShelf,
  newStore,
  numbered,
  objectOf,
  range,
  repeats,
  storeOf,
} from '../support/shelves.js'

async function allPages(source, options) {
  const pages = [await source.page(options)]
  while (pages.at(-1).cursor) pages.push(await source.page({ ...options, cursor: pages.at(-1).cursor }))
  return pages
}
const keysOf = ({ entries }) => entries.map(([key]) => key)

forBackends(repeats(BACKENDS, ['lmdb', 'postgres']), (backend) => {
  test("each of a store's own calls is a transaction", async () => {
    const store = newStore(backend)
    const value = { n: 1 }
    const written = store.set('a', value)
    value.n = 2
    await written
    expect([
      await store.setDefault('a', 0),
      await store.setDefault('b', 0),
      await store.update('b', (n) => n + 5),
    ]).toEqual([{ n: 1 }, 0, 5])
    expect([
      await store.get('none', 'fallback'),
      await store.getMany(['b', 'none']),
      await store.has('a'),
      await store.count(),
    ]).toEqual(['fallback', [5, undefined], true, 2])
    await expect(store.update('b', () => Promise.reject(new Error('refused')))).rejects.toThrow('refused')
    await expect(store.get(1)).rejects.toThrow(TypeError)
    expect([await store.pop('b'), await store.delete('b')]).toEqual([5, false])
    await Promise.all([store.set('c', 1), store.clear({ prefix: 'a' })])
    expect(await objectOf(store)).toEqual({ c: 1 })
  })

  test('pages give every key once, in either direction, and the last has no cursor', async () => {
    const store = newStore(backend)
    const keys = ['', '\0', 'a', 'a\0', 'b', 'é?&/', '😀']
    await fill(
      store,
      keys.map((key) => [key, key]),
    )
    for (const [limit, reverse] of [1, 3, 7].flatMap((size) => [
      [size, false],
      [size, true],
    ])) {
      const pages = await allPages(store, { limit, reverse })
      expect([pages.length, pages.flatMap(({ entries }) => entries)]).toEqual([
        Math.ceil(7 / limit),
        (reverse ? keys.toReversed() : keys).map((key) => [key, key]),
      ])
      for (const { cursor } of pages.slice(0, -1)) expect(cursor).toMatch(/^[\w-]+$/)
    }
  })
})

test('a page has 100 entries by default, and goes on after its last key even if that was deleted', async () => {
  const store = newStore('memory')
  await fill(store, numbered(150))
  const { entries, cursor } = await store.page({ cursor: null })
  await store.delete('k000099')
  expect([entries.length, keysOf(await store.read((shelf) => shelf.page({ cursor, limit: 1 })))]).toEqual([
    100,
    ['k000100'],
  ])
  expect(await store.page({ prefix: 'none' })).toEqual({ entries: [], cursor: undefined })
})

test('no cursor reaches outside the bounds, and one that is not a cursor is a 400', async () => {
  const store = newStore('memory')
  await fill(
    store,
    ['a', 'b', 'm1', 'm2', 'y', 'z'].map((key) => [key, 1]),
    { ttl: 60_000 },
  )
  const cursors = (await allPages(store, { limit: 1 })).map(({ cursor }) => cursor)
  for (const cursor of [
    ...cursors,
    `k${Buffer.from([0xff]).toString('base64url')}`,
    `k${Buffer.from([0xff, 0xff]).toString('base64url')}`,
  ]) {
    for (const reverse of [false, true]) {
      expect(['m1', 'm2']).toEqual(
        expect.arrayContaining(keysOf(await store.page({ prefix: 'm', cursor, reverse }))),
      )
      expect(keysOf(await store.page({ cursor, reverse })).join()).toMatch(/^[\w,]*$/)
    }
  }
  const app = await serve(
    'express',
    async ({ shelf, query }) => ({ body: await shelf.page({ cursor: query.cursor }) }),
    { store },
  )
  expect([(await app.get('/?cursor=')).status, (await app.get('/?cursor=%3F')).status]).toEqual([200, 400])
  for (const options of [{ limit: 0 }, { limit: '5' }, { cursor: ['k'] }, { offset: 1 }])
    await expect(store.page(options)).rejects.toThrow(TypeError)
})

describe.each(['single', 'parallel'])('writers: %s', (writers) => {
  test('racing calls of two stores lose nothing and never fail with a conflict', async () => {
    const options = newShelf('lmdb', { writers })
    const stores = [storeOf(options), storeOf({ ...options, writers: 'single' })]
    const slowly = (n = 0) => new Promise((resolve) => setTimeout(resolve, 1, n + 1))
    await Promise.all(range(40, (n) => stores[n % 2].update('n', slowly)))
    await stores[0].set('once', 1)
    const deleted = await Promise.all(range(10, (n) => stores[n % 2].delete('once')))
    expect([await objectOf(stores[0]), deleted.filter(Boolean)]).toEqual([{ n: 40 }, [true]])
  })
})

test('auth middleware that reads through the store does not make its request a writer, or a reader', async () => {
  const first = (shelf) => shelf.store.get('user')
  const handler = async ({ shelf, method }) =>
    method === 'GET' ? shelf.set('k', 1) : { body: await shelf.store.update('n', () => 1) }
  const app = await serve('fastify', handler, newShelf('lmdb', { lockTimeout: 500 }), { first })
  expect([(await app.get()).status, (await app.post()).body]).toEqual([200, 1])
})

test('closing a store waits for its calls, and a read-only store refuses those that write', async () => {
  const options = newShelf()
  const store = storeOf(options)
  const written = store.set('k', 1)
  await Promise.all([store.close(), written])
  await expect(store.get('k')).rejects.toMatchObject(code('CLOSED'))
  await expect(storeOf({ ...options, flag: 'r' }).set('k', 2)).rejects.toMatchObject(code('READ_ONLY'))
  expect(await objectOf(storeOf(options))).toEqual({ k: 1 })
})

test('a call that runs again after a conflict keeps its bounds, and closing waits for it', async () => {
  const options = newShelf('lmdb', { writers: 'parallel' })
  const store = storeOf(options)
  await fill(store, Object.entries({ 'a:1': 1, 'b:1': 1 }))
  const bounds = { prefix: 'a:' }
  const calls = [store.set('a:2', 1), store.clear(bounds), store.close()]
  bounds.prefix = 'b:'
  await Promise.all(calls)
  expect(await objectOf(storeOf(options))).toEqual({ 'b:1': 1 })
})
