import { AsyncLocalStorage } from 'node:async_hooks'
import type { Awaitable } from '../awaitable.ts'
import type { Mode, Transaction } from '../shelf/transaction.ts'
import type { Connector } from './connector.ts'
import type { Opener } from './database.ts'

/** The request on whose behalf code is running. */
export interface Caller {
  /** For the log only: it names a URL. */
  readonly label: string
  /** The error as that request's client may see it. */
  present(error: unknown): unknown
  /** If the request has answered, starts its commit to this store now, and gives the wait for that commit. */
  commitTo(connector: Connector): Promise<void> | undefined
}

export const callers: AsyncLocalStorage<Caller> = new AsyncLocalStorage()

export function presentToCaller(error: unknown): unknown {
  const caller = callers.getStore()
  return caller ? caller.present(error) : error
}

/**
 * Begins a transaction of the store's. A request that has answered may believe that it has committed, while its
 * response is still held. So its commit goes first: a reader sees it, and a writer does not wait for it in vain.
 */
export function beginForCaller(connector: Connector, mode: Mode, opener: Opener): Awaitable<Transaction> {
  const commit = callers.getStore()?.commitTo(connector)
  if (!commit || mode === 'write') return connector.begin(mode, opener)
  const begin = () => connector.begin(mode, opener)
  return commit.then(begin, begin)
}
