import { writeSync } from 'node:fs'
import { type Awaitable, attempt, ignore } from '../awaitable.ts'
import type { Backend, Session, Snapshots, Supports } from '../backends/contract.ts'
import { clearTimeout, setTimeout, timerDelay } from '../clock.ts'
import { shared } from '../copies.ts'
import { fault, warn } from '../errors.ts'
import { List } from '../list.ts'
import type { Claimant } from '../lock/claimant.ts'
import { type Limits, type Mode, ReadWriteLock } from '../lock/read-write-lock.ts'
import { Changefeed } from './changefeed.ts'
import { type Batch, CommitQueue } from './commit-queue.ts'
import { UPLOAD_ADVICE } from './conflict.ts'
import { Exclusive } from './exclusive.ts'
import { type Isolation, SnapshotIsolation } from './isolation.ts'
import { KeyLocks } from './keys/key-locks.ts'
import { Locked } from './locked.ts'
import { Optimistic } from './optimistic.ts'
import { type Step, Transaction } from './transaction.ts'
import { Yielding } from './yielding.ts'

/**
 * How a transaction begins. The last two are for parallel writers: a reader that may become a writer, and a writer
 * that holds the shelf's lock as a single one does.
 */
export type Opening = Mode | 'tentative' | 'exclusive'

/** Whoever begins a transaction. */
export interface Opener extends Claimant {
  /** False for a handle that only its user closes, which closing the store therefore does not wait for. */
  readonly endsItself: boolean
  /** True if it may have to give up the shelf's lock before it ends. */
  readonly mayStepAside: boolean
}

export interface EngineSettings extends Limits {
  readonly readers: 'snapshot' | 'lock' | undefined
  /** False for a store that may not write, which has no writers of either kind. */
  readonly parallel: boolean
  readonly maxTransactionSize: number
  readonly writeback: boolean
}

export function closedError(): Error {
  return fault('CLOSED', 'The store is closed. Create a new one.')
}

const engines = shared('engines', new Set<Engine>())

function warnAtExit(): void {
  for (const { location, atRisk } of engines) {
    const advice = 'Await close() or sync() before the process ends.'
    // Nothing asynchronous runs any more, and that includes a warning.
    if (atRisk) writeSync(2, `ShelveDB: writes to ${location} were not committed. ${advice}\n`)
  }
}
// A dev server may load another copy at each reload.
if (shared('warnAtExit', warnAtExit) === warnAtExit) process.on('exit', warnAtExit)

/** An open shelf: its backend, its locks and its commit queue. It begins transactions. */
export class Engine {
  readonly backend: Backend
  readonly settings: EngineSettings
  readonly location: string
  readonly supports: Supports
  /** Whether its records may carry an expiry, and its keys from `RESERVED` on are not the user's. */
  readonly expiring: boolean
  readonly steps: readonly Step[]
  /** Undefined if readers take the lock. */
  readonly snapshots: Snapshots | undefined
  /** Whether the shelf is on a server. */
  readonly remote: boolean
  readonly lock: ReadWriteLock<Session>
  readonly keyLocks: KeyLocks
  readonly commits: CommitQueue
  readonly feed: Changefeed
  readonly running: List<Transaction> = new List()
  /** The definitions of the shelf's indexes, as last seen. For whoever holds the shelf's lock, that is as they are. */
  definitions: Buffer | undefined = undefined
  /** Set while it is closing, and to be called whenever something that it waits for has ended. */
  progressed: (() => void) | undefined = undefined
  /** How many are waiting to begin. */
  #waiting = 0
  #working = 0
  #phase: 'open' | 'closing' | 'forced' = 'open'

  constructor(backend: Backend, settings: EngineSettings, expiring: boolean, steps: readonly Step[]) {
    const none = `this ${backend.name} shelf offers no snapshots`
    if (settings.readers === 'snapshot' && !backend.snapshots)
      throw fault('UNSUPPORTED', `Leave the option readers out, as ${none}.`)
    if (settings.parallel && !backend.snapshots) {
      const advice = "Convert it to lmdb or PostgreSQL, or set writers to 'single'."
      throw fault('UNSUPPORTED', `Parallel writers need snapshots, and ${none}. ${advice}`)
    }
    this.backend = backend
    this.settings = settings
    this.location = backend.location
    this.supports = backend.supports
    this.expiring = expiring
    this.steps = steps
    this.snapshots = settings.readers === 'lock' ? undefined : backend.snapshots
    this.remote = backend.snapshots?.remote === true
    this.commits = new CommitQueue(this)
    this.lock = new ReadWriteLock(backend, this.commits, settings)
    this.keyLocks = new KeyLocks(settings.parallel ? backend.slots?.() : undefined, this.location, settings)
    this.feed = new Changefeed(backend)
    engines.add(this)
  }

  /** Whether ending the process now would lose writes. */
  get atRisk(): boolean {
    const unsaved = ({ dirty, writable }: Transaction) => dirty || (writable && this.settings.writeback)
    return this.commits.latest !== undefined || this.running.toArray().some(unsaved)
  }

  begin(opening: Opening, opener: Opener): Awaitable<Transaction> {
    if (this.#phase === 'forced') throw closedError()
    const isolation = this.#isolate(opening, opener)
    if (!(isolation instanceof Promise)) return new Transaction(this, isolation, opening, opener.endsItself)
    this.#waiting++
    const stopWaiting = () => {
      this.#waiting--
      this.progressed?.()
    }
    isolation.then(stopWaiting, stopWaiting)
    return isolation.then((granted) =>
      this.#admit(new Transaction(this, granted, opening, opener.endsItself)),
    )
  }

  /** Closing waits for `work`, also between its transactions. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    this.#working++
    try {
      return await work()
    } finally {
      this.#working--
      this.progressed?.()
    }
  }

  /** Called before any writer of the batch is answered. */
  settled(batch: Batch): void {
    if (batch.error) this.lock.retire()
    if (this.feed.polling) this.feed.committed(batch)
    if (this.settings.parallel) this.keyLocks.settled()
    this.lock.advance()
    this.progressed?.()
  }

  /** Lets work under way finish, for `lockTimeout` at most. Commits are waited for however long they take. */
  async close(): Promise<void> {
    this.#phase = 'closing'
    this.feed.close()
    for (const transaction of this.running.toArray()) if (!transaction.endsItself) this.#cutShort(transaction)
    const patience = setTimeout(() => {
      this.#phase = 'forced'
      this.lock.dismissAll(closedError())
      for (const transaction of this.running.toArray()) this.#cutShort(transaction)
      this.progressed?.()
    }, timerDelay(this.settings.lockTimeout))
    while (this.busy) await new Promise<void>((resolve) => (this.progressed = resolve))
    clearTimeout(patience)
    engines.delete(this)
    await this.lock.acquiring
    await this.backend.close()
  }

  get busy(): boolean {
    const working = this.#working > 0 && this.#phase !== 'forced'
    return working || this.running.size > 0 || this.#waiting > 0 || this.commits.latest !== undefined
  }

  /** Which isolation a transaction gets. */
  #isolate(opening: Opening, opener: Opener): Awaitable<Isolation> {
    const mode = opening === 'read' ? 'read' : 'write'
    if (this.settings.parallel && (opening === 'write' || opening === 'tentative'))
      return new Optimistic(this, opener, this.backend.snapshots as Snapshots)
    if (opening === 'exclusive' && opener.mayStepAside) return new Exclusive(this, opener)
    if (mode === 'read' && this.snapshots) {
      const snapshot = this.snapshots.take(this.remote ? opener.firstReads : undefined)
      if (!(snapshot instanceof Promise)) return new SnapshotIsolation(snapshot)
      return snapshot.then((taken) => new SnapshotIsolation(taken))
    }
    const hold = (session: Session) => {
      const locked = new Locked(this, session, mode)
      return opener.mayStepAside ? new Yielding(this, opener, mode, UPLOAD_ADVICE, locked) : locked
    }
    const session = this.lock.acquire(mode, opener)
    return session instanceof Promise ? session.then(hold) : hold(session)
  }

  /** The store may have begun to close while the transaction waited. */
  #admit(transaction: Transaction): Transaction {
    if (this.#phase === 'open' || (this.#phase === 'closing' && transaction.endsItself)) return transaction
    this.#cutShort(transaction)
    throw closedError()
  }

  #cutShort(transaction: Transaction): void {
    if (transaction.dirty)
      warn(`Writes to ${this.location} were not committed: the store was closed before their handle.`)
    attempt(() => transaction.rollback(), ignore)
  }
}
