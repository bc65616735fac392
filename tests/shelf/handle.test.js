import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { open } from '@shelvedb/core'
import { expect, test } from 'vitest'
import { script } from '../support/actors.js'
import {
  code,
  fill,
  forBackends,
  listen,
  newShelf,
  newStore,
  numbered,
  objectOf,
  range,
  stillPending,
  storeOf,
  tempFile,
} from '../support/shelves.js'

test('await using commits and releases, and the handle is closed after', async () => {
  const file = tempFile()
  let kept
  {
    await using shelf = await open(file)
    shelf.set('secret key', 'secret value')
    expect(inspect(shelf, { showHidden: true, depth: 9 })).not.toContain('secret')
    kept = shelf
  }
  await expect(kept.get('k')).rejects.toMatchObject(code('CLOSED'))
  await kept.close()
  await using again = await open(file, 'w', { lockTimeout: 1000 })
  expect(await again.get('secret key')).toBe('secret value')
})

test("calls run in the order made, and those within update's callback are part of it", async () => {
  await newStore('memory').write(async (shelf) => {
    const slow = shelf.update('a', (a = 0) =>
      sleep(20).then(async () => {
        await shelf.update('inner', async () => (await shelf.get('b', 'unset')) + a)
        return 1
      }),
    )
    await sleep(5)
    const later = [shelf.set('b', 'set'), shelf.update('a', (a) => a + 1), shelf.get('inner')]
    expect(await Promise.all([slow, ...later])).toEqual([1, undefined, 2, 'unset0'])
  })
})

test('a failed write that nobody awaited fails its transaction, and one that was handled does not', async () => {
  const store = newStore('memory')
  const careless = store.write((shelf) => {
    shelf.set('a', 1)
    shelf.set('b', () => {})
  })
  await expect(careless).rejects.toMatchObject(code('INVALID_VALUE'))
  await expect(store.read((shelf) => void shelf.set('a', 1))).rejects.toMatchObject(code('READ_ONLY'))
  await store.write(async (shelf) => {
    shelf.set('c', 1)
    await shelf.set('d', () => {}).catch(() => {})
  })
  expect(await objectOf(store)).toEqual({ c: 1 })
})

test('a scan sees what its own handle changes ahead of it, across a sync', async () => {
  const store = newStore()
  await fill(store, numbered(4))
  await store.write(async (shelf) => {
    const seen = []
    for await (const value of shelf.values()) {
      seen.push(value)
      if (value === 0) shelf.delete('k000001')
      if (value === 2) await shelf.set('k000003', 'new').then(() => shelf.sync())
    }
    expect(seen).toEqual([0, 2, 'new'])
  })
})

test('wrong arguments are TypeErrors', async () => {
  const store = newStore('memory')
  await store.write(async (shelf) => {
    const calls = [
      () => shelf.get(1),
      () => shelf.set(null, 1),
      () => shelf.getMany('a'),
      () => shelf.update('a', 1),
      () => shelf.set('a', 1, { tll: 1 }),
      () => shelf.set('a', 1, { ttl: 'soon' }),
      () => shelf.set('a', 1, 5),
      () => shelf.keys({ limit: -1 }),
      () => shelf.count({ limit: 1 }),
    ]
    for (const call of calls) await expect(async () => call()).rejects.toThrow(TypeError)
  })
  await expect(store.open('x')).rejects.toThrow(TypeError)
  await expect(store.write()).rejects.toThrow(TypeError)
})

forBackends(['lmdb', 'dumb'], (backend) => {
  test('with writeback, a writer that read 10,000 keys and changed one writes one', async () => {
    const options = newShelf(backend)
    await fill(
      storeOf({ ...options, codec: 'json' }),
      numbered(10_000, (n) => ({ n })),
    )
    const store = storeOf({ ...options, writeback: true })
    const commits = listen('commit')
    await store.write(async (shelf) => {
      for await (const value of shelf.values()) if (value.n === 7) value.changed = true
      expect(await shelf.get('k000007')).toEqual({ n: 7, changed: true })
    })
    await store.read(async (shelf) => Object.assign(await shelf.get('k000007'), { n: 'by a reader' }))
    expect(commits.map(({ keys }) => keys)).toEqual([1])
    expect(await store.read((shelf) => shelf.get('k000007'))).toEqual({ n: 7, changed: true })
  })
})

test('with writeback, an object is followed after set, but not after delete or rollback', async () => {
  const store = newStore('memory', { writeback: true })
  await store.write(async (shelf) => {
    const [kept, deleted, undone] = [[], [], []]
    await shelf.set('undone', undone).then(() => shelf.rollback())
    await Promise.all([
      shelf.set('kept', kept),
      shelf.set('deleted', deleted),
      shelf.delete('deleted'),
      shelf.sync(),
    ])
    for (const list of [kept, deleted, undone]) list.push(1)
  })
  expect(await objectOf(store)).toEqual({ kept: [1] })
})

test.each(['lmdb', 'postgres'])(
  'a script that ends without close is told that its writes to %s were not committed',
  async (backend) => {
    const { filename } = newShelf(backend)
    const start = `import { open } from '@shelvedb/core'; const db = await open(${JSON.stringify(filename)}); await db.set('k', 1);`
    expect(await script(start)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('were not committed'),
    })
    expect(await script(`${start} await db.sync()`)).toMatchObject({ status: 0, stderr: '' })
  },
)

test.each(['lmdb', 'dumb', 'postgres'])(
  'closing a %s store under load finishes the commits under way',
  async (backend) => {
    const options = newShelf(backend)
    const store = storeOf(options)
    const writes = range(50, () => store.write((shelf) => shelf.update('n', (n = 0) => sleep(1, n + 1))))
    await store.close()
    expect(await objectOf(storeOf(options))).toEqual({ n: 50 })
    expect(await Promise.all(writes)).toHaveLength(50)
    await expect(store.ready()).rejects.toMatchObject(code('CLOSED'))
  },
)

test('closing a store ends a handle left open at once, and a stuck callback after lockTimeout', async () => {
  const store = newStore('lmdb', { lockTimeout: 400 })
  const reader = await store.open('r')
  const resume = Promise.withResolvers()
  const stuck = store.write((shelf) => resume.promise.then(() => shelf.set('k', 1)))
  const closed = store.close()
  expect(await stillPending(closed, 20)).toBe(true)
  await expect(reader.get('k')).rejects.toMatchObject(code('CLOSED'))
  await closed
  resume.resolve()
  await expect(stuck).rejects.toMatchObject(code('CLOSED'))
})

test('callbacks that each start the next do not form a chain without end', async () => {
  const store = newStore('memory', { writers: 'parallel', lockTimeout: 50 })
  const holder = await store.open()
  await holder.lock('k')
  const last = Promise.withResolvers()
  const link = (left) =>
    store.write((shelf) => {
      if (left > 0) void link(left - 1).catch(last.resolve)
      else return shelf.lock('k')
    })
  await link(20_000)
  expect(await last.promise).toMatchObject(code('LOCK_TIMEOUT'))
})
