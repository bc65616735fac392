import type { ServerResponse } from 'node:http'
import type { Duplex } from 'node:stream'
import { ignore } from '../../awaitable.ts'
import { isDisconnected } from '../binding.ts'
import { type Answer, callBackLater } from './answer.ts'

/** A response's way out to its client. It reports the response's head, and can keep everything back from then on. */
export interface Wire {
  /** Whether the app has asked for a response whose status is not known yet, as HTTP/2's `respondWithFile` does. */
  readonly undecided: boolean
  /** Nothing leaves until `open` or `replace`. */
  shut(): void
  open(): void
  /** Sends the answer, and drops all that the app has sent or will send. */
  replace(answer: Answer): void
  /** Sends nothing more, and cuts the client off. */
  hangUp(): void
}

/** Called once the status is final and before any of the response leaves. It may be called again later. */
export type OnHead = (status: number) => void

export const SWITCHING_PROTOCOLS = 101

export type Method = (...args: unknown[]) => unknown
export type Methods<Name extends string> = Record<Name, Method>

/**
 * Reports the head as soon as Node has accepted it, which may be long before it reaches the connection. When the
 * client has left, Node builds no head, so the attempt to send counts instead.
 */
export function reportHead(response: ServerResponse, onHead: OnHead, socket?: Duplex): void {
  const methods = response as unknown as Methods<'writeHead' | 'write' | 'end'>
  let reported = false
  function send(real: Method, name: keyof typeof methods, ...args: unknown[]): unknown {
    const result =
      name === 'end' && socket ? corked(socket, real, response, args) : real.apply(response, args)
    if (reported) return result
    reported = response.headersSent
    if (reported) onHead(response.statusCode)
    else if (isDisconnected(response)) onHead(name === 'writeHead' ? Number(args[0]) : response.statusCode)
    return result
  }
  // V8 puts a function literal that is assigned to a property in the old generation, where it would keep its whole
  // request alive until the next full collection. So these are bound.
  methods.writeHead = send.bind(undefined, methods.writeHead, 'writeHead')
  methods.write = send.bind(undefined, methods.write, 'write')
  methods.end = send.bind(undefined, methods.end, 'end')
}

/** Deno's `end` writes past an idle socket's `_write`, and Node's may come to. No such shortcut can be taken while the socket is corked. */
export function corked(socket: Duplex, end: Method, response: ServerResponse, args: unknown[]): unknown {
  socket.cork()
  try {
    return end.apply(response, args)
  } finally {
    socket.uncork()
  }
}

/** The app does not know that its response was replaced, so what it still sends must neither leave nor throw. */
export function silence(response: ServerResponse): void {
  response.on('error', ignore)
  const methods = response as unknown as Methods<string>
  for (const name of [
    'writeHead',
    'flushHeaders',
    'setHeader',
    'appendHeader',
    'removeHeader',
    'write',
    'end',
  ]) {
    methods[name] = (...args) => {
      callBackLater(args)
      return name === 'write' ? false : response
    }
  }
}

/** Bytes without a status line are those of the protocol that the connection has switched to. */
export function statusIn(bytes: string | Buffer): number {
  const start = typeof bytes === 'string' ? bytes : bytes.toString('latin1', 0, 12)
  return Number(/^HTTP\/1\.\d (\d{3})/.exec(start)?.[1] ?? SWITCHING_PROTOCOLS)
}
