import { type Awaitable, ignore } from '../awaitable.ts'
import { openBackend } from '../backends/open.ts'
import { performance } from '../clock.ts'
import { fault } from '../errors.ts'
import { Indexes } from '../indexes/step.ts'
import { DEFINITIONS } from '../kv/keys.ts'
import type { EntryCodec } from '../shelf/entry-codec.ts'
import { ValueCodec } from '../shelf/value-codec.ts'
import { ExpiryStep } from '../steps/expiry.ts'
import { closedError, Engine, type Opener, type Opening } from '../tx/engine.ts'
import type { Transaction } from '../tx/transaction.ts'
import type { Settings } from './options.ts'
import { canHaveIndexes, declare, type Transact } from './upkeep/indexes.ts'

/** Closes the engine of a store that was dropped. While a transaction can still be used, it refers to its connector. */
const dropped = new FinalizationRegistry<Engine>((engine) => void engine.close().catch(ignore))

/** An opener for work of the store's own, which has no handle. */
export function chore(label: string): Opener {
  return {
    label,
    cancel: undefined,
    firstReads: undefined,
    endsItself: true,
    mayStepAside: false,
    ownHolder: () => undefined,
  }
}

/** Runs such work, and ends its transaction. */
export async function within<T>(
  transaction: Transaction,
  work: (transaction: Transaction) => Awaitable<T>,
): Promise<T> {
  try {
    return await work(transaction)
  } finally {
    // What `work` wants kept, it syncs. It may have read without writing, which is no rollback.
    await (transaction.changes?.empty ? transaction.commit() : transaction.rollback())
  }
}

function readOnly(): Error {
  return fault(
    'READ_ONLY',
    "The store was opened with the flag 'r', so nothing may write. Open it with 'c' or 'w'.",
  )
}

/** Opens an engine at its first use, and again after a failure to. */
export class Connector {
  readonly settings: Settings
  readonly codec: EntryCodec
  readonly indexes: Indexes
  /** Undefined until it is open. */
  opened: Engine | undefined
  #emptyAtStart: boolean
  #engine: Awaitable<Engine> | undefined
  #closed: Promise<void> | undefined
  #closedAt = Number.POSITIVE_INFINITY
  /** Work that has no open engine, and that closing waits for. */
  #aside: Promise<unknown> | undefined

  constructor(
    settings: Settings,
    codec: EntryCodec,
    { emptyAtStart = false }: { emptyAtStart?: boolean } = {},
  ) {
    this.settings = settings
    this.codec = codec
    // The store's own codec learns from what it reads how to write a pickle back.
    const reader = new ValueCodec({ ...settings, schema: undefined })
    this.indexes = new Indexes(settings.indexes ?? [], (key, record) => reader.decode(key, record))
    this.#emptyAtStart = emptyAtStart
  }

  get closed(): boolean {
    return this.#closed !== undefined
  }

  sharesShelfWith(other: Connector): boolean {
    if (other === this) return true
    const [mine, theirs] = [this.opened, other.opened]
    if (!mine || !theirs || mine.backend.name === 'memory') return false
    return mine.location === theirs.location && this.settings.pool === other.settings.pool
  }

  assertOpen(): void {
    if (this.#closed) throw closedError()
  }

  engine(): Awaitable<Engine> {
    this.assertOpen()
    if (this.#engine) return this.#engine
    const opening = this.#open()
    this.#engine = opening
    opening.then(
      (engine) => (this.#engine = this.opened = engine),
      () => (this.#engine = undefined),
    )
    return opening
  }

  /** What is `admitted` is part of work that closing waits for, and so may begin while the store is closing. */
  begin(mode: Opening, opener: Opener, admitted = false): Awaitable<Transaction> {
    if ((mode === 'write' || mode === 'exclusive') && this.settings.flag === 'r') throw readOnly()
    const engine = ((admitted || !this.#closed) && this.#engine) || this.engine()
    if (!(engine instanceof Promise)) return engine.begin(mode, opener)
    let cancelled: { reason: unknown } | undefined
    opener.cancel = (reason) => (cancelled = { reason })
    return engine.then((opened) => {
      opener.cancel = undefined
      if (cancelled) throw cancelled.reason
      return opened.begin(mode, opener)
    })
  }

  /** Runs work that closing waits for. Its transactions must be `admitted`. `present` gets a failure to open. */
  during<T>(work: () => Promise<T>, present: (error: unknown) => unknown): Promise<T> {
    const engine = this.engine()
    const start = (opened: Engine) => opened.during(work)
    return engine instanceof Promise
      ? engine.then(start, (error) => Promise.reject(present(error)))
      : start(engine)
  }

  /** Runs work that changes the shelf as another process would, so that it needs no engine. Closing waits for it. */
  rewrite(what: 'contents' | 'format', work: () => Promise<void>): Promise<void> {
    this.assertOpen()
    if (this.settings.flag === 'r') throw readOnly()
    const done = work().then(() => {
      if (what === 'contents') this.#emptyAtStart = false
    })
    this.#aside = Promise.allSettled([this.#aside, done]).then(ignore)
    return done
  }

  close(): Promise<void> {
    if (!this.#closed) this.#closedAt = performance.now()
    // Those who are waiting for it to open came first, and begin first.
    this.#closed ??= Promise.resolve(this.#engine)
      .then((engine) => {
        dropped.unregister(this)
        return engine?.close()
      }, ignore)
      .finally(() => this.#aside)
    return this.#closed
  }

  /** Closes an engine that nobody is using. The next use opens another. */
  rest(): void {
    const engine = this.opened
    if (!engine || this.#closed || engine.busy || engine.feed.polling) return
    dropped.unregister(this)
    this.#engine = this.opened = undefined
    this.#aside = Promise.allSettled([this.#aside, engine.close()]).then(ignore)
  }

  /** Undoes `close`, once that has finished. The next use opens the engine again. */
  async reopen(): Promise<void> {
    if (!this.#closed) return
    await this.#closed
    this.#engine = this.opened = undefined
    this.#closed = undefined
    this.#closedAt = Number.POSITIVE_INFINITY
  }

  async #open(): Promise<Engine> {
    const backend = await openBackend(this.settings)
    const expiring = this.codec.attach(backend.supports)
    const { indexes } = this
    const steps = expiring ? [new ExpiryStep(indexes.mayDelete), indexes] : [indexes]
    let engine: Engine | undefined
    try {
      engine = new Engine(backend, this.settings, expiring, steps)
      return await this.#start(engine)
    } catch (error) {
      await (engine ?? backend).close()
      throw error
    }
  }

  async #start(engine: Engine): Promise<Engine> {
    const { indexes, parallel, flag, lockTimeout } = this.settings
    if (this.#emptyAtStart) {
      const transaction = await engine.begin('exclusive', chore("the flag 'n'"))
      transaction.clear()
      await transaction.commit()
      this.#emptyAtStart = false
    }
    const opener = { ...chore('the build of an index'), firstReads: [DEFINITIONS] }
    const transact: Transact = async (opening, work) => {
      // Closing waits only so long for a build, which the next store resumes.
      if (performance.now() > this.#closedAt + lockTimeout) throw closedError()
      return within(await engine.begin(opening, opener), work)
    }
    // A parallel writer does not hold the lock when it writes, so it would learn of the indexes only at its first commit.
    if ((indexes || parallel) && canHaveIndexes(engine))
      engine.definitions = await transact('read', async (reader) => (await reader.stored()).get(DEFINITIONS))
    if (indexes) await declare(transact, this.indexes, engine, flag !== 'r')
    dropped.register(this, engine, this)
    return engine
  }
}
