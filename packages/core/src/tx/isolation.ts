import type { Snapshot, View } from '../backends/contract.ts'
import { fault } from '../errors.ts'
import type { Key } from '../kv/keys.ts'
import type { Batch } from './commit-queue.ts'

/** What a key is locked for: to write it in any case, to read it and perhaps write it, or perhaps to stand for others. */
export type Intent = 'write' | 'read' | 'guard'

/** How a transaction is kept apart from the others: where its reads come from, and which locks it holds. */
export interface Isolation {
  /** A state that agrees with all that was read. Only one that is `Checked` can be without, and must then find another. */
  readonly state: View | undefined
  /** The time by which it tells what has expired. Unless it is the one writer, that is when its state was the newest. */
  readonly now: number
  /** The newest batch that it has read from or written to. It may answer only once that is durable. */
  basis: Batch | undefined
  /** Whether it holds the key's lock, or without a key the shelf's. */
  holds(key?: Key): boolean
  /** Gives up all that it holds. */
  end(): void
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
  basis: undefined = undefined
  readonly state: Snapshot

  constructor(snapshot: Snapshot) {
    this.state = snapshot
  }

  holds(): boolean {
    return false
  }

  end(): void {
    this.state.release()
  }
}
