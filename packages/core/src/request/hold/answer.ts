import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http'
import { nextTick } from '../../clock.ts'
import { ShelveError } from '../../errors.ts'
import { http } from './runtime.ts'

/** What is sent in the place of a response whose commit failed. */
export interface Answer {
  status: number
  headers: OutgoingHttpHeaders
  body: Buffer
}

const DESCRIBES_THE_RESPONSE =
  /^(refresh|etag|last-modified|expires|transfer-encoding|trailer|content-(?!security)|surrogate-|x-accel-|hx-)|location|redirect|sendfile|cache-control/i
const MAY_LOG_SOMEONE_IN = /^set-cookie|authorization|token|jwt|session|api-?key/i
/** The wire sets these itself, and no cookie may go out, even one that an error handler's hooks set again. */
const NEVER_ANSWERED =
  /^(:|(set-cookie|connection|keep-alive|proxy-connection|upgrade|transfer-encoding|trailer)$)/i

/** Whether a header of a response whose commit failed still holds for the error sent in its place. */
export function outlivesFailure(header: string): boolean {
  return !DESCRIBES_THE_RESPONSE.test(header) && !MAY_LOG_SOMEONE_IN.test(header)
}

/** Removes from a response whose commit failed every header that does not outlive that failure. */
export function stripHeaders(response: { getHeaders(): object; removeHeader(name: string): unknown }): void {
  for (const name of Object.keys(response.getHeaders()))
    if (!outlivesFailure(name)) response.removeHeader(name)
}

function only(headers: OutgoingHttpHeaders, keep: (name: string) => boolean): OutgoingHttpHeaders {
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => keep(name) && !NEVER_ANSWERED.test(name)),
  )
}

/** The status and its name, with the failed response's other headers, such as those for CORS. */
export function plainAnswer(error: unknown, failed: ServerResponse | undefined): Answer {
  const status = error instanceof ShelveError ? error.statusCode : 500
  const body = Buffer.from(http.STATUS_CODES[status] ?? '')
  const kept = only(failed?.getHeaders() ?? {}, outlivesFailure)
  return {
    status,
    headers: { ...kept, 'content-type': 'text/plain; charset=utf-8', 'content-length': body.length },
    body,
  }
}

/** Access logs and traces read the status from the response, whenever that ends, and the app may yet set its own. */
export function showStatus(response: ServerResponse, status: number): void {
  const fixed = (value: unknown) => ({ get: () => value, set() {}, configurable: true, enumerable: true })
  Object.defineProperties(response, {
    statusCode: fixed(status),
    statusMessage: fixed(http.STATUS_CODES[status] ?? ''),
  })
}

/** A response with no connection, on which a framework's error handler can answer. */
export class Recording extends http.ServerResponse {
  readonly answer: Promise<Answer>
  readonly #chunks: Buffer[] = []
  #resolve: (answer: Answer) => void = () => {}
  readonly #fallback: Answer

  /** `fallback` gives the first headers, and is the answer if the error handler's own response breaks off. */
  constructor(request: IncomingMessage, fallback: Answer) {
    super(request)
    this.#fallback = fallback
    this.answer = new Promise((resolve) => {
      this.#resolve = resolve
    })
    this.statusCode = 500
    for (const [name, value] of Object.entries(only(fallback.headers, outlivesFailure)))
      if (value !== undefined) this.setHeader(name, value)
  }

  /** Builds no head, since HTTP/1's rules for one need not hold on the wire that the answer will take. */
  override writeHead(status: number, ...rest: unknown[]): this {
    const given = rest.find((argument) => typeof argument === 'object') as OutgoingHttpHeaders | undefined
    for (const [name, value] of Object.entries(given ?? {}))
      if (value !== undefined) this.setHeader(name, value)
    this.statusCode = status
    return this
  }

  override write(chunk: string | Uint8Array, ...rest: unknown[]): boolean {
    const encoding = typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : undefined
    this.#chunks.push(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : Buffer.from(chunk))
    callBackLater(rest)
    return true
  }

  override end(...args: unknown[]): this {
    const [chunk, encoding] = args
    if (typeof chunk === 'string' || chunk instanceof Uint8Array)
      this.write(chunk, typeof encoding === 'string' && encoding)
    this.finished = true
    const body = Buffer.concat(this.#chunks)
    const headers = only(this.getHeaders(), () => true)
    if (this.req.method !== 'HEAD') headers['content-length'] = body.length
    this.#resolve({ status: this.statusCode, headers, body })
    callBackLater(args)
    return this
  }

  override destroy(): this {
    this.#resolve(this.#fallback)
    return this
  }
}

/** Tells the caller of a `write` or an `end` that it is done, if it asked to be told. */
export function callBackLater(args: unknown[]): void {
  const callback = args.at(-1)
  if (typeof callback === 'function') nextTick(callback as () => void)
}
