import { clearInterval, performance, setInterval } from '../clock.ts'
import { type Link, List } from '../list.ts'
import { LONG_WAIT_MS } from '../lock/claimant.ts'

const INTERVAL_MS = 50
/** How long a handler may go on after its client has left, or a callback after it has answered. */
const GRACE_MS = 1000

export interface Watched {
  readonly maxHold: number
  /** Stands for what the request holds or waits for on the shelf now, if anything. Each is timed on its own. */
  readonly holding: object | undefined
  /** Set while the request goes on although it should end soon. It is the reason to give if it does not. */
  readonly lingering: string | undefined
  /** Whether it holds the shelf's lock. */
  readonly locking: boolean
  /** Since when someone has been waiting for that lock, if anyone is. */
  awaitedSince(now: number): number | undefined
  readonly bodyArriving: boolean
  /** Gives up that lock, unless it has read too much to be checked later, and says whether it does. */
  stepAside(): boolean
  warnOfHold(): void
  /** Ends the transaction if the response has begun by a way that nobody reported. */
  catchUp(): void
  expire(reason: string): void
}

/**
 * One timer looks at every request that holds or awaits a shelf. Most end between two looks, and so cost no
 * timer, no listener and no reading of the clock of their own.
 */
const watches = new List<Watch>()
let timer: NodeJS.Timeout | undefined

function inspectAll(): void {
  const now = performance.now()
  for (const watch of watches.toArray()) watch.inspect(now)
  if (watches.size > 0) return
  clearInterval(timer)
  timer = undefined
}

/** Ends a request that keeps its transaction open past `maxHold` or lingers for long, and looks into one that keeps others waiting. */
export class Watch {
  readonly #request: Watched
  readonly #link: Link<Watch>
  #held: { what: object; since: number } | undefined
  #lingeringSince: number | undefined
  #firstSeen: number | undefined
  #lockingSince: number | undefined
  #wasArriving = false

  constructor(request: Watched) {
    this.#request = request
    this.#link = watches.push(this)
    timer ??= setInterval(inspectAll, INTERVAL_MS).unref()
  }

  stop(): void {
    watches.remove(this.#link)
  }

  inspect(now: number): void {
    const request = this.#request
    request.catchUp()
    this.#inspectLock(now)
    const { holding, maxHold, lingering } = request
    if (holding !== this.#held?.what) this.#held = holding && { what: holding, since: now }
    if (lingering) this.#lingeringSince ??= now
    if (this.#held && now - this.#held.since >= maxHold) {
      const advice = 'Close it before slow work, or raise maxHold.'
      request.expire(
        `The request kept its transaction open for more than ${maxHold} ms and was rolled back. ${advice}`,
      )
    } else if (lingering && now - (this.#lingeringSince ?? now) >= GRACE_MS) request.expire(lingering)
  }

  #inspectLock(now: number): void {
    const request = this.#request
    this.#firstSeen ??= now
    this.#lockingSince = request.locking ? (this.#lockingSince ?? now) : undefined
    // A body that was only waiting to be read is arriving too, but just for a moment, so it takes two looks to tell an upload.
    const wasArriving = this.#wasArriving
    this.#wasArriving = request.locking && request.bodyArriving
    const uploading = wasArriving && this.#wasArriving
    if (this.#lockingSince === undefined || this.#lockingSince === now) return
    const awaitedSince = request.awaitedSince(now)
    if (awaitedSince === undefined || now - Math.max(awaitedSince, this.#firstSeen) < LONG_WAIT_MS) return
    // An upload's time in the queue counts too, or each of many slow uploads would have a second of its own.
    if (uploading && request.stepAside()) return
    if (now - this.#lockingSince >= LONG_WAIT_MS) request.warnOfHold()
  }
}
