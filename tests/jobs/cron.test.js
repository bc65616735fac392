import { queue } from '@shelvedb/jobs'
import { afterEach, expect, test, vi } from 'vitest'
import { actor } from '../support/actors.js'
import { forEachSetting, never, workerOf } from '../support/jobs.js'
import { newShelf, newStore, range, storeOf } from '../support/shelves.js'

const MINUTE = 60_000

afterEach(() => vi.useRealTimers())

/** `runs` gets the time of each run. */
async function started(store, options, runs) {
  const note = () => runs.push(new Date().toISOString().slice(5, 16))
  const worker = workerOf(queue('digest', options), store, note)
  await worker.idle()
  return worker
}

async function at(time, worker) {
  vi.setSystemTime(time)
  await worker.idle()
}

/** The runs while the clock goes from one time to another in half hours. */
async function runsBetween(from, to, options) {
  vi.useFakeTimers({ now: new Date(from) })
  const runs = []
  const worker = await started(newStore('memory'), options, runs)
  while (Date.now() < Date.parse(to)) await at(Date.now() + 30 * MINUTE, worker)
  return runs
}

test.each([
  ['0 8 * * *', '2026-03-28T00:00Z', '2026-03-30T00:00Z', ['03-28T07:00', '03-29T06:00']],
  ['0 8 * * *', '2026-10-24T00:00Z', '2026-10-26T00:00Z', ['10-24T06:00', '10-25T07:00']],
  // Half past two does not exist on one night, and comes twice on the other.
  ['30 2 * * *', '2026-03-28T00:00Z', '2026-03-30T12:00Z', ['03-28T01:30', '03-29T01:00', '03-30T00:30']],
  ['30 2 * * *', '2026-10-24T00:00Z', '2026-10-26T12:00Z', ['10-24T00:30', '10-25T00:30', '10-26T01:30']],
  ['0 2,14 * * *', '2026-03-29T00:00Z', '2026-03-29T13:00Z', ['03-29T01:00', '03-29T12:00']],
  ['0 * * * *', '2026-03-28T23:30Z', '2026-03-29T02:30Z', ['03-29T00:00', '03-29T01:00', '03-29T02:00']],
  ['0 * * * *', '2026-10-24T23:30Z', '2026-10-25T02:30Z', ['10-25T00:00', '10-25T01:00', '10-25T02:00']],
])('"%s" in Berlin from %s keeps to daylight saving time', async (cron, from, to, runs) => {
  expect(await runsBetween(from, to, { cron, timeZone: 'Europe/Berlin' })).toEqual(runs)
})

test('a run that is late within the hour that comes twice is not repeated', async () => {
  vi.useFakeTimers({ now: new Date('2026-10-25T00:00Z') })
  const runs = []
  const worker = await started(newStore('memory'), { cron: '30 2 * * *', timeZone: 'Europe/Berlin' }, runs)
  for (const time of ['01:10', '01:40', '03:00']) await at(`2026-10-25T${time}Z`, worker)
  expect(runs).toEqual(['10-25T01:10'])
})

test('each time gives a job also while the worker has no free place', async () => {
  vi.useFakeTimers({ now: new Date('2026-05-01T09:00:30Z'), toFake: ['Date'] })
  const [store, digest] = [newStore('memory'), queue('digest', { cron: '* * * * *' })]
  await workerOf(digest, store, never).idle()
  for (const count of [1, 2, 3]) {
    vi.setSystemTime(Date.now() + MINUTE)
    await expect.poll(() => digest.count(store)).toBe(count)
  }
})

forEachSetting((backend, writers) => {
  test('several workers run it once for each time, and once after downtime', async () => {
    const [store, runs, options] = [newStore(backend, { writers }), [], { cron: '0 8 * * *' }]
    await store.ready()
    vi.useFakeTimers({ now: new Date('2026-05-01T09:00Z'), toFake: ['Date'] })
    const startAll = () => Promise.all(range(3, () => started(store, options, runs)))
    const workers = await startAll()
    await at('2026-05-02T08:00Z', workers[0])
    for (const worker of workers) await worker.close()
    vi.setSystemTime('2026-05-09T12:00Z')
    const [worker] = await startAll()
    await at('2026-05-10T07:59Z', worker)
    await at('2026-05-10T08:00Z', worker)
    expect(runs).toEqual(['05-02T08:00', '05-09T12:00', '05-10T08:00'])
  })

  test('a changed expression counts from the start of its worker, also for those that have the old one', async () => {
    const [store, runs] = [newStore(backend, { writers }), []]
    await store.ready()
    vi.useFakeTimers({ now: new Date('2026-05-01T07:00Z'), toFake: ['Date'] })
    const old = await started(store, { cron: '0 8 * * *' }, runs)
    await at('2026-05-01T08:00Z', old)
    await at('2026-05-01T15:00Z', old)
    const changed = await started(store, { cron: '0 9 * * *' }, runs)
    await changed.close()
    for (const time of ['02T08:00', '02T09:00', '03T08:00', '03T09:00']) await at(`2026-05-${time}Z`, old)
    await old.close()

    // What the earlier expression still owes is run.
    vi.setSystemTime('2026-05-04T09:30Z')
    await at('2026-05-04T10:00Z', await started(store, { cron: '0 10 * * *' }, runs))
    expect(runs).toEqual(['05-01T08:00', '05-02T09:00', '05-03T09:00', '05-04T09:30', '05-04T10:00'])
  })
})

test('workers in several processes run each second once', async () => {
  const options = newShelf()
  const store = storeOf(options)
  const work = async ({ store, load }) => {
    const note = (job, shelf) => shelf.update('ids', (ids = []) => [...ids, job.id])
    ;(await load('@shelvedb/jobs')).queue('tick', { cron: '* * * * * *' }).work(store, note)
  }
  await Promise.all(['single', 'parallel'].map((writers) => actor({ ...options, writers }).run(work)))
  await expect.poll(async () => (await store.get('ids'))?.length).toBeGreaterThan(2)
  // An id begins with the time when its job was due.
  const times = (await store.get('ids')).map((id) => id.slice(0, 9))
  expect(times).toEqual([...new Set(times)])
})
