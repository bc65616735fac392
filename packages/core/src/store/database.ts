import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import type { Backend, Connections, Session, Snapshot, Supports } from '../backends/contract.ts'
import type { Key } from '../backends/keys.ts'
import { clearTimeout, setTimeout, timerDelay } from '../clock.ts'
import { fault, warn } from '../errors.ts'
import { type Link, List } from '../list.ts'
import type { Claimant } from '../lock/claimant.ts'
import { ReadWriteLock } from '../lock/read-write-lock.ts'
import type { Locked } from '../parallel/checked-transaction.ts'
import { KeyLocks } from '../parallel/key-locks.ts'
import { ParallelWriter } from '../parallel/parallel-writer.ts'
import { YieldingTransaction } from '../parallel/yielding-transaction.ts'
import type { Mode, Opening, Transaction } from '../shelf/transaction.ts'
import { Changefeed } from './changefeed.ts'
import { type Batch, CommitQueue } from './commit-queue.ts'
import { isParallel, type Settings } from './options.ts'
import { Reader, type Running } from './reader.ts'
import { TextCache } from './text-cache.ts'
import { type Unsaved, unsaved } from './unsaved.ts'
import { BufferedWriter } from './writer.ts'

export interface Opener extends Claimant {
  /** False for a handle that only its user closes, which closing the store therefore does not wait for. */
  readonly endsItself: boolean
  /** True for a request whose body is still arriving, and which may therefore have to give up the lock. */
  readonly mayStepAside?: boolean
  /** True if it is part of work that the store waits for, and so may begin while the store is closing. */
  readonly admitted?: boolean
}

export function closedError(): Error {
  return fault('CLOSED', 'The store is closed. Create a new one.')
}

/** An open backend with its lock and its commit queue. It begins transactions. */
export class Database {
  readonly backend: Backend
  readonly settings: Settings
  readonly location: string
  readonly supports: Supports
  readonly commits: CommitQueue
  readonly lock: ReadWriteLock<Session>
  readonly feed: Changefeed
  /** Undefined if readers take the lock. */
  readonly snapshot: Backend['snapshot']
  readonly connections: Connections | undefined
  readonly keyLocks: KeyLocks
  readonly cache: TextCache = new TextCache()
  readonly #parallel: boolean
  readonly #open = new List<Running>()
  #unsaved: Link<Unsaved> | undefined
  #waiting = 0
  #working = 0
  #closing = false
  #forced = false
  #drained = ignore

  constructor(backend: Backend, settings: Settings) {
    if (settings.readers === 'snapshot' && !backend.snapshot) {
      throw fault(
        'UNSUPPORTED',
        `This ${backend.name} shelf offers no snapshots. Leave the option readers out.`,
      )
    }
    this.#parallel = isParallel(settings)
    if (this.#parallel && !backend.snapshot) {
      const problem = `Parallel writers need snapshots, and this ${backend.name} shelf offers none.`
      throw fault('UNSUPPORTED', `${problem} Convert it to lmdb or PostgreSQL, or set writers to 'single'.`)
    }
    this.backend = backend
    this.settings = settings
    this.location = backend.location
    this.supports = backend.supports
    this.snapshot = settings.readers === 'lock' ? undefined : backend.snapshot
    this.commits = new CommitQueue(this)
    this.lock = new ReadWriteLock(backend, this.commits, settings)
    this.connections = backend.connections
    this.keyLocks = new KeyLocks(this.#parallel ? backend.slots?.() : undefined, this.location, settings)
    this.feed = new Changefeed(backend)
  }

  get writing(): boolean {
    return this.lock.writing
  }

  get atRisk(): boolean {
    const dirty = ({ transaction: { writer } }: Running) =>
      writer && (!writer.changes.empty || this.settings.writeback)
    return !this.commits.empty || this.#open.toArray().some(dirty)
  }

  begin(opening: Opening, opener: Opener): Awaitable<Transaction> {
    if (this.#parallel && (opening === 'write' || opening === 'tentative'))
      return this.#unlessClosed(new ParallelWriter(this, opener, opening), opener)
    const mode = opening === 'read' || opening === 'tentative' ? 'read' : 'write'
    if (mode === 'read' && this.snapshot) {
      const taken = this.snapshot(opener.firstReads)
      if (!(taken instanceof Promise))
        return this.#unlessClosed(new Reader(this, taken, taken, opener.endsItself), opener)
      return this.#admit(taken, opener, (snapshot) => new Reader(this, snapshot, snapshot, opener.endsItself))
    }
    const locked = this.beginLocked(mode, opener)
    return opener.mayStepAside ? after(locked, (held) => new YieldingTransaction(this, opener, held)) : locked
  }

  beginLocked(mode: Mode, opener: Opener): Awaitable<Locked> {
    const { endsItself } = opener
    return this.#admit(this.lock.acquire(mode, opener), opener, (session) =>
      mode === 'write'
        ? new BufferedWriter(this, session, endsItself)
        : new Reader(this, session.view, this.lock, endsItself),
    )
  }

  takeSnapshot(firstReads?: readonly Key[]): Awaitable<Snapshot> {
    return (this.backend.snapshot as NonNullable<Backend['snapshot']>)(firstReads)
  }

  /** Closing waits for `work`, also between its transactions. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    this.#working++
    try {
      return await work()
    } finally {
      this.#working--
      if (this.#closing) this.#drained()
    }
  }

  begun(running: Running): Link<Running> {
    if (!(running instanceof Reader)) this.#unsaved ??= unsaved.push(this)
    return this.#open.push(running)
  }

  ended(link: Link<Running>): void {
    this.#open.remove(link)
    this.#leaveUnsavedIfIdle()
    if (this.#closing) this.#drained()
  }

  settled(batch: Batch): void {
    if (batch.error) this.lock.retire()
    else this.feed.committed(batch.changes)
    this.keyLocks.settled()
    this.lock.advance()
    this.#leaveUnsavedIfIdle()
    this.#drained()
  }

  /** Lets work under way finish, for `lockTimeout` at most. Commits are waited for however long they take. */
  async close(): Promise<void> {
    this.#closing = true
    this.feed.wakeAll()
    for (const { transaction, endsItself } of this.#open.toArray())
      if (!endsItself) this.#cutShort(transaction)
    const patience = setTimeout(() => {
      this.#forced = true
      this.lock.dismissAll(closedError())
      for (const { transaction } of this.#open.toArray()) this.#cutShort(transaction)
      this.#drained()
    }, timerDelay(this.settings.lockTimeout))
    while (
      this.#open.size > 0 ||
      this.#waiting > 0 ||
      (this.#working > 0 && !this.#forced) ||
      !this.commits.empty
    ) {
      await new Promise<void>((resolve) => {
        this.#drained = resolve
      })
    }
    clearTimeout(patience)
    this.cache.clear()
    await this.lock.idle
    await this.backend.close()
  }

  #admit<T, Made extends Transaction>(
    granted: Awaitable<T>,
    opener: Opener,
    make: (granted: T) => Made,
  ): Awaitable<Made> {
    if (!(granted instanceof Promise)) return this.#unlessClosed(make(granted), opener)
    this.#waiting++
    return granted.then(
      (value) => {
        this.#stopWaiting()
        return this.#unlessClosed(make(value), opener)
      },
      (error) => {
        this.#stopWaiting()
        throw error
      },
    )
  }

  /** That list must not keep a store that was dropped from being collected. */
  #leaveUnsavedIfIdle(): void {
    if (!this.#unsaved || this.#open.size > 0 || !this.commits.empty) return
    unsaved.remove(this.#unsaved)
    this.#unsaved = undefined
  }

  #stopWaiting(): void {
    this.#waiting--
    if (this.#closing) this.#drained()
  }

  #unlessClosed<Made extends Transaction>(transaction: Made, opener: Opener): Made {
    if (this.#forced || (this.#closing && !opener.endsItself)) {
      this.#cutShort(transaction)
      throw closedError()
    }
    return transaction
  }

  #cutShort(transaction: Transaction): void {
    if (transaction.writer && !transaction.writer.changes.empty) {
      warn(`Writes to ${this.location} were not committed: the store was closed before their handle.`)
    }
    attempt(() => transaction.rollback(), ignore)
  }
}
