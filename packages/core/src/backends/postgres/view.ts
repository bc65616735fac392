import { type Awaitable, after } from '../../awaitable.ts'
import { damaged } from '../../errors.ts'
import {
  before,
  beyond,
  EVERYTHING,
  isWholeShelf,
  type Key,
  PREFIXES,
  type Range,
  RESERVED,
} from '../../kv/keys.ts'
import { inOrder, PAGE_BYTES, type Page, type Reads } from '../../kv/pages.ts'
import { verified } from '../checksum.ts'
import type { View } from '../contract.ts'
import { refusalOf } from './entries.ts'
import type { Row, Rows } from './rows.ts'
import type { Tables } from './tables.ts'

/** A count goes in steps of this many keys, as other reads wait for each. */
const COUNTED = 100_000
const MOST_KEPT = 4096
/** A small record that was asked for is kept too, as it is often deleted next, which reads it again. */
const LARGEST_ASKED = 1024

/**
 * Reads that are made together, by one transaction or by several, go in one query. It keeps what was fetched before anyone
 * asked for it: with the statement that began its transaction, or with another's read. So whoever writes must call `forget`.
 */
export class PostgresView implements View {
  readonly #rows: Rows
  readonly #tables: Tables
  readonly #upcoming: () => Key[]
  readonly #kept = new Map<Key, Buffer | undefined | 'too large'>()
  #gathered: { keys: Set<Key>; found: Promise<Map<Key, Buffer>> } | undefined

  /** `upcoming` gives the keys that will probably be read soon. */
  constructor(rows: Rows, tables: Tables, upcoming: () => Key[] = () => []) {
    this.#rows = rows
    this.#tables = tables
    this.#upcoming = upcoming
  }

  get failure(): Error | undefined {
    return this.#rows.failure
  }

  /** `rows` are the answer for `keys`, if they were asked for. */
  keep(keys: Key[], rows: Row[] | undefined): this {
    if (!rows || keys.length === 0) return this
    const kept = this.#kept
    if (kept.size > MOST_KEPT) kept.clear()
    const asked = new Set(keys)
    for (const key of asked) kept.set(key, undefined)
    for (const { key, value } of rows)
      if (asked.has(key)) kept.set(key, value ? this.#recordOf(key, value) : 'too large')
    return this
  }

  forget(): void {
    this.#kept.clear()
  }

  get(key: Key): Awaitable<Buffer | undefined> {
    return after(this.getMany([key]), ([value]) => value)
  }

  getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    const kept = this.#kept
    if (keys.every((key) => kept.has(key) && kept.get(key) !== 'too large'))
      return keys.map((key) => kept.get(key) as Buffer | undefined)
    this.#gathered ??= this.#gather(new Set())
    for (const key of keys) this.#gathered.keys.add(key)
    return this.#gathered.found.then((found) => keys.map((key) => found.get(key)))
  }

  async scan(range: Range, limit: number, reads: Reads): Promise<Page> {
    const rows = await this.#rows.page(before(range, PREFIXES.backend), limit, reads)
    let bytes = 0
    const entries = rows.map(({ key, value }): [Key, Buffer] => {
      bytes += (value as Buffer).length
      return [key, reads === 'values' ? this.#recordOf(key, value as Buffer) : (value as Buffer)]
    })
    return {
      entries: [...inOrder(entries, ([key]) => key, range, this.#tables.location)],
      more: rows.length === limit || bytes >= PAGE_BYTES,
    }
  }

  async count(range: Range): Promise<number> {
    const tally = this.#tables.format > 1 && isWholeShelf(range) ? (await this.#rows.own()).keys : null
    return tally === null ? this.#countRows(range) : Number(tally)
  }

  async check(): Promise<void> {
    const { format, location } = this.#tables
    if (format === 1) return
    const { value, version, keys } = await this.#rows.own()
    const refusal = refusalOf(location, value, version)
    if (refusal) throw refusal
    const counted = await this.#countRows(before(EVERYTHING, RESERVED))
    if (value && keys !== String(counted))
      throw damaged(location, `it has ${counted} keys, and its own count says ${keys}`)
  }

  async #countRows(whole: Range): Promise<number> {
    let [total, range] = [0, { ...before(whole, PREFIXES.backend), reverse: false } as Range]
    for (;;) {
      const { count, last } = await this.#rows.count(range, COUNTED)
      total += count
      if (count < COUNTED) return total
      range = beyond(range, last as Key)
    }
  }

  #recordOf(key: Key, value: Buffer): Buffer {
    return this.#tables.format > 1 ? verified(key, value) : value
  }

  #gather(keys: Set<Key>): { keys: Set<Key>; found: Promise<Map<Key, Buffer>> } {
    const close = () => {
      if (this.#gathered?.keys === keys) this.#gathered = undefined
    }
    let ahead: Key[] = []
    const fetched = this.#rows.get(() => {
      close()
      ahead = this.#upcoming().filter((key) => !this.#kept.has(key) && !keys.has(key))
      return { keys: [...keys], ahead }
    })
    fetched.catch(close)
    return { keys, found: fetched.then((rows) => this.keep(ahead, rows).#found(keys, rows)) }
  }

  #found(keys: Set<Key>, rows: Row[]): Map<Key, Buffer> {
    const found = new Map<Key, Buffer>()
    for (const { key, value } of rows) if (value && keys.has(key)) found.set(key, this.#recordOf(key, value))
    if (this.#kept.size + keys.size <= MOST_KEPT)
      for (const key of keys)
        if ((found.get(key)?.length ?? 0) <= LARGEST_ASKED) this.#kept.set(key, found.get(key))
    return found
  }
}
