import { createHash } from 'node:crypto'
import { inspect } from 'node:util'
import type { Store } from '@shelvedb/core'
import { Keyspace } from './keyspace.ts'
import { type Source, type StoreOptions, sourceFrom } from './source.ts'

export type { StoreOptions }

/** The options of `RateLimitStore`. */
export interface RateLimitStoreOptions extends StoreOptions {
  /** Keeps this limiter's counts apart from those of others. By default, limiters with the same window, and the same number or function as their limit, share theirs. */
  prefix?: string | undefined
}

/** A client's count in its current window, and the time at which that window ends. */
export interface Hits {
  totalHits: number
  resetTime: Date
}

const PREFIX = 'rate-limit:'

/** A store for express-rate-limit. By default it keeps its counts in the shelf `rate-limits`. */
export class RateLimitStore {
  /** The store that holds the counts, under keys that begin with `rate-limit:`. */
  readonly store: Store
  /** The option of that name, or else a name made from the window and the limit. */
  prefix: string
  readonly #source: Source
  readonly #named: boolean
  #windowMs = 60_000

  constructor({ prefix, ...options }: RateLimitStoreOptions = {}) {
    this.#source = sourceFrom(options, 'rate-limits')
    this.store = this.#source.store
    this.#named = prefix !== undefined
    this.prefix = prefix ?? ''
  }

  /** express-rate-limit calls this with its options. */
  init({ windowMs, limit }: { windowMs: number; limit?: unknown }): void {
    if (Number.isNaN(Number(windowMs)))
      throw new TypeError(`The option windowMs must be a number, not ${inspect(windowMs)}.`)
    this.#windowMs = Math.min(Number(windowMs), Number.MAX_SAFE_INTEGER)
    if (this.#named) return
    // A function is known by its source, which is the same in every process of the app.
    const name =
      typeof limit === 'function'
        ? createHash('sha256').update(String(limit)).digest('hex').slice(0, 8)
        : limit
    this.prefix = `${name}-in-${windowMs}ms`
    // Functions from one factory have the same source, and express-slow-down always has the limit 0.
    const owner = typeof limit === 'function' ? limit : undefined
    const rank = owner || limit === 0 ? this.#source.rank(PREFIX + this.prefix, owner) : 1
    if (rank > 1) this.prefix += `-${rank}`
  }

  /** Returns the client's count, or undefined if it has no window. */
  get(client: string): Promise<Hits | undefined> {
    const key = this.#keys.keyOf(client)
    return this.store.read(async (shelf) => {
      const [totalHits, expiresAt] = await Promise.all([shelf.get(key), shelf.expiresAt(key)])
      return expiresAt === undefined ? undefined : { totalHits, resetTime: new Date(expiresAt) }
    })
  }

  /** Counts one request. The client's first request begins its window. */
  increment(client: string): Promise<Hits> {
    const key = this.#keys.keyOf(client)
    return this.store.write(async (shelf) => {
      await shelf.setDefault(key, 0, { ttl: this.#windowMs })
      const totalHits = await shelf.update(key, (hits = 0) => hits + 1)
      return { totalHits, resetTime: new Date((await shelf.expiresAt(key)) ?? Date.now()) }
    })
  }

  /** Takes one request off the count, as for `skipFailedRequests`. */
  decrement(client: string): Promise<void> {
    const key = this.#keys.keyOf(client)
    return this.store.write(async (shelf) => {
      await shelf.lock(key)
      const expiresAt = await shelf.expiresAt(key)
      if (expiresAt) await shelf.update(key, (hits = 0) => Math.max(hits - 1, 0), { expiresAt })
    })
  }

  /** Forgets the client's count. */
  async resetKey(client: string): Promise<void> {
    await this.store.delete(this.#keys.keyOf(client))
  }

  /** Forgets the counts of all of this limiter's clients. */
  resetAll(): Promise<void> {
    return this.#keys.clear()
  }

  /** Closes the store, unless you passed it in. */
  shutdown(): Promise<void> {
    return this.#source.close()
  }

  get #keys(): Keyspace {
    return new Keyspace(this.store, `${PREFIX}${encodeURIComponent(this.prefix)}:`)
  }
}
