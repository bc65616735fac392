import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { broken } from '../support/broken.js'
import { need } from '../support/needs.js'
import { forBackends, newShelf, objectOf, repeats, storeOf } from '../support/shelves.js'

// A process that starts after a kill repairs much by opening the shelf. One that was already running does not.

const FILES = { lmdb: [''], sqlite3: ['', '-wal'], dumb: ['.dat', '.dir'] }
const CALLS = repeats(
  ['pwrite64', 'write', 'writev', 'pwritev', 'fdatasync', 'fsync', 'rename', 'ftruncate'],
  ['pwrite64'],
)

/** An actor that dies as it returns from its `nth` such system call on the shelf's data. */
function doomed(options, call, nth) {
  const paths = FILES[options.backend].flatMap((suffix) => ['-P', options.filename + suffix])
  // SIGKILL would end it before the call. Strace counts the calls of each thread, so one thread must make them all.
  const inject = ['-e', `trace=${call}`, '-e', `inject=${call}:signal=ALRM:when=${nth}`]
  const under = ['strace', '-f', '-o', '/dev/null', ...paths, ...inject]
  return actor(options, { under, env: { UV_THREADPOOL_SIZE: '1' } })
}

const setBoth = ({ store }, round) =>
  store.write((shelf) => Promise.all([shelf.set('a', round), shelf.set('b', round)]))

async function copyAndRead({ store }) {
  await store.write(async (shelf) => shelf.set('copy', await shelf.get('a')))
  return store.read((shelf) => shelf.getMany(['a', 'b', 'copy']))
}

/** Kills a writer after each system call of its commit in turn, and has the survivor write each time. */
async function expectAllOrNothing(context, options, launch) {
  need(context, 'strace')
  const survivor = actor(options, launch)
  await survivor.run(setBoth, 0)
  let [round, kills] = [0, 0]
  for (const call of CALLS) {
    for (let nth = 1, killed = true; killed; nth++) {
      const victim = doomed({ ...options, writers: 'single' }, call, nth)
      killed = await victim.run(setBoth, ++round).then(
        () => false,
        (error) => error.message.includes('ended with SIGALRM') || Promise.reject(error),
      )
      await victim.kill()
      if (killed) kills++
      const [a, b, copy] = await survivor.run(copyAndRead)
      expect({ call, nth, b, copy }).toEqual({ call, nth, b: a, copy: a })
      if (!killed) expect(a).toBe(round)
    }
  }
  expect(kills).toBeGreaterThan(0)
}

const PROMISE = 'a running writer sees all of a killed commit, or none of it ever appears'

forBackends(repeats(Object.keys(FILES), ['lmdb']), (backend) => {
  test(PROMISE, (context) => expectAllOrNothing(context, newShelf(backend)))
})

test.runIf(repeats(true, false))(`${PROMISE}, if it is a parallel one`, (context) =>
  expectAllOrNothing(context, newShelf('lmdb', { writers: 'parallel' })),
)

test.runIf(repeats(true, false))(`${PROMISE}, if it cannot map LMDB's table, as outside Linux`, (context) =>
  expectAllOrNothing(context, newShelf('lmdb'), broken('shared memory')),
)

test("a watch that cannot map LMDB's table sees a commit that is published long after it was written", async (context) => {
  need(context, 'strace')
  const options = newShelf('lmdb')
  const watcher = actor(options, broken('shared memory'))
  await watcher.run(setBoth, 0)
  const next = (self) => {
    self.watch ??= self.store.watch(['a'])[Symbol.asyncIterator]()
    return Promise.race([self.watch.next().then(({ value }) => value), self.sleep(20_000, 'nothing')])
  }
  expect(await watcher.run(next)).toEqual([0])
  const changed = watcher.run(next)
  for (let nth = 1; (await objectOf(storeOf(options))).a === 0; nth++) {
    await expect(doomed(options, 'pwrite64', nth).run(setBoth, 1)).rejects.toThrow('SIGALRM')
    // The watch looks several times before the next open publishes the commit.
    await sleep(500)
    await actor(options).run(({ store }) => store.ready())
  }
  expect(await changed).toEqual([1])
})

test('a worker thread that ends while it hands a large commit to LMDB stores nothing, and frees the lock', async () => {
  const options = newShelf('lmdb', { lockTimeout: 20_000 })
  const source = `import(${JSON.stringify(import.meta.resolve('@shelvedb/core'))}).then(({ createStore }) =>
    createStore(${JSON.stringify(options)}).write(async (shelf) => {
      for (let index = 1000; index < 6000; index++) await shelf.set('key ' + index, index)
      const { charCodeAt } = String.prototype
      String.prototype.charCodeAt = function (at) {
        if (String(this) === 'key 5000' && new Error().stack.includes('writeKey')) process.exit(7)
        return charCodeAt.call(this, at)
      }
    }))`
  const status = await actor(options).run(async ({ load, sleep }, source) => {
    const [{ Worker }, { once }] = [await load('node:worker_threads'), await load('node:events')]
    return Promise.race([once(new Worker(source, { eval: true }), 'exit'), sleep(20_000, 'still running')])
  }, source)
  expect(status).toEqual([7])
  const store = storeOf(options)
  await store.write((shelf) => shelf.set('after', true))
  expect(await objectOf(store)).toEqual({ after: true })
})
