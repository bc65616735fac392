import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import { Changes } from '../backends/changes.ts'
import type { Key } from '../backends/keys.ts'
import { isFault, type ShelveError } from '../errors.ts'
import type { Link } from '../list.ts'
import type { Claimant } from '../lock/claimant.ts'
import { LayeredWriter } from '../shelf/layered-writer.ts'
import type { Mode, Readable, Tidy, Transaction, Writer } from '../shelf/transaction.ts'
import type { Batch } from '../store/commit-queue.ts'
import { endedError, type Reader, type Running } from '../store/reader.ts'
import { assertRoom, type BufferedWriter, reportRollback, type WriterOwner } from '../store/writer.ts'
import { type Advice, changed } from './conflict.ts'
import type { Reading } from './key-reads.ts'
import { NotingView, type Source } from './noting-view.ts'
import { ReadSet } from './read-set.ts'

/** A transaction that holds the shelf's lock. */
export type Locked = Reader | BufferedWriter
export type Opener = Claimant & { readonly endsItself: boolean }

/** What a checked transaction needs of its database. */
export interface Host extends WriterOwner {
  beginLocked(mode: Mode, opener: Opener): Awaitable<Locked>
}

/**
 * A transaction that does not hold the shelf's lock throughout. It is strictly serializable because:
 *
 * 1. It notes every read, and every state that it reads from agrees, at that state's own time, with all that it has read
 *    before. So what it has read was all true at one moment of its life. If it writes nothing, that is when it took effect.
 * 2. Its writes join a batch under the shelf's lock, and only if all that it has read is true under that lock.
 *    So it is as if it had run, whole, while it held the lock.
 * 3. It ends only once every batch that it has read from is durable, and fails if one fails.
 *
 * Nothing else matters for correctness: key locks only turn conflicts into waits. A subclass says where reads come from.
 */
export abstract class CheckedTransaction
  extends LayeredWriter
  implements Transaction, Writer, Running, Source, Reading, Opener
{
  /** Goes up when it leaves the state that it has been reading from. */
  epoch = 0
  /** Whether a `sync` has stored some of its writes. */
  synced = false
  reads: ReadSet
  cancel: ((reason: unknown) => void) | undefined = undefined
  protected readonly host: Host
  protected readonly opener: Opener
  protected readonly below: NotingView = new NotingView(this)
  /** The newest batch that it has read from or written to. */
  protected basis: Batch | undefined
  /** What it will read under the shelf's lock, beside all that it has read before. */
  protected alsoReads: readonly Key[] | undefined
  readonly #link: Link<Running>
  #state: 'open' | 'syncing' | 'committing' | 'ended' = 'open'
  /** Why it can store nothing more, until it is rolled back. */
  #failure: { error: unknown } | undefined
  #tidy: Tidy | undefined

  constructor(host: Host, opener: Opener) {
    super()
    this.host = host
    this.opener = opener
    this.reads = new ReadSet(this)
    this.#link = host.begun(this)
  }

  abstract get now(): number
  abstract get writer(): Writer | undefined
  protected abstract readonly advice: Advice
  abstract view(keys?: readonly Key[]): Awaitable<Readable>
  /** Puts its changes into a batch. With `sync` it goes on afterwards. */
  protected abstract store(then: 'end' | 'sync'): Awaitable<void>
  /** Gives up every lock and snapshot, and fails whatever waits for one with `reason`. */
  protected abstract releaseAll(reason: () => unknown): void
  abstract holds(key?: Key): boolean
  abstract guards(key: Key): boolean

  get expiring(): boolean {
    return !this.host.supports.python
  }

  get transaction(): Transaction {
    return this
  }

  get endsItself(): boolean {
    return this.opener.endsItself || this.#state === 'committing'
  }

  get label(): string {
    return this.opener.label
  }

  get firstReads(): Key[] {
    return [...(this.alsoReads ?? []), ...this.reads.keys]
  }

  ownHolder(key?: Key): string | undefined {
    return this.opener.ownHolder?.(key)
  }

  /** Whether a read or a commit is under way. */
  protected get busy(): boolean {
    return this.below.busy || this.#state !== 'open'
  }

  get conflict(): ShelveError | undefined {
    const error = this.#failure?.error
    return isFault(error, 'CONFLICT') ? error : undefined
  }

  assertLive(): void {
    if (this.#state === 'ended') throw endedError()
    if (this.#failure) throw this.#failure.error
    if (this.basis?.error) throw this.basis.error
  }

  assertRoom(key: Key, value: Buffer | null, growth: number): void {
    assertRoom(this.host, key, value, this.changes.bytes + growth)
  }

  relyOn(key: Key, record: Buffer): void {
    if (this.changes.get(key) === undefined) this.reads.relyOn(key, record)
  }

  whenLocked(work: Tidy, reads: readonly Key[]): void {
    this.#tidy = work
    this.alsoReads = reads
  }

  /** What it has read still counts, since its user may rely on that. After a failure it starts afresh. */
  discard(): void {
    if (this.writer) reportRollback(this.host.location, this.changes)
    this.changes = new Changes()
    this.#tidy = this.alsoReads = undefined
    if (!this.#failure) return
    this.#failure = undefined
    this.reads = new ReadSet(this)
  }

  async sync(): Promise<void> {
    this.assertLive()
    const written = this.changes
    this.#state = 'syncing'
    try {
      await this.#store('sync')
    } finally {
      if (this.#state === 'syncing') this.#state = 'open'
    }
    this.synced ||= !written.empty
    await this.#durable()
  }

  commit(): Awaitable<void> {
    if (this.#state === 'ended') return Promise.reject(endedError())
    if (this.changes.empty) return this.#end()
    this.#state = 'committing'
    const stored = this.#store('end')
    if (!stored) return this.#end()
    return stored.then(
      () => this.#end(),
      (error) => after(this.rollback(), () => Promise.reject(error)),
    )
  }

  rollback(): Awaitable<void> {
    if (this.#state === 'ended') return
    if (this.writer) reportRollback(this.host.location, this.changes)
    this.changes = new Changes()
    return this.#end()
  }

  /** Takes the shelf's lock, and releases it again if `work` fails. */
  protected withLock<T>(mode: Mode, work: (locked: Locked) => Awaitable<T>): Awaitable<T> {
    this.assertLive()
    return after(this.host.beginLocked(mode, this), (locked) =>
      attempt(
        () => work(locked),
        (error) => {
          if (locked.writer) locked.writer.changes = new Changes()
          this.releaseLock(locked)
          throw error
        },
      ),
    )
  }

  /** Releases the shelf's lock, and commits whatever was handed over to it. */
  protected releaseLock(locked: Locked): void {
    attempt(() => locked.commit(), ignore)
    this.basis = this.basis?.error ? this.basis : (locked.writer?.basis ?? this.basis)
  }

  /** Fails the transaction with CONFLICT unless `view` agrees at the time `at` with all that was read. */
  protected assertAgrees(view: Readable, at: number): Awaitable<void> {
    this.assertLive()
    const writes = this.#state === 'open' ? undefined : this.changes
    return after(this.reads.changeIn(view, at, writes), (change) => {
      this.assertLive()
      if (change) throw this.fail(changed(change, this.advice))
    })
  }

  /** Gives its changes to the holder of the lock, once the check has passed, with the tidying that is due. */
  protected handOver(locked: BufferedWriter, then: 'end' | 'sync'): Awaitable<void> {
    const { changes: written } = this
    const { changes: none } = locked
    locked.changes = written
    const accept = () => {
      this.assertLive()
      locked.assertLive()
      if (then === 'sync') this.reads.restart(written)
      this.changes = none
      this.#tidy = this.alsoReads = undefined
    }
    return attempt(
      () => after(this.#tidy?.(locked), accept),
      (error) => {
        locked.changes = none
        throw error
      },
    )
  }

  /** From now on it can store nothing, so it holds nothing. Gives the error back. */
  protected fail(error: unknown): unknown {
    this.#failure ??= { error }
    this.releaseAll(() => error)
    return error
  }

  #store(then: 'end' | 'sync'): Awaitable<void> {
    return attempt(
      () => {
        this.assertLive()
        this.reads.recall(this.changes)
        return this.store(then)
      },
      (error) => Promise.reject(this.fail(error)),
    )
  }

  #end(): Awaitable<void> {
    if (this.#state === 'ended') return this.#durable()
    this.#state = 'ended'
    this.cancel?.(endedError())
    this.releaseAll(endedError)
    this.host.ended(this.#link)
    return this.#durable()
  }

  #durable(): Promise<void> | undefined {
    const { basis } = this
    return basis && (!basis.done || basis.error) ? basis.durable : undefined
  }
}
