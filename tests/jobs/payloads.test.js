import { createStore } from '@shelvedb/core'
import { queue, queueNames } from '@shelvedb/jobs'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { listed, workerOf } from '../support/jobs.js'
import { code, newShelf, newStore, objectOf, storeOf } from '../support/shelves.js'

const mail = queue('mail', { attempts: 1 })
const CODEC = { encode: JSON.stringify, decode: JSON.parse }

test.each([false, true])('add copies its payload at the call (writeback: %s)', async (writeback) => {
  const store = newStore('lmdb', { writeback })
  const payload = { bytes: Buffer.from('ab') }
  await store.write(async (shelf) => {
    await Promise.all(['ada', 'bob'].map((to) => mail.add(shelf, Object.assign(payload, { to }))))
    payload.bytes.fill(0)
  })
  expect((await listed(mail, store, 'waiting')).map((job) => job.data)).toEqual([
    { to: 'ada', bytes: Buffer.from('ab') },
    { to: 'bob', bytes: Buffer.from('ab') },
  ])
})

test("with writeback, a payload that the worker's codec can read but not store is no obstacle", async () => {
  const options = newShelf()
  await mail.add(storeOf(options), new Set([1, 2]))
  const store = storeOf({ ...options, codec: 'json', writeback: true })
  await store.write((shelf) => mail.page(shelf, { state: 'waiting' }))
  await workerOf(mail, store, (job, shelf) => shelf.set('size', job.data.size)).idle()
  expect(await objectOf(store)).toEqual({ size: 2 })
})

test('a job may have no payload with the codec pickle too, as those of cron have none', async () => {
  const store = newStore('lmdb', { codec: 'pickle' })
  await mail.add(store, undefined)
  await workerOf(mail, store, (job, shelf) => shelf.set('type', typeof job.data)).idle()
  expect(await objectOf(store)).toEqual({ type: 'undefined' })
})

test.each([
  ['strips', z.object({ name: z.string().optional() })],
  ['refuses', z.object({ name: z.string() })],
])("a schema for * that %s a queue's records is named, with the cure", async (_what, schema) => {
  const store = newStore('lmdb', { schema: { '*': schema } })
  const refusal = { ...code('INVALID_VALUE'), message: expect.stringContaining('"_jobs:*"') }
  await mail.add(newStore(), 1)
  for (const _again of [1, 2]) await expect(mail.add(store, 1)).rejects.toMatchObject(refusal)
  const worker = workerOf(queue('tick', { cron: '* * * * *' }), store, () => {})
  await expect.poll(() => worker.logged[0]?.message).toContain('"_jobs:*"')
  expect(await objectOf(store)).toEqual({})
})

test('a store without the custom codec shows no false values, and frees the key of a job that it cancels', async () => {
  const options = newShelf()
  const [store, bare] = [storeOf({ ...options, codec: CODEC }), storeOf(options)]
  const failed = await mail.add(store, 1, { key: 'ada' })
  const worker = workerOf(mail, store, () => Promise.reject(new Error('No.')))
  await worker.idle()
  await worker.close()
  await expect(mail.page(bare, { state: 'failed' })).rejects.toMatchObject(code('UNSUPPORTED'))
  await expect(mail.retry(bare, failed)).rejects.toMatchObject(code('UNSUPPORTED'))
  const cancelled = await mail.add(store, 2, { key: 'ada' })
  expect(await mail.cancel(bare, cancelled)).toBe(true)
  await mail.add(store, 3, { key: 'ada' })
  expect(await listed(mail, store, 'waiting')).toMatchObject([{ data: 3, key: 'ada' }])
})

test('queueNames takes a store too', async () => {
  await using store = createStore({ filename: ':memory:' })
  await mail.add(store, 1)
  expect(await queueNames(store)).toEqual(['mail'])
})
