import type { OutgoingHttpHeaders, ServerResponse } from 'node:http'
import type { ServerHttp2Stream } from 'node:http2'
import { ignore } from '../../awaitable.ts'
import { codeOf } from '../../errors.ts'
import type { Answer } from './answer.ts'
import { isGone, Valve } from './valve.ts'
import { type Method, type Methods, type OnHead, reportHead, silence, type Wire } from './wire.ts'

/** The methods that send the headers, each with the place of the headers among its arguments. */
const RESPONDING = { respond: 0, respondWithFile: 1, respondWithFD: 1 }
const BODILESS = [204, 205, 304]
type Responding = keyof typeof RESPONDING

/**
 * Throws if Node would refuse these headers, so that the app hears of it now. Node checks them only as it sends
 * them, so its `respond` is run on a lifeless copy of the stream, and fails there once past the checks.
 */
function assertAcceptable(stream: ServerHttp2Stream, headers: unknown): void {
  const copyOf = (key: string | symbol) => {
    if (typeof key === 'string') return key === 'session' ? stream.session : undefined
    const field = Reflect.get(stream, key)
    return typeof field === 'function' ? ignore : { ...field }
  }
  const copy = new Proxy({}, { get: (_target, key) => copyOf(key) })
  try {
    Object.getPrototypeOf(stream).respond.call(copy, headers)
  } catch (error) {
    if (/^ERR_(HTTP2_|INVALID_HTTP_TOKEN)/.test(String(codeOf(error)))) throw error
  }
}

function statusIn(headers: unknown): number {
  const status = Array.isArray(headers)
    ? headers.find((_value, at) => headers[at - 1] === ':status')
    : (headers as OutgoingHttpHeaders | undefined)?.[':status']
  return Number(status ?? 200)
}

/** HTTP/2: the headers wait before the stream, which meanwhile says that they are sent, and the body at its valve. */
export class Http2Wire implements Wire {
  readonly #response: ServerResponse
  readonly #stream: ServerHttp2Stream
  readonly #valve: Valve
  #shut = false
  #sendHeaders: (() => void) | undefined
  /** The app's call of `close`, put off until the headers have left. */
  #close: (() => void) | undefined

  constructor(stream: ServerHttp2Stream, response: ServerResponse, onHead: OnHead) {
    this.#response = response
    this.#stream = stream
    this.#valve = Valve.of(stream)
    reportHead(response, onHead)
    const methods = stream as unknown as Methods<Responding>
    for (const name of Object.keys(RESPONDING) as Responding[])
      methods[name] = this.#waiting(name, methods[name], onHead)
    stream.close = this.#closingInOrder(stream.close.bind(stream))
  }

  #waiting(name: Responding, respond: Method, onHead: OnHead): Method {
    const stream = this.#stream
    return (...args) => {
      // Node throws for these.
      if (stream.headersSent || isGone(stream)) return respond.apply(stream, args)
      const headers = args[RESPONDING[name]]
      assertAcceptable(stream, headers)
      onHead(statusIn(headers))
      if (!this.#shut) return respond.apply(stream, args)
      this.#sendHeaders = respond.bind(stream, ...args)
      this.#valve.headWaiting = true
      Object.defineProperty(stream, 'headersSent', { value: true, configurable: true })
      // As Node's `respond` does, so that no body can follow.
      const { endStream } = (args[1] ?? {}) as { endStream?: boolean }
      if (name === 'respond' && (endStream || BODILESS.includes(statusIn(headers)))) stream.end()
    }
  }

  #closingInOrder(close: ServerHttp2Stream['close']): ServerHttp2Stream['close'] {
    return (...args) => {
      if (this.#sendHeaders) this.#close = () => close(...args)
      else close(...args)
    }
  }

  shut(): void {
    this.#shut = true
    this.#valve.shut()
  }

  open(): void {
    const sendHeaders = this.#unshut()
    if (isGone(this.#stream)) this.#valve.discard()
    else {
      sendHeaders?.()
      this.#valve.open()
    }
    this.#close?.()
  }

  replace(answer: Answer): void {
    const stream = this.#stream
    const finish = () => {
      this.#valve.discard()
      if (!stream.writableEnded) stream.end()
      this.#close?.()
    }
    this.#unshut()
    silence(this.#response, answer)
    if (!isGone(stream)) stream.respond({ ...answer.headers, ':status': answer.status })
    if (this.#response.req.method === 'HEAD') finish()
    else this.#valve.sendInstead(answer.body, finish)
  }

  hangUp(): void {
    this.#valve.hangUp()
  }

  #unshut(): (() => void) | undefined {
    const sendHeaders = this.#sendHeaders
    this.#shut = false
    this.#sendHeaders = undefined
    Reflect.deleteProperty(this.#stream, 'headersSent')
    return sendHeaders
  }
}
