import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import type { Flag } from '../shelf/arguments.ts'
import { Handle, type Owner } from '../shelf/handle.ts'
import type { Mode, Transaction } from '../shelf/transaction.ts'
import { beginForCaller, callers, presentToCaller } from './caller.ts'
import type { Connector } from './connector.ts'
import type { Opener } from './database.ts'

/** Who ends the handle: a callback's return, its user, or its user along with the store it alone uses. */
export type Ending = 'callback' | 'user' | 'user and store'

const CLOSED = 'The shelf is closed. Open it again.'

/** Owns a handle that a store gives out: one transaction, begun before its user gets it. */
export class StoreTransaction implements Owner, Opener {
  readonly readOnlyAdvice: string = "To write, use store.write, or open it with the flag 'c' or 'w'."
  readonly label: string
  readonly present: (error: unknown) => unknown
  cancel: ((reason: unknown) => void) | undefined = undefined
  readonly #handle: Handle
  readonly #connector: Connector
  readonly #ending: Ending
  #closing: Promise<void> | undefined

  constructor(connector: Connector, ending: Ending, present: (error: unknown) => unknown = presentToCaller) {
    this.#handle = new Handle(connector.layout, this)
    this.#connector = connector
    this.#ending = ending
    this.present = present
    const caller = callers.getStore()
    const what = ending === 'callback' ? 'a callback of the store' : 'an open handle'
    this.label = caller ? `${what} in ${caller.label}` : what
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
        after(handle.begin(flag === 'r' ? 'read' : 'write'), (contents) => {
          if (flag === 'n') contents.clear()
          return handle
        }),
      async (error) => {
        if (this.#ending === 'user and store') await this.#connector.close()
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
    const handle = await this.start(flag)
    return handle.commitAfter(async () => {
      try {
        return await callback(handle)
      } finally {
        // The callback may have closed its shelf without awaiting that. A failed commit must still fail the whole.
        if (this.#closing) await this.#closing
      }
    })
  }

  begin(mode: Mode): Awaitable<Transaction> {
    return beginForCaller(this.#connector, mode, this)
  }

  close(): Promise<void> {
    if (this.#closing) return this.#closing.catch(ignore)
    const handle = this.#handle
    const committed = Promise.resolve(handle.finish(CLOSED, () => handle.commit()))
    this.#closing =
      this.#ending === 'user and store' ? committed.finally(() => this.#connector.close()) : committed
    return this.#closing
  }
}
