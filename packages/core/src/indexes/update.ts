import { type Awaitable, after } from '../awaitable.ts'
import { isFault } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import { expiryOf, isExpired } from '../kv/expiry.ts'
import type { Key } from '../kv/keys.ts'
import { getMany, NO_BYTES, pagesOf, type Readable, recordsOf } from '../kv/pages.ts'
import type { Catalog } from './catalog.ts'
import {
  type Decode,
  groupRange,
  type Index,
  isLost,
  startsTallies,
  tallyName,
  tallyRecord,
} from './entries.ts'
import type { Planned } from './plan.ts'
import { fitted } from './stored.ts'

type Added = { index: Index; key: Key; record: Buffer }
type Unsure = { index: Index; key: Key; tuples: Iterable<Key> }
type Tally = { index: Index; group: Key; growth: number; wanted: boolean }

/** What writing some records means for the indexes. Unless all of it can be done, the indexes' keys stay as they are. */
export class Update {
  readonly #state: Readable
  readonly #changes: Changes
  readonly #catalog: Catalog
  readonly #decode: Decode
  readonly #now = Date.now()
  // Entries and tallies by their names.
  readonly #gone = new Set<Key>()
  readonly #added = new Map<Key, Added>()
  readonly #tallies = new Map<Key, Tally>()
  readonly #claims: Key[] = []
  readonly #marks: Key[] = []
  /** Old records in indexes that are being built, which may not have their entries yet. */
  #unsure: Unsure[] | undefined
  /** The keys whose old records do not tell which entries they have. */
  #lost: Map<Index, Set<Key>> | undefined

  /** `changes` are to be applied to `state`, which `catalog` describes. */
  constructor(state: Readable, changes: Changes, catalog: Catalog, decode: Decode) {
    this.#state = state
    this.#changes = changes
    this.#catalog = catalog
    this.#decode = decode
  }

  /** The changes put `given` in the place of `old`. One that has expired is deleted instead, so that it claims nothing. */
  replace(key: Key, old: Buffer | undefined, given: Buffer | null | undefined, indexes: Index[]): void {
    const record = given && isExpired(given, this.#now) ? undefined : given
    if (given && !record) this.#changes.set(key, null)
    const value = record && this.#decode(key, record)
    const expiry = record ? expiryOf(record) : undefined
    const before = old && this.#tuplesOfOld(key, old, indexes)
    for (const [at, index] of indexes.entries()) {
      const had = before?.[at]
      const isWhole = this.#catalog.frontierOf(index) === undefined
      const unchanged = isWhole && had && old && expiryOf(old) === expiry
      for (const tuple of record ? index.tuplesOf(key, value) : [])
        if (!(unchanged && had.delete(tuple))) this.#add(index, tuple, key, expiry)
      if (isWhole) for (const tuple of had ?? []) this.#remove(index, tuple, key)
      else {
        this.#unsure ??= []
        this.#unsure.push({ index, key, tuples: had ?? [] })
      }
    }
  }

  /** Adds entries that a build has planned, unless a writer has dealt with their keys since. */
  async include(planned: Planned[]): Promise<void> {
    const marks = await this.#marksOf(planned)
    const expired: Key[] = []
    for (const [at, { index, tuple, key, expiry }] of planned.entries()) {
      if (marks[at]) continue
      if (expiry !== undefined && expiry <= this.#now) expired.push(key)
      else this.#add(index, tuple, key, expiry)
    }
    await this.#purge(expired)
  }

  /** Adds the entries and the tallies to the changes, or throws DUPLICATE. */
  finish(): Awaitable<void> {
    if (this.#unsure) return after(this.#removeStored(this.#unsure), () => this.finish())
    if (this.#lost) return this.#findLost(this.#lost).then(() => this.finish())
    const claims = this.#gone.size > 0 ? this.#claims.filter((name) => !this.#gone.has(name)) : this.#claims
    const tallies = [...this.#tallies].filter(([, { growth }]) => growth !== 0)
    const names = [...claims, ...tallies.map(([name]) => name)]
    return after(getMany(this.#state, names), (found) => {
      const lapsed = claims.flatMap((name, at) => this.#lapsedHolder(name, found[at]) ?? [])
      if (lapsed.length > 0) return this.#purgeAll(lapsed).then(() => this.finish())
      const counts = tallies.map(([, { index, group, wanted }], at) => {
        const tally = found[claims.length + at]
        if (tally) return index.countIn(tally)
        return wanted ? index.countByScan(this.#state, groupRange(group)) : undefined
      })
      const known = counts.some((count) => count instanceof Promise) ? Promise.all(counts) : counts
      return after(known as Awaitable<(number | undefined)[]>, (before) => this.#write(tallies, before))
    })
  }

  #write(tallies: [Key, Tally][], counts: (number | undefined)[]): void {
    const changes = this.#changes
    for (const name of this.#marks) changes.set(name, NO_BYTES)
    for (const name of this.#gone) changes.set(name, null)
    for (const [name, { record }] of this.#added) changes.set(name, record)
    for (const [at, [name, { group, growth }]] of tallies.entries()) {
      const count = counts[at]
      if (count !== undefined)
        changes.set(name, count + growth > 0 ? tallyRecord(count + growth, group) : null)
    }
  }

  #tuplesOfOld(key: Key, old: Buffer, indexes: Index[]): Set<Key>[] | undefined {
    try {
      const value = indexes.length > 0 ? this.#decode(key, old) : undefined
      return indexes.map((index) => new Set(index.tuplesOf(key, value)))
    } catch (error) {
      // A record that keeps an index from being built can be replaced.
      const isUnbuilt = indexes.every((index) => this.#catalog.frontierOf(index) !== undefined)
      if (!isLost(old, error) && !(isUnbuilt && isFault(error, 'CORRUPT'))) throw error
      this.#lost ??= new Map()
      for (const index of indexes) this.#lost.set(index, (this.#lost.get(index) ?? new Set()).add(key))
      return undefined
    }
  }

  #marksOf(keys: { index: Index; key: Key }[]): Awaitable<(Buffer | undefined)[]> {
    return getMany(
      this.#state,
      keys.map(({ index, key }) => index.markOf(key)),
    )
  }

  #removeStored(unsure: Unsure[]): Awaitable<void> {
    this.#unsure = undefined
    return after(this.#marksOf(unsure), (marks) => {
      for (const [at, { index, key, tuples }] of unsure.entries()) {
        for (const tuple of tuples)
          if (marks[at] || !this.#catalog.awaits(index, fitted(tuple + key))) this.#remove(index, tuple, key)
        if (!marks[at]) this.#marks.push(index.markOf(key))
      }
    })
  }

  /** So that `set` and `delete` still repair a damaged key. */
  async #findLost(lost: Map<Index, Set<Key>>): Promise<void> {
    this.#lost = undefined
    for (const [index, keys] of lost) {
      for await (const page of pagesOf(index.over(this.#state), groupRange(index.prefix))) {
        for (const [place] of page) {
          const end = index.tupleEnd(place)
          if (keys.has(place.slice(end))) this.#remove(index, place.slice(0, end), place.slice(end))
        }
      }
    }
  }

  #add(index: Index, tuple: Key, key: Key, expiry: number | undefined): void {
    const name = index.nameOf(tuple, key)
    if (index.isClaim(tuple)) {
      const rival = this.#added.get(name)
      if (rival) throw index.duplicate(key, rival.key)
      this.#claims.push(name)
    }
    this.#added.set(name, { index, key, record: index.recordOf(tuple, key, expiry) })
    this.#count(index, tuple, 1, startsTallies(key))
  }

  #remove(index: Index, tuple: Key, key: Key): void {
    this.#gone.add(index.nameOf(tuple, key))
    this.#count(index, tuple, -1, false)
  }

  #count(index: Index, tuple: Key, growth: number, wanted: boolean): void {
    for (const group of index.groupsOf(tuple)) {
      const name = tallyName(group)
      const tally = this.#tallies.get(name)
      if (!tally) this.#tallies.set(name, { index, group, growth, wanted })
      else {
        tally.growth += growth
        tally.wanted ||= wanted
      }
    }
  }

  /** The key of an expired record that still has the claim. Throws if a live one has. */
  #lapsedHolder(name: Key, entry: Buffer | undefined): { name: Key; holder: Key } | undefined {
    if (!entry) return undefined
    const { index, key } = this.#added.get(name) as Added
    const holder = index.keyOf(index.placeOf(name, entry))
    if (isExpired(entry, this.#now)) return { name, holder }
    throw index.duplicate(key, holder)
  }

  async #purgeAll(lapsed: { name: Key; holder: Key }[]): Promise<void> {
    await this.#purge(lapsed.map(({ holder }) => holder))
    for (const { name } of lapsed) this.#gone.add(name)
  }

  async #purge(keys: Key[]): Promise<void> {
    for (const [key, record] of await recordsOf(this.#state, [...new Set(keys)])) {
      this.#changes.set(key, null)
      this.replace(key, record, null, this.#catalog.keeping(key))
    }
  }
}
