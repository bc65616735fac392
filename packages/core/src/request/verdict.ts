import { fault } from '../errors.ts'

/** All that decides how a request ends. */
export interface Facts {
  readonly status: number
  /** The handler threw, broke its response off, was overtaken, or was a reader that ran out of time. */
  readonly failed: boolean
  /** The app was told of a conflict. */
  readonly conflicted: boolean
  /** Something else answered while the handler was at work, and writes of the handler's were dropped. */
  readonly overtakenWrites: boolean
  /** The handler threw after it had read a batch that then failed, so its reason for refusing may be untrue. */
  readonly failedBatch: Failure | undefined
  /** The response began within the callback of `update` or `transaction`, and that call then failed. */
  readonly failedCall: Failure | undefined
  /** The transaction ran out of time, and has been rolled back. */
  readonly aborted: Failure | undefined
}

export type Failure = { error: unknown }

/** With a `failure`, the response must not leave, as it tells the client something that is not so. */
export type Verdict = { commit: boolean; failure?: Failure | undefined }

const COMMIT: Verdict = { commit: true }
const ROLLBACK: Verdict = { commit: false }

/** Time-out middleware sends this, or a 503 or 504, while the handler is still at work. */
const REQUEST_TIMEOUT = 408
const CONFLICT = 409
const OVERTAKEN =
  'Other middleware answered while the handler was still at work, so the request was rolled back. ' +
  'A time-out should answer with a 408, 503 or 504.'

export const rollsBack = (status: number): boolean => status >= 500 || status === REQUEST_TIMEOUT

export function verdictFor(facts: Facts): Verdict {
  const { status } = facts
  const success = status < 400
  if (rollsBack(status)) return ROLLBACK
  if (status === CONFLICT && facts.conflicted) return ROLLBACK
  if (facts.failedBatch) return { commit: false, failure: facts.failedBatch }
  if (facts.overtakenWrites && success)
    return { commit: false, failure: { error: fault('CLOSED', OVERTAKEN) } }
  if (facts.failed) return ROLLBACK
  if (facts.aborted) return { commit: false, failure: facts.aborted }
  if (facts.failedCall) return { commit: false, failure: success ? facts.failedCall : undefined }
  return COMMIT
}
