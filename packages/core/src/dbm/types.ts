import type { Bounds, Page, PageOptions, ScanOptions, Transactional } from '../shelf/types.ts'

/** A string stands for its UTF-8. */
export type Bytes = string | Uint8Array

/** A mapping of bytes to bytes within one transaction. Its methods are those of a Shelf. */
export interface Database extends Transactional {
  /** Returns the key's value, or undefined if the key is missing. */
  get(key: Bytes): Promise<Buffer | undefined>
  /** Returns the key's value, or `fallback` if the key is missing. */
  get<F>(key: Bytes, fallback: F): Promise<Buffer | F>
  /** Returns the key's value. A missing key is a `SHELVE_KEY_NOT_FOUND` error. */
  getOrThrow(key: Bytes): Promise<Buffer>
  /** Returns the values in the order of the keys, with undefined for each missing key. */
  getMany(keys: readonly Bytes[]): Promise<(Buffer | undefined)[]>
  /** Whether the key exists. */
  has(key: Bytes): Promise<boolean>
  /** Stores a copy of the value. */
  set(key: Bytes, value: Bytes): Promise<void>
  /** Stores and returns what `change` returns for the present value. */
  update(key: Bytes, change: (value: Buffer | undefined) => Bytes | PromiseLike<Bytes>): Promise<Buffer>
  /** Sets the key only if it is missing, by default to no bytes. Returns its value either way. */
  setDefault(key: Bytes, value?: Bytes): Promise<Buffer>
  /** Deletes the key. Returns true if it was there. */
  delete(key: Bytes): Promise<boolean>
  /** Deletes the key and returns what it held, or undefined if it was missing. */
  pop(key: Bytes): Promise<Buffer | undefined>
  /** Deletes the key and returns what it held, or `fallback` if it was missing. */
  pop<F>(key: Bytes, fallback: F): Promise<Buffer | F>
  /** Deletes the keys within the bounds, or without bounds every key. */
  clear(bounds?: Bounds<Bytes>): Promise<void>
  /** A throw undoes the callback's writes alone. The rest are stored when this database commits. */
  transaction<T>(callback: (db: Database) => T | PromiseLike<T>): Promise<T>
  /** The number of keys within the bounds, or of all keys. */
  count(bounds?: Bounds<Bytes>): Promise<number>
  /** One page of entries in the order of their keys, and a cursor for the next. */
  page(options?: PageOptions<Bytes>): Promise<Page<Buffer, Buffer>>
  /** The keys in byte order. */
  keys(options?: ScanOptions<Bytes>): AsyncIterableIterator<Buffer>
  /** The values, in the order of their keys. */
  values(options?: ScanOptions<Bytes>): AsyncIterableIterator<Buffer>
  /** Each key with its value, in the order of the keys. */
  entries(options?: ScanOptions<Bytes>): AsyncIterableIterator<[Buffer, Buffer]>
  /** Commits, then gives free space back. */
  reorganize(): Promise<void>
}

/** What `gnu.open` returns. */
export interface GnuDatabase extends Database {
  /** With `nextKey`, walks the keys in the file's own order, keeping no list of them. */
  firstKey(): Promise<Buffer | undefined>
  /** The key that follows this one in the file's own order, or undefined after the last. */
  nextKey(key: Bytes): Promise<Buffer | undefined>
}

/** What `ndbm.open` returns. */
export interface NdbmDatabase extends Database {
  /** The library that these files need. */
  readonly library: string
}
