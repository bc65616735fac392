import type { Changes } from '../kv/changes.ts'
import { contains, type Key } from '../kv/keys.ts'
import { changedWithin, changeOf } from '../kv/overlay.ts'
import { type SortedMap, sortedMap } from '../kv/sorted.ts'
import type { Transaction } from '../tx/transaction.ts'
import type { Index } from './entries.ts'

/** By a transaction's journal, so that they go when it does. */
const all = new WeakMap<Key[], Map<Index, OwnPlaces>>()

/** The places that a transaction's uncommitted writes will have in an index. Each write is looked at once. */
export class OwnPlaces {
  /** Each with its user's record, which tells its expiry. */
  readonly places: SortedMap<Buffer> = sortedMap()
  /** Every key that is written. What the stored index says of these no longer counts. */
  readonly written: Map<Key, Key[]> = new Map()
  /** Whether nothing that is stored counts. */
  readonly cleared: boolean
  readonly #index: Index
  #followed: number

  /** Undefined if it has written nothing. */
  static of(transaction: Transaction, index: Index): OwnPlaces | undefined {
    if (!transaction.writable || !transaction.dirty) return undefined
    transaction.journal ??= []
    const { journal, layers } = transaction
    const known = all.get(journal) ?? new Map<Index, OwnPlaces>()
    const own = known.get(index) ?? new OwnPlaces(index, layers, journal.length)
    all.set(journal, known.set(index, own))
    while (own.#followed < journal.length) own.#follow(layers, journal[own.#followed++] as Key)
    return own
  }

  private constructor(index: Index, layers: readonly Changes[], followed: number) {
    const { keys, cleared } = changedWithin(layers, index.keys)
    this.#index = index
    this.#followed = followed
    this.cleared = cleared
    for (const key of keys) this.#follow(layers, key)
  }

  #follow(layers: readonly Changes[], key: Key): void {
    if (!contains(this.#index.keys, key)) return
    for (const place of this.written.get(key) ?? []) this.places.delete(place)
    const record = changeOf(layers, key)
    const places = (record && this.#index.tuplesOfRecord(key, record)?.map((tuple) => tuple + key)) ?? []
    for (const place of places) this.places.set(place, record as Buffer)
    if (record === undefined) this.written.delete(key)
    else this.written.set(key, places)
  }
}
