import type { Changes } from '../backends/changes.ts'
import type { Key } from '../backends/contract.ts'
import { expiryOf, withExpiry, withoutExpiry } from '../codecs/record.ts'
import type { Layout } from './layout.ts'

export interface Cached {
  value: unknown
  /** The record that the value was read from or written as. */
  record: Buffer
}

/** The objects that a handle has given out or been given, so that changes to them can be found. */
export class Writeback {
  readonly cached: Map<Key, Cached> = new Map()
  readonly #layout: Layout
  readonly #outer: Writeback | undefined

  constructor(layout: Layout, outer?: Writeback) {
    this.#layout = layout
    this.#outer = outer
  }

  /** The cache of a nested transaction. That gets copies, so that a throw also undoes its changes in place. */
  nest(): Writeback {
    return new Writeback(this.#layout, this)
  }

  read(key: Key, stored: Buffer): unknown {
    const known = this.cached.get(key)
    // After a `sync` a parallel writer may find the key changed. If the object was changed too, the commit conflicts.
    if (known && (this.#outer || known.record.equals(stored) || this.#differs(key, known))) return known.value
    const record = this.#outer ? this.#outer.#withChangesInPlace(key, stored) : stored
    const value = this.#layout.decode(key, record)
    this.keep(key, value, record)
    return value
  }

  /** At a nested transaction's commit, its objects pass to the outer cache, and replace those that it wrote over. */
  handOver(changes: Changes | undefined): void {
    const outer = this.#outer?.cached
    if (!outer) return
    if (changes?.cleared) outer.clear()
    for (const key of changes?.entries.keys() ?? []) outer.delete(key)
    for (const [key, cached] of this.cached) if (!outer.has(key)) outer.set(key, cached)
  }

  keep(key: Key, value: unknown, record: Buffer): void {
    if (typeof value === 'object' && value !== null) this.cached.set(key, { value, record })
    else this.cached.delete(key)
  }

  changed(): [Key, Cached][] {
    return [...this.cached].filter(([key, cached]) => this.#differs(key, cached))
  }

  #differs(key: Key, { value, record }: Cached): boolean {
    const layout = this.#layout
    const now = layout.encode(key, value)
    // Python, or another codec, spells the same value in other bytes.
    return !now.equals(withoutExpiry(record)) && !now.equals(layout.encode(key, layout.decode(key, record)))
  }

  /** The record as this cache, and those around it, would write it back now. */
  #withChangesInPlace(key: Key, stored: Buffer): Buffer {
    const record = this.#outer ? this.#outer.#withChangesInPlace(key, stored) : stored
    const known = this.cached.get(key)
    if (!known?.record.equals(record)) return record
    const bytes = this.#layout.encode(key, known.value)
    const expiry = this.#layout.expiring ? expiryOf(record) : undefined
    return expiry === undefined ? bytes : withExpiry(bytes, expiry)
  }
}
