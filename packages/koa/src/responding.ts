import type { Context } from 'koa'

const BY_KOA: unique symbol = Symbol('shelvedb.byKoa')
type Marked = Context & { [BY_KOA]?: true }

const watched = new WeakSet<object>()

/** Whether Koa itself has begun to answer, as it does once the outermost middleware has ended. */
export function isAnsweredByKoa(ctx: Marked): boolean {
  return ctx[BY_KOA] === true
}

/** Koa has no hook for that moment, but it then either asks `ctx.respond` or calls `ctx.onerror`. */
export function watchAnswers({ app: { context } }: Context): void {
  if (watched.has(context)) return
  watched.add(context)
  const { onerror } = context
  context.onerror = function (this: Marked, error) {
    if (error) this[BY_KOA] = true
    return onerror.call(this, error)
  }
  if ('respond' in context) return
  Object.defineProperty(context, 'respond', {
    get(this: Marked) {
      if (this !== context) this[BY_KOA] = true
    },
    set(value) {
      Object.defineProperty(this, 'respond', { value, writable: true, enumerable: true, configurable: true })
    },
    configurable: true,
  })
}
