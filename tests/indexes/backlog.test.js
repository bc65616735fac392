import { copyFileSync } from 'node:fs'
import * as dbm from '@shelvedb/core/dbm'
import { open } from 'lmdb'
import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { answer } from '../support/brute-force.js'
import { changedLibrary } from '../support/changed-library.js'
import { garble } from '../support/damage.js'
import {
  code,
  entriesOf,
  fill,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  range,
  storeOf,
  tempFile,
} from '../support/shelves.js'

// While an lmdb shelf is busy, its commits log their changes to indexes, and later ones move those into place.

const indexes = {
  slug: { keys: 'post:*', by: 'slug', unique: true },
  tags: { keys: 'post:*', by: ['tags[]', 'id'] },
}
const postOf = (id) => ({
  id,
  slug: `${(id * 7919) % 100_003} on bees`.padEnd(300, '.'),
  tags: [id % 5, 'all'],
})
const posts = (from, count) => range(count, (at) => [`post:${from + at}`, postOf(from + at)])
const PER_COMMIT = 20

async function burst(store, commits, from = 0) {
  for (let commit = 0; commit < commits; commit++)
    await fill(store, posts(from + commit * PER_COMMIT, PER_COMMIT))
}

/** The size of the log, as a copy of the file shows it to the library itself. */
async function loggedBytes({ filename }) {
  const path = tempFile()
  copyFileSync(filename, path)
  const db = open({ path, noSubdir: true, keyEncoding: 'binary', encoding: 'binary' })
  const records = [...db.getRange({ start: Buffer.of(1, 255, 255) })]
  await db.close()
  return records.reduce((bytes, { value }) => bytes + value.length, 0)
}

async function busyShelf(commits = 20) {
  const options = newShelf('lmdb', { indexes })
  const store = storeOf(options)
  await burst(store, commits)
  expect(await loggedBytes(options)).toBeGreaterThan(0)
  return { options, store }
}

async function withLoggedDeletions({ stored, deleted, perCommit }) {
  const options = newShelf('lmdb', { indexes: { tags: indexes.tags } })
  const store = storeOf(options)
  await fill(store, posts(0, stored))
  for (let from = 0; from < deleted; from += perCommit)
    await store.write((shelf) => Promise.all(range(perCommit, (at) => shelf.delete(`post:${from + at}`))))
  expect(await loggedBytes(options)).toBeGreaterThan(0)
  return { options, store }
}

async function expectSound(store, names = Object.keys(indexes)) {
  const records = await entriesOf(store)
  for (const name of names) {
    const expected = answer(indexes[name], records)
    const keys = await store.read((shelf) => Array.fromAsync(shelf.index(name).keys()))
    expect(keys).toEqual(expected.map(([key]) => key))
    expect(await store.index(name).count()).toBe(expected.length)
  }
  expect(await store.check()).toEqual({ ok: true, keys: records.length, problems: [] })
  expect((await store.stats()).keys).toBe(records.length)
}

test('a few large commits leave no backlog, and a calm after many clears it', async () => {
  const options = newShelf('lmdb', { indexes })
  const store = storeOf(options)
  await burst(store, 5)
  expect(await loggedBytes(options)).toBe(0)
  await burst(store, 15, 100)
  expect(await loggedBytes(options)).toBeGreaterThan(0)
  for (const post of posts(400, 60)) await store.set(...post)
  expect(await loggedBytes(options)).toBe(0)
  await expectSound(store)
})

test('the backlog stays within about 4 MB, however long the shelf is busy', async () => {
  const options = newShelf('lmdb', { indexes, durability: 'relaxed' })
  const store = storeOf(options)
  const sizes = []
  for (let round = 0; round < 10; round++) {
    // Every post changes its slug, so the shelf itself stays small.
    for (let commit = 0; commit < 12; commit++)
      await fill(
        store,
        posts(0, 300).map(([key], at) => [key, postOf((12 * round + commit) * 300 + at)]),
      )
    sizes.push(await loggedBytes(options))
  }
  expect(Math.max(...sizes)).toBeGreaterThan(2 * 2 ** 20)
  expect(Math.max(...sizes)).toBeLessThan(4.6 * 2 ** 20)
  await expectSound(store)
})

test('another process sees the backlog, keeps its values unique, and carries it on', async () => {
  const { options, store } = await busyShelf()
  const other = actor({ ...options, indexes: undefined })
  const outcome = await other.run(
    async ({ store }, twin, more) => {
      const found = await store.index('slug').find(twin.slug)
      const refusal = await store.set('post:twin', twin).catch((error) => error.code)
      await store.delete(found[0])
      await store.write((shelf) => Promise.all(more.map((post) => shelf.set(...post))))
      return [found[0], refusal]
    },
    postOf(399),
    posts(400, 20),
  )
  expect(outcome).toEqual(['post:399', 'SHELVE_DUPLICATE'])
  await store.set('post:twin', postOf(399))
  await expect(store.set('post:other', postOf(419))).rejects.toMatchObject(code('DUPLICATE'))
  await expectSound(store)
})

test.each(['before', 'after'])(
  'a reader sees none of the later changes, whether it first asks an index %s them',
  async (when) => {
    const { store } = await busyShelf()
    await using reader = await store.open('r')
    await reader.get('post:0')
    const seen = async () => [
      await reader.index('tags').count({ where: 'all', start: 0 }),
      (await reader.index('slug').find(postOf(399).slug))?.[0],
      (await reader.index('tags').page({ where: 'all', reverse: true, limit: 1 })).entries[0][0],
    ]
    if (when === 'before') await seen()
    await store.delete('post:399')
    await burst(store, 5, 400)
    expect(await seen()).toEqual([400, 'post:399', 'post:399'])
    for (const post of posts(500, 80)) await store.set(...post)
    expect(await seen()).toEqual([400, 'post:399', 'post:399'])
    await expectSound(store)
  },
)

test('a query steps over thousands of entries whose deletion is only logged', async () => {
  const { store } = await withLoggedDeletions({ stored: 4000, deleted: 3900, perCommit: 100 })
  expect((await store.index('tags').find('all'))[0]).toBe('post:3900')
  await expectSound(store, ['tags'])
})

test('a new index is built beside a backlog, and the last one that is dropped takes it along', async () => {
  const { options, store } = await busyShelf(60)
  const ids = { keys: 'post:*', by: 'id' }
  const later = storeOf({ ...options, indexes: { ...indexes, ids } })
  expect(await later.index('ids').count({ start: 10 })).toBe(1190)
  await burst(later, 10, 1200)
  await expectSound(later)
  for (const name of ['slug', 'tags', 'ids']) await store.dropIndex(name)
  expect(await loggedBytes(options)).toBe(0)
  await expectSound(store, [])
  await expectSound(storeOf(options))
})

test('clear takes the backlog along, compact moves it into place, and recover keeps what it holds', async () => {
  const { options, store } = await busyShelf()
  const copy = tempFile()
  await store.recover(copy)
  await expectSound(storeOf({ filename: copy }))
  await store.compact()
  expect(await loggedBytes(options)).toBe(0)
  await burst(store, 10, 400)
  expect(await loggedBytes(options)).toBeGreaterThan(0)
  await expectSound(store)
  await store.write((shelf) => shelf.clear())
  expect(await loggedBytes(options)).toBe(0)
  await burst(store, 10)
  await expectSound(store)
})

forBackends(NATIVE_BACKENDS, (backend) => {
  test('the backup of a shelf with a backlog restores whole', async () => {
    const [{ store }, backup, target] = [await busyShelf(), tempFile(), newStore(backend)]
    await store.backup(backup)
    await target.restore(backup)
    expect(await target.index('tags').count({ where: 'all' })).toBe(400)
    await expectSound(target)
  })
})

test('check finds damage to a backlog that its own process has read before', async () => {
  const { options, store } = await busyShelf()
  await store.index('slug').count()
  await garble(options, `F${postOf(399).slug}\0`, `F${postOf(398).slug}\0`)
  expect((await store.check()).ok).toBe(false)
})

test('definitions that have lost their name refuse writes, which would miss the indexes and the count', async () => {
  const { options, store } = await busyShelf()
  await store.close()
  await garble(options, 'definitions of indexes', 'definitions of indexer')
  const plain = storeOf({ ...options, indexes: undefined })
  await expect(plain.set('post:twin', postOf(1))).rejects.toMatchObject(code('CORRUPT'))
  expect(await plain.count()).toBe(400)
})

test('a later scan does not pass the same logged deletions again, nor a count look up the same keys', async () => {
  const options = newShelf('lmdb', { indexes: { tags: indexes.tags } })
  await fill(storeOf(options), posts(0, 4000))
  const reading = 'getBinaryFast(id, options) {'
  const child = actor(options, changedLibrary('/lmdb/', reading, `${reading} globalThis.steps++;`))
  const steps = await child.run(async ({ store }) => {
    for (let from = 0; from < 3900; from += 100)
      await store.write((shelf) =>
        Promise.all(Array.from({ length: 100 }, (_, at) => shelf.delete(`post:${from + at}`))),
      )
    const { readUInt32LE } = Buffer.prototype
    // Each logged change that a scan passes has its length read.
    Buffer.prototype.readUInt32LE = function (at) {
      globalThis.passed++
      return readUInt32LE.call(this, at)
    }
    const found = { passed: [], steps: [] }
    for (const id of [3900, 3901]) {
      await store.delete(`post:${id}`)
      globalThis.passed = 0
      await store.index('tags').find('all')
      found.passed.push(globalThis.passed)
      globalThis.steps = 0
      await store.index('tags').count({ where: 'all', start: 0 })
      found.steps.push(globalThis.steps)
    }
    return found
  })
  for (const [first, second] of Object.values(steps))
    expect([first > 2000, second < 50]).toEqual([true, true])
})

test('a scan past the end of the indexes finds what was written there since the last one', async () => {
  const { options, store } = await withLoggedDeletions({ stored: 8000, deleted: 8000, perCommit: 400 })
  const fromTalliesOn = async () => {
    await using raw = await dbm.open(options.filename, 'r')
    return await Array.fromAsync(raw.keys({ start: Buffer.from('\xffn', 'latin1') }))
  }
  expect(await fromTalliesOn()).toEqual([])
  await store.set('session', 1, { ttl: 60_000 })
  expect(await fromTalliesOn()).toHaveLength(1)
})

async function removeHead({ filename }) {
  const db = open({ path: filename, noSubdir: true, keyEncoding: 'binary', encoding: 'binary' })
  const [head] = db.getKeys({ start: Buffer.of(1, 255, 255) })
  await db.remove(head)
  await db.close()
}

test('a backlog whose head is lost is an error too', async () => {
  const { options, store } = await busyShelf()
  await store.close()
  await removeHead(options)
  await expect(storeOf(options).index('tags').count()).rejects.toMatchObject(code('CORRUPT'))
})

test.each([
  ['change', `F${postOf(399).slug}\0`, `F${postOf(398).slug}\0`],
  ['head', '"busy":16', '"busy":15'],
  ["head's name", 'backlog of indexes{', 'backlog of indexer{'],
])(
  'a damaged %s in the backlog is an error and never an answer, and recover mends it',
  async (_part, from, to) => {
    const { options, store: first } = await busyShelf()
    await first.close()
    await garble(options, from, to)
    const [store, copy] = [storeOf(options), tempFile()]
    const refusal = { ...code('CORRUPT'), message: expect.stringContaining('shelvedb recover') }
    await expect(store.index('slug').find(postOf(399).slug)).rejects.toMatchObject(refusal)
    await expect(store.set('post:twin', postOf(399))).rejects.toMatchObject(refusal)
    await expect(store.backup(copy)).rejects.toMatchObject(code('CORRUPT'))
    await expect(store.dropIndex('slug')).rejects.toMatchObject(refusal)
    expect(await store.indexes()).toHaveLength(2)
    await store.set('session', 1, { ttl: 60_000 })
    expect(await store.get('post:399')).toEqual(postOf(399))
    expect((await store.check()).problems).toEqual([{ message: expect.stringContaining('shelvedb recover') }])
    expect((await store.recover(copy)).keys).toBe(401)
    await expectSound(storeOf({ filename: copy }))
  },
)
