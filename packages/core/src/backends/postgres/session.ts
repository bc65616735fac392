import { ignore } from '../../awaitable.ts'
import { clearInterval, LONGEST_MS, nextTurn, performance, setInterval, sleep } from '../../clock.ts'
import { codeOf, fault, messageOf } from '../../errors.ts'
import type { Wait } from '../../lock/read-write-lock.ts'
import type { Changes } from '../changes.ts'
import type { Session } from '../contract.ts'
import { keyBytes } from '../pages.ts'
import {
  ANSWER_MS,
  Connection,
  isRefusal,
  LOCK_NOT_AVAILABLE,
  type Query,
  type Server,
} from './connection.ts'
import { type AheadRow, aheadOf, ReadAheadView } from './read-ahead.ts'
import { sharesOf } from './shares.ts'
import { LOCK_CLASS, lockKey, type Tables } from './tables.ts'
import { byteaArray } from './view.ts'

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
const POLL_MS = 20
const MIN_LINGER_MS = 10
/**
 * A batch of this many keys is sent together with its COMMIT, which saves the writers behind it a round trip. A smaller
 * one waits for its answer first, so that a connection that is lost until then leaves no doubt about the outcome.
 */
const BUSY_KEYS = 4

export interface Shelf extends Server, Tables {
  readonly relaxed: boolean
  /** Told of work that goes on after its caller has been answered. */
  track(work: Promise<void>): Promise<unknown>
}

interface State {
  version: string
  reserved: boolean | null
}

/** How long the server lets a holder be silent before it drops the connection, and the lock. */
function silenceOf({ lockTimeout }: Server): number {
  return Math.round(Math.min(Math.max(lockTimeout / 2, 2000), 30_000))
}

export function dropIfSilent(server: Server): string {
  const silence = silenceOf(server)
  return `SET LOCAL idle_in_transaction_session_timeout = ${silence}; SET LOCAL tcp_user_timeout = ${silence}`
}

export function heartbeat(server: Server, connection: Connection): NodeJS.Timeout {
  return setInterval(() => connection.query('SELECT 1').catch(ignore), silenceOf(server) / 4).unref()
}

function lockingSql(shelf: Shelf, write: boolean, wait: number): string {
  const commit = shelf.relaxed ? "'off'" : "replace(current_setting('synchronous_commit'), 'off', 'on')"
  return `BEGIN ISOLATION LEVEL READ COMMITTED;
    SET LOCAL lock_timeout = ${wait}; SET LOCAL statement_timeout = 0;
    ${dropIfSilent(shelf)};
    SELECT set_config('synchronous_commit', ${commit}, true), pg_advisory_xact_lock${write ? '' : '_shared'}(${lockKey(shelf.oid)});
    SELECT version, reserved_until > clock_timestamp() AS reserved FROM shelvedb_shelves WHERE id = ${shelf.id}`
}

function waitOf({ lockTimeout }: Server): number {
  return Math.ceil(Math.min(Math.max(lockTimeout, 100), 60_000))
}

export async function lockShelf(
  shelf: Shelf,
  write: boolean,
  { signal, firstReads }: Wait,
): Promise<Session> {
  const shares = sharesOf(shelf.pool)
  for (;;) {
    // Those who may not wait in the server poll.
    const patient = shares.mayBlock
    const wait = patient ? waitOf(shelf) : 1
    if (patient) shares.blocked++
    let pause = STEP_BACK_MS
    try {
      // Those who come in the same turn of the event loop can then have their first reads sent along.
      await nextTurn()
      const keys = firstReads?.() ?? []
      const [connection, [state], rows] = await Connection.begin<State, AheadRow>(
        shelf,
        lockingSql(shelf, write, wait),
        {
          timeout: wait + ANSWER_MS,
          signal,
          ahead: aheadOf(shelf.entries, keys),
        },
      )
      const view = new ReadAheadView(connection, shelf.entries, firstReads).keep(keys, rows)
      if (state && !state.reserved) return new PostgresSession(shelf, connection, view, write)
      await connection.end('ROLLBACK')
      if (!state) throw fault('NOT_FOUND', `${shelf.location} was removed while open.`)
    } catch (error) {
      if (codeOf((error as Error).cause) !== LOCK_NOT_AVAILABLE) throw error
      pause = patient ? 0 : POLL_MS
    } finally {
      if (patient) shares.blocked--
    }
    await sleep(pause)
    signal.throwIfAborted()
  }
}

class PostgresSession implements Session {
  readonly view: ReadAheadView
  readonly #shelf: Shelf
  readonly #connection: Connection
  readonly #write: boolean
  readonly #heartbeat: NodeJS.Timeout
  readonly #since = performance.now()
  #state: 'fresh' | 'reserved' | 'ended' = 'fresh'
  #committing = false
  #awaited = false
  #askedAt = this.#since

  constructor(shelf: Shelf, connection: Connection, view: ReadAheadView, write: boolean) {
    this.view = view
    this.#shelf = shelf
    this.#connection = connection
    this.#write = write
    this.#heartbeat = heartbeat(shelf, connection)
  }

  /** Reads queue behind a commit on the one connection, so writers are gathered first, for a few round trips. */
  get linger(): number {
    return Math.max(MIN_LINGER_MS, 16 * this.#connection.roundTrip)
  }

  contended(): boolean {
    if (this.#connection.failure) return true
    if (this.#write) return this.#committing || performance.now() - this.#since > this.linger / 2
    return this.awaited()
  }

  awaited(): boolean {
    if (performance.now() - this.#askedAt > POLL_MS) this.#lookForWaiters()
    return this.#awaited
  }

  apply(changes: Changes, last: boolean): Promise<void> {
    const { entries, id } = this.#shelf
    const gone: Buffer[] = []
    const keys: Buffer[] = []
    const values: Buffer[] = []
    for (const [key, value] of changes.entries) {
      ;(value ? keys : gone).push(keyBytes(key))
      if (value) values.push(value)
    }
    const together = this.#connection.pipelined && !changes.cleared && changes.entries.size >= BUSY_KEYS
    const timeout = ANSWER_MS + Math.ceil(changes.bytes / 1000)
    return this.#commit({ last, together, timeout }, async (query) => {
      if (changes.cleared) await query(`DELETE FROM ${entries}`, undefined, LONGEST_MS)
      return query(
        `WITH gone AS (DELETE FROM ${entries} WHERE key = ANY($1::bytea[])),
          stored AS (INSERT INTO ${entries} SELECT * FROM unnest($2::bytea[], $3::bytea[])
            ON CONFLICT (key) DO UPDATE SET value = excluded.value)
        ${advance(id, last)}`,
        [byteaArray(gone), byteaArray(keys), byteaArray(values)],
        timeout,
      )
    })
  }

  compact(): Promise<void> {
    const { entries, id } = this.#shelf
    return this.#commit({ last: false, together: false, timeout: ANSWER_MS }, async (query) => {
      // Unlike VACUUM FULL, this rewrite may run in a transaction, and so under the lock.
      await query(`CLUSTER ${entries} USING ${entries}_pkey`, undefined, LONGEST_MS)
      return query(advance(id, false))
    })
  }

  release(): void {
    clearInterval(this.#heartbeat)
    const closing = {
      fresh: 'ROLLBACK',
      reserved: `UPDATE shelvedb_shelves SET reserved_until = NULL WHERE id = ${this.#shelf.id}; COMMIT`,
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
        const [[mine]] = await Promise.all([changed, query('COMMIT', undefined, timeout)]).catch((error) => {
          throw isRefusal(error.cause) ? error : this.#unknownOutcome(error.cause)
        })
        this.view.forget()
        this.#state = last ? 'ended' : 'reserved'
        resolve()
        if (last) return
        const wait = waitOf(this.#shelf)
        const [now] = await query<State>(lockingSql(this.#shelf, true, wait), undefined, wait + ANSWER_MS)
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
    this.#connection.query(sql, [LOCK_CLASS, this.#shelf.oid]).then((rows) => {
      this.#awaited = rows.length > 0
      this.#askedAt = performance.now()
    }, ignore)
  }
}

function advance(id: number, last: boolean): string {
  const reservation = last ? 'NULL' : `clock_timestamp() + ${RESERVATION}`
  return `UPDATE shelvedb_shelves SET version = version + 1, reserved_until = ${reservation} WHERE id = ${id} RETURNING version`
}
