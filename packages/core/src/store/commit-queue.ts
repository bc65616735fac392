import { detached, ignore } from '../awaitable.ts'
import type { Changes } from '../backends/changes.ts'
import type { Backend, Session, Supports } from '../backends/contract.ts'
import type { Key } from '../backends/keys.ts'
import { commitChannel } from '../channels.ts'
import { clearTimeout, performance, setImmediate, setTimeout } from '../clock.ts'
import { type ShelveError, systemFault } from '../errors.ts'
import type { TextCache } from './text-cache.ts'

/** No further writer starts while the pending batch is this large. */
const FULL_BYTES = 64 * 2 ** 20

/** The changes of writers in a row, which become durable together or not at all. */
export class Batch {
  readonly changes: Changes
  readonly session: Session
  readonly since: number = performance.now()
  readonly durable: Promise<void>
  writers = 1
  error: ShelveError | undefined
  done = false
  #resolve = ignore
  #reject: (error: unknown) => void = ignore

  constructor(changes: Changes, session: Session) {
    this.changes = changes
    this.session = session
    this.durable = new Promise((resolve, reject) => {
      this.#resolve = resolve
      this.#reject = reject
    })
    this.durable.catch(ignore)
  }

  settle(error: ShelveError | undefined): void {
    this.error = error
    this.done = true
    if (error) this.#reject(error)
    else this.#resolve()
  }
}

export interface CommitListener {
  readonly location: string
  readonly supports: Supports
  /** Whether a writer holds the lock. */
  readonly writing: boolean
  readonly backend: Pick<Backend, 'revision'>
  readonly cache: TextCache
  /** Called before any writer of the batch is answered. */
  settled(batch: Batch): void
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
  readonly #listener: CommitListener
  #pending: Batch | undefined
  #writing: Batch | undefined
  #scheduled = false
  #urgent = false

  #linger: NodeJS.Timeout | undefined

  constructor(listener: CommitListener) {
    this.#listener = listener
  }

  /** The batch whose durability implies that of all others. */
  get latest(): Batch | undefined {
    return this.#pending ?? this.#writing
  }

  get empty(): boolean {
    return this.latest === undefined
  }

  get full(): boolean {
    return this.#pending !== undefined && this.#pending.changes.bytes >= FULL_BYTES
  }

  /** Newest first. */
  get layers(): Changes[] {
    const layers = this.#pending ? [this.#pending.changes] : []
    if (this.#writing) layers.push(this.#writing.changes)
    return layers
  }

  get(key: Key): Buffer | null | undefined {
    const pending = this.#pending?.changes.get(key)
    return pending === undefined ? this.#writing?.changes.get(key) : pending
  }

  /** Takes over `changes`: the caller must not touch them again. */
  add(changes: Changes, session: Session): Batch {
    if (this.#pending) {
      this.#pending.changes.append(changes)
      this.#pending.writers++
    } else {
      this.#pending = new Batch(changes, session)
    }
    this.schedule()
    return this.#pending
  }

  /** With `now`, the running writer itself is waiting for the batch, so lingering is no use. */
  schedule(when: 'now' | 'in turn' = 'in turn'): void {
    if (!this.#pending) return
    this.#urgent ||= when === 'now'
    if (this.#scheduled || this.#writing) return
    this.#scheduled = true
    setImmediate(() => {
      this.#scheduled = false
      this.#cut()
    })
  }

  readonly #cut = (): void => {
    const batch = this.#pending
    if (!batch || this.#writing) return
    clearTimeout(this.#linger)
    const patience =
      this.#listener.writing && !this.#urgent
        ? batch.since + (batch.session.linger ?? 0) - performance.now()
        : 0
    if (patience > 0) {
      this.#linger = setTimeout(this.#cut, patience)
      return
    }
    this.#pending = undefined
    this.#urgent = false
    this.#writing = batch
    void detached(() => this.#write(batch))
  }

  async #write(batch: Batch): Promise<void> {
    const { location, writing, backend, cache } = this.#listener
    const started = performance.now()
    let error: ShelveError | undefined
    try {
      const before = backend.revision?.() ?? Number.NaN
      await batch.session.apply(batch.changes, { last: !writing })
      // The lock is still held, so that one commit was this batch.
      if (backend.revision?.() === before + 1) cache.follow(before, before + 1, batch.changes)
    } catch (cause) {
      error = systemFault(cause, location)
      this.#pending?.settle(error)
      this.#pending = undefined
    }
    this.#writing = undefined
    batch.settle(error)
    if (commitChannel.hasSubscribers) {
      const { writers, changes } = batch
      commitChannel.publish({
        location,
        writers,
        keys: changes.size,
        duration: performance.now() - started,
        error,
      })
    }
    this.#listener.settled(batch)
    // The disk can work on the next batch while this one's writers are answered.
    if (this.#listener.supports.backgroundCommits) this.#cut()
    else this.schedule()
  }
}
