import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import type { Key } from '../backends/keys.ts'
import { isFault } from '../errors.ts'
import type { Flag } from '../shelf/arguments.ts'
import { Handle, type Owner } from '../shelf/handle.ts'
import type { Mode, Opening, Transaction } from '../shelf/transaction.ts'
import { beginForCaller, type Caller, callers, type Holder, ownHolder, presentToCaller } from './caller.ts'
import type { Connector } from './connector.ts'
import type { Opener } from './database.ts'

/** Who ends the handle: a callback's return, its user, or its user along with the store it alone uses. */
export type Ending = 'callback' | 'user' | 'user and store'

const CLOSED = 'The handle is closed. Open a new one.'

/** Owns a handle that a store gives out: one transaction, begun before its user gets it. */
export class StoreTransaction implements Owner, Opener, Caller {
  readonly readOnlyAdvice: string = "To write, use store.write, or open it with the flag 'c' or 'w'."
  readonly present: (error: unknown) => unknown
  readonly connector: Connector
  outer: Caller | undefined
  cancel: ((reason: unknown) => void) | undefined = undefined
  opened: Set<Holder> | undefined = undefined
  admitted = false
  /** How it begins if it is a writer. */
  writing: Opening = 'write'
  /** If so, a conflict is no failure yet, and so is not presented, which would log it. */
  mayRunAgain = false
  readonly #handle: Handle
  readonly #ending: Ending
  #begun: Transaction | undefined
  #ended = false
  #closing: Promise<void> | undefined

  constructor(connector: Connector, ending: Ending, present?: (error: unknown) => unknown) {
    this.#handle = new Handle(connector.codec, this)
    this.connector = connector
    this.#ending = ending
    this.outer = StoreTransaction.#live(callers.getStore())
    const presentToOuter = (error: unknown) =>
      this.outer && !(this.mayRunAgain && isFault(error, 'CONFLICT')) ? this.outer.present(error) : error
    this.present = present ?? (ending === 'callback' ? presentToOuter : presentToCaller)
  }

  /** Skips callbacks that have returned. Where each starts the next, they would otherwise form a chain without end. */
  static #live(caller: Caller | undefined): Caller | undefined {
    let live = caller
    while (live instanceof StoreTransaction && live.#ended) live = live.outer
    return live
  }

  get label(): string {
    const what = this.#ending === 'callback' ? 'a callback of the store' : 'an open handle'
    let origin = this.outer
    while (origin instanceof StoreTransaction) origin = origin.outer
    return origin ? `${what} in ${origin.label}` : what
  }

  get transaction(): Transaction | undefined {
    return this.#handle.decoded?.transaction
  }

  /** The conflict that it has met, if none of its writes were stored before that. */
  get undoneConflict(): Error | undefined {
    return this.#begun?.synced ? undefined : this.#begun?.conflict
  }

  get firstReads(): readonly Key[] | undefined {
    return this.#handle.firstReads
  }

  get endsItself(): boolean {
    return this.#ending === 'callback'
  }

  /** Gives the handle once its transaction has begun. The signal cancels the wait. */
  start(flag: Flag, signal?: AbortSignal): Awaitable<Handle> {
    signal?.throwIfAborted()
    const handle = this.#handle
    const started = attempt(
      () =>
        after(handle.begin(flag === 'r' ? 'read' : this.writing), (decoded) => {
          if (flag === 'n') decoded.clear()
          if (this.outer && !this.endsItself) this.outer.opened = (this.outer.opened ?? new Set()).add(this)
          return handle
        }),
      async (error) => {
        if (this.#ending === 'user and store') await this.connector.close()
        throw this.present(error)
      },
    )
    if (!signal || !(started instanceof Promise)) return started
    return new Promise((resolve, reject) => {
      const abort = () => {
        const reason = handle.abort(CLOSED)
        this.cancel?.(reason)
        reject(signal.reason)
      }
      signal.addEventListener('abort', abort)
      started.finally(() => signal.removeEventListener('abort', abort)).then(resolve, reject)
    })
  }

  /** Runs a callback within the transaction, which then ends. */
  async run<T>(flag: Flag, callback: (handle: Handle) => T | PromiseLike<T>): Promise<T> {
    await this.start(flag)
    return this.#conclude(callback, this.#begun?.writer || this.#begun?.holds() ? 'holding' : 'free')
  }

  /** Makes one call of the handle at once, so that its arguments are taken now. That call begins the transaction. */
  runCall<T>(need: Mode, call: (handle: Handle) => Promise<T>): Promise<T> {
    return this.#conclude(call, need === 'write' ? 'holding' : 'free')
  }

  /** A callback that is `holding` a lock becomes the caller of what it calls, so that a wait for itself is noticed. */
  #conclude<T>(callback: (handle: Handle) => T | PromiseLike<T>, locks: 'holding' | 'free'): Promise<T> {
    const handle = this.#handle
    return handle.commitAfter(async () => {
      try {
        return await (locks === 'holding' ? callers.run(this, callback, handle) : callback(handle))
      } finally {
        this.#ended = true
        this.outer = StoreTransaction.#live(this.outer)
        // The callback may have closed its handle without awaiting that. A failed commit must still fail the whole.
        if (this.#closing) await this.#closing
      }
    })
  }

  begin(mode: Opening): Awaitable<Transaction> {
    return after(beginForCaller(this.connector, mode, this), (transaction) => (this.#begun = transaction))
  }

  ownHolder(key?: Key): string | undefined {
    return ownHolder(this, this.outer, key)
  }

  commitTo(connector: Connector): Promise<void> | undefined {
    return this.outer?.commitTo(connector)
  }

  close(): Promise<void> {
    if (this.#closing) return this.#closing.catch(ignore)
    this.outer?.opened?.delete(this)
    const handle = this.#handle
    const committed = Promise.resolve(handle.finish(CLOSED, () => handle.commit()))
    this.#closing =
      this.#ending === 'user and store' ? committed.finally(() => this.connector.close()) : committed
    return this.#closing
  }
}
