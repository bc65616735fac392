import type { Duplex } from 'node:stream'
import { clearTimeout, setImmediate, setTimeout } from '../../clock.ts'
import { override } from './override.ts'
import type { Method } from './wire.ts'

/** How long a destroy that was put off waits for the held bytes to leave, once they may. */
const FLUSH_MS = 1000

const valves = new WeakMap<Duplex, Valve>()

/**
 * Stops a socket's or an HTTP/2 stream's output at the last step before the system has it.
 *
 * A Writable makes one call of `_write`, `_writev` or `_final` at a time. While the valve keeps that call
 * waiting, all else queues up in the Writable as it does for a slow client. So backpressure, `drain`, `finish`
 * and the order of the bytes are Node's own, and no middleware can tell the difference.
 */
export class Valve {
  /** Set while something besides bytes waits to leave, as HTTP/2's headers do. */
  headWaiting = false
  readonly #stream: Duplex
  #write: Method | undefined
  #installed: unknown[] | undefined
  readonly #enqueue: Duplex['write']
  #state: 'open' | 'shut' | 'discarding' = 'open'
  /** Sees the first bytes of each write, and may shut the valve before they pass. */
  observer: { sees(bytes: string | Buffer): void } | undefined
  #waiting: (() => void) | undefined
  #onWaiting: (() => void) | undefined
  #destroy: (() => void) | undefined

  /** A connection keeps one valve for all of its requests. */
  static of(stream: Duplex): Valve {
    const valve = valves.get(stream) ?? new Valve(stream)
    // Other code may have put the methods back, as a test does when it ends a spy.
    if (stream._write !== valve.#installed?.[0] || stream._writev !== valve.#installed[1]) valve.#install()
    return valve
  }

  private constructor(stream: Duplex) {
    valves.set(stream, this)
    this.#stream = stream
    this.#enqueue = stream.write.bind(stream)
  }

  #install(): void {
    const stream = this.#stream
    for (const name of ['_write', '_writev', '_final'] as const)
      override(stream, name, (real) => this.#gate(name, real))
    override(stream, 'destroy', (destroy) => (...args) => {
      if (!(this.#waiting || this.headWaiting) || isGone(stream)) return destroy.apply(stream, args)
      // Without the hold, what is waiting would have left by now, and nothing after it would.
      this.#destroy ??= () => destroy.apply(stream, args)
      if (this.#state !== 'open') stream.write = () => false
      return stream
    })
    this.#installed = [stream._write, stream._writev]
  }

  /** Whether the app has destroyed the stream, and that was put off. */
  get destroying(): boolean {
    return this.#destroy !== undefined
  }

  shut(): void {
    this.#state = 'shut'
  }

  hangUp(): void {
    this.resume('discarding')
    this.#stream.destroy()
  }

  /** Writes past the shut valve, and then calls `next`, also if the client has left. */
  sendInstead(bytes: Buffer, next: () => void): void {
    const stream = this.#stream
    const send = () => {
      this.#onWaiting = undefined
      if (isGone(stream)) next()
      else this.#write?.call(stream, bytes, 'buffer', () => next())
    }
    if (this.#waiting || isGone(stream)) send()
    else {
      // Two writes must not overlap, and only a waiting call proves that none is under way.
      this.#onWaiting = send
      if (!stream.writableEnded) this.#enqueue('')
    }
  }

  /** While it is `discarding`, it drops what is waiting and all that follows. */
  resume(state: 'open' | 'discarding'): void {
    const waiting = this.#waiting
    const destroy = this.#destroy
    this.#state = state
    this.headWaiting = false
    this.#waiting = this.#destroy = undefined
    waiting?.()
    if (destroy) this.#onceFlushed(destroy)
  }

  #gate(name: '_write' | '_writev' | '_final', real: Method): Method {
    const stream = this.#stream
    if (name === '_write') this.#write ??= real
    const pass = (args: unknown[]) => {
      if (this.#state === 'open' || (name === '_final' && !isGone(stream))) real.apply(stream, args)
      // Not at once, or a source that is always ready would never give the event loop a turn.
      else setImmediate(args.at(-1) as () => void)
    }
    return (...args) => {
      if (name !== '_final')
        this.observer?.sees(name === '_write' ? (args[0] as Buffer) : firstChunk(args[0]))
      if (this.#state === 'open') return void real.apply(stream, args)
      if (this.#state === 'discarding') return pass(args)
      this.#waiting = pass.bind(undefined, args)
      this.#onWaiting?.()
    }
  }

  /** A server that shuts down takes a held response for a finished one, and must not cut it off. */
  #onceFlushed(act: () => void): void {
    const stream = this.#stream
    const patience = setTimeout(act, FLUSH_MS)
    const flushed = () => {
      clearTimeout(patience)
      setImmediate(act)
    }
    if (stream.writableLength === 0) flushed()
    else if (stream.writableEnded) stream.once('finish', flushed)
    else this.#enqueue('', flushed)
  }
}

function firstChunk(chunks: unknown): Buffer | string {
  return (chunks as { chunk: Buffer | string }[])[0]?.chunk ?? ''
}

/** Whether the stream is closed, or its HTTP/2 session is. Nothing can leave then. */
export function isGone(stream: Duplex & { session?: { destroyed: boolean } | undefined }): boolean {
  return stream.destroyed || stream.closed || stream.session?.destroyed === true
}
