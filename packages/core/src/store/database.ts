import { type Awaitable, attempt, ignore } from '../awaitable.ts'
import type { Backend, Session, Snapshot, Supports } from '../backends/contract.ts'
import { timerDelay } from '../delay.ts'
import { fault, warn } from '../errors.ts'
import { type Link, List } from '../list.ts'
import { type Claimant, ReadWriteLock } from '../lock/read-write-lock.ts'
import type { Mode, Transaction } from '../shelf/transaction.ts'
import { Changefeed } from './changefeed.ts'
import { type Batch, CommitQueue } from './commit-queue.ts'
import type { Settings } from './options.ts'
import { Reader, type Running } from './reader.ts'
import { type Unsaved, unsaved } from './unsaved.ts'
import { BufferedWriter } from './writer.ts'

export interface Opener extends Claimant {
  /** False for a handle that only its user closes, which closing the store therefore does not wait for. */
  readonly endsItself: boolean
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
  readonly snapshot: (() => Awaitable<Snapshot>) | undefined
  readonly #open = new List<Running>()
  #unsaved: Link<Unsaved> | undefined
  #waiting = 0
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
    this.backend = backend
    this.settings = settings
    this.location = backend.location
    this.supports = backend.supports
    this.snapshot = settings.readers === 'lock' ? undefined : backend.snapshot
    this.commits = new CommitQueue(this)
    this.lock = new ReadWriteLock(backend, this.commits, settings)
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

  begin(mode: Mode, opener: Opener): Awaitable<Transaction> {
    const write = mode === 'write'
    const { endsItself } = opener
    if (!write && this.snapshot) {
      return this.#admit(
        this.snapshot(),
        opener,
        (snapshot) => new Reader(this, snapshot, snapshot, endsItself),
      )
    }
    return this.#admit(this.lock.acquire(write, opener), opener, (session) =>
      write
        ? new BufferedWriter(this, session, endsItself)
        : new Reader(this, session.view, this.lock, endsItself),
    )
  }

  begun(running: Running): Link<Running> {
    if (running.transaction.writer) this.#unsaved ??= unsaved.push(this)
    return this.#open.push(running)
  }

  ended(link: Link<Running>): void {
    this.#open.remove(link)
    if (this.#closing) this.#drained()
  }

  settled(batch: Batch): void {
    if (batch.error) this.lock.retire()
    else this.feed.committed(batch.changes)
    this.lock.advance()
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
    }, timerDelay(this.settings.lockTimeout))
    while (this.#open.size > 0 || this.#waiting > 0 || !this.commits.empty) {
      await new Promise<void>((resolve) => {
        this.#drained = resolve
      })
    }
    clearTimeout(patience)
    unsaved.remove(this.#unsaved)
    await this.lock.idle
    await this.backend.close()
  }

  #admit<T>(
    granted: Awaitable<T>,
    opener: Opener,
    make: (granted: T) => Transaction,
  ): Awaitable<Transaction> {
    if (!(granted instanceof Promise)) return this.#unlessClosed(make(granted), opener)
    this.#waiting++
    const stopWaiting = () => {
      this.#waiting--
      if (this.#closing) this.#drained()
    }
    return granted.then(
      (value) => {
        stopWaiting()
        return this.#unlessClosed(make(value), opener)
      },
      (error) => {
        stopWaiting()
        throw error
      },
    )
  }

  #unlessClosed(transaction: Transaction, opener: Opener): Transaction {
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
