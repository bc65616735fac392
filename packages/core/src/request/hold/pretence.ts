import type { ServerResponse } from 'node:http'
import { setImmediate } from '../../clock.ts'
import type { App } from './wire.ts'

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
 * say that it is sent. So until the end of the turn, code outside the request is told the truth.
 */
export class Pretence {
  readonly #response: ServerResponse
  readonly #app: App | undefined
  readonly #undo: (() => void)[] = []
  #wrapperMayLook = false

  /** Without `app`, there is no wrapper to mind. */
  constructor(response: ServerResponse, app: App | undefined) {
    this.#response = response
    this.#app = app
  }

  headSent(): void {
    // Otherwise the app is answering from a callback that has lost its context, and could not be told from the wrapper.
    this.#wrapperMayLook = this.#app?.isCaller === true || this.#app?.hasReturned === true
    if (this.#wrapperMayLook) setImmediate(() => (this.#wrapperMayLook = false))
    this.#show(HEAD_SENT)
  }

  ended(): void {
    this.#show(ENDED)
  }

  drop(): void {
    for (const undo of this.#undo.splice(0).reverse()) undo()
  }

  #show(properties: Record<string, unknown>): void {
    const response = this.#response
    for (const [name, value] of Object.entries(properties)) {
      const before = Object.getOwnPropertyDescriptor(response, name)
      const truth = typeof value === 'function' ? value : Reflect.get(response, name)
      const get = () => (this.#wrapperMayLook && !this.#app?.isCaller ? truth : value)
      Object.defineProperty(response, name, { get, set() {}, configurable: true })
      this.#undo.push(() =>
        before ? Object.defineProperty(response, name, before) : Reflect.deleteProperty(response, name),
      )
    }
  }
}
