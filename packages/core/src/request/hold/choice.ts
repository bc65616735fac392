import { type IncomingMessage, ServerResponse } from 'node:http'
import type { ServerHttp2Stream } from 'node:http2'
import { Duplex } from 'node:stream'
import { fault, type ShelveError } from '../../errors.ts'
import { CallWire } from './call-wire.ts'
import { Http2Wire } from './http2-wire.ts'
import { headsPassTheStream, responsesPassTheSocket } from './probe.ts'
import { BUN, NODE } from './runtime.ts'
import { hasSwitched, isUpgrade, SocketWire } from './socket-wire.ts'
import type { App, Wire } from './wire.ts'

/** Set on every connection that an HTTP server has accepted. A wrapper's stand-in has none. */
function isServed(socket: unknown): socket is Duplex {
  return Boolean((socket as { server?: unknown } | null | undefined)?.server) && socket instanceof Duplex
}

function streamOf(response: ServerResponse | undefined): ServerHttp2Stream | undefined {
  const stream = (response as { stream?: ServerHttp2Stream } | undefined)?.stream
  return typeof stream?.respond === 'function' ? stream : undefined
}

/** The connection that the response is going out on. A pipelined response does not have it yet, and a wrapper's never will. */
function socketOf(
  request: IncomingMessage | undefined,
  response: ServerResponse | undefined,
): Duplex | undefined {
  if (!request) return undefined
  // @fastify/websocket's `injectWS` gives only the response a socket.
  if (!request.socket && request.headers?.upgrade) return response?.socket ?? undefined
  const { socket } = request
  if (!response || isUpgrade(request)) return socket instanceof Duplex ? socket : undefined
  return isServed(socket) && response.socket === socket ? socket : undefined
}

/** Whether the response can leave by a method that the app took from it before its first use of the shelf. */
export function needsEarlyHold(response: ServerResponse): boolean {
  return !(NODE && isServed(response.req?.socket)) && !streamOf(response)
}

/** Whether the response only imitates Node's. Whoever made such a one may take it as soon as the app returns. */
export function isImitation(response: ServerResponse): boolean {
  return !((response as object) instanceof ServerResponse) && !streamOf(response)
}

export function unheld(reason: string): ShelveError {
  const advice = 'Write with shelve.store and await that before you answer.'
  return fault(
    'UNSUPPORTED',
    `ShelveDB cannot hold this response until its commit, because ${reason}. So the request stores nothing. ${advice}`,
  )
}

/** Why the response could leave past its wire, if it could. */
export function refusalOf(
  wire: Wire | undefined,
  request: { readonly upgrade: string | undefined },
): ShelveError | undefined {
  // Bun sends the 101 at once, and Deno's own server shuts down if an error takes its place.
  const beyondReach = wire ? wire instanceof CallWire && (!NODE || wire.onConnection) : !NODE
  return beyondReach && /websocket/i.test(request.upgrade ?? '')
    ? unheld('this runtime answers a WebSocket upgrade by itself')
    : undefined
}

function isAllOnTheSocket(socket: Duplex, request: IncomingMessage, response: ServerResponse): boolean {
  if (!isServed(socket) || hasSwitched(socket, request, response)) return true
  // Bun's server gives each response a native handle, which no trial can imitate.
  return !BUN && responsesPassTheSocket(socket)
}

/** The surest and least visible way to hold a response, or else the connection of a request that has none. */
export function wireFor(
  request: IncomingMessage | undefined,
  response: ServerResponse | undefined,
  app: App,
): Wire {
  const onHead = app.beginsResponse
  const stream = streamOf(response)
  if (response && stream) {
    if (!headsPassTheStream(stream)) throw unheld("this runtime's HTTP/2 responses go round their stream")
    return new Http2Wire(stream, response, onHead)
  }
  const socket = socketOf(request, response)
  if (!response) return new SocketWire(socket as Duplex, request as IncomingMessage, undefined, onHead)
  return request && socket && isAllOnTheSocket(socket, request, response)
    ? new SocketWire(socket, request, response, onHead)
    : new CallWire(response, socket, app)
}

/** node-mock-http does not wait for a response's end. It takes whatever is in `_data` when its call of the app returns. False for any other response. */
export function onTaken(response: ServerResponse, listener: () => void): boolean {
  if (!('__unenv__' in response)) return false
  let data: unknown = Reflect.get(response, '_data')
  Object.defineProperty(response, '_data', {
    get() {
      listener()
      return data
    },
    set(value) {
      data = value
    },
    configurable: true,
  })
  return true
}
