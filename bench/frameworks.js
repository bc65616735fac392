import { once } from 'node:events'

// Each serves `routes`, a list of [method, path, handler], with the adapter only if given a store.

const portOf = async (server) =>
  (server.listening || (await once(server, 'listening'))) && server.address().port

export const FRAMEWORKS = {
  async Fastify(routes, store) {
    const app = (await import('fastify')).default()
    if (store) app.register((await import('@shelvedb/fastify')).shelvePlugin, { store })
    for (const [method, path, handler] of routes) app[method](path, (request) => handler(request.shelve))
    await app.listen({ host: '127.0.0.1', port: 0 })
    return portOf(app.server)
  },
  async Express(routes, store) {
    const app = (await import('express')).default()
    if (store) app.use((await import('@shelvedb/express')).shelve({ store }))
    for (const [method, path, handler] of routes)
      app[method](path, async (req, res) => res.json(await handler(req.shelve)))
    return portOf(app.listen(0, '127.0.0.1'))
  },
  async Koa(routes, store) {
    const app = new (await import('koa')).default()
    const handlers = new Map(routes.map(([, path, handler]) => [path, handler]))
    app.silent = true
    if (store) app.use((await import('@shelvedb/koa')).shelve({ store }))
    app.use(async (ctx) => {
      ctx.body = await handlers.get(ctx.path)(ctx.shelve)
    })
    return portOf(app.listen(0, '127.0.0.1'))
  },
  async Hono(routes, store) {
    // Hono 5 needs Node 22.
    const app = new (await import(process.version.startsWith('v20') ? 'hono4' : 'hono')).Hono()
    if (store) app.use((await import('@shelvedb/hono')).shelve({ store }))
    for (const [method, path, handler] of routes)
      app[method](path, async (c) => c.json(await handler(c.get('shelve'))))
    return portOf(
      (await import('@hono/node-server')).serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }),
    )
  },
  async hapi(routes, store) {
    const server = (await import('@hapi/hapi')).default.server({ host: '127.0.0.1', port: 0 })
    if (store)
      await server.register({ plugin: (await import('@shelvedb/hapi')).shelvePlugin, options: { store } })
    for (const [method, path, handler] of routes)
      server.route({ method, path, handler: (request) => handler(request.shelve) })
    await server.start()
    return server.info.port
  },
}
