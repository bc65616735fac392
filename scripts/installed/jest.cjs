// Jest runs this twice, as two files of one process, with no configuration.
const { mkdtempSync } = require('node:fs')
const { join } = require('node:path')
const { createStore, getShelve, ShelveError } = require('@shelvedb/core')
const dbm = require('@shelvedb/core/dbm')
const { shelve } = require('@shelvedb/express')
const { queue } = require('@shelvedb/jobs')
const express = require('express')
const request = require('supertest')

const newFile = () => join(mkdtempSync(join(process.cwd(), 'jest-')), 'shelf')
const addOne = (count = 0) => count + 1

afterEach(() => jest.useRealTimers())

test.each(['lmdb', 'memory', 'sqlite3', 'gnu', 'ndbm', 'dbhash', 'dumb'])(
  '%s keeps values',
  async (backend) => {
    const store = createStore({ filename: newFile(), backend })
    const value = { at: new Date(0), list: [1, 'é'], set: new Set([1]), bytes: Buffer.from('xy') }
    await Promise.all([
      store.write((shelf) => shelf.set('k', value)),
      ...[1, 2, 3].map(() => store.write((shelf) => shelf.update('n', addOne))),
    ])
    await store.compact()
    await store.backup(newFile())
    const [stored, count] = await store.read((shelf) => shelf.getMany(['k', 'n']))
    expect([{ ...stored, bytes: Buffer.from(stored.bytes) }, count]).toEqual([value, 3])
    expect(await store.check()).toEqual({ ok: true, keys: 2, problems: [] })
    await store.close()
  },
)

test.each(['single', 'parallel'])(
  'an adapter and the core share errors and the request, with writers: %s',
  async (writers) => {
    const middleware = shelve({ filename: newFile(), writers })
    const app = express().use(middleware)
    app.post('/', async (_req, res) => res.json(await (await getShelve()).update('n', addOne)))
    const responses = await Promise.all([1, 2, 3].map(() => request(app).post('/')))
    expect(responses.map(({ body }) => body).sort()).toEqual([1, 2, 3])
    await expect(middleware.store.read((shelf) => shelf.getOrThrow('none'))).rejects.toBeInstanceOf(
      ShelveError,
    )
    await expect(dbm.open(newFile())).rejects.toBeInstanceOf(ShelveError)
    await middleware.store.close()
  },
)

test.each(['lmdb', 'memory'])('%s expires keys by the default fake timers', async (backend) => {
  jest.useFakeTimers()
  const store = createStore({ filename: newFile(), backend })
  for (let round = 0; round < 20; round++) await store.write((shelf) => shelf.set('k', round, { ttl: 1000 }))
  expect(await store.read((shelf) => shelf.get('k'))).toBe(19)
  jest.advanceTimersByTime(1000)
  expect(await store.read((shelf) => shelf.count())).toBe(0)
  await store.close()
})

test('a delayed job runs when the default fake timers reach its time', async () => {
  jest.useFakeTimers()
  const [store, mail] = [createStore({ filename: newFile() }), queue('mail')]
  const worker = mail.work(store, (job, shelf) => shelf.set('sent', job.data))
  await mail.add(store, 'ada', { at: new Date(Date.now() + 60_000) })
  await worker.idle()
  expect(await store.get('sent')).toBeUndefined()
  jest.advanceTimersByTime(60_000)
  await worker.idle()
  expect(await store.get('sent')).toBe('ada')
  await worker.close()
  await store.close()
})
