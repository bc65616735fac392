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

export type Methods<Name extends string> = Record<Name, (...args: unknown[]) => unknown>

/**
 * Reports the head as soon as Node has accepted it, which may be long before it reaches the connection. When the
 * client has left, Node builds no head, so the attempt to send counts instead.
 */
export function reportHead(response: ServerResponse, onHead: OnHead): void {
  const methods = response as unknown as Methods<'writeHead' | 'write' | 'end'>
  for (const name of ['writeHead', 'write', 'end'] as const) {
    const send = methods[name]
    methods[name] = function (this: unknown, ...args) {
      const result = send.apply(this, args)
      if (response.headersSent) onHead(response.statusCode)
      else if (isDisconnected(response)) onHead(name === 'writeHead' ? Number(args[0]) : response.statusCode)
      return result
    }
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
