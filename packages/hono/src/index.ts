import { type IncomingMessage, type ServerResponse, validateHeaderValue } from 'node:http'
import { type AdapterOptions, ShelveError, type Store } from '@shelvedb/core'
import {
  type Binding,
  mount,
  outlivesFailure,
  type RequestScope,
  type RequestShelves,
  type SchemaOf,
} from '@shelvedb/core/adapter'
import type { Context, MiddlewareHandler } from 'hono'

export { getShelve } from '@shelvedb/core'

declare module 'hono' {
  interface ContextVariableMap extends RequestShelves {}
}

/** Present under @hono/node-server. An upgrade has only `incoming`. */
function nodeOf(c: Context): { incoming?: IncomingMessage; outgoing?: ServerResponse } {
  return c.env ?? {}
}

const binding: Binding<Context> = {
  method: (c) => c.req.method,
  url: (c) => c.req.path,
  response: (c) => nodeOf(c).outgoing,
  message: (c) => nodeOf(c).incoming,
  left: (c) => c.req.raw.signal.aborted,
  log: (_c, error) => console.error(error),
  settles: true,
}

/** Hono would copy the old response's headers onto whatever replaces it. */
function dropResponse(c: Context): void {
  const headers = [...c.res.headers]
  c.res = undefined
  c.res = new Response(null, { status: 500, headers: headers.filter(([name]) => outlivesFailure(name)) })
  c.status(500)
  // Older versions keep a second copy of the headers for the next response.
  for (const [name] of headers) if (!outlivesFailure(name)) c.header(name, undefined)
  const { outgoing } = nodeOf(c)
  if (!outgoing || outgoing.headersSent) return
  for (const name of outgoing.getHeaderNames()) if (!outlivesFailure(name)) outgoing.removeHeader(name)
}

/** Middleware that was mounted earlier, such as a session's, sets its cookies after the commit has failed. */
function refuseCookies(c: Context): void {
  const context = Object.getPrototypeOf(c)
  Object.defineProperty(c, 'res', {
    get() {
      const response: Response = Reflect.get(context, 'res', c)
      if (response.headers.has('set-cookie')) response.headers.delete('set-cookie')
      return response
    },
    set: (response) => Reflect.set(context, 'res', response, c),
    configurable: true,
  })
}

/** The status that the client will get. Node refuses some headers only as it sends them, and the server then answers 500. */
function statusOf(c: Context, scope: RequestScope): number {
  // Hono has caught a thrown error by now, and makes a 500 of a handler that gave no response.
  if (c.error || !c.finalized) return 500
  try {
    if (scope.writing && nodeOf(c).outgoing)
      for (const [name, value] of c.res.headers) validateHeaderValue(name, value)
    return c.res.status
  } catch {
    return 500
  }
}

/** Hono answers 500 to every error but its own kind. */
function markBusy(c: Context): void {
  if (c.error instanceof ShelveError && c.error.statusCode === 503 && c.res.status === 500) {
    c.res = c.text('Service Unavailable', 503)
  }
}

export function shelve<Name extends string = 'shelve'>(
  options?: AdapterOptions<Name>,
): MiddlewareHandler & { store: Store<SchemaOf<Name>> } {
  const mounted = mount(binding, options)
  const middleware: MiddlewareHandler = async (c, next) => {
    // Mounted twice on the way to one route, a store must not wait for its own lock.
    if ((c.get(mounted.name) as RequestScope | undefined)?.store === mounted.store) return next()
    const scope = mounted.enter(c)
    c.set(mounted.name, scope)
    try {
      await mounted.run(scope, next)
    } catch (error) {
      await scope.settle(500)
      throw error
    }
    markBusy(c)
    try {
      await scope.settle(statusOf(c, scope))
    } catch (error) {
      dropResponse(c)
      refuseCookies(c)
      throw error
    }
  }
  return Object.assign(middleware, { store: mounted.store })
}
