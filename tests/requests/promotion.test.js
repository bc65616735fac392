import { getShelve } from '@shelvedb/core'
import { shelvePlugin } from '@shelvedb/fastify'
import Fastify from 'fastify'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { actor } from '../support/actors.js'
import { FRAMEWORKS } from '../support/frameworks.js'
import { serve } from '../support/http.js'
import {
  code,
  fill,
  forBackends,
  newShelf,
  numbered,
  objectOf,
  range,
  repeats,
  silenceErrors,
  storeOf,
  warnings,
} from '../support/shelves.js'

// A request that reads, and only then becomes a writer.

silenceErrors()

/** Runs `handler(shelf, store)` as a GET of a shelf that has `entries`, and gives the status and what is stored. */
async function get(entries, handler, options = newShelf('memory')) {
  const store = storeOf(options)
  await fill(store, Object.entries(entries))
  const app = Fastify().register(shelvePlugin, { store })
  app.get('/', async ({ shelve }) => {
    // With parallel writers, only this makes a GET a reader.
    await shelve.open('r')
    await handler(shelve, store)
    return 'done'
  })
  return [(await app.inject('/')).statusCode, await objectOf(store)]
}

test.each(FRAMEWORKS)(
  '%s: of racing GETs that read, lock and set, each is counted or refused',
  async (framework) => {
    const allRead = Promise.withResolvers()
    let readers = 0
    const app = await serve(
      framework,
      async ({ shelf }) => {
        const count = await shelf.get('n', 0)
        if (++readers === 10) allRead.resolve()
        await allRead.promise
        await shelf.lock('n')
        await Promise.all([shelf.set(`visit ${Math.random()}`, 1), shelf.set('n', count + 1)])
      },
      newShelf(),
    )
    const statuses = (await Promise.all(range(10, () => app.get()))).map(({ status }) => status)
    expect(statuses.sort()).toEqual([200, ...range(9, () => 409)])
    expect([await app.store.get('n'), await app.store.count()]).toEqual([1, 2])
  },
)

const READS = {
  get: (shelf) => shelf.get('k'),
  'get, from the cache': (shelf, store) => store.get('k').then(() => shelf.get('k')),
  getMany: (shelf) => shelf.getMany(['other', 'k']),
  getOrThrow: (shelf) => shelf.getOrThrow('k'),
  entries: (shelf) => Array.fromAsync(shelf.entries()),
  'a reverse page': (shelf) => shelf.page({ reverse: true }),
}
const WRITES = {
  set: (shelf) => shelf.set('k', 'mine'),
  delete: (shelf) => shelf.delete('k'),
  clear: (shelf) => shelf.clear(),
  'clear of a range': (shelf) => shelf.clear({ prefix: 'k' }),
  'a nested set': (shelf) => shelf.transaction((nested) => nested.set('k', 'mine')),
  'a set that keeps the expiry': async (shelf) =>
    shelf.set('k', 'mine', { expiresAt: await shelf.expiresAt('k') }),
  'a set after has': (shelf) => shelf.has('k').then(() => shelf.set('k', 'mine')),
}

forBackends(repeats(['memory', 'lmdb', 'postgres'], ['memory']), (backend) => {
  describe.each(['single', 'parallel'])('after lock (writers: %s)', (writers) => {
    const options = () => newShelf(backend, { writers })
    const race = (read, write, between = (store) => store.set('k', 'theirs')) =>
      get(
        { k: 'old' },
        async (shelf, store) => {
          await read(shelf, store)
          await between(store)
          await shelf.lock('k')
          await write(shelf)
        },
        options(),
      )

    test.each(Object.entries(READS))(
      'a key that has changed since %s cannot be written',
      async (_name, read) => {
        expect(await race(read, WRITES.set)).toEqual([409, { k: 'theirs' }])
      },
    )

    test.each(Object.entries(WRITES))('%s conflicts only if the key has changed', async (_name, write) => {
      const warned = warnings()
      expect(await race(READS.get, write)).toEqual([409, { k: 'theirs' }])
      const [status, stored] = await race(READS.get, write, (store) => store.set('other', 1))
      expect([status, stored.k === 'old', warned]).toEqual([200, false, []])
    })

    test('a key that was read again, or only for its presence, or not at all, can be written', async () => {
      const again = (read) => (shelf) => read(shelf).then(() => WRITES.set(shelf))
      const results = [
        await race(READS.get, again(READS.get)),
        await race(READS.get, again(READS.entries)),
        await race(READS.get, (shelf) => shelf.update('k', () => 'mine')),
        await race((shelf) => shelf.has('k'), WRITES.set),
        await race((shelf) => Array.fromAsync(shelf.keys()), WRITES.set),
        await race((shelf) => shelf.page({ end: 'k' }), WRITES.set),
      ]
      expect(results).toEqual(range(6, () => [200, { k: 'mine' }]))
    })

    test('a token that another has spent cannot be deleted again', async () => {
      const redeem = (shelf) => shelf.delete('k').then(() => shelf.set('credit', 1))
      for (const read of [READS.get, (shelf) => shelf.has('k')])
        expect(await race(read, redeem, (store) => store.delete('k'))).toEqual([409, {}])
    })

    test('a key that has appeared in a scanned range is neither overwritten nor cleared', async () => {
      for (const write of [(shelf) => shelf.set('new', 'mine'), WRITES.clear])
        expect(await race(READS.entries, write, (store) => store.set('new', 1))).toEqual([
          409,
          { k: 'old', new: 1 },
        ])
    })
  })
})

test('a loop that locks each key as it goes is checked for the keys that it read as a reader', async () => {
  const double = (changed) =>
    get({ a: 1, b: 2 }, async (shelf, store) => {
      for await (const [key, value] of shelf.entries()) {
        if (key === 'a') await store.set(changed, 10)
        await shelf.lock(key)
        await shelf.set(key, value * 2)
      }
    })
  expect([await double('a'), await double('b')]).toEqual([
    [409, { a: 10, b: 2 }],
    [200, { a: 2, b: 20 }],
  ])
})

test('a key that has expired since it was read has changed', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const renew = async (shelf, store) => {
    await shelf.close()
    await store.set('lease', 'ada', { ttl: 1000 })
    const holder = await shelf.get('lease')
    vi.setSystemTime(Date.now() + 1000)
    await shelf.lock('lease')
    await shelf.set('lease', holder, { ttl: 1000 })
  }
  expect(await get({}, renew)).toEqual([409, {}])
})

forBackends(repeats(['lmdb', 'sqlite3', 'dumb'], ['sqlite3']), (backend) => {
  test('a reader that holds the lock is checked against a process that was waiting for it', async () => {
    const options = newShelf(backend, { readers: 'lock' })
    const other = actor(options)
    const increment = async (shelf) => {
      const count = await shelf.get('n')
      const theirs = other.run(({ store }) => store.update('n', (n) => n + 10))
      await other.run(({ sleep }) => sleep(200))
      await shelf.lock('n')
      await shelf.set('n', count + 1).catch(() => {})
      await shelf.close().catch(() => {})
      await theirs
    }
    // The other process almost always comes between. If it comes after, both count.
    expect([10, 11]).toContain((await get({ n: 0 }, increment, options))[1].n)
  })
})

test('a conflict that the handler catches still fails the commit, unless it rolls back and reads again', async () => {
  const attempt = (recover) =>
    get({ k: 1 }, async (shelf, store) => {
      await shelf.get('k')
      await store.set('k', 10)
      await shelf.lock('k')
      await shelf.set('half', true)
      await expect(shelf.set('k', 2)).rejects.toMatchObject({ ...code('CONFLICT'), key: 'k' })
      await recover(shelf)
    })
  expect(await attempt(() => {})).toEqual([409, { k: 10 }])
  expect(await attempt((shelf) => shelf.rollback().then(() => shelf.update('k', (k) => k + 1)))).toEqual([
    200,
    { k: 11 },
  ])
})

test("lock is as strict after open('c'), and within a nested transaction", async () => {
  const handler = async (shelf, store) => {
    await shelf.get('k')
    await store.set('k', 'theirs')
    await (await getShelve()).transaction((nested) => nested.lock('k').then(() => nested.set('k', 'mine')))
  }
  expect(await get({ k: 'old' }, handler)).toEqual([409, { k: 'theirs' }])
})

describe('with writeback', () => {
  const run = (handler) =>
    get({ cart: ['tea'], user: { password: 1 } }, handler, newShelf('memory', { writeback: true }))
  const user = { password: 1 }

  const add = (between, then) =>
    run(async (shelf, store) => {
      const cart = await shelf.get('cart')
      await between?.(store)
      cart.push('milk')
      await shelf.lock('cart')
      await then?.(shelf)
    })
  const empty = (store) => store.set('cart', [])

  test('the object of a locked key is saved, unless the key has changed', async () => {
    expect([await add(), await add(empty)]).toEqual([
      [200, { cart: ['tea', 'milk'], user }],
      [409, { cart: [], user }],
    ])
  })

  test('a key that has changed is read afresh, and the old object is dropped', async () => {
    const warned = warnings()
    const update = (shelf) => shelf.update('cart', (cart) => [...cart, 'jam'])
    expect([await add(empty, update), warned]).toEqual([[200, { cart: ['jam'], user }], []])
    expect([await add(empty, (shelf) => shelf.get('cart')), warned.length]).toEqual([
      [200, { cart: [], user }],
      1,
    ])
  })

  test('an object that the writer stores itself gets no warning', async () => {
    const warned = warnings()
    const store = async (shelf) => {
      const cart = await shelf.get('cart')
      cart.push('milk')
      await shelf.lock('another key')
      await shelf.set('cart', cart)
    }
    expect([await run(store), warned]).toEqual([[200, { cart: ['tea', 'milk'], user }], []])
  })

  test('any other object of the reader is not saved, with a warning', async () => {
    const warned = warnings()
    const show = async (shelf) => {
      const shown = await shelf.get('user')
      Object.assign(shown, { password: undefined, render() {} })
      await shelf.lock('cart')
    }
    expect(await run(show)).toEqual([200, { cart: ['tea'], user }])
    expect(warned).toEqual([
      expect.stringMatching(/^GET \/ read the key "user" .* in place, which is not stored/),
    ])
  })
})

describe.each([
  ["open('c')", (shelf) => shelf.open('c')],
  ['getShelve()', () => getShelve()],
])('after %s', (_name, becomeWriter) => {
  test('the write goes through, and each route is warned of once, at its first request', async () => {
    const [store, warned] = [storeOf(newShelf('memory')), warnings()]
    const app = Fastify().register(shelvePlugin, { store })
    for (const route of ['/pages/:id', '/users/:id']) {
      app.get(route, async ({ shelve, url, query }) => {
        await shelve.get(url)
        if (query.race) await store.set(url, 'theirs')
        await becomeWriter(shelve)
        await shelve.set(url, 'mine')
        return 'filled'
      })
    }
    const urls = ['/pages/1', '/pages/2?race=1', '/users/1']
    for (const url of urls)
      expect([(await app.inject(url)).statusCode, await store.get(url)]).toEqual([200, 'mine'])
    expect(warned).toEqual([
      expect.stringMatching(
        /^GET \/pages\/:id read the key "\/pages\/1" .*update or setDefault, read it again/,
      ),
      expect.stringMatching(/^GET \/users\/:id read the key "\/users\/1"/),
    ])
  })

  test('there is no warning for a key that is read again, or for another key', async () => {
    const warned = warnings()
    const handler = async (shelf) => {
      await shelf.getMany(['a', 'b', 'c'])
      await becomeWriter(shelf)
      await shelf.set('a', await shelf.get('a', 1))
      await Promise.all([
        shelf.setDefault('b', 2),
        shelf.update('c', () => 3),
        shelf.set('c', 3),
        shelf.set('d', 4),
      ])
    }
    expect([await get({}, handler), warned]).toEqual([[200, { a: 1, b: 2, c: 3, d: 4 }], []])
  })
})

test('a reader that has read too much to be checked writes with a warning', async () => {
  const warned = warnings()
  const handler = async (shelf) => {
    await shelf.getMany(numbered(100_001).map(([key]) => key))
    await shelf.lock('k')
    await shelf.set('k', 1)
  }
  expect([await get({}, handler), warned]).toEqual([
    [200, { k: 1 }],
    [expect.stringContaining('too much to be checked')],
  ])
})
