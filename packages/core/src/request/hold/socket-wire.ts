import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import type { Duplex } from 'node:stream'
import { clearTimeout, setTimeout } from '../../clock.ts'
import type { Answer } from './answer.ts'
import { gatePrototype } from './gate.ts'
import { BUN, http, NODE } from './runtime.ts'
import { Valve } from './valve.ts'
import { corked, type OnHead, reportHead, SWITCHING_PROTOCOLS, silence, statusIn, type Wire } from './wire.ts'

/** How long a response that was replaced may go on, unseen. The connection's next response waits for its end. */
const DRAIN_MS = 1000

function serialize({ status, headers, body }: Answer, request: IncomingMessage): Buffer {
  const lines = Object.entries({ date: new Date().toUTCString(), ...headers }).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => `${name}: ${value}\r\n`),
  )
  const head = Buffer.from(
    `HTTP/1.1 ${status} ${http.STATUS_CODES[status] ?? ''}\r\n${lines.join('')}\r\n`,
    'latin1',
  )
  return request.method === 'HEAD' ? head : Buffer.concat([head, body])
}

/** HTTP/1: Node builds the response as it always does, and its bytes wait at the socket. */
export class SocketWire implements Wire {
  readonly undecided = false
  readonly #request: IncomingMessage
  readonly #response: ServerResponse | undefined
  readonly #valve: Valve
  readonly #onHead: OnHead
  readonly #switched: boolean
  /** Set when the app writes to the socket itself, as it does for the 101 of an upgrade. */
  #raw = false

  constructor(
    socket: Duplex,
    request: IncomingMessage,
    response: ServerResponse | undefined,
    onHead: OnHead,
    switched = false,
  ) {
    this.#request = request
    this.#response = response
    this.#switched = switched
    this.#onHead = onHead
    this.#valve = Valve.of(socket)
    if (response) reportHead(response, this.#begin.bind(this), socket)
    if (response && !NODE) adaptToDeno(response, socket)
    if (response?.socket) this.#valve.observer = this
    else this.#inTurn((valve) => (valve.observer = this))
  }

  sees(bytes: string | Buffer): void {
    const sent = this.#response?.headersSent
    const status = sent ? (this.#response as ServerResponse).statusCode : statusIn(bytes)
    // 100 Continue and early hints are not the response.
    if (status < 200 && status !== SWITCHING_PROTOCOLS) return
    // Nor is the 400 or 408 that the server itself writes when a request breaks off, while its handler still runs.
    if (!sent && (status < 200 || status >= 400) && !wantsUpgrade(this.#request)) return
    this.#raw = !sent
    this.#begin(status)
  }

  shut(): void {
    if (this.#response?.socket) this.#valve.shut()
    else this.#inTurn((valve) => valve.shut())
  }

  open(): void {
    if (this.#response?.socket) this.#valve.resume('open')
    else this.#inTurn((valve) => valve.resume('open'))
  }

  replace(answer: Answer): void {
    const response = this.#response
    if (this.#switched) this.hangUp()
    else if (response && !this.#raw) this.#replaceResponse(response, answer)
    else {
      const last = serialize(
        { ...answer, headers: { ...answer.headers, connection: 'close' } },
        this.#request,
      )
      this.#inTurn((valve) => valve.sendInstead(last, () => valve.hangUp()))
    }
  }

  hangUp(): void {
    this.#inTurn((valve) => valve.hangUp())
  }

  #begin(status: number): void {
    const valve = this.#valve
    if (valve.observer === this && (this.#raw || this.#response?.headersSent)) valve.observer = undefined
    this.#onHead(status)
  }

  /** The app's response still runs to its end, unseen, so that Node and the app go on to the next request. */
  #replaceResponse(response: ServerResponse, answer: Answer): void {
    // A response that is still running may yet destroy the connection, so the client must not send more on it.
    const closing =
      !response.writableEnded ||
      !response.shouldKeepAlive ||
      /close/i.test(String(response.getHeader('connection')))
    const headers = closing ? { ...answer.headers, connection: 'close' } : answer.headers
    const bytes = serialize({ ...answer, headers }, this.#request)
    this.#inTurn((valve) => {
      const patience = setTimeout(() => cutShort(response), DRAIN_MS).unref()
      // Before Node's own listener, which hands the socket to the next response.
      response.prependOnceListener('finish', () => {
        clearTimeout(patience)
        valve.resume('open')
      })
      valve.sendInstead(bytes, () => valve.resume('discarding'))
    })
  }

  /** A pipelined response gets the socket only when those before it have finished. */
  #inTurn(act: (valve: Valve) => void): void {
    const response = this.#response
    const valve = this.#valve
    if (!response || response.socket || isUpgrade(this.#request)) act(valve)
    else response.once('socket', () => act(valve))
  }
}

function adaptToDeno(response: ServerResponse, socket: Duplex): void {
  gatePrototype(response, (name, real, args) =>
    name === 'end' ? corked(socket, real, response, args) : real.apply(response, args),
  )
  // Its responses do not say that they were destroyed with an error.
  if ('errored' in (response as object)) return
  const destroy = response.destroy.bind(response)
  response.destroy = (error) => {
    if (!response.destroyed) Object.assign(response, { errored: error })
    return destroy(error)
  }
}

/** Ends a response past its middleware, which may be waiting for a stream that never ends. */
function cutShort(response: ServerResponse): void {
  const { writeHead, end } = http.ServerResponse.prototype as ServerResponse
  if (response.writableEnded || response.destroyed) return
  response.strictContentLength = false
  try {
    if (!response.headersSent) Reflect.apply(writeHead, response, [500, http.STATUS_CODES[500]])
    Reflect.apply(end, response, [])
  } catch {
    response.destroy()
  }
  silence(response)
}

/** Whether Node has handed the connection to an `upgrade` listener. */
function isUpgrade(request: IncomingMessage): boolean {
  return (request as IncomingMessage & { upgrade?: boolean }).upgrade === true
}

/** For an upgrade. Some WebSocket libraries finish the handshake before they run the app. No HTTP may be sent after that. */
export function hasSwitched(socket: Duplex, response: ServerResponse | undefined): boolean {
  // Bun's own WebSockets do not listen to the socket.
  return BUN
    ? response?.socket !== socket && (socket as Socket).bytesWritten > 0
    : socket.listenerCount('data') > 0
}

function wantsUpgrade(request: IncomingMessage): boolean {
  return isUpgrade(request) || /websocket/i.test(request.headers.upgrade ?? '')
}
