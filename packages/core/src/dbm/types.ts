import type { Bounds, Page, PageOptions, ScanOptions, Transactional } from '../shelf/types.ts'

/** A string stands for its UTF-8. */
export type Bytes = string | Uint8Array

/** A mapping of bytes to bytes within one transaction. Its methods are those of a Shelf. */
export interface Database extends Transactional {
  get(key: Bytes): Promise<Buffer | undefined>
  get<F>(key: Bytes, fallback: F): Promise<Buffer | F>
  getOrThrow(key: Bytes): Promise<Buffer>
  getMany(keys: readonly Bytes[]): Promise<(Buffer | undefined)[]>
  has(key: Bytes): Promise<boolean>
  set(key: Bytes, value: Bytes): Promise<void>
  update(key: Bytes, change: (value: Buffer | undefined) => Bytes | PromiseLike<Bytes>): Promise<Buffer>
  /** The value is empty by default. */
  setDefault(key: Bytes, value?: Bytes): Promise<Buffer>
  delete(key: Bytes): Promise<boolean>
  pop(key: Bytes): Promise<Buffer | undefined>
  pop<F>(key: Bytes, fallback: F): Promise<Buffer | F>
  clear(bounds?: Bounds<Bytes>): Promise<void>
  /** A throw undoes the callback's writes alone. The rest are stored when this database commits. */
  transaction<T>(callback: (db: Database) => T | PromiseLike<T>): Promise<T>
  count(bounds?: Bounds<Bytes>): Promise<number>
  page(options?: PageOptions<Bytes>): Promise<Page<Buffer, Buffer>>
  keys(options?: ScanOptions<Bytes>): AsyncIterableIterator<Buffer>
  values(options?: ScanOptions<Bytes>): AsyncIterableIterator<Buffer>
  entries(options?: ScanOptions<Bytes>): AsyncIterableIterator<[Buffer, Buffer]>
  /** Commits, then gives free space back. */
  reorganize(): Promise<void>
}

export interface GnuDatabase extends Database {
  /** With `nextKey`, walks the keys in the file's own order, keeping no list of them. */
  firstKey(): Promise<Buffer | undefined>
  nextKey(key: Bytes): Promise<Buffer | undefined>
}

export interface NdbmDatabase extends Database {
  /** The library that these files need. */
  readonly library: string
}
