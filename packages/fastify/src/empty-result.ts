import type { FastifyReply, FastifyRequest } from 'fastify'

type Handler = (request: FastifyRequest, reply: FastifyReply) => unknown

let routeKey: symbol | undefined

/** Fastify's own record of the request's route. The `onRoute` hook would miss routes added before the plugin loads. */
function routeOf(request: FastifyRequest): { handler: Handler } | undefined {
  routeKey ??= Object.getOwnPropertySymbols(request).find((key) => key.description === 'fastify.context')
  return routeKey && Reflect.get(request, routeKey)
}

/**
 * When an async handler returns nothing and its client has left, Fastify sends nothing and runs no hook.
 * The function that this gives makes a request's route tell `listener` whenever its handler returns nothing.
 */
export function onEmptyResult(listener: Handler): (request: FastifyRequest) => void {
  const followed = new WeakSet<object>()
  return (request) => {
    const route = routeOf(request)
    if (!route || followed.has(route)) return
    followed.add(route)
    // A proxy keeps the handler's name and length, which tracing tools read.
    route.handler = new Proxy(route.handler, {
      apply(handler, self, args: Parameters<Handler>) {
        const result = handler.apply(self, args)
        if (!(result instanceof Promise)) return result
        result.then(
          (payload) => payload === undefined && listener(...args),
          () => {},
        )
        return result
      },
    })
  }
}
