import { readdirSync, readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { actor } from '../support/actors.js'
import { answer } from '../support/brute-force.js'
import { tableOf } from '../support/postgres-server.js'
import {
  code,
  entriesOf,
  fill,
  forBackends,
  listen,
  newShelf,
  range,
  storeOf,
  tempFile,
} from '../support/shelves.js'

afterEach(() => void vi.useRealTimers())

const indexes = {
  email: { keys: 'user:*', by: 'email', unique: true },
  teams: { keys: 'user:*', by: ['teams[]', 'age'] },
}
const COUNT = 900
const users = (count, edition = 0) =>
  range(count, (id) => [
    `user:${id}`,
    { email: `${(id + edition) % count}@example.com`, teams: [(id + edition) % 3, 'all'], age: id % 50 },
  ])

async function expectSound(store) {
  const records = await entriesOf(store)
  for (const [name, definition] of Object.entries(indexes)) {
    const expected = answer(definition, records)
    expect(await store.read((shelf) => Array.fromAsync(shelf.index(name).entries()))).toEqual(expected)
    expect(await store.index(name).count()).toBe(expected.length)
  }
  expect((await store.check()).problems).toEqual([])
}

/** Starts a build in another process, which sends itself `signal` once that kind of work has passed so many records. */
async function buildUntil(options, signal, work, records) {
  const builder = actor({ ...options, indexes })
  const built = builder.run(
    async (self, ...[name, kind, count]) => {
      const { subscribe, unsubscribe } = await self.load('node:diagnostics_channel')
      const halt = (progress) => {
        if (progress.work !== kind || progress.records < count) return
        unsubscribe('shelvedb:progress', halt)
        process.kill(process.pid, name)
      }
      subscribe('shelvedb:progress', halt)
      await self.store.ready()
    },
    signal,
    work,
    records,
  )
  if (signal === 'SIGKILL') return expect(built).rejects.toThrow('SIGKILL')
  await expect.poll(() => readFileSync(`/proc/${builder.pid}/stat`, 'utf8')).toMatch(/\) T /)
  return () => builder.signal('SIGCONT') && built
}

/** Gives every third user the values of another. */
const reshuffle = (store, edition) =>
  store.write(async (shelf) => {
    for (const [at, [key, user]] of users(COUNT, 3 * edition).entries())
      if (at % 3 === 0) await shelf.set(key, { ...user, age: edition })
  })

forBackends(['lmdb', 'postgres'], (backend) => {
  const MEANWHILE = {
    'writes and deletes': async ({ store }) => {
      await store.clear({ prefix: 'user:2' })
      await store.write(async (shelf) => {
        for await (const [key, user] of shelf.entries({ prefix: 'user:3' }))
          await shelf.set(key, { ...user, teams: ['new', 'all'] }, { ttl: 3_600_000 })
      })
    },
    'a clear': async ({ store }) => {
      await store.clear()
      await fill(store, users(20, 5))
    },
    'a drop, and the start of another build': async ({ store, options }) => {
      for (const name of Object.keys(indexes)) await store.dropIndex(name)
      await reshuffle(store, 2)
      await buildUntil(options, 'SIGKILL', 'read', 0)
    },
    'a backup from the same build that is copied over the shelf': async ({ options, backup }) => {
      if (backend === 'lmdb')
        await storeOf({ filename: backup }).backup(options.filename, { overwrite: true })
    },
    'the restore of a backup from the same build': ({ store, backup }) => store.restore(backup),
  }

  test.runIf(process.platform === 'linux').each(Object.keys(MEANWHILE))(
    'a resumed build that has read its records ends whole after %s',
    async (name) => {
      const [options, backup] = [newShelf(backend), tempFile()]
      const store = storeOf(options)
      await fill(store, users(COUNT))
      await buildUntil(options, 'SIGKILL', 'index', 300)
      await store.backup(backup)
      await store.clear({ prefix: 'user:8' })
      await store.set('user:late', { email: 'late', teams: ['all'] })
      await store.update('user:77', (user) => ({ ...user, email: 'z', teams: ['z'] }))
      expect((await store.check()).problems).toEqual([])
      const resume = await buildUntil(options, 'SIGSTOP', 'read', 1)
      await MEANWHILE[name]({ store, options, backup })
      await resume()
      await expectSound(store)
    },
  )

  test('a build purges what has expired, also halfway and where that fits no index', async () => {
    const options = newShelf(backend)
    const store = storeOf(options)
    await store.write(async (shelf) => {
      for (const [key, user] of users(COUNT))
        await shelf.set(key, user, key < 'user:5' ? { ttl: 3_600_000 } : {})
    })
    await buildUntil(options, 'SIGKILL', 'index', 300)
    const other = newShelf(backend)
    await storeOf(other).write(async (shelf) => {
      await shelf.set('user:unfit', { email: {} }, { ttl: 3_600_000 })
      await shelf.set('user:twin', users(1)[0][1], { ttl: 3_600_000 })
      await shelf.set(...users(1)[0])
    })
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 7_200_000 })
    for (const shelf of [options, other]) await expectSound(storeOf({ ...shelf, indexes }))
  })
})

test('a build resumes where it was stopped, and two stores that declare it at once store each entry once', async () => {
  const options = newShelf('lmdb')
  await fill(storeOf(options), users(5000))
  await buildUntil(options, 'SIGKILL', 'index', 6000)
  const commits = listen('commit')
  await Promise.all(range(2, () => storeOf({ ...options, indexes }).ready()))
  const keys = commits.reduce((sum, commit) => sum + commit.keys, 0)
  // Of 15,000 entries. A commit has tallies and definitions too.
  expect(keys).toBeGreaterThan(1000)
  expect(keys).toBeLessThan(10_000)
  await expectSound(storeOf(options))
})

test('more entries than fit in memory are sorted in a temporary file that has no name', async () => {
  const [options, scratch] = [newShelf('lmdb'), dirname(tempFile())]
  const long = users(3000).map(([key, user], id) => [
    key,
    { ...user, email: user.email.padStart(id % 2 ? 9000 : 20, 'é') },
  ])
  await fill(storeOf(options), long)
  const build = (TMPDIR) =>
    actor({ ...options, indexes }, { env: { TMPDIR } }).run(({ store }) => store.ready())
  await expect(build(`${scratch}/missing`)).rejects.toMatchObject({
    ...code('IO'),
    message: expect.stringContaining('Set TMPDIR'),
  })
  const before = readdirSync(scratch)
  await build(scratch)
  expect(readdirSync(scratch)).toEqual(before)
  await expectSound(storeOf(options))
})

test('a value that nobody can read keeps an index from being built only until it is deleted', async () => {
  const options = newShelf('lmdb', { codec: { encode: JSON.stringify, decode: JSON.parse } })
  await fill(storeOf(options), users(10))
  await storeOf({ ...options, codec: { encode: () => '{', decode: String } }).set('user:torn', 1)
  const store = storeOf({ ...options, indexes })
  await expect(store.ready()).rejects.toMatchObject({ ...code('CORRUPT'), key: 'user:torn' })
  await storeOf(options).delete('user:torn')
  await expectSound(store)
})

test('a build whose last batches the server has lost makes them again', async () => {
  const { filename } = newShelf('postgres')
  await fill(storeOf({ filename }), users(COUNT))
  const [table, builder] = [await tableOf(filename), actor({ filename, indexes })]
  await builder.run(async (self, name) => {
    const { subscribe } = await self.load('node:diagnostics_channel')
    const { execFileSync } = await self.load('node:child_process')
    const run = `import pg from 'pg'; await new pg.Pool({ connectionString: process.argv[1], allowExitOnIdle: true }).query(process.argv[2])`
    const steps = [
      `CREATE TABLE ${name}_then AS TABLE ${name}`,
      '',
      `DELETE FROM ${name}; INSERT INTO ${name} TABLE ${name}_then`,
    ]
    subscribe('shelvedb:progress', ({ work, records }) => {
      const step = work === 'index' && records > 0 && steps.shift()
      if (step)
        execFileSync(process.execPath, ['--input-type=module', '-e', run, self.options.filename, step])
    })
    await self.store.ready()
  }, table)
  await expectSound(storeOf({ filename }))
})
