import {
  chmodSync,
  chownSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { actor, get, hold, set, thread } from '../support/actors.js'
import { shelvedb } from '../support/cli.js'
import { ROOT } from '../support/compiler.js'
import { need } from '../support/needs.js'
import {
  code,
  FILE_BACKENDS,
  fill,
  forBackends,
  newShelf,
  objectOf,
  repeats,
  storeOf,
  tempFile,
  warnings,
} from '../support/shelves.js'

const NOBODY = 65534

async function written(backend, more) {
  const options = newShelf(backend, more)
  const store = storeOf(options)
  await fill(store, [['k', 1]])
  await store.close()
  return options
}

const mounting = (file, over) => ({
  under: ['unshare', '-rm', 'sh', '-c', 'mount --bind "$0" "$1" && shift && exec "$@"', file, over],
})

test.for(['an existing shelf', 'an empty file'])(
  '%s that is mounted as a single file is refused, with the way out',
  async (kind, context) => {
    need(context, 'a private mount namespace')
    const [{ filename: source }, filename] = [await written('lmdb'), tempFile('my shelf')]
    for (const empty of kind === 'an empty file' ? [source, filename] : [filename]) writeFileSync(empty, '')
    await expect(actor({ filename }, mounting(source, filename)).run(set, 'k', 2)).rejects.toMatchObject({
      ...code('UNSUPPORTED'),
      message: expect.stringContaining('Mount its directory'),
    })
    expect(readdirSync(dirname(filename))).toEqual(['my shelf'])
  },
)

test('a directory that is mounted elsewhere shares its lock', async (context) => {
  need(context, 'a private mount namespace')
  const [options, filename] = [await written('lmdb', { lockTimeout: 50 }), tempFile()]
  await actor({ filename }, mounting(dirname(options.filename), dirname(filename))).run(hold)
  await expect(fill(storeOf(options), [['k', 2]])).rejects.toMatchObject(code('LOCK_TIMEOUT'))
})

forBackends(repeats(FILE_BACKENDS, ['lmdb', 'dumb']), (backend) => {
  test('a data file with a hard link is refused for writing, and read with a warning', async () => {
    const [options, warned, link] = [await written(backend), warnings(), tempFile()]
    linkSync(options.filename + ({ dumb: '.dat', ndbm: '.db' }[backend] ?? ''), link)
    await expect(storeOf(options).ready()).rejects.toMatchObject(code('UNSUPPORTED'))
    expect([await objectOf(storeOf({ ...options, flag: 'r' })), warned]).toEqual([
      { k: 1 },
      [expect.stringContaining('hard link')],
    ])
    rmSync(link)
    await fill(storeOf(options), [['k', 2]])
  })

  test('a lock file that was deleted while the store was idle still excludes a later process', async () => {
    const options = newShelf(backend, { lockTimeout: 100 })
    const store = storeOf(options)
    await fill(store, [['k', 1]])
    for (const suffix of ['.lock', '.lock-queue']) rmSync(options.filename + suffix)
    await using _later = await storeOf(options).open()
    await expect(store.open()).rejects.toThrow(/waiting for the lock.*another store/)
  })

  test("whatever root creates beside another user's shelf belongs to that user", async (context) => {
    need(context, 'root')
    const { filename } = await written(backend)
    const folder = dirname(filename)
    const files = () => readdirSync(folder).map((name) => `${folder}/${name}`)
    for (const file of files())
      /lock|bak/.test(file.slice(folder.length)) ? rmSync(file) : chownSync(file, NOBODY, NOBODY)
    expect(await shelvedb('compact', filename)).toMatchObject({ status: 0 })
    await fill(storeOf({ filename, writers: backend === 'lmdb' ? 'parallel' : 'single' }), [['k', 2]])
    expect(files().filter((file) => lstatSync(file).uid !== NOBODY)).toEqual([])
  })
})

test("a writer that may not write LMDB's table of readers is told which file that is", async (context) => {
  need(context, 'root')
  const { filename } = await written('lmdb')
  for (const file of [dirname(filename), filename, `${filename}.lock`, `${filename}.lock-queue`])
    chownSync(file, NOBODY, NOBODY)
  chmodSync(`${filename}-lock`, 0o644)
  const write = async ({ core, store }, name) => {
    await store.ready()
    process.setuid(65534)
    await core.createStore({ filename: name }).write((shelf) => shelf.set('k', 2))
  }
  await expect(actor(newShelf()).run(write, filename)).rejects.toMatchObject({
    ...code('PERMISSION'),
    message: expect.stringContaining(`${filename}-lock`),
  })
})

test('of two containers with one process id the second is refused at once, and works when the first has gone', async (context) => {
  need(context, 'a private PID namespace')
  const options = await written('lmdb')
  const contained = () => actor(options, { under: ['unshare', '-rpf', '--kill-child', '--mount-proc'] })
  const [first, second] = [contained(), contained()]
  await first.run(set, 'k', 2)
  await expect(second.run(get, 'k')).rejects.toMatchObject({
    ...code('UNSUPPORTED'),
    message: expect.stringMatching(/another container.*PID namespace/),
  })
  expect(await objectOf(storeOf(options))).toEqual({ k: 2 })
  await first.kill()
  expect([await second.run(get, 'k'), second.stderr()]).toEqual([2, ''])
})

test('a thread is not taken for another container, whether those before it are running or have ended', async () => {
  const options = newShelf()
  const [first, second] = [thread(options), thread(options)]
  await first.run(set, 'k', 1)
  await second.run(set, 'k', 2)
  await first.kill()
  expect(await objectOf(storeOf(options))).toEqual({ k: 2 })
})

test('a shelf whose directory was reset while open shows nothing of what was deleted', async () => {
  const options = newShelf()
  const store = storeOf(options)
  await fill(store, [['k', 'old']])
  rmSync(dirname(options.filename), { recursive: true })
  mkdirSync(dirname(options.filename))
  await fill(storeOf(options), [['k', 'new']])
  await expect(objectOf(store)).rejects.toThrow('removed or replaced while open')
})

test('a child process inherits no descriptor of the shelf', async (context) => {
  need(context, '/proc')
  const { filename } = newShelf()
  const inherited = await actor({ filename, writers: 'parallel' }).run(async ({ store }) => {
    await store.write((shelf) => shelf.set('k', 1))
    return String(process.getBuiltinModule('node:child_process').execSync('ls -l /proc/self/fd'))
  })
  expect(inherited).not.toContain(filename)
})

test('a failure that is not the fault of the disk does not blame it', async () => {
  const exhausted = actor(newShelf(), { under: ['sh', '-c', 'ulimit -n 200 && exec "$@"', 'sh'] }).run(
    async ({ core, fs, options, store }) => {
      await store.ready()
      try {
        for (;;) fs.openSync(`${options.filename}.lock`)
      } catch {}
      await core.createStore(options).ready()
    },
  )
  await expect(exhausted).rejects.toThrow(/Too many files are open[^.]*\.$/)
  await expect(storeOf({ filename: tempFile('n'.repeat(300)) }).ready()).rejects.toThrow(/Check the path\.$/)
})

test("an lmdb shelf opens under Node's permission model", async () => {
  const options = await written('lmdb')
  const readable = [ROOT, dirname(options.filename)].map((folder) => `--allow-fs-read=${folder}`)
  const flags = [
    '--permission',
    '--allow-addons',
    ...readable,
    `--allow-fs-write=${dirname(options.filename)}`,
  ]
  expect(await actor(options, { flags }).run(get, 'k')).toBe(1)
})

test("the side files that root creates for a read-only shelf can be written by the shelf's owner", async (context) => {
  need(context, 'root')
  const { filename } = await written('lmdb')
  rmSync(`${filename}-lock`)
  chownSync(filename, NOBODY, NOBODY)
  chmodSync(filename, 0o444)
  await storeOf({ filename, flag: 'r' }).ready()
  expect(lstatSync(`${filename}-lock`).mode & 0o777).toBe(0o644)
})

test("a new shelf that root creates in another user's directory belongs to that user", async (context) => {
  need(context, 'root')
  const folder = dirname(tempFile())
  chownSync(folder, NOBODY, NOBODY)
  const store = storeOf({ filename: `${folder}/data/shelf` })
  await Promise.all([
    fill(store, [['k', 1]]),
    fill(storeOf({ filename: `${folder}/dumb`, backend: 'dumb' }), [['k', 1]]),
  ])
  await store.backup(`${folder}/copy`)
  expect(
    readdirSync(folder, { recursive: true }).filter((name) => lstatSync(`${folder}/${name}`).uid !== NOBODY),
  ).toEqual([])
})
