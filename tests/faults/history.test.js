import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { broken, withSmallBacklog } from '../support/broken.js'
import { amidChurn } from '../support/churn.js'
import { anomalyIn, anomalyInSales, LIST_INDEXES, recordHistory, recordSales } from '../support/history.js'
import {
  effort,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  objectOf,
  range,
  repeats,
  SEED,
  SHARED_BACKENDS,
  storeOf,
  tempFile,
} from '../support/shelves.js'

/** `own(index)` gives each of the three processes options of its own, and `launch` how it is started. */
async function judged(options, own = () => ({}), launch = undefined) {
  const store = storeOf(options)
  await store.ready()
  const children = range(3, (index) => actor({ ...options, lockTimeout: 60_000, ...own(index) }, launch))
  await Promise.all(children.map((child) => child.run((self) => self.store.ready())))
  const histories = await Promise.all(
    children.map((child, index) =>
      child.run(recordHistory, index, effort(repeats(60, 25), 250), SEED + index),
    ),
  )
  const history = histories.flat()
  return { anomaly: anomalyIn(history, await objectOf(store)), reruns: history.some(({ runs }) => runs > 1) }
}

/** As `judged`, for keys that expire while transactions rely on them. */
async function anomalyAmidExpiry(options, own, launch) {
  const store = storeOf(options)
  await store.ready()
  const children = range(3, (index) => actor({ ...options, lockTimeout: 60_000, ...own(index) }, launch))
  await Promise.all(children.map((child) => child.run((self) => self.store.ready())))
  const start = Date.now() + 200
  const times = range(effort(repeats(100, 50), 1000), (at) => start + 30 * at)
  await store.write((shelf) =>
    Promise.all(times.map((expiresAt, at) => shelf.set(`offer:${at}`, true, { expiresAt }))),
  )
  const history = (
    await Promise.all(children.map((child, index) => child.run(recordSales, index, times)))
  ).flat()
  expect(history.length).toBeGreaterThan(0)
  return anomalyInSales(history, await objectOf(store), times)
}

const anomalyWith = async (...args) => (await judged(...args)).anomaly
const ANOMALY = /was lost|never committed|no serial order/
const parallel = () => ({ writers: 'parallel' })
const mixed = (index) => ({ writers: index === 0 ? 'single' : 'parallel' })

forBackends(repeats(SHARED_BACKENDS, ['lmdb', 'postgres']), (backend) => {
  test.each(NATIVE_BACKENDS.includes(backend) ? ['snapshot', 'lock'] : ['lock'])(
    'the history of three processes is strictly serializable (readers: %s)',
    async (readers) => {
      expect(await anomalyWith(newShelf(backend, { readers }))).toBeUndefined()
    },
  )
})

forBackends(['lmdb', 'postgres'], (backend) => {
  const SERIALIZABLE = { anomaly: undefined, reruns: true }

  test.each(repeats([parallel, mixed], [mixed]).map((own) => [own.name, own]))(
    'it stays so through conflicts when the processes are %s',
    async (_name, own) => {
      expect(await judged(newShelf(backend), own)).toEqual(SERIALIZABLE)
    },
  )

  // Only the judge's store declares the index.
  const undeclared = (index) => ({ ...mixed(index), indexes: undefined })

  test('it stays so when ranges are read through an index', async () => {
    expect(await judged(newShelf(backend, { indexes: LIST_INDEXES }), undeclared)).toEqual(SERIALIZABLE)
  })

  if (backend === 'lmdb')
    test('it stays so when that index has a backlog', async () => {
      const options = newShelf(backend, { indexes: LIST_INDEXES })
      expect(await judged(options, undeclared, withSmallBacklog())).toEqual(SERIALIZABLE)
    })

  if (!repeats(true, backend === 'lmdb')) return

  test('the check catches commits that are not checked for their queries of an index', async () => {
    const options = newShelf(backend, { indexes: LIST_INDEXES })
    expect(await anomalyWith(options, parallel, broken('check of queries'))).toMatch(ANOMALY)
  })

  test.each([parallel, mixed].map((own) => [own.name, own]))(
    'it stays so while keys expire within transactions, when the processes are %s',
    async (_name, own) => {
      expect(await anomalyAmidExpiry(newShelf(backend), own)).toBeUndefined()
    },
  )

  test('it stays so with key locks turned off', async () => {
    expect(await judged(newShelf(backend), parallel, broken('key locks'))).toEqual(SERIALIZABLE)
  })

  test.each(repeats(['keys', 'scans', 'counts'], ['scans']))(
    'the check catches commits that are not checked for %s',
    async (what) => {
      expect(await anomalyWith(newShelf(backend), parallel, broken(`check of ${what}`))).toMatch(ANOMALY)
    },
  )
})

test.each(['check of expiry', "reader's clock"])(
  'the check catches a %s that is broken on purpose',
  async (part) => {
    expect(await anomalyAmidExpiry(newShelf(), parallel, broken(part))).toMatch(ANOMALY)
  },
)

test('on lmdb it stays so while other processes and threads open, close and exit at random', async () => {
  const options = newShelf('lmdb', { lockTimeout: 60_000 })
  const store = storeOf(options)
  await store.ready()
  const children = range(2, (index) => actor({ ...options, ...mixed(index) }))
  const anomalies = new Set()
  const judge = async ({ prefix, history }) => {
    const lists = await store.read((shelf) => Array.fromAsync(shelf.entries({ prefix })))
    anomalies.add(anomalyIn(history, Object.fromEntries(lists)))
    // Each open verifies the file, so one that grew would leave ever fewer opens for each commit.
    await store.clear({ prefix })
  }
  const last = await amidChurn(options, SEED, async (opens) => {
    let previous
    for (let round = 0; opens() < effort(repeats(250, 30), 10_000); round++) {
      const prefix = `${round}/`
      const parts = children.map((child, index) => child.run(recordHistory, index, 50, SEED + index, prefix))
      const history = (await Promise.all(parts)).flat()
      // A commit that an open made LMDB forget is lost only at the next commit, so each round is judged one round later.
      if (previous) await judge(previous)
      previous = { prefix, history }
    }
    return previous
  })
  await judge(last)
  expect(anomalies).toEqual(new Set([undefined]))
})

test('the check catches a lock that is broken on purpose, by giving each process its own', async () => {
  expect(await anomalyWith(newShelf(), () => ({ lockfile: tempFile() }))).toMatch(ANOMALY)
})

test('the check catches a stale read and a write skew, though neither loses a write', () => {
  const at = (start, end, reads, appends) => ({
    start: BigInt(start),
    end: BigInt(end),
    reads,
    appends,
    aborted: false,
  })
  const write = at(0, 2, [['a', []]], [['a', 'x']])
  expect(anomalyIn([write, at(1, 4, [['a', []]], [])], { a: ['x'] })).toBeUndefined()
  expect(anomalyIn([write, at(3, 4, [['a', []]], [])], { a: ['x'] })).toMatch('no serial order')
  expect(
    anomalyIn([at(0, 2, [['b', []]], [['a', 'x']]), at(1, 3, [['a', []]], [['b', 'y']])], {
      a: ['x'],
      b: ['y'],
    }),
  ).toMatch('no serial order')
})
