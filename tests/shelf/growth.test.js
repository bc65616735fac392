import { createRequire } from 'node:module'
import { expect, onTestFinished, test, vi } from 'vitest'
import { actor } from '../support/actors.js'
import { need } from '../support/needs.js'
import {
  fill,
  listen,
  newShelf,
  newStore,
  numbered,
  objectOf,
  range,
  SEED,
  seeded,
  warnings,
} from '../support/shelves.js'

/** How many entries the work takes from sorted maps: the memory backend's data, and all uncommitted changes. */
async function stepsOf(work) {
  const { prototype } = createRequire(import.meta.resolve('@shelvedb/core'))('sorted-btree').default
  let steps = 0
  const spies = ['entries', 'entriesReversed'].map((name) => {
    const original = prototype[name]
    return vi.spyOn(prototype, name).mockImplementation(function* (...args) {
      for (const entry of original.apply(this, args)) yield ++steps && entry
    })
  })
  await work()
  for (const spy of spies) spy.mockRestore()
  // Otherwise the spies watch something that is no longer used, and any bound would hold.
  expect(steps).toBeGreaterThan(0)
  return steps
}

function afterExpiry() {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 7_200_000 })
  onTestFinished(() => void vi.useRealTimers())
}

async function takeFirst(shelf, options) {
  const { value } = await shelf.keys({ ...options, limit: 1 }).next()
  return value !== undefined && shelf.delete(value)
}

const JOBS = 600
const DRAINS = {
  'one writer': (store, options) =>
    store.write(async (shelf) => {
      while (await takeFirst(shelf, options));
    }),
  'nested transactions': (store, options) =>
    store.write(async (shelf) => {
      while (await shelf.transaction((nested) => takeFirst(nested, options)));
    }),
  'writers that share a batch': (store, options) =>
    Promise.all(range(JOBS, () => store.write((shelf) => takeFirst(shelf, options)))),
}

test.each([
  ...Object.keys(DRAINS).map((name) => [name, { prefix: 'k' }, 'single']),
  ['one writer', { reverse: true }, 'single'],
  ['one writer', {}, 'parallel'],
])('draining a queue takes a few steps for each job: %s, %j, %s', async (name, options, writers) => {
  const store = newStore('memory', { writers })
  await fill(store, numbered(JOBS))
  expect(await stepsOf(() => DRAINS[name](store, options))).toBeLessThan(30 * JOBS)
  expect(await objectOf(store)).toEqual({})
})

test('scans that skip what was deleted still find every key that is added again', async () => {
  const random = seeded(SEED)
  const keys = range(40, (index) => `${String.fromCharCode(97 + (index >> 1))}${index % 2 ? '\0' : ''}`)
  const anyKey = () => keys[Math.floor(random() * keys.length)]
  const store = newStore('memory')
  await fill(
    store,
    keys.map((key) => [key, 1]),
  )
  const present = new Set(keys)
  await store.write(async (shelf) => {
    for (const _ of range(3000)) {
      const key = anyKey()
      await (random() < 0.15
        ? present.add(key) && shelf.set(key, 1)
        : [present.delete(key)] && shelf.delete(key))
      const [start, end] = range(2, () => (random() < 0.3 ? undefined : anyKey()))
      const reverse = random() < 0.5
      const within = [...present].filter((one) => one >= (start ?? '') && !(one >= end)).sort()
      expect(await Array.fromAsync(shelf.keys({ start, end, reverse, limit: 2 }))).toEqual(
        (reverse ? within.reverse() : within).slice(0, 2),
      )
    }
  })
})

test('a count costs no more for changes that are pending, or keys that have expired, in other ranges', async () => {
  const store = newStore('memory')
  await fill(store, [['user:1', 1]])
  await fill(store, [...numbered(3000), ['user:2', 1]], { ttl: 3_600_000 })
  afterExpiry()
  await store.write(async (shelf) => {
    for (const [key] of numbered(3000)) shelf.set(`new ${key}`, 1)
    const count = async () => expect(await shelf.count({ prefix: 'user:' })).toBe(1)
    await count()
    const listed = vi.spyOn(Map.prototype, 'keys')
    expect(await stepsOf(count)).toBeLessThan(20)
    expect(listed.mock.contexts.filter((map) => map.size >= 3000)).toEqual([])
    listed.mockRestore()
    expect([await shelf.count({ prefix: 'k' }), await shelf.count()]).toEqual([0, 3001])
  })
})

test('a burst of writers purges a bounded number of expired keys', async () => {
  const store = newStore('memory')
  await fill(store, numbered(20_000), { ttl: 3_600_000 })
  afterExpiry()
  const commits = listen('commit')
  expect(await stepsOf(() => Promise.all(range(100, (n) => fill(store, [[`new ${n}`, n]]))))).toBeLessThan(
    10_000,
  )
  expect(commits.map(({ writers, keys }) => [writers, keys > 1000 && keys < 3000])).toEqual([[100, true]])
})

test('with writeback, a load that syncs now and then is linear, and a commit still finds every change', async () => {
  const codec = { encode: vi.fn(JSON.stringify), decode: JSON.parse }
  const store = newStore('memory', { writeback: true, codec })
  const [lists, warned] = [numbered(10_000, () => []), warnings()]
  await store.write(async (shelf) => {
    for (const [at, [key, list]] of lists.entries())
      await (at % 100 === 99 ? Promise.all([shelf.set(key, list), shelf.sync()]) : shelf.set(key, list))
    for (const list of [lists[0][1], await shelf.get(lists[1][0]), lists[9500][1]]) list.push(1)
    await shelf.sync()
    expect(await store.read((reader) => reader.getMany([lists[1][0], lists[9500][0]]))).toEqual([[1], [1]])
  })
  expect(codec.encode.mock.calls.length).toBeGreaterThanOrEqual(lists.length)
  expect(codec.encode.mock.calls.length).toBeLessThan(20 * lists.length)
  expect(warned).toEqual([expect.stringMatching(/sync.*only/)])
  expect(await store.read((reader) => reader.get(lists[0][0]))).toEqual([1])
})

test('with writeback, a few syncs save every change, however many objects there are', async () => {
  const store = newStore('memory', { writeback: true })
  const lists = numbered(3000, () => [])
  await store.write(async (shelf) => {
    await Promise.all([...lists.map(([key, list]) => shelf.set(key, list)), shelf.sync()])
    for (const [, list] of lists) list.push(1)
    await Promise.all([shelf.sync(), shelf.rollback()])
  })
  expect(Object.values(await objectOf(store)).flat()).toHaveLength(3000)
})

test.each(
  Object.entries({
    'a scan': (shelf) => Array.fromAsync(shelf.keys()),
    'a scan past expired keys': (shelf) => afterExpiry() ?? shelf.keys({ limit: 1 }).next(),
    'a count of expired keys': (shelf) => afterExpiry() ?? shelf.count(),
    'clearing a range': (shelf) => shelf.clear({ prefix: 'k' }),
  }),
)('%s gives the event loop a turn every few thousand keys', async (_name, work) => {
  const store = newStore('memory')
  await fill(store, numbered(10_000), { ttl: 3_600_000 })
  await store.write(async (shelf) => {
    let [turns, going] = [0, true]
    const count = () => going && ++turns && setImmediate(count)
    count()
    await work(shelf)
    going = false
    expect(turns).toBeGreaterThan(4)
  })
})

test('a watch that meets a full queue waits without freezing the process', async () => {
  const seen = actor(newShelf('memory', { readers: 'lock', maxWaiting: 2 })).run(async ({ store }) => {
    const watch = store.watch(['k'])
    await watch.next()
    const held = await store.open('w')
    const queued = [1, 1].map((value) => store.write((shelf) => shelf.set('k', value)))
    setTimeout(() => held.close(), 100)
    return (await Promise.all([watch.next(), ...queued]))[0].value
  })
  expect(await seen).toEqual([1])
})

test('a store that was dropped frees its memory and its descriptors, but not while a handle of it is in use', async (context) => {
  need(context, '/proc')
  const child = actor(newShelf(), { flags: ['--expose-gc'] })
  const { descriptors, megabytes, value } = await child.run(async ({ core, fs, options, store }) => {
    const usage = async () => {
      for (const _ of [1, 2, 3]) await new Promise((resolve) => setTimeout(resolve, 40, gc()))
      return [fs.readdirSync('/proc/self/fd').length, process.memoryUsage().arrayBuffers / 2 ** 20]
    }
    await store.write((shelf) => shelf.set('k', 1))
    const handle = await core.createStore(options).open('r')
    const before = await usage()
    for (let n = 0; n < 20; n++) {
      for (const filename of [':memory:', `${options.filename}${n}`])
        await core
          .createStore({ filename, writers: 'parallel', durability: 'relaxed' })
          .write((shelf) => shelf.set('k', 'x'.repeat(2 ** 20)))
    }
    const after = await usage()
    return {
      descriptors: after[0] - before[0],
      megabytes: after[1] - before[1],
      value: await handle.get('k'),
    }
  })
  expect([descriptors < 10, megabytes < 5, value], `${descriptors}, ${megabytes} MB`).toEqual([true, true, 1])
})
