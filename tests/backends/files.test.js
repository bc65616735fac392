import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { open } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { expect, onTestFinished, test } from 'vitest'
import { actor } from '../support/actors.js'
import { need } from '../support/needs.js'
import { copyOfFixture, python } from '../support/python.js'
import {
  code,
  FILE_BACKENDS,
  fill,
  forBackends,
  newShelf,
  newStore,
  objectOf,
  repeats,
  storeOf,
  tempFile,
} from '../support/shelves.js'

async function written(backend, filename = tempFile(), value = 1) {
  await using shelf = await open(filename, 'c', { backend })
  await shelf.set('k', value)
  return filename
}

/** Opens the shelf in a process that is not root. */
function asOrdinaryUser(options, flag) {
  return actor(newShelf(options.backend)).run(
    async ({ core, store }, { filename }, mode) => {
      // The checkout may be root's alone, so load what is needed first.
      await store.ready()
      if (process.getuid() === 0) process.setuid(65534)
      return (await core.open(filename, mode)).get('k')
    },
    options,
    flag,
  )
}

forBackends(repeats(FILE_BACKENDS, ['lmdb', 'dumb']), (backend) => {
  test("a file of no bytes opens with 'c' alone", async () => {
    const options = newShelf(backend)
    writeFileSync(options.filename, '')
    await expect(open(options.filename, 'r')).rejects.toMatchObject(code('UNKNOWN_FORMAT'))
    await fill(storeOf(options), [['k', 1]])
    expect(await objectOf(storeOf({ filename: options.filename }))).toEqual({ k: 1 })
  })

  test.each([...'rwcn'])(
    "a text file, a directory or another program's SQLite file is refused with '%s', and untouched",
    async (flag) => {
      const [text, folder, foreign] = [tempFile(), tempFile(), tempFile()]
      writeFileSync(text, 'my notes\n')
      mkdirSync(folder)
      const sqlite = new DatabaseSync(foreign)
      sqlite.exec('CREATE TABLE users (name)')
      sqlite.close()
      const before = [text, foreign].map((file) => readFileSync(file))
      for (const file of [text, folder, foreign]) {
        // Dumb and ndbm do not need the name itself, so a directory may have it.
        const beside = file === folder && ['dumb', 'ndbm'].includes(backend)
        for (const options of beside ? [{}] : [{ backend }, {}])
          await expect(open(file, flag, options)).rejects.toMatchObject({
            ...code('UNKNOWN_FORMAT'),
            message: expect.stringContaining(file),
          })
        expect(readdirSync(dirname(file))).toEqual(['shelf'])
      }
      expect([text, foreign].map((file) => readFileSync(file))).toEqual(before)
    },
  )

  test.each(['with', 'without'])(
    "'r' works for an ordinary user in a directory that cannot be written, %s lock files",
    async (locks) => {
      const filename = await written(backend)
      const folder = dirname(filename)
      for (const name of readdirSync(folder)) {
        if (locks === 'without' && name.includes('lock')) rmSync(`${folder}/${name}`)
        else chmodSync(`${folder}/${name}`, 0o444)
      }
      chmodSync(folder, 0o555)
      onTestFinished(() => chmodSync(folder, 0o755))
      expect(await asOrdinaryUser({ filename, backend }, 'r')).toBe(1)
      await expect(asOrdinaryUser({ filename, backend }, 'w')).rejects.toMatchObject(code('PERMISSION'))
      for (const name of readdirSync(folder)) chmodSync(`${folder}/${name}`, 0)
      await expect(asOrdinaryUser({ filename, backend }, 'r')).rejects.toMatchObject(code('PERMISSION'))
    },
  )
})

test.for([
  ['ndbm', '.db'],
  ['dumb', '.dat'],
  ['dumb', '.dir'],
])("naming %s's %s file opens the same shelf under the same lock", async ([backend, extension], context) => {
  need(context, backend === 'ndbm' && 'libdb')
  const filename = await written(backend)
  const before = readdirSync(dirname(filename))
  await using shelf = await open(filename + extension, 'c')
  expect([await shelf.get('k'), readdirSync(dirname(filename))]).toEqual([1, before])
  await expect(open(filename, 'w', { lockTimeout: 20 })).rejects.toMatchObject(code('LOCK_TIMEOUT'))
})

const stored = (filename, backend) =>
  storeOf({ filename, backend, flag: 'r' }).read((shelf) => shelf.get('k'))

test('where databases share a name, an extension or a backend picks its own', async (context) => {
  need(context, 'libdb')
  const name = await written('dumb', tempFile(), 'dumb')
  renameSync(`${await written('ndbm', tempFile(), 'ndbm')}.db`, `${name}.db`)
  renameSync(await written('sqlite3', tempFile(), 'sqlite3'), name)
  const found = []
  for (const extension of ['', '.db', '.dat', '.dir', '.bak']) found.push(await stored(name + extension))
  for (const backend of ['dumb', 'sqlite3']) found.push(await stored(name, backend))
  renameSync(name, `${name}.bak`)
  expect([...found, await stored(`${name}.bak`)].join(' ')).toBe(
    'ndbm ndbm dumb dumb dumb dumb sqlite3 sqlite3',
  )
})

test.for(['dumb', 'ndbm'])(
  '%s keeps its files beside a directory of the same name',
  async (backend, context) => {
    need(context, backend === 'ndbm' && 'libdb')
    const name = tempFile()
    mkdirSync(name)
    await expect(open(name, 'w', { backend })).rejects.toMatchObject(code('NOT_FOUND'))
    await expect(newStore(backend).backup(name)).rejects.toThrow('is a directory')
    await written(backend, name)
    expect([await stored(name), readdirSync(name)]).toEqual([1, []])
  },
)

test.for(['gnu', 'lmdb'])("SQLite's leftover files do not hide a %s file", async (backend, context) => {
  need(context, backend === 'gnu' && 'libgdbm')
  const name = await written(backend)
  for (const suffix of ['-wal', '-shm']) writeFileSync(name + suffix, Buffer.alloc(32_768, 1))
  expect([dbm.whichdb(name), await stored(name)]).toEqual([`dbm.${backend}`, 1])
})

test("looking at a SQLite file that this process has open leaves SQLite's lock on it", async (context) => {
  need(context, 'python3')
  const name = await written('sqlite3')
  const sqlite = new DatabaseSync(name)
  onTestFinished(() => sqlite.close())
  sqlite.exec('PRAGMA journal_mode = wal; SELECT * FROM Dict')
  expect(dbm.whichdb(name)).toBe('dbm.sqlite3')
  await expect(
    python('fcntl.lockf(open(args[0], "r+"), fcntl.LOCK_EX | fcntl.LOCK_NB)', name),
  ).rejects.toThrow('BlockingIOError')
})

test("files that only have a dumb database's extensions are not taken for a damaged one", async () => {
  const name = tempFile()
  for (const extension of ['.dat', '.bak']) writeFileSync(name + extension, 'my notes\n')
  expect(await stored(await written('lmdb', name))).toBe(1)
})

function patched(folder, extension, change) {
  const name = copyOfFixture(`python-shelves/${folder}`)
  const bytes = readFileSync(name + extension)
  writeFileSync(name + extension, change(bytes) ?? bytes)
  return name
}

const words =
  (at, ...numbers) =>
  (bytes) =>
    bytes.set(new Uint8Array(Uint32Array.from(numbers).buffer), at)

test.for([
  [
    'an old gdbm file of a 32-bit machine',
    'py3.11-gnu-p4',
    '',
    words(0, 0x13579ace, 4096, 4096, 4096, 10, 4096, 201),
    /32-bit little.*gdbm_dump/,
  ],
  [
    'a gdbm file of 32-bit x86 with wide offsets',
    'py3.11-gnu-p4',
    '',
    words(40, 336),
    /32-bit little.*gdbm_dump/,
  ],
  ['a file of an old Berkeley DB', 'py3.11-dbhash-p1', '', words(16, 5), /db_upgrade/],
  ['a file of a newer Berkeley DB', 'py3.11-ndbm-p5', '.db', words(16, 10), /newer.*db_dump/],
  ['an encrypted Berkeley DB file', 'py3.11-dbhash-p1', '', (bytes) => bytes.set([1], 24), /encrypted/],
  [
    'a dumb index that an editor saved',
    'py3.6-dumb-p3',
    '.dir',
    (bytes) => `\ufeff${bytes}`,
    /without the mark/,
  ],
])('%s is named as such, and not as damage', async ([, folder, extension, change, message], context) => {
  need(context, 'libgdbm', 'libdb')
  const error = await dbm.open(patched(folder, extension, change)).catch((error) => error)
  expect(error.message).toMatch(message)
  expect(error.message).not.toMatch(/damaged|restore|disk/i)
})

test("the files of another system's ndbm are named as such, and not as damage", async () => {
  const name = tempFile()
  for (const extension of ['.pag', '.dir']) writeFileSync(name + extension, Buffer.alloc(1024))
  await expect(dbm.open(name)).rejects.toMatchObject({
    ...code('UNKNOWN_FORMAT'),
    message: expect.stringContaining("other than GNU's"),
  })
})

test('a backend other than that of the file is refused by name', async () => {
  await expect(open(await written('dumb'), 'c', { backend: 'lmdb' })).rejects.toThrow(
    'is a dumb database, not lmdb',
  )
})

test('a gdbm file that another program has open is reported as locked', async (context) => {
  need(context, 'libgdbm')
  const filename = await written('gnu')
  await using _theirs = await open(filename, 'w', { lockfile: tempFile() })
  await expect(open(filename, 'r')).rejects.toMatchObject(code('LOCK_TIMEOUT'))
})

test.for([
  ['cd9a5713', '32-bit little-endian'],
  ['13579acf', '64-bit big-endian'],
])(
  'a gdbm file with the magic number %s is named as %s, with the way to convert it',
  async ([magic, variant], context) => {
    need(context, 'libgdbm')
    const file = copyOfFixture('python-shelves/py3.11-gnu-p4')
    writeFileSync(file, readFileSync(file).fill(magic, 0, 4, 'hex'))
    await expect(dbm.open(file)).rejects.toThrow(new RegExp(`${variant}.*gdbm_dump`))
  },
)

test('a write to an lmdb file that was deleted while open is refused, not lost', async () => {
  const store = newStore()
  const { location } = await store.stats()
  rmSync(location)
  await expect(fill(store, [['k', 1]])).rejects.toThrow('removed or replaced while open')
  expect(existsSync(location)).toBe(false)
})

test('a dumb shelf reuses the space of values that were replaced', async () => {
  const options = newShelf('dumb')
  const store = storeOf(options)
  for (let round = 0; round < 30; round++) await fill(store, [['k', round]])
  expect(statSync(`${options.filename}.dat`).size).toBeLessThanOrEqual(1024)
})
