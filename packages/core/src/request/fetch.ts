import { ShelveError } from '../errors.ts'
import type { Binding } from './binding.ts'
import { http } from './hold/runtime.ts'

// What the adapters that speak `Request` and `Response` have in common.

/** As much of a `Request` as a scope needs. */
export type FetchRequest = Pick<Request, 'method' | 'url'> & Partial<Pick<Request, 'headers' | 'signal'>>

function upgradeOf(request: FetchRequest): string | undefined {
  try {
    return request.headers?.get('upgrade') ?? undefined
  } catch {
    // Deno closes a request that has become a WebSocket.
    return 'websocket'
  }
}

/** For an adapter that gets the response from the app, and gives it on only after `settle`. */
export function fetchBinding<R>(requestOf: (context: R) => FetchRequest): Binding<R> {
  return {
    method: (context) => requestOf(context).method,
    url: (context) => requestOf(context).url.replace(/^\w+:\/\/[^/]*/, ''),
    response: () => undefined,
    left: (context) => requestOf(context).signal?.aborted === true,
    upgrade: (context) => upgradeOf(requestOf(context)),
    log: (_context, error) => console.error(error),
    settles: true,
  }
}

/** The 409 or 503 that an error stands for, or else a 500. It has only the status and its name, and the `kept` headers. */
export function responseFor(error: unknown, kept?: Headers): Response {
  const status = error instanceof ShelveError ? error.statusCode : 500
  const headers = new Headers(kept)
  headers.delete('content-length')
  headers.set('content-type', 'text/plain; charset=UTF-8')
  return new Response(http.STATUS_CODES[status], { status, headers })
}
