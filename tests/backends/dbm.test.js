import { readdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { inspect } from 'node:util'
import { ShelveError } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { expect, test } from 'vitest'
import { script } from '../support/actors.js'
import { need } from '../support/needs.js'
import { copyOfFixture } from '../support/python.js'
import { code, FILE_BACKENDS, forBackends, numbered, tempFile } from '../support/shelves.js'

const MODULES = { ...dbm }
const bytes = (...texts) => texts.map((text) => Buffer.from(text))

forBackends(FILE_BACKENDS, (backend) => {
  const module = MODULES[backend]

  test('maps any bytes to any bytes, takes strings as UTF-8 and nothing else', async () => {
    const file = tempFile()
    const db = await module.open(file, 'c')
    await Promise.all([
      db.set('é', 'ü'),
      db.set(new Uint8Array([0xff, 0]), ''),
      db.set('', Buffer.from([0xfe])),
      db.set(Buffer.from([0xff]), 'x'),
    ])
    for (const [key, value] of [
      [1, 'x'],
      ['x', 1],
      ['x', null],
    ])
      await expect(db.set(key, value)).rejects.toThrow(TypeError)
    expect([await db.setDefault('new'), await db.update('é', (old) => `${old}!`)]).toEqual(bytes('', 'ü!'))
    expect(inspect(db, { depth: 9, showHidden: true })).not.toMatch(/é|ü|Buffer/)
    await db.close()
    await using again = await dbm.open(file)
    expect(await Array.fromAsync(again.entries())).toEqual([
      bytes('', [0xfe]),
      bytes('new', ''),
      bytes('é', 'ü!'),
      bytes([0xff], 'x'),
      bytes([0xff, 0], ''),
    ])
    expect([
      await again.count({ prefix: Buffer.from([0xff]) }),
      await again.get(Buffer.from([0xff, 0])),
    ]).toEqual([2, Buffer.alloc(0)])
  })

  test("'r' is the default and 'w' needs a database, 'c' keeps one and 'n' empties it", async () => {
    const file = tempFile()
    for (const flag of [undefined, 'w'])
      await expect(module.open(file, flag)).rejects.toMatchObject(code('NOT_FOUND'))
    expect(readdirSync(dirname(file))).toEqual([])
    const counts = []
    for (const flag of 'cwcn') {
      await using db = await module.open(file, flag)
      counts.push(await db.count())
      await db.set(String(counts.length), 'x')
    }
    expect(counts).toEqual([0, 1, 2, 0])
    await using reader = await module.open(file)
    await expect(reader.clear()).rejects.toMatchObject(code('READ_ONLY'))
    await expect(module.open(file, 'x')).rejects.toThrow(TypeError)
  })

  test('mode applies to every file, at creation only, less the umask', async () => {
    const file = tempFile()
    for (const mode of [0o662, 0o600]) {
      await using db = await module.open(file, 'c', mode)
      await db.set('k', 'v')
      await db.reorganize()
    }
    const { stdout } = await script('console.log(process.umask())')
    // A compaction may replace LMDB's reader table, which is then created anew.
    const modes = readdirSync(dirname(file))
      .filter((name) => name !== 'shelf-lock')
      .map((name) => statSync(join(dirname(file), name)).mode & 0o777)
    expect(new Set(modes)).toEqual(new Set([0o662 & ~Number(stdout)]))
  })

  test("its failures match its own error and dbm's, and no other backend's", async () => {
    const file = tempFile()
    const missing = await module.open(file).catch((error) => error)
    await (await module.open(file, 'c')).close()
    await using db = await dbm.open(file)
    const noKey = await db.getOrThrow('k').catch((error) => error)
    expect(noKey).toMatchObject(code('KEY_NOT_FOUND'))
    for (const error of [missing, noKey]) {
      expect([error instanceof dbm.error, error instanceof ShelveError]).toEqual([true, true])
      expect(FILE_BACKENDS.filter((name) => error instanceof MODULES[name].error)).toEqual([backend])
    }
  })
})

test('gnu takes the flags f, s and u, and refuses any other', async (context) => {
  need(context, 'libgdbm')
  const file = tempFile()
  expect(dbm.gnu.openFlags).toBe('rwcnfsu')
  for (const flag of ['cf', 'ws', 'wfu']) {
    await using db = await dbm.gnu.open(file, flag)
    await db.set(flag, '')
  }
  await using _locked = await dbm.gnu.open(file, 'w')
  await using unlocked = await dbm.gnu.open(file, 'ru')
  expect(await unlocked.count()).toBe(3)
  await expect(dbm.gnu.open(file, 'rx')).rejects.toThrow("The flag 'x' is not supported")
})

test("gnu's flag s stores each write before it resolves", async (context) => {
  need(context, 'libgdbm')
  const file = tempFile()
  const onDisk = async () => {
    await using reader = await dbm.gnu.open(file, 'ru')
    return (await Array.fromAsync(reader.entries(), (entry) => entry.join(''))).join(' ')
  }
  const db = await dbm.gnu.open(file, 'cs')
  for (const [write, expected] of [
    [() => db.set('a', '1'), 'a1'],
    [() => db.setDefault('b'), 'a1 b'],
    [() => db.update('b', () => db.set('c', '3').then(() => '2')), 'a1 b2 c3'],
    [() => db.delete('a'), 'b2 c3'],
    [() => db.pop('b'), 'c3'],
    [() => db.transaction((inner) => Promise.all([inner.set('d', '4'), db.set('e', '5')])), 'c3 d4 e5'],
    [() => db.clear(), ''],
  ]) {
    await write()
    expect(await onDisk()).toBe(expected)
  }
  await expect(db.set('bad', 1)).rejects.toThrow(TypeError)
  db.set('f', '6')
  await db.close()
  expect(await onDisk()).toBe('f6')
  await using _emptied = await dbm.gnu.open(file, 'ns')
  expect(await onDisk()).toBe('')
})

test.each(['rx', 'x', '', 5])("the wrong gnu flag %j is a TypeError, and also gnu's error", async (flag) => {
  const error = await dbm.gnu.open(tempFile(), flag).catch((error) => error)
  const classes = [TypeError, dbm.gnu.error, dbm.error, dbm.ndbm.error]
  expect(classes.map((kind) => error instanceof kind)).toEqual([true, true, true, false])
  expect([new TypeError(), null, 'text'].some((other) => other instanceof dbm.gnu.error)).toBe(false)
})

test('firstKey and nextKey visit every key once, uncommitted changes included', async (context) => {
  need(context, 'libgdbm')
  await using db = await dbm.gnu.open(tempFile(), 'c')
  expect(await db.firstKey()).toBeUndefined()
  for (const [key] of numbered(500)) db.set(key, '')
  await db.sync()
  await Promise.all([db.delete('k000007'), db.set('k000008', 'changed'), db.set('', ''), db.set('added', '')])
  const visited = []
  for (let key = await db.firstKey(); key !== undefined; key = await db.nextKey(key)) visited.push(key)
  expect(visited.sort(Buffer.compare)).toEqual(await Array.fromAsync(db.keys()))
  expect([visited.length, await db.nextKey('never there')]).toEqual([501, undefined])
})

test('ndbm names its library, and takes its file name without the extension', async (context) => {
  need(context, 'libdb')
  const file = tempFile()
  await using db = await dbm.ndbm.open(file, 'c')
  expect([db.library, dbm.ndbm.library, statSync(`${file}.db`).isFile()]).toEqual([
    'Berkeley DB',
    'Berkeley DB',
    true,
  ])
})

/** A script in which the given packages and system libraries seem not to be installed. */
const without = (missing, source) =>
  script(`
    import { createRequire, registerHooks } from 'node:module'
    const missing = ${missing}
    registerHooks({ resolve(name, context, next) { if (missing.test(name)) throw new Error('not installed'); return next(name, context) } })
    const koffi = (await import(createRequire(import.meta.resolve('@shelvedb/core')).resolve('koffi').replace('.cjs', '.js'))).default
    const { load } = koffi, { getBuiltinModule } = process
    koffi.load = (name) => load(missing.test(name) ? 'absent' : name)
    process.getBuiltinModule = (name) => (missing.test(name) ? undefined : getBuiltinModule(name))
    const dbm = await import('@shelvedb/core/dbm'), core = await import('@shelvedb/core')
    const file = ${JSON.stringify(tempFile())}
    ${source}`)

test.for([
  [/^lmdb$/, 'dbm.sqlite3'],
  [/^lmdb$|sqlite3?$/, 'dbm.gnu'],
  [/^lmdb$|sqlite3?$|libgdbm/, 'dbm.ndbm'],
  [/^lmdb$|sqlite3?$|libgdbm|libdb/, 'dbm.dumb'],
])('without %s a new file is %s, with a warning', async ([missing, expected], context) => {
  need(context, 'libgdbm', 'libdb')
  const result = await without(
    missing,
    "await (await dbm.open(file, 'c')).close(); console.log(dbm.whichdb(file))",
  )
  expect(result).toMatchObject({ stdout: `${expected}\n`, stderr: expect.stringContaining('not lmdb') })
})

test("without Berkeley DB, a new ndbm database is in GNU's format", async (context) => {
  need(context, 'libgdbm')
  const { stdout } = await without(
    /libdb/,
    "await (await dbm.ndbm.open(file, 'c')).close(); console.log((await dbm.open(file)).library)",
  )
  expect(stdout).toBe('GNU gdbm\n')
})

test("without libdb1, the error for macOS's file says what to install", async () => {
  const file = JSON.stringify(copyOfFixture('db185'))
  const { stdout } = await without(
    /libdb1/,
    `await dbm.open(${file}).catch((error) => console.log(error.code, error.message))`,
  )
  expect(stdout).toMatch(/^SHELVE_BACKEND_UNAVAILABLE .*apt install libdb1-compat/)
})

test.each([
  [/libgdbm/, "dbm.gnu.open(file, 'c')", 'apt install libgdbm6'],
  [/libdb/, "dbm.dbhash.open(file, 'c')", 'apt install libdb5.3'],
  [/sqlite3?$/, "dbm.sqlite3.open(file, 'c')", 'npm install better-sqlite3'],
  [/^pg$/, "core.open('postgres://127.0.0.1:1/none')", 'npm install pg'],
])('without %s the error says what to install', async (missing, call, advice) => {
  const { stdout } = await without(
    missing,
    `await ${call}.catch((error) => console.log(error.code, error.message))`,
  )
  expect(stdout).toMatch(new RegExp(`^SHELVE_BACKEND_UNAVAILABLE .*${advice}`))
})
