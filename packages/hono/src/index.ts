import { unescape as decode } from 'node:querystring'
import type { AdapterOptions, Store } from '@shelvedb/core'
import { type Binding, fetchBinding, mount, type RequestShelves, type SchemaOf } from '@shelvedb/core/adapter'
import type { Context, MiddlewareHandler } from 'hono'
import { dropResponse, hasDoubtfulHeader, nodeOf, probe, withOwnStatus } from './response.ts'

export { getShelve } from '@shelvedb/core'

declare module 'hono' {
  interface ContextVariableMap extends RequestShelves {}
}

const binding: Binding<Context> = {
  ...fetchBinding((c: Context) => c.req.raw),
  url: (c) => c.req.path,
  route: routeOf,
  response: (c) => nodeOf(c).outgoing,
  message: (c) => nodeOf(c).incoming,
  // The server sends a finished response from outside the request's context.
  overtakes: (c, isCaller) => c.finalized && !isCaller,
}

/** Hono 5 gives the pattern only through a module that 4.0 lacks, so it is put together from the parameters. */
function routeOf(c: Context): string {
  const names = new Map(Object.entries(c.req.param()).map(([name, value]) => [value, `:${name}`]))
  return c.req.path.replace(/[^/]+/g, (segment) => names.get(decode(segment)) ?? segment)
}

/**
 * Makes the middleware that gives each request a handle, `c.var.shelve`. The request commits when its response
 * begins, and a thrown error, a 408 or a 5xx rolls it back. The middleware's `store` is for use outside
 * requests.
 *
 *     app.use(shelve({ filename: 'app.db' }))
 */
export function shelve<Name extends string = 'shelve'>(
  options?: AdapterOptions<Name>,
): MiddlewareHandler & { store: Store<SchemaOf<Name>> } {
  const mounted = mount(binding, options)
  let probed = false
  const middleware: MiddlewareHandler = async (c, next) => {
    if (!probed) probe(c)
    probed = true
    const { scope, first } = mounted.enterOnce(c)
    c.set(mounted.name, scope)
    if (!first) return mounted.run(scope, next)
    scope.working = true
    try {
      await mounted.run(scope, next)
    } catch (error) {
      await scope.settle(500)
      throw error
    } finally {
      scope.working = false
    }
    const corrected = c.error && withOwnStatus(c.error, c.res)
    if (corrected) c.res = corrected
    // Hono has caught a thrown error by now, and makes a 500 of a handler that gave no response.
    const status = c.error || !c.finalized ? 500 : c.res.status
    // Then the server will probably answer 500, so the transaction ends by the head that it really writes.
    if (status < 500 && scope.writing && hasDoubtfulHeader(c)) return
    try {
      const committed = scope.settle(status)
      if (committed) await committed
    } catch (error) {
      // The handler wrote to Node's response itself, and core has replaced that.
      if (nodeOf(c).outgoing?.headersSent) return
      dropResponse(c, error)
      throw error
    }
  }
  return Object.assign(middleware, { store: mounted.store })
}
