import { crc32 } from 'node:zlib'
import { createStore } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { actor, get, set } from '../support/actors.js'
import { garble } from '../support/damage.js'
import { sql, tableOf } from '../support/postgres-server.js'
import {
  code,
  fill,
  forBackends,
  newShelf,
  numbered,
  objectOf,
  storeOf,
  tempFile,
} from '../support/shelves.js'

const CORRUPT = { ...code('CORRUPT'), key: 'b', message: expect.stringContaining('checksum') }
const LATER = { expiresAt: 4e12 }

async function written(options, entries, expiry) {
  await using store = createStore(options)
  await fill(store, entries, expiry)
  return options
}

/** The value of `b` has changed, and is still good JSON. */
async function damagedShelf(backend, more, expiry) {
  const options = await written(
    newShelf(backend, more),
    Object.entries({ a: 1, b: { balance: 1000 }, c: 3 }),
    expiry,
  )
  await garble(options, '1000}', '9000}')
  return options
}

forBackends(['lmdb', 'postgres'], (backend) => {
  describe.each([{}, { writers: 'parallel' }, { writeback: true }, { readers: 'lock' }])(
    'with %o',
    (more) => {
      test.each([undefined, LATER])(
        'a changed value is CORRUPT for its key alone, in every kind of read (%o)',
        async (expiry) => {
          const store = storeOf(await damagedShelf(backend, more, expiry))
          const reads = [
            (shelf) => shelf.get('b'),
            (shelf) => shelf.getMany(['a', 'b']),
            (shelf) => shelf.has('b'),
            (shelf) => shelf.expiresAt('b'),
            (shelf) => shelf.page(),
            (shelf) => Array.fromAsync(shelf.values({ reverse: true })),
          ]
          const writes = [
            (shelf) => shelf.update('b', (value) => value),
            (shelf) => shelf.setDefault('b', 0),
            (shelf) => shelf.pop('b'),
            (shelf) => shelf.transaction((nested) => nested.get('b')),
          ]
          for (const read of reads) await expect(store.read(read)).rejects.toMatchObject(CORRUPT)
          for (const call of [...reads, ...writes])
            await expect(store.write(call)).rejects.toMatchObject(CORRUPT)
          await expect(store.watch(['b']).next()).rejects.toMatchObject(CORRUPT)
          await store.update('a', (n) => n + 1)
          expect(await store.getMany(['a', 'bb', 'c'])).toEqual([2, undefined, 3])
          expect(await store.read((shelf) => Array.fromAsync(shelf.keys()))).toEqual(['a', 'b', 'c'])
        },
      )

      test.each([
        ['set', (shelf) => shelf.set('b', 2), { b: 2 }],
        ['set with an expiry', (shelf) => shelf.set('b', 2, { ttl: 1e6 }), { b: 2 }],
        ['delete', (shelf) => shelf.delete('b'), {}],
        ['a nested clear', (shelf) => shelf.transaction((nested) => nested.clear({ prefix: 'b' })), {}],
      ])('%s repairs the key', async (_how, repair, left) => {
        const store = storeOf(await damagedShelf(backend, more, LATER))
        expect(await store.check()).toMatchObject({ ok: false, keys: 3, problems: [{ key: 'b' }] })
        await store.write(repair)
        expect(await objectOf(store)).toEqual({ a: 1, c: 3, ...left })
        expect(await store.check()).toMatchObject({ ok: true, keys: (await store.stats()).keys })
      })
    },
  )

  test('a changed value stops a backup, and recover leaves it out and names it', async () => {
    const [store, filename] = [storeOf(await damagedShelf(backend)), tempFile()]
    await expect(store.backup(filename)).rejects.toMatchObject(CORRUPT)
    expect(await store.recover(filename)).toMatchObject({ ok: false, keys: 2, problems: [{ key: 'b' }] })
    expect(await objectOf(storeOf({ filename }))).toEqual({ a: 1, c: 3 })
  })

  test('a damaged key whose time has come stops no commit, and is not taken for expired', async () => {
    const store = storeOf(await damagedShelf(backend, {}, LATER))
    vi.setSystemTime(5e12)
    onTestFinished(() => void vi.useRealTimers())
    await store.set('new', 1)
    await store.compact()
    await expect(store.get('b')).rejects.toMatchObject(CORRUPT)
    expect(await store.read((shelf) => Array.fromAsync(shelf.keys()))).toEqual(['b', 'new'])
  })

  test('check finds a changed entry in the index of expiry times, and recover makes that anew', async () => {
    const [options, filename] = [await written(newShelf(backend), [['session', 1]], LATER), tempFile()]
    await garble(options, '\x40\x00session', '\x41\x00session')
    const store = storeOf(options)
    expect((await store.check()).problems).toEqual([
      { message: expect.stringContaining('index of expiry times') },
    ])
    await expect(store.backup(filename)).rejects.toMatchObject(code('CORRUPT'))
    await store.recover(filename)
    await store.restore(filename)
    expect([await store.check(), await store.read((shelf) => shelf.expiresAt('session'))]).toEqual([
      { ok: true, keys: 1, problems: [] },
      4e12,
    ])
  })

  /** As a later release would, with a right checksum. Both lists have one length. */
  function listInstead(options, list) {
    const name = backend === 'lmdb' ? 'features' : '\xff\xff'
    const stored = (text) => {
      const checksum = Buffer.alloc(4)
      checksum.writeUInt32LE(crc32(Buffer.from(name + text, 'latin1')))
      return text + checksum.toString('latin1')
    }
    return garble(options, stored('{"format":2,"features":[]}'), stored(list))
  }

  test.each(['single', 'parallel'])(
    'a feature that a running %s writer does not know keeps it from writing, but not from reading',
    async (writers) => {
      const options = newShelf(backend, { writers })
      const [store, other, copy] = [storeOf(options), actor(options), tempFile()]
      await store.set('k', 1)
      await store.backup(copy)
      await other.run(set, 'k', 2)
      await listInstead(options, '{"features":["hologram"]} ')
      const refusal = {
        ...code('UNKNOWN_FORMAT'),
        message: expect.stringMatching(/hologram.*Upgrade ShelveDB/),
      }
      for (const write of [
        () => store.set('k', 3),
        () => store.clear(),
        () => store.compact(),
        () => store.backup(tempFile()),
        () => store.recover(tempFile()),
      ])
        await expect(write()).rejects.toMatchObject(refusal)
      await other.kill()
      await expect(store.restore(copy)).rejects.toMatchObject(refusal)
      expect(await store.get('k')).toBe(2)
    },
  )

  test('a damaged list of features stops writers, and a restore mends it', async () => {
    const [options, copy] = [await written(newShelf(backend), [['k', 1]]), tempFile()]
    await garble(options, '"features":[]', '"feetures":[]')
    const store = storeOf(options)
    await expect(store.set('k', 2)).rejects.toMatchObject(code('CORRUPT'))
    expect([await store.get('k'), (await store.check()).ok]).toEqual([1, false])
    await store.recover(copy)
    await store.restore(copy)
    expect(await store.update('k', (n) => n + 1)).toBe(2)
  })

  test('a running store notices a newer format', async () => {
    const options = newShelf(backend)
    const store = storeOf(options)
    await store.set('k', 1)
    await actor(options).run(set, 'k', 2)
    if (backend === 'lmdb') await garble(options, '\0shelvedb2', '\0shelvedb3')
    else
      await sql(options.filename, 'UPDATE shelvedb_shelves SET format = 3 WHERE name = $1', [
        new URL(options.filename).searchParams.get('shelf'),
      ])
    for (const call of [() => store.set('k', 3), () => store.get('k')])
      await expect(call()).rejects.toThrow(/version 3.*Upgrade/)
  })
})

test.each(['set', 'delete'])(
  'a key whose name has changed is CORRUPT and not missing, and %s repairs it',
  async (repair) => {
    const options = await written(
      newShelf(),
      Object.entries({ 'user:1': 'a', 'user:4': 'x'.repeat(9000), 'user:8': 'c' }),
    )
    await garble(options, 'user:4', 'user:5')
    const store = storeOf(options)
    for (const key of ['user:4', 'user:5'])
      await expect(store.get(key)).rejects.toMatchObject({ ...code('CORRUPT'), key })
    expect(await store.get('user:6')).toBeUndefined()
    await (repair === 'set' ? store.set('user:4', 'b') : store.delete('user:4'))
    expect(await store.getMany(['user:4', 'user:5'])).toEqual([repair === 'set' ? 'b' : undefined, undefined])
    expect((await store.check()).ok).toBe(true)
  },
)

test('raw bytes have checksums too, also where there are none', async () => {
  const options = newShelf()
  const entries = { empty: '', 'clé ☃': 'some bytes' }
  const db = await dbm.lmdb.open(options.filename, 'c')
  for (const [key, value] of Object.entries(entries)) await db.set(key, value)
  await db.close()
  await garble(options, 'some bytes', 'same bytes')
  await using again = await dbm.open(options.filename)
  expect(await again.get('empty')).toEqual(Buffer.alloc(0))
  await expect(again.get('clé ☃')).rejects.toMatchObject(code('CORRUPT'))
})

test('PostgreSQL has the standard CRC-32 of each key and its bytes, and check notices a row that has vanished', async () => {
  const options = await written(newShelf('postgres'), [...numbered(20), ['clé ☃', 1]], LATER)
  const table = await tableOf(options.filename)
  const rows = await sql(options.filename, `SELECT key, value FROM ${table}`)
  expect(rows).toHaveLength(43)
  for (const { key, value } of rows)
    expect(value.readUInt32LE(value.length - 4)).toBe(crc32(Buffer.concat([key, value.subarray(0, -4)])))
  await sql(options.filename, `DELETE FROM ${table} WHERE key = 'k000003'`)
  expect((await storeOf(options).check()).problems).toEqual([
    { message: expect.stringContaining('it has 20 keys, and its own count says 21') },
  ])
  expect(await actor(options).run(get, 'k000004')).toBe(4)
})

test('a new PostgreSQL shelf has no row, and is sound before and after its first compaction', async () => {
  const options = newShelf('postgres')
  const store = storeOf(options)
  expect([await store.count(), (await store.check()).ok]).toEqual([0, true])
  expect(await sql(options.filename, `SELECT key FROM ${await tableOf(options.filename)}`)).toEqual([])
  await store.compact()
  await store.set('k', 1)
  expect([await store.count(), (await store.check()).ok]).toEqual([1, true])
})
