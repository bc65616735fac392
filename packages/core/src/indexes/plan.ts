import { nextTurn } from '../clock.ts'
import { isFault } from '../errors.ts'
import { expiryOf, isExpired } from '../kv/expiry.ts'
import type { Key } from '../kv/keys.ts'
import { PAGE_ENTRIES, pagesOf, type Readable } from '../kv/pages.ts'
import { counting } from '../kv/progress.ts'
import { type Pair, Sorter } from '../kv/sorter.ts'
import type { Catalog } from './catalog.ts'
import type { Decode, Index } from './entries.ts'
import { fitted, KEPT } from './stored.ts'

/** An entry that a record called for when it was read. Its `rank` is its fitted place. */
export type Planned = { rank: Key; index: Index; tuple: Key; key: Key; expiry: number | undefined }

/** An expired record is purged when the build comes to it. If it fits no index, that is at the very start. */
function tuplesIn(index: Index, key: Key, record: Buffer, decode: Decode): Key[] {
  try {
    return index.tuplesOf(key, decode(key, record))
  } catch (error) {
    if (isFault(error, 'UNSUPPORTED') || !isExpired(record, Date.now())) throw error
    return [index.prefix + '\0'.repeat(index.definition.by.length)]
  }
}

/**
 * The entries of some indexes, in the order in which they are stored. Written in the order of the records, each would
 * land on a page of its own, and cost more the larger the index is.
 */
export class Plan {
  /** Each index with the token that its build had before the records were read. */
  readonly tokens: ReadonlyMap<Index, Buffer>
  /** The first entry that has not been taken. */
  head: Planned | undefined
  readonly #indexes: Index[]
  readonly #sorter = new Sorter()
  #rest: Iterator<Pair, undefined> | undefined

  constructor(tokens: ReadonlyMap<Index, Buffer>) {
    this.tokens = tokens
    this.#indexes = [...tokens.keys()]
  }

  /** Reads the records, if it has not yet, and passes what `catalog` has already. It needs neither a lock nor one snapshot. */
  async prepare(shelf: Pick<Readable, 'scan'>, catalog: Catalog, decode: Decode): Promise<void> {
    if (!this.#rest) await this.#gather(shelf, decode)
    for (let passed = 1; this.head && !catalog.awaits(this.head.index, this.head.rank); passed++) {
      this.#advance()
      if (passed % (8 * PAGE_ENTRIES) === 0) await nextTurn()
    }
  }

  /** At most `count` entries, and fewer if they are long. */
  take(count: number): Planned[] {
    const taken: Planned[] = []
    for (let room = count; this.head && room > 0; this.#advance()) {
      taken.push(this.head)
      room -= Math.ceil(this.head.tuple.length / KEPT)
    }
    return taken
  }

  close(): void {
    this.#sorter.close()
  }

  async #gather(shelf: Pick<Readable, 'scan'>, decode: Decode): Promise<void> {
    for (const start of new Set(this.#indexes.map(({ keys }) => keys.start))) {
      const indexes = this.#indexes.filter(({ keys }) => keys.start === start)
      for await (const page of counting(pagesOf(shelf, (indexes[0] as Index).keys), 'read')) {
        for (const [key, record] of page) {
          const expiry = expiryOf(record) ?? ''
          for (const index of indexes)
            for (const tuple of tuplesIn(index, key, record, decode)) {
              const place = tuple + key
              this.#sorter.add(fitted(place), `${expiry} ${place.slice(KEPT)}`)
            }
        }
      }
    }
    this.#rest = this.#sorter.sorted()
    this.#advance()
  }

  #advance(): void {
    const pair = this.#rest?.next().value
    this.head = pair && this.#unpack(pair)
  }

  #unpack([rank, value]: Pair): Planned {
    const gap = value.indexOf(' ')
    const place = rank.slice(0, KEPT) + value.slice(gap + 1)
    const index = this.#indexes.find(({ prefix }) => rank.startsWith(prefix)) as Index
    const end = index.tupleEnd(place)
    const expiry = gap > 0 ? Number(value.slice(0, gap)) : undefined
    return { rank, index, tuple: place.slice(0, end), key: place.slice(end), expiry }
  }
}
