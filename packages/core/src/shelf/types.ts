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

/** What `get` gives for a key. */
export type ValueOf<S, K = KeyOf<S>> = Typed<Declared<S, K>, 'output'>
type InputOf<S, K> = Typed<Declared<S, K>, 'input'>

/** The keys from `start` up to, but not including, `end`, that begin with `prefix`. */
export interface Bounds<K = string> {
  prefix?: K | undefined
  start?: K | undefined
  end?: K | undefined
}

export interface ScanOptions<K = string> extends Bounds<K> {
  /** The same keys, last first. */
  reverse?: boolean | undefined
  limit?: number | undefined
}

export interface PageOptions<K = string> extends Bounds<K> {
  /** The same keys, last first. */
  reverse?: boolean | undefined
  /** The most entries that the page may have. Default: 100. */
  limit?: number | undefined
  /** That of the page before. Without one, this is the first page. */
  cursor?: string | null | undefined
}

export interface Page<K = string, V = unknown> {
  entries: [key: K, value: V][]
  /** Pass it, with the same options, to get the next page. It is safe in a URL, and undefined on the last page. */
  cursor: string | undefined
}

export interface ExpiryOptions {
  /** Milliseconds from now. With 0 or less, the key is gone at once. */
  ttl?: number | undefined
  /** A Date, or milliseconds since 1970. If that is past, the key is gone at once. */
  expiresAt?: number | Date | undefined
}

export interface ShelfRecord<K = string, V = unknown> {
  key: K
  value: V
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
type Scanned<S, O> = O extends { prefix: infer P } ? (string extends P ? KeyOf<S> : Prefixed<S, P>) : KeyOf<S>

/** How a handle ends. */
export interface Transactional extends AsyncDisposable {
  /** Commits, durably, and stays open. */
  sync(): Promise<void>
  /** Drops what is uncommitted, and stays open. */
  rollback(): Promise<void>
  /** Commits and releases the lock. */
  close(): Promise<void>
}

/** A dictionary within one transaction. Calls take effect in the order made, awaited or not. */
export interface Shelf<S = AnyTypes> extends Transactional {
  get<K extends KeyOf<S>>(key: K): Promise<ValueOf<S, K> | undefined>
  get<K extends KeyOf<S>, F = ValueOf<S, K>>(key: K, fallback: F): Promise<ValueOf<S, K> | F>
  getOrThrow<K extends KeyOf<S>>(key: K): Promise<ValueOf<S, K>>
  getMany<const K extends readonly KeyOf<S>[]>(keys: K): Promise<ValuesOf<S, K>>
  has(key: KeyOf<S>): Promise<boolean>
  /** Undefined for a key that is missing or never expires. */
  expiresAt(key: KeyOf<S>): Promise<number | undefined>
  /** Replaces the key's expiry too: without one, it stays for good. */
  set<K extends KeyOf<S>>(key: K, value: InputOf<S, K>, options?: ExpiryOptions): Promise<void>
  /** Gives the new value. Without an expiry of its own, it keeps the key's. */
  update<K extends KeyOf<S>>(
    key: K,
    change: (value: ValueOf<S, K> | undefined) => InputOf<S, K> | PromiseLike<InputOf<S, K>>,
    options?: ExpiryOptions,
  ): Promise<ValueOf<S, K>>
  /** Sets the key only if it is missing. Gives its value either way. */
  setDefault<K extends KeyOf<S>>(
    key: K,
    value: InputOf<S, K>,
    options?: ExpiryOptions,
  ): Promise<ValueOf<S, K>>
  /** True if the key was there. */
  delete(key: KeyOf<S>): Promise<boolean>
  /** Deletes the key and gives what it held. */
  pop<K extends KeyOf<S>>(key: K): Promise<ValueOf<S, K> | undefined>
  pop<K extends KeyOf<S>, F = ValueOf<S, K>>(key: K, fallback: F): Promise<ValueOf<S, K> | F>
  /** Deletes the keys within the bounds, or without bounds every key. */
  clear(bounds?: Bounds): Promise<void>
  /**
   * With parallel writers, waits for the keys and keeps them until the transaction ends, so that reading and then
   * writing them does not conflict. The keys need not exist. With a single writer, it makes this that writer.
   */
  lock(keys: KeyOf<S> | readonly KeyOf<S>[]): Promise<void>
  /**
   * Runs the callback with a shelf of its own, and gives its result. If the callback throws, its writes are
   * undone and the others stay. Otherwise they are stored when this shelf commits.
   */
  transaction<T>(callback: (shelf: Shelf<S>) => T | PromiseLike<T>): Promise<T>
  count(bounds?: Bounds): Promise<number>
  /** One page of entries in the order of their keys, and a cursor for the next. */
  page<const O extends PageOptions>(options?: O): Promise<Page<Scanned<S, O>, ValueOf<S, Scanned<S, O>>>>
  keys<const O extends ScanOptions>(options?: O): AsyncIterableIterator<Scanned<S, O>>
  values<const O extends ScanOptions>(options?: O): AsyncIterableIterator<ValueOf<S, Scanned<S, O>>>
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
