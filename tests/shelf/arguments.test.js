import { existsSync, statSync, writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { open } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { expect, test } from 'vitest'
import { script } from '../support/actors.js'
import {
  BACKENDS,
  code,
  fill,
  forBackends,
  newStore,
  numbered,
  objectOf,
  repeats,
  storeOf,
  tempFile,
  tempFolder,
} from '../support/shelves.js'

async function filled(entries, options, backend = 'memory') {
  const store = newStore(backend, options)
  await fill(store, Object.entries(entries))
  return store
}

forBackends(repeats(BACKENDS, ['lmdb']), (backend) => {
  test('clear removes only the keys within its bounds', async () => {
    const store = await filled({ a: 1, l: 2, m: 3, z: 4, ...Object.fromEntries(numbered(1500)) }, {}, backend)
    await store.write((shelf) =>
      Promise.all([
        shelf.set('k-own', 1),
        shelf.clear({ prefix: 'k' }),
        shelf.clear({ start: 'm', end: 'z' }),
        shelf.set('k-later', 5),
      ]),
    )
    expect(await objectOf(store)).toEqual({ a: 1, 'k-later': 5, l: 2, z: 4 })
  })
})

test('clearing a range takes its expiry index and its cached objects along, and is all or nothing', async () => {
  const store = await filled({ other: 1 }, { writeback: true, maxTransactionSize: 50_000 })
  const { bytes } = await store.stats()
  await fill(
    store,
    numbered(100, () => []),
    { ttl: 60_000 },
  )
  await store.write(async (shelf) => {
    const list = await shelf.get('k000001')
    await shelf.clear({ prefix: 'k' })
    list.push(1)
  })
  expect((await store.stats()).bytes).toBe(bytes)
  for (const from of [0, 200]) await fill(store, numbered(400).slice(from, from + 200))
  await store.write((shelf) => expect(shelf.clear({ prefix: 'k' })).rejects.toMatchObject(code('TOO_LARGE')))
  expect((await store.stats()).keys).toBe(401)
})

test('no method ignores what looks like the option of another', async () => {
  const store = await filled({ k: 1 })
  const [prefix, ttl] = [{ prefix: 'x' }, { ttl: 1 }]
  const calls = [
    ...['x', ['x'], null, { limit: 1 }, { prefix: undefined }].map((bounds) => ['clear', bounds]),
    ...['delete', 'has', 'getOrThrow', 'expiresAt', 'lock'].map((name) => [name, 'k', prefix]),
    ...['get', 'pop'].map((name) => [name, 'k', undefined, ttl]),
    ...['clear', 'count', 'keys', 'values', 'entries', 'records'].map((name) => [name, {}, prefix]),
    ...['set', 'setDefault', 'update'].map((name) => [name, 'k', String, undefined, ttl]),
    ...['sync', 'rollback', 'close'].map((name) => [name, prefix]),
    ['getMany', ['k'], prefix],
    ['transaction', () => {}, ttl],
  ]
  for (const [name, ...args] of calls)
    await expect(
      store.write((shelf) => shelf[name](...args)),
      name,
    ).rejects.toThrow(TypeError)
  for (const name of ['read', 'write'])
    await expect(store[name](() => {}, { signal: AbortSignal.abort() })).rejects.toThrow(
      `${name} does not take { signal }`,
    )
  for (const name of ['ready', 'stats', 'check', 'compact', 'close'])
    await expect(store[name](prefix)).rejects.toThrow(TypeError)
  await using db = await dbm.lmdb.open(tempFile(), 'c')
  await expect(db.setDefault('k', 'v', ttl)).rejects.toMatchObject(code('UNSUPPORTED'))
  expect(await store.write((shelf) => Promise.all(['k', 'j'].map(shelf.delete, shelf)))).toEqual([
    true,
    false,
  ])
})

test('a bound of clear that went missing erases nothing, whatever stands beside it', async () => {
  const before = { a: 1, m: 2, z: 3 }
  const store = await filled(before)
  const mistakes = [
    [{ prefix: undefined, end: 'v' }, 'prefix is undefined'],
    [{ start: 'm', end: undefined }, 'end is undefined'],
    [{ prefix: 'm', start: undefined }, 'start is undefined'],
    [Object.create({ prefix: undefined }), 'prefix is undefined'],
    [Promise.resolve({ prefix: 'm' }), 'not a Promise'],
    [new Map([['prefix', 'm']]), 'not a Map'],
    [/^m/, 'not a RegExp'],
  ]
  for (const [bounds, message] of mistakes) {
    const refusal = { name: 'TypeError', message: expect.stringContaining(message) }
    await expect(store.clear(bounds)).rejects.toMatchObject(refusal)
    await expect(store.write((shelf) => shelf.clear(bounds))).rejects.toMatchObject(refusal)
  }
  expect(await objectOf(store)).toEqual(before)
  await store.clear({})
  expect(await objectOf(store)).toEqual({})
})

test('a callback of update that forgets to return its argument erases nothing', async () => {
  const before = { user: { logins: 1 }, count: 1 }
  const store = await filled(before)
  function logIn(times, user = { logins: 0 }) {
    user.logins += times
  }
  const forgetful = [
    ['user', (user) => void user.logins++],
    ['user', async (user) => void user.logins++],
    ['count', (count = 0) => void count],
    ['missing', (list = []) => void list.push(1)],
    ['user', logIn.bind(undefined, 1)],
    ['missing', logIn.bind(undefined, 1)],
    ['user', new Proxy((user = {}) => void user.logins++, {})],
    // As a compiler for old browsers writes a default value.
    ['user', new Function('var user = arguments.length > 0 ? arguments[0] : {}; user.logins++')],
  ]
  for (const [key, change] of forgetful)
    await expect(store.write((shelf) => shelf.update(key, change))).rejects.toThrow(
      new TypeError('The callback of update returned nothing. Return the new value, or use set or delete.'),
    )
  expect(await objectOf(store)).toEqual(before)
  await store.write((shelf) =>
    Promise.all([shelf.update('count', () => undefined), shelf.update('missing', (same) => same)]),
  )
  expect(await objectOf(store)).toStrictEqual({ ...before, count: undefined, missing: undefined })
})

test('an expiry may be a Date, and one that is past removes the key', async () => {
  const store = await filled({ zero: 1, negative: 1, past: 1, epoch: 1 })
  const expiresAt = new Date(Date.now() + 60_000)
  const expiries = {
    zero: { ttl: 0 },
    negative: { ttl: -3 },
    past: { expiresAt: new Date(-5) },
    epoch: { expiresAt: 0 },
    date: { expiresAt },
  }
  await store.write((shelf) =>
    Promise.all(Object.entries(expiries).map(([key, expiry]) => shelf.set(key, 2, expiry))),
  )
  expect(await store.read((shelf) => Array.fromAsync(shelf.records()))).toEqual([
    { key: 'date', value: 2, expiresAt: expiresAt.getTime() },
  ])
  for (const expiry of [
    { expiresAt: new Date('never') },
    { ttl: expiresAt },
    { ttl: '5' },
    { ttl: Number.NaN },
  ])
    await expect(fill(store, [['k', 1]], expiry)).rejects.toThrow(TypeError)
})

test("the flags 'c' and 'n' create a missing directory, as private as the file, and the others do not", async () => {
  const folder = tempFolder()
  for (const flag of 'rw')
    await expect(open(`${folder}/none/shelf`, flag)).rejects.toMatchObject(code('NOT_FOUND'))
  expect(existsSync(`${folder}/none`)).toBe(false)
  await fill(storeOf({ filename: `${folder}/c/data/shelf`, lockfile: `${folder}/run/lock`, mode: 0o600 }), [
    ['k', 1],
  ])
  expect(['c', 'c/data', 'run'].map((name) => statSync(`${folder}/${name}`).mode & 0o777)).toEqual([
    0o700, 0o700, 0o700,
  ])
  await (await dbm.open(`${folder}/n/shelf`, 'n')).close()
  await newStore('memory').backup(`${folder}/backups/shelf`)
  writeFileSync(`${folder}/file`, 'text')
  await expect(open(`${folder}/file/data/shelf`)).rejects.toMatchObject(code('NOT_FOUND'))
})

test('a file name may be a file: URL', async () => {
  const path = tempFile('my shelf#1')
  const url = pathToFileURL(path)
  const store = storeOf({ filename: url, lockfile: `${url}.lock` })
  await fill(store, [['k', 1]])
  await store.backup(new URL('copy', url))
  expect([(await store.stats()).location, dbm.whichdb(url)]).toEqual([path, 'dbm.lmdb'])
  await using copy = await open(new URL('copy', url).href, 'r')
  await using raw = await dbm.open(url)
  expect([await copy.get('k'), await raw.count()]).toEqual([1, 1])
  const relative = `import { createStore } from '${import.meta.resolve('@shelvedb/core')}'
    for (const filename of ['file:./a.db', 'file:b.db', 'file:old.db']) console.log((await createStore({ filename }).stats()).location)`
  const cwd = tempFolder()
  await fill(storeOf({ filename: `${cwd}/file:old.db` }), [])
  expect((await script(relative, { cwd })).stdout).toBe(`${cwd}/a.db\n${cwd}/b.db\n${cwd}/file:old.db\n`)
})

test('the protocol -1 is the highest', async () => {
  const filename = tempFile()
  await fill(storeOf({ filename, protocol: -1 }), [['k', 1]])
  await using raw = await dbm.open(filename)
  expect([...(await raw.get('k')).subarray(0, 2)]).toEqual([0x80, 5])
})
