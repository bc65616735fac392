import { EventEmitter } from 'node:events'
import type { Store } from '@shelvedb/core'
import { entriesUnder, type Source, type StoreOptions, sourceFrom } from './source.ts'

export type { StoreOptions }

// biome-ignore lint/suspicious/noExplicitAny: Keyv's versions have different types for what a store holds
type Held = any

const expiryOf = (ttl: number | undefined) => ({
  ttl: ttl && ttl !== Number.POSITIVE_INFINITY ? ttl : undefined,
})

/** A storage adapter for Keyv 5 and 6. By default it keeps its entries in the shelf `keyv`. Give each Keyv its own. */
export class KeyvStore extends EventEmitter {
  /** The store that holds the entries, under keys that begin with `keyv:`. */
  readonly store: Store
  /** Keyv sets this. */
  namespace: string | undefined = undefined
  /** Keyv 5 offers `iterator` only for the dialects on a list of its own. */
  readonly opts: Record<string, unknown> = { dialect: 'sqlite' }
  readonly #source: Source

  constructor(options: StoreOptions = {}) {
    super()
    this.#source = sourceFrom(options, 'keyv')
    this.store = this.#source.store
  }

  // Keyv 6 recognises an adapter by its methods being `async`.

  /** Gives the entry, or undefined if it is missing or has expired. */
  async get(key: string): Promise<Held> {
    return this.store.get(this.#prefix + key)
  }

  /** As `get` for each key, from one state of the shelf. */
  async getMany(keys: string[]): Promise<Held[]> {
    return this.store.getMany(keys.map((key) => this.#prefix + key))
  }

  /** Whether the entry exists. */
  async has(key: string): Promise<boolean> {
    return this.store.has(this.#prefix + key)
  }

  /** As `has` for each key, from one state of the shelf. */
  async hasMany(keys: string[]): Promise<boolean[]> {
    return this.store.read((shelf) => Promise.all(keys.map((key) => shelf.has(this.#prefix + key))))
  }

  /** Stores the entry, for `ttl` milliseconds or for good. */
  async set(key: string, value: unknown, ttl?: number): Promise<boolean> {
    await this.store.set(this.#prefix + key, value, expiryOf(ttl))
    return true
  }

  /** Stores all of the entries or none. */
  async setMany(entries: { key: string; value: unknown; ttl?: number | undefined }[]): Promise<Held> {
    await this.store.write((shelf) =>
      Promise.all(entries.map(({ key, value, ttl }) => shelf.set(this.#prefix + key, value, expiryOf(ttl)))),
    )
    return entries.map(() => true)
  }

  /** Deletes the entry. Gives true if it was there. */
  async delete(key: string): Promise<boolean> {
    return this.store.delete(this.#prefix + key)
  }

  /** True if every key was there. */
  async deleteMany(keys: string[]): Promise<boolean> {
    const found = await this.store.write((shelf) =>
      Promise.all(keys.map((key) => shelf.delete(this.#prefix + key))),
    )
    return found.every(Boolean)
  }

  /** Deletes the entries of this namespace only. */
  async clear(): Promise<void> {
    return this.store.clear({ prefix: this.#prefix })
  }

  /** This namespace's keys and values, read a page at a time. */
  iterator(): AsyncGenerator<[string, Held], void> {
    return entriesUnder(this.store, this.#prefix)
  }

  /** Closes the store, unless you passed it in. */
  async disconnect(): Promise<void> {
    return this.#source.close()
  }

  /** The namespace is encoded, so that `a` does not include `a:b`. */
  get #prefix(): string {
    return `keyv:${encodeURIComponent(this.namespace ?? '')}:`
  }
}
