import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import { openBackend } from '../backends/open.ts'
import { fault } from '../errors.ts'
import type { EntryCodec } from '../shelf/entry-codec.ts'
import type { Opening, Transaction } from '../shelf/transaction.ts'
import { closedError, Database, type Opener } from './database.ts'
import { isParallel, type Settings } from './options.ts'

/** Closes the database of a store that was dropped. While a transaction can still be used, it refers to its connector. */
const dropped = new FinalizationRegistry<Database>((database) => void database.close().catch(ignore))

/** Opens a database at its first use, and again after a failure to. */
export class Connector {
  readonly settings: Settings
  readonly codec: EntryCodec
  readonly parallel: boolean
  #emptyAtStart: boolean
  #database: Awaitable<Database> | undefined
  #closed: Promise<void> | undefined

  constructor(
    settings: Settings,
    codec: EntryCodec,
    { emptyAtStart = false }: { emptyAtStart?: boolean } = {},
  ) {
    this.settings = settings
    this.codec = codec
    this.parallel = isParallel(settings)
    this.#emptyAtStart = emptyAtStart
  }

  get closed(): boolean {
    return this.#closed !== undefined
  }

  /** Whether it is known that readers take no lock. */
  get snapshots(): boolean {
    return this.#database instanceof Database && this.#database.snapshot !== undefined
  }

  /** Whether it is known that a snapshot occupies no connection. */
  get embedded(): boolean {
    return this.#database instanceof Database && !this.#database.connections
  }

  /** Since when someone has been waiting for the shelf's lock. Only a holder may ask. */
  awaitedSince(now: number): number | undefined {
    return this.#database instanceof Database ? this.#database.lock.awaitedSince(now) : undefined
  }

  sharesShelfWith(other: Connector): boolean {
    if (other === this) return true
    const [mine, theirs] = [this.#database, other.#database]
    if (!(mine instanceof Database && theirs instanceof Database) || mine.backend.name === 'memory')
      return false
    return mine.location === theirs.location && this.settings.pool === other.settings.pool
  }

  database(): Awaitable<Database> {
    if (this.#closed) throw closedError()
    if (this.#database) return this.#database
    const opening = this.#open()
    this.#database = opening
    opening.then(
      (database) => (this.#database = database),
      () => (this.#database = undefined),
    )
    return opening
  }

  begin(mode: Opening, opener: Opener): Awaitable<Transaction> {
    if ((mode === 'write' || mode === 'exclusive') && this.settings.flag === 'r') {
      throw fault(
        'READ_ONLY',
        "The store was opened with the flag 'r', so nothing may write. Open it with 'c' or 'w'.",
      )
    }
    const database = (opener.admitted && this.#database) || this.database()
    if (!(database instanceof Promise)) return database.begin(mode, opener)
    let cancelled: { reason: unknown } | undefined
    opener.cancel = (reason) => (cancelled = { reason })
    return database.then((opened) => {
      opener.cancel = undefined
      if (cancelled) throw cancelled.reason
      return opened.begin(mode, opener)
    })
  }

  /** Runs work that closing waits for. Its transactions must be `admitted`. `present` gets a failure to open. */
  during<T>(work: () => Promise<T>, present: (error: unknown) => unknown): Promise<T> {
    const database = this.database()
    const start = (opened: Database) => opened.during(work)
    return database instanceof Promise
      ? database.then(start, (error) => Promise.reject(present(error)))
      : start(database)
  }

  close(): Promise<void> {
    // Those who are waiting for it to open came first, and begin first.
    this.#closed ??= Promise.resolve(this.#database).then(
      (database) => {
        dropped.unregister(this)
        return database?.close()
      },
      () => {},
    )
    return this.#closed
  }

  /** Undoes `close`, once that has finished. The next use opens the database again. */
  async reopen(): Promise<void> {
    if (!this.#closed) return
    await this.#closed
    this.#database = undefined
    this.#closed = undefined
  }

  async #open(): Promise<Database> {
    const backend = await openBackend(this.settings)
    this.codec.attach(backend.supports)
    return attempt(
      () => this.#start(new Database(backend, this.settings)),
      (error) => after(backend.close(), () => Promise.reject(error)),
    )
  }

  async #start(database: Database): Promise<Database> {
    if (this.#emptyAtStart) {
      const transaction = await database.begin('exclusive', {
        label: "the flag 'n'",
        cancel: undefined,
        endsItself: true,
      })
      transaction.writer?.clear()
      await transaction.commit()
      this.#emptyAtStart = false
    }
    dropped.register(this, database, this)
    return database
  }
}
