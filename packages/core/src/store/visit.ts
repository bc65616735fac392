import { inspect } from 'node:util'
import { type Awaitable, after, ignore } from '../awaitable.ts'
import { isFault, warn } from '../errors.ts'
import type { Mode } from '../lock/read-write-lock.ts'
import type { Flag } from '../shelf/arguments.ts'
import type { Handle, Need } from '../shelf/handle.ts'
import type { Opening } from '../tx/engine.ts'
import type { Transaction } from '../tx/transaction.ts'
import { beginForCaller, Caller, callers, presentToCaller } from './caller.ts'
import type { Connector } from './connector.ts'

export interface VisitOptions {
  /** Who ends the handle: a callback's return, its user, or its user along with the store that it alone uses. */
  endedBy: 'callback' | 'user' | 'user and store'
  /** If so, a conflict is no failure yet, and so is not presented, which would log it. */
  mayRunAgain?: boolean
  /** Whether it is part of work that closing the store waits for. */
  admitted?: boolean
  /** Makes a parallel writer hold the shelf's lock. */
  alone?: boolean
  present?: (error: unknown) => unknown
}

const CLOSED = 'The handle is closed. Open a new one.'
const ABORTED = 'The handle is closed, as its signal has aborted.'

/** Owns a handle that a store gives out, for one transaction. */
export class Visit extends Caller {
  readonly readOnlyAdvice: string = "To write, use store.write, or open it with the flag 'c' or 'w'."
  readonly endsItself: boolean
  readonly #options: VisitOptions
  #begun: Transaction | undefined
  #ended = false
  #closing: Promise<void> | undefined

  constructor(connector: Connector, options: VisitOptions) {
    super(connector)
    this.#options = options
    this.endsItself = options.endedBy === 'callback'
    this.outer = Visit.#live(callers.getStore())
  }

  /** Skips callbacks that have returned. Where each starts the next, they would otherwise form a chain without end. */
  static #live(caller: Caller | undefined): Caller | undefined {
    let live = caller
    while (live instanceof Visit && live.#ended) live = live.outer
    return live
  }

  get label(): string {
    const what = this.endsItself ? 'a callback of the store' : 'an open handle'
    let origin = this.outer
    while (origin instanceof Visit) origin = origin.outer
    return origin ? `${what} in ${origin.label}` : what
  }

  get mayStepAside(): boolean {
    return this.#options.alone === true
  }

  protected get beginner(): Caller | undefined {
    return this.outer
  }

  /** The transaction, if it has met a conflict and stored nothing before that. */
  get undone(): Transaction | undefined {
    return this.#begun?.conflict && !this.#begun.synced ? this.#begun : undefined
  }

  /** Returns the handle once its transaction has begun. The signal cancels the wait. */
  async start(flag: Flag, signal?: AbortSignal): Promise<Handle> {
    signal?.throwIfAborted()
    try {
      const begun = this.handle.begin(flag === 'r' ? 'read' : 'write')
      const records = begun instanceof Promise ? await this.#unlessAborted(begun, signal) : begun
      if (flag === 'n') records.transaction.clear()
    } catch (error) {
      if (this.#options.endedBy === 'user and store') await this.connector.close()
      throw signal?.aborted ? error : this.present(error)
    }
    if (this.outer && !this.endsItself) this.outer.opened = (this.outer.opened ?? new Set()).add(this)
    return this.handle
  }

  /** Runs a callback within the transaction, which then ends. */
  async run<T>(
    flag: Flag,
    callback: (handle: Handle) => T | PromiseLike<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    await this.start(flag, signal)
    return this.call(flag !== 'r' || this.#begun?.holds() ? 'write' : 'read', callback)
  }

  /**
   * As `run`, but the callback runs at once, and its first call begins the transaction. One that may hold a lock becomes
   * the caller of what it calls, so that a wait for itself is noticed.
   */
  call<T>(mode: Mode, callback: (handle: Handle) => T | PromiseLike<T>): Promise<T> {
    return this.handle.commitAfter(async (handle) => {
      try {
        return await (mode === 'write' ? callers.run(this, callback, handle) : callback(handle))
      } finally {
        this.#ended = true
        this.outer = Visit.#live(this.outer)
        // The callback may have closed its handle without awaiting that. A failed commit must still fail the whole.
        if (this.#closing) await this.#closing
      }
    })
  }

  /** As `call`, for a writer whose handle cannot commit. The signal ends it at once, whatever it is waiting for. */
  async callWhole<T>(callback: (handle: Handle) => T | PromiseLike<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted()
    this.whole = true
    const run = async () => {
      signal?.throwIfAborted()
      // Closing the store does not wait for a callback that was aborted.
      return this.#unlessAborted(this.call('write', callback), signal)
    }
    return this.#unlessAborted(this.connector.during(run, presentToCaller), signal)
  }

  admit(): void {}

  begin(need: Need): Awaitable<Transaction> {
    const { connector } = this
    const opening = need === 'read' && !this.whole ? 'read' : this.mayStepAside ? 'exclusive' : 'write'
    const begun = beginForCaller(connector, opening, () =>
      connector.begin(opening, this, this.#options.admitted),
    )
    return after(begun, (transaction) => (this.#begun = transaction))
  }

  promote(): boolean {
    return false
  }

  close(): Promise<void> {
    if (this.#closing) return this.#closing.catch(ignore)
    this.outer?.opened?.delete(this)
    const committed = this.handle.finish(CLOSED, true)
    const alone = this.#options.endedBy === 'user and store'
    this.#closing = alone ? committed.finally(() => this.connector.close()) : committed
    return this.#closing
  }

  present(error: unknown): unknown {
    const { present, mayRunAgain } = this.#options
    if (present || !this.endsItself) return (present ?? presentToCaller)(error)
    return this.outer && !(mayRunAgain && isFault(error, 'CONFLICT')) ? this.outer.present(error) : error
  }

  log(error: unknown): void {
    if (this.outer) this.outer.log(error)
    else warn(`A callback of afterCommit failed. ${inspect(error)}`)
  }

  makeWay(connector: Connector, opening: Opening): Promise<void> | undefined {
    if (opening !== 'read' && connector.sharesShelfWith(this.connector)) this.transaction?.stepAside()
    return this.outer?.makeWay(connector, opening)
  }

  #unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    if (!signal) return work
    return new Promise((resolve, reject) => {
      const abort = () => {
        if (this.handle.phase === 'committing') return
        this.abort(ABORTED)
        reject(signal.reason)
      }
      signal.addEventListener('abort', abort)
      if (signal.aborted) abort()
      work.finally(() => signal.removeEventListener('abort', abort)).then(resolve, reject)
    })
  }
}
