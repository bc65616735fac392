import type { RangeOptions, Transaction } from 'lmdb'
import type { Key, Range } from '../../kv/keys.ts'
import type { Page, Reads } from '../../kv/pages.ts'
import { fillPage, NO_BYTES } from '../../kv/pages.ts'
import type { Snapshot } from '../contract.ts'
import { type Database, END_OF_DATA, KEY_CEILING, RETIRING_KEY } from './layout.ts'

export interface SnapshotOwner {
  readonly db: Database
  translate(error: unknown): Error
  verify(budget: number): Promise<void>
  release(): void
}

/** One read transaction, shared by everyone who opens between two commits. */
export class LmdbSnapshot implements Snapshot {
  readonly retiring: boolean
  revision: number | undefined
  readonly #owner: SnapshotOwner
  readonly #within: { transaction: Transaction }
  #users = 1
  // A parallel writer's commit usually asks again for what its transaction has just read.
  #lastKey: Key | undefined
  #lastValue: Buffer | undefined

  constructor(owner: SnapshotOwner) {
    this.#owner = owner
    owner.db.resetReadTxn()
    this.#within = { transaction: owner.db.useReadTransaction() }
    this.retiring = this.read(RETIRING_KEY) !== undefined
  }

  retain(): this {
    this.#users++
    return this
  }

  release(): void {
    if (--this.#users > 0) return
    this.#within.transaction.done()
    this.#owner.release()
  }

  get(key: Key): Buffer | undefined {
    if (key === this.#lastKey) return this.#lastValue
    this.#lastValue = key.length < KEY_CEILING ? this.read(key) : undefined
    this.#lastKey = key
    return this.#lastValue
  }

  read(key: Key | Buffer): Buffer | undefined {
    try {
      const db = this.#owner.db as Database & {
        getBinaryFast(key: unknown, options: unknown): Buffer | undefined
      }
      // The library reuses this buffer, and only overrides its `length` to show the value's.
      const borrowed = db.getBinaryFast(key, this.#within)
      if (!borrowed) return undefined
      const value = Buffer.allocUnsafe(borrowed.length)
      value.set(new Uint8Array(borrowed.buffer, borrowed.byteOffset, borrowed.length))
      return value
    } catch (error) {
      throw this.#owner.translate(error)
    }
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
