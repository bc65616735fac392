import { existsSync, writeFileSync } from 'node:fs'
import { open } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { beforeEach, expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { counter, serveApart } from '../support/http.js'
import { need } from '../support/needs.js'
import { copyOfFixture, python } from '../support/python.js'
import {
  code,
  fill,
  forBackends,
  newShelf,
  objectOf,
  PYTHON_FORMATS,
  range,
  repeats,
  storeOf,
  tempFile,
} from '../support/shelves.js'

beforeEach((context) => need(context, 'python3', 'python3-gdbm', 'python3-bsddb3'))

forBackends(repeats(PYTHON_FORMATS, ['gnu']), (backend) => {
  test('Python reads a shelf that Node made, and Node what Python adds', async () => {
    const options = newShelf(backend)
    const store = storeOf(options)
    await fill(store, [
      ['', 'empty'],
      ["é\\'\n", { list: [1, 2.5, null], big: 2n ** 70n }],
      ['bytes', Buffer.from([0, 255])],
    ])
    const source =
      's = open_shelf(args[0], args[1], "w"); print(ascii([(k, s[k]) for k in [""] + args[2:]])); s["bytes"] = "y" * 600; del s[""]; s.close()'
    expect(await python(source, backend, options.filename, 'bytes', "é\\'\n")).toBe(
      `[('', 'empty'), ('bytes', b'\\x00\\xff'), ("\\xe9\\\\'\\n", {'list': [1, 2.5, None], 'big': ${2n ** 70n}})]`,
    )
    expect(await objectOf(store)).toEqual({
      bytes: 'y'.repeat(600),
      "é\\'\n": { list: [1, 2.5, null], big: 2n ** 70n },
    })
  })

  test('Python finds a record unchanged but for the one field that Node edited', async () => {
    const file = tempFile()
    await python(
      's = open_shelf(args[0], args[1], "n"); s["record"] = dict(samples(), visits=1); s.close()',
      backend,
      file,
    )
    await storeOf({ filename: file }).write((shelf) =>
      shelf.update('record', (record) => Object.assign(record, { visits: 2 })),
    )
    const source =
      'print(shape(open_shelf(args[0], args[1], "r")["record"]) == shape(dict(samples(), visits=2)))'
    expect(await python(source, backend, file)).toBe('True')
  })

  test("a Python process under Flask-Shelve's lock and a Node server increment one counter and lose nothing", async () => {
    const options = newShelf(backend, { lockTimeout: 60_000 })
    const server = await serveApart('fastify', counter, options)
    await server.post()
    const source = `for _ in range(200):
  with locked(args[1]):
    s = open_shelf(args[0], args[1]); s["count"] += 1; s.close()
    print(end=".")`
    let running = true
    const theirs = python(source, backend, options.filename).finally(() => (running = false))
    const client = async () => {
      let done = 0
      for (; running && done < 20_000; done++) expect((await server.post()).status).toBe(200)
      return done
    }
    const [, ...ours] = await Promise.all([theirs, ...range(4, client)])
    expect((await server.get()).body).toBe(ours.reduce((sum, done) => sum + done, 201))
  })
})

test.each(['read', 'write'])(
  'a Node process that never stops to %s still lets Python write',
  async (method) => {
    const options = newShelf('dumb')
    await actor(options).run(async (self, name) => {
      await self.store.ready()
      const loop = async (pause) => {
        for (const end = Date.now() + 150_000; Date.now() < end; )
          await self.store[name](() => self.sleep(pause))
      }
      for (const pause of [2, 3, 5]) loop(pause)
    }, method)
    expect(
      await python('for _ in range(3):\n  with locked(args[0]): print(end="in ")', options.filename),
    ).toBe('in in in')
  },
)

test("whichdb agrees with Python's, and also knows dbhash and lmdb", async () => {
  const files = ['py3.11-gnu-p4', 'py3.11-ndbm-p5', 'py3.6-dumb-p3', 'gdbm-compat-ndbm-p4'].map((name) =>
    copyOfFixture(`python-shelves/${name}`),
  )
  for (const backend of ['gnu', 'ndbm', 'dumb'])
    files.push((await storeOf(newShelf(backend)).stats()).location)
  for (const content of ['', 'abc', 'plain text, and long enough'])
    writeFileSync(files[files.push(tempFile()) - 1], content)
  files.push(tempFile(), `${tempFile()}/..`)
  expect(files.map(dbm.whichdb)).toEqual(
    JSON.parse(await python('import dbm; print(json.dumps([dbm.whichdb(f) for f in args]))', ...files)),
  )
  for (const backend of ['dbhash', 'lmdb', 'sqlite3'])
    expect(dbm.whichdb((await storeOf(newShelf(backend)).stats()).location)).toBe(`dbm.${backend}`)
})

test("GNU's own ndbm library reads a .pag file that Node has emptied and refilled", async (context) => {
  need(context, 'libgdbm-compat')
  const file = copyOfFixture('python-shelves/gdbm-compat-ndbm-p4')
  const db = await dbm.ndbm.open(file, 'n')
  await db.set('key', 'value')
  await db.close()
  const source = `from ctypes import *
class Datum(Structure): _fields_ = [("data", c_void_p), ("size", c_int)]
lib = CDLL("libgdbm_compat.so.4"); lib.dbm_open.restype = c_void_p; lib.dbm_firstkey.restype = lib.dbm_fetch.restype = Datum
db = c_void_p(lib.dbm_open(args[0].encode(), 0, 0)); found = lib.dbm_fetch(db, lib.dbm_firstkey(db)); print(string_at(found.data, found.size))`
  expect([db.library, await python(source, file), existsSync(`${file}.db`)]).toEqual([
    'GNU gdbm',
    "b'value'",
    false,
  ])
})

test("the empty key of a Python's Berkeley DB file survives long keys beside it", async () => {
  await using shelf = await open(copyOfFixture('python-shelves/py3.11-dbhash-p1'), 'w')
  for (const letter of 'abcdefgh') await shelf.set(letter.repeat(1900), 1).then(() => shelf.sync())
  expect([await shelf.get(''), await shelf.count()]).toEqual(['the empty key', 34])
})

test('what Node commits to SQLite is checkpointed, even while another program has the file open', async () => {
  const options = newShelf('sqlite3')
  const store = storeOf(options)
  await store.ready()
  await actor(options).run(async (self) => {
    self.open = new (await self.load('node:sqlite')).DatabaseSync(self.options.filename)
    self.open.exec('SELECT * FROM Dict')
  })
  await fill(store, [['k', 1]])
  expect(await python('print(dict(open_shelf("sqlite3", args[0], "r")))', options.filename)).toBe("{'k': 1}")
})

test("looking at a SQLite file that this process has open keeps the process's locks on it", async () => {
  const { filename } = newShelf()
  await using shelf = await open(filename, 'c', { backend: 'sqlite3' })
  await shelf.set('k', 1).then(() => shelf.sync())
  expect(dbm.whichdb(filename)).toBe('dbm.sqlite3')
  await expect(open(filename, 'r', { lockTimeout: 20 })).rejects.toMatchObject(code('LOCK_TIMEOUT'))
  const probe =
    'try: fcntl.lockf(open(args[0], "r+"), fcntl.LOCK_EX | fcntl.LOCK_NB)\nexcept OSError: print("locked")'
  expect(await python(probe, filename)).toBe('locked')
})
