import { relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { createStore } from '@shelvedb/core'
import { KeyvStore } from '@shelvedb/stores/keyv'
import { RateLimitStore } from '@shelvedb/stores/rate-limit'
import { SessionStore } from '@shelvedb/stores/session'
import driver from '@shelvedb/stores/unstorage'
import { rateLimit } from 'express-rate-limit'
import session from 'express-session'
import Keyv from 'keyv'
import { createStorage } from 'unstorage'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { fill, forBackends, newShelf, newStore, range, warnings } from '../support/shelves.js'

afterEach(() => void vi.useRealTimers())

const LONG = 'x'.repeat(2200)
/** The first is the longest that is stored as it is, under Keyv's prefix. */
const KEYS = [
  'a'.repeat(1920 - 'keyv:keyv:keyv:'.length),
  `${LONG}1`,
  `${LONG}2`,
  'é'.repeat(1000),
  'half \ud800',
  'half \ud801',
]

forBackends(['lmdb', 'postgres'], (backend) => {
  test('Keyv stores, lists and clears any key, and only its own', async () => {
    const store = newStore(backend)
    const [cache, other] = ['keyv', 'other'].map(
      (namespace) => new Keyv(new KeyvStore({ store }), { namespace }),
    )
    await cache.setMany(KEYS.map((key, value) => ({ key, value })))
    await other.set(LONG, 'theirs')
    expect([await cache.getMany(KEYS), await cache.has(KEYS[1])]).toEqual([range(6), true])
    expect(Object.fromEntries(await Array.fromAsync(cache.iterator()))).toEqual(
      Object.fromEntries(KEYS.map((key, at) => [key, at])),
    )
    expect([await cache.delete(KEYS[1]), await cache.get(KEYS[1]), await cache.get(KEYS[2])]).toEqual([
      true,
      undefined,
      2,
    ])
    await cache.clear()
    expect([await store.count(), await other.get(LONG)]).toEqual([1, 'theirs'])
  })

  test('unstorage lists and clears long keys by their base', async () => {
    const storage = createStorage({ driver: driver({ store: newStore(backend) }) })
    const keys = ['page:short', `page:${LONG}`, `pages:${LONG}`, `${LONG}:deep`]
    for (const key of keys) await storage.setItem(key, key.length)
    expect([await storage.getKeys('page'), await storage.getKeys(LONG)]).toEqual([
      keys.slice(0, 2),
      [keys[3]],
    ])
    await storage.getMount('').driver.clear('page')
    expect(await Promise.all(keys.map((key) => storage.getItem(key)))).toEqual([null, null, 2206, 2205])
  })
})

test('a limiter counts, and a session is kept, under a long key', async () => {
  const store = newStore('lmdb')
  const [limiter, sessions] = [new RateLimitStore({ store }), new SessionStore({ store })]
  const call = (name, ...args) => promisify(sessions[name]).call(sessions, ...args)
  for (const key of [...KEYS, KEYS[1]]) await limiter.increment(key)
  expect([(await limiter.get(KEYS[1])).totalHits, (await limiter.get(KEYS[2])).totalHits]).toEqual([2, 1])
  await limiter.resetAll()
  await call('set', LONG, { cookie: {}, user: 'ada' })
  await call('touch', LONG, { cookie: { path: '/' } })
  expect([await call('all'), await call('length'), await store.count()]).toEqual([
    { [LONG]: { cookie: { path: '/' }, user: 'ada' } },
    1,
    1,
  ])
})

test('what the last release stored is still found', async () => {
  const store = newStore('lmdb')
  const stored = { [`keyv::${'a'.repeat(1914)}`]: 1, 'unstorage::k': '2', 'rate-limit:0-in-60000ms:ada': 3 }
  await fill(store, Object.entries(stored), { ttl: 60_000 })
  const limiter = new RateLimitStore({ store })
  limiter.init({ windowMs: 60_000, limit: 0 })
  expect([
    await new KeyvStore({ store }).get('a'.repeat(1914)),
    await createStorage({ driver: driver({ store }) }).getItem('k'),
    (await limiter.get('ada')).totalHits,
  ]).toEqual([1, 2, 3])
})

test('a ttl may be text, and one that is no number is warned of', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const [store, warned] = [newStore('memory'), warnings()]
  const [cache, limiter] = [new KeyvStore({ store }), new RateLimitStore({ store })]
  const storage = createStorage({ driver: driver({ store, ttl: '60' }) })
  const sessions = new SessionStore({ store, ttl: '60000' })
  limiter.init({ windowMs: '60000', limit: 1 })
  await Promise.all([
    cache.set('text', 1, '60000'),
    storage.setItem('default', 1),
    storage.setItem('own', 1, { ttl: '60' }),
    limiter.increment('ada'),
    promisify(sessions.set).call(sessions, 'id', { cookie: { expires: new Date(Number.POSITIVE_INFINITY) } }),
    cache.set('for good', 1, '1h'),
    storage.setItem('for good', 1, { ttl: Number.POSITIVE_INFINITY }),
  ])
  vi.setSystemTime(Date.now() + 59_000)
  expect(await store.count()).toBe(7)
  vi.setSystemTime(Date.now() + 2000)
  expect([await store.count(), warned]).toEqual([2, [expect.stringContaining("'1h' is no number")]])
  await expect(store.set('k', 1, { ttl: '5' })).rejects.toThrow('not the text "5"')
})

test("limiters whose limits cannot be compared keep their own counts, and a restart finds each one's", async () => {
  const options = newShelf()
  const tiered = (base) => (request) => (request.user ? 10 * base : base)
  const start = () =>
    [tiered(1000), tiered(3), 0, 0, 5, 5].map((limit) => {
      const store = new RateLimitStore(options)
      rateLimit({ limit, store, validate: false })
      onTestFinished(() => store.shutdown())
      return store
    })
  const first = start()
  for (const [at, store] of first.entries()) for (const _ of range(at + 1)) await store.increment('ada')
  await Promise.all(first.map((store) => store.shutdown()))
  const counts = await Promise.all(start().map(async (store) => (await store.get('ada')).totalHits))
  expect(counts).toEqual([1, 2, 3, 4, 11, 11])
})

test('limiters share their counts only if they have the very same function, however the file is named', async () => {
  const { filename } = newShelf()
  const fixed = (limit) => () => limit
  const same = fixed(2)
  const names = [filename, relative('.', filename), pathToFileURL(filename), filename]
  const counts = []
  for (const [at, limit] of [same, fixed(3), fixed(4), same].entries()) {
    const store = new RateLimitStore({ filename: names[at] })
    onTestFinished(() => store.shutdown())
    store.init({ windowMs: 60_000, limit })
    counts.push((await store.increment('ada')).totalHits)
  }
  expect(counts).toEqual([1, 1, 1, 2])
})

test('a window that is no number is refused at the start', () => {
  const store = new RateLimitStore({ store: newStore('memory') })
  expect(() => store.init({ windowMs: Number.NaN, limit: 1 })).toThrow('windowMs')
})

test("a driver's ttl may be Infinity", async () => {
  const store = newStore('memory')
  await createStorage({ driver: driver({ store, ttl: Number.POSITIVE_INFINITY }) }).setItem('k', 1)
  expect(await store.read((shelf) => Array.fromAsync(shelf.records()))).toEqual([
    { key: 'unstorage::k', value: '1' },
  ])
})

test('a mount that names the default file shares its items with one that names none', async () => {
  const warned = warnings()
  for (const { dispose } of [driver(), driver({ filename: './shelve.db' })]) onTestFinished(dispose)
  await expect.poll(() => warned).toEqual([expect.stringContaining('its own base')])
})

test('two mounts that share their items are warned of, and others are not', async () => {
  const [options, warned] = [newShelf(), warnings()]
  const mount = (more) => createStorage().mount('any', driver({ ...options, ...more }))
  await mount().dispose()
  for (const more of [
    {},
    { base: 'cache' },
    { shelf: 'cache' },
    { filename: ':memory:', backend: undefined },
  ])
    mount(more)
  mount({ filename: ':memory:', backend: undefined })
  await new Promise(setImmediate)
  expect(warned).toEqual([])
  mount()
  await expect.poll(() => warned).toEqual([expect.stringContaining('its own base')])
})

test("load returns a session of express-session's class, and calls none of the app's functions", async () => {
  const store = new SessionStore({ store: newStore('memory') })
  const app = vi.fn((request) => request.get('host'))
  session({ store, secret: 'x', resave: false, saveUninitialized: false, cookie: app, genid: app })
  await promisify(store.set).call(store, 'id', { cookie: { originalMaxAge: null }, user: 'ada' })
  const loaded = await promisify(store.load).call(store, 'id')
  expect([loaded.user, loaded instanceof session.Session, app.mock.calls]).toEqual(['ada', true, []])
})

test('a schema key with a star before its end is warned of', async () => {
  const warned = warnings()
  await using store = createStore({
    filename: ':memory:',
    schema: { 'user:*:age': z.number(), 'post:*': z.string() },
  })
  await store.check()
  await expect.poll(() => warned).toEqual([expect.stringContaining('"user:*:age" has a star')])
})
