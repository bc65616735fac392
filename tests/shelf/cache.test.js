import { setImmediate } from 'node:timers/promises'
import { createStore } from '@shelvedb/core'
import { expect, onTestFinished, test, vi } from 'vitest'
import { actor, set } from '../support/actors.js'
import {
  fill,
  forBackends,
  newShelf,
  newStore,
  numbered,
  range,
  SEED,
  seeded,
  storeOf,
} from '../support/shelves.js'

// Readers keep the JSON text of what they read. Nothing but speed and memory may show it.

/** Often enough for the cache to begin keeping what is read. */
const MANY_READS = 1100
const readOften = (store, key) =>
  store.read(async (shelf) => new Set(await Promise.all(range(MANY_READS, () => shelf.get(key)))))

forBackends(['lmdb', 'memory'], (backend) => {
  test('each reader sees the state that it began with, whatever is read and committed around it', async () => {
    const store = newStore(backend)
    const random = seeded(SEED)
    const pick = (list) => list[Math.floor(random() * list.length)]
    const keys = ['a', 'b', 'é', '😀']
    const readers = []
    let model = new Map()
    const write = async (change) => {
      const next = new Map(model)
      await store.write((shelf) => Promise.all([change(shelf), change(next)]))
      model = next
    }
    const steps = [
      (key, turn) => write((target) => target.set(key, { turn, text: 'ü'.repeat(turn % 3) })),
      (key, turn) => write((target) => target.set(key, new Date(turn))),
      (key) => write((target) => target.delete(key)),
      () => random() < 0.2 && write((target) => target.clear()),
      () => random() < 0.1 && store.compact(),
      (key) => store.write((shelf) => shelf.set(key, 'undone').then(() => shelf.rollback())),
      (key) => readOften(store, key),
      async () => readers.push({ shelf: await store.open('r'), model }),
      () => readers.length > 2 && readers.shift().shelf.close(),
    ]
    for (let turn = 0; turn < 400; turn++) {
      await pick(steps)(pick(keys), turn)
      for (const key of keys) {
        expect(await store.get(key)).toEqual(model.get(key))
        for (const reader of readers) expect(await reader.shelf.get(key)).toEqual(reader.model.get(key))
      }
    }
  })

  test('an old reader that reads a lot leaves nothing stale for new ones', async () => {
    const store = newStore(backend)
    await store.set('k', 'old')
    await using old = await store.open('r')
    await store.set('k', 'new')
    for (const _round of range(2)) {
      expect(await readOften(store, 'k')).toEqual(new Set(['new']))
      for (const _turn of range(MANY_READS)) expect(await old.get('k')).toBe('old')
    }
    await store.set('other', 1)
    expect(await store.get('k')).toBe('new')
  })

  test('each read gives a copy of its own, and a key that was read still expires', async () => {
    const store = newStore(backend)
    await store.set('k', { list: [1] })
    await store.set('brief', 1, { ttl: 60_000 })
    for (const _turn of range(3)) {
      expect([await store.get('k'), await store.get('brief')]).toEqual([{ list: [1] }, 1])
      ;(await store.get('k')).list.push(2)
    }
    onTestFinished(() => void vi.useRealTimers())
    vi.setSystemTime(Date.now() + 60_000)
    expect(await store.get('brief')).toBeUndefined()
  })
})

test.each(['process', 'store'])(
  "another %s's commit is seen at once, also between the store's own",
  async (kind) => {
    const options = newShelf()
    const store = storeOf(options)
    const second = { store: storeOf(options) }
    const other = kind === 'process' ? actor(options) : { run: (task, ...args) => task(second, ...args) }
    for (const turn of range(6)) {
      await other.run(set, 'k', turn)
      if (turn % 2) await store.set('own', turn)
      if (turn === 4) await other.run(({ store }) => store.compact())
      expect(await readOften(store, 'k')).toEqual(new Set([turn]))
    }
  },
)

test('the caches of all shelves share one bound, and their memory is given back when the shelves close', async () => {
  const [options, ...others] = range(5, () => newShelf())
  for (const shelf of [options, ...others]) {
    await using store = createStore(shelf)
    await fill(
      store,
      numbered(2000, () => 'v'.repeat(9990)),
    )
  }
  const megabytes = await actor(options, { flags: ['--expose-gc'] }).run(async (self, shelves) => {
    const { createStore } = await self.load('@shelvedb/core')
    const heap = async () => {
      // Memory outside the heap is freed in the background.
      for (const _round of [1, 2]) await globalThis.gc({ type: 'major', execution: 'async' })
      const { heapUsed, arrayBuffers } = process.memoryUsage()
      return (heapUsed + arrayBuffers) / 2 ** 20
    }
    const readAll = (store) =>
      store.read(async (shelf) => {
        for await (const key of shelf.keys()) await shelf.get(key)
      })
    await self.store.ready()
    const before = await heap()
    self.others = shelves.map((shelf) => createStore(shelf))
    for (const store of self.others) await readAll(store)
    const full = (await heap()) - before
    for (const store of self.others) await store.close()
    const closed = (await heap()) - before
    await readAll(self.store)
    return { full, closed, again: (await heap()) - before }
  }, others)
  expect(megabytes.full).toBeLessThan(36)
  expect(megabytes.closed).toBeLessThan(4)
  // This also shows that the tests above do meet a cache.
  expect(megabytes.again).toBeGreaterThan(16)
})

test('readers beside commits never get an older value than the last one acknowledged, or a mixture of two commits', async () => {
  const store = newStore('lmdb')
  await fill(store, [
    ['same', 'é'],
    ['a', 0],
    ['b', 0],
  ])
  await readOften(store, 'same')
  let acknowledged = 0
  const writing = (async () => {
    for (let turn = 1; turn <= 60; turn++) {
      await store.write((shelf) => Promise.all([shelf.set('a', turn), shelf.set('b', turn)]))
      acknowledged = turn
    }
  })()
  while (acknowledged < 60) {
    const least = acknowledged
    const [same, a, b, stored] = await store.read((shelf) =>
      Promise.all([shelf.get('same'), shelf.get('a'), shelf.get('b'), shelf.getMany(['a'])]),
    )
    expect([same, b, stored]).toEqual(['é', a, [a]])
    expect(a).toBeGreaterThanOrEqual(least)
    await setImmediate()
  }
  await writing
})

test('a shelf larger than the cache gives every key its own value, on each pass', async () => {
  const [first, second] = [newStore('lmdb'), newStore('lmdb')]
  const textOf = (store, at) => `${store === first}${at}`.padEnd((at * 37) % 12_000, at % 5 ? 'x' : '€')
  for (const store of [first, second])
    await fill(
      store,
      range(3000, (at) => [`k${at}`, textOf(store, at)]),
    )
  for (const store of [first, second, first, second]) {
    const wrong = await store.read(async (shelf) => {
      const values = await Promise.all(range(6000, (at) => shelf.get(`k${at >> 1}`)))
      return values.findIndex((value, at) => value !== textOf(store, at >> 1))
    })
    expect(wrong).toBe(-1)
  }
})

test('a value that grows or shrinks in the cache leaves its neighbours as they were', async () => {
  const store = newStore('lmdb')
  const random = seeded(SEED)
  const model = new Map(range(200, (at) => [`k${at}`, '']))
  await fill(store, [...model])
  await readOften(store, 'k0')
  for (const _round of range(20)) {
    expect(await store.getMany([...model.keys()])).toEqual([...model.values()])
    const changes = [...model.keys()]
      .filter(() => random() < 0.5)
      .map((key) => [key, key.padEnd(random() * 60, random() < 0.5 ? 'x' : '€')])
    await fill(store, changes)
    for (const change of changes) model.set(...change)
    await store.getMany([...model.keys()])
  }
})
