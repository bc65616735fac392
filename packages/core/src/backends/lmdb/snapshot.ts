import type { RangeOptions, Transaction } from 'lmdb'
import { damaged } from '../../errors.ts'
import { contains, type Key, type Range } from '../../kv/keys.ts'
import { fillPage, JSON_TEXT, NO_BYTES, type Page, type Reads } from '../../kv/pages.ts'
import type { Snapshot } from '../contract.ts'
import { END_OF_DATA, KEY_CEILING, RETIRING_KEY } from './keys.ts'
import type { Database } from './layout.ts'
import type { TextCache } from './text-cache.ts'

export interface SnapshotOwner {
  readonly path: string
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
        ? fillPage(this.#inOrder(db.getRange(bounds), range), limit, ({ key, value }) => [key as Key, value])
        : fillPage(this.#inOrder(db.getKeys(bounds), range), limit, (key) => [key as Key, NO_BYTES]),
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

  /** A scan goes on from its last key, so one that damage has changed would make it loop, or skip the rest. */
  *#inOrder<T>(items: Iterable<T>, range: Range): Generator<T> {
    let last: Key | undefined
    for (const item of items) {
      const key = typeof item === 'string' ? item : (item as { key: Key }).key
      if (last === undefined ? !contains(range, key) : key === last || key < last !== range.reverse)
        throw damaged(this.#owner.path, 'its keys are out of order')
      last = key
      yield item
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
