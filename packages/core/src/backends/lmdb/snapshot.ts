import type { RangeOptions, Transaction } from 'lmdb'
import type { Key, Range } from '../../kv/keys.ts'
import { fillPage, JSON_TEXT, NO_BYTES, type Page, type Reads } from '../../kv/pages.ts'
import type { Snapshot } from '../contract.ts'
import { type Database, END_OF_DATA, KEY_CEILING, RETIRING_KEY } from './layout.ts'
import type { TextCache } from './text-cache.ts'

export interface SnapshotOwner {
  readonly db: Database
  readonly cache: TextCache
  readonly latest: number
  translate(error: unknown): Error
  verify(budget: number): Promise<void>
  release(): void
}

function copyOf(borrowed: Buffer): Buffer {
  const value = Buffer.allocUnsafe(borrowed.length)
  value.set(new Uint8Array(borrowed.buffer, borrowed.byteOffset, borrowed.length))
  return value
}

/** One read transaction, shared by everyone who opens between two commits. */
export class LmdbSnapshot implements Snapshot {
  readonly retiring: boolean
  /** The low 32 bits of a commit's number. It has that commit, and perhaps later ones. NaN if unknown. */
  readonly commit: number
  users = 1
  /** Whether it is known to have no later commit. That is so if there was none yet when it was first asked. */
  #exact: boolean | undefined
  readonly #owner: SnapshotOwner
  readonly #within: { transaction: Transaction }
  // A parallel writer's commit usually asks again for what its transaction has just read.
  #lastKey: Key | undefined
  #lastValue: Buffer | undefined

  constructor(owner: SnapshotOwner, commit: number) {
    this.commit = commit
    this.#owner = owner
    owner.db.resetReadTxn()
    this.#within = { transaction: owner.db.useReadTransaction() }
    this.retiring = this.#borrow(RETIRING_KEY) !== undefined
  }

  release(): void {
    if (--this.users > 0) return
    this.#within.transaction.done()
    this.#owner.release()
  }

  get(key: Key): Buffer | undefined {
    if (key === this.#lastKey) return this.#lastValue
    const record = key.length < KEY_CEILING ? this.#borrow(key) : undefined
    this.#lastValue = record && copyOf(record)
    this.#lastKey = key
    return this.#lastValue
  }

  json(key: Key): string | undefined {
    const { cache } = this.#owner
    this.#exact ??= this.#owner.latest === this.commit
    const cached = this.#exact ? cache.get(this.commit, key) : undefined
    if (cached !== undefined) return cached
    const record = key.length < KEY_CEILING ? this.#borrow(key) : undefined
    if (record?.[0] !== JSON_TEXT || record.length === 0) {
      this.#lastKey = key
      this.#lastValue = record && copyOf(record)
      return undefined
    }
    const text = record.toString('utf8', 1, record.length)
    if (this.#exact) cache.offer(this.commit, key, text)
    return text
  }

  read(key: Key | Buffer): Buffer | undefined {
    const record = this.#borrow(key)
    return record && copyOf(record)
  }

  scan(range: Range, limit: number, reads: Reads): Page {
    const { db } = this.#owner
    return this.#over(range, { entries: [], more: false }, (bounds) =>
      reads === 'values'
        ? fillPage(db.getRange(bounds), limit, ({ key, value }) => [key as Key, value])
        : fillPage(db.getKeys(bounds), limit, (key) => [key as Key, NO_BYTES]),
    )
  }

  count(range: Range): number {
    return this.#over({ ...range, reverse: false }, 0, (bounds) => this.#owner.db.getKeysCount(bounds))
  }

  check(): Promise<void> {
    return this.#owner.verify(Number.POSITIVE_INFINITY)
  }

  /** The library reuses this buffer, and only overrides its `length` to show the value's. */
  #borrow(key: Key | Buffer): Buffer | undefined {
    const db = this.#owner.db as Database & {
      getBinaryFast(key: unknown, options: unknown): Buffer | undefined
    }
    try {
      return db.getBinaryFast(key, this.#within)
    } catch (error) {
      throw this.#owner.translate(error)
    }
  }

  #over<T>(range: Range, none: T, read: (bounds: RangeOptions) => T): T {
    const low = range.start.slice(0, KEY_CEILING)
    const high = range.end?.slice(0, KEY_CEILING) ?? END_OF_DATA
    if (typeof high === 'string' && low >= high) return none
    const bounds = range.reverse
      ? { start: high, exclusiveStart: true, end: low, inclusiveEnd: true, reverse: true }
      : { start: low, end: high }
    try {
      return read({ ...bounds, ...this.#within })
    } catch (error) {
      throw this.#owner.translate(error)
    }
  }
}
