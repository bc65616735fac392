import { type Awaitable, after } from '../../awaitable.ts'
import { nextTick } from '../../clock.ts'
import { type Key, keyBytes, type Range } from '../../kv/keys.ts'
import { PAGE_BYTES, type Page, type Reads } from '../../kv/pages.ts'
import type { View } from '../contract.ts'
import type { Line, Query } from './connection.ts'

const BYTEA = 17

/** A `bytea[]` in PostgreSQL's binary form. `pg` would send an array as hex text, twice the size. */
export function byteaArray(items: Buffer[]): Buffer {
  const array = Buffer.allocUnsafe(items.reduce((size, item) => size + 4 + item.length, 20))
  let at = 0
  // One dimension, no nulls, the elements' type, their number, and the first index.
  for (const field of [1, 0, BYTEA, items.length, 1]) at = array.writeInt32BE(field, at)
  for (const item of items) {
    at = array.writeInt32BE(item.length, at)
    at += item.copy(array, at)
  }
  return array
}

interface Row {
  key: Buffer
  value: Buffer
}

const IN_RANGE = 'key >= $1 AND ($2::bytea IS NULL OR key < $2)'

function bounds({ start, end }: Range): (Buffer | null)[] {
  return [keyBytes(start), end === undefined ? null : keyBytes(end)]
}

/** Reads that are made together, by one transaction or by several, go in one query. */
export class PostgresView implements View {
  protected readonly table: string
  readonly #line: Line
  #gathered: { keys: Set<Key>; found: Promise<Map<Key, Buffer>> } | undefined

  constructor(line: Line, table: string) {
    this.#line = line
    this.table = table
  }

  get failure(): Error | undefined {
    return this.#line.failure
  }

  get(key: Key): Awaitable<Buffer | undefined> {
    return after(this.getMany([key]), ([value]) => value)
  }

  getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    this.#gathered ??= this.#gather(new Set())
    for (const key of keys) this.#gathered.keys.add(key)
    return this.#gathered.found.then((found) => keys.map((key) => found.get(key)))
  }

  protected async fetch(query: Query, keys: Key[]): Promise<Map<Key, Buffer>> {
    const sql = `SELECT key, value FROM ${this.table} WHERE key = ANY($1::bytea[])`
    const rows = await query<Row>(sql, [byteaArray(keys.map(keyBytes))])
    return new Map(rows.map(({ key, value }) => [key.toString('latin1'), value]))
  }

  #query<Row>(text: string, values: unknown[]): Promise<Row[]> {
    return this.#line.inTurn((query) => query<Row>(text, values))
  }

  #gather(keys: Set<Key>): { keys: Set<Key>; found: Promise<Map<Key, Buffer>> } {
    const found = this.#line.inTurn(async (query) => {
      // A tick that is queued from a promise's callback runs after all other such callbacks that are due.
      await new Promise<void>(nextTick)
      this.#gathered = undefined
      return this.fetch(query, [...keys])
    })
    found.catch(() => {
      if (this.#gathered?.keys === keys) this.#gathered = undefined
    })
    return { keys, found }
  }

  async scan(range: Range, limit: number, reads: Reads): Promise<Page> {
    const order = `ORDER BY key ${range.reverse ? 'DESC' : 'ASC'}`
    const rows = await this.#query<Row>(
      `SELECT key, value FROM (
        SELECT key, value, sum(octet_length(value)) OVER (${order}) - octet_length(value) AS before FROM (
          SELECT key, ${reads === 'values' ? 'value' : "''::bytea"} AS value FROM ${this.table} WHERE ${IN_RANGE} ${order} LIMIT $3
        ) AS limited
      ) AS sized WHERE before < $4 ${order}`,
      [...bounds(range), limit, PAGE_BYTES],
    )
    return {
      entries: rows.map(({ key, value }) => [key.toString('latin1'), value]),
      more: rows.length === limit || rows.reduce((bytes, row) => bytes + row.value.length, 0) >= PAGE_BYTES,
    }
  }

  async count(range: Range): Promise<number> {
    const sql = `SELECT count(*) AS count FROM ${this.table} WHERE ${IN_RANGE}`
    return Number((await this.#query<{ count: string }>(sql, bounds(range)))[0]?.count)
  }
}
