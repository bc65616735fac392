import { damaged } from '../../errors.ts'
import { keyBytes, type Range } from '../../kv/keys.ts'
import { asBuffer, fillPage, inOrder } from '../../kv/pages.ts'
import type { View } from '../contract.ts'
import { type Connection, type Statement, sqliteFault } from './driver.ts'

/** Python finds only keys that are blobs, and a driver may bind an empty one as NULL. */
export const BLOB = "coalesce(?, x'')"

function where({ start, end }: Range): [string, Buffer[]] {
  return end === undefined
    ? [`key >= ${BLOB}`, [keyBytes(start)]]
    : [`key >= ${BLOB} AND key < ${BLOB}`, [keyBytes(start), keyBytes(end)]]
}

export function sqliteView(connection: Connection, file: string): View {
  const statements = new Map<string, Statement<unknown>>()
  const query = <Row, T>(sql: string, use: (statement: Statement<Row>) => T): T => {
    try {
      if (!statements.has(sql)) statements.set(sql, connection.prepare(sql))
      return use(statements.get(sql) as Statement<Row>)
    } catch (error) {
      throw sqliteFault(error, file)
    }
  }
  const bytes = (cell: unknown): Buffer => {
    if (cell instanceof Uint8Array) return asBuffer(cell)
    throw damaged(file, 'a row holds something other than bytes')
  }
  type Row = { key: unknown; value: unknown }
  const keyOf = (row: Row) => bytes(row.key).toString('latin1')
  return {
    get: (key) =>
      query(
        `SELECT CAST(value AS BLOB) AS value FROM Dict WHERE key = ${BLOB}`,
        (statement: Statement<Row>) => {
          const row = statement.get(keyBytes(key))
          return row && bytes(row.value)
        },
      ),
    scan(range, limit, reads) {
      const [condition, bounds] = where(range)
      const value = reads === 'values' ? 'CAST(value AS BLOB)' : "x''"
      const sql = `SELECT key, ${value} AS value FROM Dict WHERE ${condition} ORDER BY key ${range.reverse ? 'DESC' : ''}`
      return query(sql, (statement: Statement<Row>) =>
        fillPage(inOrder(statement.iterate(...bounds), keyOf, range, file), limit, (row) => [
          keyOf(row),
          bytes(row.value),
        ]),
      )
    },
    count(range) {
      const [condition, bounds] = where(range)
      const sql = `SELECT count(*) AS count FROM Dict WHERE ${condition}`
      return query(sql, (statement: Statement<{ count: number }>) => statement.get(...bounds)?.count ?? 0)
    },
    free: () =>
      query(
        'SELECT freelist_count * page_size AS bytes FROM pragma_freelist_count, pragma_page_size',
        (statement: Statement<{ bytes: number }>) => statement.get()?.bytes ?? 0,
      ),
    check() {
      const verdict = query(
        'PRAGMA integrity_check(1)',
        (statement: Statement<{ integrity_check: string }>) => statement.get(),
      )
      if (verdict?.integrity_check !== 'ok')
        throw damaged(file, `SQLite reports "${verdict?.integrity_check}"`)
    },
  }
}
