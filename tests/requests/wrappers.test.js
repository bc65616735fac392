import { createServer, ServerResponse } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { gunzipSync } from 'node:zlib'
import Hapi from '@hapi/hapi'
import { getRequestListener } from '@hono/node-server'
import * as forExpress from '@shelvedb/express'
import * as forFastify from '@shelvedb/fastify'
import * as forHapi from '@shelvedb/hapi'
import * as forHono from '@shelvedb/hono'
import * as forKoa from '@shelvedb/koa'
import compression from 'compression'
import connect from 'connect'
import express from 'express'
import Fastify from 'fastify'
import { createApp, eventHandler, fromNodeMiddleware, toNodeListener, toWebHandler } from 'h3'
import { Hono } from 'hono'
import Koa from 'koa'
import { fetchNodeRequestHandler } from 'node-mock-http'
import { createMocks } from 'node-mocks-http'
import serverless from 'serverless-http'
import { fetchNodeHandler } from 'srvx/node'
import supertest from 'supertest'
import { describe, expect, test } from 'vitest'
import { code, listen, newStore, objectOf, silenceErrors, warnings } from '../support/shelves.js'
import { withoutWatchdog } from '../support/watchdog.js'

// Wrappers run a Node app without a network, and each takes the response in a way of its own.

withoutWatchdog()
silenceErrors()

const BODY = { done: true }
const whenDone = (result, answer) => (result instanceof Promise ? result.then(answer) : answer())

/** Each gives a request listener that runs `work(shelf)` and answers with JSON, in the same tick if it can. */
const APPS = {
  express: (store, work) =>
    express()
      .use(forExpress.shelve({ store }))
      .use((req, res) => whenDone(work(req.shelve), () => res.json(BODY))),
  async fastify(store, work) {
    const app = Fastify().register(forFastify.shelvePlugin, { store })
    app.addHook('onError', async (_request, _reply, error) => console.error(error))
    await app.post('/', (request) => whenDone(work(request.shelve), () => BODY)).ready()
    return app.routing
  },
  koa: (store, work) =>
    new Koa()
      .on('error', console.error)
      .use(forKoa.shelve({ store }))
      .use((ctx) => whenDone(work(ctx.shelve), () => (ctx.body = BODY)))
      .callback(),
  hono(store, work) {
    const app = new Hono().use(forHono.shelve({ store }))
    app.post('/', (c) => whenDone(work(c.var.shelve), () => c.json(BODY)))
    return getRequestListener(app.fetch, { overrideGlobalObjects: false })
  },
  async hapi(store, work) {
    const server = Hapi.server({ debug: false })
    await server.register({ plugin: forHapi.shelvePlugin, options: { store } })
    const handler = (request) => whenDone(work(request.shelve), () => BODY)
    server.route({
      method: 'POST',
      path: '/',
      handler,
      options: { payload: { parse: false, output: 'stream' } },
    })
    return server.listener.listeners('request')[0]
  },
}

const conflict = (shelf) =>
  shelf
    .get('k')
    .then(() => shelf.store.set('k', 1))
    .then(() => shelf.set('order', 1))
const summary = async (response) => [response.status, await response.text()]
const mockFetch = (listener) => fetchNodeRequestHandler(listener, '/', { method: 'POST' }).then(summary)

/** Each with the frameworks that it can run at all. */
const WRAPPERS = {
  srvx: [
    Object.keys(APPS),
    (listener) =>
      fetchNodeHandler(
        listener,
        new Request('http://localhost/', {
          method: 'POST',
          headers: { host: 'localhost', 'content-length': '0' },
        }),
      ).then(summary),
  ],
  'serverless-http': [
    ['express', 'fastify', 'koa', 'hapi'],
    async (listener) => {
      const { statusCode, body } = await serverless((req, res) => listener(req, res))(
        { httpMethod: 'POST', path: '/', headers: { 'content-type': 'text/plain' }, body: 'text' },
        {},
      )
      return [statusCode, body]
    },
  ],
  'node-mock-http': [['koa'], mockFetch],
  'node-mock-http, waiting for the end': [
    ['fastify', 'koa'],
    (listener) =>
      mockFetch((req, res) => new Promise((resolve) => listener(req, res.once('finish', resolve)))),
  ],
}

describe.each(Object.entries(WRAPPERS))('%s', (_wrapper, [frameworks, call]) => {
  describe.each(frameworks)('%s', (framework) => {
    test.each([
      ['awaited', (shelf) => shelf.set('k', 1).then(() => sleep(1))],
      ['not awaited', (shelf) => void shelf.set('k', 1)],
    ])('a write that is %s is on disk before the success', async (_how, work) => {
      const store = newStore()
      const commits = listen('commit')
      const answer = await call(await APPS[framework](store, work))
      expect([answer, commits.length, await objectOf(store)]).toEqual([
        [200, JSON.stringify(BODY)],
        1,
        { k: 1 },
      ])
    })

    test('a conflict is a 409, and a write that fails unseen a 500', async () => {
      warnings()
      const store = newStore('lmdb', { writers: 'parallel' })
      const doom = (shelf) => void shelf.set('order', () => {})
      for (const [work, expected] of [
        [conflict, 409],
        [doom, 500],
      ]) {
        const [status, text] = await call(await APPS[framework](store, work))
        expect([status, text.includes('done')]).toEqual([expected, false])
      }
      expect(await objectOf(store)).toEqual({ k: 1 })
    })
  })
})

test("node-mock-http gets Koa's own answer to an error, and nothing is stored", async () => {
  const store = newStore()
  const refuse = (shelf) =>
    shelf.set('k', 1).then(() => Promise.reject(Object.assign(new Error('no'), { status: 403 })))
  expect([(await mockFetch(APPS.koa(store, refuse)))[0], await objectOf(store)]).toEqual([403, {}])
})

describe('a response that cannot be held', () => {
  const UNSUPPORTED = expect.objectContaining({
    ...code('UNSUPPORTED'),
    message: expect.stringContaining('cannot hold this response'),
  })

  test.each([
    ['awaits its write', (shelf) => shelf.set('k', 1).then(() => sleep(5))],
    ['does not', (shelf) => void shelf.set('k', 1)],
  ])('is a 500 if its wrapper takes it before the end, and the handler %s', async (_how, work) => {
    const store = newStore()
    await store.ready()
    const lines = []
    const app = Fastify({
      logger: { level: 'error', stream: { write: (line) => lines.push(JSON.parse(line).err) } },
    })
    app.register(forFastify.shelvePlugin, { store })
    await app.post('/', (request) => whenDone(work(request.shelve), () => BODY)).ready()
    expect(await mockFetch(app.routing)).toEqual([500, 'Internal Server Error'])
    await sleep(20)
    expect([lines[0], await store.write((shelf) => shelf.count())]).toEqual([UNSUPPORTED, 0])
  })

  test('refuses a write that comes after its wrapper has taken it', async () => {
    const store = newStore()
    const outcome = Promise.withResolvers()
    await mockFetch(
      await APPS.fastify(store, (shelf) =>
        sleep(5).then(() => shelf.set('k', 1).then(outcome.resolve, outcome.resolve)),
      ),
    )
    expect([await outcome.promise, await store.write((shelf) => shelf.count())]).toEqual([UNSUPPORTED, 0])
  })

  test.each(
    Object.entries({
      set: (shelf) => shelf.set('k', 2),
      update: (shelf) => shelf.update('k', () => 2),
      delete: (shelf) => shelf.delete('k'),
      pop: (shelf) => shelf.pop('k'),
      clear: (shelf) => shelf.clear(),
      "open('n')": (shelf) => shelf.open('n'),
      'a nested set': (shelf) => shelf.transaction((nested) => nested.set('k', 2)),
    }),
  )('lets its request lock and read, but refuses %s, if its methods are fixed', async (_name, write) => {
    const store = newStore('memory')
    await store.set('k', 1)
    const app = express()
      .use((_req, res, next) => next(void Object.defineProperty(res, 'end', { value: res.end })))
      .use(forExpress.shelve({ store }))
      .use(async (req, res) => {
        await req.shelve.lock('k')
        const [read, error] = [await req.shelve.get('k'), await write(req.shelve).catch((failure) => failure)]
        await req.shelve.close()
        res.json({ read, code: error?.code, message: error?.message })
      })
    const { body } = await supertest(app).post('/')
    expect([body, body.read, await objectOf(store)]).toEqual([UNSUPPORTED, 1, { k: 1 }])
  })
})

test('a response that a wrapper has made for a real request is held', async () => {
  const store = newStore('lmdb', { writers: 'parallel' })
  const listener = APPS.koa(store, conflict)
  const server = createServer((req, res) => {
    class Relay extends ServerResponse {
      end(body) {
        res.writeHead(this.statusCode).end(body)
      }
    }
    listener(req, new Relay(req))
  })
  expect((await supertest(server).post('/')).status).toBe(409)
})

describe('srvx, with Express', () => {
  const call = (app, headers) =>
    fetchNodeHandler(app, new Request('http://localhost/', { method: 'POST', headers }))

  test('does not take a held answer when the route goes on to call next', async () => {
    const store = newStore('lmdb', { writers: 'parallel' })
    const other = await store.open()
    await other.update('k', () => 'theirs')
    const app = express().use(forExpress.shelve({ store }), async (req, res, next) => {
      await req.shelve.set('k', await req.shelve.get('k', 'mine'))
      res.json(BODY)
      next()
      await sleep(50).then(() => other.close())
    })
    expect(await summary(await call(app))).toEqual([409, 'Conflict'])
  })

  test('compresses a body whose headers were flushed first', async () => {
    const app = express().use(
      forExpress.shelve({ store: newStore() }),
      compression({ threshold: 0 }),
      async (req, res) => {
        await req.shelve.set('k', 1)
        res.type('text').flushHeaders()
        res.end('page')
      },
    )
    const response = await call(app, { 'accept-encoding': 'gzip' })
    expect(String(gunzipSync(await response.arrayBuffer()))).toBe('page')
  })
})

test("under h3, Express's adapter commits on Node's server, and is a 500 behind the handler that does not wait", async () => {
  const store = newStore()
  const app = createApp().use(fromNodeMiddleware(forExpress.shelve({ store })))
  app.use(eventHandler(({ node, path }) => node.req.shelve.update(path, () => 'done')))
  expect((await supertest(toNodeListener(app)).post('/node')).status).toBe(200)
  expect((await toWebHandler(app)(new Request('http://localhost/web', { method: 'POST' }))).status).toBe(500)
  expect(await store.write((shelf) => Array.fromAsync(shelf.keys()))).toEqual(['/node'])
})

test("Express's adapter names a route on a bare server too", async () => {
  const [middleware, warned] = [forExpress.shelve({ store: newStore() }), warnings()]
  const fillCache = (shelf) =>
    shelf
      .get('k')
      .then(() => shelf.open('c'))
      .then(() => shelf.set('k', 1))
  const listener = (req, res) => middleware(req, res, () => fillCache(req.shelve).finally(() => res.end()))
  expect([(await supertest(listener).get('/page')).status, warned]).toEqual([
    200,
    [expect.stringMatching(/^GET \/page read/)],
  ])
})

test("Express's adapter commits under Connect", async () => {
  const store = newStore()
  const app = connect().use(forExpress.shelve({ store }))
  await supertest(app.use((req, res) => req.shelve.set('k', 1).then(() => res.end()))).post('/')
  expect(await objectOf(store)).toEqual({ k: 1 })
})

test.each([
  ['is held if its request is linked to it', true],
  ['is left alone otherwise, and the handle is closed by hand', false],
])('a response of node-mocks-http %s', async (_how, linked) => {
  const store = newStore()
  const { req, res } = createMocks({ method: 'POST' })
  if (linked) req.res = res
  await new Promise((resolve) => forExpress.shelve({ store })(req, res, resolve))
  await req.shelve.set('k', 1)
  res.status(201).json(BODY)
  expect(res._isEndCalled()).toBe(!linked)
  await (linked ? expect.poll(() => res._isEndCalled()).toBe(true) : req.shelve.close())
  expect([res.statusCode, res._getJSONData(), await objectOf(store)]).toEqual([201, BODY, { k: 1 }])
})
