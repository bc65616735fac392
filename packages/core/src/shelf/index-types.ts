import type { AnyTypes, KeyOf, Page, Scanned, ShelfRecord, ValueOf } from './types.ts'

/** What an indexed field may hold, in the order of an index. A bigint sorts among the numbers. */
export type IndexValue = null | boolean | number | bigint | Date | string | Uint8Array

/** One index of the option `indexes`. */
export interface IndexOptions<Keys = AnyTypes, Field = AnyTypes> {
  /** Which records it has: a prefix and then `*`, such as `user:*`. */
  readonly keys: Keys
  /** What it is sorted by: a field such as `email`, `author.id` or `tags[]`, or several in an array. */
  readonly by: Field | readonly Field[]
  /** Refuses a write that would give two records the same value. Default: false. */
  readonly unique?: boolean | undefined
  /** Compares text in lower case. Default: false. */
  readonly ignoreCase?: boolean | undefined
}

type Fields<V, Depth extends unknown[]> = {
  [F in keyof V & string]-?: `${F}${Beyond<V[F], [...Depth, 0]>}`
}[keyof V & string]
/** How a path may go on from a value of this type. */
type Beyond<T, Depth extends unknown[]> = unknown extends T
  ? string
  : Depth['length'] extends 5
    ? string
    : T extends IndexValue | undefined
      ? T extends undefined
        ? never
        : ''
      : T extends readonly (infer Item)[]
        ? `[]${Beyond<Item, [...Depth, 0]>}`
        : `.${Fields<T, Depth>}`
type Objects<V> = Exclude<V, IndexValue | undefined>
type FieldsOfAny<V> = V extends unknown ? Fields<V, []> : never
type FieldOf<V> = unknown extends V ? string : [Objects<V>] extends [never] ? string : FieldsOfAny<Objects<V>>

type OptionsFor<S, P> = P extends `${infer Prefix}*`
  ? IndexOptions<`${Prefix}${string}*`, FieldOf<ValueOf<S, `${Prefix}${string}`>>>
  : never

/** The indexes that a shelf of type `S` can have. */
export type IndexesFor<S> = Readonly<
  Record<
    string,
    string extends keyof S
      ? IndexOptions<string, string>
      : OptionsFor<S, keyof S> | IndexOptions<'*', FieldOf<ValueOf<S>>>
  >
>

declare const INDEXES: unique symbol

/** The types of a shelf's keys and values, `S`, together with those of its indexes, `I`. */
export type Indexed<S, I> = S & { readonly [INDEXES]?: I }
export type WithIndexes<S, I> = string extends keyof I ? S : Indexed<S, I>
type IndexesOf<S> = 0 extends 1 & S
  ? IndexesFor<S>
  : typeof INDEXES extends keyof S
    ? NonNullable<S[typeof INDEXES]>
    : IndexesFor<AnyTypes>

export type IndexName<S> = keyof IndexesOf<S> & string

type Member<V, Name> = V extends unknown
  ? Name extends `${infer List}[]`
    ? Member<V, List> extends infer Found
      ? Found extends readonly (infer Item)[]
        ? Item
        : undefined
      : never
    : Name extends keyof V
      ? V[Name]
      : undefined
  : never
type At<V, Path> = unknown extends V
  ? IndexValue
  : Path extends `${infer Name}.${infer Rest}`
    ? At<Member<V, Name>, Rest>
    : Member<V, Path>
type Asked<T> = unknown extends T
  ? IndexValue
  : T extends undefined
    ? null
    : T extends number | bigint
      ? T | bigint
      : T
type Leading<V, By> = By extends readonly [...infer Fewer, unknown]
  ? { readonly [N in keyof By]: Asked<At<V, By[N]>> } | Leading<V, Fewer>
  : readonly []
type Where<V, By> = unknown extends By
  ? AnyTypes
  : By extends readonly [infer First, ...unknown[]]
    ? Asked<At<V, First>> | Leading<V, By>
    : string extends By
      ? IndexValue | readonly IndexValue[]
      : By extends string
        ? Where<V, [By]>
        : IndexValue | readonly IndexValue[]

type Count<G> = [G] extends [never] ? 0 : G extends readonly unknown[] ? G['length'] : 1
type Nth<W, N> = W extends readonly unknown[]
  ? number extends W['length']
    ? IndexValue
    : `${N & number}` extends keyof W
      ? W[`${N & number}`]
      : never
  : never
/** The field that follows those that are given as `G`, in an index whose `where` may be `W`. */
type FieldAfter<W, G> = unknown extends W ? IndexValue : Nth<W, Count<G>>
type Widened<T> = T extends string
  ? string
  : T extends number | bigint
    ? number | bigint
    : T extends Uint8Array
      ? Uint8Array
      : T
type Bound<W, G> = Widened<FieldAfter<W, G>>

/** Which entries of an index a query is about. */
export interface IndexBounds<W = IndexValue | readonly IndexValue[], Next = IndexValue> {
  /** The value of the first field, or an array of the values of the leading fields. */
  where?: W | undefined
  /** Only entries whose next field begins with this. */
  prefix?: Extract<Next, string | Uint8Array> | undefined
  /** The first value of the next field. It is included. */
  start?: Next | undefined
  /** The value of the next field at which the entries end. It is not included. */
  end?: Next | undefined
}

/** Which entries of an index a scan visits. */
export interface IndexScanOptions<W = IndexValue | readonly IndexValue[], Next = IndexValue>
  extends IndexBounds<W, Next> {
  /** The same entries, last first. */
  reverse?: boolean | undefined
  /** The most entries to visit. Default: all. */
  limit?: number | undefined
}

/** Which entries of an index to page through, and which page to return. */
export interface IndexPageOptions<W = IndexValue | readonly IndexValue[], Next = IndexValue>
  extends IndexScanOptions<W, Next> {
  /** The most entries that the page may have. Default: 100. */
  limit?: number | undefined
  /** The `cursor` of the page before. Without one, this is the first page. */
  cursor?: string | null | undefined
  /** How many entries to pass over first. That takes time in step with their number, which a cursor does not. */
  offset?: number | undefined
}

/** An index of a store. Each call is a transaction of its own. */
export interface StoreIndex<K = string, V = AnyTypes, W = AnyTypes> {
  /** The first record whose leading fields have these values, with its key. Undefined if there is none. */
  find(where: W): Promise<[key: K, value: V] | undefined>
  /** One page of records in the index's order, and a cursor for the next. */
  page<const G extends W = never>(options?: IndexPageOptions<G, Bound<W, NoInfer<G>>>): Promise<Page<K, V>>
  /** The number of entries. With only `where`, or nothing, it takes no longer as they grow. */
  count<const G extends W = never>(bounds?: IndexBounds<G, Bound<W, NoInfer<G>>>): Promise<number>
  /**
   * The different values of the field that follows those of `where`, in order, such as all tags. With `ignoreCase` they
   * are in lower case.
   */
  distinct<const G extends W = never>(
    options?: IndexScanOptions<G, Bound<W, NoInfer<G>>>,
  ): Promise<Bound<W, G>[]>
}

/** An index as one transaction sees it. It returns the shelf's own keys and values, in its order and then by key. */
export interface ShelfIndex<K = string, V = AnyTypes, W = AnyTypes> extends StoreIndex<K, V, W> {
  /**
   * The first record whose leading fields have these values, with its key. With `lock`, that key is locked as by
   * `shelf.lock` before its value is read, so that changing the record does not conflict.
   */
  find(where: W, options?: { lock?: boolean | undefined }): Promise<[key: K, value: V] | undefined>
  /** The keys, for `for await`. No value is read. */
  keys<const G extends W = never>(
    options?: IndexScanOptions<G, Bound<W, NoInfer<G>>>,
  ): AsyncIterableIterator<K>
  /** The values, for `for await`. */
  values<const G extends W = never>(
    options?: IndexScanOptions<G, Bound<W, NoInfer<G>>>,
  ): AsyncIterableIterator<V>
  /** Each key with its value, for `for await`. */
  entries<const G extends W = never>(
    options?: IndexScanOptions<G, Bound<W, NoInfer<G>>>,
  ): AsyncIterableIterator<[K, V]>
  /** As `entries`, with each key's expiry. */
  records<const G extends W = never>(
    options?: IndexScanOptions<G, Bound<W, NoInfer<G>>>,
  ): AsyncIterableIterator<ShelfRecord<K, V>>
}

type Given<S, N, Option> = IndexesOf<S>[N & keyof IndexesOf<S>] extends infer O ? O[Option & keyof O] : never
type KeyIn<S, N> = Given<S, N, 'keys'> extends `${infer Prefix}*` ? Scanned<S, { prefix: Prefix }> : KeyOf<S>

/** It waits for one name. The compiler would otherwise work out all fields of all indexes together, and give up. */
export type IndexNamed<S, N, Of extends 'shelf' | 'store'> = N extends unknown
  ? [KeyIn<S, N>, ValueOf<S, KeyIn<S, N>>] extends [infer K, infer V]
    ? Of extends 'shelf'
      ? ShelfIndex<K, V, Where<V, Given<S, N, 'by'>>>
      : StoreIndex<K, V, Where<V, Given<S, N, 'by'>>>
    : never
  : never
