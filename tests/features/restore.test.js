import { spawnSync } from 'node:child_process'
import {
  chownSync,
  copyFileSync,
  cpSync,
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { createStore } from '@shelvedb/core'
import { expect, test } from 'vitest'
import { actor, get, hold, increment, set } from '../support/actors.js'
import { CLI, shelvedb } from '../support/cli.js'
import { garble, overwrite } from '../support/damage.js'
import { atEveryStep } from '../support/kill-at.js'
import { need } from '../support/needs.js'
import { newDatabase, PASSWORD, sql, tableOf } from '../support/postgres-server.js'
import {
  BACKENDS,
  code,
  effort,
  entriesOf,
  FILE_BACKENDS,
  fill,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  numbered,
  objectOf,
  ownPostgres,
  repeats,
  SHARED_BACKENDS,
  sharedPostgres,
  storeOf,
  tempFile,
  tempFolder,
} from '../support/shelves.js'

const SAVED = numbered(1200, (at) => `saved ${at};`.padEnd(at % 100 ? 20 : 900))
const LIVE = numbered(1500, (at) => `live ${at};`).slice(100)
const dataFileOf = ({ filename, backend }) => filename + ({ ndbm: '.db', dumb: '.dat' }[backend] ?? '')
const everything = ({ store }) => store.read((shelf) => Array.fromAsync(shelf.entries()))

async function filled(options, entries) {
  await using store = createStore(options)
  await fill(store, entries)
  return options
}

async function backupOf(backend, entries = SAVED) {
  const [options, copy] = [
    await filled(newShelf(FILE_BACKENDS.includes(backend) ? backend : 'lmdb'), entries),
    tempFile(),
  ]
  await using store = createStore(options)
  await store.backup(copy)
  return copy
}

forBackends(BACKENDS, (backend) => {
  test('a restore replaces all that a shelf has, and its store and its watches go on', async () => {
    const [store, copy] = [newStore(backend), await backupOf(backend)]
    await fill(store, LIVE)
    const watching = store.watch(['k000100'])
    await watching.next()
    await store.restore(copy)
    expect([await entriesOf(store), (await watching.next()).value]).toEqual([SAVED, [SAVED[100][1]]])
    await store.set('later', 1)
    expect([await store.check(), await store.count()]).toEqual([{ ok: true, keys: 1201, problems: [] }, 1201])
  })

  test('a restore from records that fail half way changes nothing, and one from none empties the shelf', async () => {
    const store = newStore(backend)
    await fill(store, LIVE.slice(0, 3))
    function* ending(last) {
      for (const [key] of numbered(1100)) yield { key, value: backend === 'ndbm' ? 1 : 'x'.repeat(9000) }
      yield last()
    }
    await expect(store.restore(ending(() => ({ key: 'f', value: () => {} })))).rejects.toMatchObject({
      ...code('INVALID_VALUE'),
      key: 'f',
    })
    const failure = Object.assign(new Error('The source failed'), { code: 'ENOENT' })
    await expect(store.restore(ending(() => Promise.reject(failure)))).rejects.toBe(failure)
    await expect(store.restore(new Map([['k', 1]]))).rejects.toThrow(TypeError)
    expect(await entriesOf(store)).toEqual(LIVE.slice(0, 3))
    await store.restore([])
    expect(await store.count()).toBe(0)
  })

  test('a backup that is damaged, missing or of another family is refused, and the shelf stays', async () => {
    const [store, copy] = [newStore(backend), await backupOf(backend)]
    await fill(store, LIVE)
    const file = dataFileOf({ filename: copy, backend })
    truncateSync(file, statSync(file).size >> 1)
    await expect(store.restore(copy)).rejects.toMatchObject(code('CORRUPT'))
    await expect(store.restore(tempFile())).rejects.toMatchObject(code('NOT_FOUND'))
    await expect(
      store.restore(await backupOf(NATIVE_BACKENDS.includes(backend) ? 'dumb' : 'lmdb', LIVE.slice(0, 1))),
    ).rejects.toThrow('shelvedb convert')
    expect(await entriesOf(store)).toEqual(LIVE)
  })
})

forBackends(NATIVE_BACKENDS, (backend) => {
  test('a restore keeps expiry times, leaves an open reader its state, and conflicts with a parallel writer that has read', async () => {
    const [store, source, copy] = [newStore(backend, { writers: 'parallel' }), newStore(), tempFile()]
    await source.set('k', 'saved', { expiresAt: 4e12 })
    await source.backup(copy)
    await store.set('k', 'live')
    const [reader, writer] = [await store.open('r'), await store.open('w')]
    await writer.set('copy', await writer.get('k'))
    await store.restore(copy)
    expect(await reader.get('k')).toBe('live')
    await reader.close()
    await expect(writer.close()).rejects.toMatchObject(code('CONFLICT'))
    const records = () => store.read((shelf) => Array.fromAsync(shelf.records()))
    expect(await records()).toEqual([{ key: 'k', value: 'saved', expiresAt: 4e12 }])
    await store.restore([...(await records()), { key: 'gone', value: 1, expiresAt: new Date(5) }])
    expect([await records(), await store.count()]).toEqual([
      [{ key: 'k', value: 'saved', expiresAt: 4e12 }],
      1,
    ])
    await expect(store.restore([{ key: 'k'.repeat(2000), value: 1 }])).rejects.toMatchObject(
      code('TOO_LARGE'),
    )
  })
})

forBackends(repeats(SHARED_BACKENDS, ['lmdb', 'sqlite3']), (backend) => {
  test('a process that writes throughout sees no mixture, and fails no write', async () => {
    const options = await filled(newShelf(backend, { lockTimeout: 60_000 }), Object.entries({ a: 0, z: 0 }))
    const [store, app, copy] = [
      storeOf(options),
      actor(options),
      await backupOf(backend, Object.entries({ a: 1e6, z: 1e6 })),
    ]
    const served = app.run(async (self) => {
      for (let round = 0; !self.stop && round < 100_000; round++) {
        await self.store.write((shelf) =>
          Promise.all(['a', 'z'].map((key) => shelf.update(key, (n) => n + 1))),
        )
        const [a, z] = await self.store.getMany(['a', 'z'])
        if (a !== z) throw new Error(`${a} is not ${z}`)
      }
    })
    await expect.poll(() => store.get('a')).toBeGreaterThan(2)
    for (let round = 0; round < 3; round++) {
      expect(await shelvedb('restore', copy, options.filename)).toMatchObject({ status: 0, stderr: '' })
      await expect.poll(() => store.get('a')).toBeGreaterThan(1e6 + 2)
    }
    await app.run((self) => Object.assign(self, { stop: true }).stop)
    await served
    expect((await store.check()).ok).toBe(true)
  })

  test("a restore creates a missing shelf, which the flag n then leaves alone, and waits for a writer's lock", async () => {
    const [options, copy] = [newShelf(backend), await backupOf(backend)]
    await expect(storeOf({ ...options, flag: 'r' }).restore(copy)).rejects.toMatchObject(code('READ_ONLY'))
    const store = storeOf({ filename: options.filename, flag: 'n', lockTimeout: 1000 })
    await store.restore(copy)
    expect([(await store.stats()).backend, await entriesOf(store)]).toEqual([backend, SAVED])
    await actor(options).run(hold)
    await expect(store.restore([])).rejects.toMatchObject(code('LOCK_TIMEOUT'))
  })
})

const RUINS = {
  'has lost its header': (file) => overwrite(file, 0, Buffer.alloc(8192, 0xa5)),
  'is garbled after its header': (file) =>
    overwrite(file, 8192, Buffer.alloc(statSync(file).size - 8192, 0xa5)),
  'was cut short': (file) => truncateSync(file, 9000),
  'was emptied': (file) => truncateSync(file, 0),
  'was deleted': (file) => rmSync(file),
  'was moved away': (file) => renameSync(file, join(dirname(file), 'broken')),
}

forBackends(repeats(FILE_BACKENDS, ['lmdb']), (backend) => {
  test.each(Object.keys(RUINS))('a file that %s is restored, and a running process follows', async (ruin) => {
    const [options, copy] = [await filled(newShelf(backend), LIVE), await backupOf(backend)]
    const app = actor(options)
    await app.run(set, 'k000100', 'changed')
    await app.run(({ sleep }) => sleep(50))
    RUINS[ruin](dataFileOf(options))
    expect(await shelvedb('restore', copy, options.filename)).toMatchObject({ status: 0, stderr: '' })
    expect(await app.run(everything)).toEqual(SAVED)
    await app.run(set, 'later', 1)
    expect(await storeOf(options).check()).toEqual({ ok: true, keys: 1201, problems: [] })
  })

  test.each(Object.keys(RUINS))(
    'a store whose file %s while it was open restores it by itself',
    async (ruin) => {
      const [options, copy] = [await filled(newShelf(backend), LIVE), await backupOf(backend)]
      const app = actor(options)
      await app.run(get, 'k000100')
      await app.run(({ sleep }) => sleep(50))
      RUINS[ruin](dataFileOf(options))
      await app.run(({ store }, path) => store.restore(path), copy)
      await app.run(set, 'later', 1)
      expect(await app.run(everything)).toEqual([...SAVED, ['later', 1]])
    },
  )
})

test.each([
  ['garbled', (file) => writeFileSync(file, 'not an index')],
  ['lost', (file) => rmSync(file)],
])('a dumb shelf whose index is %s is restored', async (_how, ruin) => {
  const options = await filled(newShelf('dumb'), LIVE)
  ruin(`${options.filename}.dir`)
  const store = storeOf(options)
  await store.restore(await backupOf('dumb'))
  expect(await entriesOf(store)).toEqual(SAVED)
})

test('a restore replaces neither the backup itself, nor a file that never was a shelf, nor a directory', async () => {
  const [copy, folder] = [await backupOf('sqlite3'), tempFolder()]
  for (const name of ['notes', 'notes.lock']) writeFileSync(join(folder, name), 'my notes')
  new DatabaseSync(join(folder, 'other.sqlite')).exec('CREATE TABLE mine (x)')
  const before = readFileSync(join(folder, 'other.sqlite'))
  for (const filename of [join(folder, 'notes'), join(folder, 'other.sqlite'), folder])
    for (const lockfile of [undefined, join(folder, 'notes.lock')])
      await expect(storeOf({ filename, lockfile }).restore(copy)).rejects.toMatchObject(
        code('UNKNOWN_FORMAT'),
      )
  expect([readdirSync(folder), readFileSync(join(folder, 'other.sqlite')).equals(before)]).toEqual([
    ['notes', 'notes.lock', 'other.sqlite'],
    true,
  ])
  await expect(storeOf({ filename: copy }).restore(copy)).rejects.toThrow('from itself')
})

test.each([
  ['restored', (copy, options) => storeOf(options).restore(copy)],
  ['copied by hand', (copy, { filename }) => copyFileSync(copy, filename)],
])(
  'a sqlite3 backup that is %s after a crash does not get the log of the crashed file',
  async (_how, restore) => {
    const [options, copy] = [await filled(newShelf('sqlite3'), LIVE), await backupOf('sqlite3')]
    const crashing = actor(options)
    await crashing.run(async (self) => {
      self.db = new (await self.load('node:sqlite')).DatabaseSync(self.options.filename)
      self.db.exec('DELETE FROM Dict WHERE rowid % 2')
    })
    await crashing.kill()
    expect(statSync(`${options.filename}-wal`).size).toBeGreaterThan(0)
    await restore(copy, options)
    const store = storeOf(options)
    expect([await entriesOf(store), (await store.check()).ok]).toEqual([SAVED, true])
    await store.set('k', 1)
    expect(readFileSync(options.filename)[18]).toBe(2)
  },
)

test('on PostgreSQL, a restore mends a table that was dropped, or that the server cannot read', async () => {
  const server = await ownPostgres()
  const [store, copy] = [storeOf({ filename: server.url }), await backupOf('lmdb')]
  await fill(store, LIVE)
  await sql(server.url, `DROP TABLE ${await tableOf(server.url)}`)
  await store.restore(copy)
  expect(await entriesOf(store)).toEqual(SAVED)
  await sql(server.url, 'CHECKPOINT')
  const [{ file }] = await sql(
    server.url,
    "SELECT current_setting('data_directory') || '/' || pg_relation_filepath($1) AS file",
    [await tableOf(server.url)],
  )
  await server.stop()
  overwrite(file, 0, Buffer.alloc(8192, 0xa5))
  await server.start()
  expect((await store.check()).ok).toBe(false)
  await store.restore(copy)
  expect([await entriesOf(store), (await store.check()).ok]).toEqual([SAVED, true])
})

test('on PostgreSQL, a restore that is killed leaves the old shelf, or none', async () => {
  for (const [options, left] of [
    [await filled(newShelf('postgres'), LIVE), LIVE],
    [newShelf('postgres'), 'SHELVE_NOT_FOUND'],
  ]) {
    const child = actor(options)
    const dying = child.run(({ store }) =>
      store.restore(
        (function* () {
          for (let at = 0; at < 3000; at++) yield { key: `k${at}`, value: 'x'.repeat(9000) }
          process.kill(process.pid, 'SIGKILL')
        })(),
      ),
    )
    await expect(dying).rejects.toThrow('SIGKILL')
    expect(await entriesOf(storeOf({ ...options, flag: 'r' })).catch((error) => error.code)).toEqual(left)
  }
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test('the command names the shelves that it does not restore, and restores them with --all', async () => {
    const [source, options, copy] = [
      newShelf(),
      backend === 'lmdb' ? newShelf() : { filename: await newDatabase(sharedPostgres()) },
      tempFile(),
    ]
    const shelf = `sessions ${crypto.randomUUID()}`
    for (const name of ['default', shelf]) await filled({ ...source, shelf: name }, [['k', name]])
    await shelvedb('backup', source.filename, copy, '--all')
    expect((await shelvedb('restore', copy, options.filename)).stderr).toContain(
      `not restored: ${shelf}. Add --all`,
    )
    expect(
      JSON.parse((await shelvedb('restore', copy, options.filename, '--all', '--json')).stdout).shelves,
    ).toEqual([shelf])
    expect([await storeOf(options).get('k'), await storeOf({ ...options, shelf }).get('k')]).toEqual([
      'default',
      shelf,
    ])
    await garble({ filename: copy, backend: 'lmdb' }, '"default"', '"dafault"')
    expect(await shelvedb('restore', copy, options.filename)).toMatchObject({
      status: 4,
      stderr: expect.stringContaining(`the backup ${copy} is damaged`),
    })
  })
})

forBackends(repeats(['lmdb', 'sqlite3', 'gnu', 'dumb'], ['dumb']), (backend) => {
  const [OLD, NEW] = [
    { b: 'old', c: 'old' },
    { a: 'new', b: 'new'.repeat(300) },
  ]
  const COMMANDS = {
    backup: (from, to) => ['backup', from, to, '--force'],
    restore: (from, to) => ['restore', from, to],
    convert: (from, to) => ['convert', from, to, '--force', '--backend', backend],
  }
  const cases = repeats(
    [
      ['backup', OLD],
      ['backup', undefined],
      ['restore', OLD],
      ['convert', undefined],
    ],
    [['backup', OLD]],
  )

  test.for(cases)(
    '%s over %o, killed before any of its renames, leaves that or the new one, and the next clears up',
    async ([command, earlier], context) => {
      need(context, 'strace')
      const [from, start] = [await backupOf(backend, Object.entries(NEW)), tempFolder()]
      if (earlier) await filled({ filename: join(start, 'to'), backend }, Object.entries(earlier))
      const read = async (filename) => {
        await using store = createStore({ filename, flag: 'r' })
        return await objectOf(store).catch(
          (error) => void expect(error.code).toMatch(/NOT_FOUND|CORRUPT|UNKNOWN_FORMAT/),
        )
      }
      const kills = await atEveryStep(effort(['rename'], ['rename', 'fsync', 'unlink']), async (run) => {
        const folder = tempFolder()
        cpSync(start, folder, { recursive: true })
        const to = join(folder, 'to')
        const ended = await run(...COMMANDS[command](from, to))
        expect(ended ? [NEW] : [earlier, NEW]).toContainEqual(await read(to))
        const drafts = () => readdirSync(folder).filter((name) => /draft-[\da-f-]{36}$/.test(name))
        for (const draft of drafts()) expect(await read(join(folder, draft, 'to'))).toBeUndefined()
        await using again = createStore({ filename: from })
        await again.backup(to, { overwrite: true })
        expect([await read(to), drafts()]).toEqual([NEW, []])
      })
      expect(kills).toBeGreaterThan(0)
    },
  )
})

test('a backup leaves alone the draft of one that is still under way, and nightly ones do not grow', async () => {
  const [store, folder] = [newStore('dumb'), tempFolder()]
  await fill(store, SAVED)
  const paused = Promise.withResolvers()
  const slow = storeOf({ filename: join(folder, 'slow') })
  const restoring = slow.restore([paused.promise].values())
  await expect.poll(() => readdirSync(folder).some((name) => name.includes('draft'))).toBe(true)
  const sizes = []
  for (let night = 0; night < 5; night++) {
    await store.backup(join(folder, 'nightly'), { overwrite: true })
    sizes.push(statSync(join(folder, 'nightly.dat')).size)
  }
  paused.resolve({ key: 'k', value: 1 })
  await restoring
  expect([await slow.get('k'), existsSync(join(folder, 'nightly.lock'))]).toEqual([1, false])
  expect(Math.max(...sizes)).toBeLessThan(2.1 * sizes[0])
})

test('a shelf that was missing gets the permissions of its backup, and under root the owner of its lock', async (context) => {
  const [options, copy] = [await filled(newShelf('lmdb', { mode: 0o600 }), LIVE), tempFile()]
  await shelvedb('backup', options.filename, copy)
  rmSync(options.filename)
  const root = process.getuid() === 0
  if (root) chownSync(`${options.filename}.lock-queue`, 65534, 65534)
  await shelvedb('restore', copy, options.filename)
  expect(statSync(options.filename).mode & 0o777).toBe(0o600)
  need(context, 'root')
  expect(['', '-lock'].map((suffix) => statSync(options.filename + suffix).uid)).toEqual([65534, 65534])
})

forBackends(['lmdb', 'dumb'], (backend) => {
  test('a backup replaces one that has a hard link, and leaves the linked one as it was', async () => {
    const [store, copy, older] = [newStore(backend), await backupOf(backend), tempFile()]
    for (const extension of backend === 'dumb' ? ['.dat', '.dir'] : [''])
      linkSync(copy + extension, older + extension)
    await fill(store, LIVE)
    for (let night = 0; night < 2; night++) await store.backup(copy, { overwrite: true })
    expect([
      await entriesOf(storeOf({ filename: copy })),
      await entriesOf(storeOf({ filename: older })),
    ]).toEqual([LIVE, SAVED])
  })
})

test('--all goes on past a damaged main shelf, follows a link to the backup, and does not go with a named shelf on a server', async () => {
  const [source, copy, link, to] = [newShelf(), tempFile(), tempFile(), tempFile()]
  for (const shelf of ['default', 'sessions']) await filled({ ...source, shelf }, [['k', shelf]])
  await shelvedb('backup', source.filename, copy)
  await garble(source, '"default"', '"dafault"')
  expect(await shelvedb('backup', source.filename, copy, '--all', '--force')).toMatchObject({
    status: 4,
    stderr: expect.stringContaining(`Backed up to ${copy}@sessions`),
  })
  symlinkSync(copy, link)
  await shelvedb('restore', link, to, '--all')
  expect([
    await storeOf({ filename: to }).get('k'),
    await storeOf({ filename: to, shelf: 'sessions' }).get('k'),
  ]).toEqual(['default', 'sessions'])
  expect((await shelvedb('restore', copy, newShelf('postgres').filename, '--all')).status).toBe(2)
})

test('a PostgreSQL table that was emptied by hand is CORRUPT, replaces no backup, and can start afresh', async () => {
  const [options, copy] = [await filled(newShelf('postgres'), LIVE), await backupOf('lmdb')]
  await sql(options.filename, `TRUNCATE ${await tableOf(options.filename)}`)
  const store = storeOf(options)
  for (const call of [() => store.set('k', 1), () => store.backup(copy, { overwrite: true })])
    await expect(call()).rejects.toThrow(/emptied.*start afresh/)
  await store.restore([])
  await store.set('k', 1)
  expect(await store.check()).toEqual({ ok: true, keys: 1, problems: [] })
})

forBackends(repeats(['lmdb', 'sqlite3'], ['lmdb']), (backend) => {
  test('after all files were moved away and the shelf restored, old and new processes share one lock', async () => {
    const [options, copy, away] = [newShelf(backend), await backupOf(backend, [['count', 0]]), tempFolder()]
    const [earlier, folder] = [actor(options), dirname(options.filename)]
    await earlier.run(set, 'count', 7)
    for (const name of readdirSync(folder)) renameSync(join(folder, name), join(away, basename(name)))
    await shelvedb('restore', copy, options.filename)
    const later = actor(options)
    await later.run(get, 'count')
    await Promise.all([earlier, later].map((child) => child.run(increment, 100)))
    expect(await later.run(get, 'count')).toBe(200)
  })
})

test('a store whose event loop stood still during a restore over its deleted file reads nothing old', async () => {
  const [options, copy] = [newShelf(), await backupOf('lmdb', [['k', 'saved']])]
  const store = storeOf(options)
  await store.set('k', 'live')
  await store.get('k')
  rmSync(options.filename)
  spawnSync(process.execPath, [CLI, 'restore', copy, options.filename])
  expect(await store.get('k')).toBe('saved')
})

test('an empty dumb backup is restored over a shelf that has lost its data', async () => {
  const options = await filled(newShelf('dumb'), LIVE)
  rmSync(`${options.filename}.dat`)
  const store = storeOf(options)
  await store.restore([])
  expect(await store.count()).toBe(0)
})

test("on PostgreSQL, a repair leaves an open reader its rows, and a table made anew has the app's rights", async () => {
  const [url, copy] = [new URL(await newDatabase(sharedPostgres())), await backupOf('lmdb', [['k', 'saved']])]
  const [admin, role] = [{ filename: url.href }, `app_${url.pathname.slice(1)}`]
  await filled(admin, [['k', 'live']])
  await sql(
    admin.filename,
    `CREATE ROLE ${role} LOGIN PASSWORD '${PASSWORD}'; GRANT ALL ON ALL TABLES IN SCHEMA public TO ${role}`,
  )
  url.username = role
  const app = storeOf({ filename: url.href })
  await garble(admin, '"features"', '"feetures"')
  const reader = await app.open('r')
  await storeOf(admin).restore(copy)
  expect(await reader.get('k')).toBe('live')
  await reader.close()
  await sql(admin.filename, 'DROP TABLE shelvedb_entries_1')
  await storeOf(admin).restore(copy)
  expect(await app.update('k', (text) => `${text}!`)).toBe('saved!')
})
