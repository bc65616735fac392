import { queue, queueNames } from '@shelvedb/jobs'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { FRAMEWORKS } from '../support/frameworks.js'
import { serve } from '../support/http.js'
import { forEachSetting, listed, never, workerOf } from '../support/jobs.js'
import { code, newStore, objectOf, range, silenceErrors, stillPending } from '../support/shelves.js'

const mail = queue('mail')

describe('in a request', () => {
  silenceErrors()

  test.each(FRAMEWORKS)('a job is added if, and only if, the request commits: %s', async (framework) => {
    const store = newStore()
    const handler = async ({ shelf, query }) => {
      mail.add(shelf, query.to)
      await shelf.set(query.to, true)
      if (query.to === 'bob') throw new Error('no')
      return 'welcome'
    }
    const app = await serve(framework, handler, { store })
    const answers = [await app.post('/?to=ada'), await app.post('/?to=bob')]
    expect(answers.map(({ status }) => status)).toEqual([200, 500])
    expect(await listed(mail, store, 'waiting')).toMatchObject([{ data: 'ada' }])
  })
})

forEachSetting((backend, writers) => {
  test('a job of a nested transaction that is undone is gone, and the others stay in order', async () => {
    const store = newStore(backend, { writers })
    await store.write(async (shelf) => {
      for (const number of range(50)) mail.add(shelf, number)
      await shelf.transaction((nested) => mail.add(nested, 'undone').then(Promise.reject)).catch(() => {})
      expect(await mail.count(shelf)).toBe(50)
    })
    expect((await listed(mail, store, 'waiting')).map(({ data }) => data)).toEqual(range(50))
  })

  test('a payload that cannot be stored leaves nothing, and fails a transaction that did not await it', async () => {
    const store = newStore(backend, { writers })
    await store.write((shelf) =>
      expect(mail.add(shelf, () => {}, { key: 'a' })).rejects.toMatchObject(code('INVALID_VALUE')),
    )
    const careless = store.write((shelf) => {
      mail.add(shelf, () => {})
      shelf.set('user', 1)
    })
    await expect(careless).rejects.toMatchObject(code('INVALID_VALUE'))
    expect(await objectOf(store)).toEqual({})
  })

  test("a key gives a waiting job's id, also in a race, but not a running job's", async () => {
    const store = newStore(backend, { writers })
    const ids = await Promise.all(range(10, (number) => mail.add(store, number, { key: 'ada' })))
    expect(new Set(ids).size).toBe(1)
    expect(await mail.add(store, 0, { key: 'bob', delay: 3_600_000 })).not.toBe(ids[0])
    const worker = workerOf(mail, store, never)
    await expect.poll(() => mail.count(store, { state: 'running' })).toBe(1)
    const second = await mail.add(store, 1, { key: 'ada' })
    expect(second).not.toBe(ids[0])

    // Both wait now, and the key stays taken until neither does.
    await worker.close({ timeout: 0 })
    await mail.cancel(store, second)
    expect(await mail.add(store, 2, { key: 'ada' })).toBe(ids[0])
    for (const { id } of await listed(mail, store, 'waiting')) await mail.cancel(store, id)
    expect(await objectOf(store)).toEqual({})
  })

  test('a job whose id a transaction was given sees what that transaction writes', async () => {
    const store = newStore(backend, { writers })
    await mail.add(store, null, { key: 'digest' })
    const request = await store.open()
    await mail.add(request, null, { key: 'digest' })
    const seen = []
    const worker = workerOf(mail, store, async () => seen.push(await store.get('news')))
    expect(await stillPending(worker.idle())).toBe(true)
    await request.set('news', 'fresh')
    await request.close()
    await worker.idle()
    expect(seen).toEqual(['fresh'])
  })

  test('pages follow each other, and queues keep apart', async () => {
    const store = newStore(backend, { writers })
    for (const number of [3, 1, 2, 0, 4]) await mail.add(store, number, { at: new Date(2e12 + number) })
    for (const name of ['mail.eu', 'mail-2', 'm']) await queue(name).add(store, name)
    const first = await mail.page(store, { state: 'waiting', limit: 3 })
    const second = await mail.page(store, { state: 'waiting', limit: 3, cursor: first.cursor })
    expect([...first.jobs, ...second.jobs].map(({ data, at }) => [data, at - 2e12])).toEqual(
      range(5, (number) => [number, number]),
    )
    expect(second.cursor).toBeUndefined()
    await store.set('_jobs:no queue', 1)
    expect(await store.read(queueNames)).toEqual(['m', 'mail', 'mail-2', 'mail.eu'])
  })
})

test('without a key, parallel writers that add jobs neither wait nor conflict', async () => {
  const store = newStore('lmdb', { writers: 'parallel', lockTimeout: 0 })
  const handles = await Promise.all(range(3, () => store.open()))
  for (const shelf of handles) await mail.add(shelf, 1)
  for (const shelf of handles) await shelf.close()
  expect(await mail.count(store)).toBe(3)
})

test('a schema refuses a payload at add', async () => {
  const typed = queue('typed', { schema: z.object({ to: z.email() }) })
  const store = newStore('memory')
  await expect(typed.add(store, { to: 'nobody' })).rejects.toMatchObject({
    ...code('INVALID_VALUE'),
    message: expect.stringMatching(/queue "typed": to: /),
    issues: [{ path: ['to'] }],
  })
  expect(await store.count()).toBe(0)
})

test.each([
  [() => queue('a:b'), /name must be/],
  [() => queue('a', { retries: 3 }), /no option "retries"/],
  [() => queue('a', { attempts: 0 }), /attempts must be a whole number/],
  [() => queue('a', { timeout: '5s' }), /timeout must be/],
  [() => queue('a', { schema: {} }), /Standard Schema/],
  [() => queue('a', { timeZone: 'UTC' }), /option cron/],
  [() => queue('a', { cron: '61 * * * *' }), /"61 \* \* \* \*" cannot be used/],
  [() => queue('a', { cron: '0 0 30 2 *' }), /cannot be used/],
  [() => queue('a', { cron: '0 8 * * *', timeZone: 'Mars/Olympus' }), /Mars\/Olympus/],
  [() => mail.add({ to: 'ada' }), /first argument must be a handle/],
  [(store) => mail.add(store, 1, { delay: -1 }), /delay must be/],
  [(store) => mail.add(store, 1, { at: new Date(Number.NaN) }), /valid Date/],
  [(store) => mail.add(store, 1, { at: 1, delay: 1 }), /not both/],
  [(store) => mail.add(store, 1, { key: 7 }), /key must be a string/],
  [(store) => mail.add(store, 1, 5000), /must be an object/],
  [(store) => mail.work(store), /handler must be a function/],
  [(store) => store.read((shelf) => mail.work(shelf, never)), /must be a store/],
  [(store) => mail.work(store, never, { concurrency: 0.5 }), /concurrency must be/],
  [(store) => mail.count(store, { state: 'done' }), /state must be/],
  [(store) => mail.page(store), /needs a state/],
  [(store) => mail.page(store, {}), /needs a state/],
  [(store) => mail.add(store, 1, { delay: 1e18 }), /from 0 to \d+/],
  [(store) => mail.cancel(store, 7), /id must be a string/],
])('a wrong argument is a TypeError that names it: %s', async (call, message) => {
  const store = newStore('memory')
  const error = await Promise.try(call, store).catch((thrown) => thrown)
  expect([error.constructor, error.message]).toEqual([TypeError, expect.stringMatching(message)])
  expect(await store.count()).toBe(0)
})
