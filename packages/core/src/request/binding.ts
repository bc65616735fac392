import type { IncomingMessage, ServerResponse } from 'node:http'

/** How a framework's request, of type `R`, answers what its scope needs to know. */
export interface Binding<R> {
  method(request: R): string
  url(request: R): string
  /** The pattern of the route that the request has reached, such as `/users/:id`. */
  route?(request: R): string | undefined
  /** Node's own response, where there is one. */
  response(request: R): ServerResponse | undefined
  /** Node's own request. Needed only where there may be no response, as for an upgrade. */
  message?(request: R): IncomingMessage | undefined
  /** Whether the connection has gone over to another protocol, and the app to that protocol's handler. */
  upgraded?(request: R): boolean
  /**
   * Has the framework's error handler answer a failed commit, on a new response, as the first is already built.
   * Without this, or if it gives false, the answer is a plain 500.
   */
  recover?(request: R, error: unknown, response: ServerResponse): boolean
  /** Tells the framework's own record of the response, which its logs may read, the status that replaced it. */
  replaced?(request: R, status: number): void
  /**
   * Asked of a response that begins while the scope is `working`: whether it is not the handler's, but that of a
   * time-out around it. `isCaller` says whether it comes from within the request's async context.
   */
  overtakes?(request: R, isCaller: boolean): boolean
  /** The request's `Upgrade` header. Needed only where there may be no `message`. */
  upgrade?(request: R): string | undefined
  /** Gets errors in full, with the details that a client must not see. */
  log(request: R, error: unknown): void
  /** Whether the client has left. By default the connection says. */
  left?(request: R): boolean
  /** True if the adapter calls `prepare` or `settle` for every ordinary response, so that a reader's needs no hold. */
  readonly settles?: boolean
  /** True if the framework answers for a handler whose client has left, without waiting for it. */
  readonly abandons?: boolean
  /** True if pages read while they stream. After the response has begun, each read then has a snapshot of its own. */
  readonly readsLate?: boolean
}

/** A request of these methods is a reader if it reads first. */
export const READING_METHODS: ReadonlySet<string> = new Set(['GET', 'HEAD', 'OPTIONS'])

export function isDisconnected(response: ServerResponse | undefined): boolean {
  // A pipelined response is not told that its socket has closed.
  return (
    response !== undefined &&
    (response.destroyed ||
      (response as { stream?: { closed: boolean } }).stream?.closed === true ||
      (response.req as IncomingMessage | undefined)?.socket?.destroyed === true)
  )
}
