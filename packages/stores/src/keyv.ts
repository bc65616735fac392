import { EventEmitter } from 'node:events'
import type { Store } from '@shelvedb/core'
import { Keyspace } from './keyspace.ts'
import { lifetimeOf } from './lifetime.ts'
import { type Source, type StoreOptions, sourceFrom } from './source.ts'

export type { StoreOptions }

// biome-ignore lint/suspicious/noExplicitAny: Keyv's versions have different types for what a store holds
type Held = any

const expiryOf = (ttl: unknown) => ({ ttl: lifetimeOf(ttl) })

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

  /** Returns the entry, or undefined if it is missing or has expired. */
  async get(key: string): Promise<Held> {
    return this.#keys.get(key)
  }

  /** As `get` for each key, from one state of the shelf. */
  async getMany(keys: string[]): Promise<Held[]> {
    return this.#keys.getMany(keys)
  }

  /** Whether the entry exists. */
  async has(key: string): Promise<boolean> {
    return this.store.has(this.#keys.keyOf(key))
  }

  /** As `has` for each key, from one state of the shelf. */
  async hasMany(keys: string[]): Promise<boolean[]> {
    return this.store.read((shelf) => Promise.all(keys.map((key) => shelf.has(this.#keys.keyOf(key)))))
  }

  /** Stores the entry, for `ttl` milliseconds or for good. */
  async set(key: string, value: unknown, ttl?: number): Promise<boolean> {
    await this.#keys.set(key, value, expiryOf(ttl))
    return true
  }

  /** Stores all of the entries or none. */
  async setMany(entries: { key: string; value: unknown; ttl?: number | undefined }[]): Promise<Held> {
    await this.store.write((shelf) =>
      Promise.all(entries.map(({ key, value, ttl }) => this.#keys.set(key, value, expiryOf(ttl), shelf))),
    )
    return entries.map(() => true)
  }

  /** Deletes the entry. Returns true if it was there. */
  async delete(key: string): Promise<boolean> {
    return this.store.delete(this.#keys.keyOf(key))
  }

  /** True if every key was there. */
  async deleteMany(keys: string[]): Promise<boolean> {
    const found = await this.store.write((shelf) =>
      Promise.all(keys.map((key) => shelf.delete(this.#keys.keyOf(key)))),
    )
    return found.every(Boolean)
  }

  /** Deletes the entries of this namespace only. */
  async clear(): Promise<void> {
    return this.#keys.clear()
  }

  /** This namespace's keys and values, read a page at a time. */
  iterator(): AsyncGenerator<[string, Held], void> {
    return this.#keys.entries()
  }

  /** Closes the store, unless you passed it in. */
  async disconnect(): Promise<void> {
    return this.#source.close()
  }

  /** The namespace is encoded, so that `a` does not include `a:b`. */
  get #keys(): Keyspace {
    return new Keyspace(this.store, `keyv:${encodeURIComponent(this.namespace ?? '')}:`)
  }
}
