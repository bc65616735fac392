import { once } from 'node:events'
import { connect as connectHttp2 } from 'node:http2'
import { setTimeout as sleep } from 'node:timers/promises'
import { getShelve } from '@shelvedb/core'
import { expect, onTestFinished, test } from 'vitest'
import { FRAMEWORKS } from '../support/frameworks.js'
import { send, serve, slowUpload } from '../support/http.js'
import {
  BACKENDS,
  fill,
  forBackends,
  newShelf,
  newStore,
  objectOf,
  range,
  repeats,
  silenceErrors,
  stillPending,
  storeOf,
  warnings,
} from '../support/shelves.js'

silenceErrors()

/** Its handler reads and writes, waits for the body, and then does so again. */
async function uploading(framework, options, extras) {
  let arrived = 0
  const handler = async ({ shelf, query, raw }) => {
    arrived++
    await shelf.set(`${query.name} before`, await shelf.get(query.reads ?? 'user', 0))
    await raw.toArray()
    if (query.more) await shelf.set(`${query.name} after`, await shelf.get('setting', 0))
  }
  const app = await serve(framework, handler, options, extras)
  await app.store.ready()
  const begun = (count) =>
    expect
      .poll(() => arrived)
      .toBe(count)
      .then(() => sleep(50))
  return { ...app, begun }
}

forBackends(repeats(BACKENDS, ['sqlite3']), (backend) => {
  test('slow uploads step aside for a writer of another store, keep their writes, and are checked', async () => {
    const options = newShelf(backend, { lockTimeout: 4000 })
    const [app, warned] = [await uploading('express', options), warnings()]
    const queries = [
      'name=a',
      'name=b&more=1',
      'name=c&reads=setting',
      'name=d&reads=setting&more=1',
      'name=e',
      'name=f',
    ]
    const uploads = queries.map((query) => slowUpload(`${app.url}/?${query}`))
    await app.begun(uploads.length)
    const other = backend === 'memory' ? app.store : storeOf(options)
    await fill(other, [['unrelated', 1]])
    // All of them have had their turn once a writer has come through the store's own queue.
    await app.store.write(() => {})
    await fill(other, [['setting', 1]])
    expect(await Promise.all(uploads.map((upload) => upload.finish()))).toEqual([
      200, 200, 409, 409, 200, 200,
    ])
    const kept = { 'a before': 0, 'b before': 0, 'b after': 1, 'e before': 0, 'f before': 0 }
    expect([await objectOf(other), warned]).toEqual([{ ...kept, setting: 1, unrelated: 1 }, []])
  })
})

// A `Request` does not show that its body is still arriving, so the Fetch adapter cannot step aside.
test.each(
  repeats(
    FRAMEWORKS.filter((name) => name !== 'fetch'),
    ['hono'],
  ),
)('on %s, an upload whose read has changed meanwhile gets a 409', async (framework) => {
  const app = await uploading(framework, newShelf('memory'))
  const uploads = ['name=a&reads=k', 'name=b&reads=k&more=1'].map((query) =>
    slowUpload(`${app.url}/?${query}`),
  )
  await app.begun(2)
  await fill(app.store, [['k', 1]])
  expect(await Promise.all(uploads.map((upload) => upload.finish()))).toEqual([409, 409])
  expect(await objectOf(app.store)).toEqual({ k: 1 })
})

test('an upload over HTTP/2 steps aside too', async () => {
  const app = await uploading('fastify', newShelf('memory'), { http2: true })
  const session = connectHttp2(app.url).on('error', () => {})
  onTestFinished(() => session.destroy())
  const stream = session.request({
    ':method': 'POST',
    ':path': '/?name=a',
    'content-type': 'multipart/form-data',
  })
  stream.write('begun')
  await app.begun(1)
  await fill(app.store, [['k', 1]])
  expect((await once(stream.end().resume(), 'response'))[0][':status']).toBe(200)
  expect(await objectOf(app.store)).toEqual({ k: 1, 'a before': 0 })
})

test('an upload that is a reader with the lock steps aside too', async () => {
  const handler = async ({ shelf, raw }) => {
    await shelf.open('r')
    opened.resolve(await shelf.get('user'))
    await raw.toArray()
    return { status: (await shelf.get('k')) === 1 ? 200 : 400 }
  }
  const opened = Promise.withResolvers()
  const app = await serve('koa', handler, newShelf('memory', { readers: 'lock' }))
  const upload = slowUpload(app.url)
  await opened.promise
  await fill(app.store, [['k', 1]])
  expect(await upload.finish()).toBe(200)
})

test('an upload that has kept nobody waiting for long keeps the lock', async () => {
  const app = await uploading('express', newShelf('memory'))
  const upload = slowUpload(`${app.url}/?name=a&reads=k`)
  await app.begun(1)
  await sleep(1100)
  const waiting = fill(app.store, [['k', 1]])
  expect(await stillPending(waiting, 200)).toBe(true)
  expect(await upload.finish()).toBe(200)
  await waiting
})

test('a request whose body waits only because its handler has not asked for it keeps the lock', async () => {
  const [warned, began] = [warnings(), Promise.withResolvers()]
  const handler = async ({ shelf, raw }) => {
    began.resolve(await shelf.set('k', (await shelf.get('k', 0)) + 1))
    await sleep(1400)
    // The stall makes the watchdog look just as the handler has begun to read.
    raw.once('data', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60))
    await once(raw, 'end')
  }
  const app = await serve('express', handler, newShelf('memory'))
  const headers = { 'content-type': 'multipart/form-data; boundary=b' }
  const answered = app.post('/', { headers, body: 'x'.repeat(2 ** 18) })
  await began.promise
  expect(await app.store.write((shelf) => shelf.update('k', (n = 0) => n + 1))).toBe(2)
  expect([(await answered).status, warned]).toEqual([200, [expect.stringMatching(/^POST \/ has kept/)]])
})

const ROUTED = {
  async express(slow, options) {
    const middleware = (await import('@shelvedb/express')).shelve(options)
    const app = (await import('express')).default().use(middleware)
    app.post('/users/:id', (_req, res) => slow().then(() => res.end()))
    const server = app.listen(0, '127.0.0.1')
    onTestFinished(() => void server.close())
    await once(server, 'listening')
    return (path) => send(`http://127.0.0.1:${server.address().port}${path}`, 'POST')
  },
  async fastify(slow, options) {
    const app = (await import('fastify'))
      .default()
      .register((await import('@shelvedb/fastify')).shelvePlugin, options)
    app.post('/users/:id', () => slow().then(() => ''))
    return (url) => app.inject({ method: 'POST', url })
  },
  async hono(slow, options) {
    const app = new (await import('hono')).Hono().use((await import('@shelvedb/hono')).shelve(options))
    app.post('/users/:id', (c) => slow().then(() => c.text('')))
    return (url) => app.request(url, { method: 'POST' })
  },
  async hapi(slow, options) {
    const server = (await import('@hapi/hapi')).default.server()
    await server.register({ plugin: (await import('@shelvedb/hapi')).shelvePlugin, options })
    server.route({ method: 'POST', path: '/users/{id}', handler: () => slow().then(() => '') })
    return (url) => server.inject({ method: 'POST', url })
  },
}

test.each(repeats(Object.keys(ROUTED), ['fastify']))(
  'on %s, a route that keeps others waiting is named once, with the ways out',
  async (framework) => {
    const [store, warned] = [newStore('memory'), warnings()]
    const slow = async () => {
      await getShelve()
      await sleep(1300)
    }
    const post = await ROUTED[framework](slow, { store })
    const first = range(2, (id) => post(`/users/${id}?token=secret`))
    await sleep(100)
    await Promise.all([...first, store.write(() => {})])
    expect(warned).toEqual([
      expect.stringMatching(/^POST \/users\/(:id|\{id\}) has kept.*close\(\).*'parallel'/),
    ])
  },
)

test("a wait for a lock that the waiter's own call chain holds says so, in a warning and in its time-out", async () => {
  const warned = warnings()
  const shelves = range(4, () => newShelf('lmdb', { lockTimeout: 1300 }))
  const stores = shelves.map(storeOf)
  const handler = ({ shelf }) =>
    shelf.get('user').then(() => shelf.store.write(() => {}).catch(({ cause }) => ({ body: cause.message })))
  const app = await serve('express', handler, { store: stores[0] })
  const messageOf = (promise) => promise.catch((error) => error.message)
  const held = await stores[3].open()
  const messages = await Promise.all([
    app.post().then(({ body }) => body),
    messageOf(stores[1].write(() => stores[1].write(() => {}))),
    messageOf(stores[2].write(() => storeOf(shelves[2]).open())),
    messageOf(stores[3].write(() => {})),
  ])
  await held.close()
  expect(
    messages.map((message) => [/own call chain/.test(message), /raise lockTimeout/.test(message)]),
  ).toEqual([...range(3, () => [true, false]), [false, true]])
  expect(messages[0]).toContain('(POST /)')
  expect(warned.filter((message) => /For 1 s.*own call chain/.test(message))).toHaveLength(3)
})

test('with a single writer, lock makes a GET that has read a writer', async () => {
  const handler = async ({ shelf }) => {
    await shelf.get('user')
    await shelf.lock('count')
    const count = await shelf.get('count', 0)
    await sleep(1)
    await shelf.set('count', count + 1)
  }
  const app = await serve('hapi', handler, newShelf('sqlite3'))
  await Promise.all(range(10, () => app.get()))
  expect(await objectOf(app.store)).toEqual({ count: 10 })
})
