import { setTimeout as sleep } from 'node:timers/promises'
import * as dbm from '@shelvedb/core/dbm'
import { afterEach, expect, test, vi } from 'vitest'
import { actor } from '../support/actors.js'
import { broken } from '../support/broken.js'
import { answer } from '../support/brute-force.js'
import { garble } from '../support/damage.js'
import { emptyShelfOfFormat } from '../support/released.js'
import {
  code,
  effort,
  entriesOf,
  fill,
  forBackends,
  listen,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  range,
  repeats,
  SEED,
  seeded,
  storeOf,
  tempFile,
  warnings,
} from '../support/shelves.js'

afterEach(() => void vi.useRealTimers())

const email = { keys: 'user:*', by: 'email', unique: true }
const teams = { keys: 'user:*', by: ['teams[]', 'age'] }
const indexes = { email, teams }
const userOf = (id) => ({ email: `${id}@example.com`, teams: [id % 3, 'all'], age: id % 50 })
const users = (count) => range(count, (id) => [`user:${id}`, userOf(id)])
const namesIn = async (store) =>
  (await store.indexes()).map(({ name, ready }) => (ready ? name : `${name} unbuilt`))
const json = { encode: JSON.stringify, decode: JSON.parse }

async function expectSound(store, names = ['email', 'teams']) {
  const records = await entriesOf(store)
  for (const name of names) {
    const expected = answer(indexes[name], records)
    expect(await store.read((shelf) => Array.fromAsync(shelf.index(name).entries()))).toEqual(expected)
    expect(await store.index(name).count()).toBe(expected.length)
  }
  expect((await store.check()).problems).toEqual([])
}

forBackends(NATIVE_BACKENDS, (backend) => {
  test("restore keeps the shelf's indexes and brings the backup's, or fails for a duplicate and changes nothing", async () => {
    const [source, backup] = [newStore('lmdb', { indexes: { teams } }), tempFile()]
    await fill(source, users(700))
    await source.backup(backup)
    const store = newStore(backend, { indexes: { email } })
    await store.set('user:old', userOf(1))
    await store.restore(backup)
    await expectSound(store)
    await expect(store.set('user:twin', userOf(5))).rejects.toMatchObject(code('DUPLICATE'))
    const records = (...ids) => ids.map((id, at) => ({ key: `user:${at}`, value: userOf(id) }))
    await expect(store.restore(records(1, 2, 1))).rejects.toMatchObject({
      ...code('DUPLICATE'),
      index: 'email',
    })
    expect(await store.count()).toBe(700)
    await store.restore([...records(1, 2), { key: 'user:9', value: userOf(1), expiresAt: 1 }])
    await expectSound(store)
  })

  test('dropIndex frees the values and the space, and says whether there was one', async () => {
    const store = newStore(backend, { indexes })
    await fill(store, users(300))
    expect([await store.dropIndex('email'), await store.dropIndex('email')]).toEqual([true, false])
    await store.set('user:twin', userOf(1))
    await expect(store.index('email').count()).rejects.toMatchObject({ ...code('NOT_FOUND'), index: 'email' })
    await expectSound(store, ['teams'])
    await store.dropIndex('teams')
    const copy = tempFile()
    await store.backup(copy)
    await using raw = await dbm.open(copy, 'r')
    expect(await raw.count()).toBe(301)
  })
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test('a running store keeps an index that another has built since, also through clear and the flag n', async () => {
    const options = newShelf(backend)
    const older = storeOf(options)
    await fill(older, users(500))
    await storeOf({ ...options, indexes }).ready()
    await expect(older.set('user:twin', userOf(1))).rejects.toMatchObject(code('DUPLICATE'))
    await older.clear({ prefix: 'user:1' })
    await expectSound(older)
    for (const empty of [() => older.clear(), () => storeOf({ ...options, flag: 'n' }).ready()]) {
      await empty()
      await fill(older, users(3))
      expect(await namesIn(older)).toEqual(['email', 'teams'])
      await expectSound(older)
    }
  })

  test('a changed definition is a new index beside the old, and each store is warned of the other', async () => {
    const [options, warned] = [newShelf(backend), warnings()]
    const older = storeOf({ ...options, indexes: { email } })
    await older.set('user:1', { email: 'Ada' })
    const newer = storeOf({ ...options, indexes: { email: { ...email, ignoreCase: true } } })
    await newer.ready()
    await older.set('user:2', { email: 'Bob' })
    expect([await older.index('email').find('bob'), (await newer.index('email').find('bob'))[0]]).toEqual([
      undefined,
      'user:2',
    ])
    const [old] = await namesIn(newer)
    expect([old, warned]).toEqual([
      expect.stringMatching(/^email@\w{8}$/),
      [expect.stringContaining(`"${old}"`)],
    ])
    await newer.dropIndex(old)
    expect(await newer.indexes()).toEqual([
      { name: 'email', keys: 'user:*', by: ['email'], unique: true, ignoreCase: true, ready: true },
    ])
  })

  test.each([
    ['DUPLICATE', userOf(7), /"email".*"user:zed".*"user:7"/],
    ['INVALID_VALUE', { email: {} }, /"email".*"user:zed".*an object/],
  ])(
    'a build that meets a %s names the keys, leaves no index, and succeeds once they are mended',
    async (name, value, message) => {
      const options = newShelf(backend)
      const [plain, store] = [storeOf(options), storeOf({ ...options, indexes: { email } })]
      await fill(plain, [...users(900), ['user:zed', value]])
      await expect(store.ready()).rejects.toMatchObject({
        ...code(name),
        index: 'email',
        message: expect.stringMatching(message),
      })
      expect(await namesIn(plain)).toEqual([])
      await plain.delete('user:zed')
      await expectSound(store, ['email'])
    },
  )

  test('a store without the codec refuses to write indexed keys, and leaves their purge to one that has it', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const options = newShelf(backend)
    const [app, script] = [storeOf({ ...options, indexes, codec: json }), storeOf(options)]
    await fill(app, users(3))
    await app.set('user:brief', userOf(9), { ttl: 100 })
    for (const write of [() => script.set('user:1', userOf(8)), () => script.delete('user:1')])
      await expect(write()).rejects.toMatchObject({ ...code('UNSUPPORTED'), key: 'user:1' })
    vi.setSystemTime(Date.now() + 5000)
    await script.set('other', 1)
    await script.compact()
    expect([await script.index('email').count(), (await script.check()).problems]).toEqual([3, []])
    await app.compact()
    await expectSound(app)
  })

  test('set and delete repair a damaged record, and take its old entries away', async () => {
    const options = newShelf(backend, { indexes })
    await fill(
      storeOf(options),
      users(600).map(([key, user], id) => [key, id < 2 ? { ...user, bio: 'to be garbled' } : user]),
    )
    await garble(options, 'to be garbled', 'TO BE GARBLED')
    const store = storeOf(options)
    await expect(store.index('email').find('0@example.com')).rejects.toMatchObject({
      ...code('CORRUPT'),
      key: 'user:0',
    })
    await store.write(async (shelf) => {
      await shelf.set('user:0', userOf(1000))
      await shelf.delete('user:1')
      expect(await shelf.index('teams').count({ where: 'all' })).toBe(599)
    })
    await expectSound(store)
  })

  test('a damaged entry is an error and never an answer, and dropping the index or recovering mends it', async () => {
    const options = newShelf(backend, { indexes })
    const first = storeOf(options)
    await fill(first, users(50))
    await first.close()
    await garble(options, 'F7@example.com\0', 'F7@example.con\0')
    const [store, copy] = [storeOf(options), tempFile()]
    await expect(store.index('email').page()).rejects.toMatchObject({ ...code('CORRUPT'), index: 'email' })
    expect((await store.check()).problems).toContainEqual({
      message: expect.stringContaining('The index "email" is damaged'),
    })
    expect((await store.recover(copy)).keys).toBe(50)
    await expectSound(storeOf({ filename: copy }))
    await store.dropIndex('email')
    await expectSound(storeOf(options))
  })

  test('format 1 is refused with the way to upgrade, and stays as it is until then', async () => {
    const options = await emptyShelfOfFormat(1, backend)
    const [plain, store, backup] = [storeOf(options), storeOf({ ...options, indexes }), tempFile()]
    await fill(plain, users(10))
    await newStore('memory', { indexes }).backup(backup)
    for (const use of [() => store.ready(), () => plain.index('email').count(), () => plain.restore(backup)])
      await expect(use()).rejects.toMatchObject({
        ...code('UNSUPPORTED'),
        message: expect.stringContaining('shelvedb upgrade'),
      })
    expect(await plain.stats()).toMatchObject({ format: 1, keys: 10 })
    await store.upgrade()
    await store.ready()
    await plain.set('user:10', userOf(10))
    await expectSound(store)
  })

  /** Runs in an actor, and changes users all over the shelf until it is told to stop. */
  async function churn(self, count) {
    self.writes = 0
    self.churning = (async () => {
      for (let step = 0; !self.stopped; step++) {
        const id = (step * 7919) % (count + 50)
        const user = { email: `${id}@${step % 3}.example.com`, teams: [step % 5], age: step % 50 }
        await (step % 4 ? self.store.set(`user:${id}`, user) : self.store.delete(`user:${id}`))
        self.writes++
      }
    })()
  }

  /** Kills one builder after another, each a few batches further on, while processes of both modes write. */
  async function buildAmidKills(launch) {
    const [options, count, random] = [
      newShelf(backend, { lockTimeout: 60_000 }),
      effort(6000, 60_000),
      seeded(SEED),
    ]
    const store = storeOf(options)
    await fill(store, users(count))
    const writers = ['single', 'parallel'].map((mode) => actor({ ...options, writers: mode }, launch))
    await Promise.all(writers.map((writer) => writer.run(churn, count)))
    const refusals = []
    for (let kill = 0; kill < effort(repeats(4, 2), 40); kill++) {
      const builder = actor({ ...options, indexes })
      await builder.run(async (self) => {
        const { subscribe } = await self.load('node:diagnostics_channel')
        await new Promise((resolve) => {
          subscribe(
            'shelvedb:progress',
            ({ work, records }) => work === 'index' && records > 200 && resolve(),
          )
          self.store.ready().then(resolve)
        })
      })
      await sleep(random() * 10)
      await builder.kill()
      refusals.push(
        await store
          .index('teams')
          .count()
          .then(
            () => 'ready',
            (error) => error.code,
          ),
      )
    }
    await storeOf({ ...options, indexes }).ready()
    const stop = (self) => Object.assign(self, { stopped: true }).churning.then(() => self.writes)
    return { store, refusals, writes: await Promise.all(writers.map((writer) => writer.run(stop))) }
  }

  test('a build that is killed again and again beside writers gives no partial answer, and ends whole', async () => {
    const { store, refusals, writes } = await buildAmidKills()
    expect([refusals[0], Math.min(...writes) > 0]).toEqual(['SHELVE_NOT_FOUND', true])
    await expectSound(store)
  })

  if (backend !== 'lmdb') return

  test('that test and check both catch writers that leave a build no marks', async () => {
    const { store } = await buildAmidKills(broken('marks of a build'))
    await expect(expectSound(store)).rejects.toThrow()
    expect((await store.check()).ok).toBe(false)
  })
})

test('closing a store stops its build, which a reader cannot resume', async () => {
  const options = newShelf('lmdb')
  await fill(storeOf(options), users(5000))
  const [progress, first] = [listen('progress'), storeOf({ ...options, indexes, lockTimeout: 0 })]
  const stopped = first.ready().catch((error) => error.code)
  await expect.poll(() => progress.length, { interval: 1 }).toBeGreaterThan(0)
  await first.close()
  expect([await stopped, await namesIn(storeOf(options))]).toEqual([
    'SHELVE_CLOSED',
    ['email unbuilt', 'teams unbuilt'],
  ])
  await expect(storeOf({ ...options, indexes, flag: 'r' }).ready()).rejects.toMatchObject({
    ...code('READ_ONLY'),
    index: 'email',
  })
})

test('recover leaves the indexes of values that it cannot decode for the app to build', async () => {
  const [options, copy] = [newShelf('lmdb'), tempFile()]
  await fill(storeOf({ ...options, indexes, codec: json }), users(10))
  expect(await storeOf(options).recover(copy)).toMatchObject({ ok: true, keys: 10 })
  expect(await namesIn(storeOf({ filename: copy }))).toEqual(['email unbuilt', 'teams unbuilt'])
  await expectSound(storeOf({ filename: copy, indexes, codec: json }))
})

test.each(['removal of entries', 'tallies'])(
  'check finds an index whose %s is broken on purpose',
  async (part) => {
    const options = newShelf('lmdb', { indexes })
    await fill(storeOf(options), users(2000))
    await actor(options, broken(part)).run(({ store }) => store.delete('user:3'))
    expect((await storeOf(options).check()).problems).toContainEqual({
      message: expect.stringContaining('The index "teams" is damaged'),
    })
  },
)

test('the dbm API writes other keys of a shelf that has indexes, and refuses indexed ones', async () => {
  const options = newShelf('lmdb', { indexes })
  const store = storeOf(options)
  await fill(store, users(3))
  const write = async (key) => {
    await using raw = await dbm.open(options.filename, 'w')
    await raw.set(key, '\x01{}')
  }
  await write('other')
  for (const key of ['user:1', Buffer.of(0xff, 0x69)]) await expect(write(key)).rejects.toThrow('has indexes')
  await expectSound(store)
})

test('a store knows that an index is gone, though it wrote on without reading', async () => {
  const store = newStore('lmdb', { indexes: { email } })
  await store.set('user:1', userOf(1))
  let dropped = false
  const writing = range(4, async () => {
    while (!dropped) await store.set('other', 1)
  })
  dropped = await store.dropIndex('email')
  await Promise.all(writing)
  await store.clear()
  const copy = tempFile()
  await store.backup(copy)
  await using raw = await dbm.open(copy, 'r')
  expect(await raw.count()).toBe(0)
})

test("Python's formats are refused with the way to convert", async () => {
  await expect(newStore('dumb', { indexes }).ready()).rejects.toMatchObject({
    ...code('UNSUPPORTED'),
    message: expect.stringContaining('shelvedb convert'),
  })
})

test('a shelf lists the feature for as long as it has an index, and so does its backup', async () => {
  const [options, backup] = [newShelf('lmdb', { indexes: { email } }), tempFile()]
  const { open } = await import('../../packages/core/node_modules/lmdb/index.js')
  const featuresOf = async (store) => {
    await store.backup(backup, { overwrite: true })
    const file = open({
      path: backup,
      noSubdir: true,
      readOnly: true,
      encoding: 'binary',
      keyEncoding: 'binary',
    })
    const { features } = JSON.parse(file.get(Buffer.from('\0features')).subarray(0, -4))
    await file.close()
    return features
  }
  const store = storeOf(options)
  expect(await featuresOf(store)).toEqual(['indexes'])
  await store.dropIndex('email')
  expect(await featuresOf(store)).toEqual([])
})
