import { randomBytes, randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { describe, expect, onTestFinished, test } from 'vitest'
import { actor, hold, release, script } from '../support/actors.js'
import { limitTransactions, newDatabase, sql, tableOf } from '../support/postgres-server.js'
import { proxyTo } from '../support/proxy.js'
import { emptyShelfOfFormat, releasedActor } from '../support/released.js'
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

// What a host takes from a server that others use too.

const addOne = (n = 0) => n + 1
const writers = 'parallel'

/** A store, and a way to see what the server has given it. */
function observed(options, query = '') {
  const [{ filename }, name, admin] = [newShelf('postgres'), randomUUID(), poolOf(1)]
  const store = storeOf({ filename: `${filename}&application_name=${name}${query}`, ...options })
  const sessions = async () => {
    const all = `SELECT pid || ' ' || xact_start AS transaction, backend_xmin::text AS xmin,
      (SELECT count(*)::int FROM pg_locks WHERE pid = session.pid AND locktype = 'advisory') AS locks
      FROM pg_stat_activity AS session WHERE application_name = $1`
    return (await admin.query(all, [name])).rows
  }
  return { store, filename, sessions }
}

/** Keeps so many transactions under way, each of which locks a key of its own and pauses. It returns a function that stops them. */
function crowd(store, count) {
  let going = true
  const loops = range(count, async (at) => {
    await sleep(at % 50)
    while (going) await store.write((shelf) => shelf.update(`own:${at}`, addOne).then(() => sleep(50)))
  })
  return () => {
    going = false
    return Promise.all(loops)
  }
}

test('under steady load, a store has four connections and 600 locks at most, and no transaction stays', async () => {
  const { store, sessions } = observed({ writers })
  await store.ready()
  const stop = crowd(store, 1000)
  const most = { connections: 0, locks: 0 }
  const look = async () => {
    const found = await sessions()
    most.connections = Math.max(most.connections, found.length)
    most.locks = Math.max(
      most.locks,
      found.reduce((sum, { locks }) => sum + locks, 0),
    )
    return found.flatMap(({ transaction }) => transaction ?? [])
  }
  for (const _round of range(3)) {
    await expect.poll(look).not.toEqual([])
    const before = await look()
    await expect.poll(async () => (await look()).filter((one) => before.includes(one))).toEqual([])
  }
  await stop()
  expect([most.connections <= 4, most.locks > 100, most.locks <= 600]).toEqual([true, true, true])
})

test("a burst of writes takes few of the server's locks, and still waits for another host's", async () => {
  const { store, filename, sessions } = observed({ writers })
  const holder = await storeOf({ filename, writers }).open()
  await holder.lock('k002999')
  const writes = numbered(3000).map(([key, value]) => store.set(key, value))
  const all = Promise.all(writes)
  let [most, looking] = [0, true]
  Promise.all(writes.slice(0, -1)).finally(() => (looking = false))
  while (looking) most = Math.max(most, ...(await sessions()).map(({ locks }) => locks))
  expect([most <= 301, await stillPending(all, 300)]).toEqual([true, true])
  await holder.close()
  await all
  expect(await store.count()).toBe(3000)
})

test('a key that many want is kept from other hosts, however many other keys are locked', async () => {
  const options = newShelf('postgres', { writers })
  const [mine, theirs] = [storeOf(options), storeOf(options)]
  const [many, first, second] = await Promise.all(range(3, () => mine.open()))
  for (const [key] of numbered(400)) await many.lock(key)
  await first.lock('total')
  const queued = second.update('total', addOne)
  await stillPending(queued)
  await Promise.all([first.close(), queued])
  const elsewhere = theirs.update('total', addOne)
  expect(await stillPending(elsewhere, 300)).toBe(true)
  await Promise.all([second.close(), many.close()])
  expect(await elsewhere).toBe(2)
})

test('a key stays locked while its lock moves from one transaction of the server to the next', async () => {
  const { store, filename, sessions } = observed({ writers })
  const holder = await store.open()
  await holder.lock('k')
  // This ends its snapshot, which would keep the first.
  await holder.sync()
  const waiting = storeOf({ filename, writers }).update('k', addOne)
  const seen = new Set()
  const holders = async () => {
    for (const { transaction, locks } of await sessions()) if (locks > 0) seen.add(transaction)
    return seen.size
  }
  await expect.poll(holders).toBeGreaterThan(2)
  await holder.set('k', 10)
  await holder.close()
  expect(await waiting).toBe(11)
})

test('a snapshot holds back VACUUM only while it is open, though later ones share its connection', async () => {
  const { store, sessions } = observed()
  const oldest = async () => Math.min(...(await sessions()).flatMap(({ xmin }) => (xmin ? Number(xmin) : [])))
  await store.set('k', 1)
  const first = await store.open('r')
  const held = await oldest()
  // Other tests' transactions hold back what a new snapshot needs, until they end.
  const now = 'SELECT txid_snapshot_xmin(txid_current_snapshot())::text AS xmin'
  await store.set('k', 2)
  await expect.poll(async () => Number((await sql(sharedPostgres(), now))[0].xmin)).toBeGreaterThan(held)
  await using second = await store.open('r')
  expect([await first.get('k'), await second.get('k')]).toEqual([1, 2])
  await first.close()
  await expect.poll(oldest).toBeGreaterThan(held)
})

describe.each(['single', 'parallel'])('writers: %s', (mode) => {
  test("transactions that pause outlast the server's limits on transactions", async () => {
    const filename = await newDatabase(sharedPostgres())
    await limitTransactions(filename, 300)
    const store = storeOf({ filename, writers: mode })
    const slowly = (last) => async (shelf) => [await shelf.get('a', 0), await sleep(700), await last(shelf)]
    const [read, written] = await Promise.all([
      store.read(slowly((shelf) => shelf.get('b', 0))),
      store.write(slowly((shelf) => shelf.update('b', addOne))),
    ])
    expect([read[2], written[2]]).toEqual([0, 1])
  })

  test('a pool of one connection lets a writer through while readers never let up', async () => {
    const warned = warnings()
    const store = storeOf({ filename: `${newShelf('postgres').filename}&max=1`, writers: mode })
    await store.ready()
    let going = true
    const readers = range(8, async (at) => {
      for (await sleep(10 * at); going; ) await store.read((shelf) => sleep(80).then(() => shelf.get('n')))
    })
    await sleep(100)
    const result = await store.update('n', addOne).catch((error) => error.code)
    going = false
    await Promise.all(readers)
    expect([result, warned.length]).toEqual([1, mode === 'parallel' ? 1 : 0])
  })
})

test('the snapshot of a host that has fallen silent is dropped, so that a compaction gets through', async () => {
  const options = newShelf('postgres')
  const [store, host] = [storeOf(options), actor({ ...options, lockTimeout: 4000 })]
  await store.set('k', 1)
  await host.run(hold, 'r')
  host.signal('SIGSTOP')
  await store.compact()
  host.signal('SIGCONT')
  await expect(host.run(({ held }) => held.get('other'))).rejects.toMatchObject(code('IO'))
})

test.for(
  ['single', 'parallel'].flatMap((mode) => [
    [mode, 'get', 'get'],
    [mode, 'get', 'update'],
    [mode, 'update', 'get'],
    [mode, 'update', 'update'],
  ]),
)(
  'an event loop that is blocked between transactions fails neither (%s: %s, then %s)',
  async ([mode, ...calls]) => {
    const host = actor(newShelf('postgres', { writers: mode, lockTimeout: 4000 }))
    const result = await host.run(async ({ store }, [before, after]) => {
      const call = (name) => (name === 'get' ? store.get('n') : store.update('n', (n) => n + 1))
      await store.set('n', 0)
      await call(before)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500)
      return call(after)
    }, calls)
    expect(result).toBe(calls.filter((name) => name === 'update').length)
  },
)

test('when the server falls silent, all reads fail with the first', async () => {
  const proxy = await proxyTo(newShelf('postgres').filename)
  const store = storeOf({ filename: proxy.url })
  const readers = []
  for (const _ of range(30)) readers.push(await store.open('r'))
  proxy.silent = true
  const reads = readers.map((reader) => reader.get('k').catch((error) => error.message))
  expect(await Promise.race(reads)).toContain('no answer within 30000 ms')
  expect(await stillPending(Promise.all(reads))).toBe(false)
})

test('a locked table holds up its own readers until lockTimeout, and not those of another shelf on the pool', async () => {
  const [{ filename }, pool, admin] = [newShelf('postgres'), poolOf(4), await poolOf(1).connect()]
  const shelf = new URL(filename).searchParams.get('shelf')
  const [locked, other] = [
    storeOf({ pool, shelf, lockTimeout: 1000 }),
    storeOf({ pool, shelf: randomUUID() }),
  ]
  await Promise.all([locked.set('k', 1), other.set('k', 2)])
  await admin.query(`BEGIN; LOCK ${await tableOf(filename)}`)
  const refused = locked.get('k').catch((error) => error)
  expect([await other.get('k'), await stillPending(refused, 0)]).toEqual([2, true])
  expect(await refused).toMatchObject({
    ...code('LOCK_TIMEOUT'),
    message: expect.stringContaining('table is locked'),
  })
  const later = locked.get('k')
  await admin.query('ROLLBACK')
  admin.release()
  expect(await later).toBe(1)
})

test('a writer that reads and deletes many keys does not go through the whole table', async () => {
  const { filename } = newShelf('postgres')
  const [store, admin] = [storeOf({ filename }), poolOf(1)]
  await fill(
    store,
    range(20_000, (at) => [`k${at}`, at]),
  )
  const table = await tableOf(filename)
  await admin.query(`ANALYZE ${table}`)
  const keys = range(3000, (at) => `k${at}`)
  await store.write(async (shelf) => {
    await shelf.getMany(keys)
    for (const key of keys) await shelf.delete(key)
  })
  // A connection reports its figures when it ends, at the latest.
  await store.close()
  const figures = `SELECT n_tup_del::int AS deleted, seq_tup_read::int AS passed FROM pg_stat_user_tables WHERE relid = '${table}'::regclass`
  const read = async () => (await admin.query(figures)).rows[0]
  await expect.poll(read).toMatchObject({ deleted: 3000 })
  expect((await read()).passed).toBeLessThan(20_000)
})

test("the URL's max is the size of the pool", async () => {
  warnings()
  const { store, sessions } = observed({ writers }, '&max=2')
  const stop = crowd(store, 50)
  await sleep(1500)
  expect((await sessions()).length).toBe(2)
  await stop()
  for (const max of ['0', 'many', ''])
    expect(() => observed({}, `&max=${max}`)).toThrow('max is the size of the pool')
})

test("a pool with pg's option binary is refused, and the shelf is not called damaged", async () => {
  const pool = new pg.Pool({ connectionString: sharedPostgres(), binary: true })
  onTestFinished(() => pool.end())
  await expect(storeOf({ pool, shelf: randomUUID() }).get('k')).rejects.toThrow('option binary')
})

test('a large transaction goes in several statements, and a snapshot reads large values and counts many keys', async () => {
  const pool = poolOf(4)
  const sizes = []
  pool.on('connect', (client) => {
    const query = client.query.bind(client)
    client.query = (asked) => sizes.push(asked.values?.[2]?.length ?? 0) && query(asked)
  })
  const store = storeOf({ pool, shelf: randomUUID() })
  const large = range(5, (at) => [`large:${at}`, Buffer.alloc(at === 1 ? 40e6 : 20e6, at)])
  await fill(store, [...large, ...numbered(100_005)])
  expect(sizes.filter((size) => size > 20e6).length).toBe(2)
  const digest = (values) => values.map((value) => [value.length, value.at(-1)])
  for (const use of ['read', 'write'])
    await store[use](async (shelf) => {
      const expected = digest(large.map(([, value]) => value))
      expect(digest(await shelf.getMany(large.map(([key]) => key)))).toEqual(expected)
      expect(digest(await Array.fromAsync(shelf.values({ prefix: 'large', reverse: true })))).toEqual(
        expected.reverse(),
      )
      expect(await shelf.count({ prefix: 'k' })).toBe(100_005)
    })
})

test.each(['single', 'parallel'])(
  'hosts of the last release (%s) share a shelf with new ones, and no update is lost',
  async (mode) => {
    const options = await emptyShelfOfFormat(1, 'postgres', { lockTimeout: 60_000 })
    const hosts = [
      releasedActor({ ...options, writers: mode }),
      actor({ ...options, writers }),
      actor(options),
    ]
    const count = async ({ store }) => {
      const loop = async () => {
        let done = 0
        // Longer than two turns of the connection that keeps the locks.
        for (const end = Date.now() + 2500; Date.now() < end; done++)
          await store.update('n', (n = 0) => n + 1)
        return done
      }
      return (await Promise.all([loop(), loop(), loop()])).reduce((sum, done) => sum + done)
    }
    await Promise.all(hosts.map((host) => host.run(({ store }) => store.ready())))
    const counts = await Promise.all(hosts.map((host) => host.run(count)))
    expect(await objectOf(storeOf(options))).toEqual({ n: counts.reduce((sum, done) => sum + done) })
  },
)

test('hosts of the last release and new ones wait for the keys that each other have locked', async () => {
  const options = await emptyShelfOfFormat(1, 'postgres', { writers })
  const hosts = [releasedActor(options), actor(options)]
  for (const [holder, waiter] of [hosts, hosts.toReversed()]) {
    await holder.run(hold)
    await holder.run(({ held }) => held.lock('k'))
    await waiter.run(({ store }) => store.ready())
    const waiting = waiter.run(({ store }) => store.set('k', 1))
    expect(await stillPending(waiting, 1500)).toBe(true)
    await Promise.all([holder.run(release), waiting])
  }
})

test('a read of a large value waits for a VACUUM that is shortening its storage', async () => {
  const { filename } = newShelf('postgres')
  const [store, admin] = [storeOf({ filename }), await poolOf(1).connect()]
  const large = randomBytes(30_000)
  await store.set('k', large)
  await using reader = await store.open('r')
  // No statement locks only that table, as VACUUM does, but this one locks its index.
  const { rows } = await admin.query(
    'SELECT reltoastrelid::regclass::text AS name FROM pg_class WHERE oid = $1::regclass',
    [await tableOf(filename)],
  )
  await admin.query(`BEGIN; REINDEX TABLE ${rows[0].name}`)
  const read = reader.get('k')
  const waited = await stillPending(read, 200)
  await admin.query('ROLLBACK')
  admin.release()
  expect([waited, await read]).toEqual([true, large])
})

test('stores on one full pool each wait by their own lockTimeout', async () => {
  const pool = poolOf(1)
  const [quick, patient] = [300, 60_000].map((lockTimeout) =>
    storeOf({ pool, shelf: randomUUID(), lockTimeout }),
  )
  await Promise.all([quick.ready(), patient.ready()])
  for (const order of [
    [quick, patient],
    [patient, quick],
  ]) {
    const client = await pool.connect()
    const reads = new Map(
      order.map((store) => [store, store.get('k', 'none').catch((error) => error.message)]),
    )
    const refusal = await reads.get(quick)
    client.release()
    expect([refusal, await reads.get(patient)]).toEqual([expect.stringContaining('after 300 ms'), 'none'])
  }
})

test('on a small pool, a read gets through beside one long reader after another, and the process waits for it', async () => {
  const program = `
    import { setTimeout as sleep } from 'node:timers/promises'
    import { createStore } from '@shelvedb/core'
    const store = createStore({ filename: '${newShelf('postgres').filename}&max=2' })
    const first = await store.open('r')
    await sleep(1300)
    await store.open('r')
    await first.close()
    console.log(await store.get('k', 'none'))`
  expect(await script(program)).toMatchObject({ status: 0, stdout: 'none\n' })
})

test("a finished read holds nothing back, though another shelf's reader keeps its connection", async () => {
  const pool = poolOf(4)
  const [idle, busy] = range(2, () => storeOf({ pool, shelf: randomUUID() }))
  const sent = []
  pool.on('connect', (client) => {
    const query = client.query.bind(client)
    client.query = (asked) => sent.push(asked.text) && query(asked)
  })
  await using _reader = await busy.open('r')
  await idle.get('k')
  await expect.poll(() => sent.join()).toContain('CLOSE')
})
