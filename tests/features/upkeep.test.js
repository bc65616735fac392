import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import * as dbm from '@shelvedb/core/dbm'
import { expect, test } from 'vitest'
import { actor, get } from '../support/actors.js'
import {
  BACKENDS,
  code,
  entriesOf,
  FILE_BACKENDS,
  fill,
  forBackends,
  newShelf,
  newSolitaryShelf,
  newStore,
  numbered,
  objectOf,
  repeats,
  SHARED_BACKENDS,
  storeOf,
  tempFile,
} from '../support/shelves.js'

forBackends(BACKENDS, (backend) => {
  test('stats and check describe the shelf', async () => {
    const store = newStore(backend)
    await fill(store, numbered(30))
    expect(await store.stats()).toEqual({
      backend,
      location: expect.any(String),
      keys: 30,
      bytes: expect.toSatisfy((bytes) => bytes > 0),
      free: ['lmdb', 'sqlite3', 'dumb', 'memory'].includes(backend) ? expect.any(Number) : undefined,
      format: ['lmdb', 'postgres'].includes(backend) ? 2 : undefined,
    })
    expect(await store.check()).toEqual({ ok: true, keys: 30, problems: [] })
  })

  test('a backup is a whole shelf, and replaces nothing unasked', async () => {
    const store = newStore(backend)
    const [copy, notes] = [tempFile('copy'), tempFile()]
    await fill(store, numbered(1500))
    await store.backup(copy)
    expect(readdirSync(dirname(copy)).filter((name) => /draft|lock|swap/.test(name))).toEqual([])
    await fill(store, [['later', 1]])
    await expect(store.backup(copy)).rejects.toThrow('exists already')
    await store.backup(copy, { overwrite: true })
    expect(await entriesOf(storeOf({ filename: copy, flag: 'r' }))).toEqual([...numbered(1500), ['later', 1]])
    writeFileSync(notes, 'my notes')
    await expect(store.backup(notes, { overwrite: true })).rejects.toMatchObject(code('UNKNOWN_FORMAT'))
    expect(readFileSync(notes, 'utf8')).toBe('my notes')
  })
})

forBackends(repeats(SHARED_BACKENDS, ['lmdb', 'gnu']), (backend) => {
  test('after nine tenths of the keys are deleted, compaction shrinks the shelf, and a new process finds the rest', async () => {
    const options = await newSolitaryShelf(backend)
    const store = storeOf(options)
    const entries = numbered(5000, (index) => `${index}`.padEnd(400))
    await fill(store, entries)
    await store.write((shelf) => entries.forEach(([key], index) => void (index % 10 && shelf.delete(key))))
    const { bytes } = await store.stats()
    await store.compact()
    expect((await store.stats()).bytes).toBeLessThan(bytes / 3)
    const found = await actor(options).run(({ store }) =>
      store.read((shelf) => Array.fromAsync(shelf.entries())),
    )
    expect(found).toEqual(entries.filter((_entry, index) => index % 10 === 0))
  })

  test('backup, compact, check and stats are safe while another process writes and reads', async () => {
    const options = newShelf(backend, { lockTimeout: 60_000 })
    const store = storeOf(options)
    await fill(store, [['a', 0], ...numbered(1500), ['z', 0]])
    const server = actor(options)
    await server.run(get, 'a')
    const served = server.run(async (self) => {
      let rounds = 0
      while (!self.stop && rounds < 100_000) {
        await self.store.write((shelf) =>
          Promise.all(['a', 'z'].map((key) => shelf.update(key, (n) => n + 1))),
        )
        if ((await self.store.read((shelf) => shelf.get('z'))) !== ++rounds)
          throw new Error(`Round ${rounds} is missing`)
      }
      return rounds
    })
    for (const copy of [tempFile(), tempFile(), tempFile()]) {
      await Promise.all([store.backup(copy), store.compact(), store.stats()])
      expect(await store.check()).toMatchObject({ ok: true, keys: 1502 })
      const { a, z } = await objectOf(storeOf({ filename: copy }))
      expect(a).toBe(z)
    }
    await server.run((self) => Object.assign(self, { stop: true }).stop)
    const rounds = await served
    expect(await objectOf(store)).toMatchObject({ a: rounds, z: rounds })
  })
})

forBackends(FILE_BACKENDS, (backend) => {
  test('check names each key whose value cannot be read', async () => {
    const options = newShelf(backend)
    const store = storeOf(options)
    await fill(store, numbered(5))
    const raw = await dbm.open(options.filename, 'w')
    await raw.update('k000003', (bytes) => bytes.subarray(0, -1))
    await raw.close()
    expect(await store.check()).toEqual({
      ok: false,
      keys: 5,
      problems: [{ key: 'k000003', message: expect.stringContaining('k000003') }],
    })
    await expect(store.backup(options.filename, { overwrite: true })).rejects.toThrow('onto itself')
  })
})

test('a backup keeps expiry times', async () => {
  const [store, copy] = [newStore('postgres'), tempFile()]
  await fill(store, [['k', 1]], { expiresAt: 4e12 })
  await store.backup(copy)
  expect(await storeOf({ filename: copy }).read((shelf) => shelf.expiresAt('k'))).toBe(4e12)
})

test.each(['the same', 'a new'])(
  'the first commit after a compaction may free many pages, in %s process',
  async (which) => {
    const options = newShelf()
    const rewrite = ({ store }, text) =>
      store.write((shelf) => {
        for (let at = 0; at < 20_000; at++) shelf.set(`k${at}`, text.repeat(200))
      })
    let child = actor(options)
    for (const text of ['a', 'b', 'c']) {
      await child.run(rewrite, text)
      await child.run(({ store }) => store.compact())
      if (which === 'a new') child = await child.kill().then(() => actor(options))
    }
    await child.run(({ store }) => store.clear())
    expect(await storeOf(options).check()).toEqual({ ok: true, keys: 0, problems: [] })
  },
)
