import { createStore } from '@shelvedb/core'
import { expect, test } from 'vitest'
import { shelvedb } from '../support/cli.js'
import { sql, tableOf } from '../support/postgres-server.js'
import { emptyShelfOfFormat } from '../support/released.js'
import {
  fill,
  forBackends,
  listen,
  newShelf,
  newStore,
  numbered,
  range,
  repeats,
  SEED,
  seeded,
  storeOf,
  tempFile,
} from '../support/shelves.js'

const LATER = { expiresAt: 4e12 }

forBackends(['lmdb', 'postgres'], (backend) => {
  test.each([
    [1, 'single'],
    [2, 'single'],
    [2, 'parallel'],
  ])(
    'in format %i, the count of all keys stays true through any writes of %s writers',
    async (format, writers) => {
      const options = await emptyShelfOfFormat(format, backend, { writers })
      const [stores, random] = [[storeOf(options), storeOf(options)], seeded(SEED)]
      const below = (limit) => Math.floor(random() * limit)
      const steps = [
        (shelf) => shelf.set(`k${below(30)}`, 1),
        (shelf) => shelf.set(`k${below(30)}`, 1, { expiresAt: 4e12 + below(2) }),
        (shelf) => shelf.set(`k${below(30)}`, 1, { ttl: 0 }),
        (shelf) => shelf.delete(`k${below(30)}`),
        (shelf) => below(8) === 0 && shelf.clear(below(2) ? { prefix: 'k1' } : undefined),
      ]
      for (const round of range(repeats(80, 20))) {
        const writes = range(1 + below(8), () => steps[below(steps.length)])
        const reader = await stores[0].open('r')
        const before = await Array.fromAsync(reader.keys())
        await stores[below(2)].write((shelf) => Promise.all(writes.map((write) => write(shelf))))
        const keys = await stores[1].read((shelf) => Array.fromAsync(shelf.keys()))
        expect([(await stores[0].stats()).keys, await reader.count()], `round ${round}`).toEqual([
          keys.length,
          before.length,
        ])
        await reader.close()
      }
      expect((await stores[0].check()).problems).toEqual([])
    },
  )
})

test('on lmdb, a count through many keys gives the event loop turns, and stats needs none in format 2', async () => {
  const work = []
  for (const format of [1, 2]) {
    const options = await emptyShelfOfFormat(format)
    const store = storeOf(options)
    await fill(store, numbered(45_000), LATER)
    await store.stats()
    let turns = 0
    const spin = () => turns >= 0 && setImmediate(spin, turns++)
    setImmediate(spin)
    const { keys } = await store.stats()
    work.push([keys, turns])
    turns = -1
  }
  expect(work).toEqual([
    [45_000, 2],
    [45_000, 0],
  ])
})

test('on PostgreSQL, stats reads none of the keys', async () => {
  const options = newShelf('postgres')
  const store = storeOf(options)
  await fill(store, numbered(50), LATER)
  await sql(options.filename, `DELETE FROM ${await tableOf(options.filename)} WHERE key = 'k000003'`)
  expect((await store.stats()).keys).toBe(50)
})

forBackends(['lmdb', 'sqlite3', 'dumb'], (backend) => {
  test('info says how much of the file is free, which is about what compact gives back', async () => {
    const options = newShelf(backend)
    await using store = createStore(options)
    await fill(
      store,
      numbered(3000, () => 'x'.repeat(400)),
    )
    await store.clear({ end: 'k002000' })
    const { bytes, free } = JSON.parse((await shelvedb('info', options.filename, '--json')).stdout)
    await store.compact()
    const after = await store.stats()
    expect(free / (bytes - after.bytes)).toBeCloseTo(1, 1)
    expect(after.free / after.bytes).toBeLessThan(0.05)
  })
})

test('long work tells how far it has come', async () => {
  const [store, copy, told] = [newStore(), tempFile(), listen('progress')]
  await fill(store, numbered(1500))
  for (const work of [() => store.check(), () => store.backup(copy), () => store.restore(copy)]) await work()
  const read = [1024, 1500].map((records) => ({ work: 'read', records }))
  expect(told).toEqual([...read, ...read, ...read, ...read.map((message) => ({ ...message, work: 'write' }))])
})
