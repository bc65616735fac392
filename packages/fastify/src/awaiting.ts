import { setTimeout } from 'node:timers'
import type { RequestScope } from '@shelvedb/core/adapter'
import type { FastifyReply, FastifyRequest } from 'fastify'

/**
 * Awaiting a reply waits until it has been sent. A callback that the commit waits for, and that ends in
 * `return reply.send(…)`, would wait for ever, so there it waits only until the response has begun.
 *
 * The function that this returns arranges that for all replies of the same prototype, which is one of the app's own.
 */
export function awaitHeadInCallbacks(
  scopeOf: (request: FastifyRequest) => RequestScope | null | undefined,
): (reply: FastifyReply) => void {
  const arranged = new WeakSet<object>()
  return (reply) => {
    const prototype: FastifyReply = Object.getPrototypeOf(reply)
    if (arranged.has(prototype)) return
    arranged.add(prototype)
    const { then } = prototype
    // biome-ignore lint/suspicious/noThenProperty: a reply is a thenable already
    prototype.then = function (this: FastifyReply, fulfilled, rejected) {
      const scope = scopeOf(this.request)
      if (!scope?.inCallback) return then.call(this, fulfilled, rejected)
      const look = () =>
        this.raw.headersSent || !scope.inCallback || scope.abandoned ? fulfilled() : void setTimeout(look, 1)
      look()
    }
  }
}
