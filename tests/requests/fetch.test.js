import { readdirSync, readlinkSync } from 'node:fs'
import { getShelve } from '@shelvedb/core'
import { shelve } from '@shelvedb/fetch'
import { describe, expect, onTestFinished, test } from 'vitest'
import { serve } from '../support/http.js'
import {
  code,
  fill,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  numbered,
  objectOf,
  poolOf,
  range,
  silenceErrors,
  storeOf,
  tempFolder,
  warnings,
} from '../support/shelves.js'

// What the Fetch adapter adds to the rules of every request.

silenceErrors()

function adapter(options) {
  const db = shelve(options)
  onTestFinished(() => db.store.close())
  return db
}
const request = (method = 'POST') => new Request('http://localhost/path?secret=1', { method })
const answer = (status = 200) => new Response('done', { status })
/** Nobody awaits this write, so it is the commit that fails. */
const spoil = (db) => void db.shelve.set('spoilt', () => {})

const REDIRECTS = {
  'a Response': Response.redirect('http://localhost/', 303),
  "Next.js's error": Object.assign(new Error('NEXT_REDIRECT'), { digest: 'NEXT_REDIRECT;push;/;307;' }),
  "React Router's data": { type: 'DataWithResponseInit', data: null, init: { status: 302 } },
  "SvelteKit's object": { status: 303, location: '/' },
}
const OTHERS = {
  'a 404': answer(404),
  "Next.js's notFound": Object.assign(new Error('404'), { digest: 'NEXT_HTTP_ERROR_FALLBACK;404' }),
  "an HTTP client's error": Object.assign(new Error('Moved'), { status: 302 }),
  "React Router's error": { type: 'DataWithResponseInit', data: null, init: { status: 400 } },
  nothing: undefined,
}

forBackends(NATIVE_BACKENDS, (backend) => {
  describe.each(['single', 'parallel'])('%s', (writers) => {
    const fresh = (options) => adapter(newShelf(backend, { writers, lockTimeout: 5000, ...options }))

    test('a thrown redirect commits, any other throw rolls back, and each is thrown on', async () => {
      const db = fresh()
      const ways = {
        handler: (work) => db.handler(work)(request()),
        action: (work) => db.action(work)(),
        nested: (work) => {
          const { promise, reject } = Promise.withResolvers()
          const outer = db.run(request(), () =>
            db
              .action(work)()
              .catch(reject)
              .then(() => answer()),
          )
          return promise.finally(() => outer)
        },
      }
      for (const [way, call] of Object.entries(ways)) {
        await db.store.clear()
        for (const [name, thrown] of Object.entries({ ...REDIRECTS, ...OTHERS })) {
          const work = () => db.shelve.set(name, way).then(() => Promise.reject(thrown))
          await expect(call(work)).rejects.toBe(thrown)
        }
        expect(await objectOf(db.store)).toEqual(
          Object.fromEntries(Object.keys(REDIRECTS).map((name) => [name, way])),
        )
      }
    })

    test('a failed commit gives a 500 with nothing of the response or the redirect, and makes an action throw', async () => {
      const db = fresh()
      let cancelled = false
      const body = new ReadableStream({ cancel: () => (cancelled = true) })
      const ends = [
        () => new Response(body, { headers: { 'x-order': '7' } }),
        () => Promise.reject(REDIRECTS['a Response']),
      ]
      for (const end of ends) {
        const work = () => db.shelve.set('k', 1).then(() => spoil(db) ?? end())
        const response = await db.run(request(), work)
        expect([response.status, [...response.headers.keys()], await response.text()]).toEqual([
          500,
          ['content-type'],
          'Internal Server Error',
        ])
      }
      const action = db.action(() => db.shelve.set('k', 1).then(() => spoil(db) ?? ends[1]()))
      await expect(action()).rejects.toMatchObject(code('INVALID_VALUE'))
      expect([cancelled, await objectOf(db.store), console.error.mock.calls.length]).toEqual([true, {}, 2])
    })

    test('an action within a request is undone alone, and stored only with the request', async () => {
      const db = fresh({ writeback: true })
      await fill(db.store, [['list', []]])
      const push = db.action(async (item) => {
        ;(await db.shelve.get('list')).push(item)
        if (item === 'bad') throw new Error('No.')
      })
      const handler = (status) => async () => {
        await db.shelve.get('list')
        await Promise.allSettled([status, 'bad', 'last'].map((item) => push(item)))
        return answer(status)
      }
      await db.run(request('GET'), handler(200))
      await db.run(request(), handler(500))
      expect(await objectOf(db.store)).toEqual({ list: [200, 'last'] })
    })

    test('what a failed action has left running writes nothing', async () => {
      const db = fresh()
      const gate = Promise.withResolvers()
      let leftover
      const transfer = db.action(async () => {
        leftover = gate.promise.then(() => db.shelve.set('credit', 1))
        await db.shelve.set('debit', 1)
        throw new Error('No.')
      })
      await db.run(request(), async () => {
        await expect(transfer()).rejects.toThrow('No.')
        gate.resolve()
        await expect(leftover).rejects.toMatchObject(code('CLOSED'))
        return answer(400)
      })
      expect([await objectOf(db.store), await leftover.catch(() => 'refused')]).toEqual([{}, 'refused'])
    })

    test('a body reads while the server pulls it, outside the context of its request', async () => {
      const db = fresh()
      async function* body() {
        yield await db.shelve.get('k')
        yield await db.shelve.set('k', 'late').catch((error) => ` ${error.code}`)
      }
      const handler = () => db.shelve.set('k', 'stored').then(() => new Response(body()))
      expect(await (await db.run(request(), handler)).text()).toBe('stored SHELVE_CLOSED')
    })

    test('a handler that is retried within its failed request does not answer with a success', async () => {
      const db = fresh()
      const [post, statuses] = [request(), [503, 201]]
      const handler = db.handler(() => db.shelve.set('order', 1).then(() => answer(statuses.shift())))
      const response = await db.run(post, () => handler(post).then(() => handler(post)))
      expect([response.status, await objectOf(db.store)]).toEqual([500, {}])
      expect(String(console.error.mock.calls[0])).toContain('Retry outside db.run')
    })

    test("a request within a writer sees that one's writes, waits for no lock, and is judged by its own status", async () => {
      const db = fresh()
      const count = (status) => () => db.shelve.update('n', (n = 0) => n + 1).then(() => answer(status))
      const read = async () => Response.json(await db.shelve.get('n'))
      const outer = (status) => async () => {
        await Promise.all([db.run(request(), count(200)), count(200)(), db.run(request(), count(500))])
        return new Response((await db.run(request('GET'), read)).body, { status })
      }
      expect(await (await db.run(request(), outer(200))).json()).toBe(2)
      expect(await (await db.run(request('GET'), outer(500))).json()).toBe(4)
      expect(await objectOf(db.store)).toEqual({ n: 2 })
    })

    test('a GET within a reader, and a request that is wrapped twice, take no lock', async () => {
      const db = fresh()
      await using held = await db.store.open('w')
      await held.lock('k')
      const read = db.handler(async () => Response.json(await db.shelve.get('k', 'none')))
      expect(await (await db.run(request('GET'), () => read(request('GET')))).json()).toBe('none')
      const post = request()
      expect((await db.run(post, () => db.handler(() => answer(201))(post))).status).toBe(201)
    })

    test('after the response has begun, a read sees the newest commit, a write is CLOSED, and an action stands alone', async () => {
      const db = fresh({ indexes: { n: { keys: 'k0*', by: 'n' } } })
      const entries = numbered(300, (n) => ({ n }))
      await fill(db.store, entries)
      const sent = Promise.withResolvers()
      let late
      const goOn = async () => {
        const first = await db.shelve.get('k')
        await db.action(() => db.shelve.set('k', 2))()
        const shelf = await getShelve('r')
        const keys = await Array.fromAsync(shelf.keys({ prefix: 'k0' }))
        const failure = await shelf.set('k', 3).catch((error) => error.code)
        return [
          first,
          await shelf.get('k'),
          keys.length,
          (await Array.fromAsync(shelf.index('n').keys())).length,
          failure,
        ]
      }
      await db.run(request(), async () => {
        await db.shelve.set('k', 1)
        late = sent.promise.then(goOn)
        return answer()
      })
      sent.resolve()
      expect(await late).toEqual([1, 2, 300, 300, 'SHELVE_CLOSED'])
    })

    test('a loop that outlasts the response gives each key once, with a page to each snapshot', async () => {
      const db = fresh()
      const entries = numbered(2500)
      await fill(db.store, entries)
      let loop
      const found = []
      await db.run(request('GET'), async () => {
        loop = db.shelve.entries()
        found.push((await loop.next()).value)
        return answer()
      })
      for (const { value } of await Promise.all(range(3, () => loop.next()))) found.push(value)
      await db.store.set(entries[5][0], 'changed')
      expect([...found, ...(await Array.fromAsync(loop))]).toEqual(entries)
    })

    test("a read that is made while the commit runs sees the request's writes", async () => {
      const db = fresh()
      let late
      await db.run(request(), async () => {
        await db.shelve.set('k', 1)
        late = new Promise(setImmediate).then(() => db.shelve.get('k'))
        return answer()
      })
      expect(await late).toBe(1)
    })
  })
})

test('what is no response is passed on, unless that would hide a rollback', async () => {
  const db = adapter(newShelf())
  const write = (given) => db.run(request(), () => db.shelve.set('k', 1).then(() => given))
  for (const given of [undefined, { status: 200 }]) {
    expect(await db.run(request(), () => db.shelve.get('k').then(() => given))).toBe(given)
    expect((await write(given)).status).toBe(500)
  }
  expect(String(console.error.mock.calls[0])).toContain('got no Response')
  expect([(await write(Response.error())).type, await objectOf(db.store)]).toEqual(['error', {}])
})

test('a late loop gives the entries before one that it cannot read', async () => {
  const options = newShelf()
  await fill(storeOf(options), numbered(2))
  await storeOf({ ...options, codec: { encode: String, decode: String } }).set('z', 1)
  const [loop, found] = [adapter(options).shelve.entries(), []]
  const failure = await Array.fromAsync(loop, (entry) => found.push(entry)).catch((error) => error.code)
  expect([found, failure]).toEqual([numbered(2), 'SHELVE_UNSUPPORTED'])
})

test("an action reads within a request of a store with the flag 'r'", async () => {
  const options = newShelf()
  await storeOf(options).set('k', 1)
  const db = adapter({ ...options, flag: 'r' })
  const read = db.action(() => db.shelve.get('k'))
  expect(await (await db.run(request('GET'), () => read().then(Response.json))).json()).toBe(1)
})

test('an action that would wait for its own caller is told so, and keeps its schema', async () => {
  warnings()
  const options = newShelf('lmdb', { lockTimeout: 100 })
  const schema = {
    k: { '~standard': { version: 1, vendor: 'test', validate: () => ({ issues: [{ message: 'No.' }] }) } },
  }
  const [db, strict] = [adapter(options), adapter({ ...options, schema })]
  const save = strict.action((key) => strict.shelve.set(key, 1))
  await db.store.write(() => expect(save('other')).rejects.toMatchObject(code('LOCK_TIMEOUT')))
  expect(String(console.error.mock.calls[0])).toContain('own call chain')
  await db.run(request(), () =>
    expect(save('k'))
      .rejects.toMatchObject(code('INVALID_VALUE'))
      .then(() => answer()),
  )
  expect(await objectOf(db.store)).toEqual({})
})

test('an action that awaits a read from outside it is told why it ran out of time', async () => {
  const db = adapter(newShelf('lmdb', { maxHold: 200 }))
  await db.store.ready()
  const handler = () => {
    const user = db.shelve.get('session').then(() => db.shelve.get('user'))
    return db
      .action(() => user)()
      .then(() => answer())
  }
  const failure = await db.run(request(), handler).catch((error) => error.message)
  expect(String([failure, console.error.mock.calls])).toContain(
    'must not await work that was begun outside it',
  )
})

test("a shelf within Next.js's standalone folder is warned of", async () => {
  const warned = warnings()
  await adapter({ filename: `${tempFolder()}/.next/standalone/data/app.db` }).store.ready()
  await expect.poll(() => warned).toEqual([expect.stringContaining('absolute filename')])
})

test('a handler and an action get their arguments, and one Request may be used again', async () => {
  const db = adapter(newShelf())
  const add = db.action(function (amount) {
    return db.shelve.update(this.key, (n = 0) => n + amount)
  })
  const handler = db.handler(async (_request, { amount }) =>
    Response.json(await add.call({ key: 'n' }, amount)),
  )
  const again = request()
  await handler(again, { amount: 1 })
  expect(await (await handler(again, { amount: 2 })).json()).toBe(3)
})

test('two shelves of one name each give their own handle', async () => {
  const [one, two] = range(2, () => adapter(newShelf()))
  const post = request()
  const write = () => Promise.all([one.shelve.set('k', 1), two.shelve.set('k', 2)]).then(() => answer())
  await one.run(post, () => two.run(post, write))
  expect([await objectOf(one.store), await objectOf(two.store)]).toEqual([{ k: 1 }, { k: 2 }])
})

test("an action joins a request of another framework's adapter", async () => {
  const db = adapter(newShelf())
  const save = db.action((key) => db.shelve.set(key, 1))
  const handler = ({ query }) => save(query.status).then(() => ({ status: Number(query.status) }))
  const app = await serve('express', handler, { store: db.store })
  for (const status of [200, 500]) await app.post(`/?status=${status}`)
  expect(await objectOf(db.store)).toEqual({ 200: 1 })
})

test('a wrong use is named', async () => {
  const db = adapter(newShelf())
  await expect(db.shelve.set('k', 1)).rejects.toThrow(/no running request.*db\.action.*db\.store/)
  expect(Object.keys({ ...db })).not.toContain('shelve')
  expect(() => db.handler()).toThrow('A handler must be a function')
  expect(() => db.action(Promise.resolve())).toThrow('An action must be a function')
  await expect(db.run({ request: request() }, answer)).rejects.toThrow('must be a Request')
  await expect(db.run(request(), answer())).rejects.toThrow('must be a function')
})

describe('hot reloads', () => {
  const descriptorsOf = (filename) =>
    readdirSync('/proc/self/fd').filter((fd) => {
      try {
        return readlinkSync(`/proc/self/fd/${fd}`).startsWith(filename)
      } catch {
        return false
      }
    }).length
  const count = (db) => db.action(() => db.shelve.update('n', (n = 0) => n + 1))()

  test.runIf(process.platform === 'linux')(
    'leave no files open, and the earlier adapters still work',
    async () => {
      const options = newShelf('lmdb', { writers: 'parallel', flag: 'n' })
      const first = adapter(options)
      await count(first)
      const open = descriptorsOf(options.filename)
      for (const _ of range(10)) await count(adapter({ ...options, flag: 'c' }))
      await expect.poll(() => descriptorsOf(options.filename)).toBe(open)
      expect([open > 0, await count(first)]).toEqual([true, 12])
    },
  )

  test('leave no connections to PostgreSQL', async () => {
    const filename = `${newShelf('postgres').filename}&application_name=reloaded`
    const sql = "SELECT count(*)::int AS n FROM pg_stat_activity WHERE application_name = 'reloaded'"
    const pool = poolOf(1)
    await count(adapter({ filename }))
    const [{ n: open }] = (await pool.query(sql)).rows
    for (const _ of range(10)) await count(adapter({ filename }))
    // An idle connection ends by itself after 10 s.
    await expect.poll(async () => (await pool.query(sql)).rows[0].n, { timeout: 3000 }).toBe(open)
    expect(open).toBeGreaterThan(0)
  })

  test('disturb no request and no watch', async () => {
    const options = newShelf()
    const db = adapter(options)
    const changes = db.store.watch(['n'])
    await changes.next()
    const changed = changes.next()
    await db.action(() => db.shelve.set('k', 1).then(() => adapter(options)))()
    await count(adapter(options))
    expect([(await changed).value, await objectOf(storeOf(options))]).toEqual([[1], { k: 1, n: 1 }])
    await changes.return()
  })

  test('keep a shelf in memory, and open no file', async () => {
    const first = adapter({ filename: ':memory:' })
    await count(first)
    adapter({ filename: ':memory:' })
    const folder = tempFolder()
    adapter({ filename: `${folder}/data/app.db` })
    expect([await count(first), readdirSync(folder)]).toEqual([2, []])
  })
})
