import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import { openBackend } from '../backends/open.ts'
import { fault } from '../errors.ts'
import type { EntryCodec } from '../shelf/entry-codec.ts'
import { ExpiryStep } from '../steps/expiry.ts'
import { closedError, Engine, type Opener, type Opening } from '../tx/engine.ts'
import type { Transaction } from '../tx/transaction.ts'
import type { Settings } from './options.ts'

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
  /** Undefined until it is open. */
  opened: Engine | undefined
  #emptyAtStart: boolean
  #engine: Awaitable<Engine> | undefined
  #closed: Promise<void> | undefined
  #rewriting: Promise<unknown> | undefined

  constructor(
    settings: Settings,
    codec: EntryCodec,
    { emptyAtStart = false }: { emptyAtStart?: boolean } = {},
  ) {
    this.settings = settings
    this.codec = codec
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
    this.#rewriting = Promise.allSettled([this.#rewriting, done]).then(ignore)
    return done
  }

  close(): Promise<void> {
    // Those who are waiting for it to open came first, and begin first.
    this.#closed ??= Promise.resolve(this.#engine)
      .then((engine) => {
        dropped.unregister(this)
        return engine?.close()
      }, ignore)
      .finally(() => this.#rewriting)
    return this.#closed
  }

  /** Undoes `close`, once that has finished. The next use opens the engine again. */
  async reopen(): Promise<void> {
    if (!this.#closed) return
    await this.#closed
    this.#engine = this.opened = undefined
    this.#closed = undefined
  }

  async #open(): Promise<Engine> {
    const backend = await openBackend(this.settings)
    const expiring = this.codec.attach(backend.supports)
    const steps = expiring ? [new ExpiryStep()] : []
    return attempt(
      () => this.#start(new Engine(backend, this.settings, expiring, steps)),
      (error) => after(backend.close(), () => Promise.reject(error)),
    )
  }

  async #start(engine: Engine): Promise<Engine> {
    if (this.#emptyAtStart) {
      const transaction = await engine.begin('exclusive', chore("the flag 'n'"))
      transaction.clear()
      await transaction.commit()
      this.#emptyAtStart = false
    }
    dropped.register(this, engine, this)
    return engine
  }
}
