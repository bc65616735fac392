import type { ServerResponse } from 'node:http'
import { ignore } from '../../awaitable.ts'
import { isDisconnected } from '../binding.ts'
import { type Answer, callBackLater } from './answer.ts'

/** A response's way out to its client. It reports the response's head, and can keep everything back from then on. */
export interface Wire {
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

export type Method = (...args: unknown[]) => unknown
export type Methods<Name extends string> = Record<Name, Method>

/**
 * Reports the head as soon as Node has accepted it, which may be long before it reaches the connection. When the
 * client has left, Node builds no head, so the attempt to send counts instead.
 */
export function reportHead(response: ServerResponse, onHead: OnHead): void {
  const methods = response as unknown as Methods<'writeHead' | 'write' | 'end'>
  methods.writeHead = reporting(methods.writeHead, 'argument', response, onHead)
  methods.write = reporting(methods.write, 'property', response, onHead)
  methods.end = reporting(methods.end, 'property', response, onHead)
}

// V8 puts a function literal that is assigned to a property in the old generation. There it would keep its whole
// request alive until the next full collection, so what is made for each request is made by a function like this one.
function reporting(
  send: Method,
  statusIn: 'argument' | 'property',
  response: ServerResponse,
  onHead: OnHead,
): Method {
  return function (this: unknown, ...args) {
    const result = send.apply(this, args)
    if (response.headersSent) onHead(response.statusCode)
    else if (isDisconnected(response)) onHead(statusIn === 'argument' ? Number(args[0]) : response.statusCode)
    return result
  }
}

/** The app does not know that its response was replaced, so what it still sends must neither leave nor throw. */
export function silence(response: ServerResponse, { status }: Answer): void {
  // Access logs read the status from here.
  response.statusCode = status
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
