import { newDigest } from '../../digest.ts'
import type { Changes } from '../../kv/changes.ts'
import { expiryOf } from '../../kv/expiry.ts'
import type { Key } from '../../kv/keys.ts'
import { type Depth, VALUE } from './progress.ts'

/** Records are kept as they are up to this many bytes in all, and from then on as digests. */
const KEPT_BYTES = 2 ** 20

/** Null for a key that was missing or had expired. Without `record`, only its presence was read. */
type Seen = { record: Buffer | string | undefined; expiry: number; guarded: boolean } | null

const digestOf = (record: Buffer) => newDigest().update(record).digest('binary')

/** The state that is being read: its time, and whether the transaction has a key's lock and sees its newest value. */
export type Reading = { readonly now: number; guards(key: Key): boolean }

/** What a transaction has seen of single keys. */
export class KeyReads {
  readonly seen: Map<Key, Seen> = new Map()
  /** When the first of the keys expires. */
  firstExpiry: number = Number.POSITIVE_INFINITY
  readonly #expiring: boolean
  readonly #reading: Reading
  #keptBytes = 0

  constructor(expiring: boolean, reading: Reading) {
    this.#expiring = expiring
    this.#reading = reading
  }

  /** The first read of a key counts, as every later one agreed with it. */
  add(key: Key, record: Buffer | undefined, depth: Depth): void {
    const known = this.seen.get(key)
    if (known === undefined || (known && !known.record && depth === VALUE)) this.set(key, record, depth)
    else if (known) known.guarded ||= this.#guards(key, known.expiry)
  }

  set(key: Key, record: Buffer | undefined, depth: Depth = VALUE): void {
    if (!record) return void this.seen.set(key, null)
    const expiry = this.#expiryOf(record)
    if (expiry <= this.#reading.now) return void this.seen.set(key, null)
    const kept = depth === VALUE ? this.#keep(record) : undefined
    this.firstExpiry = Math.min(this.firstExpiry, expiry)
    this.seen.set(key, { record: kept, expiry, guarded: this.#guards(key, expiry) })
  }

  /** Brings the keys that were read up to date with the transaction's own commit. */
  follow(changes: Changes): void {
    if (changes.cleared) this.seen.clear()
    for (const [key, record] of changes.entries()) if (this.seen.has(key)) this.set(key, record ?? undefined)
  }

  /**
   * Whether a key is at the time `at` as it was seen. An expired record and a missing one are the same, so purging changes
   * nothing. A key that has expired since it was read has changed, as others may have acted on its absence.
   */
  holds(key: Key, record: Buffer | undefined, at: number): boolean {
    const seen = this.seen.get(key)
    if (!record || this.#expiryOf(record) <= at) return !seen
    if (!seen) return false
    if (seen.record === undefined) return true
    return typeof seen.record === 'string' ? seen.record === digestOf(record) : seen.record.equals(record)
  }

  /** Whether the key was there when it was read, and its time has run out by `at`. */
  lapsed(key: Key, at: number): boolean {
    return (this.seen.get(key)?.expiry ?? Number.POSITIVE_INFINITY) <= at
  }

  /**
   * Whether `changes` only update a key that has lapsed under its lock, and leave it expired. Nobody can tell that
   * from a commit in the key's last moment, so a counter need not conflict at the end of its window.
   */
  updatedInVain(key: Key, changes: Changes, at: number): boolean {
    const written = changes.get(key)
    if (!this.seen.get(key)?.guarded || !this.lapsed(key, at) || !written || this.#expiryOf(written) > at)
      return false
    return !changes.cleared && changes.userKeys().every((other) => other === key)
  }

  #guards(key: Key, expiry: number): boolean {
    return expiry !== Number.POSITIVE_INFINITY && this.#reading.guards(key)
  }

  #keep(record: Buffer): Buffer | string {
    // A small Buffer is a slice of a shared slab, and may keep all of that alive.
    this.#keptBytes += Math.max(record.length, 1024)
    return this.#keptBytes <= KEPT_BYTES ? record : digestOf(record)
  }

  #expiryOf(record: Buffer): number {
    return (this.#expiring ? expiryOf(record) : undefined) ?? Number.POSITIVE_INFINITY
  }
}
