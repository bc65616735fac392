import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { broken } from '../support/broken.js'
import { need } from '../support/needs.js'
import { forBackends, newShelf, repeats } from '../support/shelves.js'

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
