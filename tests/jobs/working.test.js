import { setTimeout as sleep } from 'node:timers/promises'
import { queue } from '@shelvedb/jobs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { actor, script } from '../support/actors.js'
import { garble } from '../support/damage.js'
import { forEachSetting, listed, never, workerOf } from '../support/jobs.js'
import {
  code,
  listen,
  newShelf,
  newStore,
  objectOf,
  range,
  stillPending,
  storeOf,
} from '../support/shelves.js'

const mail = queue('mail', { attempts: 3, backoff: 0 })
const once = queue('once', { attempts: 1 })
const addOne = (count = 0) => count + 1
const running = (jobs, store, count = 1) =>
  expect.poll(() => jobs.count(store, { state: 'running' })).toBe(count)

function fakeTimers() {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
}

forEachSetting((backend, writers) => {
  test('each job is done once, no more than `concurrency` at a time, and leaves no key', async () => {
    const store = newStore(backend, { writers })
    const allBusy = Promise.withResolvers()
    let [now, most] = [0, 0]
    const handler = async (job, shelf) => {
      most = Math.max(most, ++now)
      if (now === 6) allBusy.resolve()
      await allBusy.promise.then(() => sleep(10))
      now--
      await shelf.update('sum', (sum = 0) => sum + job.data)
    }
    await store.write((shelf) => Promise.all(range(40, (number) => mail.add(shelf, number))))
    const workers = range(2, () => workerOf(mail, store, handler, { concurrency: 3 }))
    await workers[0].idle()
    expect(await objectOf(store)).toEqual({ sum: 780 })
    expect(most).toBe(6)
  })

  test('an attempt that throws stores nothing, and after the last the job is kept until it is retried', async () => {
    const store = newStore(backend, { writers })
    const failures = listen('job-failure')
    let mended = false
    const worker = workerOf(mail, store, async (job, shelf) => {
      await shelf.update('runs', addOne)
      if (!mended) throw new Error(`No answer ${job.attempt}.`)
      await shelf.set('attempt', job.attempt)
    })
    const id = await mail.add(store, { to: 'ada' })
    await worker.idle()
    const error = { message: 'No answer 3.', stack: expect.stringContaining('working.test.js') }
    expect(await listed(mail, store, 'failed')).toEqual([
      { id, state: 'failed', data: { to: 'ada' }, attempt: 3, at: expect.any(Date), error },
    ])
    expect(failures).toMatchObject(
      range(3, (at) => ({ queue: 'mail', id, attempt: at + 1, final: at === 2 })),
    )
    expect(worker.logged[0].message).toBe(
      `The job ${id} of the queue "mail" failed in attempt 1: No answer 1.`,
    )

    mended = true
    expect([await mail.retry(store, id), await mail.retry(store, 'none')]).toEqual([true, false])
    await worker.idle()
    expect(await objectOf(store)).toEqual({ runs: 1, attempt: 1 })
  })

  test.each([
    ['before it uses the shelf', never],
    ['after a write', (_job, shelf) => shelf.set('key', 1).then(never)],
    ['within update', (_job, shelf) => shelf.update('key', never)],
    ['within a nested transaction', (_job, shelf) => shelf.transaction(never)],
    ['in a call that it did not await', (_job, shelf) => void shelf.update('key', never)],
  ])('a handler that hangs %s is timed out, and the next job runs', async (_where, hang) => {
    const store = newStore(backend, { writers })
    const hasty = queue('hasty', { attempts: 1, timeout: 50 })
    const signals = []
    await hasty.add(store, 1)
    await hasty.add(store, 2)
    await workerOf(hasty, store, (job, shelf) => signals.push(job.signal) && hang(job, shelf)).idle()
    expect(signals.map(({ reason }) => reason.name)).toEqual(['TimeoutError', 'TimeoutError'])
    expect(await store.update('key', addOne)).toBe(1)
  })

  test('a job takes no lock until it uses the shelf, and cannot commit by itself', async () => {
    const store = newStore(backend, { writers })
    const codes = []
    const worker = workerOf(once, store, async (_job, shelf) => {
      await store.set('beside', true)
      await shelf.set('own', true)
      for (const call of ['sync', 'close']) codes.push(await shelf[call]().catch((error) => error.code))
      throw new Error('no')
    })
    await once.add(store)
    await worker.idle()
    expect(codes).toEqual(['SHELVE_UNSUPPORTED', 'SHELVE_UNSUPPORTED'])
    expect(await store.getMany(['beside', 'own'])).toEqual([true, undefined])
  })

  test('expiry, nesting, writeback, indexes, afterCommit and further jobs work within a job', async () => {
    const indexes = { name: { keys: 'user:*', by: 'name', unique: true } }
    const store = newStore(backend, { writers, writeback: true, indexes })
    await store.set('user:1', { name: 'ada' })
    const committed = []
    const worker = workerOf(mail, store, async (job, shelf) => {
      await shelf.afterCommit(() => committed.push([job.data, job.attempt]))
      if (job.data === 'next') return
      ;(await shelf.get('user:1')).name += '!'
      await shelf.transaction((nested) => nested.set('token', 1, { ttl: 60_000 }))
      await mail.add(shelf, 'next')
      if (job.attempt === 1) throw new Error('no')
    })
    await mail.add(store, 'first')
    await worker.idle()
    await expect
      .poll(() => committed)
      .toEqual([
        ['first', 2],
        ['next', 1],
      ])
    expect(await objectOf(store)).toEqual({ 'user:1': { name: 'ada!' }, token: 1 })
    expect(await store.index('name').find('ada!')).toBeDefined()
  })

  test('a running job that is cancelled stores nothing', async () => {
    const store = newStore(backend, { writers })
    const gate = Promise.withResolvers()
    const worker = workerOf(mail, store, (_job, shelf) => gate.promise.then(() => shelf.set('sent', true)))
    const id = await mail.add(store)
    await running(mail, store)
    expect([await mail.cancel(store, id), await mail.cancel(store, id)]).toEqual([true, false])
    gate.resolve()
    await worker.close()
    expect(await objectOf(store)).toEqual({})
  })

  test('close waits for a job, and then hands it back with its attempt', async () => {
    const store = newStore(backend, { writers })
    const [gate, signals] = [Promise.withResolvers(), {}]
    const handler = async ({ data, signal }, shelf) => {
      signals[data] = signal
      await (data === 'quick' ? gate.promise : never())
      await shelf.set(data, true)
    }
    for (const data of ['quick', 'slow', 'late']) await once.add(store, data)
    const worker = workerOf(once, store, handler, { concurrency: 2 })
    await expect.poll(() => Object.keys(signals).length).toBe(2)
    const closed = worker.close({ timeout: Number.POSITIVE_INFINITY })
    gate.resolve()
    await expect.poll(() => store.get('quick')).toBe(true)
    expect(await stillPending(closed)).toBe(true)
    await worker.close({ timeout: 0 })
    expect([signals.quick.aborted, signals.slow.aborted, signals.late]).toEqual([false, true, undefined])
    expect(await listed(once, store, 'waiting')).toMatchObject([
      { data: 'late', attempt: 0 },
      { data: 'slow', attempt: 0, error: undefined },
    ])
    expect(worker.logged).toEqual([])
  })

  test('a slow job stays with its worker, also while another transaction keeps the lock', async () => {
    const store = newStore(backend, { writers })
    const [gate, attempts] = [Promise.withResolvers(), []]
    const handler = (job) => attempts.push(job.attempt) && gate.promise
    const workers = range(2, () => workerOf(mail, store, handler, { lease: 900 }))
    await mail.add(store)
    await running(mail, store)
    await sleep(1000)
    await store.write((shelf) => shelf.set('slow', 1).then(() => sleep(1000)))
    await sleep(300)
    gate.resolve()
    await workers[0].idle()
    expect(attempts).toEqual([1])
  })
})

forEachSetting(
  (backend, writers) => {
    test('a job that kills its process is run again, and ends as failed', async () => {
      const options = newShelf(backend, { writers })
      const store = storeOf(options)
      await mail.add(store)
      const die = async ({ store, load }) => {
        const { queue } = await load('@shelvedb/jobs')
        queue('mail', { attempts: 3 }).work(store, () => process.kill(process.pid, 'SIGKILL'), { lease: 300 })
      }
      for (const attempt of [1, 2, 3]) {
        const child = actor(options)
        child.run(die).catch(() => {})
        await child.exited
        expect(await listed(mail, store, 'running')).toMatchObject([{ attempt }])
      }
      await workerOf(mail, store, never, { lease: 300 }).idle()
      expect(await listed(mail, store, 'failed')).toMatchObject([
        { attempt: 3, error: { message: 'Its worker died or stood still.' } },
      ])
    })

    test('jobs that have died together twice wait for their backoffs, which draw them apart', async () => {
      const options = newShelf(backend, { writers })
      const [store, slowly] = [storeOf(options), queue('slowly', { backoff: 600_000 })]
      await store.write((shelf) => Promise.all(range(4, () => slowly.add(shelf))))
      const die = async ({ store, load }) => {
        const { queue } = await load('@shelvedb/jobs')
        const handler = () => process.kill(process.pid, 'SIGKILL')
        queue('slowly', { backoff: 600_000 }).work(store, handler, { lease: 300, concurrency: 4 })
      }
      for (const _ of range(2)) {
        const child = actor(options)
        child.run(die).catch(() => {})
        await child.exited
      }
      workerOf(slowly, store, never, { lease: 300 })
      await expect.poll(() => slowly.count(store, { state: 'waiting' })).toBe(4)
      const times = (await listed(slowly, store, 'waiting')).map((job) => job.at - Date.now())
      expect(Math.min(...times)).toBeGreaterThan(600_000)
      expect(new Set(times).size).toBeGreaterThan(1)
    })

    test('a worker that comes back after losing its claim stores nothing', async () => {
      const options = newShelf(backend, { writers })
      const [store, child] = [storeOf(options), actor(options)]
      await mail.add(store)
      await child.run(async (self) => {
        const { queue } = await self.load('@shelvedb/jobs')
        const handler = (_job, shelf) => {
          process.kill(process.pid, 'SIGSTOP')
          return shelf.set('late', true)
        }
        self.worker = queue('mail').work(self.store, handler, { lease: 300 })
      })
      await running(mail, store)
      const gate = Promise.withResolvers()
      const worker = workerOf(
        mail,
        store,
        (_job, shelf) => gate.promise.then(() => shelf.set('other', true)),
        {
          lease: 1500,
        },
      )
      await expect.poll(() => listed(mail, store, 'running')).toMatchObject([{ attempt: 2 }])
      child.signal('SIGCONT')
      await child.run((self) => self.worker.close())
      gate.resolve()
      await worker.idle()
      expect(await objectOf(store)).toEqual({ other: true })
      // PostgreSQL drops a connection that was stopped within a transaction, which fails the attempt sooner.
      await expect.poll(child.stderr).toMatch(/attempt 1: .*(another worker took it|idle-in-transaction)/)
    })

    test('a payload that is damaged or refused fails that job alone, at once', async () => {
      const options = newShelf(backend, { writers })
      const loose = storeOf(options)
      for (const data of ['1', 'GARBLED', 2, '3']) await mail.add(loose, data)
      await loose.close()
      await garble(options, 'GARBLED', 'GARBLES')
      const store = storeOf(options)
      const strict = queue('mail', { schema: z.string().transform(Number) })
      const seen = []
      await strict.add(store, '4')
      await workerOf(strict, store, ({ data }) => seen.push(data), { concurrency: 5 }).idle()
      expect(seen).toEqual([1, 3, 4])
      const failed = await listed(mail, store, 'failed')
      expect(failed).toMatchObject([
        { attempt: 1, data: undefined, error: { message: expect.stringContaining('checksum') } },
        { attempt: 1, data: 2, error: { message: expect.stringContaining('does not fit') } },
      ])
      for (const { id } of failed) await mail.cancel(store, id)
      expect(await objectOf(store)).toEqual({})
    })
  },
  ['lmdb', 'postgres'],
)

test('the backoff doubles up to its cap, with jitter, and fake timers move it on', async () => {
  fakeTimers()
  const store = newStore('memory')
  const patient = queue('patient', { backoff: 1000, maxBackoff: 5000 })
  for (const _ of range(20)) await patient.add(store, null, { delay: 60_000 })
  const worker = workerOf(patient, store, () => Promise.reject('a string'))
  let wait = 60_000
  for (const [attempt, longest] of [1000, 2000, 4000, 5000, 5000].entries()) {
    await worker.idle()
    expect(worker.logged).toHaveLength(20 * attempt)
    vi.advanceTimersByTime(wait)
    await worker.idle()
    const waits = (await listed(patient, store, 'waiting')).map(({ at }) => at - Date.now())
    expect(waits.filter((each) => each >= 0.75 * longest && each <= longest)).toHaveLength(20)
    expect(new Set(waits).size).toBeGreaterThan(10)
    wait = longest
  }
})

test('the signal of a cancelled job aborts', async () => {
  const store = newStore('memory')
  const started = Promise.withResolvers()
  workerOf(mail, store, (job) => started.resolve(job) ?? never(), { lease: 300 })
  await mail.add(store)
  const { id, signal } = await started.promise
  await mail.cancel(store, id)
  await expect.poll(() => signal.reason?.message).toContain('cancelled')
})

test('an idle worker takes no lock and writes nothing', async () => {
  const store = newStore('lmdb')
  await mail.add(store, null, { delay: 3_600_000 })
  const [locks, commits] = [listen('lock'), listen('commit')]
  const worker = workerOf(mail, store, never, { lease: 150 })
  await sleep(300)
  await worker.close()
  expect([locks, commits]).toEqual([[], []])
  await store.set('control', 1)
  expect(commits).toHaveLength(1)
})

test('a worker logs that it cannot get the lock, and goes on', async () => {
  const store = newStore('lmdb', { lockTimeout: 20 })
  await mail.add(store)
  const holder = await store.open()
  const worker = workerOf(mail, store, (_job, shelf) => shelf.set('done', true), { lease: 1500 })
  await expect.poll(() => worker.logged[0]?.cause).toMatchObject(code('LOCK_TIMEOUT'))
  await holder.close()
  await expect.poll(() => store.get('done')).toBe(true)
})

test.each([
  ['lmdb', 'json'],
  ['lmdb', 'pickle'],
  ['lmdb', { encode: JSON.stringify, decode: JSON.parse }],
  ['dumb', 'pickle'],
])('jobs work on %s with the codec %s', async (backend, codec) => {
  const store = newStore(backend, { codec })
  await mail.add(store, { to: 'ada' }, { key: 'ada' })
  const worker = workerOf(mail, store, ({ data, attempt }, shelf) =>
    attempt < 2 ? Promise.reject(new Error('no')) : shelf.set('sent', data),
  )
  await worker.idle()
  expect(await objectOf(store)).toEqual({ sent: { to: 'ada' } })
})

test.each(['worker', 'store'])(
  'a process ends once its %s is closed, after the running job',
  async (what) => {
    const source = `
    import { createStore } from '@shelvedb/core'
    import { queue } from '@shelvedb/jobs'
    const [store, mail] = [createStore({ filename: ':memory:' }), queue('mail')]
    await mail.add(store, null, { delay: 50 })
    const worker = mail.work(store, async (job, shelf) => {
      ${what}.close()
      await new Promise((resolve) => setTimeout(resolve, 50))
      await shelf.afterCommit(() => console.log('stored'))
    })`
    expect(await script(source)).toMatchObject({ status: 0, stdout: 'stored\n', stderr: '' })
  },
)
