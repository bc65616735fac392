import { readdirSync, symlinkSync } from 'node:fs'
import { dirname, relative } from 'node:path'
import { expect, test } from 'vitest'
import { actor, get, hold, increment, release, set, thread } from '../support/actors.js'
import {
  code,
  FILE_BACKENDS,
  fill,
  forBackends,
  newShelf,
  numbered,
  objectOf,
  range,
  repeats,
  SHARED_BACKENDS,
  stillPending,
  storeOf,
  tempFile,
} from '../support/shelves.js'

/** So that a busy test machine is not taken for a stuck lock. */
const patient = { lockTimeout: 60_000 }

const INCREMENTS = repeats(250, 50)

forBackends(repeats(SHARED_BACKENDS, ['lmdb']), (backend) => {
  test.each([
    ['processes', actor],
    ['threads', thread],
  ])(`4 %s that each make ${INCREMENTS} increments lose none`, async (_kind, start) => {
    const options = newShelf(backend, patient)
    await Promise.all(range(4, () => start(options).run(increment, INCREMENTS)))
    expect(await objectOf(storeOf(options))).toEqual({ count: 4 * INCREMENTS })
  })

  test('when the holder is killed, 16 waiters go on, never two at once', async () => {
    const options = newShelf(backend, patient)
    const holder = actor(options)
    await holder.run(hold)
    const marker = tempFile()
    const exclusively = ({ store, fs, sleep }, file) =>
      store.write(async (shelf) => {
        fs.writeFileSync(file, '', { flag: 'wx' })
        await shelf.update('count', (count = 0) => sleep(2, count + 1))
        fs.rmSync(file)
      })
    const waiters = Promise.all(
      range(2, () => actor(options)).flatMap((child) => range(8, () => child.run(exclusively, marker))),
    )
    expect(await stillPending(waiters, 500)).toBe(true)
    await holder.kill()
    await waiters
    expect(await objectOf(storeOf(options))).toEqual({ count: 16 })
  })

  test('a worker thread that is terminated frees the lock', async () => {
    const options = newShelf(backend, patient)
    const worker = thread(options)
    await worker.run(hold)
    const store = storeOf(options)
    const waiting = fill(store, [['k', 1]])
    expect(await stillPending(waiting)).toBe(true)
    await worker.kill()
    await waiting
    expect(await objectOf(store)).toEqual({ k: 1 })
  })

  test("what one process commits, another reads at once, also after a compaction or the flag 'n'", async () => {
    const options = newShelf(backend, patient)
    await storeOf(options).ready()
    const seen = await actor(options).run(async ({ store, load, options }) => {
      const { execFileSync } = await load('node:child_process')
      const steps = [
        "s.write(db => db.set('k', 1))",
        "s.compact().then(() => s.write(db => db.set('k', 2)))",
        "s.open('n').then(db => db.close())",
      ]
      const values = [await store.read((shelf) => shelf.get('k'))]
      for (const step of steps) {
        // Blocking, so that no timer of this process runs between the commit and the read.
        const source = `const s = require('@shelvedb/core').createStore(${JSON.stringify(options)}); ${step}.then(() => s.close())`
        execFileSync(process.execPath, ['-e', source])
        values.push(await store.read((shelf) => shelf.get('k')))
      }
      return values
    })
    expect(seen).toEqual([undefined, 1, 2, undefined])
  })

  test('neither a busy process nor overlapping readers starve a writer', async () => {
    const options = newShelf(backend, { readers: 'lock', ...patient })
    const store = storeOf(options)
    await store.ready()
    for (const method of ['write', 'read']) {
      const busy = actor(options)
      await busy.run((self, name) => {
        const loop = async (pause) => {
          for (const end = Date.now() + 100_000; Date.now() < end; )
            await self.store[name]((shelf) =>
              self.sleep(pause).then(() => name === 'write' && shelf.set('busy', 1)),
            )
        }
        for (const pause of [3, 5, 7, 11]) loop(pause)
        return self.sleep(100)
      }, method)
      await increment({ store }, 5)
      await busy.kill()
    }
    expect(await get({ store }, 'count')).toBe(10)
  })
})

forBackends(repeats(FILE_BACKENDS, ['lmdb']), (backend) => {
  test('8 processes that create one shelf at once, by different names, share it and its lock', async () => {
    const { filename } = newShelf(backend)
    const [link, folderLink] = [tempFile('link'), tempFile('folder')]
    symlinkSync(filename, link)
    symlinkSync(dirname(filename), folderLink)
    const names = [filename, relative(process.cwd(), filename), link, `${folderLink}/shelf`]
    const children = range(8, (index) => actor({ filename: names[index % 4], backend, ...patient }))
    await Promise.all(children.map((child) => child.run(() => {})))
    await Promise.all(children.map((child) => child.run(increment, 10)))
    expect(await objectOf(storeOf({ filename }))).toEqual({ count: 80 })
    expect(readdirSync(dirname(link))).toEqual(['link'])
  })
})

test('a holder that is only stopped is never taken for dead', async () => {
  const options = newShelf('lmdb', { lockTimeout: 1500 })
  const holder = actor(options)
  await holder.run(hold)
  holder.signal('SIGSTOP')
  const store = storeOf(options)
  await expect(store.open('w')).rejects.toMatchObject(code('LOCK_TIMEOUT'))
  holder.signal('SIGCONT')
  await holder.run(release)
  expect(await objectOf(store)).toEqual({ uncommitted: true })
})

test("with one thread in libuv's pool, 100 waiters do not keep the holder from its file I/O", async () => {
  const options = newShelf('lmdb', patient)
  const work = ({ options, core, fs }) =>
    Promise.all(
      Array.from({ length: 100 }, async () => {
        const shelf = await core.open(options.filename, 'c', { lockTimeout: 60_000 })
        await shelf.update('count', (count = 0) => fs.promises.stat('.').then(() => count + 1))
        await shelf.close()
      }),
    )
  await actor(options, { env: { UV_THREADPOOL_SIZE: '1' } }).run(work)
  expect(await objectOf(storeOf(options))).toEqual({ count: 100 })
})

test('500 readers stay open over 500 commits, some with an iterator abandoned half way', async () => {
  const store = storeOf(newShelf())
  await fill(store, numbered(300))
  const readers = []
  for (const index of range(500)) {
    await set({ store }, 'n', index)
    readers.push(await store.open('r'))
    if (index % 10 === 0) await readers.at(-1).keys().next()
  }
  expect(await Promise.all(readers.map((reader) => reader.get('n')))).toEqual(range(500))
  await Promise.all(readers.map((reader) => reader.close()))
})

test("a thread that opens the same file does not expose this process's snapshots to other writers", async () => {
  const options = newShelf()
  const store = storeOf(options)
  await fill(store, numbered(2000))
  const reader = await store.open('r')
  const worker = thread(options)
  await worker.run(get, 'k')
  await worker.kill()
  await actor(options).run(async ({ store }, keys) => {
    for (let round = 0; round < 10; round++)
      await store.write((shelf) => keys.map(([key]) => shelf.set(key, `round ${round}`)))
  }, numbered(2000))
  expect(await Array.fromAsync(reader.entries())).toEqual(numbered(2000))
})

test('a snapshot taken before a compaction stays readable after it', async () => {
  const options = newShelf()
  const store = storeOf(options)
  await fill(store, numbered(2000))
  const reader = await store.open('r')
  await actor(options).run(({ store }) => store.compact().then(() => store.write((shelf) => shelf.clear())))
  await fill(store, [['after', 1]])
  expect(await objectOf(store)).toEqual({ after: 1 })
  expect(await Array.fromAsync(reader.entries())).toEqual(numbered(2000))
})
