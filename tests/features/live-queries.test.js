import { describe, expect, test, vi } from 'vitest'
import { actor } from '../support/actors.js'
import {
  BACKENDS,
  fill,
  forBackends,
  listen,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  range,
  repeats,
  stillPending,
  storeOf,
  warnings,
} from '../support/shelves.js'

const indexes = {
  open: { keys: 'post:*', by: ['open', 'at'] },
  slug: { keys: 'post:*', by: 'slug', unique: true },
}
const post = (at, more) => ({ open: true, at, ...more })

/** Each with what changes its result. They all start from `post:1` and `post:2`. */
const QUERIES = {
  'a key': [(shelf) => shelf.get('post:1'), (store) => store.set('post:1', post(1, { edited: true }))],
  'a missing key': [(shelf) => shelf.has('post:0'), (store) => store.set('post:0', post(0))],
  'a scan': [
    (shelf) => Array.fromAsync(shelf.keys({ prefix: 'post:', limit: 2 })),
    (store) => store.delete('post:1'),
  ],
  'a count': [
    (shelf) => shelf.count({ start: 'post:', end: 'post:5' }),
    (store) => store.set('post:3', post(3)),
  ],
  'a page of an index': [
    (shelf) => shelf.index('open').page({ where: true }),
    (store) => store.set('post:2', post(2, { edited: true })),
  ],
  'a loop over an index': [
    (shelf) => Array.fromAsync(shelf.index('open').values({ where: true })),
    (store) => store.set('post:2', post(0)),
  ],
  'a count of an index': [(shelf) => shelf.index('open').count({ where: true }), (store) => store.clear()],
  'a find that found nothing': [
    (shelf) => shelf.index('slug').find('new'),
    (store) => store.set('post:8', post(8, { open: false, slug: 'new' })),
  ],
}

async function watching(store, query) {
  const callback = vi.fn(query)
  const watch = store.watch(callback)
  const { value: first } = await watch.next()
  return { callback, watch, first, next: watch.next() }
}

forBackends(NATIVE_BACKENDS, (backend) => {
  describe.each(
    backend === 'memory' ? ['its own store'] : repeats(['its own store', 'another store'], ['another store']),
  )('written by %s', (who) => {
    test('each kind of read runs again when it has changed, and for no other commit', async () => {
      const options = newShelf(backend, { indexes })
      const store = storeOf(options)
      const writer = who === 'its own store' ? store : storeOf({ ...options, writers: 'parallel' })
      for (const [name, [query, change]] of Object.entries(QUERIES)) {
        await writer.clear()
        await fill(writer, [
          ['post:1', post(1)],
          ['post:2', post(2)],
        ])
        const { callback, watch, first, next } = await watching(store, query)
        await fill(writer, [
          ['other', 1],
          ['post:1', post(1)],
          ['post:9', post(9, { open: false, slug: 'old' })],
        ])
        expect([name, await stillPending(next, repeats(250, 120))]).toEqual([name, true])
        await change(writer)
        const { value } = await next
        expect([name, value, callback.mock.calls.length]).toEqual([name, await store.read(query), 2])
        expect(value).not.toEqual(first)
        await watch.return()
      }
    })
  })

  test('it runs again when what it has read expires, also if the expiry came later', async () => {
    const store = newStore(backend, { indexes })
    await store.set('post:1', post(1))
    const queries = [
      (shelf) => shelf.has('post:1'),
      (shelf) => shelf.count({ prefix: 'post:' }),
      (shelf) => shelf.index('open').count(),
      async (shelf) => (await Array.fromAsync(shelf.index('open').keys())).length,
    ]
    const all = await Promise.all(queries.map((query) => watching(store, query)))
    await store.set('post:1', post(1), { ttl: 300 })
    expect(await Promise.all(all.map(async ({ next }) => (await next).value))).toEqual([false, 0, 0, 0])
  })
})

forBackends(repeats(BACKENDS, ['lmdb']), (backend) => {
  test('it follows what its latest run has read, and holds no lock between', async () => {
    const store = newStore(backend, { readers: 'lock' })
    await fill(store, Object.entries({ pointer: 'a', a: 1, b: 2 }))
    const { watch, next } = await watching(store, async (shelf) => shelf.get(await shelf.get('pointer')))
    await store.set('pointer', 'b')
    expect((await next).value).toBe(2)
    const later = watch.next()
    await store.set('a', 10)
    expect(await stillPending(later, 150)).toBe(true)
    await store.set('b', 20)
    expect((await later).value).toBe(20)
    await watch.return()
  })
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test("it misses no process's last commit while its own store writes too", async () => {
    const options = newShelf(backend, { indexes })
    const store = storeOf(options)
    await store.ready()
    const other = actor(options)
    const watch = store.watch((shelf) => shelf.index('open').count())
    let busy = true
    const noise = (async () => {
      while (busy) await store.update('noise', (count = 0) => count + 1)
    })()
    const seen = [(await watch.next()).value]
    for (const at of range(5)) {
      await other.run((self, id) => self.store.set(`post:${id}`, { open: true, at: id }), at)
      seen.push((await watch.next()).value)
    }
    busy = false
    await Promise.all([noise, watch.return()])
    expect(seen).toEqual([0, 1, 2, 3, 4, 5])
  })

  test("the store's commits to other keys make no live query look again", async () => {
    // With these readers, every look shows on the lock's channel if it has to wait, and each would.
    const store = newStore(backend, { indexes, readers: 'lock' })
    const all = await Promise.all(
      range(100, (id) => watching(store, (shelf) => shelf.index('slug').find(`${id}`))),
    )
    await stillPending(all[0].next, 600)
    const waits = listen('lock')
    const writeUntil = async (end) => {
      while (Date.now() < end) await store.write(async (shelf) => void (await shelf.set('other', 1)))
    }
    const looks = () => waits.filter(({ mode }) => mode === 'read').length
    await Promise.all(range(4, () => writeUntil(Date.now() + 500)))
    expect(looks()).toBe(0)
    await Promise.all([writeUntil(Date.now() + 100), store.set('post:1', post(1, { slug: '7' }))])
    expect([(await all[7].next).value[0], looks() > 0]).toEqual(['post:1', true])
  })
})

test('it may read more keys than a parallel writer can', async () => {
  const store = newStore('memory')
  const { first, next } = await watching(store, async (shelf) =>
    (await shelf.getMany(range(100_001, String))).at(-1),
  )
  await store.set('100000', 'there')
  expect([first, (await next).value]).toEqual([undefined, 'there'])
})

test("the callback's error ends the loop, and its handle cannot write", async () => {
  const store = newStore('memory')
  await expect(store.watch((shelf) => shelf.set('a', 1)).next()).rejects.toMatchObject({
    code: 'SHELVE_READ_ONLY',
  })
  const { watch, next } = await watching(
    store,
    async (shelf) => (await shelf.has('a')) && Promise.reject(new Error('mine')),
  )
  const failed = expect(next).rejects.toThrow('mine')
  await store.set('a', 1)
  await failed
  expect(await watch.next()).toEqual({ done: true, value: undefined })
})

test.each(['its signal', 'return', 'closing the store'])(
  'a waiting live query is ended by %s',
  async (way) => {
    const [store, cancel] = [newStore(), new AbortController()]
    const watch = store.watch((shelf) => shelf.count(), { signal: cancel.signal })
    await watch.next()
    const waiting = watch.next()
    expect(await stillPending(waiting, 20)).toBe(true)
    await {
      'its signal': () => cancel.abort(),
      return: () => watch.return(),
      'closing the store': () => store.close(),
    }[way]()
    expect(await waiting).toEqual({ done: true, value: undefined })
  },
)

test("watching a schema's pattern as a key warns once, and points to live queries", () => {
  const any = { '~standard': { validate: (value) => ({ value }) } }
  const [store, warned] = [newStore('memory', { schema: { 'post:*': any } }), warnings()]
  for (const keys of [['post:1', 'other*'], ['post:*'], ['post:*']]) store.watch(keys)
  expect(warned).toEqual([expect.stringMatching(/"post:\*" for one key.*live query/)])
})

test('a record that expires just as a live query begins to wait causes no warning', async () => {
  const warned = await actor({ filename: ':memory:' }).run(async ({ store }) => {
    const names = []
    process.on('warning', ({ name }) => names.push(name))
    // The clock moves at each look, so one of these lifetimes ends between any two.
    let now = Date.now()
    Date.now = () => (now += 2)
    for (let ttl = 1; ttl < 60; ttl += 2) {
      await store.set('brief', true, { ttl })
      for await (const present of store.watch((shelf) => shelf.has('brief'))) if (!present) break
    }
    return names
  })
  expect(warned).toEqual([])
})
