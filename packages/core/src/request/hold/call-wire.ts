import { type IncomingMessage, ServerResponse, STATUS_CODES } from 'node:http'
import { type Answer, callBackLater } from './answer.ts'
import { type Methods, type OnHead, silence, type Wire } from './wire.ts'

const SENDING = ['writeHead', 'flushHeaders', 'write', 'end', 'destroy'] as const
type Sending = (typeof SENDING)[number]

/**
 * Only past this many held bytes is a writer told to wait. Middleware may keep our `drain` from that writer,
 * but so much also fills the buffers further on, whose own `drain` does reach it.
 */
const ROOM = 2 ** 20

function refuseHeader(): never {
  throw Object.assign(new Error('Cannot set headers after they are sent to the client'), {
    code: 'ERR_HTTP_HEADERS_SENT',
  })
}

const SEEMING_SENT = {
  headersSent: true,
  setHeader: refuseHeader,
  appendHeader: refuseHeader,
  removeHeader: refuseHeader,
}

/**
 * A response with no connection, as `inject` and serverless wrappers make. Their methods hand the response to the
 * caller directly, so there is no lower place to hold it: the calls wait, and the response says that it is sent.
 */
export class InjectedWire implements Wire {
  readonly #response: ServerResponse
  readonly #real = {} as Methods<Sending>
  /** Undefined unless shut. */
  #held: [Sending, unknown[]][] | undefined
  #heldBytes = 0
  /** What undoes each pretence. */
  readonly #pretences: (() => void)[] = []

  constructor(response: ServerResponse, onHead: OnHead) {
    this.#response = response
    const methods = response as unknown as Methods<Sending>
    let begun = false
    for (const name of SENDING) {
      this.#real[name] = methods[name]
      methods[name] = (...args) => {
        if (!begun && name !== 'destroy') {
          // A head that Node refuses must throw here, before anything is committed.
          const trial = new ServerResponse({ method: 'GET' } as IncomingMessage)
          Reflect.apply(trial.writeHead, trial, name === 'writeHead' ? args : [response.statusCode])
          begun = true
          onHead(trial.statusCode)
          if (this.#held) this.#pretendSent(trial.statusCode)
        }
        return this.#held ? this.#keep(this.#held, name, args) : this.#real[name].apply(response, args)
      }
    }
  }

  shut(): void {
    this.#held ??= []
  }

  open(): void {
    let room: unknown
    for (const [name, args] of this.#unshut()) room = this.#real[name].apply(this.#response, args)
    if (this.#heldBytes >= ROOM && room === true) this.#response.emit('drain')
  }

  replace(answer: Answer): void {
    const response = this.#response
    for (const [, args] of this.#unshut()) callBackLater(args)
    for (const name of response.getHeaderNames()) response.removeHeader(name)
    for (const [name, value] of Object.entries(answer.headers))
      if (value !== undefined) response.setHeader(name, value)
    // Middleware wraps the response's own methods, and would set its cookies again.
    const unwrapped = Object.getPrototypeOf(response) as Partial<Methods<Sending>>
    for (const name of SENDING) Reflect.set(response, name, unwrapped[name] ?? this.#real[name])
    response.writeHead(answer.status, STATUS_CODES[answer.status])
    response.end(answer.body)
    silence(response, answer)
  }

  hangUp(): void {
    this.#unshut()
    this.#real.destroy.call(this.#response)
  }

  #keep(held: [Sending, unknown[]][], name: Sending, args: unknown[]): unknown {
    held.push([name, args])
    if (name === 'end') this.#pretend({ writableEnded: true })
    if (name !== 'write') return this.#response
    this.#heldBytes += Buffer.byteLength(args[0] as string)
    return this.#heldBytes < ROOM
  }

  #pretendSent(status: number): void {
    // The app may change the status before the held calls are made, which would be too late on a real response.
    this.#response.statusCode = status
    this.#pretend({ ...SEEMING_SENT, statusCode: status })
  }

  #pretend(properties: Record<string, unknown>): void {
    const response = this.#response
    for (const [name, value] of Object.entries(properties)) {
      const before = Object.getOwnPropertyDescriptor(response, name)
      Object.defineProperty(response, name, { value, configurable: true, writable: true })
      this.#pretences.push(() =>
        before ? Object.defineProperty(response, name, before) : Reflect.deleteProperty(response, name),
      )
    }
  }

  #unshut(): [Sending, unknown[]][] {
    const held = this.#held ?? []
    this.#held = undefined
    for (const undo of this.#pretences.splice(0).reverse()) undo()
    return held
  }
}
