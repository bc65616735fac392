import type { Changes } from '../backends/changes.ts'
import type { Key } from '../backends/keys.ts'
import { expiryOf } from '../codecs/record.ts'
import type { Detail } from '../shelf/transaction.ts'
import { newDigest } from './digest.ts'

/** Records are kept as they are up to this many bytes in all, and from then on as digests. */
const KEPT_BYTES = 2 ** 20

/** Null for a key that was missing or had expired. Without `record`, only its presence was read. */
type Seen = { record: Buffer | string | undefined; expiry: number; guarded: boolean } | null

const digestOf = (record: Buffer) => newDigest().update(record).digest('binary')

export interface Reading {
  /** Whether keys may expire. */
  readonly expiring: boolean
  readonly changes: Changes
  /** Whether the transaction has the key's lock, and sees its newest value. */
  guards(key: Key): boolean
}

/** What a transaction has seen of single keys. */
export class KeyReads {
  readonly seen: Map<Key, Seen> = new Map()
  readonly #reading: Reading
  #keptBytes = 0

  constructor(reading: Reading) {
    this.#reading = reading
  }

  /** The first read of a key counts, as every later one agreed with it. */
  add(key: Key, record: Buffer | undefined, detail?: Detail): void {
    const known = this.seen.get(key)
    if (known === undefined || (known && !known.record && !detail)) this.set(key, record, detail)
    else if (known) known.guarded ||= this.#guards(key, known.expiry)
  }

  set(key: Key, record: Buffer | undefined, detail?: Detail): void {
    if (!record || !this.#isLive(record)) return void this.seen.set(key, null)
    const kept = detail ? undefined : this.#keep(record)
    const expiry = this.#expiryOf(record)
    this.seen.set(key, { record: kept, expiry, guarded: this.#guards(key, expiry) })
  }

  /** Brings the keys that were read up to date with the transaction's own commit. */
  follow(changes: Changes): void {
    if (changes.cleared) this.seen.clear()
    for (const [key, record] of changes.entries()) if (this.seen.has(key)) this.set(key, record ?? undefined)
  }

  /**
   * Whether a key is as it was seen. An expired record and a missing one are the same, so purging changes nothing. A key
   * that has expired since it was read has changed, as others may have acted on its absence. Only one that was guarded
   * is let off, so that a counter can be updated in its last moment, and only if the transaction leaves it expired.
   */
  holds(key: Key, record: Buffer | undefined): boolean {
    const seen = this.seen.get(key)
    const live = this.#isLive(record)
    if (!seen) return !live
    if (!record || !live) {
      return seen.guarded && seen.expiry <= Date.now() && !this.#isLive(this.#reading.changes.get(key))
    }
    if (seen.record === undefined) return true
    return typeof seen.record === 'string' ? seen.record === digestOf(record) : seen.record.equals(record)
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
    return (this.#reading.expiring ? expiryOf(record) : undefined) ?? Number.POSITIVE_INFINITY
  }

  #isLive(record: Buffer | null | undefined): boolean {
    if (!record) return false
    const expiry = this.#expiryOf(record)
    return expiry === Number.POSITIVE_INFINITY || expiry > Date.now()
  }
}
