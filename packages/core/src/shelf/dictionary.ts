import { after, ignore } from '../awaitable.ts'
import type { Key } from '../kv/keys.ts'
import { keyTooLong, MAX_KEY_SIZE } from '../kv/limits.ts'
import type { Reads } from '../kv/pages.ts'
import type { Mode } from '../lock/read-write-lock.ts'
import {
  assertBoundsGiven,
  assertFunction,
  BOUNDS,
  expiryFrom,
  guardArguments,
  rangeFrom,
  SCAN_OPTIONS,
} from './arguments.ts'
import { Cursor, entryOf, iterate, type Pick, recordOf } from './cursor.ts'
import type { Handle, Task } from './handle.ts'
import { IndexReader } from './index-reader.ts'
import { pageTask } from './paging.ts'
import type { Bounds, ExpiryOptions, Page, PageOptions, ScanOptions, ShelfRecord } from './types.ts'

/** For each method that returns a promise: whether its failure is a write's, and how many arguments it takes. */
const METHODS: Record<string, [Mode, number]> = {
  get: ['read', 2],
  getOrThrow: ['read', 1],
  getMany: ['read', 1],
  has: ['read', 1],
  expiresAt: ['read', 1],
  count: ['read', 1],
  page: ['read', 1],
  rollback: ['read', 0],
  set: ['write', 3],
  setDefault: ['write', 3],
  update: ['write', 3],
  delete: ['write', 1],
  pop: ['write', 2],
  clear: ['write', 1],
  lock: ['write', 1],
  transaction: ['write', 1],
  afterCommit: ['write', 1],
  sync: ['write', 0],
  close: ['write', 0],
}

/**
 * The methods of a shelf and of a dbm database. Arguments are checked and values copied at the call. A method throws
 * for a wrong argument, and that becomes a rejection in the call's turn.
 */
export class Dictionary {
  readonly #handle: Handle

  static {
    for (const [name, [mode, takes]] of Object.entries(METHODS))
      guardArguments(Dictionary.prototype, name, takes, (shelf, error) => shelf.#handle.refuse(mode, error))
    for (const name of ['keys', 'values', 'entries', 'records', 'index'])
      guardArguments(Dictionary.prototype, name, 1)
  }

  constructor(handle: Handle) {
    this.#handle = handle
  }

  protected static handleOf(shelf: Dictionary): Handle {
    return shelf.#handle
  }

  get(given: unknown, fallback?: unknown): Promise<unknown> {
    const key = this.#handle.codec.toKey(given)
    return this.#handle.run('read', (records) => records.get(key, fallback), [key])
  }

  getOrThrow(given: unknown): Promise<unknown> {
    const key = this.#handle.codec.toKey(given)
    return this.#handle.run('read', (records) => records.getOrThrow(key), [key])
  }

  getMany(given: readonly unknown[]): Promise<unknown[]> {
    if (!Array.isArray(given)) throw new TypeError('getMany takes an array of keys.')
    const keys = Array.from(given, (key) => this.#handle.codec.toKey(key))
    return this.#handle.run('read', (records) => records.getMany(keys), keys)
  }

  has(given: unknown): Promise<boolean> {
    const key = this.#handle.codec.toKey(given)
    return this.#handle.run('read', (records) => records.has(key), [key])
  }

  expiresAt(given: unknown): Promise<number | undefined> {
    const key = this.#handle.codec.toKey(given)
    return this.#handle.run('read', (records) => records.expiresAt(key), [key])
  }

  set(given: unknown, value: unknown, options?: ExpiryOptions): Promise<void> {
    const key = this.#storable(given)
    const expiry = expiryFrom(options)
    const capture = this.#handle.codec.capture(key, value)
    const task: Task<void> = (records) => after(records.set(key, value, capture, expiry?.()), ignore)
    // The commit looks for an older expiry to drop.
    return this.#handle.run('write', task, expiry && [key])
  }

  setDefault(given: unknown, value: unknown, options?: ExpiryOptions): Promise<unknown> {
    const key = this.#storable(given)
    const expiry = expiryFrom(options)
    const capture = this.#handle.codec.capture(key, value)
    return this.#handle.run('write', (records) => records.setDefault(key, value, capture, expiry), [key])
  }

  update(given: unknown, change: (value: unknown) => unknown, options?: ExpiryOptions): Promise<unknown> {
    const key = this.#storable(given)
    const expiry = expiryFrom(options)
    assertFunction(change, 'update')
    return this.#handle.run('write', (records) => records.update(key, change, expiry), [key])
  }

  delete(given: unknown): Promise<boolean> {
    const key = this.#handle.codec.toKey(given)
    return this.#handle.run('write', (records) => records.delete(key), [key])
  }

  pop(given: unknown, fallback?: unknown): Promise<unknown> {
    const key = this.#handle.codec.toKey(given)
    return this.#handle.run('write', (records) => records.pop(key, fallback), [key])
  }

  lock(given: unknown): Promise<void> {
    const keys = Array.from(Array.isArray(given) ? given : [given], (key) => this.#storable(key))
    return this.#handle.run('be writer', (records) => records.lock(keys), keys)
  }

  clear(bounds: Bounds<unknown> = {}): Promise<void> {
    const range = rangeFrom(bounds, BOUNDS, this.#handle.codec)
    assertBoundsGiven(bounds)
    return this.#handle.run('write', (records) => records.clear(range))
  }

  count(bounds: Bounds<unknown> = {}): Promise<number> {
    const range = rangeFrom(bounds, BOUNDS, this.#handle.codec)
    return this.#handle.run('read', ({ transaction }) => transaction.count(range))
  }

  page(options: PageOptions<unknown> = {}): Promise<Page<unknown, unknown>> {
    return this.#handle.run('read', pageTask(options, this.#handle.codec))
  }

  keys(options?: ScanOptions<unknown>): AsyncIterableIterator<unknown> {
    return this.#scan(options, 'keys', ({ codec }, key) => codec.fromKey(key))
  }

  values(options?: ScanOptions<unknown>): AsyncIterableIterator<unknown> {
    return this.#scan(options, 'values', (records, key, record) => records.value(key, record))
  }

  entries(options?: ScanOptions<unknown>): AsyncIterableIterator<[unknown, unknown]> {
    return this.#scan(options, 'values', entryOf)
  }

  records(options?: ScanOptions<unknown>): AsyncIterableIterator<ShelfRecord<unknown>> {
    return this.#scan(options, 'values', recordOf)
  }

  index(name: string): IndexReader {
    return new IndexReader(name, (need, task, reads) => this.#handle.run(need, task, reads))
  }

  transaction<T>(callback: (shelf: Dictionary) => T | PromiseLike<T>): Promise<T> {
    assertFunction(callback, 'transaction')
    return this.#handle.nest((nested) => callback(this.nestedShelf(nested)))
  }

  afterCommit(callback: () => unknown): Promise<void> {
    assertFunction(callback, 'afterCommit')
    return this.#handle.afterCommit(callback)
  }

  sync(): Promise<void> {
    return this.#handle.sync()
  }

  rollback(): Promise<void> {
    return this.#handle.discard()
  }

  close(): Promise<void> {
    return this.#handle.close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  /** The shelf that `transaction` gives its callback. */
  protected nestedShelf(handle: Handle): Dictionary {
    return new Dictionary(handle)
  }

  #storable(given: unknown): Key {
    const key = this.#handle.codec.toKey(given)
    if (key.length <= MAX_KEY_SIZE) return key
    throw keyTooLong(key)
  }

  #scan<T>(options: ScanOptions<unknown> = {}, reads: Reads, pick: Pick<T>): AsyncIterableIterator<T> {
    const range = rangeFrom(options, SCAN_OPTIONS, this.#handle.codec)
    const cursor = new Cursor(range, options.limit ?? Number.POSITIVE_INFINITY, reads, pick)
    return iterate(cursor, (step) => this.#handle.run('read', step))
  }
}
