import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { createStore } from '@shelvedb/core'
import { expect, test } from 'vitest'
import { actor, hold, increment, release } from '../support/actors.js'
import { counter, serveApart } from '../support/http.js'
import { newDatabase, PASSWORD } from '../support/postgres-server.js'
import { proxyTo } from '../support/proxy.js'
import {
  code,
  fill,
  newShelf,
  numbered,
  objectOf,
  ownPostgres,
  poolOf,
  range,
  sharedPostgres,
  stillPending,
  storeOf,
} from '../support/shelves.js'

const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  )

async function proxied(options) {
  const { filename } = newShelf('postgres')
  const proxy = await proxyTo(filename)
  return { proxy, store: storeOf({ filename: proxy.url, ...options }), direct: storeOf({ filename }) }
}

test('three servers that share only the URL make 1,000 increments, though one is killed while it holds the lock', async () => {
  const env = { SHELVE_FILENAME: newShelf('postgres').filename }
  const servers = await Promise.all(range(3, () => serveApart('fastify', counter, {}, { env })))
  const round = (alive) =>
    Promise.all(
      range(10, async (client) => {
        for (const turn of range(50))
          expect((await alive[(client + turn) % alive.length].post()).status).toBe(200)
      }),
    )
  await round(servers)
  await servers[2].run(async (self) => (await self.store.open('w')).set('count', -1))
  const rest = round(servers.slice(0, 2))
  expect(await stillPending(rest, 300)).toBe(true)
  await servers[2].kill()
  await rest
  expect((await servers[0].get()).body).toBe(1000)
})

test('several hosts create the tables at once', async () => {
  const url = await newDatabase(sharedPostgres())
  await Promise.all(
    range(8, (index) => increment({ store: storeOf({ filename: url, shelf: `s${index % 2}` }) }, 1)),
  )
  expect(await objectOf(storeOf({ filename: `${url}?shelf=s1` }))).toEqual({ count: 4 })
})

test("named shelves in the app's own pool are separate, whatever their names, and leave the pool open", async () => {
  const pool = poolOf(4)
  const stores = [randomUUID(), `${randomUUID()}'); DROP TABLE shelvedb_shelves; --`].map((shelf) =>
    storeOf({ pool, shelf }),
  )
  await stores[0].write((shelf) => fill(stores[1], [['b', 2]]).then(() => shelf.set('a', 1)))
  expect(await Promise.all(stores.map(objectOf))).toEqual([{ a: 1 }, { b: 2 }])
  await Promise.all(stores.map((store) => store.close()))
  expect([pool.idleCount, (await pool.query('SHOW lock_timeout')).rows]).toEqual([
    pool.totalCount,
    [{ lock_timeout: '0' }],
  ])
})

test('a pool of one connection serves readers and writers, and while a reader has it writers time out', async () => {
  const store = storeOf({ pool: poolOf(1), shelf: randomUUID(), lockTimeout: 2000 })
  await Promise.all(range(10, (index) => (index % 2 ? objectOf(store) : increment({ store }, 3))))
  const reader = await store.open('r')
  expect([await store.get('count'), await failureOf(store.open('w'))]).toMatchObject([
    15,
    code('LOCK_TIMEOUT'),
  ])
  await reader.close()
  expect(await objectOf(store)).toEqual({ count: 15 })
})

test('waiting writers do not use up the pool, however many shelves they wait for', async () => {
  const pool = poolOf(2)
  const names = range(4, () => randomUUID())
  const held = await Promise.all(
    names.map((shelf) => storeOf({ filename: sharedPostgres(), shelf }).open('w')),
  )
  const stores = names.map((shelf) => storeOf({ pool, shelf }))
  const waiting = Promise.all(stores.flatMap((store) => range(20, () => increment({ store }, 1))))
  expect(await stillPending(waiting, 300)).toBe(true)
  expect(await objectOf(stores[0])).toEqual({})
  await Promise.all(held.map((handle) => handle.close()))
  await waiting
})

test('a batch costs the same round trips whatever its size, and getMany is one', async () => {
  const { proxy, store } = await proxied()
  const cost = async (work) => {
    await sleep(100)
    const before = proxy.roundTrips
    await work()
    return proxy.roundTrips - before
  }
  await store.ready()
  // Each may include one look for expired keys.
  for (const size of [1, 5000])
    expect(await cost(() => fill(store, numbered(size), { ttl: 60_000 }))).toBeLessThanOrEqual(5)
  await store.read(async (shelf) => {
    expect(await cost(() => shelf.getMany(numbered(5000).map(([key]) => key)))).toBe(1)
    expect(await cost(() => Array.fromAsync(shelf.keys()))).toBe(6)
  })
})

test('when the first connection fails, the next call works', async () => {
  const { proxy, store } = await proxied()
  proxy.refusing = true
  await expect(store.ready()).rejects.toMatchObject(code('IO'))
  proxy.refusing = false
  await store.ready()
})

test.each(['its own pool', "the app's pool"])(
  'a process lives on when the server ends a connection of %s that has only just been made',
  async (whose) => {
    const admin = poolOf(1)
    const proxy = await proxyTo(newShelf('postgres').filename)
    const ended = []
    proxy.beforeGreeting = (pid) => ended.push(admin.query('SELECT pg_terminate_backend($1) AS done', [pid]))
    const stored = await actor({ filename: proxy.url }).run(async (self, own) => {
      const pool = new (await self.load('pg')).default.Pool({ connectionString: self.options.filename })
      const store = own ? self.store : self.core.createStore({ pool, shelf: crypto.randomUUID() })
      await store.set('k', 1)
      return store.get('k')
    }, whose === 'its own pool')
    expect([stored, (await ended[0]).rows]).toEqual([1, [{ done: true }]])
  },
)

test('a pool whose connect is wrapped works, and is left without listeners of ours', async () => {
  const pool = poolOf(4)
  const connect = pool.connect.bind(pool)
  pool.connect = async (...args) => Object.assign(await connect(...args), { prepared: true })
  for (const given of [pool, { connect: () => connect() }]) {
    const store = storeOf({ pool: given, shelf: randomUUID() })
    await increment({ store }, 3)
    expect(await objectOf(store)).toEqual({ count: 3 })
    await store.close()
  }
  expect([pool.idleCount, pool.listenerCount('acquire')]).toEqual([pool.totalCount, 0])
})

test("when the holder's connection drops, its handle refuses further work and nothing lands", async () => {
  const { proxy, store, direct } = await proxied()
  const shelf = await store.open('w')
  await shelf.set('a', 1)
  proxy.cut()
  await fill(direct, [['other', 1]])
  for (const call of [shelf.set('b', 1), shelf.get('a'), shelf.close()])
    expect(await failureOf(call)).toMatchObject({ ...code('IO') })
  expect(await objectOf(store)).toEqual({ other: 1 })
})

test('a commit whose answer is lost says that its outcome is unknown, and is not retried', async () => {
  const { proxy, store, direct } = await proxied()
  await store.ready()
  proxy.cutAfter = 'COMMIT\0'
  expect(await failureOf(increment({ store }, 1))).toMatchObject({
    ...code('IO'),
    outcome: 'unknown',
    message: expect.stringContaining('unknown'),
  })
  proxy.cutAfter = 'INSERT'
  expect(await failureOf(increment({ store }, 1))).not.toHaveProperty('outcome')
  expect(await direct.write((shelf) => shelf.get('count'))).toBe(1)
})

test('a host that falls silent loses the lock and can commit nothing, while one that is merely slow keeps it', async () => {
  const options = newShelf('postgres')
  const host = actor({ ...options, lockTimeout: 4000 })
  await host.run(hold)
  const store = storeOf(options)
  const waiting = fill(store, [['mine', 1]])
  expect(await stillPending(waiting, 3000)).toBe(true)
  host.signal('SIGSTOP')
  await waiting
  host.signal('SIGCONT')
  await expect(host.run(release)).rejects.toMatchObject(code('IO'))
  expect(await objectOf(store)).toEqual({ mine: 1 })
})

test('nobody gets in while a holder commits and goes on', async () => {
  const options = newShelf('postgres')
  const [mine, theirs] = [storeOf(options), storeOf(options)]
  const shelf = await mine.open('w')
  const seen = theirs.write((other) => other.get('step'))
  for (const step of range(20)) await shelf.set('step', step).then(() => shelf.sync())
  await shelf.close()
  expect(await seen).toBe(19)
})

test('after the server restarts, work under way has failed and the next request works', async () => {
  const server = await ownPostgres()
  const store = storeOf({ filename: server.url })
  await Promise.all([fill(store, [['before', 1]]), ...range(5, () => objectOf(store))])
  const shelf = await store.open('w')
  await shelf.set('during', 1)
  await server.stop()
  await expect(objectOf(store)).rejects.toMatchObject(code('IO'))
  await server.start()
  await expect(shelf.close()).rejects.toMatchObject(code('IO'))
  await fill(store, [['after', 1]])
  expect(await objectOf(store)).toEqual({ before: 1, after: 1 })
})

test('no error and no printed store shows the password', async () => {
  const url = sharedPostgres()
  const wrong = url.replace(PASSWORD, `${PASSWORD}-wrong`)
  const attempts = [
    [wrong, 'SHELVE_PERMISSION'],
    [`${url}_missing?password=${PASSWORD}`, 'SHELVE_NOT_FOUND'],
    [url.replace(PASSWORD, `${PASSWORD}/#`), undefined],
    [url.replace('postgres:', 'postgress:'), undefined],
  ]
  for (const [filename, expected] of attempts) {
    const error = await failureOf((async () => storeOf({ filename }).ready())())
    expect([error.code, inspect(error, { depth: 9, showHidden: true }).includes(PASSWORD)]).toEqual([
      expected,
      false,
    ])
  }
  await using store = createStore(newShelf('postgres'))
  expect(inspect([await store.stats(), store], { depth: 9, showHidden: true })).not.toContain(PASSWORD)
})
