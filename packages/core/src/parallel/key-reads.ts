import type { Changes } from '../backends/changes.ts'
import type { Key } from '../backends/keys.ts'
import { expiryOf } from '../codecs/record.ts'
import { RESERVED } from '../shelf/expiry.ts'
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
  /** The time of the state that is being read. */
  readonly now: number
  /** Whether the transaction has the key's lock, and sees its newest value. */
  guards(key: Key): boolean
}

/** What a transaction has seen of single keys. */
export class KeyReads {
  readonly seen: Map<Key, Seen> = new Map()
  /** When the first of the keys expires. */
  firstExpiry: number = Number.POSITIVE_INFINITY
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
    if (!record || !this.#isLive(record, this.#reading.now)) return void this.seen.set(key, null)
    const kept = detail ? undefined : this.#keep(record)
    const expiry = this.#expiryOf(record)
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
    if (!record || !this.#isLive(record, at)) return !seen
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
    if (!this.seen.get(key)?.guarded || !this.lapsed(key, at) || !written || this.#isLive(written, at))
      return false
    return !changes.cleared && [...changes.keys()].every((other) => other === key || other >= RESERVED)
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

  #isLive(record: Buffer, at: number): boolean {
    return this.#expiryOf(record) > at
  }
}
