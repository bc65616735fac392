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

let nextContext: { getStore(): { mutableCookies?: NextCookies } | undefined } | undefined

/** Next.js leaves the module with its request context out of every bundle, so Node has it, wherever it is installed. */
function nextCookies(): NextCookies | undefined {
  // That module needs this global, which spares other frameworks the search.
  if (!('AsyncLocalStorage' in globalThis)) return undefined
  if (!nextContext?.getStore()) {
    const { _cache: loaded = {} } = (process.getBuiltinModule?.('node:module') ?? nodeModule) as {
      _cache?: NodeJS.Dict<NodeJS.Module>
    }
    const files = Object.keys(loaded).filter((name) => NEXT_CONTEXT.test(name))
    nextContext = files
      .map((file) => loaded[file]?.exports.workUnitAsyncStorage)
      .find((one) => one?.getStore())
  }
  return nextContext?.getStore()?.mutableCookies
}

/** Within a request of Next.js, returns a function that takes back what has been done with `cookies()` since this call. */
export function markNextCookies(): (() => void) | undefined {
  const cookies = nextCookies()
  if (!cookies) return undefined
  const before = new Map(cookies[NEXT_CHANGED]?.map((cookie) => [cookie.name, cookie]))
  return () => {
    const { [NEXT_CHANGED]: changed, _parsed: all } = cookies
    if (!changed || !all) return void process.emitWarning(NEXT_UNKNOWN, 'ShelveWarning')
    const since = changed.filter((cookie) => cookie !== before.get(cookie.name))
    if (since.length === 0) return
    for (const { name } of since) before.has(name) ? all.set(name, before.get(name)) : all.delete(name)
    // Its `set` is a wrapper that renews the header after it has called this one.
    cookies.set = () => {}
    try {
      cookies.set('')
    } catch {
      // The head has left.
    }
    Reflect.deleteProperty(cookies, 'set')
  }
}

type CookieMap = Iterable<[string, string]> & Record<'set' | 'delete', (...args: unknown[]) => void>

/**
 * Bun's cookies cannot be taken back, so the handler of a route gets a copy. The function that this returns passes its
 * changes on. A WebSocket's upgrade sends its cookies while the handler runs, and cannot write anyway.
 */
export function deferBunCookies(request: Request): (() => void) | undefined {
  const { Bun } = globalThis as { Bun?: { CookieMap: new (cookies: [string, string][]) => CookieMap } }
  const real = Bun && (request as { cookies?: unknown }).cookies
  if (!Bun || !(real instanceof Bun.CookieMap) || /websocket/i.test(request.headers.get('upgrade') ?? ''))
    return undefined
  const copy = new Bun.CookieMap([...real])
  const changes: (() => void)[] = []
  for (const method of ['set', 'delete'] as const) {
    const change = copy[method].bind(copy)
    const value = (...args: unknown[]) => {
      change(...args)
      const given = args.map((arg) => (arg?.constructor === Object ? { ...arg } : arg))
      changes.push(() => real[method](...given))
    }
    Object.defineProperty(copy, method, { value })
  }
  Object.defineProperty(request, 'cookies', { value: copy, configurable: true })
  return () => {
    Object.defineProperty(request, 'cookies', { value: real })
    for (const change of changes) change()
  }
}
