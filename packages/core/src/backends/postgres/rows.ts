import { nextTick } from '../../clock.ts'
import { type Key, keyBytes, type Range } from '../../kv/keys.ts'
import { PAGE_BYTES, type Reads } from '../../kv/pages.ts'
import type { Connection, Statement } from './connection.ts'
import { byteaArray, OWN_ROW } from './entries.ts'
import type { Tables } from './tables.ts'

/** A larger value is left for its own reader to fetch. */
export const LARGEST_AHEAD: number = 16 * 1024

/** The value is null if it was only wanted ahead, and is too large for that. */
export type Row = { key: Key; value: Buffer | null }
export type StoredRow = { key: Buffer; value: Buffer | null }
export type Wanted = { keys: Key[]; ahead: Key[] }
export type Counted = { count: number; last: Key | undefined }
/** The shelf's version in the catalog, and the columns of the table's own row. */
export type OwnRow = { version: string; value: Buffer | null; keys: string | null }

/** The rows of a shelf's table in one state. Every range has an end. */
export interface Rows {
  readonly failure: Error | undefined
  /** It calls `wanted` at the last moment. */
  get(wanted: () => Wanted): Promise<Row[]>
  /** As many as a `Page` has. */
  page(range: Range, limit: number, reads: Reads): Promise<Row[]>
  /** Of the first `most` keys. */
  count(range: Range, most: number): Promise<Counted>
  own(): Promise<OwnRow>
}

const IN_RANGE = 'key >= $1 AND key < $2'

const keyArray = (keys: Key[]) => byteaArray(keys.map(keyBytes))
const bounds = ({ start, end }: Range) => [keyBytes(start), keyBytes(end as Key)]
export const named = (rows: StoredRow[]): Row[] =>
  rows.map(({ key, value }) => ({ key: key.toString('latin1'), value }))

function selectAhead(table: string, parameter: string): string {
  return `SELECT key, CASE WHEN octet_length(value) <= ${LARGEST_AHEAD} THEN value END AS value
    FROM ${table} WHERE key = ANY(${parameter}::bytea[])`
}

export function aheadOf(table: string, keys: Key[]): Statement | undefined {
  return keys.length === 0 ? undefined : [selectAhead(table, '$1'), [keyArray(keys)]]
}

/** The newest rows, for the transaction that has the shelf's lock. */
export class LockedRows implements Rows {
  readonly #connection: Pick<Connection, 'inTurn' | 'failure'>
  readonly #tables: Tables

  constructor(connection: Pick<Connection, 'inTurn' | 'failure'>, tables: Tables) {
    this.#connection = connection
    this.#tables = tables
  }

  get failure(): Error | undefined {
    return this.#connection.failure
  }

  get(wanted: () => Wanted): Promise<Row[]> {
    return this.#connection.inTurn(async (query) => {
      // A tick that is queued from a promise's callback runs after all other such callbacks that are due.
      await new Promise<void>(nextTick)
      const [{ keys, ahead }, { entries }] = [wanted(), this.#tables]
      const sql = `SELECT key, value FROM ${entries} WHERE key = ANY($1::bytea[])`
      return named(
        await (ahead.length === 0
          ? query<StoredRow>(sql, [keyArray(keys)])
          : query<StoredRow>(`${sql} UNION ALL ${selectAhead(entries, '$2')}`, [
              keyArray(keys),
              keyArray(ahead),
            ])),
      )
    })
  }

  async page(range: Range, limit: number, reads: Reads): Promise<Row[]> {
    const order = `ORDER BY key ${range.reverse ? 'DESC' : 'ASC'}`
    const sql = `SELECT key, value FROM (
      SELECT key, value, sum(octet_length(value)) OVER (${order}) - octet_length(value) AS before FROM (
        SELECT key, ${reads === 'values' ? 'value' : "''::bytea"} AS value FROM ${this.#tables.entries} WHERE ${IN_RANGE} ${order} LIMIT $3
      ) AS limited
    ) AS sized WHERE before < $4 ${order}`
    return named(await this.#query<StoredRow>(sql, [...bounds(range), limit, PAGE_BYTES]))
  }

  async count(range: Range, most: number): Promise<Counted> {
    const sql = `SELECT count(*) AS count, (array_agg(key))[$3] AS last
      FROM (SELECT key FROM ${this.#tables.entries} WHERE ${IN_RANGE} ORDER BY key LIMIT $3::int) AS counted`
    const [row] = await this.#query<{ count: string; last: Buffer | null }>(sql, [...bounds(range), most])
    return { count: Number(row?.count), last: row?.last?.toString('latin1') }
  }

  async own(): Promise<OwnRow> {
    const { catalog, entries, id } = this.#tables
    const sql = `SELECT version, value, keys FROM ${catalog} LEFT JOIN ${entries} ON ${OWN_ROW} WHERE id = ${id}`
    return (await this.#query<OwnRow>(sql))[0] as OwnRow
  }

  #query<T>(text: string, values?: unknown[]): Promise<T[]> {
    return this.#connection.inTurn((query) => query<T>(text, values))
  }
}
