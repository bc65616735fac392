import { detached, ignore } from '../../awaitable.ts'
import { performance, setTimeout, sleep } from '../../clock.ts'
import { codeOf, fault } from '../../errors.ts'
import { DEFINITIONS, type Key } from '../../kv/keys.ts'
import { LONG_WAIT_MS } from '../../lock/claimant.ts'
import type { Snapshot, Snapshots } from '../contract.ts'
import { IDLE_TOO_LONG, LOCK_NOT_AVAILABLE } from './connection.ts'
import { CursorRows } from './cursor.ts'
import type { Keeper } from './keeper.ts'
import { type Keepers, keepersOf } from './keepers.ts'
import type { Row } from './rows.ts'
import { MOVED, type Shelf } from './session.ts'
import type { Tables } from './tables.ts'
import { PostgresView } from './view.ts'

const MOST_AHEAD = 1000
const TABLE_POLL_MS = 100
const IDLE_MS = 500
/** Each snapshot takes some 100 KB on the server. Beyond this many, a group gathers for longer the more there are. */
const FEW = 100
const LONGEST_GATHERING_MS = 100

interface Group {
  readonly since: number
  readonly ahead: Key[]
  users: number
}

/**
 * Gives one snapshot to all who ask together. Nobody joins a group once its snapshot has been asked of the server, so each
 * member sees every commit that was acknowledged before it asked.
 */
export class PostgresSnapshots implements Snapshots {
  readonly remote = true
  readonly #shelf: Shelf
  readonly #keepers: Keepers
  #gathering: [Group, Promise<Snapshot>] | undefined
  #open = 0
  /** A new cursor costs the server more than a read does. So the last one serves again, unless a commit is known or likely. */
  #latest: CursorRows | undefined
  /** The newest version that is known here, and whether the last cursor found no newer one. */
  #version: string | null = null
  #quiet = false
  #forgetting: NodeJS.Timeout | undefined

  constructor(shelf: Shelf) {
    this.#shelf = shelf
    this.#keepers = keepersOf(shelf)
  }

  /** The key's holder may be waiting for the snapshot to end: behind a compaction or a restore, or for a connection. */
  get idleLimit(): number {
    return this.#keepers.pressed ? 0 : LONG_WAIT_MS
  }

  committed(version: string): void {
    this.#version = version
  }

  take(firstReads: readonly Key[] = []): Promise<Snapshot> {
    if (!this.#gathering) {
      // Every query of an index needs its definition.
      const group = { since: performance.now(), ahead: [DEFINITIONS], users: 0 }
      this.#gathering = [group, this.#serve(group)]
    }
    const [group, snapshot] = this.#gathering
    group.users++
    group.ahead.push(...firstReads.slice(0, Math.max(MOST_AHEAD - group.ahead.length, 0)))
    return snapshot
  }

  /** Another shelf's readers may keep its keeper for long. */
  readonly #forget = (): void => {
    this.#forgetting = undefined
    if (this.#open > 0) return
    this.#latest?.release()
    this.#latest = undefined
  }

  #close(group: Group): Key[] {
    if (this.#gathering?.[0] === group) this.#gathering = undefined
    return group.ahead
  }

  async #serve(group: Group): Promise<Snapshot> {
    const { location, lockTimeout } = this.#shelf
    if (this.#open > FEW) await sleep(Math.min((this.#open - FEW) / 10, LONGEST_GATHERING_MS))
    for (; ; await sleep(TABLE_POLL_MS)) {
      try {
        return await this.#shelf.withTables((tables) => this.#attempt(group, tables))
      } catch (cause) {
        const code = codeOf((cause as Error).cause)
        // The keeper was dropped while the event loop was blocked, which is no loss to a snapshot that it did not have yet.
        if (code === IDLE_TOO_LONG) continue
        const isLocked = code === LOCK_NOT_AVAILABLE
        if (isLocked && performance.now() - group.since < lockTimeout) continue
        this.#close(group)
        const problem = `Gave up after ${lockTimeout} ms of waiting to read ${location}`
        throw isLocked
          ? fault('LOCK_TIMEOUT', `${problem}: its table is locked, as for a compaction.`, { cause })
          : cause
      }
    }
  }

  async #attempt(group: Group, tables: Tables): Promise<Snapshot | typeof MOVED> {
    await this.#keepers.admission(this.#shelf.lockTimeout / 2)
    const [keeper, use] = [this.#keepers.current(), { since: performance.now() }]
    const leave = () => {
      keeper.snapshots.delete(use)
      if (--this.#open === 0) this.#forgetting ??= detached(setTimeout, this.#forget, IDLE_MS).unref()
      this.#keepers.relieved()
    }
    keeper.snapshots.add(use)
    this.#open++
    const found = await this.#newest(keeper, tables, () => this.#close(group)).catch((error) => {
      leave()
      throw error
    })
    if (!found) leave()
    if (!found) return MOVED
    const [rows, ahead] = found
    const release = () => {
      if (--group.users > 0) return
      rows.release()
      leave()
    }
    return Object.assign(new PostgresView(rows, tables).keep(group.ahead, ahead), { release })
  }

  /** The caller must release the rows. */
  async #newest(keeper: Keeper, tables: Tables, keys: () => Key[]): Promise<[CursorRows, Row[]] | undefined> {
    const latest = this.#latest
    if (
      this.#quiet &&
      latest?.version === this.#version &&
      latest.keeper === keeper &&
      latest.tables === tables
    ) {
      const ahead = await latest.retain().confirm(keys).catch(ignore)
      if (ahead) return [latest, ahead]
      latest.release()
    }
    const rows = new CursorRows(keeper, tables).retain()
    const ahead = await rows.open(keys, this.#shelf)
    if (!ahead) return void rows.release()
    this.#quiet = rows.version === this.#version
    this.#version = rows.version
    this.#latest?.release()
    this.#latest = rows.retain()
    return [rows, ahead]
  }
}
