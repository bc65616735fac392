import { setImmediate as nextTurn } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { openMemory } from '../../packages/core/src/backends/memory.ts'
import { EVERYTHING } from '../../packages/core/src/kv/keys.ts'
import { settingsFrom } from '../../packages/core/src/store/options.ts'
import { Engine } from '../../packages/core/src/tx/engine.ts'
import {
  code,
  fill,
  forBackends,
  listen,
  newStore,
  objectOf,
  range,
  SHARED_BACKENDS,
  stillPending,
} from '../support/shelves.js'

forBackends(SHARED_BACKENDS, (backend) => {
  test('64 concurrent writers share a few commits, and none is acknowledged before its own', async () => {
    const store = newStore(backend)
    await store.ready()
    const commits = listen('commit')
    const durable = () => commits.reduce((writers, commit) => writers + commit.writers, 0)
    const early = await Promise.all(
      range(64, async () => (await store.write((shelf) => shelf.update('n', (n = 0) => n + 1))) > durable()),
    )
    expect(early).not.toContain(true)
    expect(commits.length).toBeLessThanOrEqual(8)
    expect(await objectOf(store)).toEqual({ n: 64 })
  })
})

/** An engine whose commits wait until the test lets them finish or fail. */
function withSlowDisk(options = {}) {
  const backend = openMemory()
  const disk = []
  const lock = backend.lock
  backend.lock = () => {
    const session = lock()
    const { apply } = session
    session.apply = (changes) =>
      new Promise((finish, fail) => disk.push({ finish, fail })).then(() => apply(changes))
    return session
  }
  const engine = new Engine(backend, settingsFrom(options, {}), false, [])
  onTestFinished(() => void engine.close())
  const begin = (mode) => engine.begin(mode, { label: 'the test', endsItself: true })
  const write = async (key) => {
    const writer = await begin('write')
    writer.put(key, Buffer.from(key))
    return writer.commit()
  }
  return { disk, begin, write }
}

test('a reader never sees a batch that is not yet durable, and the next writer does', async () => {
  const { disk, begin, write } = withSlowDisk()
  const first = write('a')
  await expect.poll(() => disk.length).toBe(1)
  const second = write('b')
  const next = await begin('write')
  expect((await next.scan(EVERYTHING, 9, 'values')).entries.map(([key]) => key)).toEqual(['a', 'b'])
  expect(begin('read').get('a')).toBeUndefined()
  expect(await stillPending(first)).toBe(true)
  disk[0].finish()
  await first
  expect([begin('read').get('a'), begin('read').get('b')]).toEqual([Buffer.from('a'), undefined])
  await expect.poll(() => disk.length).toBe(2)
  disk[1].finish()
  await second
})

test.each([true, false])(
  'a writer that only read a batch answers when that is durable (commit: %s)',
  async (commit) => {
    const { disk, begin, write } = withSlowDisk()
    const written = write('a')
    await nextTurn()
    const ended = (await begin('write'))[commit ? 'commit' : 'rollback']()
    expect(await stillPending(ended)).toBe(true)
    disk[0].finish()
    await Promise.all([written, ended])
  },
)

test('a failed batch fails its writers and all who read from it, and the next one works', async () => {
  const { disk, begin, write } = withSlowDisk()
  const inBatch = [write('a'), write('b')]
  await expect.poll(() => disk.length).toBe(1)
  const behind = write('c')
  const running = await begin('write')
  const waiting = write('d')
  disk[0].fail(new Error('the disk is gone'))
  for (const { reason } of await Promise.allSettled([...inBatch, behind]))
    expect(reason).toMatchObject(code('IO'))
  expect(() => running.get('a')).toThrow('the disk is gone')
  await expect(running.commit()).rejects.toMatchObject(code('IO'))
  await expect.poll(() => disk.length).toBe(2)
  disk[1].finish()
  await waiting
  expect(
    begin('read')
      .scan(EVERYTHING, 9, 'values')
      .entries.map(([key]) => key),
  ).toEqual(['d'])
})

test("with readers: 'lock', a reader waits for the batch before it", async () => {
  const { disk, begin, write } = withSlowDisk({ readers: 'lock' })
  const written = write('a')
  await nextTurn()
  const reader = begin('read')
  expect(await stillPending(reader)).toBe(true)
  disk[0].finish()
  await written
  expect((await reader).get('a')).toEqual(Buffer.from('a'))
})

test.each(['single', 'parallel'])(
  "a %s writer's scan over the many deletions of an earlier batch goes on when that batch lands",
  async (writers) => {
    const store = newStore('lmdb', { writers, durability: 'relaxed' })
    for (const count of [40_000, 80_000]) {
      await fill(store, [...range(count, (at) => [`a:${at}`, at]), ['b', 1]])
      const inTurn = (work) => store.write((shelf) => shelf.lock('turn').then(() => work(shelf)))
      const cleared = inTurn((shelf) => shelf.clear({ prefix: 'a:' }))
      expect((await inTurn((shelf) => shelf.page({ limit: 1 }))).entries).toEqual([['b', 1]])
      await cleared
    }
  },
)
