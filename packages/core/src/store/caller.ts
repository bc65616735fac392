import { AsyncLocalStorage } from 'node:async_hooks'
import type { Awaitable } from '../awaitable.ts'
import type { Key } from '../backends/keys.ts'
import type { Opening, Transaction } from '../shelf/transaction.ts'
import type { Connector } from './connector.ts'
import type { Opener } from './database.ts'

/** The owner of a handle. */
export interface Holder {
  /** For the log only: it may name a URL. */
  readonly label: string
  readonly connector: Connector
  readonly transaction: Transaction | undefined
}

/** The request, or the callback of a store, on whose behalf code is running. */
export interface Caller extends Holder {
  /** The caller that this one runs within. */
  readonly outer: Caller | undefined
  /** The handles that its code has opened and not yet closed. */
  opened: Set<Holder> | undefined
  /** The error as the request's client may see it. */
  present(error: unknown): unknown
  /** If the request has answered, starts its commit to this store now, and gives the wait for that commit. */
  commitTo(connector: Connector): Promise<void> | undefined
}

export const callers: AsyncLocalStorage<Caller> = new AsyncLocalStorage()

export function presentToCaller(error: unknown): unknown {
  const caller = callers.getStore()
  return caller ? caller.present(error) : error
}

/** The label of whoever, from `caller` outwards, holds the lock that `waiter` waits for: a key's, or the shelf's. */
export function ownHolder(waiter: Holder, caller: Caller | undefined, key?: Key): string | undefined {
  for (let link = caller; link; link = link.outer) {
    for (const holder of [link, ...(link.opened ?? [])]) {
      if (
        holder !== waiter &&
        holder.connector.sharesShelfWith(waiter.connector) &&
        holder.transaction?.holds(key)
      )
        return holder.label
    }
  }
  return undefined
}

/**
 * Begins a transaction of the store's. A request that has answered may believe that it has committed, while its
 * response is still held. So its commit goes first: a reader sees it, and a single writer queues behind it.
 */
export function beginForCaller(
  connector: Connector,
  opening: Opening,
  opener: Opener,
): Awaitable<Transaction> {
  const commit = callers.getStore()?.commitTo(connector)
  if (!commit || (opening !== 'read' && !connector.parallel)) return connector.begin(opening, opener)
  const begin = () => connector.begin(opening, opener)
  return commit.then(begin, begin)
}
