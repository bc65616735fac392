import { close, openSync, type PathLike, type Stats } from 'node:fs'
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

type FileOptions =
  { offset?: number; length?: number; statCheck?: (this: unknown, ...args: unknown[]) => unknown } | undefined

/**
 * The error with which Node would refuse these headers, if it would. Node checks them only as it sends
 * them, so its `respond` is run on a lifeless copy of the stream, and fails there once past the checks.
 */
export function refusalOfHeaders(stream: ServerHttp2Stream, headers: unknown): unknown {
  const copyOf = (key: string | symbol) => {
    if (typeof key === 'string') return key === 'session' ? stream.session : undefined
    const field = Reflect.get(stream, key)
    return typeof field === 'function' ? ignore : { ...field }
  }
  const copy = new Proxy({}, { get: (_target, key) => copyOf(key) })
  try {
    Object.getPrototypeOf(stream).respond.call(copy, headers)
  } catch (error) {
    if (/^ERR_(HTTP2_|INVALID_HTTP_TOKEN)/.test(String(codeOf(error)))) return error
  }
  return undefined
}

const isDescriptor = (file: unknown) => typeof file === 'number' || 'fd' in Object(file)

/** A descriptor that lasts as long as the stream. Undefined for a pipe or a device, or if the file cannot be opened again. */
function reopen(path: PathLike, stat: Stats, stream: ServerHttp2Stream): number | undefined {
  if (!stat.isFile()) return undefined
  try {
    const fd = openSync(path, 'r')
    stream.once('close', () => close(fd, ignore))
    return fd
  } catch {
    return undefined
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
  /** Set while Node looks for a file to respond with, after which the app may still choose another status. */
  undecided = false
  readonly #response: ServerResponse
  readonly #stream: ServerHttp2Stream
  readonly #valve: Valve
  readonly #respondWithFD: Method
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
    this.#respondWithFD = methods.respondWithFD
    for (const name of Object.keys(RESPONDING) as Responding[])
      methods[name] = this.#waiting(name, methods[name], onHead)
    stream.close = this.#closingInOrder(stream.close.bind(stream))
    stream.end = this.#endingUnsent(stream.end.bind(stream) as Method) as ServerHttp2Stream['end']
  }

  #waiting(name: Responding, respond: Method, onHead: OnHead): Method {
    const stream = this.#stream
    return (...args) => {
      // Node throws for these.
      if (stream.headersSent || isGone(stream)) return respond.apply(stream, args)
      if (name === 'respondWithFile' || (name === 'respondWithFD' && (args[2] as FileOptions)?.statCheck))
        return this.#respondOnceOpen(respond, args, onHead)
      const headers = args[RESPONDING[name]]
      const refusal = refusalOfHeaders(stream, headers)
      if (refusal) throw refusal
      if (!this.#keeps(headers, respond.bind(stream, ...args), onHead)) return respond.apply(stream, args)
      // As Node's `respond` does, so that no body can follow.
      const { endStream } = (args[1] ?? {}) as { endStream?: boolean }
      if (name === 'respond' && (endStream || BODILESS.includes(statusIn(headers)))) stream.end()
    }
  }

  /**
   * The head is final only once the file is open and `statCheck` has agreed. If it must wait then, Node is told to give
   * up, and gets a descriptor of the same file after the commit.
   */
  #respondOnceOpen(respond: Method, [file, headers, given]: unknown[], onHead: OnHead): void {
    const stream = this.#stream
    const options = given as FileOptions
    const statCheck = (stat: Stats, final: OutgoingHttpHeaders, part?: FileOptions) => {
      // Now, as the app's own check may remove the file.
      const fd = isDescriptor(file) ? undefined : reopen(file as PathLike, stat, stream)
      if (
        options?.statCheck?.call(stream, stat, final, ...(part ? [part] : [])) === false ||
        stream.headersSent
      )
        return false
      // After the commit it is too late for `onError` to answer with another status.
      const rest = { ...options, ...part, statCheck: undefined, onError: undefined }
      const { offset = 0, length = -1 } = rest
      const size = length < 0 ? stat.size - offset : Math.min(stat.size - offset, length)
      const again =
        fd === undefined
          ? respond.bind(stream, file, final, rest)
          : this.#respondWithFD.bind(
              stream,
              fd,
              { ...final, 'content-length': size },
              { ...rest, offset, length: size },
            )
      return Boolean(refusalOfHeaders(stream, final)) || !this.#keeps(final, again, onHead)
    }
    respond.call(stream, file, headers, { ...options, statCheck })
    this.undecided = true
    // Without a head, the file was missing or the client has left.
    stream.once('close', () => onHead(500))
  }

  /** Reports the head. If that shuts the wire, it keeps `send` for later, and gives true. */
  #keeps(headers: unknown, send: () => void, onHead: OnHead): boolean {
    this.undecided = false
    onHead(statusIn(headers))
    if (!this.#shut) return false
    this.#sendHeaders = send
    this.#valve.headWaiting = true
    this.#showHeadersSent(true)
    return true
  }

  #showHeadersSent(value: boolean): void {
    Object.defineProperty(this.#stream, 'headersSent', { value, configurable: true })
  }

  /** If it took the headers for sent, Deno's `end` would close the body before its waiting bytes. */
  #endingUnsent(end: Method): Method {
    return (...args) => {
      if (!this.#sendHeaders) return end(...args)
      this.#showHeadersSent(false)
      try {
        return end(...args)
      } finally {
        this.#showHeadersSent(true)
      }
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
    if (isGone(this.#stream)) this.#valve.resume('discarding')
    else {
      sendHeaders?.()
      this.#valve.resume('open')
    }
    this.#close?.()
  }

  replace(answer: Answer): void {
    const stream = this.#stream
    const finish = () => {
      this.#valve.resume('discarding')
      if (!stream.writableEnded) stream.end()
      this.#close?.()
    }
    this.#unshut()
    silence(this.#response)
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
