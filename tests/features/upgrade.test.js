import { readdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { createStore } from '@shelvedb/core'
import { expect, test } from 'vitest'
import { actor, get, hold, increment, set } from '../support/actors.js'
import { shelvedb } from '../support/cli.js'
import { garble } from '../support/damage.js'
import { atEveryStep } from '../support/kill-at.js'
import { need } from '../support/needs.js'
import { newDatabase, PASSWORD, sql } from '../support/postgres-server.js'
import { copyOfFixture } from '../support/python.js'
import { emptyShelfOfFormat, releasedActor } from '../support/released.js'
import {
  code,
  effort,
  entriesOf,
  fill,
  forBackends,
  newShelf,
  newStore,
  numbered,
  objectOf,
  poolOf,
  range,
  repeats,
  SEED,
  seeded,
  sharedPostgres,
  stillPending,
  storeOf,
  tempFile,
} from '../support/shelves.js'

const ENTRIES = numbered(2500, (at) => `value ${at};`)
const NEWER = { ...code('UNKNOWN_FORMAT'), message: expect.stringMatching(/version 2.*Upgrade ShelveDB/) }
const formatOf = async (store) => (await store.stats()).format

async function oldShelf(backend, more, entries = ENTRIES) {
  const options = await emptyShelfOfFormat(1, backend, more)
  await using store = createStore(options)
  await fill(store, entries, { expiresAt: 4e12 })
  return options
}

/** Adds to a key until it is told to stop or a write fails. */
async function keepWriting(self, key) {
  let done = 0
  try {
    for (; !self.stop && done < 100_000; done++) await self.store.update(key, (n = 0) => n + 1)
    return { done }
  } catch ({ code, message }) {
    return { done, error: { code, message } }
  }
}

forBackends(['lmdb', 'postgres'], (backend) => {
  test('a new shelf has format 2, and upgrading it changes nothing', async () => {
    const store = newStore(backend)
    await store.upgrade()
    await store.set('k', 1)
    await store.upgrade()
    expect([await formatOf(store), await objectOf(store)]).toEqual([2, { k: 1 }])
  })

  test('a shelf of format 1 stays so, as does its backup, and the last release goes on sharing both', async () => {
    const options = await oldShelf(backend, { lockTimeout: 60_000 })
    const [store, released, copy] = [storeOf(options), releasedActor(options), tempFile()]
    await Promise.all([released.run(increment, 40), increment({ store }, 40)])
    await store.compact()
    await store.backup(copy)
    await store.clear()
    expect(await released.run(get, 'count')).toBeUndefined()
    const newer = newStore()
    await newer.set('from', 'format 2')
    await newer.backup(`${copy}2`)
    await store.restore(`${copy}2`)
    expect([await formatOf(store), await released.run(get, 'from')]).toEqual([1, 'format 2'])
    expect(await releasedActor({ filename: copy }).run(get, 'count')).toBe(80)
  })

  test('an upgrade keeps every key and expiry, and adds the checksums', async () => {
    const options = await oldShelf(backend)
    const store = createStore(options)
    expect(await formatOf(store)).toBe(1)
    await store.upgrade()
    expect(await store.stats()).toMatchObject({ format: 2, keys: ENTRIES.length })
    expect([await entriesOf(store), await store.read((shelf) => shelf.expiresAt('k000007'))]).toEqual([
      ENTRIES,
      4e12,
    ])
    await store.compact()
    expect((await store.check()).ok).toBe(true)
    await store.restore(copyOfFixture('format-1'))
    expect([await formatOf(store), await store.get('')]).toEqual([2, 'the empty key'])
    await store.close()
    await garble(options, 'the empty', 'the ampty')
    await expect(storeOf(options).get('')).rejects.toThrow('checksum')
  })

  test.each(repeats(['single', 'parallel'], ['single']))(
    'beside %s writers, new processes go on, and the last release fails clearly and writes nothing more',
    async (writers) => {
      const options = await oldShelf(backend, { writers, lockTimeout: 60_000 })
      const [store, current, released, idle] = [
        storeOf(options),
        actor(options),
        releasedActor(options),
        releasedActor(options),
      ]
      await idle.run(get, 'k000001')
      const [ours, theirs] = [current.run(keepWriting, 'ours'), released.run(keepWriting, 'theirs')]
      await expect.poll(async () => Math.min(...(await store.getMany(['ours', 'theirs'])))).toBeGreaterThan(5)
      expect(await shelvedb('upgrade', options.filename, '--json', '--timeout', '60s')).toMatchObject({
        status: 0,
        stdout: '{"before":1,"after":2}\n',
      })
      const { done, error } = await theirs
      expect(error).toMatchObject(NEWER)
      for (const child of [released, idle])
        for (const call of [
          [get, 'k000001'],
          [set, 'late', 1],
        ])
          await expect(child.run(...call)).rejects.toMatchObject(NEWER)
      await expect.poll(() => store.get('ours')).toBeGreaterThan((await store.get('ours')) + 5)
      await current.run((self) => Object.assign(self, { stop: true }).stop)
      expect(await ours).toEqual({ done: await store.get('ours') })
      expect([await store.getMany(['theirs', 'late']), (await store.check()).problems]).toEqual([
        [done, undefined],
        [],
      ])
    },
  )

  test('a reader from before an upgrade keeps its state, and stores from before and after it wait for each other by key', async () => {
    const options = await oldShelf(backend, { writers: 'parallel' })
    const [before, after] = [storeOf(options), storeOf(options)]
    await before.update('k000001', () => 'first')
    const reader = await before.open('r')
    const upgraded = after.upgrade().then(() => before.set('k000001', 'second'))
    // A server renames no table that a reader has open.
    await (backend === 'postgres' ? stillPending(upgraded, 300) : upgraded)
    expect([
      await reader.get('k000001'),
      await reader.count(),
      (await reader.page({ limit: 1 })).entries,
    ]).toEqual(['first', 2500, [ENTRIES[0]]])
    await reader.close()
    await upgraded
    const held = await before.open('w')
    await held.lock('k000001')
    const waiting = after.update('k000001', (text) => `${text}!`)
    expect(await stillPending(waiting)).toBe(true)
    await held.set('k000001', 'third')
    await held.close()
    expect(await waiting).toBe('third!')
  })

  test('an upgrade that does not get the lock changes nothing', async () => {
    const options = await oldShelf(backend, {}, ENTRIES.slice(0, 3))
    await actor(options).run(hold)
    const store = storeOf({ ...options, lockTimeout: 100 })
    await expect(store.upgrade()).rejects.toMatchObject(code('LOCK_TIMEOUT'))
    await expect(storeOf({ ...options, flag: 'r' }).upgrade()).rejects.toMatchObject(code('READ_ONLY'))
    expect(await formatOf(store)).toBe(1)
  })

  test('an upgrade that is killed at a random moment has happened wholly or not at all, and the last release knows which', async () => {
    const [random, formats] = [seeded(SEED), []]
    const upgrade = ({ store }) => store.upgrade()
    let span
    for (const round of range(effort(repeats(6, 2), 100))) {
      const options = await oldShelf(backend, { lockTimeout: 60_000 })
      const [child, released, store] = [actor(options), releasedActor(options), createStore(options)]
      await Promise.all([child.run(get, 'k'), released.run(get, 'k'), store.ready()])
      const [started, upgrading] = [performance.now(), child.run(upgrade).catch(() => {})]
      // The first one runs to its end, and the second is killed at once.
      await (round === 0 ? upgrading : sleep(round === 1 ? 0 : 1.2 * span * random()))
      span ??= performance.now() - started
      await child.kill()
      const wrote = await released.run(set, 'late', 1).then(
        () => true,
        (error) => void expect(error).toMatchObject(NEWER),
      )
      formats.push(await formatOf(store))
      expect([formats.at(-1), await entriesOf(store)]).toEqual(
        wrote ? [1, [...ENTRIES, ['late', 1]]] : [2, ENTRIES],
      )
      await store.upgrade()
      expect((await store.check()).problems).toEqual([])
      await Promise.all([store.close(), released.kill()])
    }
    expect(new Set(formats)).toEqual(new Set([1, 2]))
  })
})

test.runIf(repeats(true, false))(
  'an lmdb upgrade that is killed before any of its syncs and renames is whole, and the next one clears up',
  async (context) => {
    need(context, 'strace')
    const formats = new Set()
    await atEveryStep(['rename', 'fsync', 'fdatasync'], async (run) => {
      const options = await oldShelf('lmdb', {}, ENTRIES.slice(0, 50))
      await using store = createStore(options)
      await store.ready()
      await run('upgrade', options.filename)
      await store.set('later', 1)
      const format = await formatOf(store)
      formats.add(format)
      expect(await entriesOf(store)).toEqual([...ENTRIES.slice(0, 50), ['later', 1]])
      if (format === 2) return
      await store.upgrade()
      expect(readdirSync(dirname(options.filename)).filter((name) => name.includes('draft'))).toEqual([])
    })
    expect(formats).toEqual(new Set([1, 2]))
  },
)

test('a damaged lmdb file is not upgraded', async () => {
  const options = await oldShelf('lmdb')
  await garble(options, '\x01k000700', '\x01z000700')
  await expect(storeOf(options).upgrade()).rejects.toMatchObject(code('CORRUPT'))
})

test("Python's formats cannot be upgraded, and memory need not be", async () => {
  const options = newShelf('dumb')
  await expect(storeOf(options).upgrade()).rejects.toMatchObject({
    ...code('UNSUPPORTED'),
    message: expect.stringContaining('shelvedb convert'),
  })
  await expect(newStore('memory').upgrade()).resolves.toBeUndefined()
})

test("on PostgreSQL, an upgrade keeps the app's rights, and gives up for a reader that stays open", async () => {
  const url = new URL(await newDatabase(sharedPostgres()))
  const owner = storeOf({ filename: url.href, lockTimeout: 300 })
  await owner.restore(copyOfFixture('format-1'))
  const role = `app_${url.pathname.slice(1)}`
  await sql(
    url.href,
    `CREATE ROLE ${role} LOGIN PASSWORD '${PASSWORD}'; GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO ${role}`,
  )
  url.username = role
  const app = storeOf({ filename: url.href })
  const reader = await app.open('r')
  await reader.get('large')
  await expect(owner.upgrade()).rejects.toMatchObject({
    ...code('LOCK_TIMEOUT'),
    message: expect.stringContaining('a reader stayed open'),
  })
  await reader.close()
  await expect(app.upgrade()).rejects.toMatchObject(code('PERMISSION'))
  expect([await formatOf(app), await app.get('')]).toEqual([1, 'the empty key'])
  await storeOf({ filename: url.href.replace(role, 'shelve') }).upgrade()
  await app.set('k', 1)
  expect([await formatOf(app), await app.get('k')]).toEqual([2, 1])
})

test("on PostgreSQL, an upgrade and a restore need only one connection of the app's pool", async () => {
  const { filename } = await oldShelf('postgres', {}, ENTRIES.slice(0, 3))
  const store = createStore({ pool: poolOf(1), shelf: new URL(filename).searchParams.get('shelf') })
  await store.ready()
  await store.upgrade()
  await store.restore([{ key: 'k', value: 1 }])
  expect([await formatOf(store), await objectOf(store)]).toEqual([2, { k: 1 }])
  await store.close()
})

test('on PostgreSQL, an upgrade gets past readers that always overlap, and past a table that has its next name', async () => {
  const filename = await newDatabase(sharedPostgres())
  const store = storeOf({ filename, lockTimeout: 60_000 })
  await store.restore(copyOfFixture('format-1'))
  await sql(filename, 'CREATE TABLE shelvedb_entries_2 ()')
  let upgraded = false
  const reading = range(3, async (at) => {
    await sleep(200 * at)
    for (let round = 0; !upgraded && round < 200; round++)
      await store.read((shelf) => shelf.get('').then(() => sleep(600)))
  })
  await sleep(500)
  await store.upgrade().finally(() => (upgraded = true))
  await Promise.all(reading)
  expect([await formatOf(store), await store.get('')]).toEqual([2, 'the empty key'])
})
