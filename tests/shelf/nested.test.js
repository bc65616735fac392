import { setTimeout as sleep } from 'node:timers/promises'
import * as dbm from '@shelvedb/core/dbm'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { code, fill, listen, newStore, numbered, objectOf, range, tempFile } from '../support/shelves.js'

// That reads, scans, counts and expiry agree with a Map within nested transactions is in faults/model.

const undone = (shelf, work) =>
  shelf
    .transaction((nested) => work(nested).then(() => Promise.reject('undo')))
    .catch((error) => expect(error).toBe('undo'))

test("a throw undoes the callback's writes alone, and the rest wait for the outer commit", async () => {
  const store = newStore()
  await store.write(async (shelf) => {
    await shelf.set('before', 1)
    await undone(shelf, (nested) => nested.clear().then(() => nested.set('undone', 1)))
    expect(await shelf.transaction((nested) => nested.update('kept', () => 2))).toBe(2)
    expect(await objectOf(store)).toEqual({})
  })
  const failed = store.write(async (shelf) => {
    await shelf.transaction((nested) => nested.set('lost', 1))
    throw new Error('outer')
  })
  await expect(failed).rejects.toThrow('outer')
  expect(await objectOf(store)).toEqual({ before: 1, kept: 2 })
})

test('siblings and other calls run one at a time, in the order made', async () => {
  await newStore('memory').write(async (shelf) => {
    const increment = (pause) =>
      shelf.transaction(async (nested) => {
        const n = await nested.get('n', 0)
        await sleep(pause)
        await nested.set('n', n + 1)
        return n + 1
      })
    expect(await Promise.all([increment(20), shelf.get('n'), increment(10), increment(0)])).toEqual([
      1, 1, 2, 3,
    ])
  })
})

test('within the callback the outer shelf stands for the nested one', async () => {
  const store = newStore('memory')
  await store.write(async (shelf) => {
    let kept
    await undone(shelf, async (nested) => {
      kept = nested
      await nested.update('a', () => shelf.set('b', 1).then(() => 1))
      expect(await shelf.getMany(['a', 'b'])).toEqual([1, 1])
    })
    await expect(kept.get('a')).rejects.toMatchObject(code('CLOSED'))
  })
  expect(await objectOf(store)).toEqual({})
})

test('work that a callback leaves running may write afterwards only if that callback succeeded', async () => {
  const store = newStore('memory')
  await store.write(async (shelf) => {
    const ended = Promise.withResolvers()
    const late = []
    const leave = (key) => async () =>
      void late.push(ended.promise.then(() => shelf.has(key)).then(() => shelf.set(key, 1)))
    await undone(shelf, leave('undone'))
    await undone(shelf, (nested) => nested.transaction(leave('undone from outside')))
    await shelf.transaction(leave('kept'))
    ended.resolve()
    const outcomes = await Promise.allSettled(late)
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual(['SHELVE_CLOSED', 'SHELVE_CLOSED', undefined])
  })
  expect(await objectOf(store)).toEqual({ kept: 1 })
})

test('a failed write that nobody awaited fails the nested transaction, and an unawaited failed one the outer', async () => {
  const store = newStore('memory')
  const careless = (nested) => void [nested.set('a', 1), nested.set('b', () => {})]
  await store.write(async (shelf) => {
    await expect(shelf.transaction(careless)).rejects.toMatchObject(code('INVALID_VALUE'))
    await shelf.transaction((nested) => void nested.set('unawaited', 1))
  })
  const outer = store.write((shelf) => void [shelf.set('c', 1), shelf.transaction(careless)])
  await expect(outer).rejects.toMatchObject(code('INVALID_VALUE'))
  expect(await objectOf(store)).toEqual({ unawaited: 1 })
})

test('nothing within a nested transaction can commit the outer one', async () => {
  const store = newStore('memory')
  await store.write(async (shelf) => {
    await shelf.set('outer', 1)
    await shelf.transaction(async (nested) => {
      for (const handle of [nested, shelf])
        for (const method of ['sync', 'close'])
          await expect(handle[method]()).rejects.toMatchObject(code('UNSUPPORTED'))
      await nested.set('inner', 1)
    })
    await expect(shelf.update('k', () => shelf.close())).rejects.toMatchObject(code('UNSUPPORTED'))
    await expect(shelf.transaction('no function')).rejects.toThrow(TypeError)
    expect(await objectOf(store)).toEqual({})
  })
  expect(await objectOf(store)).toEqual({ inner: 1, outer: 1 })
})

test('within a reader it reads, and cannot write', async () => {
  const store = newStore('memory')
  await fill(store, [['k', 1]])
  await store.read(async (shelf) => {
    expect(await shelf.transaction((nested) => nested.get('k'))).toBe(1)
    await expect(shelf.transaction((nested) => nested.set('k', 2))).rejects.toMatchObject(code('READ_ONLY'))
  })
})

test('nested writes count towards maxTransactionSize with the outer ones, until they are undone', async () => {
  const store = newStore('memory', { maxTransactionSize: 2500 })
  const large = 'x'.repeat(1000)
  await store.write(async (shelf) => {
    await shelf.set('a', large)
    const both = shelf.transaction((nested) =>
      nested.set('b', large).then(() => nested.transaction((inner) => inner.set('c', large))),
    )
    await expect(both).rejects.toMatchObject(code('TOO_LARGE'))
    await shelf.transaction((nested) => nested.set('d', large))
  })
  expect(Object.keys(await objectOf(store))).toEqual(['a', 'd'])
})

test('an outer scan goes on correctly past what nested transactions wrote and undid', async () => {
  const store = newStore()
  await fill(store, numbered(4))
  await store.write(async (shelf) => {
    const values = shelf.values()
    await undone(shelf, async (nested) => {
      await nested.set('k000001', 'undone')
      expect((await values.next()).value).toBe(0)
    })
    expect((await values.next()).value).toBe(1)
    await shelf.transaction((nested) => nested.delete('k000002'))
    expect(await Array.fromAsync(values)).toEqual([3])
  })
})

test('with writeback, changes in place are seen across the nesting, and a throw undoes those within', async () => {
  const store = newStore('memory', { writeback: true })
  await fill(
    store,
    ['shared', 'changed', 'returned'].map((key) => [key, []]),
    { ttl: 60_000 },
  )
  await store.write(async (shelf) => {
    const [shared, changed] = await shelf.getMany(['shared', 'changed'])
    for (const list of [shared, changed]) list.push('outer')
    await undone(shelf, async (nested) => (await nested.get('shared')).push('undone'))
    const returned = await shelf.transaction(async (nested) => {
      expect(await nested.get('shared')).toEqual(['outer'])
      ;(await nested.get('changed')).push('nested')
      await nested.transaction(async (inner) => (await inner.get('changed')).push('inner'))
      return nested.get('returned')
    })
    for (const list of [shared, returned]) list.push('after')
  })
  expect(await objectOf(store)).toEqual({
    shared: ['outer', 'after'],
    changed: ['outer', 'nested', 'inner'],
    returned: ['after'],
  })
  expect(await store.read((shelf) => shelf.expiresAt('changed'))).toBeGreaterThan(Date.now())
})

test('a schema may use the shelf: at a set, within a nested transaction, and at a writeback', async () => {
  let current
  const unique = z
    .object({ email: z.string() })
    .refine(async ({ email }) => !(await current.has(`email:${email}`)))
  const store = newStore('memory', { schema: { 'user:*': unique }, writeback: true })
  const write = (work) =>
    store.write((shelf) => {
      current = shelf
      return work(shelf)
    })
  await write((shelf) => Promise.all([shelf.set('user:1', { email: 'a' }), shelf.set('email:b', 2)]))
  const refused = [
    (shelf) => shelf.set('user:2', { email: 'b' }),
    (shelf) =>
      shelf.transaction((nested) =>
        nested.set('email:c', 3).then(() => nested.set('user:3', { email: 'c' })),
      ),
    async (shelf) => Object.assign(await shelf.get('user:1'), { email: 'b' }),
  ]
  for (const work of refused) await expect(write(work)).rejects.toMatchObject(code('INVALID_VALUE'))
  expect(await objectOf(store)).toEqual({ 'email:b': 2, 'user:1': { email: 'a' } })
})

test('a thousand nested transactions make one commit', async () => {
  const store = newStore()
  const commits = listen('commit')
  await store.write((shelf) =>
    Promise.all(range(1000, () => shelf.transaction((nested) => nested.update('n', (n = 0) => n + 1)))),
  )
  expect([await objectOf(store), commits.length]).toEqual([{ n: 1000 }, 1])
})

test('a dbm database has them too, with bytes', async () => {
  await using db = await dbm.dumb.open(tempFile(), 'c')
  await undone(db, (nested) => nested.set('undone', '1'))
  expect(await db.transaction((nested) => nested.setDefault('kept'))).toEqual(Buffer.alloc(0))
  await expect(db.transaction((nested) => nested.reorganize())).rejects.toBeInstanceOf(dbm.dumb.error)
  expect(await Array.fromAsync(db.keys())).toEqual([Buffer.from('kept')])
})

test.each(['single', 'parallel'])(
  'a scan keeps its page across nested transactions, with %s writers',
  async (writers) => {
    const store = newStore('memory', { writers })
    await store.write((shelf) => Promise.all(['a', 'b', 'c'].map((key) => shelf.set(key, 1))))
    const visited = []
    await store.write(async (shelf) => {
      for await (const key of shelf.keys({ limit: 10 })) {
        visited.push(key)
        await shelf.transaction((nested) => nested.set(`${key}:copy`, 1))
      }
    })
    expect(visited).toEqual(['a', 'b', 'c'])
  },
)
