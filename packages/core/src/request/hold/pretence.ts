import type { ServerResponse } from 'node:http'
import { setImmediate } from '../../clock.ts'
import type { Hold } from './hold.ts'

export function refuseHeader(): never {
  throw Object.assign(new Error('Cannot set headers after they are sent to the client'), {
    code: 'ERR_HTTP_HEADERS_SENT',
  })
}

/** Middleware such as express-session looks at `_header`. */
const HEAD_SENT = {
  headersSent: true,
  _header: ' ',
  setHeader: refuseHeader,
  appendHeader: refuseHeader,
  removeHeader: refuseHeader,
}
const ENDED = { writableEnded: true, finished: true }

/**
 * Makes a response whose calls are held look as if they had been made.
 *
 * A wrapper such as srvx looks at the same properties once its call of the app has returned, and takes the response if they
 * say that it is sent. So code outside the request is told the truth: in the head's own turn, and once the response has ended.
 */
export class Pretence {
  stage: 'none' | 'head sent' | 'ended' = 'none'
  readonly #response: ServerResponse
  readonly #hold: Hold | undefined
  readonly #undo: (() => void)[] = []
  /** Whether the app can be told from the wrapper. It cannot if it answers from a callback that has lost its context. */
  #apart = false
  #sameTurn = true

  /** Without `hold`, there is no wrapper to mind. */
  constructor(response: ServerResponse, hold: Hold | undefined) {
    this.#response = response
    this.#hold = hold
  }

  headSent(): void {
    this.#apart = this.#hold?.isCaller === true || this.#hold?.hasReturned === true
    if (this.#apart) setImmediate(() => (this.#sameTurn = false))
    this.stage = 'head sent'
    this.#show(HEAD_SENT)
  }

  ended(): void {
    this.stage = 'ended'
    this.#show(ENDED)
  }

  drop(): void {
    this.stage = 'none'
    for (const undo of this.#undo.splice(0).reverse()) undo()
  }

  #show(properties: Record<string, unknown>): void {
    const response = this.#response
    for (const [name, value] of Object.entries(properties)) {
      const before = Object.getOwnPropertyDescriptor(response, name)
      const truth = typeof value === 'function' ? () => response : Reflect.get(response, name)
      const get = () =>
        this.#apart && (this.#sameTurn || this.stage === 'ended') && !this.#hold?.isCaller ? truth : value
      Object.defineProperty(response, name, { get, set() {}, configurable: true })
      this.#undo.push(() =>
        before ? Object.defineProperty(response, name, before) : Reflect.deleteProperty(response, name),
      )
    }
  }
}
