import { once } from 'node:events'
import { openSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { connect as connectHttp2, createServer as createHttp2Server } from 'node:http2'
import { pipeline } from 'node:stream/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import Hapi from '@hapi/hapi'
import { createAdaptorServer } from '@hono/node-server'
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response'
import * as forExpress from '@shelvedb/express'
import * as forFastify from '@shelvedb/fastify'
import * as forHapi from '@shelvedb/hapi'
import * as forHono from '@shelvedb/hono'
import * as forKoa from '@shelvedb/koa'
import express from 'express'
import Fastify from 'fastify'
import { Hono } from 'hono'
import Koa from 'koa'
import { describe, expect, onTestFinished, test } from 'vitest'
import { send, slowUpload } from '../support/http.js'
import { code, newStore, objectOf, silenceErrors, tempFile, warnings } from '../support/shelves.js'
import { isFree, withoutWatchdog } from '../support/watchdog.js'

// Answers that come while the handler is still at work, or before their status is known.

withoutWatchdog()
silenceErrors()

async function urlOf(server) {
  onTestFinished(() => void server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return `http://127.0.0.1:${server.address().port}`
}

const koaWith = (...middleware) => Object.assign(new Koa(), { middleware, silent: true }).callback()
const koaTimeOut = (expiry, status) => (ctx, next) =>
  Promise.race([next().catch(() => {}), expiry.then(() => (ctx.status = status))])

/** Each serves `work(shelf)`, but answers with `status` as soon as `expiry` resolves. */
const TIMED = {
  express: (store, work, expiry, status) =>
    createServer(
      express()
        .use(forExpress.shelve({ store }), (_req, res, next) =>
          next(void expiry.then(() => res.sendStatus(status))),
        )
        .use((req) => work(req.shelve)),
    ),
  async fastify(store, work, expiry, status) {
    const app = Fastify().register(forFastify.shelvePlugin, { store })
    app.addHook('preHandler', (_request, reply, done) =>
      done(void expiry.then(() => reply.code(status).send())),
    )
    return (await app.post('/', (request) => work(request.shelve)).ready()).server
  },
  'koa, with the time-out inside': (store, work, ...timeOut) =>
    createServer(koaWith(forKoa.shelve({ store }), koaTimeOut(...timeOut), (ctx) => work(ctx.shelve))),
  koa: (store, work, ...timeOut) =>
    createServer(koaWith(koaTimeOut(...timeOut), forKoa.shelve({ store }), (ctx) => work(ctx.shelve))),
  'koa, with ctx.respond set': (store, work, ...timeOut) =>
    createServer(
      koaWith(
        (ctx, next) => Object.assign(ctx, { respond: true }) && next(),
        koaTimeOut(...timeOut),
        forKoa.shelve({ store }),
        (ctx) => work(ctx.shelve),
      ),
    ),
  hono(store, work, expiry, status) {
    const app = new Hono().use((c, next) => Promise.race([next(), expiry.then(() => c.text('late', status))]))
    app.use(forHono.shelve({ store })).post('/', (c) => work(c.var.shelve).then(() => c.text('done')))
    return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false })
  },
  async hapi(store, work, expiry, status) {
    const server = Hapi.server({ debug: false })
    server.ext('onPreResponse', (_request, h) =>
      expiry.then(() => h.response('late').code(status).takeover()),
    )
    await server.register({ plugin: forHapi.shelvePlugin, options: { store } })
    server.route({
      method: 'POST',
      path: '/',
      handler: (request) => work(request.shelve),
      options: { timeout: { server: 200 } },
    })
    return server.listener
  },
}

/** Interrupts a handler after `first`, and gives the status, what is stored, and the outcome of the handler's next write. */
async function interrupt(framework, status, first = (shelf) => shelf.set('from', 70), store = newStore()) {
  await store.ready()
  const [halfway, answered, ended] = [0, 1, 2].map(() => Promise.withResolvers())
  const work = async (shelf) => {
    await first(shelf).then(halfway.resolve)
    await answered.promise
    ended.resolve(await shelf.set('to', 30).catch((error) => error))
  }
  const response = await send(
    await urlOf(await TIMED[framework](store, work, halfway.promise, status)),
    'POST',
  )
  answered.resolve()
  expect([await ended.promise, await isFree(store)]).toMatchObject([code('CLOSED'), true])
  return [response.status, await objectOf(store)]
}

test.each(Object.keys(TIMED))('%s: a 408 from a time-out stores nothing', async (framework) => {
  expect(await interrupt(framework, 408)).toEqual([408, {}])
})

describe.each(['koa', 'koa, with ctx.respond set', 'hono', 'hapi'])(
  '%s, which shows that the handler is still at work',
  (framework) => {
    test('any other refusal stores nothing either', async () => {
      expect(await interrupt(framework, 429)).toEqual([429, {}])
    })

    test('a change in place counts as a write', async () => {
      const store = newStore('lmdb', { writeback: true })
      await store.set('cart', [])
      const add = (shelf) => shelf.get('cart').then((cart) => cart.push('tea'))
      expect(await interrupt(framework, 202, add, store)).toEqual([500, { cart: [] }])
    })

    test('a success becomes a 500, unless the handler has only read', async () => {
      expect(await interrupt(framework, 202)).toEqual([500, {}])
      expect(await interrupt(framework, 202, (shelf) => shelf.get('from'))).toEqual([202, {}])
    })
  },
)

test.each([
  ['handlerTimeout', { handlerTimeout: 100 }],
  ['a 408 of its own', {}],
  ['a 408 of its own, under inject,', { injected: true }],
])(
  'a Fastify handler that ends while the reply of %s is in a slow hook cannot make that a success',
  async (_way, options) => {
    const store = newStore()
    await store.ready()
    const [wrote, inHook, ended] = [0, 1, 2].map(() => Promise.withResolvers())
    const app = Fastify().register(forFastify.shelvePlugin, { store })
    let sends = 0
    const onSend = async () => void (sends++ === 0 && (await (inHook.resolve() ?? ended.promise)))
    const preHandler = (_request, reply, done) =>
      done(void (options.handlerTimeout || wrote.promise.then(() => reply.code(408).send())))
    app.post('/', { ...options, onSend, preHandler }, async (request, reply) => {
      await request.shelve.set('order', 1).then(wrote.resolve)
      await inHook.promise
      // By then the rollback is over.
      await sleep(100)
      ended.resolve(void reply.code(201))
      await once(reply.raw, 'close')
    })
    const { status, statusCode } = await (options.injected
      ? app.inject({ method: 'POST', url: '/' })
      : send(await urlOf((await app.ready()).server), 'POST'))
    expect([status ?? statusCode, await objectOf(store)]).toEqual([500, {}])
  },
)

test("hapi's refusal of a request under load stays a 503", async () => {
  const server = Hapi.server({ host: '127.0.0.1', load: { sampleInterval: 1, maxRssBytes: 1 } })
  await server.register({ plugin: forHapi.shelvePlugin, options: { store: newStore() } })
  server.route({ method: 'GET', path: '/', handler: () => 'page' })
  await server.start()
  onTestFinished(() => server.stop())
  await expect.poll(() => server.load.rss).toBeGreaterThan(0)
  expect((await server.inject('/')).statusCode).toBe(503)
})

test('a 503 that a Fastify handler sends as an error is no time-out, so its error handler may redirect', async () => {
  const store = newStore()
  const app = Fastify().register(forFastify.shelvePlugin, { store })
  app.setErrorHandler((_error, _request, reply) => reply.redirect('/sorry'))
  const busy = Object.assign(new Error('busy'), { statusCode: 503 })
  app.post('/', (request, reply) => request.shelve.set('k', 1).then(() => reply.code(302).send(busy)))
  expect([(await app.inject({ method: 'POST', url: '/' })).statusCode, await objectOf(store)]).toEqual([
    302,
    {},
  ])
})

test('Koa middleware that only looks at ctx.respond is no time-out', async () => {
  const [store, elsewhere] = [newStore(), Promise.withResolvers()]
  void elsewhere.promise.then((res) => res.writeHead(200).end())
  const look = (ctx, next) => ctx.respond === false || next()
  const handler = (ctx) =>
    ctx.shelve.set('k', 1).then(() => once(elsewhere.resolve(ctx.res) ?? ctx.res, 'finish'))
  const { status } = await send(
    await urlOf(createServer(koaWith(look, forKoa.shelve({ store }), look, handler))),
    'POST',
  )
  expect([status, await objectOf(store)]).toEqual([200, { k: 1 }])
})

test("hapi's time-out is a 503 also when it comes before the lifecycle", async () => {
  const server = Hapi.server({ routes: { timeout: { server: 10 } } })
  await server.register({ plugin: forHapi.shelvePlugin, options: { store: newStore() } })
  server.ext('onRequest', (_request, h) => sleep(50, h.continue))
  server.route({ method: 'GET', path: '/', handler: () => 'late' })
  expect((await server.inject('/')).statusCode).toBe(503)
})

test.each(
  Object.entries({
    'a Koa handler that pipes its request': (store) =>
      createServer(
        koaWith(forKoa.shelve({ store }), async (ctx) => {
          await ctx.shelve.set('k', 1)
          ctx.status = 200
          await pipeline(ctx.req, ctx.res)
        }),
      ),
    'Hono middleware after the adapter': (store) => {
      const app = new Hono().use(forHono.shelve({ store }), async (c, next) => {
        await next()
        c.env.outgoing.writeHead(200).end()
        c.res = RESPONSE_ALREADY_SENT.clone()
      })
      app.post('/', (c) => c.var.shelve.set('k', 1).then(() => c.text('done')))
      return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false })
    },
    "hapi's onPostHandler": async (store) => {
      const server = Hapi.server()
      await server.register({ plugin: forHapi.shelvePlugin, options: { store } })
      server.ext('onPostHandler', ({ raw }, h) => raw.res.end() && h.abandon)
      server.route({ method: 'POST', path: '/', handler: (request) => request.shelve.update('k', () => 1) })
      return server.listener
    },
  }),
)("%s may answer on Node's response itself, and commits", async (_who, serve) => {
  const store = newStore()
  await store.ready()
  const upload = slowUpload(await urlOf(await serve(store)), { headersFirst: true })
  await sleep(100)
  expect([await upload.finish(), await objectOf(store)]).toEqual([200, { k: 1 }])
})

describe.each(
  Object.entries({
    koa: (store, handle) =>
      createHttp2Server(
        koaWith(forKoa.shelve({ store }), (ctx) => {
          ctx.respond = false
          return handle(ctx.shelve, ctx.res.stream)
        }),
      ),
    hono(store, handle) {
      const app = new Hono().use(forHono.shelve({ store }))
      app.post('/', (c) => handle(c.var.shelve, c.env.outgoing.stream).then(() => RESPONSE_ALREADY_SENT))
      // The server would set headers on a response that it thinks has none yet.
      const fetch = (...args) => Promise.resolve(app.fetch(...args)).then(() => new Promise(() => {}))
      return createAdaptorServer({ fetch, createServer: createHttp2Server, overrideGlobalObjects: false })
    },
  }),
)('%s: a file over HTTP/2', (_framework, serve) => {
  async function fetchFile(respond, write = (shelf) => shelf.set('credit', 'spent')) {
    const [store, file] = [newStore(), tempFile()]
    writeFileSync(file, 'paid content')
    const server = serve(store, (shelf, stream) =>
      write(shelf).then(() =>
        respond(
          stream.on('error', () => {}),
          file,
        ),
      ),
    )
    const session = connectHttp2(await urlOf(server))
    onTestFinished(() => session.destroy())
    const request = session.request({ ':method': 'POST' }).end()
    let [status, body] = ['cut off', '']
    request.on('response', (headers) => (status = headers[':status'])).on('data', (chunk) => (body += chunk))
    await new Promise((resolve) => request.on('error', () => {}).on('close', resolve))
    const stored = await store.has('credit')
    expect(await isFree(store)).toBe(true)
    return [status, body, stored]
  }
  const answering = (stream, status) => () => stream.respond({ ':status': status }, { endStream: true })

  test('is sent after the commit, and not at all if that fails', async () => {
    warnings()
    let checks = 0
    const respond = (stream, file) =>
      stream.respondWithFile(file, {}, { offset: 5, statCheck: () => void checks++ })
    expect([await fetchFile(respond), checks]).toEqual([[200, 'content', true], 1])
    const doom = (shelf) => shelf.set('credit', 'spent').then(() => void shelf.set('bad', () => {}))
    expect(await fetchFile(respond, doom)).toEqual([500, 'Internal Server Error', false])
  })

  test('is sent as statCheck leaves it: a part of it, or though it has been removed', async () => {
    const part = (stream, file) =>
      stream.respondWithFD(
        openSync(file),
        {},
        { statCheck: (_stat, _headers, range) => void Object.assign(range, { offset: 1, length: 3 }) },
      )
    const removed = (stream, file) => stream.respondWithFile(file, {}, { statCheck: () => rmSync(file) })
    expect([await fetchFile(part), await fetchFile(removed)]).toEqual([
      [200, 'aid', true],
      [200, 'paid content', true],
    ])
  })

  test.each([
    [
      'onError answers 500',
      (stream, file) => stream.respondWithFile(`${file}-missing`, {}, { onError: answering(stream, 500) }),
      [500, '', false],
    ],
    [
      'onError answers 404',
      (stream, file) => stream.respondWithFile(`${file}-missing`, {}, { onError: answering(stream, 404) }),
      [404, '', true],
    ],
    [
      'there is no onError',
      (stream, file) => stream.respondWithFile(`${file}-missing`),
      ['cut off', '', false],
    ],
    [
      'statCheck answers 503',
      (stream, file) =>
        stream.respondWithFile(file, {}, { statCheck: () => answering(stream, 503)() ?? false }),
      [503, '', false],
    ],
    [
      "a descriptor's statCheck changes the status",
      (stream, file) =>
        stream.respondWithFD(
          openSync(file),
          {},
          { statCheck: (_stat, headers) => Object.assign(headers, { ':status': 500 }) },
        ),
      [500, 'paid content', false],
    ],
  ])('ends its request by the status that is really sent, when %s', async (_when, respond, expected) => {
    expect(await fetchFile(respond)).toEqual(expected)
  })
})

describe('after a failed commit, logs see the status that the client got', () => {
  const conflict = async (shelf) => {
    await shelf.get('stock')
    await shelf.store.set('stock', 5)
    await shelf.set('stock', 9)
  }
  const parallel = () => newStore('lmdb', { writers: 'parallel' })

  test('also if the connection closes before the app has ended its response', async () => {
    const seen = Promise.withResolvers()
    const app = express().use(forExpress.shelve({ store: parallel() }), async (req, res) => {
      res.on('close', () => seen.resolve([res.statusCode, res.statusMessage]))
      await conflict(req.shelve)
      res.status(201).write('begun')
    })
    expect([(await send(await urlOf(createServer(app)), 'POST')).status, await seen.promise]).toEqual([
      409,
      [409, 'Conflict'],
    ])
  })

  test("also if Fastify's error handler chooses it, while a slow hook is still at work on the lost reply", async () => {
    const seen = Promise.withResolvers()
    const app = Fastify().register(forFastify.shelvePlugin, { store: parallel() })
    app.setErrorHandler((_error, _request, reply) => reply.code(412).send())
    app.addHook(
      'onRequest',
      async (_request, { raw }) => void raw.on('close', () => seen.resolve(raw.statusCode)),
    )
    app.post(
      '/',
      { onSend: (_request, reply) => sleep(reply.statusCode === 201 ? 300 : 0) },
      (request, reply) => conflict(request.shelve).then(() => reply.code(201).send()),
    )
    expect([
      (await send(await urlOf((await app.ready()).server), 'POST')).status,
      await seen.promise,
    ]).toEqual([412, 412])
  })

  test("also in hapi's own record of the response", async () => {
    const server = Hapi.server({ debug: false })
    await server.register({ plugin: forHapi.shelvePlugin, options: { store: parallel() } })
    server.route({
      method: 'POST',
      path: '/',
      handler: (request) => conflict(request.shelve).then(() => 'done'),
    })
    const responded = server.events.once('response')
    await send(await urlOf(server.listener), 'POST')
    expect((await responded)[0].response.statusCode).toBe(409)
  })
})
