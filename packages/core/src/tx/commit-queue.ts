import { detached, ignore } from '../awaitable.ts'
import type { Session } from '../backends/contract.ts'
import { commitChannel } from '../channels.ts'
import { clearTimeout, performance, setImmediate, setTimeout } from '../clock.ts'
import { type ShelveError, systemFault } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import { DEFINITIONS } from '../kv/keys.ts'
import type { Engine } from './engine.ts'

/** No further writer starts while the pending batch is this large. */
const FULL_BYTES = 64 * 2 ** 20

/** The changes of writers in a row, which become durable together or not at all. */
export class Batch {
  readonly changes: Changes
  readonly session: Session
  readonly since: number = performance.now()
  /** Tells whether the batch became durable. Undefined once it has, so that nobody need wait. */
  outcome: Promise<void> | undefined
  writers = 1
  error: ShelveError | undefined
  done = false
  #resolve: (failure?: Promise<never>) => void = ignore

  constructor(changes: Changes, session: Session) {
    this.changes = changes
    this.session = session
    this.outcome = new Promise((resolve) => (this.#resolve = resolve))
  }

  settle(error: ShelveError | undefined): void {
    this.error = error
    this.done = true
    if (error) this.outcome?.catch(ignore)
    else this.outcome = undefined
    this.#resolve(error && Promise.reject(error))
  }
}

/**
 * Group commit. At most one batch is being written, and one is pending behind it.
 *
 * - Writers read through both, so each sees all before it though none is durable yet. Readers see neither.
 * - So the pending batch rests on the one being written, and fails with it.
 * - A batch is cut at the end of the event loop's turn, or when the one before it is done. It waits
 *   for the running writer no longer than its session's `linger`.
 */
export class CommitQueue {
  /** The changes of the batches, the newest first. */
  layers: readonly Changes[] = []
  /** The batch whose durability implies that of all others. */
  latest: Batch | undefined = undefined
  readonly #engine: Engine
  #pending: Batch | undefined
  #writing: Batch | undefined
  #scheduled = false
  #urgent = false
  #linger: NodeJS.Timeout | undefined

  constructor(engine: Engine) {
    this.#engine = engine
  }

  get full(): boolean {
    return this.#pending !== undefined && this.#pending.changes.bytes >= FULL_BYTES
  }

  /** Takes over `changes`: the caller must not touch them again, and must then `schedule` the batch or release the lock. */
  add(changes: Changes, session: Session): Batch {
    if (this.#pending) {
      this.#pending.changes.append(changes)
      this.#pending.writers++
    } else {
      this.#pending = this.latest = new Batch(changes, session)
      this.layers = [changes, ...this.layers]
    }
    return this.#pending
  }

  /** For the running writer: resolves when every batch so far is durable. */
  flush(): Promise<void> | undefined {
    this.schedule('now')
    return this.latest?.outcome
  }

  /** With `now`, the running writer itself is waiting for the batch, so lingering is no use. */
  schedule(when: 'now' | 'in turn' = 'in turn'): void {
    if (!this.#pending) return
    this.#urgent ||= when === 'now'
    if (this.#scheduled || this.#writing) return
    this.#scheduled = true
    detached(setImmediate, this.#cut)
  }

  readonly #cut = (): void => {
    this.#scheduled = false
    const batch = this.#pending
    if (!batch || this.#writing) return
    clearTimeout(this.#linger)
    const patience =
      this.#engine.lock.writing && !this.#urgent
        ? batch.since + (batch.session.linger ?? 0) - performance.now()
        : 0
    if (patience > 0) {
      this.#linger = setTimeout(this.#cut, patience)
      return
    }
    this.#pending = undefined
    this.#urgent = false
    this.#writing = batch
    void this.#write(batch)
  }

  async #write(batch: Batch): Promise<void> {
    const { location, lock, supports, feed } = this.#engine
    const { changes, session } = batch
    const started = performance.now()
    let error: ShelveError | undefined
    try {
      if (feed.polling) feed.committing(batch)
      await session.apply(changes, { last: !lock.writing })
      if (changes.cleared || (changes.hasReserved && changes.has(DEFINITIONS)))
        session.definitions = changes.get(DEFINITIONS) ?? undefined
    } catch (cause) {
      error = systemFault(cause, location)
      this.#pending?.settle(error)
      this.#pending = undefined
    }
    this.#writing = undefined
    this.latest = this.#pending
    this.layers = this.#pending ? [this.#pending.changes] : []
    batch.settle(error)
    if (commitChannel.hasSubscribers) {
      const { writers } = batch
      commitChannel.publish({
        location,
        writers,
        keys: changes.size,
        duration: performance.now() - started,
        error,
      })
    }
    this.#engine.settled(batch)
    if (!this.#pending) return
    // The disk can work on the next batch while this one's writers are answered.
    if (supports.backgroundCommits) this.#cut()
    else this.schedule()
  }
}
