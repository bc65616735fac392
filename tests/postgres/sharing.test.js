import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { describe, expect, test } from 'vitest'
import { rawClient, serve } from '../support/http.js'
import { refuseValuesFrom, sql } from '../support/postgres-server.js'
import { proxyTo } from '../support/proxy.js'
import {
  code,
  fill,
  newShelf,
  numbered,
  objectOf,
  poolOf,
  range,
  sharedPostgres,
  stillPending,
  storeOf,
  warnings,
} from '../support/shelves.js'

const addOne = (n = 0) => n + 1

describe.each(['single', 'parallel'])('writers: %s', (writers) => {
  test('requests that come together share their round trips, to read and to write', async () => {
    const proxy = await proxyTo(newShelf('postgres').filename)
    const handler = async ({ shelf, method, query }) => ({
      body: await (method === 'GET'
        ? shelf.get(query.key)
        : shelf.update(query.key, (value) => `${value}`.slice(0, 9))),
    })
    const app = await serve('fastify', handler, { filename: proxy.url, writers })
    const entries = numbered(100, (index) => `${index}`.padEnd(10, '.'))
    await fill(app.store, entries)
    const cost = async (method) => {
      await sleep(50)
      const before = proxy.roundTrips
      const requests = entries.map(([key]) => `${method} /?key=${key} HTTP/1.1\r\nHost: localhost\r\n\r\n`)
      let received = ''
      rawClient(app.port, requests.join('')).on('data', (text) => {
        received += text
      })
      await expect.poll(() => received.match(/HTTP\/1.1 200/g)?.length).toBe(100)
      // The end of the server's transaction counts too.
      await sleep(200)
      return [received.match(/(?<=")\d+(?=\.)/g).map(Number), proxy.roundTrips - before]
    }
    expect(await cost('GET')).toEqual([range(100), 2])
    // This value is too large to be fetched ahead.
    await fill(app.store, [[entries[50][0], '50'.padEnd(100_000, '.')]])
    expect(await cost('GET')).toEqual([range(100), 3])
    const [written, toWrite] = await cost('POST')
    expect(written).toEqual(range(100))
    expect(toWrite).toBeLessThan(50)
  })

  test('a transaction that begins after a commit never shares a snapshot from before it', async () => {
    const options = newShelf('postgres', { writers })
    const [mine, theirs] = [storeOf(options), storeOf(options)]
    let going = true
    const load = range(4, async () => {
      while (going) await mine.read((shelf) => shelf.get('n'))
    })
    for (const n of range(20)) {
      await fill(theirs, [['n', n]])
      expect(await mine.read((shelf) => shelf.get('n'))).toBe(n)
    }
    going = false
    await Promise.all(load)
  })

  test.each([2, 4])(
    'slow readers of two shelves leave a pool of %i a connection for commits',
    async (size) => {
      const [pool, warned] = [poolOf(size), warnings()]
      const stores = range(2, () => storeOf({ pool, shelf: randomUUID(), writers, lockTimeout: 5000 }))
      await Promise.all(stores.map((store) => store.ready()))
      const done = Promise.withResolvers()
      const readers = []
      for (const index of range(6))
        readers.push(stores[index % 2].read(() => done.promise)) && (await sleep(30))
      for (const store of stores) {
        await fill(store, [['a', 1]])
        expect(await store.write((shelf) => shelf.update('a', addOne))).toBe(2)
      }
      done.resolve()
      await Promise.all(readers)
      expect(warned.some((message) => /fewer than 3/.test(message))).toBe(
        writers === 'parallel' && size === 2,
      )
    },
  )
})

test.each([2, 10])(
  'a pool of %i serves any number of slow transactions, each with the state that it began in',
  async (size) => {
    const pool = poolOf(size)
    const store = storeOf({ pool, shelf: randomUUID(), writers: 'parallel', lockTimeout: 3000 })
    const slow = []
    for (const n of range(25)) {
      await fill(store, Object.entries({ n, [`k${n}`]: n }))
      slow.push(await store.open())
      await slow[n].get('user')
    }
    for (const [n, shelf] of slow.entries()) {
      const nested = await store.read((reader) => reader.get('n'))
      const keys = await Array.fromAsync(shelf.keys({ prefix: 'k' }))
      expect([nested, await shelf.get('n'), await shelf.count(), keys.length]).toEqual([24, n, n + 2, n + 1])
    }
    await Promise.all(slow.map((shelf) => shelf.close()))
    await store.close()
    expect(pool.idleCount).toBe(pool.totalCount)
  },
)

test('when the connection that keeps the snapshots is lost, they fail with IO and new ones work', async () => {
  const { filename } = newShelf('postgres')
  const name = randomUUID()
  const store = storeOf({ filename: `${filename}&application_name=${name}` })
  await fill(store, [['k', 1]])
  const readers = []
  for (const _ of range(8)) readers.push(await store.open('r'))
  const keepers = `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
    WHERE application_name = $1 AND backend_xmin IS NOT NULL`
  expect(await sql(filename, keepers, [name])).not.toEqual([])
  await expect(readers[7].get('k')).rejects.toMatchObject(code('IO'))
  expect(await objectOf(store)).toEqual({ k: 1 })
})

test.each([4, 10])('those who wait for a key leave its holder a snapshot, on a pool of %i', async (size) => {
  const store = storeOf({ pool: poolOf(size), shelf: randomUUID(), writers: 'parallel', lockTimeout: 3000 })
  const holder = await store.open()
  await holder.lock('k')
  // This ends its own snapshot.
  await holder.sync()
  const waiters = []
  for (const _ of range(size + 2)) {
    waiters.push(store.write((shelf) => shelf.get('user').then(() => shelf.update('k', addOne))))
    await sleep(40)
  }
  await holder.set('k', await holder.get('start', 100))
  await holder.close()
  expect(Math.max(...(await Promise.all(waiters)))).toBe(102 + size)
})

test('a query that the server refuses fails its own reader, and not those who share its snapshot', async () => {
  const { filename } = newShelf('postgres')
  const pool = poolOf()
  pool.on('connect', (client) => {
    const query = client.query.bind(client)
    client.query = (asked) => query({ ...asked, text: asked.text.replace(',100000,', ',-1,') })
  })
  const store = storeOf({ pool, shelf: new URL(filename).searchParams.get('shelf') })
  await fill(store, [['k', 1]])
  const [unlucky, other] = await Promise.all([store.open('r'), store.open('r')])
  const [counted, read] = await Promise.allSettled([unlucky.count({ prefix: 'k' }), other.get('k')])
  expect([counted.reason, read.value]).toMatchObject([
    { ...code('IO'), message: expect.stringContaining('negative') },
    1,
  ])
  // Once the shelf has changed, the same state cannot be had again.
  await expect(unlucky.count({ prefix: 'k' })).rejects.toThrow('negative')
  await fill(store, [['j', 1]])
  const later = await store.open('r')
  await expect(other.get('j')).rejects.toThrow('negative')
  expect(await later.get('j')).toBe(1)
  await store.close()
})

test('stores on one pool exclude each other by key and by shelf, and leave no lock behind', async () => {
  const [pool, shelf] = [poolOf(4), randomUUID()]
  const [mine, theirs, other] = [shelf, shelf, randomUUID()].map((name) =>
    storeOf({ pool, shelf: name, writers: 'parallel' }),
  )
  const holder = await mine.open()
  await holder.update('k', addOne)
  const waiting = theirs.write((own) => own.update('k', addOne))
  expect([await other.write((own) => own.update('k', addOne)), await stillPending(waiting)]).toEqual([
    1,
    true,
  ])
  await holder.close()
  expect(await waiting).toBe(2)
  await Promise.all([mine, theirs, other].map((store) => store.close()))
  expect(pool.idleCount).toBe(pool.totalCount)
  const mineOnly = "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()"
  const found = await Promise.all(range(pool.totalCount, () => pool.query(mineOnly)))
  expect(found.flatMap(({ rows }) => rows)).toEqual([])
})

test('a key lock that is lost with its connection costs a conflict, and no update', async () => {
  const { filename } = newShelf('postgres')
  const name = randomUUID()
  const [mine, theirs] = [`${filename}&application_name=${name}`, filename].map((url) =>
    storeOf({ filename: url, writers: 'parallel' }),
  )
  const holder = await mine.open()
  await holder.lock('k')
  await holder.sync()
  const locking = `SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND application_name = $1`
  expect(await sql(filename, locking, [name])).not.toEqual([])
  await expect.poll(() => mine.get('other')).toBeUndefined()
  await holder.update('k', addOne)
  await theirs.write((shelf) => shelf.update('k', addOne))
  await expect(holder.close()).rejects.toMatchObject(code('CONFLICT'))
  await mine.write((shelf) => shelf.update('k', addOne))
  expect(await objectOf(theirs)).toEqual({ k: 2 })
})

test('a batch that is sent with its COMMIT is refused whole, or else has an unknown outcome if the answer is lost', async () => {
  const { filename } = newShelf('postgres')
  const proxy = await proxyTo(filename)
  const store = storeOf({ filename: proxy.url })
  await store.ready()
  await refuseValuesFrom(filename, 100)
  const refused = await fill(store, [...numbered(9), ['long', 'x'.repeat(100)]]).catch((error) => error)
  expect([refused.code, refused.outcome, await objectOf(store)]).toEqual(['SHELVE_IO', undefined, {}])
  proxy.cutAfter = 'INSERT'
  await expect(fill(store, numbered(9))).rejects.toMatchObject({ ...code('IO'), outcome: 'unknown' })
})

test('a cancelled wait for the lock gives its connection up', async () => {
  const { filename } = newShelf('postgres')
  const pool = new pg.Pool({ connectionString: sharedPostgres(), pipeline: true })
  const store = storeOf({ pool, shelf: new URL(filename).searchParams.get('shelf'), lockTimeout: 60_000 })
  await using _holder = await storeOf({ filename }).open()
  const sockets = []
  pool.on('acquire', (client) => sockets.push(client.connection.stream))
  await store.ready()
  await expect(store.open('w', { signal: AbortSignal.timeout(200) })).rejects.toThrow()
  await expect.poll(() => sockets.at(-1).destroyed, { timeout: 5000 }).toBe(true)
  await pool.end()
})
