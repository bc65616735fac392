import { closeSync, openSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { commitFirst } from '../../packages/core/src/backends/lmdb/commit.ts'
import { closeDatabase, openDatabase } from '../../packages/core/src/backends/lmdb/layout.ts'
import { loadLmdb } from '../../packages/core/src/binaries.ts'
import { flock } from '../../packages/core/src/lock/flock.ts'
import { actor, get, set } from '../support/actors.js'
import { need } from '../support/needs.js'
import { code, fill, newShelf, objectOf, stillPending, storeOf } from '../support/shelves.js'

await loadLmdb()

/** Holds the pin as a process does that was stopped while it opened the file, or with `shared`, committed. */
function stoppedAtPin({ filename }, { shared = false } = {}) {
  const fd = openSync(filename, 'r')
  onTestFinished(() => closeSync(fd))
  expect(flock.tryLock(fd, shared ? 'shared' : 'exclusive')).toBe(true)
  return () => flock.unlock(fd)
}

test('a commit survives another process that is in the middle of opening the file', async (context) => {
  need(context, 'strace')
  const options = newShelf()
  const store = storeOf(options)
  await fill(store, [['before', 1]])
  // LMDB maps the file after it has read the newest commit's number, and before it publishes that number.
  const slowed = ['-e', 'trace=mmap', '-e', 'inject=mmap:delay_exit=500000:when=1']
  const opener = actor(options, { under: ['strace', '-fqq', '-P', options.filename, ...slowed] })
  const opened = opener.run(get, 'before')
  await expect.poll(opener.stderr).toContain('mmap(')
  await fill(store, [['during', 1]])
  await opened
  await fill(store, [['after', 1]])
  expect(await objectOf(store)).toEqual({ before: 1, during: 1, after: 1 })
})

test('a stopped opener fails commits and compaction at lockTimeout, and holds up no reader', async () => {
  const options = newShelf('lmdb', { lockTimeout: 50 })
  const store = storeOf(options)
  await fill(store, [['before', 1]])
  const resume = stoppedAtPin(options)
  const timedOut = { ...code('LOCK_TIMEOUT'), message: expect.stringContaining('still opening it') }
  await expect(fill(store, [['during', 1]])).rejects.toMatchObject(timedOut)
  await expect(store.compact()).rejects.toMatchObject(timedOut)
  expect(await objectOf(storeOf(options))).toEqual({ before: 1 })
  resume()
  await fill(store, [['after', 1]])
  expect(await objectOf(store)).toEqual({ before: 1, after: 1 })
})

test('the wait for the lock and the wait for a stopped opener share one lockTimeout', async () => {
  const options = newShelf('lmdb', { lockTimeout: 2000 })
  const [first, second] = [storeOf(options), storeOf(options)]
  await second.ready()
  const held = await first.open('w')
  const resume = stoppedAtPin(options)
  const locked = Promise.withResolvers()
  const write = second.write((shelf) => shelf.set('k', 1).then(locked.resolve))
  const refused = expect(write).rejects.toMatchObject(code('LOCK_TIMEOUT'))
  await sleep(1000)
  await held.close()
  await Promise.race([locked.promise, refused])
  // With a lockTimeout of its own, the commit would still be waiting then, and would succeed.
  await sleep(50).then(() => sleep(1400))
  resume()
  await refused
})

test('an open waits for a commit under way, and gives up on one that is stopped', async () => {
  const options = newShelf('lmdb', { lockTimeout: 50 })
  await actor(options).run(set, 'k', 1)
  const resume = stoppedAtPin(options, { shared: true })
  const store = storeOf(options)
  await expect(store.ready()).rejects.toMatchObject(code('LOCK_TIMEOUT'))
  const read = objectOf(store)
  expect(await stillPending(read)).toBe(true)
  resume()
  expect(await read).toEqual({ k: 1 })
})

test('a file is not closed under a thread that is still writing to it', async () => {
  const db = openDatabase(newShelf().filename, 0o600)
  const events = []
  const close = db.close.bind(db)
  db.close = () => events.push('closing') && close()
  const committed = commitFirst(db, () => db.put('k', Buffer.alloc(1))).then(() => events.push('committed'))
  await Promise.all([committed, closeDatabase(db)])
  expect(events).toEqual(['committed', 'closing'])
})
