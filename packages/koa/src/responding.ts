import { scopesOf } from '@shelvedb/core/adapter'
import type { Context } from 'koa'

const RESPOND = Symbol('shelvedb.respond')

const watched = new WeakSet<object>()

function answerBegins(ctx: Context): void {
  for (const scope of scopesOf(ctx)) if (scope.working && !scope.isCaller) scope.overtake()
}

/**
 * Notices when Koa answers although a handler is still at work, because middleware around the adapter has stopped waiting
 * for it. Koa has no hook for that moment, but it then either asks `ctx.respond` or calls `ctx.onerror`.
 */
export function watchAnswers(ctx: Context): void {
  if (!watched.has(ctx.app.context)) watch(ctx.app.context)
  // Earlier middleware may have set it before the app's first request got here.
  if (!Object.hasOwn(ctx, 'respond')) return
  Reflect.set(ctx, RESPOND, ctx.respond)
  Reflect.deleteProperty(ctx, 'respond')
}

function watch(context: Context['app']['context']): void {
  watched.add(context)
  const { onerror } = context
  context.onerror = function (this: Context, error) {
    if (error && !this.headerSent && this.writable) answerBegins(this)
    return onerror.call(this, error)
  }
  Reflect.set(context, RESPOND, Reflect.get(context, 'respond'))
  Object.defineProperty(context, 'respond', {
    get(this: Context) {
      const respond = Reflect.get(this, RESPOND)
      if (respond !== false) answerBegins(this)
      return respond
    },
    set(value) {
      this[RESPOND] = value
    },
    configurable: true,
  })
}
