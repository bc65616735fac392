import { expect, test } from 'vitest'
import { actor, hold, release } from '../support/actors.js'
import { code, fill, listen, newShelf, newStore, range, stillPending, storeOf } from '../support/shelves.js'

test('a time-out says who holds the lock and since when', async () => {
  const options = newShelf('lmdb', { lockTimeout: 200 })
  const store = storeOf(options)
  const held = await store.open('w')
  await expect(store.open('w')).rejects.toThrow(/an open handle in this process has held it since 20\d\d-/)
  await held.close()
  const other = actor(options)
  await other.run(hold)
  await expect(store.open('w')).rejects.toMatchObject({
    ...code('LOCK_TIMEOUT'),
    message: expect.stringContaining(`process ${other.pid} has held it since`),
  })
})

test.each(['lmdb', 'postgres'])(
  'a wait for %s can be cancelled, and leaves nothing behind',
  async (backend) => {
    const options = newShelf(backend)
    const [store, other] = [storeOf(options), actor(options)]
    await other.run(hold)
    await expect(store.open('w', { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
      name: 'TimeoutError',
    })
    await expect(store.open('w', { signal: AbortSignal.abort('early') })).rejects.toBe('early')
    await other.run(release)
    await other.run(hold).then(() => other.run(release))
    await fill(store, [['k', 1]])
  },
)

test('readers held back for a writer go on when that writer gives up', async () => {
  const options = newShelf('dumb')
  const store = storeOf(options)
  const first = await store.open('r')
  for (const writers of [store, storeOf(options)]) {
    await writers.ready()
    const cancel = new AbortController()
    const writer = writers.open('w', { signal: cancel.signal }).catch(() => 'gave up')
    await stillPending(writer, 30)
    const reader = store.read(() => 'read')
    expect(await stillPending(reader)).toBe(true)
    cancel.abort()
    expect([await writer, await reader]).toEqual(['gave up', 'read'])
  }
  await first.close()
})

test('one waiter past maxWaiting is refused at once, and those before it go on', async () => {
  const store = newStore('memory', { maxWaiting: 3 })
  const held = await store.open('w')
  const waiting = range(3, (index) => store.write(() => index))
  await expect(store.write(() => {})).rejects.toThrow('3 others are waiting')
  await held.close()
  expect(await Promise.all(waiting)).toEqual([0, 1, 2])
})

test('diagnostics channels report lock waits, commits and rollbacks', async () => {
  const store = newStore()
  await store.ready()
  const [waits, commits, rollbacks] = ['lock', 'commit', 'rollback'].map(listen)
  const held = await store.open('w')
  const waiting = fill(store, [
    ['a', 1],
    ['b', 2],
  ])
  await held
    .set('c', 3)
    .then(() => held.rollback())
    .then(() => held.close())
  await waiting
  const { location } = await store.stats()
  expect(waits.at(-1)).toEqual({ location, mode: 'write', duration: expect.any(Number), acquired: true })
  expect(commits).toEqual([{ location, writers: 1, keys: 2, duration: expect.any(Number), error: undefined }])
  expect(rollbacks).toEqual([{ location, keys: 1 }])
})

test('a wait that is cancelled while its store is still opening never joins the queue', async () => {
  const options = newShelf('lmdb', { maxWaiting: 1 })
  const [holder, store, cancel] = [await storeOf(options).open(), storeOf(options), new AbortController()]
  const cancelled = store.open('w', { signal: cancel.signal })
  cancel.abort()
  await expect(cancelled).rejects.toThrow('aborted')
  await store.ready()
  const written = store.set('k', 1)
  await holder.close()
  await expect(written).resolves.toBeUndefined()
})
