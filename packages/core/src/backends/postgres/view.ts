import { type Awaitable, after } from '../../awaitable.ts'
import { LONGEST_MS, nextTick } from '../../clock.ts'
import { codeOf, damaged } from '../../errors.ts'
import { before, isWholeShelf, type Key, keyBytes, PREFIXES, type Range } from '../../kv/keys.ts'
import { inOrder, PAGE_BYTES, type Page, type Reads } from '../../kv/pages.ts'
import { verified } from '../checksum.ts'
import type { View } from '../contract.ts'
import { type Line, NO_SUCH_TABLE, type Query } from './connection.ts'
import { byteaArray, OWN_ROW, refusalOf, USER_ROWS } from './entries.ts'
import type { Tables } from './tables.ts'

interface Row {
  key: Buffer
  value: Buffer
}

const IN_RANGE = 'key >= $1 AND key < $2'

function bounds(range: Range): Buffer[] {
  const { start, end } = before(range, PREFIXES.backend)
  return [keyBytes(start), keyBytes(end as Key)]
}

/** Reads that are made together, by one transaction or by several, go in one query. */
export class PostgresView implements View {
  protected table: string
  readonly #tables: Tables
  readonly #line: Line
  #gathered: { keys: Set<Key>; found: Promise<Map<Key, Buffer>> } | undefined

  constructor(line: Line, tables: Tables) {
    this.#line = line
    this.#tables = tables
    this.table = tables.entries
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
    return new Map(rows.map((row) => this.entryOf(row)))
  }

  protected entryOf({ key, value }: Row): [Key, Buffer] {
    const name = key.toString('latin1')
    return [name, this.#tables.format > 1 ? verified(name, value) : value]
  }

  /** A snapshot from before an upgrade still has its rows, in a table that has been renamed since. */
  async #inTurn<T>(read: (query: Query) => Promise<T>): Promise<T> {
    const { table } = this
    try {
      return await this.#line.inTurn(read)
    } catch (error) {
      if (codeOf((error as Error).cause) !== NO_SUCH_TABLE || this.failure) throw error
      const { oid, schema } = this.#tables
      const [now] = await this.#line.inTurn((query) =>
        query<{ name: string }>(`SELECT ${oid}::regclass AS name`),
      )
      const [name] = /shelvedb_entries_\d+$/.exec(now?.name ?? '') ?? []
      if (!name || `${schema}.${name}` === table) throw error
      this.table = `${schema}.${name}`
      return this.#line.inTurn(read)
    }
  }

  #query<Row>(text: () => string, values?: unknown[], timeout?: number): Promise<Row[]> {
    return this.#inTurn((query) => query<Row>(text(), values, timeout))
  }

  #gather(keys: Set<Key>): { keys: Set<Key>; found: Promise<Map<Key, Buffer>> } {
    const found = this.#inTurn(async (query) => {
      // A tick that is queued from a promise's callback runs after all other such callbacks that are due.
      await new Promise<void>(nextTick)
      if (this.#gathered?.keys === keys) this.#gathered = undefined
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
      () => `SELECT key, value FROM (
        SELECT key, value, sum(octet_length(value)) OVER (${order}) - octet_length(value) AS before FROM (
          SELECT key, ${reads === 'values' ? 'value' : "''::bytea"} AS value FROM ${this.table} WHERE ${IN_RANGE} ${order} LIMIT $3
        ) AS limited
      ) AS sized WHERE before < $4 ${order}`,
      [...bounds(range), limit, PAGE_BYTES],
    )
    const entries = rows.map((row): [Key, Buffer] =>
      reads === 'values' ? this.entryOf(row) : [row.key.toString('latin1'), row.value],
    )
    return {
      entries: [...inOrder(entries, ([key]) => key, range, this.#tables.location)],
      more: rows.length === limit || rows.reduce((bytes, row) => bytes + row.value.length, 0) >= PAGE_BYTES,
    }
  }

  async count(range: Range): Promise<number> {
    const tallied = this.#tables.format > 1 && isWholeShelf(range)
    const sql = () => {
      const counted = `SELECT count(*) AS count FROM ${this.table} WHERE ${IN_RANGE}`
      return tallied
        ? `SELECT coalesce((SELECT keys FROM ${this.table} WHERE ${OWN_ROW}), (${counted})) AS count`
        : counted
    }
    return Number((await this.#query<{ count: string }>(sql, bounds(range)))[0]?.count)
  }

  async check(): Promise<void> {
    const { format, location, catalog, id } = this.#tables
    if (format === 1) return
    const [own] = await this.#query<{
      version: string
      value: Buffer | null
      keys: string | null
      counted: string
    }>(
      () => `SELECT version, value, keys, (SELECT count(*) FROM ${this.table} WHERE ${USER_ROWS}) AS counted
        FROM ${catalog} LEFT JOIN ${this.table} ON ${OWN_ROW} WHERE id = ${id}`,
      undefined,
      LONGEST_MS,
    )
    const refusal = own && refusalOf(location, own.value, own.version)
    if (refusal) throw refusal
    if (own?.value && own.keys !== own.counted)
      throw damaged(location, `it has ${own.counted} keys, and its own count says ${own.keys}`)
  }
}
