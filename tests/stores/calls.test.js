import { promisify } from 'node:util'
import { RateLimitStore } from '@shelvedb/stores/rate-limit'
import { SessionStore } from '@shelvedb/stores/session'
import driver from '@shelvedb/stores/unstorage'
import session from 'express-session'
import { createStorage, prefixStorage } from 'unstorage'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { newStore, warnings } from '../support/shelves.js'

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }))
afterEach(() => void vi.useRealTimers())
const pass = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds)

function sessionsIn(options) {
  const sessions = new SessionStore(options)
  return Object.assign((name, ...args) => promisify(sessions[name]).call(sessions, ...args), { sessions })
}

test("touch neither brings back a session that has ended nor undoes another request's change", async () => {
  const call = sessionsIn({ store: newStore('memory') })
  const cookie = { expires: new Date(Date.now() + 1000) }
  await call('touch', 'ended', { cookie, user: 'ada' })
  await call('set', 'live', { cookie: {}, cart: 2 })
  await call('touch', 'live', { cookie, cart: 1 })
  expect(await call('all')).toEqual({ live: { cookie: { expires: cookie.expires.toISOString() }, cart: 2 } })
  pass(1000)
  expect([await call('get', 'live'), await call('length')]).toEqual([null, 0])
})

test("a session whose cookie has no expiry is kept for ttl, and clear leaves the app's keys", async () => {
  const store = newStore('memory')
  const call = sessionsIn({ store, ttl: 5000 })
  await Promise.all([call('set', 'a', { cookie: { expires: null } }), store.set('user', 1)])
  expect(await store.read((shelf) => shelf.expiresAt('session:a'))).toBe(Date.now() + 5000)
  await call('clear')
  expect((await store.page()).entries).toEqual([['user', 1]])
})

test.each([{ maxAge: 5000 }, {}])(
  'a session comes back as express-session itself would make it, with the cookie %j',
  async (options) => {
    const [call, theirs] = [sessionsIn({ store: newStore('memory') }), new session.MemoryStore()]
    session({ secret: 's', resave: false, saveUninitialized: false, store: call.sessions })
    const data = { cookie: new session.Cookie(options), user: 'ada' }
    await call('set', 'id', data)
    theirs.set('id', data)
    pass(1000)
    const [ours, expected] = [await call('load', 'id'), await promisify(theirs.load).call(theirs, 'id')]
    expect([ours, ours.id, ours.cookie.maxAge]).toStrictEqual([expected, 'id', expected.cookie.maxAge])
  },
)

test('touch stores a lifetime that its own request has set, but not over one that another has set since', async () => {
  const call = sessionsIn({ store: newStore('memory') })
  session({ secret: 's', resave: false, saveUninitialized: false, store: call.sessions })
  await call('set', 'id', { cookie: new session.Cookie({ maxAge: 5000 }) })
  const [slow, remembering] = [await call('load', 'id'), await call('load', 'id')]
  remembering.cookie.maxAge = 3_600_000
  for (const one of [remembering, slow]) await call('touch', 'id', one.touch())
  pass(60_000)
  expect((await call('get', 'id'))?.cookie.originalMaxAge).toBe(3_600_000)
})

test('a failure reaches the callback, and is a warning if there is none', async () => {
  const [store, warned] = [newStore('memory'), warnings()]
  await store.close()
  await expect(sessionsIn({ store })('set', 'a', {})).rejects.toThrow('closed')
  new SessionStore({ store }).destroy('a')
  await expect.poll(() => warned).toEqual([expect.stringContaining('closed')])
})

test('a window of the rate limit has one end, and limiters with other settings or prefixes count apart', async () => {
  const store = newStore('memory')
  const limiter = (limit, prefix) => {
    const made = new RateLimitStore({ store, prefix })
    made.init({ windowMs: 1000, limit })
    return made
  }
  const [login, twin, general, named] = [limiter(5), limiter(5), limiter(100), limiter(5, 'signup')]
  const resetTime = new Date(Date.now() + 1000)
  await login.increment('ada')
  pass(400)
  expect(await twin.increment('ada')).toEqual({ totalHits: 2, resetTime })
  for (const other of [general, named]) expect((await other.increment('ada')).totalHits).toBe(1)
  await Promise.all([
    login.decrement('ada'),
    login.decrement('nobody'),
    general.resetAll(),
    named.resetKey('ada'),
  ])
  expect([await login.get('ada'), await store.count()]).toEqual([{ totalHits: 1, resetTime }, 1])
  pass(600)
  expect([await login.get('ada'), (await login.increment('ada')).totalHits]).toEqual([undefined, 1])
})

test('unstorage keeps keys apart that differ only by a separator', async () => {
  const mounted = driver({ store: newStore(), driver: 'as Nitro passes it' })
  const storage = createStorage().mount('db', mounted)
  const keys = ['a', 'a:b', 'a:b:c', 'a-b', 'a.b', 'a;b', 'a_b', 'ab']
  await storage.setItems(keys.map((key) => ({ key: `db:${key}`, value: { key } })))
  expect((await storage.getItems(keys.map((key) => `db:${key}`))).map(({ value }) => value.key)).toEqual(keys)
  expect([await storage.getKeys('db/a'), await storage.getKeys('db', { maxDepth: 1 })]).toEqual([
    ['db:a:b', 'db:a:b:c'],
    ['db:a', 'db:a-b', 'db:a.b', 'db:a;b', 'db:a_b', 'db:ab'],
  ])
  await mounted.clear('a')
  await storage.removeItem('db:ab')
  expect(await prefixStorage(storage, 'db').getKeys()).toEqual(['a', 'a-b', 'a.b', 'a;b', 'a_b'])
  await storage.clear('db')
  expect([await storage.hasItem('db:a'), await storage.getItem('db:a')]).toEqual([false, null])
})

test('limiters whose limits are different functions count apart', async () => {
  const store = newStore('memory')
  for (const limit of [() => 3, () => 1000]) {
    const limiter = new RateLimitStore({ store })
    limiter.init({ windowMs: 1000, limit })
    expect((await limiter.increment('ada')).totalHits).toBe(1)
  }
})

test('mounts of unstorage with different bases are apart, even where one base begins with the other', async () => {
  const [store, storage] = [newStore('memory'), createStorage()]
  for (const [name, base] of Object.entries({ none: undefined, db: 'db', cache: 'db:cache' }))
    await storage.mount(name, driver({ store, base })).setItem(`${name}:cache:k`, name)
  await Promise.all([storage.clear('none'), storage.clear('db')])
  expect(await storage.getKeys()).toEqual(['cache:cache:k'])
})

test('unstorage keeps raw values and metadata, and counts a ttl in seconds', async () => {
  const storage = createStorage({ driver: driver({ store: newStore('memory'), ttl: 10 }) })
  await storage.setItemRaw('raw', Buffer.from([0, 255]))
  await storage.setItem('brief', 1, { ttl: 2 })
  await storage.setMeta('raw', { type: 'bytes' })
  pass(1999)
  expect([
    await storage.getItem('brief'),
    await storage.getItemRaw('raw'),
    await storage.getMeta('raw'),
  ]).toEqual([1, Buffer.from([0, 255]), { type: 'bytes' }])
  pass(1)
  expect(await storage.getKeys()).toEqual(['raw'])
  pass(8000)
  expect(await storage.getKeys()).toEqual([])
})

test.each([
  [{ store: new Map() }, 'must come from createStore'],
  [{ store: {}, filename: 'x' }, 'give filename to createStore'],
  [{ fileName: 'x' }, 'no option "fileName"'],
  [{ ttl: '1d' }, 'option ttl'],
])('a wrong option is refused by name: %j', (options, message) => {
  for (const make of [() => new SessionStore(options), () => driver(options)]) expect(make).toThrow(message)
})
