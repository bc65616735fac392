import { type Awaitable, after } from '../awaitable.ts'
import type { View } from '../backends/contract.ts'
import type { Changes } from '../kv/changes.ts'
import type { Key } from '../kv/keys.ts'
import type { Readable } from '../kv/pages.ts'
import type { Claimant } from '../lock/claimant.ts'
import type { Mode } from '../lock/read-write-lock.ts'
import type { Batch } from './commit-queue.ts'
import { type Advice, changed } from './conflict.ts'
import type { Engine, Opener } from './engine.ts'
import { endedError, type Intent, type Isolation } from './isolation.ts'
import { Locked } from './locked.ts'
import { ReadSet } from './reads/read-set.ts'

/**
 * What the two isolations share that do not hold the shelf's lock throughout. They are strictly serializable because:
 *
 * 1. Every read is noted, and every state that is read from agrees, at that state's own time, with all that was read
 *    before. So all that was read was true at one moment. If nothing is written, that is when the transaction took effect.
 * 2. The writes join a batch under the shelf's lock, and only if all that was read is true under that lock.
 *    So it is as if the transaction had run, whole, while it held the lock.
 *
 * Nothing else matters for correctness: key locks only turn conflicts into waits.
 */
export abstract class Checked implements Isolation, Claimant {
  /** Goes up when it leaves a state, after which a page that was fetched but not yet read is stale. */
  epoch = 0
  basis: Batch | undefined = undefined
  cancel: ((reason: unknown) => void) | undefined = undefined
  readonly reads: ReadSet
  protected readonly engine: Engine
  protected readonly opener: Opener
  /** The shelf's lock, while it has that. */
  protected locked: Locked | undefined = undefined
  protected ended = false
  readonly #mode: Mode
  readonly #advice: Advice
  #alsoReads: readonly Key[] | undefined = undefined

  constructor(engine: Engine, opener: Opener, mode: Mode, advice: Advice, locked?: Locked) {
    this.engine = engine
    this.opener = opener
    this.#mode = mode
    this.#advice = advice
    this.reads = new ReadSet(engine.expiring, this)
    if (locked) this.#adopt(locked)
  }

  abstract get now(): number
  abstract readonly state: View | undefined
  /** While it has no `state`: one that agrees with all that was read. If `keys` are given, nothing else will be asked of it. */
  abstract findState(keys?: readonly Key[]): Awaitable<View>
  abstract holds(key?: Key): boolean
  /** Whether it has the key's lock, and sees its newest value. */
  abstract guards(key: Key): boolean
  /** Keeps other writers from the keys, and brings its view of those up to date. */
  abstract lockKeys(keys: readonly Key[], intent: Intent): Awaitable<void>
  /** Before a commit, keeps other writers from the keys that it has written. */
  abstract lockWrites(changes: Changes): Awaitable<void>
  /** Gives up whatever it can take again later. */
  abstract stepAside(reason: () => unknown): void

  get label(): string {
    return this.opener.label
  }

  get firstReads(): Key[] {
    return [...(this.#alsoReads ?? []), ...this.reads.keys]
  }

  ownHolder(key?: Key): string | undefined {
    return this.opener.ownHolder(key)
  }

  /** `firstReads` is a hint. */
  lockShelf(firstReads?: readonly Key[]): Awaitable<Locked> {
    this.assertOpen()
    if (this.locked) return this.locked
    this.#alsoReads = firstReads
    return after(this.engine.lock.acquire(this.#mode, this), (session) => {
      const locked = new Locked(this.engine, session, this.#mode)
      if (this.ended || this.basis?.error) locked.end()
      this.assertOpen()
      return this.#adopt(locked)
    })
  }

  /** The changes are in a batch, and the transaction goes on. */
  synced(changes: Changes): void {
    this.reads.restart(changes)
  }

  end(): void {
    this.ended = true
    this.cancel?.(endedError())
    this.stepAside(endedError)
  }

  #adopt(locked: Locked): Locked {
    if (!this.basis?.error) this.basis = locked.basis ?? this.basis
    this.locked = locked
    return locked
  }

  protected unlockShelf(): void {
    const { locked } = this
    this.locked = undefined
    locked?.end()
  }

  protected assertOpen(): void {
    if (this.ended) throw endedError()
    if (this.basis?.error) throw this.basis.error
  }

  /** Throws CONFLICT unless `state` agrees at the time `at` with all that was read. A commit gives its `writes`. */
  check(state: Readable, at: number, writes?: Changes): Awaitable<void> {
    return after(this.reads.changeIn(state, at, writes), (change) => {
      this.assertOpen()
      if (change) throw changed(this.engine.location, change, this.#advice)
    })
  }
}
