import { type Shelf, ShelveError, type Store } from '@shelvedb/core'
import { later, sleep } from './clock.ts'
import type { Failures } from './failures.ts'
import type { Claimed, Ledger, Outcome } from './ledger.ts'
import type { Policy } from './options.ts'
import { checked } from './payload.ts'
import { hasCode } from './records.ts'
import type { Job } from './types.ts'

/** What the parts of one worker share. */
export interface Workplace {
  store: Store
  ledger: Ledger
  policy: Policy
  failures: Failures
  handler: (job: Job, shelf: Shelf) => unknown
}

const PAUSE_MS = 50

const lost = () =>
  new Error(
    'The job was cancelled or deleted, or its claim lapsed and another worker took it. Nothing was stored.',
  )

/** One run of a job's handler, from its claim to its end. */
export class Attempt {
  readonly job: Claimed
  readonly #place: Workplace
  readonly #aborter = new AbortController()
  /** Aborts once the worker no longer waits for this attempt. */
  readonly #patience = new AbortController()
  #fenced = false
  #ending: 'failed' | 'handed back' | 'refused' = 'failed'

  constructor(job: Claimed, place: Workplace) {
    this.job = job
    this.#place = place
  }

  get aborted(): boolean {
    return this.#aborter.signal.aborted
  }

  /** Whether only the commit is left. */
  get fenced(): boolean {
    return this.#fenced
  }

  /** Resolves when its outcome is stored, which a handler that hangs does not delay. */
  async run(): Promise<void> {
    const { store, policy } = this.#place
    const cancelTimeout = later(policy.timeout, () =>
      this.#abort(
        new DOMException(`It took longer than its timeout of ${policy.timeout} ms.`, 'TimeoutError'),
      ),
    )
    try {
      await store.transaction((shelf) => this.#perform(shelf), { signal: this.#aborter.signal })
    } catch (error) {
      cancelTimeout()
      this.#fenced = false
      this.#aborter.abort(error)
      await this.#release(error)
    }
    cancelTimeout()
  }

  lose(): void {
    this.#abort(lost())
  }

  handBack(): void {
    this.#patience.abort()
    if (this.#fenced || this.aborted) return
    this.#ending = 'handed back'
    this.#abort(new DOMException('The worker is closing, and hands the job back.', 'AbortError'))
  }

  #abort(reason: Error): void {
    if (!this.#fenced) this.#aborter.abort(reason)
  }

  async #perform(shelf: Shelf): Promise<void> {
    const { ledger, handler } = this.#place
    const { id, claim } = this.job
    const { signal } = this.#aborter
    const data = await this.#data()
    signal.throwIfAborted()
    await handler({ id, data, attempt: claim.attempt, signal }, shelf)
    if (!(await this.#persist(() => ledger.holds(shelf, this.job)))) throw lost()
    this.#fenced = true
    await ledger.finish(shelf, id)
  }

  async #data(): Promise<unknown> {
    const { ledger, policy } = this.#place
    const { payload = { error: new ShelveError('SHELVE_KEY_NOT_FOUND', 'Its payload is gone.') } } = this.job
    try {
      if ('error' in payload) throw payload.error
      const { data } = payload.value
      return policy.schema ? await checked(ledger.name, policy.schema, data) : data
    } catch (error) {
      // An asynchronous schema that throws may do better next time.
      if ('error' in payload || (error instanceof ShelveError && error.issues)) this.#ending = 'refused'
      throw error
    }
  }

  /** If this cannot be stored, the claim is no longer renewed, and lapses. */
  async #release(error: unknown): Promise<void> {
    const { store, ledger, failures } = this.#place
    const { id, claim } = this.job
    const ending = this.#ending
    const release = async (shelf: Shelf): Promise<Outcome | undefined> => {
      if (!(await ledger.holds(shelf, this.job))) return undefined
      const outcome =
        ending === 'handed back'
          ? { attempt: claim.attempt - 1, due: Date.now() }
          : failures.outcomeOf(claim, error, ending === 'refused' ? 'never' : 'after a backoff')
      await ledger.release(shelf, id, claim, outcome)
      return outcome
    }
    const stored = await this.#persist(() => store.write(release)).catch(
      (cause) => void failures.ofEnding(id, cause),
    )
    if (ending !== 'handed back') failures.ofJob(id, claim.attempt, error, stored)
  }

  /** It is no fault of the job's if its end has to wait long for a lock. */
  async #persist<T>(step: () => Promise<T>): Promise<T> {
    const { signal } = this.#patience
    for (; ; await sleep(PAUSE_MS, signal)) {
      try {
        return await step()
      } catch (error) {
        if (signal.aborted || !hasCode(error, 'LOCK_TIMEOUT')) throw error
      }
    }
  }
}
