import { Readable } from 'node:stream'
import type { AdapterOptions, Store } from '@shelvedb/core'
import { type Binding, mount, type RequestShelves, type SchemaOf } from '@shelvedb/core/adapter'
import type { Context, Middleware } from 'koa'
import { watchAnswers } from './responding.ts'

export { getShelve } from '@shelvedb/core'

declare module 'koa' {
  interface ExtendableContext extends RequestShelves {}
}

const binding: Binding<Context> = {
  method: (ctx) => ctx.method,
  url: (ctx) => ctx.originalUrl,
  // Koa has no routes of its own. This is where @koa/router and koa-router keep theirs.
  route: (ctx) => ctx._matchedRoute?.toString(),
  response: (ctx) => ctx.res,
  message: (ctx) => ctx.req,
  log: (ctx, error) => ctx.app.emit('error', error, ctx),
}

function isStream(body: unknown): boolean {
  return (
    typeof (body as AsyncIterable<unknown> | undefined)?.[Symbol.asyncIterator] === 'function' ||
    body instanceof Response
  )
}

/**
 * Makes the middleware that gives each request a handle, `ctx.shelve`. The request commits when its response begins,
 * and a thrown error, a 408 or a 5xx rolls it back. The middleware's `store` is for use outside requests.
 *
 *     app.use(shelve({ filename: 'app.db' }))
 */
export function shelve<Name extends string = 'shelve'>(
  options?: AdapterOptions<Name>,
): Middleware & { store: Store<SchemaOf<Name>> } {
  const mounted = mount(binding, options)
  const middleware = async (ctx: Context, next: () => Promise<unknown>) => {
    const { scope, first } = mounted.enterOnce(ctx)
    ctx[mounted.name] = scope
    if (!first) return mounted.run(scope, next)
    watchAnswers(ctx)
    scope.working = true
    try {
      await mounted.run(scope, next)
    } catch (error) {
      scope.working = false
      scope.fail()
      await scope.beforeReturn((error as { status?: number } | undefined)?.status ?? 500)
      throw error
    }
    scope.working = false
    // koa-websocket runs middleware after the handshake, with no response.
    if (!ctx.res) return scope.settle(101)
    const released = scope.beforeReturn(ctx.respond === false ? undefined : ctx.status)
    if (released) return released
    // Otherwise the transaction ends at the response's head, when outer middleware has had its say.
    // But a stream may be silent for long, and Koa sends nothing to a client that has left.
    const { body } = ctx
    if (ctx.respond === false || !(scope.abandoned || isStream(body))) return
    // Koa reads the body outside the request's async context, where a read of the store would not wait for the commit.
    if (scope.writing && body instanceof Readable) {
      const read = body._read.bind(body)
      body._read = (size) => mounted.run(scope, () => read(size))
    }
    scope.prepare(ctx.status)
  }
  return Object.assign(middleware, { store: mounted.store })
}
