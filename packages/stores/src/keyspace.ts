import { createHash } from 'node:crypto'
import type { ExpiryOptions, Shelf, Store } from '@shelvedb/core'

// biome-ignore lint/suspicious/noExplicitAny: each library has its own type for what a store holds
type Held = any
type Place = Pick<Shelf, 'get' | 'set'> | Store

const MOST_KEY_BYTES = 1920

const fits = (key: string) => key.isWellFormed() && Buffer.byteLength(key) <= MOST_KEY_BYTES
const digestOf = (text: string) => createHash('sha256').update(text, 'utf16le').digest('base64url')

/**
 * A library's entries under one prefix. A key that no shelf can have, such as a long URL, is stored as its digest, under
 * a second prefix, and its record is then the key and the value.
 */
export class Keyspace {
  readonly #store: Store
  readonly #prefix: string

  constructor(store: Store, prefix: string) {
    this.#store = store
    this.#prefix = prefix
  }

  /** The shelf's key. */
  keyOf(key: string): string {
    return fits(this.#prefix + key) ? this.#prefix + key : this.#digested + digestOf(String(key))
  }

  async get(key: string, place: Place = this.#store): Promise<Held> {
    return this.#valueIn(key, await place.get(this.keyOf(key)))
  }

  async getMany(keys: string[]): Promise<Held[]> {
    const records = await this.#store.getMany(keys.map((key) => this.keyOf(key)))
    return keys.map((key, at) => this.#valueIn(key, records[at]))
  }

  set(key: string, value: unknown, expiry: ExpiryOptions, place: Place = this.#store): Promise<void> {
    return place.set(this.keyOf(key), fits(this.#prefix + key) ? value : [String(key), value], expiry)
  }

  /** It reads a page at a time, so a slow loop holds nothing. */
  async *entries(): AsyncGenerator<[string, Held], void> {
    for (const prefix of [this.#prefix, this.#digested]) {
      let cursor: string | undefined
      do {
        const page = await this.#store.page({ prefix, cursor })
        for (const [key, record] of page.entries)
          yield prefix === this.#prefix ? [key.slice(prefix.length), record] : record
        cursor = page.cursor
      } while (cursor)
    }
  }

  /** Those that begin so. */
  keys(start: string): Promise<string[]> {
    return this.#store.read(async (shelf) => {
      const prefix = this.#prefix + start
      const keys: string[] = []
      if (fits(prefix))
        for await (const key of shelf.keys({ prefix })) keys.push(key.slice(this.#prefix.length))
      for await (const [key] of shelf.values({ prefix: this.#digested }))
        if (key.startsWith(start)) keys.push(key)
      return keys
    })
  }

  count(): Promise<number> {
    return this.#store.read(
      async (shelf) =>
        (await shelf.count({ prefix: this.#prefix })) + (await shelf.count({ prefix: this.#digested })),
    )
  }

  /** Deletes those that begin so. */
  clear(start = ''): Promise<void> {
    return this.#store.write(async (shelf) => {
      if (fits(this.#prefix + start)) await shelf.clear({ prefix: this.#prefix + start })
      for await (const [key, record] of shelf.entries({ prefix: this.#digested }))
        if (start === '' || record[0].startsWith(start)) await shelf.delete(key)
    })
  }

  get #digested(): string {
    return `${this.#prefix.split(':', 1)}#${digestOf(this.#prefix)}:`
  }

  #valueIn(key: string, record: Held): Held {
    return fits(this.#prefix + key) ? record : record?.[1]
  }
}
