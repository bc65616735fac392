import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { dirname } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { actor } from '../support/actors.js'
import { need } from '../support/needs.js'
import { FILE_BACKENDS, forBackends, newShelf, numbered, range, repeats } from '../support/shelves.js'

const OLD = numbered(200, (index) => `${index}`.padEnd(300))

const fillOld = ({ store }, entries) =>
  store.write((shelf) => void entries.map(([key, value]) => shelf.set(key, value)))
const readAll = ({ store }) => store.read((shelf) => Array.fromAsync(shelf.entries()))

/** Five writers, and right behind the first of them, so that it shares its batch, one that only reads. */
function doomedBatch({ store }) {
  const write = (index) => store.write((shelf) => shelf.set(`new ${index}`, 'x'.repeat(100_000)))
  const [first, reader, ...others] = [
    write(0),
    store.write((shelf) => shelf.has('new 0')),
    ...[1, 2, 3, 4].map(write),
  ]
  return Promise.all([first, ...others, reader].map((one) => one.then(String, (error) => error.code)))
}

async function worksAgain(child) {
  expect(await child.run(doomedBatch)).toEqual([...range(5, () => 'undefined'), 'true'])
  expect(await child.run(({ store }) => store.check())).toEqual({ ok: true, keys: 205, problems: [] })
}

forBackends(repeats(FILE_BACKENDS, ['lmdb', 'sqlite3']), (backend) => {
  test('on a full disk a batch and its readers get IO, older data is whole, and room makes it work again', async (context) => {
    need(context, 'a private mount namespace')
    const options = newShelf(backend)
    const child = actor(options, {
      under: [
        'unshare',
        '-rm',
        'sh',
        '-c',
        'mount -t tmpfs -o size=4m none "$0" && exec "$@"',
        dirname(options.filename),
      ],
    })
    await child.run(fillOld, OLD)
    for (const room of [100_000, 0]) {
      await child.run(({ fs, options }, left) => {
        const { bavail, bsize } = fs.statfsSync(`${options.filename}.lock`)
        fs.appendFileSync(`${options.filename}.filler`, Buffer.alloc(bavail * bsize - left))
      }, room)
      expect(await child.run(doomedBatch)).toEqual(range(6, () => 'SHELVE_IO'))
      expect(await child.run(readAll)).toEqual(OLD)
    }
    await expect(child.run(({ store }) => store.compact())).rejects.toMatchObject({ code: 'SHELVE_IO' })
    expect(await child.run(readAll)).toEqual(OLD)
    await child.run(({ fs, options }) => fs.rmSync(`${options.filename}.filler`))
    await worksAgain(child)
  })

  test('when a sync fails with an I/O error, nobody is told that the batch is stored', async (context) => {
    need(context, 'strace', 'the right to trace a running process')
    const child = actor(newShelf(backend))
    await child.run(fillOld, OLD)
    const strace = spawn('strace', [
      '-f',
      '-p',
      child.pid,
      '-o',
      '/dev/null',
      '-e',
      'trace=fsync,fdatasync',
      '-e',
      'inject=fsync,fdatasync:error=EIO',
    ])
    onTestFinished(() => void strace.kill())
    await once(strace.stderr, 'data')
    expect(await child.run(doomedBatch)).toEqual(range(6, () => 'SHELVE_IO'))
    strace.kill()
    await once(strace, 'exit')
    expect((await child.run(readAll)).slice(0, 200)).toEqual(OLD)
    await worksAgain(child)
  })
})

test('a commit that fails runs no callback of afterCommit, also when it is made beside a full pool', async (context) => {
  need(context, 'a private mount namespace')
  const options = newShelf()
  const mount = ['unshare', '-rm', 'sh', '-c', 'mount -t tmpfs -o size=2m none "$0" && exec "$@"']
  const child = actor(options, { under: [...mount, dirname(options.filename)] })
  const outcomes = await child.run(async ({ store, load }) => {
    const { scrypt } = await load('node:crypto')
    const ran = []
    const write = (size) =>
      store
        .write((shelf) => void [shelf.set('k', 'x'.repeat(size)), shelf.afterCommit(() => ran.push(size))])
        .then(String, (error) => error.code)
    const results = [await write(4e6), await write(1)]
    const hashes = Array.from({ length: 16 }, () => new Promise((done) => scrypt('a', 'b', 32, done)))
    results.push(await write(5e6), await write(2))
    await Promise.all(hashes)
    return [results, ran, await store.get('k')]
  })
  expect(outcomes).toEqual([['SHELVE_IO', 'undefined', 'SHELVE_IO', 'undefined'], [1, 2], 'xx'])
})
