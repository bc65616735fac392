import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createHttp2Server } from 'node:http2'
import { Readable } from 'node:stream'

/*
 * Each framework serving one function at the path `/`. It gets `{ shelf, method, query, body, raw }`
 * and may give `{ status, headers, body, stream }`. A thrown error's `status` is that of the response.
 * Before the adapter, `/early` is answered with 403. `/validated` refuses every request with 400.
 * Right after the adapter, every other request awaits `first(shelf)`, if that is given.
 */

const queryOf = (url) => Object.fromEntries(new URL(url, 'http://localhost').searchParams)

const contentOf = ({ stream, status, body = null }) =>
  stream ? Readable.toWeb(stream) : status === 304 ? null : JSON.stringify(body)

async function listening(server, close) {
  const sockets = new Set()
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))))
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    async close() {
      for (const socket of sockets) socket.destroy()
      await close()
      server.close()
    },
  }
}

const express =
  (name) =>
  async (handler, options, { first }) => {
    const [{ default: express }, { shelve, rollbackOnError }] = await Promise.all([
      import(name),
      import('@shelvedb/express'),
    ])
    const middleware = shelve(options)
    const app = express()
    app.use('/early', (_req, res) => res.sendStatus(403))
    app.use(middleware, express.json())
    if (first) app.use((req, _res, next) => first(req.shelve).then(() => next(), next))
    app.use('/validated', (_req, _res, next) => next(Object.assign(new Error('invalid'), { status: 400 })))
    app.all('/', async (req, res, next) => {
      try {
        const reply =
          (await handler({
            shelf: req.shelve,
            method: req.method,
            query: queryOf(req.url),
            body: req.body,
            raw: req,
          })) ?? {}
        res.status(reply.status ?? 200).set(reply.headers ?? {})
        if (!reply.stream) return res.json(reply.body ?? null)
        res.flushHeaders()
        reply.stream.pipe(res)
      } catch (error) {
        next(error)
      }
    })
    app.use(rollbackOnError())
    return {
      store: middleware.store,
      ...(await listening(createServer(app), () => middleware.store.close())),
    }
  }

async function fastify(handler, options, { http2, first }) {
  const [{ default: Fastify }, { shelvePlugin }] = await Promise.all([
    import('fastify'),
    import('@shelvedb/fastify'),
  ])
  const app = Fastify({ http2, forceCloseConnections: !http2 })
  app.addHook('onRequest', (request, reply, done) =>
    request.url === '/early' ? void reply.code(403).send() : done(),
  )
  app.register(shelvePlugin, options)
  if (first) app.addHook('onRequest', async (request) => void (await first(request.shelve)))
  app.addContentTypeParser('multipart/form-data', (_request, _payload, done) => done(null))
  app.get('/validated', { schema: { querystring: { type: 'object', required: ['absent'] } } }, () => 'never')
  app.all('/', async (request, response) => {
    const { shelve: shelf, method, query, body, raw } = request
    const reply = (await handler({ shelf, method, query, body, raw })) ?? {}
    response.code(reply.status ?? 200).headers(reply.headers ?? {})
    return reply.stream ?? JSON.stringify(reply.body ?? null)
  })
  await app.listen({ port: 0, host: '127.0.0.1' })
  return { store: app.shelve, ...(await listening(app.server, () => app.close())) }
}

const koa =
  (name) =>
  async (handler, options, { http2, first }) => {
    const [{ default: Koa }, { shelve }] = await Promise.all([import(name), import('@shelvedb/koa')])
    const middleware = shelve(options)
    const app = new Koa()
    app.silent = true
    app.use((ctx, next) => (ctx.path === '/early' ? ctx.throw(403) : next()))
    app.use(middleware)
    if (first) app.use((ctx, next) => first(ctx.shelve).then(next))
    app.use(async (ctx) => {
      if (ctx.path === '/validated') ctx.throw(400)
      if (ctx.path !== '/') return
      const body = ctx.is('json') ? JSON.parse(Buffer.concat(await ctx.req.toArray())) : undefined
      const reply =
        (await handler({
          shelf: ctx.shelve,
          method: ctx.method,
          query: queryOf(ctx.url),
          body,
          raw: ctx.req,
        })) ?? {}
      ctx.status = reply.status ?? 200
      ctx.set(reply.headers ?? {})
      ctx.body = reply.stream ?? JSON.stringify(reply.body ?? null)
    })
    const server = (http2 ? createHttp2Server : createServer)(app.callback())
    return { store: middleware.store, ...(await listening(server, () => middleware.store.close())) }
  }

const hono =
  (name) =>
  async (handler, options, { http2, first }) => {
    const [{ Hono }, { createAdaptorServer }, { shelve }] = await Promise.all([
      import(name),
      import('@hono/node-server'),
      import('@shelvedb/hono'),
    ])
    const middleware = shelve(options)
    const app = new Hono()
    app.onError((error, c) => c.text(error.message, error.status ?? 500))
    app.use('/early', (c) => c.text('no', 403))
    app.use(middleware)
    if (first) app.use((c, next) => first(c.var.shelve).then(() => next()))
    app.use('/validated', (c) => c.text('invalid', 400))
    app.all('/', async (c) => {
      const body = c.req.header('content-type') === 'application/json' ? await c.req.json() : undefined
      const reply =
        (await handler({
          shelf: c.var.shelve,
          method: c.req.method,
          query: c.req.query(),
          body,
          raw: c.env.incoming,
        })) ?? {}
      return c.body(contentOf(reply), reply.status ?? 200, reply.headers)
    })
    const server = createAdaptorServer({
      fetch: app.fetch,
      overrideGlobalObjects: false,
      createServer: http2 ? createHttp2Server : createServer,
    })
    return { store: middleware.store, ...(await listening(server, () => middleware.store.close())) }
  }

async function hapi(handler, options, { http2, first }) {
  const [{ default: Hapi }, { shelvePlugin }] = await Promise.all([
    import('@hapi/hapi'),
    import('@shelvedb/hapi'),
  ])
  const server = Hapi.server({
    host: '127.0.0.1',
    port: 0,
    debug: false,
    compression: false,
    ...(http2 && { listener: createHttp2Server() }),
  })
  server.ext('onRequest', (request, h) =>
    request.path === '/early' ? h.response().code(403).takeover() : h.continue,
  )
  server.ext('onPreResponse', ({ response }, h) =>
    response.status ? h.response(response.message).code(response.status) : h.continue,
  )
  await server.register({ plugin: shelvePlugin, options })
  if (first) server.ext('onRequest', (request, h) => first(request.shelve).then(() => h.continue))
  const refuse = () => Promise.reject(new Error('invalid'))
  server.route({
    method: 'GET',
    path: '/validated',
    options: { validate: { query: refuse } },
    handler: () => 'never',
  })
  server.route({
    method: '*',
    path: '/',
    options: { payload: { parse: false, output: 'stream' } },
    async handler(request, h) {
      const body =
        request.mime === 'application/json' && request.headers['content-type']
          ? JSON.parse(Buffer.concat(await request.payload.toArray()))
          : undefined
      const method = request.method.toUpperCase()
      const reply =
        (await handler({
          shelf: request.shelve,
          method,
          query: request.query,
          body,
          raw: request.raw.req,
        })) ?? {}
      const response = h
        .response(reply.stream ?? JSON.stringify(reply.body ?? null))
        .code(reply.status ?? 200)
      for (const [header, value] of Object.entries(reply.headers ?? {})) response.header(header, value)
      return response
    },
  })
  await server.start()
  return { store: server.shelve, ...(await listening(server.listener, () => server.stop({ timeout: 50 }))) }
}

async function fetchApp(handler, options, { http2, first }) {
  const [{ createAdaptorServer }, { shelve }] = await Promise.all([
    import('@hono/node-server'),
    import('@shelvedb/fetch'),
  ])
  const db = shelve(options)
  const routes = db.handler(async (request, { incoming: raw }) => {
    const { pathname } = new URL(request.url)
    if (first) await first(db.shelve)
    if (pathname !== '/') return new Response('no', { status: pathname === '/validated' ? 400 : 404 })
    const body = request.headers.get('content-type') === 'application/json' ? await request.json() : undefined
    const reply =
      (await handler({ shelf: db.shelve, method: request.method, query: queryOf(request.url), body, raw })) ??
      {}
    return new Response(contentOf(reply), { status: reply.status, headers: reply.headers })
  })
  const fetch = (request, env) =>
    request.url.endsWith('/early')
      ? new Response('no', { status: 403 })
      : routes(request, env).catch((error) => new Response(error.message, { status: error.status ?? 500 }))
  const server = createAdaptorServer({
    fetch,
    overrideGlobalObjects: false,
    createServer: http2 ? createHttp2Server : createServer,
  })
  return { store: db.store, ...(await listening(server, () => db.store.close())) }
}

const SERVERS = {
  express: express('express'),
  fastify,
  koa: koa('koa'),
  hono: hono('hono'),
  hapi,
  fetch: fetchApp,
  'express 4': express('express4'),
  'koa 2': koa('koa2'),
  'hono 4': hono('hono4'),
}

export const ALL_FRAMEWORKS = Object.keys(SERVERS)
export const FRAMEWORKS = ALL_FRAMEWORKS.slice(0, 6)

export function startApp(framework, handler, options, extras = {}) {
  return SERVERS[framework](handler, options, extras)
}
