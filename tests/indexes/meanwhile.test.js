import { expect, onTestFinished, test, vi } from 'vitest'
import { shelvedb } from '../support/cli.js'
import {
  code,
  fill,
  forBackends,
  listen,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  range,
  stillPending,
  storeOf,
  tempFile,
  warnings,
} from '../support/shelves.js'

// What happens to a query, or to upkeep, while time passes and indexes come and go.

const state = { keys: 'seat:*', by: 'state' }
const email = { keys: 'user:*', by: 'email', unique: true }
const namesIn = async (store) => (await store.indexes()).map(({ name, ready }) => [name.split('@')[0], ready])

forBackends(NATIVE_BACKENDS, (backend) => {
  test("a single writer's query is right at whichever reading of the clock its records expire", async () => {
    const store = newStore(backend, { indexes: { state } })
    const QUERIES = [
      async (shelf) => (await shelf.index('state').find('free')) !== undefined,
      async (shelf) => (await shelf.index('state').page({ limit: 1 })).entries.length === 1,
      async (shelf) => (await Array.fromAsync(shelf.index('state').entries())).length > 0,
      (shelf) =>
        shelf.set('seat:1', { state: 'free' }).then(async () => (await shelf.index('state').count()) === 2),
    ]
    await store.set('seat:2', { state: 'free' })
    const clock = vi.spyOn(Date, 'now')
    onTestFinished(() => clock.mockRestore())
    for (const query of QUERIES) {
      for (const readings of range(12)) {
        clock.mockReturnValue(1000)
        await store.set('seat:1', { state: 'free' }, { expiresAt: 2000 })
        const right = await store.write((shelf) => {
          let left = readings
          clock.mockImplementation(() => (left-- > 0 ? 1000 : 3000))
          return query(shelf)
        })
        expect([String(query), readings, right]).toEqual([String(query), readings, true])
      }
    }
  })
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test('a live query runs again when its index appears or is replaced, but not for the build of another', async () => {
    warnings()
    const options = newShelf(backend)
    const store = storeOf(options)
    const count = (shelf) =>
      shelf
        .index('state')
        .count({ where: 'free' })
        .catch((error) => error.code)
    const live = store.watch(count)
    const next = async () => (await live.next()).value
    expect(await next()).toBe('SHELVE_NOT_FOUND')
    await storeOf({ ...options, indexes: { state } }).ready()
    expect(await next()).toBe(0)
    const later = next()
    await storeOf({ ...options, indexes: { email } }).ready()
    expect(await stillPending(later, 300)).toBe(true)
    await storeOf({ ...options, indexes: { state: { ...state, by: ['state', 'row'] } } }).ready()
    expect(await later).toBe(0)
    await store.dropIndex((await store.indexes())[0].name)
    await store.set('seat:1', { state: 'free' })
    expect(await next()).toBe(1)
  })

  test('a parallel writer that found nothing conflicts if its index is dropped, but not if another is built', async () => {
    warnings()
    const options = newShelf(backend, { indexes: { state }, writers: 'parallel' })
    const store = storeOf(options)
    const beside = (change) =>
      store.open().then(async (shelf) => {
        await shelf.index('state').find('booked')
        await change()
        await shelf.set('seat:1', { state: 'free' })
        await shelf.close()
      })
    await beside(() => storeOf({ ...options, indexes: { email } }).ready())
    await expect(beside(() => store.dropIndex('state'))).rejects.toMatchObject({
      ...code('CONFLICT'),
      index: 'state',
    })
  })

  test('a restore keeps an index that was built while it waited for the lock', async () => {
    const [options, backup] = [newShelf(backend), tempFile()]
    const old = storeOf(options)
    await old.set('user:1', { email: 'ada' })
    await old.backup(backup)
    for (const _round of range(4)) {
      const busy = await old.open()
      const ready = storeOf({ ...options, indexes: { email } }).ready()
      await stillPending(ready)
      const restored = storeOf(options).restore(backup)
      await stillPending(restored)
      await Promise.all([busy.close(), ready, restored])
      expect(await old.dropIndex('email')).toBe(true)
    }
  })

  test('a restore that an index refuses says so, and what to do', async () => {
    const store = newStore(backend, { indexes: { email } })
    const twins = range(2, (id) => ({ key: `user:${id}`, value: { email: 'ada' } }))
    await expect(store.restore(twins)).rejects.toMatchObject({
      ...code('DUPLICATE'),
      message: expect.stringMatching(/^Nothing was restored.*"user:0".*Drop that index/),
    })
  })

  test('a batch of a build has few records if they have many entries', async () => {
    const options = newShelf(backend)
    await fill(
      storeOf(options),
      range(40, (id) => [`post:${id}`, { tags: range(500) }]),
    )
    const commits = listen('commit')
    await storeOf({ ...options, indexes: { tags: { keys: 'post:*', by: 'tags[]' } } }).ready()
    expect(commits.find(({ keys }) => keys > 2).keys).toBeLessThan(1100)
  })
})

test('an unfinished index that the records rule out is no obstacle to restore, recover and convert', async () => {
  warnings()
  const options = newShelf('lmdb', { indexes: { email } })
  const store = storeOf(options)
  await fill(store, [
    ...range(5000, (id) => [`user:${id}`, { email: `u${id}` }]),
    ['user:z', { email: 'U1' }],
  ])
  const progress = listen('progress')
  const building = storeOf({ ...options, indexes: { email: { ...email, ignoreCase: true } }, lockTimeout: 0 })
  building.ready().catch(() => {})
  await expect.poll(() => progress.length, { interval: 1 }).toBeGreaterThan(0)
  await building.close()
  const [backup, recovered, converted] = range(3, () => tempFile())
  await store.backup(backup)
  await store.restore(backup)
  expect(await namesIn(store)).toEqual([
    ['email', true],
    ['email', false],
  ])
  await store.recover(recovered)
  expect(await shelvedb('convert', options.filename, converted)).toMatchObject({ status: 0 })
  for (const filename of [recovered, converted])
    expect(await namesIn(storeOf({ filename }))).toEqual([['email', true]])
})

test('a record whose entries would be huge is refused', async () => {
  const store = newStore('memory', { indexes: { tags: { keys: 'post:*', by: ['tags[]', 'title'] } } })
  await expect(store.set('post:1', { tags: range(1000), title: 'a'.repeat(30_000) })).rejects.toMatchObject({
    ...code('INVALID_VALUE'),
    message: expect.stringContaining('16 MB'),
  })
})

test('a sparse array is indexed by its items, however long it is', async () => {
  const store = newStore('memory', { indexes: { tags: { keys: 'post:*', by: 'tags[]' } } })
  await store.set('post:1', { tags: Object.assign([], { 4000000000: 'last' }) })
  expect([await store.index('tags').count(), (await store.index('tags').find('last'))[0]]).toEqual([
    1,
    'post:1',
  ])
})
