import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { script } from '../support/actors.js'
import {
  code,
  fill,
  forBackends,
  listen,
  NATIVE_BACKENDS,
  newShelf,
  newSolitaryShelf,
  newStore,
  numbered,
  objectOf,
  PYTHON_FORMATS,
  range,
  storeOf,
} from '../support/shelves.js'

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }))
afterEach(() => void vi.useRealTimers())
const pass = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds)

forBackends(NATIVE_BACKENDS, (backend) => {
  test('an expired key is gone for every read, to the millisecond', async () => {
    const store = newStore(backend)
    await fill(store, [['lasting', 0]])
    await fill(store, [['brief', 1]], { ttl: 1000 })
    const reads = async (shelf) => [
      await shelf.get('brief'),
      await shelf.has('brief'),
      await shelf.getMany(['brief']),
      await shelf.count(),
      await shelf.count({ prefix: 'l' }),
      await Array.fromAsync(shelf.keys({ limit: 1 })),
    ]
    const early = await store.open('w')
    pass(999)
    for (const seen of [await reads(early), await store.read(reads)])
      expect(seen).toEqual([1, true, [1], 2, 1, ['brief']])
    pass(1)
    for (const seen of [
      await reads(early),
      await store.read(reads),
      await early.close().then(() => store.write(reads)),
    ])
      expect(seen).toEqual([undefined, false, [undefined], 1, 1, ['lasting']])
    expect(
      await store.write(async (shelf) => [await shelf.delete('brief'), await shelf.setDefault('brief', 2)]),
    ).toEqual([false, 2])
  })

  test.each([
    ['a reader', 'single', 'r'],
    ['a parallel writer', 'parallel', 'w'],
  ])('%s never misses a key that was always renewed in time', async (_who, writers, flag) => {
    const store = newStore(backend, { writers })
    await store.set('session', 'ada', { ttl: 1000 })
    await using slow = await store.open(flag)
    await slow.has('takes the snapshot')
    for (const _ of range(4)) {
      pass(600)
      await store.update('session', (user) => user, { ttl: 1000 })
    }
    const reads = [slow.get('session'), slow.getMany(['session']), slow.count(), Array.fromAsync(slow.keys())]
    expect(await Promise.all(reads)).toEqual(['ada', ['ada'], 1, ['session']])
  })

  test('a parallel writer sees a key expire once it takes a lock, unless it has read that key', async () => {
    const store = newStore(backend, { writers: 'parallel' })
    await store.set('hits', 9, { ttl: 1000 })
    const seen = []
    for (const read of [(shelf) => shelf.has('user'), (shelf) => shelf.count({ prefix: 'user' })]) {
      await using shelf = await store.open()
      await read(shelf)
      pass(1000)
      seen.push(await shelf.update('hits', (hits = 0) => hits + 1, { ttl: 1000 }))
    }
    for (const read of [(shelf) => shelf.get('hits'), (shelf) => Array.fromAsync(shelf.keys())]) {
      await store.set('hits', 9, { ttl: 1000 })
      await using shelf = await store.open()
      await read(shelf)
      pass(1000)
      await shelf.lock('other')
      seen.push(await shelf.get('hits'))
    }
    expect(seen).toEqual([1, 1, 9, 9])
  })

  test('an expiry that is past is gone at once, also for a parallel writer that began before it', async () => {
    await using shelf = await newStore(backend, { writers: 'parallel' }).open()
    await shelf.has('takes the snapshot')
    pass(1000)
    await shelf.set('k', 1, { expiresAt: Date.now() - 1 })
    expect(await shelf.has('k')).toBe(false)
  })

  test('a key that expires between setDefault and update does not become permanent', async () => {
    const store = newStore(backend)
    await fill(store, [['old', 5]], { ttl: 10 })
    const expiries = await store.write(async (shelf) => {
      await shelf.transaction((nested) => nested.setDefault('old', 0, { ttl: 1000 }))
      await shelf.setDefault('new', 0, { ttl: 1000 })
      pass(1000)
      await shelf.update('old', (hits = 0) => hits + 1)
      await shelf.transaction((nested) => nested.update('new', (hits = 0) => hits + 1))
      return Promise.all(['old', 'new'].map((key) => shelf.expiresAt(key)))
    })
    expect([expiries, await objectOf(store)]).toEqual([range(2, () => Date.now() + 1000), { old: 1, new: 1 }])
  })

  test('update and writeback keep the expiry, and set replaces it', async () => {
    const store = newStore(backend, { writeback: true })
    const start = Date.now()
    await fill(
      store,
      ['updated', 'extended', 'mutated', 'replaced'].map((key) => [key, []]),
      { ttl: 1000 },
    )
    pass(500)
    await store.write(async (shelf) => {
      shelf.update('updated', () => 1)
      shelf.update('extended', () => 1, { ttl: 1000 })
      shelf.set('replaced', 1)
      ;(await shelf.get('mutated')).push(1)
    })
    const expiries = await store.read((shelf) =>
      Array.fromAsync(shelf.records(), ({ key, expiresAt }) => [key, expiresAt && expiresAt - start]),
    )
    expect(Object.fromEntries(expiries)).toEqual({
      updated: 1000,
      extended: 1500,
      mutated: 1000,
      replaced: undefined,
    })
    pass(600)
    await store.compact()
    expect(await objectOf(store)).toEqual({ extended: 1, replaced: 1 })
    expect(await store.read((shelf) => shelf.expiresAt('extended'))).toBe(start + 1500)
  })

  test('later commits purge expired keys in bounded steps, until none is left', async () => {
    const store = newStore(backend)
    await fill(store, numbered(1000), { ttl: 1000 })
    pass(5000)
    const commits = listen('commit')
    for (const round of range(6)) await fill(store, [['other', round]])
    // Each purged key takes its index entry along.
    expect(commits.map(({ keys }) => (keys - 1) / 2)).toEqual([256, 256, 256, 232, 0, 0])
  })

  test('the space of expired keys comes back', async () => {
    const store = storeOf(await newSolitaryShelf(backend))
    await fill(
      store,
      numbered(3000, () => 'x'.repeat(500)),
      { ttl: 1000 },
    )
    const { bytes } = await store.stats()
    pass(1000)
    await store.compact()
    expect((await store.stats()).bytes).toBeLessThan(bytes / 10)
  })
})

test('refreshing a ttl again and again leaves nothing behind', async () => {
  const store = newStore('memory')
  const sizes = new Set()
  for (const _ of range(20)) {
    await store.write((shelf) => range(2, (extra) => shelf.set('session', 1, { ttl: 86_400_000 + extra })))
    sizes.add((await store.stats()).bytes)
    pass(1000)
  }
  expect(sizes.size).toBe(1)
})

test('no timer keeps the process alive', async () => {
  const source = `import { createStore } from '@shelvedb/core'
    await createStore(${JSON.stringify(newShelf())}).write((shelf) => shelf.set('k', 1, { ttl: 86_400_000 }))`
  expect(await script(source)).toMatchObject({ status: 0, stderr: '' })
})

forBackends(PYTHON_FORMATS, (backend) => {
  test('a ttl is UNSUPPORTED, and nothing is stored', async () => {
    const store = newStore(backend)
    await expect(fill(store, [['k', 1]], { ttl: 1000 })).rejects.toMatchObject(code('UNSUPPORTED'))
    expect(await objectOf(store)).toEqual({})
  })
})
