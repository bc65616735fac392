import { timerDelay } from '../../delay.ts'
import { List } from '../../list.ts'
import type { Key, Snapshot } from '../contract.ts'
import { Connection, noConnection } from './connection.ts'
import { type AheadRow, aheadOf, MOST_AHEAD, ReadAheadView } from './read-ahead.ts'
import type { Shelf } from './session.ts'
import { sharesOf } from './shares.ts'

// The snapshot is taken by the first query, not by BEGIN.
const BEGIN = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SELECT 1'

interface Asker {
  since: number
  firstReads: readonly Key[]
  resolve(snapshot: Snapshot): void
  reject(error: unknown): void
}

/**
 * Gives one snapshot, and its connection, to all who ask together.
 *
 * Nobody joins a group once that has been given a connection, so each member asked before the snapshot was taken,
 * and sees every commit that was acknowledged by then. While the pool's share for snapshots is used up, the group grows.
 */
export class Snapshots {
  readonly #shelf: Shelf
  #group = new List<Asker>()
  #deadline: NodeJS.Timeout | undefined
  #gathering = false

  constructor(shelf: Shelf) {
    this.#shelf = shelf
  }

  /** Whether a new snapshot would have to wait for an older one to end. */
  get crowded(): boolean {
    return sharesOf(this.#shelf.pool).snapshotsFull
  }

  readonly take = (firstReads: readonly Key[] = []): Promise<Snapshot> =>
    new Promise((resolve, reject) => {
      this.#group.push({ since: performance.now(), firstReads, resolve, reject })
      if (this.#gathering) return
      this.#gathering = true
      setImmediate(() => {
        sharesOf(this.#shelf.pool).whenSnapshotFits(() => this.#begin())
        this.#expire()
      })
    })

  async #begin(): Promise<void> {
    const group = this.#group.toArray()
    this.#group = new List()
    this.#gathering = false
    clearTimeout(this.#deadline)
    if (group.length === 0) return
    try {
      const { entries } = this.#shelf
      const keys = group.flatMap(({ firstReads }) => firstReads.slice(0, MOST_AHEAD)).slice(0, MOST_AHEAD)
      const [connection, , rows] = await Connection.begin<never, AheadRow>(this.#shelf, BEGIN, {
        ahead: aheadOf(entries, keys),
      })
      let users = group.length
      await new Promise<void>((unused) => {
        const release = () => void (--users === 0 && unused())
        const snapshot = Object.assign(new ReadAheadView(connection, entries).keep(keys, rows), { release })
        for (const { resolve } of group) resolve(snapshot)
      })
      const ended = connection.end('ROLLBACK')
      this.#shelf.track(ended)
      await ended
    } catch (error) {
      for (const { reject } of group) reject(error)
    }
  }

  #expire(): void {
    for (let first = this.#group.first; first; first = this.#group.first) {
      const left = first.value.since + this.#shelf.lockTimeout - performance.now()
      if (left > 0) {
        this.#deadline = setTimeout(() => this.#expire(), timerDelay(left))
        return
      }
      this.#group.remove(first)
      first.value.reject(
        noConnection(this.#shelf, 'transactions that are still open have all that reads may use'),
      )
    }
  }
}
