import type { Awaitable } from '../awaitable.ts'
import type { Snapshot, View } from '../backends/contract.ts'
import { fault } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import type { Key } from '../kv/keys.ts'
import type { Batch } from './commit-queue.ts'
import type { Locked } from './locked.ts'
import type { ReadSet } from './reads/read-set.ts'

/** What a key is locked for: to write it in any case, to read it and perhaps write it, or perhaps to stand for others. */
export type Intent = 'write' | 'read' | 'guard'

/** How a transaction is kept apart from the others: where its reads come from, and which locks it holds. */
export interface Isolation {
  /** The time by which it tells what has expired. Unless it is the one writer, that is when its state was the newest. */
  readonly now: number
  /** Goes up when it leaves a state, after which a page that was fetched but not yet read is stale. */
  readonly epoch: number
  /** Where reads must be noted, if others can write beside it. */
  readonly reads: ReadSet | undefined
  /** The newest batch that it has read from or written to. It may answer only once that is durable. */
  basis: Batch | undefined
  /** Set once its state is lost, as with a dropped connection. */
  readonly failure: Error | undefined

  /** A state that agrees with all that was read. If `keys` are given, nothing else will be asked of it. */
  view(keys?: readonly Key[]): Awaitable<View>
  /** Whether it holds the key's lock, or without a key the shelf's. */
  holds(key?: Key): boolean
  /** Keeps other writers from the keys, and brings its view of those up to date. */
  lockKeys(keys: readonly Key[], intent: Intent): Awaitable<void>
  /** Gives up whatever it can take again later. */
  stepAside(reason: () => unknown): void
  /** Gives up all that it holds. */
  end(): void

  // The parts of a commit, in their order.

  lockWrites(changes: Changes): Awaitable<void>
  /** `firstReads` is a hint. */
  lockShelf(firstReads: readonly Key[]): Awaitable<Locked>
  /** Throws CONFLICT unless all that was read is still true. */
  check(locked: Locked, changes: Changes): Awaitable<void>
  /** The changes are in a batch, and the transaction goes on. */
  synced(changes: Changes): void
}

export function endedError(): Error {
  return fault(
    'CLOSED',
    'The transaction was rolled back: its store was closed, or its request ran out of time.',
  )
}

/** A reader of one snapshot. It holds no lock, so it waits for nobody and holds nobody up. */
export class SnapshotIsolation implements Isolation {
  readonly now: number = Date.now()
  readonly epoch = 0
  readonly reads: undefined = undefined
  basis: undefined = undefined
  readonly #snapshot: Snapshot

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot
  }

  get failure(): Error | undefined {
    return this.#snapshot.failure
  }

  view(): View {
    return this.#snapshot
  }

  holds(): boolean {
    return false
  }

  end(): void {
    this.#snapshot.release()
  }

  lockShelf(): never {
    throw fault('READ_ONLY', 'A reader of a snapshot cannot commit.')
  }

  lockKeys(): void {}
  stepAside(): void {}
  lockWrites(): void {}
  check(): void {}
  synced(): void {}
}
