import { readFileSync, writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { createStore } from '@shelvedb/core'
import { describe, expect, test } from 'vitest'
import { actor, thread } from '../support/actors.js'
import { broken } from '../support/broken.js'
import { serveApart } from '../support/http.js'
import {
  code,
  fill,
  forBackends,
  listen,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  numbered,
  objectOf,
  range,
  repeats,
  stillPending,
  storeOf,
  warnings,
} from '../support/shelves.js'

const writers = 'parallel'
const addOne = (n = 0) => n + 1
const outcomeOf = (promise) =>
  promise.then(
    () => 'done',
    (error) => error.code,
  )

async function holding(store, keys) {
  const shelf = await store.open()
  await shelf.lock(keys)
  return shelf
}

/** Two stores exclude each other as two processes do. */
const PLACES = NATIVE_BACKENDS.flatMap((backend) =>
  (backend === 'memory' ? ['one store'] : repeats(['one store', 'two stores'], ['two stores'])).map(
    (place) => [backend, place],
  ),
)

describe.each(PLACES)('on %s, in %s', (backend, place) => {
  async function stores(more) {
    const options = newShelf(backend, { writers, ...more })
    const mine = storeOf(options)
    await mine.ready()
    return [mine, place === 'one store' ? mine : storeOf(options)]
  }

  test('whatever locks or writes a locked key waits, and then sees its newest value', async () => {
    const [mine, theirs] = await stores()
    const keys = ['update', 'setDefault', 'pop', 'lock', 'set', 'delete']
    await fill(mine, [['delete', 0]])
    const holder = await holding(mine, keys)
    const once = async (call) => {
      const shelf = await theirs.open()
      await shelf.get('user')
      return Promise.all([call(shelf), shelf.close()]).then(([result]) => result)
    }
    const waiting = [
      once((shelf) => shelf.update('update', addOne)),
      once((shelf) => shelf.setDefault('setDefault', 0)),
      once((shelf) => shelf.pop('pop')),
      once((shelf) => Promise.all([shelf.lock('lock'), shelf.get('lock')]).then(([, value]) => value)),
      once((shelf) => shelf.set('set', 'theirs')),
      once((shelf) => shelf.delete('delete')),
    ]
    expect(await stillPending(Promise.race(waiting), 200)).toBe(true)
    for (const key of keys) await holder.set(key, 5)
    await holder.close()
    expect(await Promise.all(waiting)).toEqual([6, 5, 5, 5, undefined, true])
    expect(await objectOf(mine)).toEqual({ update: 6, setDefault: 5, lock: 5, set: 'theirs' })
  })

  test('clear waits for every key that is locked', async () => {
    const [mine, theirs] = await stores()
    await fill(mine, [['k', 1]])
    const holder = await mine.open()
    await holder.update('k', addOne)
    const cleared = theirs.write((shelf) => shelf.clear())
    expect(await stillPending(cleared)).toBe(true)
    await Promise.all([holder.close(), cleared])
    expect(await objectOf(mine)).toEqual({})
  })

  test('a slow transaction holds up nobody who uses other keys, not even through a commit that waits for it', async () => {
    const [mine, theirs] = await stores()
    const holder = await holding(mine, 'slow')
    const behind = fill(theirs, [...numbered(20), ['slow', 1]])
    await sleep(20)
    for (const store of [mine, theirs])
      await Promise.all(numbered(20).map(([key]) => store.write((shelf) => shelf.update(key, addOne))))
    expect(await stillPending(behind, 10)).toBe(true)
    await holder.close()
    await behind
  })

  test('a lock on one key can guard others, and lasts through sync, rollback and an undone nested transaction', async () => {
    const [mine, theirs] = await stores()
    const holder = await mine.open()
    await holder.transaction((own) => own.lock('guard').then(() => Promise.reject())).catch(() => {})
    const seen = holding(theirs, 'guard').then((shelf) => shelf.count().finally(() => shelf.close()))
    await Promise.all([holder.set('a', 1), holder.sync(), holder.rollback(), holder.set('b', 1)])
    expect(await stillPending(seen)).toBe(true)
    await holder.close()
    expect(await seen).toBe(2)
  })

  test('one call takes its keys in a fixed order, so that such calls never deadlock', async () => {
    const pair = await stores()
    const transfer = async (index) => {
      const keys = range(3, (at) => `account${(index * 7 + at * (1 + (index % 2) * 3)) % 5}`)
      const shelf = await holding(pair[index % 2], keys)
      await shelf.set(keys[0], (await shelf.get(keys[0], 0)) - 1)
      await shelf.set(keys[1], (await shelf.get(keys[1], 0)) + 1)
      await shelf.close()
    }
    await Promise.all(range(40, transfer))
    expect(Object.values(await objectOf(pair[0])).reduce((sum, n) => sum + n)).toBe(0)
  })

  test('a transaction that takes all its keys in one call is never the victim of a deadlock', async () => {
    const [mine, theirs] = await stores({ lockTimeout: 3000 })
    // Whichever key comes first in the fixed order, one of these rounds closes the cycle with the single call.
    for (const [first, second] of ['ab', 'ba', 'cd', 'dc']) {
      const gate = await holding(mine, second)
      const oneCall = holding(mine, [first, second]).then((shelf) => shelf.close())
      await sleep(10)
      const twoCalls = holding(theirs, first).then((shelf) => shelf.lock(second).finally(() => shelf.close()))
      const outcomes = Promise.all([oneCall, twoCalls].map(outcomeOf))
      await sleep(30)
      await gate.close()
      expect((await outcomes)[0]).toBe('done')
    }
  })

  test.each([2, 3])(
    'in a deadlock of %i exactly one gets CONFLICT, long before lockTimeout',
    async (size) => {
      const pair = await stores({ lockTimeout: 2000 })
      const shelves = await Promise.all(range(size, (index) => pair[index % 2].open()))
      await Promise.all(shelves.map((shelf, index) => shelf.update(`k${index}`, addOne)))
      // The victim is left open: the others must not have to wait for its end.
      const next = (shelf, index) => shelf.update(`k${(index + 1) % size}`, addOne).then(() => shelf.close())
      const outcomes = await Promise.all(shelves.map((shelf, index) => outcomeOf(next(shelf, index))))
      expect(outcomes.toSorted()).toEqual(['SHELVE_CONFLICT', ...range(size - 1, () => 'done')])
      await expect(shelves[outcomes.indexOf('SHELVE_CONFLICT')].close()).rejects.toThrow(
        /deadlock.*shelf\.lock/,
      )
      expect(Object.values(await objectOf(pair[0])).reduce((sum, n) => sum + n)).toBe(2 * (size - 1))
    },
  )

  test('store.write gets out of a deadlock by itself, also of one between commits', async () => {
    const pair = await stores()
    const cross = (store, own, other) =>
      store.write(async (shelf) => {
        await shelf.update(own, addOne)
        await sleep(50)
        await shelf.set(other, 10)
      })
    await Promise.all([cross(pair[0], 'a', 'b'), cross(pair[1], 'b', 'a')])
    expect(Object.values(await objectOf(pair[0])).sort()).toEqual([10, 11])
  })

  test('a long chain of waits is no deadlock, and ends at lockTimeout with the key named', async () => {
    const [mine, theirs] = await stores({ lockTimeout: 700 })
    const waits = listen('lock')
    const shelves = [await holding(mine, 'a'), await holding(theirs, 'b'), await holding(mine, 'c')]
    const errors = await Promise.all(
      [shelves[1].lock('a'), shelves[2].lock('b')].map((wait) => wait.catch((error) => error)),
    )
    expect(errors).toMatchObject(
      ['a', 'b'].map((key) => ({
        ...code('LOCK_TIMEOUT'),
        key,
        message: expect.stringContaining(`"${key}"`),
      })),
    )
    expect(waits).toContainEqual(expect.objectContaining({ key: 'a', acquired: false }))
    await Promise.all(shelves.map((shelf) => shelf.close()))
    await fill(theirs, Object.entries({ a: 1, b: 1, c: 1 }))
  })

  test('a commit of more keys than a transaction may keep still waits for each', async () => {
    const [mine, theirs] = await stores()
    const entries = numbered(2500)
    const holders = await Promise.all([0, 1200, 2499].map((at) => holding(mine, entries[at][0])))
    const bulk = fill(theirs, entries)
    for (const holder of holders) {
      expect(await stillPending(bulk, 150)).toBe(true)
      await holder.close()
    }
    await bulk
  })
})

test('within a store, waiters get a key in the order of their arrival, up to maxWaiting', async () => {
  const store = newStore('memory', { writers, maxWaiting: 20 })
  const holder = await holding(store, 'k')
  const turns = range(21, () => store.write((shelf) => shelf.update('k', addOne)))
  await expect(turns.pop()).rejects.toThrow(/maxWaiting/)
  await holder.close()
  expect(await Promise.all(turns)).toEqual(range(20, (index) => index + 1))
})

test('a wait for a key that its own call chain holds says so', async () => {
  const [store, warned] = [newStore('memory', { writers, lockTimeout: 1200 }), warnings()]
  const nested = store.write((shelf) => shelf.update('k', addOne).then(() => fill(store, [['k', 2]])))
  await expect(nested).rejects.toThrow(/"k".*own call chain/)
  expect(warned).toEqual([expect.stringMatching(/"k".*own call chain/)])
})

test('lock refuses what is no key, and a reader', async () => {
  const store = newStore('memory', { writers })
  for (const keys of [undefined, 7, ['a', null]])
    await expect(store.write((shelf) => shelf.lock(keys))).rejects.toThrow(TypeError)
  await expect(store.read((shelf) => shelf.lock('a'))).rejects.toMatchObject(code('READ_ONLY'))
})

test.each([
  ['cut short', (bytes) => bytes.subarray(0, 2000)],
  ['all ones', (bytes) => bytes.fill(0xff)],
  ['garbled', (bytes) => bytes.fill('garbage')],
])('a file of key locks that was left %s does no harm', async (_name, damage) => {
  const options = newShelf('lmdb', { writers })
  for (const store of [storeOf(options), storeOf(options), storeOf(options)])
    await store.ready().then(() => store.close())
  const file = `${options.filename}.lock-keys`
  writeFileSync(file, damage(readFileSync(file).fill(3, 0, 1)))
  const child = actor(options)
  await child.run(async (self) => (await self.store.open()).lock('k'))
  const waiting = storeOf(options).write((shelf) => shelf.update('k', addOne))
  expect(await stillPending(waiting)).toBe(true)
  await child.kill()
  expect(await waiting).toBe(1)
})

test('where memory cannot be shared, locks on bytes serve instead', async () => {
  const options = newShelf('lmdb', { writers, lockTimeout: 200 })
  const [first, second] = range(2, () => actor(options, broken('shared memory')))
  const update = ({ store }, key) => store.write((shelf) => shelf.update(key, () => 1))
  await first.run(async (self) => (await self.store.open()).lock('k'))
  await expect(second.run(update, 'k')).rejects.toMatchObject(code('LOCK_TIMEOUT'))
  await second.run(update, 'other')
  await first.kill()
  expect(await second.run(update, 'k')).toBe(1)
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test('store.write gets its turn at a key that a single writer, who ignores its lock, changes all the time', async () => {
    const options = newShelf(backend, { lockTimeout: 5000 })
    const [single, parallel] = [storeOf(options), storeOf({ ...options, writers })]
    let [going, theirs] = [true, 0]
    const busy = range(2, async () => {
      for (; going; theirs++) await single.update('n', addOne)
    })
    const outcome = await outcomeOf(parallel.update('n', (n = 0) => sleep(100, n + 1)))
    going = false
    await Promise.all(busy)
    expect([outcome, await single.get('n')]).toEqual(['done', theirs + 1])
  })

  test('a clear does not wait for the keys of another shelf', async () => {
    const another = () => newShelf(backend, { writers, lockTimeout: 5000 })
    await using held = await storeOf(another()).open()
    await held.lock('k')
    // Whether two shelves' locks could meet depends on their random names, so it takes several.
    for (const options of range(8, another)) {
      await using store = createStore(options)
      await store.set('k', 1)
      await store.clear()
      expect(await store.count()).toBe(0)
    }
  })

  const hold = async (self) => {
    self.held = await self.store.open()
    await self.held.update('k', () => 'never stored')
  }

  test.each(repeats([actor, thread], [actor]).map((start) => [start.name, start]))(
    "a killed %s's key locks are freed at once",
    async (_name, start) => {
      const options = newShelf(backend, { writers, lockTimeout: 60_000 })
      const store = storeOf({ ...options, lockTimeout: 1500 })
      const holder = start(options)
      await store.ready()
      await holder.run(hold)
      const waiting = store.write((shelf) => shelf.update('k', addOne))
      expect(await stillPending(waiting)).toBe(true)
      await holder.kill()
      expect(await waiting).toBe(1)
    },
  )

  test('a store that always wants a key lets another have its turn', async () => {
    const options = newShelf(backend, { writers })
    const [busy, other] = [storeOf(options), storeOf(options)]
    let going = true
    const turn = (store) => store.write((shelf) => shelf.update('k', (n) => sleep(2, addOne(n))))
    const load = range(8, async () => {
      while (going) await turn(busy)
    })
    await turn(busy)
    await other.ready()
    const turns = []
    for (const _ of range(5)) turns.push(await turn(other))
    going = false
    await Promise.all(load)
    expect(turns[4] - turns[0]).toBeLessThan(4 * 30)
  })

  test.each(
    repeats(
      [
        [16, 0],
        [16, 5],
        [2, 0],
      ],
      backend === 'lmdb' ? [[2, 0]] : [[16, 5]],
    ),
  )(
    'update on one key from two servers never conflicts and loses nothing, with %i clients whose handlers then wait %i ms',
    async (clients, wait) => {
      const options = newShelf(backend, { writers, lockTimeout: 60_000 })
      const handler = async ({ shelf, query }) => {
        await shelf.get('user')
        const { n } = await shelf.update('hot', ({ n } = { n: 0 }) => ({ n: n + 1 }), { ttl: 86_400_000 })
        if (query.wait !== '0') await new Promise((resolve) => setTimeout(resolve, Number(query.wait)))
        await shelf.set(`turn ${n}`, await shelf.get('setting', true))
        return { body: n }
      }
      const servers = await Promise.all(
        ['fastify', 'express'].map((name) => serveApart(name, handler, options)),
      )
      const each = repeats(400, 80) / clients
      const client = async (index) => {
        const seen = []
        for (const _ of range(each)) seen.push(await servers[index % 2].post(`/?wait=${wait}`))
        return seen
      }
      const responses = (await Promise.all(range(clients, client))).flat()
      expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([200]))
      expect(responses.map(({ body }) => body).sort((a, b) => a - b)).toEqual(
        range(clients * each, (index) => index + 1),
      )
      expect(await storeOf(options).read((shelf) => shelf.count())).toBe(clients * each + 1)
    },
  )
})
