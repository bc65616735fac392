import { ignore } from '../../awaitable.ts'
import { clearTimeout, performance, setInterval, setTimeout, timerDelay } from '../../clock.ts'
import { codeOf, fault, messageOf, ShelveError } from '../../errors.ts'
import { connect, type PostgresClient, type PostgresPool, TYPES } from './pool.ts'

export interface Server {
  readonly pool: PostgresPool
  readonly location: string
  readonly lockTimeout: number
}

/** Gives the rows of the last statement, or of all on a `tolerant` connection. */
export type Query = <Row>(text: string, values?: unknown[], timeout?: number) => Promise<Row[]>

export type Statement = [text: string, values: unknown[]]

interface Beginning {
  timeout?: number
  signal?: AbortSignal
  /** A read to send along, if that takes no round trip of its own. */
  ahead?: Statement | undefined
  /** If so, a query that the server refuses fails alone, and the caller must mend the transaction. A refused opening gives no rows. */
  tolerant?: boolean
}

/** A server that has not answered by then is taken for gone. */
export const ANSWER_MS = 30_000
export const LOCK_NOT_AVAILABLE = '55P03'
export const NO_SUCH_TABLE = '42P01'
export const IDLE_TOO_LONG = '25P03'
const DISK_FULL = '53100'
/** After a restart, every idle connection of the pool may be dead without having noticed. */
const STALE_RETRIES = 20

/** How long the server lets a host be silent before it drops the connection, and all that this holds. */
function silenceOf({ lockTimeout }: Server): number {
  return Math.round(Math.min(Math.max(lockTimeout / 2, 2000), 30_000))
}

/**
 * For a few thousand keys the planner would read a table of several hundred thousand rows whole. A plan that must do so
 * anyway then looks costly enough to be compiled, which takes longer than it saves.
 */
export const BY_INDEX: Record<string, string> = { enable_seqscan: 'off', jit: 'off' }

/** Columns that put our limit on silence in the place of the server's limits on a transaction, and make the `other` settings, until it ends. */
export function ownLimits(server: Server, other: Record<string, string | number> = {}): string {
  const silence = silenceOf(server)
  const settings = { idle_in_transaction_session_timeout: silence, tcp_user_timeout: silence, ...other }
  // PostgreSQL has that one from version 17.
  return `${Object.entries(settings).map(([name, value]) => `set_config('${name}', '${value}', true)`)},
    CASE WHEN current_setting('transaction_timeout', true) <> '0' THEN set_config('transaction_timeout', '0', true) END`
}

export function heartbeat(server: Server, beat: () => Promise<unknown>): NodeJS.Timeout {
  return setInterval(() => beat().catch(ignore), silenceOf(server) / 4).unref()
}

/** Whether the server refused a statement and lives on, as opposed to the connection being lost. */
export function isRefusal(error: unknown): boolean {
  const { severity, code } = (error ?? {}) as { severity?: string; code?: string }
  return (
    severity !== undefined &&
    severity !== 'FATAL' &&
    severity !== 'PANIC' &&
    !/^(08|57P|25P03)/.test(code ?? '')
  )
}

function postgresFault(cause: unknown, location: string): ShelveError {
  if (cause instanceof ShelveError) return cause
  const code = String(codeOf(cause))
  const problem = `${location}: ${messageOf(cause) || code}.`
  if (/^(28|42501|25006)/.test(code))
    return fault('PERMISSION', `${problem} Check the user and its rights.`, { cause })
  if (/^(3D000|42P01)/.test(code)) return fault('NOT_FOUND', `${problem} Check the URL.`, { cause })
  if (/^XX00[12]/.test(code))
    return fault('CORRUPT', `${problem} Restore the database from a backup.`, { cause })
  if (code === LOCK_NOT_AVAILABLE) return fault('LOCK_TIMEOUT', `${problem} Try again later.`, { cause })
  if (code === IDLE_TOO_LONG)
    return fault(
      'IO',
      `${problem} This process was silent for too long, as when it is stopped or its event loop is blocked.`,
      { cause },
    )
  const lost = isRefusal(cause) ? '' : ' Check that the server is up, then try again.'
  return fault('IO', problem + (code === DISK_FULL ? " Free some space on the server's disk." : lost), {
    cause,
  })
}

export function noConnection({ location, lockTimeout }: Server): ShelveError {
  const problem = `Gave up after ${lockTimeout} ms of waiting to connect to ${location}`
  return fault('LOCK_TIMEOUT', `${problem}: the pool is full, or the server does not answer.`)
}

function checkOut(server: Server): Promise<PostgresClient> {
  const { pool, location, lockTimeout } = server
  return new Promise((resolve, reject) => {
    let late = false
    const timer = setTimeout(() => {
      late = true
      reject(noConnection(server))
    }, timerDelay(lockTimeout))
    Promise.resolve()
      .then(() => connect(pool))
      .then(
        (client) => {
          if (!late && !client.binary) return resolve(client)
          client.release()
          reject(
            new TypeError(
              "ShelveDB cannot use a pool with pg's option binary, which garbles bytes. Give it one without.",
            ),
          )
        },
        (error) => reject(postgresFault(error, location)),
      )
      .finally(() => clearTimeout(timer))
  })
}

/**
 * A client of the pool for the length of a transaction. Its queries run in order, and after any
 * failure none runs again: the transaction, and with it the lock, is gone.
 */
export class Connection {
  failure: ShelveError | undefined
  /** The quickest answer so far, in milliseconds, leaving out those of its beginning, which may have waited for a lock. */
  roundTrip = 0
  #tolerant = false
  #answers = 0
  readonly #client: PostgresClient
  readonly #location: string
  #tail: Promise<unknown> = Promise.resolve()
  readonly #unanswered = new Set<(error: unknown) => void>()
  #returned = false

  /** Runs `opening`, which must change nothing, since it may run again. */
  static async begin<Row, AheadRow = never>(
    server: Server,
    opening: string | (() => string),
    { timeout, signal, ahead, tolerant = false }: Beginning = {},
  ): Promise<[Connection, Row[], AheadRow[] | undefined]> {
    for (let retries = STALE_RETRIES; ; retries--) {
      const connection = new Connection(await checkOut(server), server.location)
      connection.#tolerant = tolerant
      const abort = () => connection.fail(new Error('the wait was cancelled'))
      const started = performance.now()
      signal?.addEventListener('abort', abort)
      try {
        if (signal?.aborted) await connection.end()
        signal?.throwIfAborted()
        const answers = await Promise.all([
          connection.send<Row>(typeof opening === 'string' ? opening : opening(), undefined, timeout),
          ahead && connection.pipelined ? connection.send<AheadRow>(...ahead, timeout) : undefined,
        ])
        return [connection, ...answers]
      } catch (error) {
        if (tolerant && !connection.failure) return [connection, [], undefined]
        const stale =
          !signal?.aborted && !isRefusal((error as Error).cause) && performance.now() - started < 1000
        if (!stale || retries === 0) throw error
      } finally {
        signal?.removeEventListener('abort', abort)
      }
    }
  }

  private constructor(client: PostgresClient, location: string) {
    this.#client = client
    this.#location = location
    client.on('error', this.fail)
  }

  /** Whether queries that are sent together take one round trip. */
  get pipelined(): boolean {
    return this.#client.pipeline === true
  }

  readonly query: Query = (text, values, timeout) => this.inTurn((query) => query(text, values, timeout))

  /** Runs several queries with no other between them. */
  inTurn<T>(work: (query: Query) => Promise<T>): Promise<T> {
    const result = this.#tail.then(() => work(this.send))
    this.#tail = result.catch(ignore)
    return result
  }

  readonly fail = (cause: unknown): void => {
    this.failure ??= postgresFault(cause, this.#location)
    for (const interrupt of this.#unanswered) interrupt(this.failure)
    this.#unanswered.clear()
    // Closing the connection is the one sure way to end its transaction.
    this.#giveBack({ destroy: true })
  }

  /** Gives the client back after `closing`, which ends the transaction if it is still open. Never rejects. */
  end(closing?: string): Promise<void> {
    return this.inTurn(async (query) => {
      this.#tolerant = false
      if (closing) await query(closing).catch(ignore)
      this.#giveBack({ destroy: false })
    })
  }

  #giveBack({ destroy }: { destroy: boolean }): void {
    if (this.#returned) return
    this.#returned = true
    // A dying client may report more errors, and one without a listener would end the process.
    if (!destroy) this.#client.removeListener('error', this.fail)
    // In a pipeline, pg would first wait for every answer.
    else if (this.pipelined) this.#client.connection?.stream?.destroy()
    this.#client.ref?.()
    this.#client.release(destroy)
  }

  /** Out of turn, for a caller that keeps its own order. */
  readonly send: Query = <Row>(text: string, values?: unknown[], timeout = ANSWER_MS) =>
    new Promise<Row[]>((resolve, reject) => {
      if (this.failure || this.#returned) throw this.failure ?? fault('CLOSED', 'The transaction has ended.')
      const timer = setTimeout(this.fail, timerDelay(timeout), new Error(`no answer within ${timeout} ms`))
      const interrupt = (error: unknown) => {
        clearTimeout(timer)
        reject(error)
      }
      const first = this.#answers === 0
      this.#unanswered.add(interrupt)
      // The timer keeps the process alive meanwhile. A handle that is merely left open must not.
      this.#client.unref?.()
      const sent = performance.now()
      const refused = (error: unknown) => {
        if (!this.#tolerant || !isRefusal(error)) return this.fail(error)
        this.#unanswered.delete(interrupt)
        interrupt(postgresFault(error, this.#location))
      }
      this.#client.query({ text, values, types: TYPES }).then((result) => {
        clearTimeout(timer)
        this.#unanswered.delete(interrupt)
        this.#answers++
        if (!first) this.roundTrip = Math.min(this.roundTrip || Infinity, performance.now() - sent)
        const results = [result].flat() as { rows: Row[] }[]
        resolve(this.#tolerant ? results.flatMap(({ rows }) => rows) : (results.at(-1)?.rows ?? []))
      }, refused)
    })
}
