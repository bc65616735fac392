import type { Awaitable } from '../../awaitable.ts'
import type { Key } from '../contract.ts'
import { keyBytes } from '../pages.ts'
import type { Connection, Query } from './connection.ts'
import { byteaArray, PostgresView } from './view.ts'

/** A larger value is left for its own reader to fetch. */
const LARGEST_AHEAD = 16 * 1024
const MOST_KEPT = 4096

/**
 * The view of a lock's holder. Each of its queries also fetches what the writers that are queued behind it will read
 * first. Nobody else can write meanwhile, so that stays true until the session's own commit, which must call `forget`.
 */
export class ReadAheadView extends PostgresView {
  readonly #upcoming: () => Key[]
  readonly #kept = new Map<Key, Buffer | undefined | 'own query'>()

  constructor(connection: Connection, table: string, upcoming: () => Key[]) {
    super(connection, table)
    this.#upcoming = upcoming
  }

  forget(): void {
    this.#kept.clear()
  }

  override getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    const kept = this.#kept
    if (keys.some((key) => !kept.has(key) || kept.get(key) === 'own query')) return super.getMany(keys)
    return keys.map((key) => kept.get(key) as Buffer | undefined)
  }

  protected override async fetch(query: Query, keys: Key[]): Promise<Map<Key, Buffer>> {
    const kept = this.#kept
    if (kept.size > MOST_KEPT) kept.clear()
    const ahead = this.#upcoming().filter((key) => !kept.has(key))
    const rows = await query<{ key: Buffer; value: Buffer | null }>(
      `SELECT key, value FROM ${this.table} WHERE key = ANY($1::bytea[]) UNION ALL
      SELECT key, CASE WHEN octet_length(value) <= ${LARGEST_AHEAD} THEN value END FROM ${this.table} WHERE key = ANY($2::bytea[])`,
      [byteaArray(keys.map(keyBytes)), byteaArray(ahead.map(keyBytes))],
    )
    const found = new Map<Key, Buffer>()
    const keeping = new Set(keys.length > MOST_KEPT ? ahead : [...keys, ...ahead])
    for (const key of keeping) kept.set(key, undefined)
    for (const row of rows) {
      const [key, { value }] = [row.key.toString('latin1'), row]
      if (value) found.set(key, value)
      if (keeping.has(key)) kept.set(key, value && value.length <= LARGEST_AHEAD ? value : 'own query')
    }
    return found
  }
}
