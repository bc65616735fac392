import { clearInterval, performance, setInterval } from '../clock.ts'
import { type Link, List } from '../list.ts'
import { LONG_WAIT_MS } from '../lock/claimant.ts'
import type { Scope } from './scope.ts'
import { warnOfSlowHolder } from './warnings.ts'

const INTERVAL_MS = 50
/** How long a handler may go on after its client has left, or a callback after it has answered. */
const GRACE_MS = 1000
const CLIENT_LEFT = 'The client left and the handler went on, so the request was rolled back.'
const ANSWER_AWAITED =
  'A callback of update or transaction answered the request and then did not return, so the request was rolled back. ' +
  'The response is sent only after that callback has returned: wait for the response outside it.'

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
  readonly #scope: Scope
  readonly #link: Link<Watch>
  #held: { generation: number; since: number } | undefined
  #lingeringSince: number | undefined
  #firstSeen: number | undefined
  #lockingSince: number | undefined
  #wasArriving = false

  constructor(scope: Scope) {
    this.#scope = scope
    this.#link = watches.push(this)
    timer ??= setInterval(inspectAll, INTERVAL_MS).unref()
  }

  stop(): void {
    watches.remove(this.#link)
  }

  inspect(now: number): void {
    const scope = this.#scope
    scope.catchUp()
    this.#inspectLock(now)
    const { records, phase, generation } = scope.handle
    const { maxHold } = scope.connector.settings
    // The response waits for the last commit however long it takes, since only then is it known what to answer.
    if (!records && (phase !== 'committing' || scope.phase === 'ending')) this.#held = undefined
    else if (generation !== this.#held?.generation) this.#held = { generation, since: now }
    const lingering = this.#lingering
    if (lingering) this.#lingeringSince ??= now
    if (this.#held && now - this.#held.since >= maxHold) {
      const problem = `The request kept its transaction open for more than ${maxHold} ms and was rolled back.`
      scope.abort(`${problem} Close it before slow work, or raise maxHold.`)
    } else if (lingering && now - (this.#lingeringSince ?? now) >= GRACE_MS) scope.abort(lingering)
  }

  /** Set while the request goes on although it should end soon. It is the reason to give if it does not. */
  get #lingering(): string | undefined {
    const { handle, phase, exchange } = this.#scope
    if (handle.sealedInCallback && handle.inCallback) return ANSWER_AWAITED
    return phase === 'running' && exchange.clientLeft ? CLIENT_LEFT : undefined
  }

  #inspectLock(now: number): void {
    const { transaction, exchange, connector } = this.#scope
    const locking = transaction?.holds() === true
    this.#firstSeen ??= now
    this.#lockingSince = locking ? (this.#lockingSince ?? now) : undefined
    // A body that was only waiting to be read is arriving too, but just for a moment, so it takes two looks to tell an upload.
    const wasArriving = this.#wasArriving
    this.#wasArriving = locking && exchange.bodyArriving
    if (!transaction || this.#lockingSince === undefined || this.#lockingSince === now) return
    const awaitedSince = transaction.engine.lock.awaitedSince(now)
    if (awaitedSince === undefined || now - Math.max(awaitedSince, this.#firstSeen) < LONG_WAIT_MS) return
    // An upload's time in the queue counts too, or each of many slow uploads would have a second of its own.
    if (wasArriving && this.#wasArriving && transaction.stepAside()) return
    if (now - this.#lockingSince >= LONG_WAIT_MS) warnOfSlowHolder(connector, exchange.route)
  }
}
