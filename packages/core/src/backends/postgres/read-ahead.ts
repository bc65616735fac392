import type { Awaitable } from '../../awaitable.ts'
import { type Key, keyBytes } from '../../kv/keys.ts'
import type { Connection, Query, Statement } from './connection.ts'
import { byteaArray } from './entries.ts'
import type { Tables } from './tables.ts'
import { PostgresView } from './view.ts'

/** A larger value is left for its own reader to fetch. */
const LARGEST_AHEAD = 16 * 1024
export const MOST_AHEAD = 1000
const MOST_KEPT = 4096
/** A small record that was asked for is kept too, as it is often deleted next, which reads it again. */
const LARGEST_ASKED = 1024

/** The value is null if it is too large to fetch ahead. */
export interface AheadRow {
  key: Buffer
  value: Buffer | null
}

function selectAhead(table: string, parameter: string): string {
  return `SELECT key, CASE WHEN octet_length(value) <= ${LARGEST_AHEAD} THEN value END AS value
    FROM ${table} WHERE key = ANY(${parameter}::bytea[])`
}

export function aheadOf(table: string, keys: Key[]): Statement | undefined {
  return keys.length === 0 ? undefined : [selectAhead(table, '$1'), [byteaArray(keys.map(keyBytes))]]
}

/**
 * A view that keeps what was fetched before anyone asked for it: with the statement that began its transaction, or with
 * another's read. That stays true in a snapshot. Under the lock it does until the session's own commit, which must call `forget`.
 */
export class ReadAheadView extends PostgresView {
  readonly #upcoming: () => Key[]
  readonly #kept = new Map<Key, Buffer | undefined | 'too large'>()

  /** `upcoming` gives the keys that will probably be read soon. */
  constructor(connection: Connection, tables: Tables, upcoming: () => Key[] = () => []) {
    super(connection, tables)
    this.#upcoming = upcoming
  }

  /** `rows` are the answer for `keys`, if they were asked for. */
  keep(keys: Key[], rows: AheadRow[] | undefined): this {
    if (!rows) return this
    const kept = this.#kept
    if (kept.size > MOST_KEPT) kept.clear()
    const asked = new Set(keys)
    for (const key of asked) kept.set(key, undefined)
    for (const { key: bytes, value } of rows) {
      const key = bytes.toString('latin1')
      if (asked.has(key))
        kept.set(
          key,
          value && value.length <= LARGEST_AHEAD ? this.entryOf({ key: bytes, value })[1] : 'too large',
        )
    }
    return this
  }

  forget(): void {
    this.#kept.clear()
  }

  override getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    const kept = this.#kept
    if (keys.some((key) => !kept.has(key) || kept.get(key) === 'too large')) return super.getMany(keys)
    return keys.map((key) => kept.get(key) as Buffer | undefined)
  }

  protected override async fetch(query: Query, keys: Key[]): Promise<Map<Key, Buffer>> {
    const found = await this.#fetchWithUpcoming(query, keys)
    if (this.#kept.size + keys.length > MOST_KEPT) return found
    for (const key of keys)
      if ((found.get(key)?.length ?? 0) <= LARGEST_ASKED) this.#kept.set(key, found.get(key))
    return found
  }

  async #fetchWithUpcoming(query: Query, keys: Key[]): Promise<Map<Key, Buffer>> {
    const ahead = this.#upcoming().filter((key) => !this.#kept.has(key))
    if (ahead.length === 0) return super.fetch(query, keys)
    const rows = await query<AheadRow>(
      `SELECT key, value FROM ${this.table} WHERE key = ANY($1::bytea[]) UNION ALL ${selectAhead(this.table, '$2')}`,
      [byteaArray(keys.map(keyBytes)), byteaArray(ahead.map(keyBytes))],
    )
    this.keep(ahead, rows)
    return new Map(rows.flatMap(({ key, value }) => (value ? [this.entryOf({ key, value })] : [])))
  }
}
