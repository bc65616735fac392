import { execFileSync } from 'node:child_process'
import { closeSync, openSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { flock } from '../../packages/core/src/lock/flock.ts'
import { actor, increment } from '../support/actors.js'
import {
  FILE_BACKENDS,
  forBackends,
  listen,
  newShelf,
  objectOf,
  range,
  storeOf,
  tempFile,
} from '../support/shelves.js'

/** Has each thread of the process's pool wait on a named pipe, until the function that this returns is called. */
async function fillPool(child) {
  const pipe = tempFile('pipe')
  execFileSync('mkfifo', [pipe])
  await child.run(async (self, path) => {
    await self.store.set('warm', true)
    const { open } = await self.load('node:fs/promises')
    self.blocked = Promise.all(Array.from({ length: 4 }, () => open(path, 'r').then((file) => file.close())))
  }, pipe)
  return async () => {
    const fd = openSync(pipe, 'w')
    // All that was queued behind the pipes has been through the pool by the time that the store has closed.
    await child.run((self) => self.blocked.then(() => self.store.close()))
    closeSync(fd)
  }
}

forBackends(FILE_BACKENDS, (backend) => {
  test("commits go on while the app's work fills libuv's pool, and none is made again afterwards", async () => {
    const options = newShelf(backend)
    const [busy, store] = [actor(options, { env: { UV_THREADPOOL_SIZE: '4' } }), storeOf(options)]
    const free = await fillPool(busy)
    await busy.run(({ store }) =>
      store.write((shelf) => Promise.all([shelf.clear(), shelf.set('k', 'stale'), shelf.set('gone', 1)])),
    )
    await busy.run(increment, 3)
    expect(await objectOf(store)).toEqual({ k: 'stale', gone: 1, count: 3 })
    await store.write((shelf) => Promise.all([shelf.clear(), shelf.set('k', 'newer'), shelf.set('new', 1)]))
    await free()
    expect(await objectOf(store)).toEqual({ k: 'newer', new: 1 })
  })
})

test('so does the extra sync of a fully durable store whose file a relaxed one opened first', async () => {
  const options = newShelf()
  const busy = actor({ ...options, durability: 'relaxed' }, { env: { UV_THREADPOOL_SIZE: '4' } })
  const free = await fillPool(busy)
  await busy.run(async ({ load }, same) => {
    const durable = (await load('@shelvedb/core')).createStore(same)
    await durable.set('k', 1)
    await durable.close()
  }, options)
  expect(await storeOf(options).get('k')).toBe(1)
  await free()
})

test('a batch that was called off holds up nobody when its file is replaced, or closed and opened again', async () => {
  const options = newShelf('lmdb', { lockTimeout: 3000 })
  const [busy, store] = [actor(options, { env: { UV_THREADPOOL_SIZE: '4' } }), storeOf(options)]
  const free = await fillPool(busy)
  await busy.run(increment, 1)
  await store.compact()
  await busy.run(increment, 1)
  await busy.run(async (self) => {
    const { createStore } = await self.load('@shelvedb/core')
    self.store.close()
    await new Promise((resolve) => setTimeout(resolve, 50))
    self.store = createStore(self.options)
    self.store.ready()
  })
  await sleep(200)
  await increment({ store }, 1)
  await free()
  expect(await store.get('count')).toBe(3)
})

test('a very large batch is not queued behind a full pool', async () => {
  const busy = actor(newShelf(), { env: { UV_THREADPOOL_SIZE: '4' } })
  const free = await fillPool(busy)
  const sleeps = await busy.run(async ({ store }) => {
    const { wait } = Atomics
    let count = 0
    Atomics.wait = (...args) => ++count && wait(...args)
    await store.write((shelf) => {
      for (let key = 0; key < 302_000; key++) shelf.set(String(key), 1)
    })
    return count
  })
  await free()
  expect(sleeps).toBeLessThan(500)
})

async function atTurnstile({ filename }) {
  const turnstile = openSync(`${filename}.lock-queue`, 'r')
  onTestFinished(() => closeSync(turnstile))
  await expect.poll(() => flock.tryLock(turnstile, 'shared') && !flock.unlock(turnstile)).toBe(false)
  await sleep(100)
}

/** Resolves once a process has been stopped in the queue for the lock that `held` has, and `held` has let go. */
async function stoppedInQueue(options, held, isQueued) {
  const waiter = actor(options)
  await waiter.run(({ store }) => store.ready())
  const done = waiter.run(({ store }) => store.update('count', (count = 0) => count + 1))
  await isQueued(waiter)
  waiter.signal('SIGSTOP')
  await sleep(50)
  await held.close()
  return () => waiter.signal('SIGCONT') && done
}

test("a process that is stopped while it waits for the shelf's lock holds up nobody, and is served when it goes on", async () => {
  const options = newShelf('lmdb', { lockTimeout: 60_000 })
  const store = storeOf({ ...options, lockTimeout: 5000 })
  const held = await store.open()
  const resume = await stoppedInQueue(options, held, () => atTurnstile(options))

  const waits = listen('lock')
  for (const _turn of range(20)) await increment({ store }, 1).then(() => sleep(3))
  expect(waits.length).toBeLessThan(10)

  // One store never rests, and another still gets its turns.
  let busy = true
  const load = Promise.all(
    range(8, async () => {
      while (busy) await store.set('busy', true)
    }),
  )
  await actor({ ...options, lockTimeout: 5000 }).run(increment, 5)
  expect(await resume()).toBe(26)
  busy = false
  await load
})

test('on PostgreSQL, the server drops such a process long before it would drop a holder', async () => {
  const options = newShelf('postgres', { lockTimeout: 60_000 })
  const store = storeOf({ ...options, lockTimeout: 5000 })
  const resume = await stoppedInQueue(options, await store.open(), () => sleep(500))
  await increment({ store }, 3)
  expect(await resume()).toBe(4)
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test('a process that is stopped while it waits for a key holds up nobody', async () => {
    const options = newShelf(backend, { writers: 'parallel', lockTimeout: 60_000 })
    const store = storeOf({ ...options, lockTimeout: 3000 })
    const held = await store.open()
    await held.lock('count')
    const resume = await stoppedInQueue(options, held, () => sleep(500))
    const addOne = () => store.update('count', (count = 0) => count + 1)
    for (const _turn of range(3)) await Promise.all(range(10, addOne))
    expect(await resume()).toBe(31)
  })
})

test('a writer that goes on after a pause is served, though readers have been passing it', async () => {
  const options = newShelf('lmdb', { lockTimeout: 60_000 })
  const held = await storeOf(options).open('c')
  const readers = range(3, () => actor({ ...options, readers: 'lock' }))
  const resume = await stoppedInQueue(options, held, () => atTurnstile(options))
  const reading = readers.map((reader) =>
    reader.run(async (self) => {
      const read = (shelf) => new Promise((resolve) => setTimeout(resolve, 30, shelf.has('count')))
      for (self.reads = 0; !(await self.store.read(read)); ) self.reads++
    }),
  )
  for (const reader of readers) await expect.poll(() => reader.run((self) => self.reads)).toBeGreaterThan(2)
  const readsOf = () => readers[0].run((self) => self.reads)
  const before = await readsOf()
  await Promise.all([resume(), ...reading])
  expect((await readsOf()) - before).toBeLessThan(6)
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test('processes in a long queue for a key are not taken for stopped', async () => {
    const options = newShelf(backend, { writers: 'parallel', lockTimeout: 60_000 })
    const actors = range(4, () => actor(options))
    await Promise.all(actors.map((one) => one.run(({ store }) => store.ready())))
    const takeTurns = async ({ store }, name) => {
      const add = (turns = []) => new Promise((resolve) => setTimeout(resolve, 30, [...turns, name]))
      while ((await store.update('turns', add)).length < 60);
    }
    await Promise.all(actors.map((one, name) => one.run(takeTurns, name)))
    const turns = (await storeOf(options).get('turns')).join('')
    expect(turns).not.toMatch(/(.)\1{9}/)
  })
})
