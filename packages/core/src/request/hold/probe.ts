import type { ServerResponse } from 'node:http'
import type { ServerHttp2Stream } from 'node:http2'
import { Socket } from 'node:net'
import { Duplex } from 'node:stream'
import { ignore } from '../../awaitable.ts'
import { warn } from '../../errors.ts'
import { requirePackage } from '../../packages.ts'
import { refusalOfHeaders } from './http2-wire.ts'
import { BUN, http } from './runtime.ts'
import { SocketWire } from './socket-wire.ts'

type Way = (response: ServerResponse) => unknown

const WAYS: Way[] = [
  (response) => response.end(),
  (response) => response.end('text'),
  (response) => response.end(Buffer.from('bytes')),
  (response) => response.write('text'),
  (response) => response.flushHeaders(),
  (response) => response.writeHead(200).end('text'),
]

const REPORT = "Please report this, with the runtime's version."

let passTheSocket: boolean | undefined
let passTheStream: boolean | undefined

function holdsForEveryWay(test: (send: Way) => boolean): boolean {
  try {
    return WAYS.every(test)
  } catch {
    return false
  }
}

/** Sends a response to a socket that leads nowhere, but whose handle looks like that of `model`, to tempt any shortcut. */
function isHeld(send: Way, model: Duplex): boolean {
  let escaped = false
  const leave = () => {
    escaped = true
    return 0
  }
  const handle: object = Reflect.get(model, '_handle') ?? {}
  const lookalike = new Proxy(
    {},
    { get: (_, key) => (typeof Reflect.get(handle, key) === 'function' ? leave : Reflect.get(handle, key)) },
  )
  const socket = new Socket()
  // Deleting a property makes it a plain dictionary to V8, so that Node's stream code meets no new hidden classes.
  Reflect.deleteProperty(socket, '_host')
  Object.assign(socket.on('error', ignore), { _handle: lookalike, _write: leave, _writev: leave })
  const request = Object.assign(new http.IncomingMessage(socket), {
    method: 'POST',
    httpVersionMajor: 1,
    httpVersionMinor: 1,
  })
  const response = new http.ServerResponse(request)
  response.assignSocket(socket)
  const wire: SocketWire = new SocketWire(socket, request, response, () => wire.shut())
  send(response)
  // Some versions gather writes until the next tick, or the end.
  response.end()
  return !escaped && socket.writableLength > 0
}

/** Whether this runtime's responses pass a socket's `_write`, which nothing promises. It is found out once. */
export function responsesPassTheSocket(model: Duplex): boolean {
  if (passTheSocket !== undefined) return passTheSocket
  passTheSocket = holdsForEveryWay((send) => isHeld(send, model))
  if (!passTheSocket) {
    const problem =
      "This runtime's node:http goes round the socket, so ShelveDB holds back the calls on each response instead."
    warn(`${problem} A WebSocket upgrade cannot write. ${REPORT}`)
  }
  return passTheSocket
}

function callsRespond(send: Way): boolean {
  let called = false
  const stream = Object.assign(new Duplex({ read: ignore, write: ignore }), {
    respond: () => (called = true),
  })
  const { Http2ServerResponse } = requirePackage<typeof import('node:http2')>('node:http2')
  send(new Http2ServerResponse(stream as never) as unknown as ServerResponse)
  return called
}

/** Whether this runtime's HTTP/2 responses begin with a call of their stream's `respond`. It is found out once. */
export function headsPassTheStream(model: ServerHttp2Stream): boolean {
  if (passTheStream !== undefined || model.destroyed || model.closed || model.headersSent)
    return passTheStream ?? true
  passTheStream = holdsForEveryWay(callsRespond)
  if (!BUN && !refusalOfHeaders(model, { connection: 'close' })) {
    const problem = "ShelveDB cannot check this runtime's HTTP/2 headers before a commit."
    warn(`${problem} A request whose headers are refused is stored, and its stream is cut off. ${REPORT}`)
  }
  return passTheStream
}
