import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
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
import { copyOfFixture } from '../support/python.js'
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

async function written(backend) {
  const { filename } = newShelf(backend)
  await using shelf = await open(filename, 'c', { backend })
  await shelf.set('k', 1)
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
        for (const options of [{ backend }, {}])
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
