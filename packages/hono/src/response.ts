import { type IncomingMessage, type ServerResponse, validateHeaderName, validateHeaderValue } from 'node:http'
import { ShelveError } from '@shelvedb/core'
import { outlivesFailure, responseFor, stripHeaders } from '@shelvedb/core/adapter'
import type { Context } from 'hono'

/** Present under @hono/node-server. An upgrade has only `incoming`. */
export function nodeOf(c: Context): { incoming?: IncomingMessage; outgoing?: ServerResponse } {
  return c.env ?? {}
}

const CACHE_GONE =
  'ShelveDB cannot read the headers of this version of @hono/node-server at their source. A request whose header Node ' +
  'refuses may be stored though it gets a 500. Upgrade ShelveDB, or use an earlier @hono/node-server.'
const ACCESSOR_GONE =
  'ShelveDB cannot keep cookies off the answer to a failed commit in this version of Hono. Upgrade ShelveDB, or use an earlier Hono.'

let cacheKey: symbol | undefined

const cacheKeyOf = (response: Response) =>
  Object.getOwnPropertySymbols(response).find((key) => key.description === 'cache')

/** Checks, on a request, the private parts that this file relies on. */
export function probe(c: Context): void {
  if (!Object.getOwnPropertyDescriptor(Object.getPrototypeOf(c), 'res')?.set)
    throw new ShelveError('SHELVE_UNSUPPORTED', ACCESSOR_GONE)
  // The server puts a subclass in the place of the global one, unless it is told not to.
  if (!nodeOf(c).outgoing || Object.getPrototypeOf(Response) === Function.prototype) return
  const headers = { probe: 'found' }
  const sample = new Response('', { headers })
  const key = cacheKeyOf(sample)
  if (!key || new Headers(Reflect.get(sample, key)?.[2]).get('probe') !== 'found')
    process.emitWarning(CACHE_GONE, 'ShelveWarning')
}

/** Asking one of @hono/node-server's own responses for its headers adds a content type, so they are read at their source. */
function headersOf(response: Response): Iterable<[string, string]> {
  if (!cacheKey || !(cacheKey in response)) {
    const found = cacheKeyOf(response)
    if (!found) return response.headers
    cacheKey = found
  }
  const given = Reflect.get(response, cacheKey)?.[2] ?? {}
  // The server passes a list through `Headers`, which refuses an item that is not a pair.
  if (Array.isArray(given)) return new Headers(given)
  return Symbol.iterator in given ? given : Object.entries(given)
}

/** Whether the response has a header that Node may refuse, which it does only as it sends the response. */
export function hasDoubtfulHeader(c: Context): boolean {
  if (!nodeOf(c).outgoing) return false
  try {
    for (const [name, value] of headersOf(c.res)) {
      validateHeaderName(name)
      validateHeaderValue(name, value)
    }
    return false
  } catch {
    return true
  }
}

/** Hono answers 500 to every error but its own kind. This gives the 409 or 503 to send instead, if one is due. */
export function withOwnStatus(error: unknown, response: Response): Response | undefined {
  const own = response.status === 500 ? responseFor(error, response.headers) : undefined
  return own?.status === 500 ? undefined : own
}

/** Keeps what described the response of a failed commit, and every cookie, off the error that replaces it. */
export function dropResponse(c: Context, error: unknown): void {
  const headers = [...c.res.headers]
  const lost = headers.filter(
    ([name, value]) => !outlivesFailure(name) && name !== 'content-type' && value !== 'no-store',
  )
  // Hono would copy the old response's headers onto the new one.
  c.res = undefined
  c.res = new Response(null, { status: 500, headers: headers.filter(([name]) => outlivesFailure(name)) })
  c.status(500)

  // Headers still come back later: older versions of Hono keep a second copy, and a session's middleware that was
  // mounted earlier sets its cookie on the way out.
  const context = Object.getPrototypeOf(c)
  Object.defineProperty(c, 'res', {
    get() {
      const response: Response = Reflect.get(context, 'res', c)
      for (const name of ['set-cookie', 'content-length'])
        if (response.headers.has(name)) response.headers.delete(name)
      return response
    },
    set(response: Response | undefined) {
      // The first is the error handler's.
      for (const [name, value] of lost.splice(0))
        if (response?.headers.get(name) === value) response.headers.delete(name)
      Reflect.set(context, 'res', (response && withOwnStatus(error, response)) ?? response, c)
    },
    configurable: true,
  })

  const { outgoing } = nodeOf(c)
  if (outgoing) stripHeaders(outgoing)
}
