import { type Shelf, ShelveError, type Store } from '@shelvedb/core'
import { later } from './clock.ts'
import type { Failures } from './failures.ts'
import type { Claimed, Ledger, Outcome } from './ledger.ts'
import type { Policy } from './options.ts'
import { checked } from './payload.ts'
import type { Job } from './types.ts'

/** What the parts of one worker share. */
export interface Workplace {
  store: Store
  ledger: Ledger
  policy: Policy
  failures: Failures
  handler: (job: Job, shelf: Shelf) => unknown
}

const lost = () =>
  new Error('The job was cancelled, or its claim lapsed and another worker took it. Nothing was stored.')

/** One run of a job's handler, from its claim to its end. */
export class Attempt {
  readonly job: Claimed
  readonly #place: Workplace
  readonly #aborter = new AbortController()
  /** Whether only the commit is left. */
  #fenced = false
  #ending: 'failed' | 'handed back' | 'refused' = 'failed'

  constructor(job: Claimed, place: Workplace) {
    this.job = job
    this.#place = place
  }

  get aborted(): boolean {
    return this.#aborter.signal.aborted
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
      this.#aborter.abort(error)
      await this.#release(error)
    }
    cancelTimeout()
  }

  lose(): void {
    this.#abort(lost())
  }

  handBack(): void {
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
    if (!(await ledger.holds(shelf, this.job))) throw lost()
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
    const stored = await store.write(release).catch((cause) => void failures.ofWorker(cause))
    if (ending !== 'handed back') failures.ofJob(id, claim.attempt, error, stored)
  }
}
