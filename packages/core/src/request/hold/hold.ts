import type { IncomingMessage, ServerResponse } from 'node:http'
import type { ServerHttp2Stream } from 'node:http2'
import { Duplex } from 'node:stream'
import type { Awaitable } from '../../awaitable.ts'
import type { Answer } from './answer.ts'
import { Http2Wire } from './http2-wire.ts'
import { InjectedWire } from './injected-wire.ts'
import { SocketWire } from './socket-wire.ts'
import type { OnHead, Wire } from './wire.ts'

/** One of the transactions that a response may have to wait for. A request has one for each shelf that it uses. */
export interface Party {
  /** The response has begun. To keep it back, call `Hold.until` before returning. */
  responseBegins(status: number): void
  /** What to send instead, now that this party's commit has failed. */
  answerFor(error: unknown): Awaitable<Answer>
  log(error: unknown): void
}

interface Failure {
  error: unknown
  party: Party
}

const HOLD = Symbol('shelvedb.hold')

/** The connection that the response really goes out on, if it has one. */
function socketOf(request: IncomingMessage, response: ServerResponse | undefined): Duplex | undefined {
  // @fastify/websocket's `injectWS` gives only the response a socket.
  if (!request.socket && request.headers?.upgrade) return response?.socket ?? undefined
  const connected =
    request.socket instanceof Duplex && (response?.socket ?? request.socket) === request.socket
  return connected ? request.socket : undefined
}

function wireFor(
  request: IncomingMessage | undefined,
  response: ServerResponse | undefined,
  onHead: OnHead,
): Wire {
  const stream = (response as { stream?: ServerHttp2Stream } | undefined)?.stream
  if (response && typeof stream?.respond === 'function') return new Http2Wire(stream, response, onHead)
  const socket = request && socketOf(request, response)
  return socket
    ? new SocketWire(socket, request, response, onHead)
    : new InjectedWire(response as ServerResponse, onHead)
}

/**
 * Keeps a response from its client until the request's commits are durable. If one of them fails, nothing of the
 * response leaves, and an error takes its place. The app sees only a client that is a little slower.
 */
export class Hold {
  readonly #wire: Wire
  /** Those that have not been told of the response's head. */
  #parties: Party[] = []
  #commits = 0
  #failure: Failure | undefined

  /** Undefined for a request that has neither a response of Node's nor a connection. */
  static of(request: IncomingMessage | undefined, response: ServerResponse | undefined): Hold | undefined {
    const key = response ?? (request?.socket instanceof Duplex ? request : undefined)
    if (!key) return undefined
    const holder = key as typeof key & { [HOLD]?: Hold }
    holder[HOLD] ??= new Hold(request, response)
    return holder[HOLD]
  }

  private constructor(request: IncomingMessage | undefined, response: ServerResponse | undefined) {
    this.#wire = wireFor(request, response, (status) => this.#begin(status))
  }

  join(party: Party): void {
    this.#parties.push(party)
  }

  /** Lets nothing leave before `commit` has resolved. */
  until(commit: Promise<void>, party: Party): void {
    if (this.#commits++ === 0 && !this.#failure) this.#wire.shut()
    commit.then(
      () => this.#committed(party),
      (error) => this.#committed(party, { error, party }),
    )
  }

  #committed(party: Party, failure?: Failure): void {
    try {
      this.#failure ??= failure
      // The other shelves that have not begun to commit now never will.
      if (failure) this.#begin(500)
      if (--this.#commits > 0) return
      if (this.#failure) this.#replace(this.#failure).catch((error) => this.#giveUp(party, error))
      else this.#wire.open()
    } catch (error) {
      this.#giveUp(party, error)
    }
  }

  /** The app made the call that failed long ago, and is no longer there to catch it. */
  #giveUp(party: Party, error: unknown): void {
    party.log(error)
    this.#wire.hangUp()
  }

  #begin(status: number): void {
    if (this.#parties.length === 0) return
    const parties = this.#parties
    this.#parties = []
    for (const party of parties) party.responseBegins(status)
  }

  async #replace({ party, error }: Failure): Promise<void> {
    // This never falls again, so the response is replaced once, and never opened afterwards.
    this.#commits++
    this.#wire.replace(await party.answerFor(error))
  }
}
