import type { AdapterOptions, Store } from '@shelvedb/core'
import { type Binding, mount, type RequestShelves, type SchemaOf, scopesOf } from '@shelvedb/core/adapter'
import type { ErrorRequestHandler, Request, RequestHandler } from 'express'

export { getShelve } from '@shelvedb/core'

declare global {
  namespace Express {
    interface Request extends RequestShelves {}
  }
}

// Express has no hook before the response, so every transaction ends when the response's head is written.
const binding: Binding<Request> = {
  method: (req) => req.method,
  url: (req) => req.originalUrl ?? req.url,
  route: (req) => req.route && `${req.baseUrl}${req.route.path}`,
  response: (req) => req.res,
  message: (req) => req.res && req,
  // express-ws sets this as it calls a route's WebSocket handler. Nothing is ever written to that request's `res`.
  upgraded: (req) => (req as { wsHandled?: boolean }).wsHandled === true,
  log: (_req, error) => console.error(error),
}

/**
 * Makes the middleware that gives each request a handle, `req.shelve`. The request commits when its response begins,
 * and a 408 or a 5xx rolls it back. The middleware's `store` is for use outside requests.
 *
 *     app.use(shelve({ filename: 'app.db' }))
 */
export function shelve<Name extends string = 'shelve'>(
  options?: AdapterOptions<Name>,
): RequestHandler & { store: Store<SchemaOf<Name>> } {
  const mounted = mount(binding, options)
  const middleware: RequestHandler = (req, res, next) => {
    // Connect and h3 call Express middleware without this link.
    if (!req.res && res?.req === req) req.res = res
    const { scope, first } = mounted.enterOnce(req)
    if (first && (req.headers['content-length'] || req.headers['transfer-encoding']))
      mounted.follow(scope, req)
    Reflect.set(req, mounted.name, scope)
    mounted.run(scope, next)
  }
  return Object.assign(middleware, { store: mounted.store })
}

/** Rolls back on any error, even one answered with a 4xx. Mount it after the routes, before other error handlers. */
export function rollbackOnError(): ErrorRequestHandler {
  return (error, req, _res, next) => {
    for (const scope of scopesOf(req)) scope.fail()
    next(error)
  }
}
