import { AsyncLocalStorage } from 'node:async_hooks'
import type { Awaitable } from '../awaitable.ts'
import { shared } from '../copies.ts'
import type { Indexes } from '../indexes/step.ts'
import type { Key } from '../kv/keys.ts'
import { Handle, Owner } from '../shelf/handle.ts'
import type { Opener, Opening } from '../tx/engine.ts'
import type { Transaction } from '../tx/transaction.ts'
import type { Connector } from './connector.ts'

export const callers: AsyncLocalStorage<Caller> = shared('callers', new AsyncLocalStorage())

/** The owner of a handle, on whose behalf code may be running: a request, or a visit to a store. */
export abstract class Caller extends Owner implements Opener {
  readonly connector: Connector
  readonly handle: Handle
  cancel: ((reason: unknown) => void) | undefined = undefined
  /** The caller that this one runs within. */
  outer: Caller | undefined = undefined
  /** The handles that its code has opened and not yet closed. */
  opened: Set<Caller> | undefined = undefined

  constructor(connector: Connector) {
    super()
    this.connector = connector
    this.handle = new Handle(connector.codec, this)
  }

  /** For the log only: it may name a URL. */
  abstract get label(): string
  abstract readonly endsItself: boolean
  abstract get mayStepAside(): boolean
  /** The innermost caller whose code began the transaction. */
  protected abstract get beginner(): Caller | undefined
  /** Its code is about to begin another transaction. Returns the wait for any commit of its own that must come first. */
  abstract makeWay(connector: Connector, opening: Opening): Promise<void> | undefined

  get indexes(): Indexes {
    return this.connector.indexes
  }

  get firstReads(): readonly Key[] | undefined {
    return this.handle.firstReads
  }

  get transaction(): Transaction | undefined {
    return this.handle.records?.transaction
  }

  ownHolder(key?: Key): string | undefined {
    for (let link = this.beginner; link; link = link.outer) {
      for (const holder of [link, ...(link.opened ?? [])]) {
        const sameShelf = holder !== this && holder.connector.sharesShelfWith(this.connector)
        if (sameShelf && holder.transaction?.holds(key)) return holder.label
      }
    }
    return undefined
  }

  /** Rolls back now, and leaves the queue for the lock. */
  abort(reason: string): void {
    const error = this.handle.abort(reason)
    this.cancel?.(error)
  }
}

export function presentToCaller(error: unknown): unknown {
  const caller = callers.getStore()
  return caller ? caller.present(error) : error
}

/**
 * Begins a transaction of the store's. A request that has answered may believe that it has committed, while its
 * response is still held. So its commit goes first: a reader sees it, and a single writer queues behind it.
 */
export function beginForCaller(
  connector: Connector,
  opening: Opening,
  begin: () => Awaitable<Transaction>,
): Awaitable<Transaction> {
  const commit = callers.getStore()?.makeWay(connector, opening)
  return commit && (opening === 'read' || connector.settings.parallel) ? commit.then(begin, begin) : begin()
}
