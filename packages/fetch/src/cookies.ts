import * as nodeModule from 'node:module'

// Next.js and the routes of Bun.serve keep cookies beside the response, and would add them to the answer to a failed commit.

const NEXT_CONTEXT = /[\\/]next[\\/]dist[\\/]server[\\/]app-render[\\/]work-unit-async-storage\.external\.js$/
const NEXT_CHANGED = Symbol.for('next.mutated.cookies')
const NEXT_UNKNOWN =
  'ShelveDB cannot keep cookies off the answer to a failed commit in this version of Next.js. Upgrade ShelveDB, or use an earlier Next.js.'

interface NextCookies {
  [NEXT_CHANGED]?: { name: string }[]
  _parsed?: Map<string, unknown>
  set(name: string): unknown
}

/** Next.js leaves the module with its request context out of every bundle, so Node has it, wherever it is installed. */
function nextCookies(): NextCookies | undefined {
  const { _cache: loaded = {} } = (process.getBuiltinModule?.('node:module') ?? nodeModule) as {
    _cache?: NodeJS.Dict<NodeJS.Module>
  }
  for (const file of Object.keys(loaded).filter((name) => NEXT_CONTEXT.test(name))) {
    const cookies = loaded[file]?.exports.workUnitAsyncStorage?.getStore()?.mutableCookies
    if (cookies) return cookies
  }
  return undefined
}

/** Takes back what the running request of Next.js has done with `cookies()`, if there is one. */
export function dropNextCookies(): void {
  const cookies = nextCookies()
  if (!cookies) return
  const { [NEXT_CHANGED]: changed, _parsed: all } = cookies
  if (!changed || !all) return void process.emitWarning(NEXT_UNKNOWN, 'ShelveWarning')
  if (changed.length === 0) return
  for (const { name } of changed) all.delete(name)
  // Its `set` is a wrapper that renews the header after it has called this one.
  cookies.set = () => {}
  cookies.set('')
  Reflect.deleteProperty(cookies, 'set')
}

type CookieMap = Iterable<[string, string]> & Record<'set' | 'delete', (...args: unknown[]) => void>

/**
 * Bun's cookies cannot be taken back, so the handler of a route gets a copy. The function that this returns passes its
 * changes on. An upgrade sends its cookies while the handler runs, and cannot write anyway.
 */
export function deferBunCookies(request: Request): (() => void) | undefined {
  const { Bun } = globalThis as { Bun?: { CookieMap: new (cookies: [string, string][]) => CookieMap } }
  const real = Bun && (request as { cookies?: unknown }).cookies
  if (!Bun || !(real instanceof Bun.CookieMap) || request.headers.has('upgrade')) return undefined
  const copy = new Bun.CookieMap([...real])
  const changes: (() => void)[] = []
  for (const method of ['set', 'delete'] as const) {
    const change = copy[method].bind(copy)
    const value = (...args: unknown[]) => {
      change(...args)
      changes.push(() => real[method](...args))
    }
    Object.defineProperty(copy, method, { value })
  }
  Object.defineProperty(request, 'cookies', { value: copy, configurable: true })
  return () => {
    Object.defineProperty(request, 'cookies', { value: real })
    for (const change of changes) change()
  }
}
