import { setTimeout as sleep } from 'node:timers/promises'
import { queue } from '@shelvedb/jobs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { forEachSetting, listed, never, workerOf } from '../support/jobs.js'
import {
  code,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  objectOf,
  repeats,
  stillPending,
  storeOf,
} from '../support/shelves.js'

const once = queue('once', { attempts: 1 })
const note = (job, shelf) => shelf.set(job.data, job.attempt)

forBackends(repeats(NATIVE_BACKENDS, ['lmdb']), (backend) => {
  const parallel = () => newStore(backend, { writers: 'parallel', lockTimeout: 60_000 })

  test("an open transaction that was given a job's id holds up that job alone, and meets no deadlock", async () => {
    const store = parallel()
    const keys = ['a', 'b', 'c']
    for (const key of keys) await once.add(store, key, { key })
    await once.add(store, 'plain')
    const open = await store.open('w')
    await once.add(open, 'b', { key: 'b' })
    const worker = workerOf(once, store, note, { concurrency: 2 })
    await expect.poll(() => store.getMany([...keys, 'plain'])).toEqual([1, undefined, 1, 1])
    await once.add(open, 'a again', { key: 'a' })
    await open.close()
    await worker.idle()
    expect(await objectOf(store)).toEqual({ a: 1, b: 1, c: 1, plain: 1, 'a again': 1 })
  })

  test('a transaction that has fallen behind is not given the id of a job that has finished', async () => {
    const store = parallel()
    await once.add(store, 'feed', { key: 'feed' })
    const late = await store.open('w')
    await late.get('feed')
    await workerOf(once, store, note).idle()
    const ended = once.add(late, 'feed', { key: 'feed' }).finally(() => late.close())
    await expect(ended).rejects.toMatchObject(code('CONFLICT'))
  })

  test('a job whose commit waits for a key does not keep its worker from renewing the others', async () => {
    const store = parallel()
    const open = await store.open('w')
    await open.lock('blocked')
    await once.add(store, 'blocked')
    const slow = await once.add(store, 'slow')
    const handler = (job, shelf) => (job.data === 'slow' ? never() : note(job, shelf))
    workerOf(once, store, handler, { concurrency: 2, lease: 1500 })
    const renewals = new Set()
    const until = async () => (await store.get(`_jobs:once:running:${slow}`))?.until
    await expect.poll(async () => renewals.add(await until()).size).toBeGreaterThan(5)
    await open.close()
    await expect.poll(() => store.get('blocked')).toBe(1)
  })
})

forEachSetting(
  (backend, writers) => {
    /** Starts a job whose handler ends as `outcome` does, while another holds the lock. */
    async function endingWhileLocked(outcome, lockTimeout = 200) {
      const options = newShelf(backend, { lockTimeout })
      const store = storeOf({ ...options, writers })
      const [started, locked] = [Promise.withResolvers(), Promise.withResolvers()]
      await once.add(store, 'job')
      const worker = workerOf(once, store, () => {
        started.resolve()
        return locked.promise.then(outcome)
      })
      await started.promise
      const holder = await storeOf(options).open('w')
      locked.resolve()
      return { store, worker, holder }
    }

    test("a job's failure is stored with its own error, however long the lock was held", async () => {
      const { store, worker, holder } = await endingWhileLocked(() => Promise.reject(new Error('No.')))
      await sleep(800)
      await holder.close()
      await worker.idle()
      expect(await listed(once, store, 'failed')).toMatchObject([{ error: { message: 'No.' } }])
    })

    // A parallel writer asks for that lock only in its commit, which cannot be repeated.
    if (writers === 'single')
      test('a job that has not used the shelf does not fail because its end has to wait for the lock', async () => {
        const { store, worker, holder } = await endingWhileLocked(() => {})
        await sleep(800)
        await holder.close()
        await worker.idle()
        expect(await objectOf(store)).toEqual({})
      })

    test('close does not wait for a lock that another holds', async () => {
      const { worker, holder } = await endingWhileLocked(never, 60_000)
      const pending = await stillPending(worker.close({ timeout: 0 }), 15_000)
      await holder.close()
      expect(pending).toBe(false)
    })
  },
  repeats(['lmdb', 'postgres'], ['lmdb']),
)

test('a logger that rejects ends nothing', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => logged.mockRestore())
  const store = newStore()
  const logger = { error: () => Promise.reject(new Error('The log is down.')) }
  await once.add(store, 1)
  await workerOf(once, store, () => Promise.reject(new Error('No.')), { logger }).idle()
  await expect.poll(() => logged.mock.calls[0]?.[0].message).toMatch(/failed in attempt 1.*No\./)
})
