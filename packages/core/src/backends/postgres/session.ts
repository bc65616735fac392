import { ignore } from '../../awaitable.ts'
import { clearInterval, LONGEST_MS, nextTurn, performance, sleep } from '../../clock.ts'
import { codeOf, fault, messageOf } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import { DEFINITIONS } from '../../kv/keys.ts'
import type { Mode, Wait } from '../../lock/read-write-lock.ts'
import { verified } from '../checksum.ts'
import type { Session } from '../contract.ts'
import {
  ANSWER_MS,
  BY_INDEX,
  Connection,
  heartbeat,
  IDLE_TOO_LONG,
  isRefusal,
  LOCK_NOT_AVAILABLE,
  ownLimits,
  type Query,
  type Server,
} from './connection.ts'
import {
  definitionsColumn,
  empty,
  insertOwnRow,
  listingFeatures,
  OWN_ROW,
  PART_BYTES,
  refusalOf,
  write,
} from './entries.ts'
import { type PostgresPool, sizeOf } from './pool.ts'
import { aheadOf, LockedRows, named, type StoredRow } from './rows.ts'
import { LOCK_CLASS, lockKey, type Tables } from './tables.ts'
import { PostgresView } from './view.ts'

/*
 * The lock is an advisory lock that ends with its transaction, and every read and write goes through
 * that transaction. So nothing is stranded behind PgBouncer, and a host that has lost the lock cannot commit.
 *
 * A commit thus ends the lock, yet a batch must not wait for a slow writer that holds it. In that case
 * the commit also reserves the shelf for a moment, and the lock is taken again at once. Whoever gets
 * in between sees the reservation and steps back. Should we be too late, the version tells.
 */

const RESERVATION = "interval '2 seconds'"
const STEP_BACK_MS = 2
/** For a reservation that ran out while its COMMIT was still under way. */
const LATE_STEP_BACK_MS = 250
const CLIENT_CHECK_MS = 100
const POLL_MS = 20
/** Long enough for a holder to notice the waiter, and for a few turns of others to pass. */
const BRIEF_WAIT_MS = 60
const MIN_LINGER_MS = 10
/** Readers that take the lock could otherwise keep one transaction open for good. */
const READERS_TURN_MS = 1000
/** A process may be stopped while it waits. So after a wait this long, it must answer that soon, or the server drops it. */
const LONG_WAIT = "interval '100 ms'"
const CONFIRM_MS = 500
/**
 * A batch of this many keys is sent together with its COMMIT, which saves the writers behind it a round trip. A smaller
 * one waits for its answer first, so that a connection that is lost until then leaves no doubt about the outcome.
 */
const BUSY_KEYS = 4

/** The errors with which a server refuses a COMMIT itself: a deferred constraint or trigger, or a conflict. */
const REFUSED_COMMIT = /^(23|P0|40001|40P01)/

export interface Shelf extends Server {
  readonly tables: Tables
  readonly relaxed: boolean
  /** Whether its writer replaces a damaged table, and so must not read the list of features. */
  readonly repairs: boolean
  /** Runs `attempt` until it says that it found the tables in place, and looks them up again before each further one. */
  withTables<T>(attempt: (tables: Tables) => Promise<T | typeof MOVED>): Promise<T>
  /** Told of the version that each of its commits has made. */
  committed(version: string): void
  /** Told of work that goes on after its caller has been answered. */
  track(work: Promise<unknown>): Promise<unknown>
}

export const MOVED: unique symbol = Symbol('moved')

interface State {
  version: string
  locked: boolean
  /** Whether the shelf was reserved when the wait for the lock began, and whether it still is. */
  reserved: boolean | null
  still: boolean | null
  /** Set if it must confirm that it is there. */
  unconfirmed?: string | null
  features?: Buffer | null
  definitions?: Buffer | null
}

/** Without `patient` it waits only a moment, and catches the time-out, which as an error would cost the connection. */
function lockingSql(
  shelf: Shelf,
  tables: Tables,
  { mode, patient, first }: { mode: Mode; patient: boolean; first: boolean },
): string {
  const commit = shelf.relaxed ? "'off'" : "replace(current_setting('synchronous_commit'), 'off', 'on')"
  const lock = `pg_advisory_xact_lock${mode === 'write' ? '' : '_shared'}(${lockKey(tables.oid)}), set_config('shelvedb.locked', 'yes', true)`
  const briefly = `DO $$ BEGIN SET LOCAL lock_timeout = ${BRIEF_WAIT_MS}; PERFORM ${lock}; SET LOCAL lock_timeout = ${waitOf(shelf)};
    EXCEPTION WHEN lock_not_available THEN NULL; END $$`
  // Otherwise a wait that we have given up would keep its connection until it gets the lock.
  const watch = tables.watchesClients
    ? `SET LOCAL client_connection_check_interval = ${CLIENT_CHECK_MS};`
    : ''
  const confirm = `, CASE WHEN clock_timestamp() - now() > ${LONG_WAIT}
    THEN set_config('idle_in_transaction_session_timeout', '${CONFIRM_MS}', true) END AS unconfirmed`
  const described = tables.format > 1 && !shelf.repairs
  const list = mode === 'write' ? `, (SELECT value FROM ${tables.entries} WHERE ${OWN_ROW}) AS features` : ''
  const features = described ? list + definitionsColumn(tables) : ''
  return `BEGIN ISOLATION LEVEL READ COMMITTED;
    SET LOCAL lock_timeout = ${waitOf(shelf)}; SET LOCAL statement_timeout = 0; ${watch}
    SELECT ${ownLimits(shelf, BY_INDEX)}, set_config('synchronous_commit', ${commit}, true)${patient ? ',' : ';'} ${patient ? lock : briefly};
    SELECT version, current_setting('shelvedb.locked', true) = 'yes' AS locked,
      reserved_until > now() AS reserved, reserved_until > clock_timestamp() AS still${first ? confirm + features : ''} ${tables.row}`
}

function waitOf({ lockTimeout }: Server): number {
  return Math.ceil(Math.min(Math.max(lockTimeout, 100), 60_000))
}

/** How many of each pool's connections are waiting in the server for a shelf's lock. */
const waiting = new WeakMap<PostgresPool, { count: number }>()

export async function lockShelf(shelf: Shelf, mode: Mode, wait: Wait): Promise<PostgresSession> {
  const blocked = waiting.get(shelf.pool) ?? { count: 0 }
  waiting.set(shelf.pool, blocked)
  for (;;) {
    // Waiting in the server is fair but occupies a connection, so only half the pool may. The others poll.
    const patient = blocked.count < Math.floor(sizeOf(shelf.pool) / 2)
    let outcome: PostgresSession | number = 0
    if (patient) blocked.count++
    try {
      // Those who come in the same turn of the event loop can then have their first reads sent along.
      await nextTurn()
      outcome = await shelf.withTables((tables) =>
        attemptLock(shelf, tables, { ...wait, signal: wait.signal, mode, patient }),
      )
    } catch (error) {
      const code = codeOf((error as Error).cause)
      if (code !== LOCK_NOT_AVAILABLE && code !== IDLE_TOO_LONG) throw error
    } finally {
      if (patient) blocked.count--
    }
    if (typeof outcome !== 'number') return outcome
    await sleep(outcome)
    wait.signal.throwIfAborted()
  }
}

/** Gives the session, or how long to pause before the next attempt. */
async function attemptLock(
  shelf: Shelf,
  tables: Tables,
  { mode, patient, signal, firstReads }: Wait & { mode: Mode; patient: boolean },
): Promise<PostgresSession | number | typeof MOVED> {
  const keys = firstReads?.() ?? []
  const [connection, [state], rows] = await Connection.begin<State, StoredRow>(
    shelf,
    lockingSql(shelf, tables, { mode, patient, first: true }),
    { timeout: waitOf(shelf) + ANSWER_MS, signal, ahead: aheadOf(tables.entries, keys) },
  )
  const dropped =
    state?.unconfirmed &&
    (await connection.query(`SELECT ${ownLimits(shelf)}`).then(
      () => false,
      () => true,
    ))
  if (dropped) return connection.end().then(() => 0)
  const refusal = state?.features !== undefined && refusalOf(shelf.location, state.features, state.version)
  if (refusal) return connection.end('ROLLBACK').then(() => Promise.reject(refusal))
  if (state?.locked && !state.reserved) {
    const view = new PostgresView(new LockedRows(connection, tables), tables, firstReads).keep(
      keys,
      rows && named(rows),
    )
    return new PostgresSession({ ...shelf, tables }, connection, view, mode, state)
  }
  await connection.end('ROLLBACK')
  if (!state) return MOVED
  if (!state.locked) return POLL_MS
  return state.still ? STEP_BACK_MS : LATE_STEP_BACK_MS
}

export class PostgresSession implements Session {
  readonly view: PostgresView
  definitions: Buffer | undefined
  #version: string
  readonly #shelf: Shelf
  readonly #connection: Connection
  readonly #mode: Mode
  readonly #heartbeat: NodeJS.Timeout
  readonly #since = performance.now()
  #state: 'fresh' | 'reserved' | 'ended' = 'fresh'
  #committing = false
  #awaited = false
  #askedAt = this.#since

  constructor(shelf: Shelf, connection: Connection, view: PostgresView, mode: Mode, state: State) {
    this.view = view
    this.definitions = state.definitions ? verified(DEFINITIONS, state.definitions) : undefined
    this.#version = state.version
    this.#shelf = shelf
    this.#connection = connection
    this.#mode = mode
    this.#heartbeat = heartbeat(shelf, () => connection.query('SELECT 1'))
  }

  /** Reads queue behind a commit on the one connection, so writers are gathered first, for a few round trips. */
  get linger(): number {
    return Math.max(MIN_LINGER_MS, 16 * this.#connection.roundTrip)
  }

  version(): string {
    return `${this.#shelf.tables.oid}:${this.#version}`
  }

  contended(): boolean {
    if (this.#connection.failure) return true
    if (this.#mode === 'write') return this.#committing || performance.now() - this.#since > this.linger / 2
    return performance.now() - this.#since > READERS_TURN_MS || this.awaited()
  }

  awaited(): boolean {
    if (performance.now() - this.#askedAt > POLL_MS) this.#lookForWaiters()
    return this.#awaited
  }

  apply(changes: Changes, { last }: { last: boolean }): Promise<void> {
    const { tables } = this.#shelf
    const listing = listingFeatures(tables, changes)
    const oneStatement = !changes.cleared && !listing && changes.bytes < PART_BYTES
    const together = this.#connection.pipelined && oneStatement && changes.size >= BUSY_KEYS
    const timeout = ANSWER_MS + Math.ceil(changes.bytes / 1000)
    return this.#commit({ last, together, timeout }, async (query) => {
      if (changes.cleared) await empty(query, tables)
      if (listing) await query(listing)
      const afterwards = ' AND (SELECT count(*) FROM gone) + (SELECT count(*) FROM stored) >= 0'
      return write<State>(query, tables, changes, advance(tables, { last }, afterwards), timeout)
    })
  }

  /** Commits whatever `work` does in the lock's transaction, and with that ends the session. */
  async rewrite(work: (query: Query, tables: Tables) => Promise<void>): Promise<void> {
    const { tables } = this.#shelf
    await work(this.#connection.query, tables)
    await this.#commit({ last: true, together: false, timeout: LONGEST_MS }, (query) =>
      query(advance(tables, { last: true })),
    )
  }

  compact(): Promise<void> {
    const { tables } = this.#shelf
    return this.#commit({ last: false, together: false, timeout: ANSWER_MS }, async (query) => {
      if (tables.format > 1) await query(insertOwnRow(tables.entries))
      // The planner may choose a scan and a sort here, as following the index reads a scattered table at random.
      await query('SET LOCAL enable_seqscan = on')
      // Unlike VACUUM FULL, this rewrite may run in a transaction, and so under the lock.
      await query(`CLUSTER ${tables.entries} USING shelvedb_entries_${tables.id}_pkey`, undefined, LONGEST_MS)
      return query(advance(tables, { last: false }))
    })
  }

  release(): void {
    clearInterval(this.#heartbeat)
    const { catalog, id } = this.#shelf.tables
    const closing = {
      fresh: 'ROLLBACK',
      reserved: `UPDATE ${catalog} SET reserved_until = NULL WHERE id = ${id}; COMMIT`,
      ended: undefined,
    }
    this.#shelf.track(this.#connection.end(closing[this.#state]))
  }

  #commit(
    { last, together, timeout }: { last: boolean; together: boolean; timeout: number },
    change: (query: Query) => Promise<State[]>,
  ): Promise<void> {
    const connection = this.#connection
    this.#committing = true
    return new Promise((resolve, reject) => {
      const work = connection.inTurn(async (query) => {
        if (connection.failure) throw connection.failure
        const changed = change(query)
        if (!together) await changed
        if (connection.failure) throw connection.failure
        let written = false
        changed.then(() => (written = true), ignore)
        const [[mine]] = await Promise.all([changed, query('COMMIT', undefined, timeout)]).catch((error) => {
          // A server that cannot sync its log may have stored the commit, and says PANIC in its own language.
          const refused = isRefusal(error.cause) && (!written || REFUSED_COMMIT.test(error.cause.code))
          throw refused ? error : this.#unknownOutcome(error.cause)
        })
        this.view.forget()
        this.#version = mine?.version ?? ''
        this.#shelf.committed(this.#version)
        this.#state = last ? 'ended' : 'reserved'
        resolve()
        if (last) return
        const wait = waitOf(this.#shelf)
        const [now] = await query<State>(
          lockingSql(this.#shelf, this.#shelf.tables, { mode: 'write', patient: true, first: false }),
          undefined,
          wait + ANSWER_MS,
        )
        if (now?.version !== mine?.version)
          connection.fail(new Error('this host stalled, and another took the lock'))
      })
      work.catch(reject)
    })
  }

  #unknownOutcome(cause: unknown): Error {
    const problem = `The connection to ${this.#shelf.location} was lost during a commit (${messageOf(cause)})`
    const advice = 'It was not retried: read the shelf to see whether it was stored.'
    return fault('IO', `${problem}, so its outcome is unknown. ${advice}`, { cause, outcome: 'unknown' })
  }

  #lookForWaiters(): void {
    this.#askedAt = Number.POSITIVE_INFINITY
    const sql =
      "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND classid = $1 AND objid = $2 AND NOT granted LIMIT 1"
    this.#connection.query(sql, [LOCK_CLASS, this.#shelf.tables.oid]).then((rows) => {
      this.#awaited = rows.length > 0
      this.#askedAt = performance.now()
    }, ignore)
  }
}

/** `after` is a condition that makes the statement's other parts run first, so that the reservation counts from their end. */
function advance({ catalog, id }: Tables, { last }: { last: boolean }, after = ''): string {
  const reservation = last ? 'NULL' : `clock_timestamp() + ${RESERVATION}`
  return `UPDATE ${catalog} SET version = version + 1, reserved_until = ${reservation} WHERE id = ${id}${after} RETURNING version`
}
