import { detached, ignore } from '../../awaitable.ts'
import { clearInterval, clearTimeout, nextTurn, performance, setTimeout, timerDelay } from '../../clock.ts'
import { codeOf, fault } from '../../errors.ts'
import {
  BY_INDEX,
  Connection,
  heartbeat,
  isRefusal,
  noConnection,
  ownLimits,
  type Server,
} from './connection.ts'

// Each message begins at a savepoint, so one that the server refuses costs neither the transaction nor a round trip.
const RESUME = 'ROLLBACK TO sound'
const KEEP = 'RELEASE sound; SAVEPOINT sound'
/** A cursor is planned without its keys, so only the index will do. */
const SETTINGS = {
  lock_timeout: '0',
  statement_timeout: '0',
  ...BY_INDEX,
  enable_bitmapscan: 'off',
  enable_sort: 'off',
}

/** The code of the error for a cursor that has met one before. */
export const RUINED = '55000'

/** More would only queue in the server, where they can no longer be gathered. */
const MOST_SENT = 3

/** A failure undoes only a `read`. A `tell` cannot fail, so it goes first and is never repeated, and a `lock` goes last. */
const ORDER = { tell: 0, read: 1, lock: 2 }

interface Errand {
  /** Called at the last moment, and only once. */
  readonly compose: () => string
  /** `read` and `lock` select one row with the column `answer`. */
  readonly kind: keyof typeof ORDER
  resolve(row: never): void
  reject(error: unknown): void
}
type Composed = [sql: string, errand: Errand]

const sqlOf = (errands: Composed[]) => [...errands.map(([sql]) => sql), KEEP].join('; ')

/**
 * One transaction on one connection, which keeps any number of snapshots and key locks, and also answers their reads. So
 * none of those ever waits for a second connection. All that is asked together goes in one message.
 */
export class Keeper {
  /** When it got its connection. */
  since: number | undefined
  /** When each of its snapshots was asked for, the oldest first. */
  readonly snapshots: Set<{ readonly since: number }> = new Set()
  /** Whether it has key locks, or is about to. */
  locking = false
  /** The last error with which the server refused a statement for a reason of its own. */
  refusal: unknown
  /** Resolves once it has its connection, or has failed. */
  readonly begun: Promise<void>
  #connection: Connection | undefined
  #failure: Error | undefined
  #errands: Errand[] = []
  /** The messages under way. */
  readonly #sent = new Set<Promise<void>>()
  #due = false
  #heartbeat: NodeJS.Timeout | undefined
  #hasLocked = false
  #cursors = 0
  readonly #freeNames: string[] = []

  constructor(server: Server) {
    this.begun = detached(() => this.#begin(server))
    this.#follow(this.begun)
  }

  get failure(): Error | undefined {
    return this.#connection?.failure ?? this.#failure
  }

  /** It waits for a connection no longer than the `asker` would. */
  ask<Row>(kind: Errand['kind'], compose: () => string, asker?: Server): Promise<Row> {
    this.#hasLocked ||= kind === 'lock'
    return new Promise((resolve, reject) => {
      const errand = { compose, kind, resolve, reject }
      this.#errands.push(errand)
      if (asker && !this.#connection) this.#limitWait(errand, asker)
      if (kind !== 'tell') this.flush()
    })
  }

  /** What it is only told waits for this, or for the next question. */
  flush(): void {
    const room = this.#connection?.pipelined ? MOST_SENT : 1
    if (this.#due || this.#errands.length === 0 || this.#sent.size >= room) return
    this.#due = true
    // Those who have just been answered get to ask again first.
    const send = () => {
      this.#due = false
      return this.#errands.length > 0 ? this.#send(this.#take()) : undefined
    }
    this.#follow(detached(() => nextTurn().then(send)))
  }

  /** Names are used again, so that the server's statistics see few different statements. */
  nameCursor(): string {
    return this.#freeNames.pop() ?? `snapshot${this.#cursors++}`
  }

  closeCursor(name: string): void {
    if (!this.failure) this.ask('tell', () => `CLOSE ${name}`).then(() => this.#freeNames.push(name), ignore)
  }

  /** Resolves when the connection is back in the pool. Nothing may be asked afterwards. */
  async end(): Promise<void> {
    this.#failure ??= fault('CLOSED', 'The transaction has ended.')
    this.#errands = this.#errands.filter(({ kind }) => kind !== 'tell')
    while (this.#sent.size > 0) await Promise.all(this.#sent)
    clearInterval(this.#heartbeat)
    // Key locks are the session's, since only those can be released one by one.
    await this.#connection?.end(
      this.#hasLocked ? `${RESUME}; SELECT pg_advisory_unlock_all(); ROLLBACK` : 'ROLLBACK',
    )
  }

  async #begin(server: Server): Promise<void> {
    let first: Composed[] | undefined
    const opening = () => {
      first ??= this.#take()
      const begin = `BEGIN ISOLATION LEVEL READ COMMITTED READ ONLY; SELECT ${ownLimits(server, SETTINGS)}`
      return `${begin}; SAVEPOINT sound; ${sqlOf(first)}`
    }
    try {
      await nextTurn()
      const [connection, rows] = await Connection.begin<object>(server, opening, { tolerant: true })
      this.#connection = connection
      this.since = performance.now()
      this.#heartbeat = heartbeat(server, () => this.ask('read', () => 'SELECT 1 AS answer'))
      if (rows.length > 0) answer(first ?? [], rows)
      else for (const errand of first ?? []) await this.#send([errand])
    } catch (error) {
      this.#failure = error as Error
      for (const [, { reject }] of first ?? []) reject(error)
    }
  }

  #limitWait(errand: Errand, asker: Server): void {
    const giveUp = () => {
      if (!this.#errands.includes(errand)) return
      this.#errands = this.#errands.filter((other) => other !== errand)
      errand.reject(noConnection(asker))
    }
    const timer = setTimeout(giveUp, timerDelay(asker.lockTimeout))
    void this.begun.then(() => clearTimeout(timer))
  }

  #take(): Composed[] {
    const errands = this.#errands.sort((a, b) => ORDER[a.kind] - ORDER[b.kind])
    this.#errands = []
    return errands.map((errand) => [errand.compose(), errand])
  }

  #follow(message: Promise<void>): void {
    const done: Promise<void> = message.then(() => {
      this.#sent.delete(done)
      if (this.#errands.some(({ kind }) => kind !== 'tell')) this.flush()
    })
    this.#sent.add(done)
  }

  async #send(errands: Composed[]): Promise<void> {
    try {
      if (!this.#connection) throw this.#failure
      answer(errands, await this.#connection.send(`${RESUME}; ${sqlOf(errands)}`))
    } catch (error) {
      const { cause } = error as Error
      if (isRefusal(cause) && codeOf(cause) !== RUINED) this.refusal = error
      // Only one is at fault.
      if (isRefusal(cause) && errands.length > 1)
        for (const errand of errands)
          errand[1].kind === 'tell' ? answer([errand], []) : await this.#send([errand])
      else for (const [, { reject }] of errands) reject(error)
    }
  }
}

function answer(errands: Composed[], rows: object[]): void {
  const answers = rows.filter((row) => 'answer' in row).values()
  for (const [, { kind, resolve }] of errands)
    resolve((kind === 'tell' ? undefined : answers.next().value) as never)
}
