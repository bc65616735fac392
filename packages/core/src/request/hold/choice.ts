import type { IncomingMessage, ServerResponse } from 'node:http'
import type { ServerHttp2Stream } from 'node:http2'
import { Duplex } from 'node:stream'
import { fault, type ShelveError } from '../../errors.ts'
import { CallWire } from './call-wire.ts'
import type { Hold } from './hold.ts'
import { Http2Wire } from './http2-wire.ts'
import { headsPassTheStream, responsesPassTheSocket } from './probe.ts'
import { BUN, http, NODE } from './runtime.ts'
import { hasSwitched, SocketWire } from './socket-wire.ts'
import type { Wire } from './wire.ts'

/** Set on every connection that an HTTP server has accepted. A wrapper's stand-in has none. */
function isServed(socket: unknown): socket is Duplex {
  return Boolean((socket as { server?: unknown } | null | undefined)?.server) && socket instanceof Duplex
}

function streamOf(response: ServerResponse | undefined): ServerHttp2Stream | undefined {
  const stream = (response as { stream?: ServerHttp2Stream } | undefined)?.stream
  return typeof stream?.respond === 'function' ? stream : undefined
}

const hookOf = (response: ServerResponse): unknown => Reflect.get(response, '_onPendingData')
let unusedHook: unknown

/** A server gives this hook to each response of its own, so one that has it and no socket is waiting for its turn. */
function isPipelined(response: ServerResponse): boolean {
  if (BUN || response.socket || !isServed(response.req?.socket) || !hookOf(response)) return false
  unusedHook ??= hookOf(new http.ServerResponse(response.req))
  return hookOf(response) !== unusedHook
}

/** The connection that the response is going out on. A wrapper's response never gets that of its request. */
function socketOf(
  request: IncomingMessage | undefined,
  response: ServerResponse | undefined,
  upgrade: boolean,
): Duplex | undefined {
  if (!request) return undefined
  // @fastify/websocket's `injectWS` gives only the response a socket.
  if (!request.socket && request.headers?.upgrade) return response?.socket ?? undefined
  const { socket } = request
  if (!response || upgrade) return socket instanceof Duplex ? socket : undefined
  return isServed(socket) && (response.socket === socket || isPipelined(response)) ? socket : undefined
}

/** Whether the response can leave by a method that the app took from it before its first use of the shelf. */
export function needsEarlyHold(response: ServerResponse): boolean {
  return !(NODE && (isServed(response.socket) || isPipelined(response))) && !streamOf(response)
}

/** Whether the response only imitates Node's. Whoever made such a one may take it as soon as the app returns. */
export function isImitation(response: ServerResponse): boolean {
  return !((response as object) instanceof http.ServerResponse) && !streamOf(response)
}

export function unheld(reason: string): ShelveError {
  const advice = 'Write with shelve.store and await that before you answer.'
  return fault(
    'UNSUPPORTED',
    `ShelveDB cannot hold this response until its commit, because ${reason}. So the request stores nothing. ${advice}`,
  )
}

/** Why the response could leave past its wire, if it could. */
export function refusalOf(wire: Wire | undefined, upgrade: string | undefined): ShelveError | undefined {
  // Bun sends the 101 at once, and Deno's own server shuts down if an error takes its place.
  const beyondReach = wire ? wire instanceof CallWire && (!NODE || wire.onConnection) : !NODE
  return beyondReach && /websocket/i.test(upgrade ?? '')
    ? unheld('this runtime answers a WebSocket upgrade by itself')
    : undefined
}

/** The surest and least visible way to hold a response, or else the connection of a request that has none. */
export function wireFor(
  request: IncomingMessage | undefined,
  response: ServerResponse | undefined,
  hold: Hold,
): Wire {
  const stream = streamOf(response)
  if (response && stream) {
    if (!headsPassTheStream(stream)) throw unheld("this runtime's HTTP/2 responses go round their stream")
    return new Http2Wire(stream, response, hold.tell)
  }
  const upgrade = (request as { upgrade?: boolean } | undefined)?.upgrade === true
  const socket = socketOf(request, response, upgrade)
  if (!request || !socket) return new CallWire(response as ServerResponse, socket, hold)
  const switched = upgrade && hasSwitched(socket, response)
  // Only a server's own responses can take a shortcut. Bun's have a native handle, which no trial can imitate.
  const served = upgrade || !request.socket ? isServed(socket) : true
  if (response && served && !switched && (BUN || !responsesPassTheSocket(socket)))
    return new CallWire(response, socket, hold)
  return new SocketWire(socket, request, response, hold.tell, switched)
}

/**
 * node-mock-http does not wait for a response's end. When its call of the app returns, it takes whatever is in `_data`,
 * perhaps after the status. So that is 500 for as long as `isInDoubt` says. False for any other response.
 */
export function onTaken(response: ServerResponse, listener: () => void, isInDoubt: () => boolean): boolean {
  if (!('__unenv__' in response)) return false
  const intercept = (name: string, read: (current: () => unknown) => unknown) => {
    let value: unknown = Reflect.get(response, name)
    Object.defineProperty(response, name, {
      get: () => read(() => value),
      set: (given) => (value = given),
      configurable: true,
    })
  }
  intercept('statusCode', (current) => (isInDoubt() ? 500 : current()))
  intercept('_data', (current) => {
    listener()
    return current()
  })
  return true
}
