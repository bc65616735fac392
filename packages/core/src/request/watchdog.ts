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
const STUCK_IN_CALLBACK =
  'An action, or a callback of update or transaction, was still running. It must not await work that was begun outside it and ' +
  'uses the shelf, since that waits for it. If it is only slow, raise maxHold.'

/**
 * One timer looks at every request that holds or awaits a shelf. Most end between two looks, and so cost no
 * timer, no listener and no reading of the clock of their own.
 */
export const watches: List<Scope> = new List()
const findings = new WeakMap<Scope, Watch>()
let timer: NodeJS.Timeout | undefined

function inspectAll(): void {
  const now = performance.now()
  for (const scope of watches.toArray()) inspect(scope, now)
  if (watches.size > 0) return
  clearInterval(timer)
  timer = undefined
}

/** Since when the watchdog has seen a request in each state. */
type Watch = {
  seen: number
  held?: { generation: number; since: number } | undefined
  locking?: number | undefined
  lingering?: number
  wasArriving?: boolean
}

/** Take the link out of `watches` when the request has ended. */
export function startWatching(scope: Scope): Link<Scope> {
  timer ??= setInterval(inspectAll, INTERVAL_MS).unref()
  return watches.push(scope)
}

/** Ends a request that keeps its transaction open past `maxHold`, or that goes on for long although it should end soon. */
function inspect(scope: Scope, now: number): void {
  const watch = findings.get(scope) ?? { seen: now }
  findings.set(scope, watch)
  scope.catchUp()
  inspectLock(scope, watch, now)
  const { records, phase, generation, sealedInCallback, inCallback } = scope.handle
  const { maxHold } = scope.connector.settings
  // The response waits for the last commit however long it takes, since only then is it known what to answer.
  if (!records && (phase !== 'committing' || scope.phase === 'ending')) watch.held = undefined
  else if (generation !== watch.held?.generation) watch.held = { generation, since: now }
  const abandoned = scope.phase === 'running' && scope.exchange.clientLeft
  const lingering = sealedInCallback && inCallback ? ANSWER_AWAITED : abandoned && CLIENT_LEFT
  if (lingering) watch.lingering ??= now
  if (watch.held && now - watch.held.since >= maxHold) {
    const problem = `The request kept its transaction open for more than ${maxHold} ms and was rolled back.`
    scope.abort(
      `${problem} ${inCallback ? STUCK_IN_CALLBACK : 'Close it before slow work, or raise maxHold.'}`,
    )
  } else if (lingering && now - (watch.lingering ?? now) >= GRACE_MS) scope.abort(lingering)
}

/** Looks into a request that keeps others waiting for the shelf's lock. */
function inspectLock({ transaction, exchange, connector }: Scope, watch: Watch, now: number): void {
  const locking = transaction?.holds() === true
  watch.locking = locking ? (watch.locking ?? now) : undefined
  // A body that was only waiting to be read is arriving too, but just for a moment, so it takes two looks to tell an upload.
  const { wasArriving } = watch
  watch.wasArriving = locking && exchange.bodyArriving
  if (!transaction || watch.locking === undefined || watch.locking === now) return
  const awaitedSince = transaction.engine.lock.awaitedSince(now)
  if (awaitedSince === undefined || now - Math.max(awaitedSince, watch.seen) < LONG_WAIT_MS) return
  // An upload's time in the queue counts too, or each of many slow uploads would have a second of its own.
  if (wasArriving && watch.wasArriving && transaction.stepAside()) return
  if (now - watch.locking >= LONG_WAIT_MS) warnOfSlowHolder(connector, exchange.route)
}
