import { clearTimeout, performance, setImmediate, setTimeout, timerDelay } from '../../clock.ts'
import { DEFINITIONS, type Key, keyBytes } from '../../kv/keys.ts'
import { List } from '../../list.ts'
import { LONG_WAIT_MS } from '../../lock/claimant.ts'
import type { Snapshot, Snapshots, View } from '../contract.ts'
import { Connection, noConnection } from './connection.ts'
import { definitionsColumn } from './entries.ts'
import { exportSnapshot, isExporting } from './exported.ts'
import { type AheadRow, aheadOf, MOST_AHEAD, ReadAheadView } from './read-ahead.ts'
import { MOVED, type Shelf } from './session.ts'
import { sharesOf } from './shares.ts'
import type { Tables } from './tables.ts'
import { PostgresView } from './view.ts'

// The snapshot is taken by the first query, and outlasts a return to the savepoint. That keeps one reader's error from the others.
const beginning = ({ row }: Tables, columns: string) =>
  `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SAVEPOINT begun; SELECT 1${columns} ${row}`
const RECOVER = 'ROLLBACK TO begun'
/** How long a group waits for a connection of its own before it makes do with an exported snapshot. */
const PATIENCE_MS = 25

interface Asker {
  since: number
  firstReads: readonly Key[]
  resolve(snapshot: Snapshot): void
  reject(error: unknown): void
}

/** Resolves when all of the group have released the view. */
function share(view: View, group: Asker[]): Promise<void> {
  return new Promise((unused) => {
    let users = group.length
    const snapshot = Object.assign(view, { release: () => void (--users === 0 && unused()) })
    for (const { resolve } of group) resolve(snapshot)
  })
}

/**
 * Gives one snapshot, and its connection, to all who ask together.
 *
 * Nobody joins a group once its snapshot has been asked of the server, so each member sees every commit that was
 * acknowledged before it asked. While the pool's share for snapshots is used up, the group grows.
 */
export class PostgresSnapshots implements Snapshots {
  readonly remote = true
  readonly #shelf: Shelf
  #group = new List<Asker>()
  #timer: NodeJS.Timeout | undefined
  #gathering = false
  /** Whether the shelf had indexes when a snapshot last asked. */
  #indexed = false

  constructor(shelf: Shelf) {
    this.#shelf = shelf
  }

  get exhausted(): boolean {
    const shares = sharesOf(this.#shelf.pool)
    return shares.scarce && shares.snapshotsFull
  }

  /**
   * In a small pool, the key's holder may need the very connection that the snapshot occupies. In any pool, a compaction
   * or a restore may be waiting for the snapshot to end, with the key's holder queued behind that.
   */
  get idleLimit(): number {
    return sharesOf(this.#shelf.pool).scarce ? 0 : LONG_WAIT_MS
  }

  take(firstReads: readonly Key[] = []): Promise<Snapshot> {
    return new Promise((resolve, reject) => {
      this.#group.push({ since: performance.now(), firstReads, resolve, reject })
      if (this.#gathering) return
      this.#gathering = true
      setImmediate(() => {
        sharesOf(this.#shelf.pool).whenSnapshotFits(this.#onOwnConnection)
        this.#inspect()
      })
    })
  }

  readonly #onOwnConnection = (): Promise<void> =>
    this.#serve(async (group, tables) => {
      const wanted = group.flatMap(({ firstReads }) => firstReads.slice(0, MOST_AHEAD))
      const keys = wanted.filter((key) => key !== DEFINITIONS).slice(0, MOST_AHEAD)
      // Every query of an index needs its definition, so that comes even where the driver cannot send a read along.
      const columns = this.#indexed || wanted.includes(DEFINITIONS) ? definitionsColumn(tables) : ''
      const ahead = aheadOf(tables.entries, keys)
      const [connection, [inPlace], rows] = await Connection.begin<{ definitions?: Buffer | null }, AheadRow>(
        this.#shelf,
        beginning(tables, columns),
        { ahead },
      )
      connection.recovery = RECOVER
      const view = new ReadAheadView(connection, tables).keep(keys, rows)
      if (inPlace?.definitions)
        view.keep([DEFINITIONS], [{ key: keyBytes(DEFINITIONS), value: inPlace.definitions }])
      if (columns) this.#indexed = Boolean(inPlace?.definitions)
      if (inPlace) await share(view, group)
      await this.#shelf.track(connection.end('ROLLBACK'))
      return inPlace ? undefined : MOVED
    })

  #exported(): Promise<void> {
    return this.#serve(async (group, tables) => {
      const exported = await exportSnapshot(this.#shelf, tables)
      if (!exported) return MOVED
      await share(new PostgresView(exported, tables), group)
      await this.#shelf.track(Promise.resolve(exported.release()))
      return undefined
    })
  }

  async #serve(work: (group: Asker[], tables: Tables) => Promise<typeof MOVED | undefined>): Promise<void> {
    const group = this.#group.toArray()
    this.#group = new List()
    this.#gathering = false
    clearTimeout(this.#timer)
    try {
      if (group.length > 0) await this.#shelf.withTables((tables) => work(group, tables))
    } catch (error) {
      for (const { reject } of group) reject(error)
    }
  }

  /** Looks after a group that is still waiting for a connection. */
  #inspect(): void {
    const { pool, lockTimeout } = this.#shelf
    const { scarce } = sharesOf(pool)
    const patience = scarce ? lockTimeout : isExporting(pool) ? 0 : PATIENCE_MS
    clearTimeout(this.#timer)
    for (let first = this.#group.first; first; first = this.#group.first) {
      const left = first.value.since + patience - performance.now()
      if (left > 0) this.#timer = setTimeout(() => this.#inspect(), timerDelay(left))
      else if (!scarce) void this.#exported()
      if (left > 0 || !scarce) return
      this.#group.remove(first)
      const reason = 'the pool is small, and transactions that are still open have all that reads may use'
      first.value.reject(noConnection(this.#shelf, reason))
    }
  }
}
