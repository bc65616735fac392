import { attempt } from '../awaitable.ts'
import { warn } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import { expiryOf, withExpiry, withoutExpiry } from '../kv/expiry.ts'
import type { Key } from '../kv/keys.ts'
import type { Transaction } from '../tx/transaction.ts'
import type { EntryCodec } from './entry-codec.ts'

export interface Cached {
  value: unknown
  /** The record that the value was read from or written as. */
  record: Buffer
  /** Present if `record` is a schema's output for the value. Tells whether the value is still as it was then. */
  asGiven?: ((value: unknown) => boolean) | undefined
  /** For a schema's output, the input that it came from, which its user may still change. */
  input?: Cached | undefined
}

/*
 * Looking for changes means encoding each object. So that many syncs of many objects do not take quadratic time, the syncs
 * of a transaction have a budget of looks. Past it, one looks only at the objects that were used lately. A commit looks at all.
 */
const FREE_LOOKS = 30_000
const LOOKS_PER_OBJECT = 4
const RECENT = 1000

/** The objects that a handle has given out or been given, so that changes to them can be found. */
export class Writeback {
  readonly #cached = new Map<Key, Cached>()
  /** The keys that were used since the last `sync` and shortly before, the one used last at the end. */
  readonly #recent = new Set<Key>()
  #looks = FREE_LOOKS
  #warned = false
  readonly #codec: EntryCodec
  readonly #transaction: Transaction
  readonly #outer: Writeback | undefined

  /** A nested transaction has an `outer` cache. It gets copies, so that a throw also undoes its changes in place. */
  constructor(codec: EntryCodec, transaction: Transaction, outer: Writeback | undefined) {
    this.#codec = codec
    this.#transaction = transaction
    this.#outer = outer
  }

  read(key: Key, stored: Buffer): unknown {
    const known = this.#followed(key)
    if (known && this.#standsFor(key, known, stored)) return this.keep(key, known)
    const record = this.#outer ? this.#outer.#withChangesInPlace(key, stored) : stored
    const current = known && this.#outer ? known.record : record
    return this.keep(key, {
      value: this.#codec.decode(key, current),
      record: current,
      input: known?.asGiven && known.record.equals(current) ? known : undefined,
    })
  }

  /** At a nested transaction's commit, its objects pass to the outer cache, and replace those that it wrote over. */
  handOver(changes: Changes | undefined): void {
    const outer = this.#outer
    if (!outer) return
    if (changes?.cleared) outer.clear()
    for (const key of changes?.keys() ?? []) outer.forget(key)
    for (const [key, cached] of this.#cached) outer.keep(key, outer.#cached.get(key) ?? cached)
  }

  adopt(earlier: Writeback, key: Key): void {
    const cached = earlier.#cached.get(key)
    earlier.forget(key)
    if (cached) this.keep(key, cached)
  }

  /** As `changed`, for objects that will not be stored. One that could not be counts as changed. */
  changedKeys(): Key[] {
    const differs = (key: Key) => this.#differs(key, this.#followed(key) as Cached)
    return [...this.#cached.keys()].filter((key) =>
      attempt(
        () => differs(key),
        () => true,
      ),
    )
  }

  /** A write of this value has failed. If it is the key's own object, that counts as unchanged for as long as it stays so. */
  refuse(key: Key, value: unknown): void {
    const cached = this.#followed(key)
    if (!cached || cached.value !== value) return
    const refused = this.#codec.encode(key, value)
    const asGiven = (now: unknown) => this.#codec.encode(key, now).equals(refused)
    this.keep(key, { value, record: cached.record, asGiven })
  }

  /** Gives the value. */
  keep(key: Key, cached: Cached): unknown {
    const { value } = cached
    this.#recent.delete(key)
    if (typeof value === 'object' && value !== null) {
      if (!this.#cached.has(key)) this.#looks += LOOKS_PER_OBJECT
      this.#cached.set(key, cached)
      this.#recent.add(key)
    } else this.#cached.delete(key)
    return value
  }

  forget(key: Key): void {
    this.#cached.delete(key)
    this.#recent.delete(key)
  }

  clear(): void {
    this.#cached.clear()
    this.#recent.clear()
  }

  /** Before a query, one that cannot be encoded is passed over. */
  changed(then: 'end' | 'sync' | 'query' | { key: Key }): [Key, Cached][] {
    const keys = typeof then === 'object' ? [then.key] : this.#toLookAt(then === 'end')
    return keys.flatMap((key): [Key, Cached][] => {
      try {
        const cached = this.#followed(key)
        return cached && this.#differs(key, cached) ? [[key, cached]] : []
      } catch (error) {
        if (then === 'end' || then === 'sync') throw error
        return []
      }
    })
  }

  #toLookAt(last: boolean): Key[] {
    const all = last || this.#cached.size <= Math.max(this.#looks, this.#recent.size)
    const recent = [...this.#recent]
    if (all && this.#cached.size > recent.length) this.#looks -= this.#cached.size
    if (!all) this.#warnOfBudget()
    for (const key of recent.slice(0, -RECENT)) this.#recent.delete(key)
    return all ? [...this.#cached.keys()] : recent
  }

  #warnOfBudget(): void {
    if (this.#warned) return
    this.#warned = true
    const problem = `A transaction with writeback keeps ${this.#cached.size} objects, so sync() and indexes now look only at those that were used lately.`
    warn(`${problem} A change to an older one is saved at the end. For bulk work, turn writeback off.`)
  }

  /** The key's object, or the schema's input that it came from if only that has been changed. */
  #followed(key: Key): Cached | undefined {
    const cached = this.#cached.get(key)
    return cached?.input && this.#differs(key, cached.input) && !this.#differs(key, cached)
      ? cached.input
      : cached
  }

  /** Whether a read should give this object. One that its user has changed must never be replaced. */
  #standsFor(key: Key, known: Cached, stored: Buffer): boolean {
    // After a `sync` a parallel writer may find the key changed. If the object was changed too, the commit conflicts.
    const current = this.#outer !== undefined || known.record.equals(stored)
    if (current && !known.asGiven) return true
    if (this.#differs(key, known)) return true
    // It is a schema's input, which will do if the schema has left it as it was.
    return (
      current &&
      (attempt(
        () => !this.#differs(key, { ...known, asGiven: undefined }),
        () => false,
      ) as boolean)
    )
  }

  #differs(key: Key, { value, record, asGiven }: Cached): boolean {
    if (asGiven) return !asGiven(value)
    const codec = this.#codec
    const now = codec.encode(key, value)
    // Python, or another codec, spells the same value in other bytes.
    return !now.equals(withoutExpiry(record)) && !now.equals(codec.encode(key, codec.decode(key, record)))
  }

  /** The record as this cache, and those around it, would write it back now. */
  #withChangesInPlace(key: Key, stored: Buffer): Buffer {
    const record = this.#outer ? this.#outer.#withChangesInPlace(key, stored) : stored
    const known = this.#followed(key)
    if (!known || known.asGiven?.(known.value)) return record
    if (!known.record.equals(record)) {
      if (this.#outer || !this.#differs(key, known)) return record
      // Another has written the key since a `sync`, so whatever becomes of this change must conflict.
      this.#transaction.relyOn(key, known.record)
    }
    const bytes = this.#codec.encode(key, known.value)
    const expiry = this.#transaction.engine.expiring ? expiryOf(record) : undefined
    return expiry === undefined ? bytes : withExpiry(bytes, expiry)
  }
}
