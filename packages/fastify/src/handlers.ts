import type { FastifyReply, FastifyRequest } from 'fastify'

type Handler = (request: FastifyRequest, reply: FastifyReply) => unknown

const ROUTE_GONE =
  'ShelveDB cannot find the route in this version of Fastify. A request whose client has left, and whose handler ' +
  'returns nothing, is now rolled back after 1 s instead of committed. Upgrade ShelveDB, or use an earlier Fastify.'

/** Where a request has Fastify's own record of its route. The `onRoute` hook would miss routes added before the plugin loads. */
let routeKey: symbol | undefined

/**
 * Fastify has no hook for the end of an async handler. The function that this returns makes a request's route tell
 * `listener` of each promise that its handler returns, and says whether it has met that route before.
 */
export function followHandlers(
  listener: (result: Promise<unknown>, reply: FastifyReply) => void,
): (request: FastifyRequest) => 'known' | undefined {
  const followed = new WeakSet<object>()
  let warned = false
  return (request) => {
    // Each copy of Fastify in the process has a symbol of its own.
    if (!routeKey || !(routeKey in request))
      routeKey = Object.getOwnPropertySymbols(request).find((key) => key.description === 'fastify.context')
    const route = routeKey && (request as unknown as Record<symbol, { handler: Handler }>)[routeKey]
    if (typeof route?.handler !== 'function') {
      if (!warned) process.emitWarning(ROUTE_GONE, 'ShelveWarning')
      warned = true
      return
    }
    if (followed.has(route)) return 'known'
    followed.add(route)
    const { handler } = route
    function telling(this: unknown, request: FastifyRequest, reply: FastifyReply): unknown {
      const result = handler.call(this, request, reply)
      if (result instanceof Promise) listener(result, reply)
      return result
    }
    // Tracing tools read the handler's name and length.
    route.handler = Object.defineProperties(telling, {
      name: { value: handler.name },
      length: { value: handler.length },
    })
  }
}
