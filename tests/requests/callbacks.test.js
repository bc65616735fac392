import { closeSync, openSync } from 'node:fs'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { getShelve } from '@shelvedb/core'
import { shelvePlugin } from '@shelvedb/fastify'
import Fastify from 'fastify'
import { describe, expect, onTestFinished, test } from 'vitest'
import { flock } from '../../packages/core/src/lock/flock.ts'
import { FRAMEWORKS } from '../support/frameworks.js'
import { rawClient, send, serve } from '../support/http.js'
import { code, fill, listen, newShelf, newStore, objectOf, range, silenceErrors } from '../support/shelves.js'
import { isFree, wakeWatchdog, withoutWatchdog } from '../support/watchdog.js'

// Requests whose calls are still running when something else ends them.

withoutWatchdog()
silenceErrors()

const never = () => new Promise(() => {})
const stuckSchema = { '~standard': { validate: never } }

describe.each(FRAMEWORKS)('%s', (framework) => {
  test('maxHold ends a request whatever its calls are waiting for', async () => {
    wakeWatchdog()
    const failures = []
    const calls = {
      update: (shelf) => shelf.update('a', never),
      transaction: (shelf) => shelf.transaction((nested) => nested.update('a', never)),
      schema: (shelf) => shelf.set('checked', 1),
      behind: (shelf) => void shelf.update('a', never) ?? shelf.get('b'),
      unawaited: (shelf) => void shelf.update('a', never).catch(() => {}),
    }
    const handler = async ({ shelf, query }) => {
      await shelf.set('first', 1)
      await calls[query.call](shelf)?.catch((error) => failures.push(error.code))
    }
    const app = await serve(
      framework,
      handler,
      newShelf('lmdb', { maxHold: 50, schema: { checked: stuckSchema } }),
    )
    for (const call of Object.keys(calls))
      expect([call, (await app.post(`/?call=${call}`)).status]).toEqual([call, 500])
    expect(failures).toEqual(Array(4).fill('SHELVE_CLOSED'))
    expect([await isFree(app.store), await objectOf(app.store)]).toEqual([true, {}])
  })

  test('a nested transaction makes a GET a writer, and getShelve within it is part of it', async () => {
    const handler = async ({ shelf }) => {
      const refused = shelf.transaction(async () => {
        await (await getShelve()).set('undone', 1)
        throw new Error('refused')
      })
      await refused.catch(() => {})
      await shelf.transaction(async (nested) => nested.set('n', (await nested.get('n', 0)) + 1))
    }
    const app = await serve(framework, handler, newShelf())
    expect((await app.get()).status).toBe(200)
    expect(await objectOf(app.store)).toEqual({ n: 1 })
  })

  test('an upload that breaks off stores nothing, although the server answers it with a 400', async () => {
    const [wrote, ended] = range(2, () => Promise.withResolvers())
    const handler = async ({ shelf, raw }) => {
      wrote.resolve(await shelf.set('charged', true))
      await new Promise((resolve) => raw.socket.on('close', resolve))
      ended.resolve()
      throw new Error('the upload broke off')
    }
    const app = await serve(framework, handler, newShelf())
    const head = 'POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; boundary=b'
    const socket = rawClient(app.port, `${head}\r\nContent-Length: 100\r\n\r\npart`).resume()
    await wrote.promise
    socket.end()
    await ended.promise
    expect(await app.store.write((shelf) => shelf.count())).toBe(0)
  })

  test("a stream that reads through the store sees its own request's write", async () => {
    const handler = async ({ shelf }) => {
      await shelf.set('k', 'written')
      async function* body() {
        yield await shelf.store.read((reader) => reader.get('k', 'missing'))
      }
      return { stream: Readable.from(body(), { objectMode: false, highWaterMark: 0 }) }
    }
    expect((await (await serve(framework, handler, newShelf())).post()).text).toBe('written')
  })
})

test('a reader cannot become a writer within a nested transaction', async () => {
  const handler = async ({ shelf }) => {
    await shelf.get('k')
    return { body: await shelf.transaction(() => getShelve('n')).catch((error) => error.code) }
  }
  expect((await (await serve('express', handler, newShelf())).get()).body).toBe('SHELVE_READ_ONLY')
})

describe.each(['update', 'transaction'])('an answer from within the callback of %s', (method) => {
  async function answerWithin(status, afterwards) {
    const handler = async ({ shelf, raw }) => {
      await shelf.set('order', 'placed')
      const callback = () => {
        raw.res.status(status).cookie('order', '1').json('answered')
        return afterwards(shelf)
      }
      const call =
        method === 'update'
          ? shelf.update('stock', callback)
          : shelf.transaction((nested) => nested.update('stock', callback))
      await call.catch(() => {})
      await never()
    }
    const app = await serve('express', handler, newShelf())
    await fill(app.store, [['stock', 5]])
    const { status: got, headers } = await app.post()
    return [got, 'set-cookie' in headers, await objectOf(app.store)]
  }

  test('commits the whole request', async () => {
    expect(await answerWithin(200, () => 4)).toEqual([200, true, { order: 'placed', stock: 4 }])
    const logged = (shelf) =>
      shelf.store
        .read(() => {})
        .then(() => shelf.set('log', 1))
        .then(() => 4)
    expect(await answerWithin(200, logged)).toEqual([200, true, { log: 1, order: 'placed', stock: 4 }])
  })

  test('stores nothing if that call then fails, and claims no success', async () => {
    const refuse = () => {
      throw new Error('sold out')
    }
    expect(await answerWithin(200, refuse)).toEqual([500, false, { stock: 5 }])
    expect(await answerWithin(200, () => () => 'cannot be stored')).toEqual([500, false, { stock: 5 }])
    expect(await answerWithin(409, refuse)).toEqual([409, true, { stock: 5 }])
  })
})

test('an answer from a nested transaction that then fails is a 500, even if an outer one catches the error', async () => {
  const handler = ({ shelf, raw }) =>
    shelf
      .transaction(async (outer) => {
        await outer.set('order', 1)
        await outer
          .transaction(() => raw.res.json('paid') && Promise.reject(new Error('declined')))
          .catch(() => {})
      })
      .then(never)
  const app = await serve('express', handler, newShelf())
  expect([(await app.post()).status, await objectOf(app.store)]).toEqual([500, {}])
})

test('a callback that waits for its own response is rolled back long before maxHold, and told why', async () => {
  wakeWatchdog()
  const failure = Promise.withResolvers()
  const handler = ({ shelf, raw }) =>
    shelf
      .update('k', () => pipeline(['body'], raw.res))
      .catch(failure.resolve)
      .then(never)
  const app = await serve('express', handler, newShelf('lmdb', { maxHold: Number.POSITIVE_INFINITY }))
  expect((await app.post()).status).toBe(500)
  expect((await failure.promise).message).toContain('wait for the response outside it')
})

test("a callback may end in Fastify's `return reply.send()`, also beside slow hooks or with a stream", async () => {
  const store = newStore()
  const slow = (_request, _reply, payload) => nextTurn(payload)
  const app = Fastify().addHook('onSend', slow).register(shelvePlugin, { store }).addHook('onSend', slow)
  onTestFinished(() => app.close())
  app.post('/:kind', ({ shelve, params: { kind } }, reply) =>
    shelve.transaction(async (nested) => {
      await nested.set(kind, 1)
      return reply.send(kind === 'text' ? kind : Readable.from([kind]))
    }),
  )
  const url = await app.listen({ port: 0, host: '127.0.0.1' })
  for (const kind of ['text', 'stream'])
    expect(await send(`${url}/${kind}`, 'POST')).toMatchObject({ status: 200, text: kind })
  expect(await objectOf(store)).toEqual({ stream: 1, text: 1 })
})

test.each([
  ['there', 'plain'],
  ['missing', 'plain'],
  ['missing', 'async'],
  ['missing', 'nested'],
])('an update of a key that is %s stores nothing if its %s callback answers instead', async (key, kind) => {
  const store = newStore()
  await store.set('there', 1)
  const slow = (_request, _reply, payload) => nextTurn(payload)
  await using app = Fastify().addHook('onSend', slow).register(shelvePlugin, { store })
  app.post('/', ({ shelve }, reply) => {
    const refuse = (_value) => reply.code(404).send('refused')
    if (kind === 'nested') return shelve.transaction((nested) => nested.update(key, refuse))
    return shelve.update(key, kind === 'plain' ? refuse : async (value) => refuse(value))
  })
  const url = await app.listen({ port: 0, host: '127.0.0.1' })
  expect(await send(url, 'POST')).toMatchObject({ status: 404, text: 'refused' })
  expect([await store.count(), await store.get('there')]).toEqual([1, 1])
})

test('calls that wait together for the lock fail together, after one time-out', async () => {
  const handler = ({ shelf }) =>
    Promise.all(range(3, () => Promise.allSettled([shelf.transaction(() => {}), shelf.open('c')])))
  const app = await serve('express', handler, newShelf('lmdb', { lockTimeout: 300 }))
  const held = await app.store.open('w')
  const waits = listen('lock')
  await app.post()
  await held.close()
  expect(waits.map(({ acquired }) => acquired)).toEqual([false])
})

describe('while a commit is stuck', () => {
  async function serveStuck(handler) {
    wakeWatchdog()
    const options = newShelf('lmdb', { maxHold: 100 })
    const app = await serve('express', handler, options)
    await app.store.ready()
    const pin = openSync(options.filename, 'r')
    onTestFinished(() => closeSync(pin))
    flock.tryLock(pin, 'exclusive')
    return { ...app, resume: () => flock.unlock(pin) }
  }

  test.each(['sync', 'close'])(
    '%s fails at maxHold, and says that its outcome is unknown',
    async (method) => {
      let failure
      const app = await serveStuck(async ({ shelf }) => {
        await shelf.set('k', 1)
        failure = await shelf[method]().catch((error) => error)
      })
      expect((await app.post()).status).toBe(500)
      expect(failure).toMatchObject({ ...code('CLOSED'), outcome: 'unknown' })
      app.resume()
    },
  )

  test('a finished request waits past maxHold for the true outcome', async () => {
    const app = await serveStuck(({ shelf }) => void shelf.set('k', 1) ?? void setTimeout(app.resume, 400))
    expect((await app.post()).status).toBe(200)
    expect(await objectOf(app.store)).toEqual({ k: 1 })
  })
})
