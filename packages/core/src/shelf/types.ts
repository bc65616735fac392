import type { IndexName, IndexNamed } from './index-types.ts'
import type { StandardSchema } from './schema.ts'

// biome-ignore lint/suspicious/noExplicitAny: an untyped shelf must work with no casts, as JSON.parse does
export type Untyped = Record<string, any>
// biome-ignore lint/suspicious/noExplicitAny: a plain `Store` or `Shelf` must stand for any typed one
export type AnyTypes = any

type Pattern<P> = P extends `${infer Prefix}*` ? `${Prefix}${string}` : P

/** The keys of a shelf of type `S`, in which `'user:*'` stands for every key with that prefix. */
export type KeyOf<S> = Extract<Pattern<keyof S>, string>

type Matching<S, K> = { [P in keyof S]-?: K extends Pattern<P> ? P : never }[keyof S]
/** Drops each pattern that a longer one among `All` also fits. */
type Longest<P, All = P> = P extends unknown
  ? [Extract<Exclude<All, P>, Pattern<P>>] extends [never]
    ? P
    : never
  : never
type Declared<S, K> = K extends keyof S ? S[K] : S[Longest<Matching<S, K>> & keyof S]

type Typed<T, Side extends 'input' | 'output'> = 0 extends 1 & T
  ? T
  : T extends StandardSchema
    ? NonNullable<T['~standard']['types']>[Side]
    : T

/** What `get` returns for a key. */
export type ValueOf<S, K = KeyOf<S>> = Typed<Declared<S, K>, 'output'>
type InputOf<S, K> = Typed<Declared<S, K>, 'input'>

/** The keys from `start` up to, but not including, `end`, that begin with `prefix`. */
export interface Bounds<K = string> {
  /** Only keys that begin with this. */
  prefix?: K | undefined
  /** The first key of the range. It is included. */
  start?: K | undefined
  /** The key at which the range ends. It is not included. */
  end?: K | undefined
}

/** Which keys a scan visits. It goes in the order of their UTF-8 bytes. */
export interface ScanOptions<K = string> extends Bounds<K> {
  /** The same keys, last first. */
  reverse?: boolean | undefined
  /** The most keys to visit. Default: all. */
  limit?: number | undefined
}

/** Which keys to page through, and which page to give. */
export interface PageOptions<K = string> extends ScanOptions<K> {
  /** The most entries that the page may have. Default: 100. */
  limit?: number | undefined
  /** The `cursor` of the page before. Without one, this is the first page. */
  cursor?: string | null | undefined
}

/** What `page` returns. */
export interface Page<K = string, V = unknown> {
  /** The keys of this page, each with its value. */
  entries: [key: K, value: V][]
  /** Pass it, with the same options, to get the next page. It is safe in a URL, and undefined on the last page. */
  cursor: string | undefined
}

/** When a key expires. Give one of the two. Python's formats cannot store an expiry. */
export interface ExpiryOptions {
  /** Milliseconds from now. With 0 or less, the key is gone at once. */
  ttl?: number | undefined
  /** A Date, or milliseconds since 1970. If that is past, the key is gone at once. */
  expiresAt?: number | Date | undefined
}

/** What `records` returns for each key. */
export interface ShelfRecord<K = string, V = unknown> {
  key: K
  value: V
  /** In milliseconds since 1970. Undefined if the key never expires. */
  expiresAt: number | undefined
}

type Prefixed<S, P> = string extends keyof S
  ? string
  : KeyOf<S> extends infer K
    ? K extends `${P & string}${string}`
      ? K
      : P extends K
        ? `${P & string}${string}`
        : never
    : never
export type Scanned<S, O> = O extends { prefix: infer P }
  ? string extends P
    ? KeyOf<S>
    : Prefixed<S, P>
  : KeyOf<S>

/** How a handle ends. */
export interface Transactional extends AsyncDisposable {
  /** Commits the writes so far, resolves once they are on disk, and keeps the handle open. */
  sync(): Promise<void>
  /** Drops the writes that are not committed yet, and keeps the handle open. */
  rollback(): Promise<void>
  /** Commits, and releases the lock. `await using` calls this, so it commits even if its block throws. */
  close(): Promise<void>
}

/**
 * A handle: a shelf as one transaction sees it. Calls take effect in the order in which they were made, whether or
 * not you await them.
 */
export interface Shelf<S = AnyTypes> extends Transactional {
  /** Returns a copy of the key's value, or undefined if the key is missing. */
  get<K extends KeyOf<S>>(key: K): Promise<ValueOf<S, K> | undefined>
  /** Returns a copy of the key's value, or `fallback` if the key is missing. */
  get<K extends KeyOf<S>, F = ValueOf<S, K>>(key: K, fallback: F): Promise<ValueOf<S, K> | F>
  /** Returns the key's value. A missing key is a `SHELVE_KEY_NOT_FOUND` error. */
  getOrThrow<K extends KeyOf<S>>(key: K): Promise<ValueOf<S, K>>
  /** Returns the values in the order of the keys, with undefined for each missing key. */
  getMany<const K extends readonly KeyOf<S>[]>(keys: K): Promise<ValuesOf<S, K>>
  /** Whether the key exists, even if its value is null or undefined. */
  has(key: KeyOf<S>): Promise<boolean>
  /** When the key expires, in milliseconds since 1970. Undefined if it is missing or never expires. */
  expiresAt(key: KeyOf<S>): Promise<number | undefined>
  /** Stores a copy of the value. This replaces the key's expiry too, so without `options` the key stays for good. */
  set<K extends KeyOf<S>>(key: K, value: InputOf<S, K>, options?: ExpiryOptions): Promise<void>
  /**
   * Stores and returns what `change` returns for the present value, which is undefined for a missing key. No other
   * writer can change the key in between. Without `options`, the key keeps its expiry.
   *
   *     await shelf.update('visits', (visits = 0) => visits + 1)
   */
  update<K extends KeyOf<S>>(
    key: K,
    change: (value: ValueOf<S, K> | undefined) => InputOf<S, K> | PromiseLike<InputOf<S, K>>,
    options?: ExpiryOptions,
  ): Promise<ValueOf<S, K>>
  /** Sets the key only if it is missing. Returns its value either way. */
  setDefault<K extends KeyOf<S>>(
    key: K,
    value: InputOf<S, K>,
    options?: ExpiryOptions,
  ): Promise<ValueOf<S, K>>
  /** Deletes the key. Returns true if it was there. */
  delete(key: KeyOf<S>): Promise<boolean>
  /** Deletes the key and returns what it held, or undefined if it was missing. */
  pop<K extends KeyOf<S>>(key: K): Promise<ValueOf<S, K> | undefined>
  /** Deletes the key and returns what it held, or `fallback` if it was missing. */
  pop<K extends KeyOf<S>, F = ValueOf<S, K>>(key: K, fallback: F): Promise<ValueOf<S, K> | F>
  /** Deletes the keys within the bounds, or without bounds every key. */
  clear(bounds?: Bounds): Promise<void>
  /**
   * With parallel writers, waits for the keys and keeps them until the transaction ends, so that reading and then
   * writing them does not conflict. The keys need not exist. With a single writer, it makes this that writer.
   */
  lock(keys: KeyOf<S> | readonly KeyOf<S>[]): Promise<void>
  /**
   * Runs the callback with a handle of its own, and returns its result. If the callback throws, its writes are undone
   * and the others stay. Otherwise they are stored when the outer transaction commits.
   */
  transaction<T>(callback: (shelf: Shelf<S>) => T | PromiseLike<T>): Promise<T>
  /**
   * Runs the callback once the writes so far are on disk, outside the transaction, and never if they are rolled back.
   * Nothing waits for the callback, and its failure is logged. A crash can lose it.
   */
  afterCommit(callback: () => unknown): Promise<void>
  /** The number of keys within the bounds, or of all keys. It takes time in step with that number. */
  count(bounds?: Bounds): Promise<number>
  /** One of the indexes that the option `indexes` has declared. Its queries see this transaction's writes. */
  index<N extends IndexName<S>>(name: N): IndexNamed<S, N, 'shelf'>
  /** One page of entries in the order of their keys, and a cursor for the next. */
  page<const O extends PageOptions>(options?: O): Promise<Page<Scanned<S, O>, ValueOf<S, Scanned<S, O>>>>
  /** The keys in order, for `for await`. They are read a page at a time, so the loop may stop anywhere. */
  keys<const O extends ScanOptions>(options?: O): AsyncIterableIterator<Scanned<S, O>>
  /** The values, in the order of their keys. */
  values<const O extends ScanOptions>(options?: O): AsyncIterableIterator<ValueOf<S, Scanned<S, O>>>
  /** Each key with its value, in the order of the keys. */
  entries<const O extends ScanOptions>(
    options?: O,
  ): AsyncIterableIterator<[Scanned<S, O>, ValueOf<S, Scanned<S, O>>]>
  /** As `entries`, with each key's expiry. */
  records<const O extends ScanOptions>(
    options?: O,
  ): AsyncIterableIterator<ShelfRecord<Scanned<S, O>, ValueOf<S, Scanned<S, O>>>>
}

export type ValuesOf<S, K extends readonly unknown[]> = {
  -readonly [I in keyof K]: ValueOf<S, K[I]> | undefined
}
