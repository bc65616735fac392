import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { createStore } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { expect, onTestFinished, test, vi } from 'vitest'
import { actor, execute, hold } from '../support/actors.js'
import { CLI, shell, shelvedb } from '../support/cli.js'
import { need } from '../support/needs.js'
import {
  BACKENDS,
  code,
  entriesOf,
  FILE_BACKENDS,
  fill,
  forBackends,
  newShelf,
  newStore,
  numbered,
  storeOf,
  tempFile,
  tempFolder,
  warnings,
} from '../support/shelves.js'

const PAGE = 4096
const ENTRIES = numbered(3000, (at) => `value ${at};`.padEnd(100))

async function written(backend = 'lmdb', entries = ENTRIES, expiry = undefined) {
  const options = newShelf(backend)
  await using store = createStore(options)
  await fill(store, entries, expiry)
  return options
}

function damage(file, change) {
  const bytes = readFileSync(file)
  change(bytes)
  writeFileSync(file, bytes)
  return bytes
}

const pageWith = (bytes, text) => Math.floor(bytes.indexOf(text) / PAGE)
const wipe = (bytes, page) => bytes.fill(0, page * PAGE, (page + 1) * PAGE)
const newestMeta = (bytes) => (bytes.readUInt32LE(152) > bytes.readUInt32LE(PAGE + 152) ? 0 : PAGE)

async function recovered(options) {
  const filename = tempFile()
  const report = await storeOf(options).recover(filename)
  const store = storeOf({ filename })
  expect(await store.check()).toEqual({ ok: true, keys: report.keys, problems: [] })
  return { report, store, entries: await entriesOf(store) }
}

forBackends(BACKENDS, (backend) => {
  test('recover copies a sound shelf whole, and replaces nothing', async () => {
    const [store, filename] = [newStore(backend), tempFile()]
    await fill(store, ENTRIES)
    expect(await store.recover(filename)).toEqual({ ok: true, keys: 3000, problems: [] })
    await expect(store.recover(filename)).rejects.toThrow('exists already')
    expect(await entriesOf(storeOf({ filename }))).toEqual(ENTRIES)
  })
})

forBackends(FILE_BACKENDS, (backend) => {
  test('a value that cannot be read stops a backup, which leaves the earlier one, and recover saves the rest', async () => {
    const [options, copy] = [await written(backend, ENTRIES.slice(0, 5)), tempFile()]
    await storeOf(options).backup(copy)
    await closing(await dbm.open(options.filename, 'w'), (raw) =>
      raw.update('k000003', (bytes) => bytes.subarray(0, -1)),
    )
    const before = readdirSync(dirname(copy))
    await expect(storeOf(options).backup(copy, { overwrite: true })).rejects.toMatchObject(code('CORRUPT'))
    expect(readdirSync(dirname(copy))).toEqual(before)
    expect(await entriesOf(storeOf({ filename: copy }))).toEqual(ENTRIES.slice(0, 5))
    const { report, entries } = await recovered(options)
    expect(report).toMatchObject({ ok: false, keys: 4, problems: [{ key: 'k000003' }] })
    expect(entries).toEqual(ENTRIES.slice(0, 5).toSpliced(3, 1))
  })

  test('a database of raw bytes is backed up with a warning, but not over a sound shelf', async () => {
    const [{ filename }, copy, warned] = [newShelf(backend), tempFile(), warnings()]
    const values = ['some text', 'N. Smith', Buffer.of(1, 0, 0, 0), Buffer.of(3, 0, 0, 0)]
    await closing(await Reflect.get(dbm, backend).open(filename, 'c'), (raw) =>
      Promise.all(values.map((value, at) => raw.set(`k${at}`, value))),
    )
    for (const overwrite of [false, true]) await storeOf({ filename }).backup(copy, { overwrite })
    expect(warned).toEqual(Array(2).fill(expect.stringContaining('not verified')))
    expect(String(await closing(await dbm.open(copy), (raw) => raw.get('k0')))).toBe('some text')
    const sound = await written(backend, [['k', 1]])
    await expect(storeOf({ filename }).backup(sound.filename, { overwrite: true })).rejects.toMatchObject(
      code('CORRUPT'),
    )
  })

  test('a key that is not UTF-8 is no obstacle to a backup', async () => {
    const [options, copy, key] = [
      await written(backend, [['k', 1]]),
      tempFile(),
      Buffer.from('café', 'latin1'),
    ]
    await closing(await dbm.open(options.filename, 'w'), async (raw) => raw.set(key, await raw.get('k')))
    await storeOf(options).backup(copy)
    expect(await closing(await dbm.open(copy), (raw) => raw.has(key))).toBe(true)
  })
})

function closing(database, work) {
  return work(database).finally(() => database.close())
}

test('two lost pages cost only their own keys, and check and recover name both ranges', async () => {
  const options = await written()
  const bytes = damage(options.filename, (all) =>
    ['value 700;', 'value 2000;'].map((text) => wipe(all, pageWith(all, text))),
  )
  const { report, entries } = await recovered(options)
  const lost = report.problems.map(({ message }) =>
    /Keys from "(.*)" to "(.*)" may be missing/.exec(message).slice(1),
  )
  expect(lost).toHaveLength(2)
  expect(entries).toEqual(ENTRIES.filter(([key]) => !lost.some(([from, to]) => key >= from && key < to)))
  expect(entries.length).toBeGreaterThan(2900)
  expect(await storeOf(options).check()).toEqual(report)
  expect(readFileSync(options.filename).equals(bytes)).toBe(true)
})

test.each([
  ['root', (bytes) => wipe(bytes, bytes.readUInt32LE(newestMeta(bytes) + 136))],
  ['first page', (bytes) => wipe(bytes, 0)],
  ['whole header', (bytes) => wipe(wipe(bytes, 0), 1)],
])(
  'with its %s lost, a shelf still gives every key, with a warning about them all',
  async (_part, change) => {
    const options = await written()
    await closing(createStore(options), (store) => store.set('last', 1))
    damage(options.filename, change)
    const { report, entries } = await recovered(options)
    expect(entries).toEqual([...ENTRIES, ['last', 1]])
    expect(report.problems[0].message).toContain('Keys from the first to the last may be')
  },
)

test('a file that was cut short gives the keys that it still has', async () => {
  const options = await written()
  truncateSync(options.filename, PAGE * pageWith(readFileSync(options.filename), 'value 2000;'))
  const { report, entries } = await recovered(options)
  expect([report.ok, entries.length > 1900]).toEqual([false, true])
  expect(entries).toEqual(ENTRIES.slice(0, entries.length))
})

test('recover keeps expiry times, leaves out what has expired, and its keys are purged later', async () => {
  const options = await written('lmdb', [['later', 1]], { expiresAt: 4e12 })
  await closing(createStore(options), (store) => store.set('gone', 1, { ttl: 0 }))
  const { store, entries } = await recovered(options)
  expect([entries, await store.read((shelf) => shelf.expiresAt('later'))]).toEqual([[['later', 1]], 4e12])
  vi.setSystemTime(5e12)
  onTestFinished(() => void vi.useRealTimers())
  expect(await store.count()).toBe(0)
})

test("recover waits for a writer's lock, and refuses a file that is no shelf", async () => {
  const options = await written()
  await actor(options).run(hold)
  const [notes, to] = [tempFile(), tempFile()]
  await expect(storeOf({ ...options, lockTimeout: 50 }).recover(to)).rejects.toMatchObject(
    code('LOCK_TIMEOUT'),
  )
  writeFileSync(notes, 'my notes'.repeat(5000))
  await expect(storeOf({ filename: notes }).recover(to)).rejects.toMatchObject(code('UNKNOWN_FORMAT'))
  await expect(storeOf({ filename: `${notes}2` }).recover(to)).rejects.toMatchObject(code('NOT_FOUND'))
  expect([readdirSync(dirname(to)), readdirSync(dirname(notes))]).toEqual([[], ['shelf']])
})

test('a dumb shelf whose data was cut short gives the values that are left, and names the others', async () => {
  const options = await written('dumb', ENTRIES.slice(0, 40))
  truncateSync(`${options.filename}.dat`, 37 * 512)
  const { report, entries } = await recovered(options)
  const all = [...entries.map(([key]) => key), ...report.problems.map(({ key }) => key)].sort()
  expect([entries.length, all]).toEqual([37, ENTRIES.slice(0, 40).map(([key]) => key)])
})

test.each([1, 2])(
  'a changed key is found by check, and makes a scan fail, not loop or stop short (bit %i)',
  async (bit) => {
    const options = await written()
    const store = storeOf(options)
    await store.ready()
    // In place, and after the open has verified the file.
    const at = readFileSync(options.filename).indexOf('k000127')
    const fd = openSync(options.filename, 'r+')
    writeSync(fd, Buffer.from([0x6b ^ (bit << 2)]), 0, 1, at)
    closeSync(fd)
    await expect(entriesOf(store)).rejects.toMatchObject(code('CORRUPT'))
    expect((await store.check()).problems[0].message).toContain('out of order')
  },
)

test.each(['lmdb', 'sqlite3'])(
  'a %s shelf that was emptied is CORRUPT, while a new empty file becomes a shelf',
  async (backend) => {
    const [options, fresh] = [await written(backend, [['k', 1]]), newShelf(backend)]
    // File times are coarse.
    await setTimeout(20)
    for (const { filename } of [options, fresh]) writeFileSync(filename, '')
    for (const flag of ['c', 'r'])
      await expect(storeOf({ ...options, flag }).ready()).rejects.toThrow(
        /damaged.*To start afresh, delete the file/,
      )
    expect(await Promise.all([storeOf(fresh).count(), storeOf(fresh).count()])).toEqual([0, 0])
    rmSync(options.filename)
    writeFileSync(options.filename, '')
    expect(await storeOf(options).count()).toBe(0)
  },
)

test('the command says what recover has lost, and convert leaves nothing at its target', async () => {
  const [{ filename }, to] = [
    await written('dumb', [
      ['a', 1],
      ['b', 2],
    ]),
    tempFile(),
  ]
  truncateSync(`${filename}.dat`, 512)
  expect([(await shelvedb('convert', filename, to)).status, existsSync(to)]).toEqual([4, false])
  const { status, stdout } = await shelvedb('recover', filename, to)
  expect([status, stdout]).toEqual([
    4,
    expect.stringMatching(/^Cannot read "b".*\nSaved 1 key to .* Found 1 problem/),
  ])
  expect((await shelvedb('recover', filename, to)).status).toBe(6)
})

forBackends(['lmdb', 'ndbm', 'dumb'], (backend) => {
  test('backup names the shelves that it leaves out, and copies them with --all', async () => {
    const [options, to, names] = [
      await written(backend, [['k', 'main']]),
      tempFile(),
      ['a b/c', 'sessions.v2'],
    ]
    for (const shelf of names)
      await closing(createStore({ ...options, shelf }), (store) => store.set('k', shelf))
    expect((await shelvedb('backup', options.filename, to)).stderr).toContain(
      'not copied: a b/c, sessions.v2. Add --all',
    )
    const { stdout } = await shelvedb('backup', options.filename, to, '--all', '--force', '--json')
    expect(JSON.parse(stdout)).toEqual({ backup: to, shelves: names })
    for (const shelf of names) expect(await storeOf({ filename: to, shelf }).get('k')).toBe(shelf)
  })

  test('backup --all fails for a damaged named shelf, after copying the others', async () => {
    const [options, to] = [await written(backend, [['k', 1]]), tempFile()]
    await closing(createStore({ ...options, shelf: 'sessions' }), (store) => store.set('k', 2))
    writeFileSync(`${options.filename}@jobs`, Buffer.alloc(PAGE))
    const file = options.filename + ({ ndbm: '.db', dumb: '.dat' }[backend] ?? '')
    const { status, stderr } = await shelvedb('backup', file, to, '--all')
    expect([status, stderr]).toEqual([4, expect.stringContaining('The shelf jobs was not copied')])
    expect(await storeOf({ filename: to, shelf: 'sessions' }).get('k')).toBe(2)
  })
})

test('on a full disk, a dump that is cut short fails, and opening or creating a shelf is IO and no signal', async (context) => {
  need(context, 'a private mount namespace')
  const [{ filename }, disk] = [await written('lmdb', ENTRIES.slice(0, 300)), tempFolder()]
  const run = (line) => `"${process.execPath}" "${CLI}" ${line}; echo $? >&2`
  const lines = [
    `mount -t tmpfs -o size=1m none ${disk} && cd ${disk}`,
    run(`backup ${filename} copy >/dev/null`),
    'head -c 8192 /dev/zero >room; cat /dev/zero >filler 2>/dev/null; rm room',
    run(`export ${filename} >dump`),
    run('get copy k000001'),
    run('set new k 1'),
  ]
  const { stderr } = await execute('unshare', ['-rm', 'sh', '-c', lines.join('\n')])
  expect(stderr.match(/^\d+$/gm)).toEqual(['0', '7', '7', '7'])
  expect(stderr.match(/no space left/gi)).toHaveLength(3)
})

test('an empty file still becomes a shelf after a creation that failed', async () => {
  const { filename } = newShelf()
  writeFileSync(filename, '')
  expect((await shell(`trap "" XFSZ; ulimit -f 4; shelvedb set ${filename} k 1`)).status).toBe(7)
  expect((await shelvedb('set', filename, 'k', '1')).status).toBe(0)
})

test("a file with the larger pages of Apple's processors is recovered without its header too", async () => {
  const { filename } = newShelf()
  const { open } = createRequire(new URL('../../packages/core/', import.meta.url))('lmdb')
  const raw = open({
    path: filename,
    noSubdir: true,
    pageSize: 4 * PAGE,
    encoding: 'binary',
    keyEncoding: 'binary',
  })
  await closing(raw, () => raw.put(Buffer.from('\0shelvedb'), Buffer.from('1')))
  await closing(createStore({ filename }), (store) => fill(store, ENTRIES))
  damage(filename, (bytes) => bytes.fill(0, 0, 8 * PAGE))
  expect((await recovered({ filename })).entries).toEqual(ENTRIES)
})

forBackends(['ndbm'], () => {
  test('a shelf whose one file was emptied does not give way to a new one of another backend', async () => {
    const { filename } = await written('ndbm', [['k', 1]])
    await setTimeout(20)
    writeFileSync(`${filename}.db`, '')
    await expect(storeOf({ filename }).ready()).rejects.toThrow(/\.db is damaged.*To start afresh/)
  })
})

forBackends(['gnu'], () => {
  test('a file that cannot list all of its keys still gives those before the damage', async () => {
    const options = await written('gnu')
    // A bucket holds the first four bytes of each key, and nothing else has those without the rest.
    damage(options.filename, (bytes) =>
      wipe(bytes, Math.floor([...bytes.toString('latin1').matchAll(/k000(?!\d{3})/g)].at(-1).index / PAGE)),
    )
    const { report, entries } = await recovered(options)
    expect([report.ok, entries.length > 0]).toEqual([false, true])
    expect(ENTRIES).toEqual(expect.arrayContaining(entries))
  })
})

test('a shelf that has lost its header is called damaged, and check says what is left', async () => {
  const options = await written()
  await closing(createStore(options), (store) => store.set('last', 1))
  damage(options.filename, (bytes) => wipe(bytes, 0))
  await expect(storeOf(options).ready()).rejects.toThrow(/damaged.*shelvedb recover/)
  expect(await storeOf(options).check()).toMatchObject({ ok: false, keys: 3001 })
})

test.each([
  [147, 0],
  [147, 6],
  [148, 2],
  [148, 3],
])(
  'a header that claims a vast file (byte %i, bit %i) is CORRUPT, and neither hangs recover nor stops a restore',
  async (byte, bit) => {
    const [options, copy] = [await written(), tempFile()]
    damage(options.filename, (bytes) => (bytes[newestMeta(bytes) + byte] ^= 1 << bit))
    const child = actor(options)
    expect(await child.run(({ store }) => store.check())).toMatchObject({ ok: false, keys: 3000 })
    await child.run(({ store }, path) => store.recover(path).then(() => store.restore(path)), copy)
    expect(await entriesOf(storeOf(options))).toEqual(ENTRIES)
  },
)
