/** What has happened to a request's transaction, as far as that decides how it ends. */
export type State =
  | { is: 'running' }
  /** The handler threw, or was a reader that ran out of time. Nothing was lost that its response could rely on. */
  | { is: 'failed' }
  /** The handler threw after it had read a batch that then failed, so its reason for refusing may be untrue. */
  | { is: 'read a failed batch'; error: unknown }
  /** The response began within the callback of `update` or `transaction`, and that call then failed. */
  | { is: 'failed after answering'; error: unknown }
  | { is: 'ended' }

/** With a `failure`, the response must not leave, as it tells the client something that is not so. */
export type Verdict = { action: 'commit' | 'rollback'; failure?: { error: unknown } }

const COMMIT: Verdict = { action: 'commit' }
export const ROLLBACK: Verdict = { action: 'rollback' }

/** Time-out middleware sends this, or a 503 or 504, while the handler is still at work. */
const REQUEST_TIMEOUT = 408

export function verdictFor(state: State, status: number): Verdict {
  if (status >= 500 || status === REQUEST_TIMEOUT) return ROLLBACK
  if (state.is === 'running') return COMMIT
  if (!('error' in state)) return ROLLBACK
  return state.is === 'read a failed batch' || status < 400
    ? { action: 'rollback', failure: state }
    : ROLLBACK
}
