import { LONGEST_MS } from '../../clock.ts'
import { fault } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import { DEFINITIONS, type Key, keyBytes, PREFIXES, RESERVED } from '../../kv/keys.ts'
import { verified, withChecksum } from '../checksum.ts'
import { type FormatVersion, featuresFor, NO_FEATURES, refusalFor } from '../features.ts'
import type { Query, Statement } from './connection.ts'

/*
 * The table of a shelf's entries. In format 2 it has, from its first commit on, one row of its own, after all keys. That row's value is the list of
 * features, and its column `keys`, which is null in all others, has the number of the user's keys.
 */

export type Entries = { readonly entries: string; readonly format: FormatVersion }

const BYTEA = 17
const literal = (bytes: Buffer) => `decode('${bytes.toString('hex')}', 'hex')`
export const OWN_ROW: string = `key = ${literal(keyBytes(PREFIXES.backend))}`
export const USER_ROWS: string = `key < ${literal(keyBytes(RESERVED))}`
const OWN_KEY = literal(keyBytes(PREFIXES.backend))
const ownValue = (list: Buffer) => literal(withChecksum(PREFIXES.backend, list))
const FIRST_VALUE = ownValue(NO_FEATURES)
const DEFINITIONS_ROW = `key = ${literal(keyBytes(DEFINITIONS))}`

/** A column for a statement that takes a round trip anyway. */
export function definitionsColumn({ entries }: Entries): string {
  return `, (SELECT value FROM ${entries} WHERE ${DEFINITIONS_ROW}) AS definitions`
}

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

/** If the row is there already, `keys` is added to its count. `from` may say where that comes from, and when to do nothing. */
export function insertOwnRow(entries: string, keys = '0', from = ''): string {
  return `INSERT INTO ${entries} AS own SELECT ${OWN_KEY}, ${FIRST_VALUE}, ${keys} ${from}
    ON CONFLICT (key) DO UPDATE SET keys = own.keys + excluded.keys`
}

/** Why this release must not write, given the own row's value, or null, and the shelf's version in the catalog. */
export function refusalOf(location: string, stored: Buffer | null, version: string): Error | undefined {
  if (stored) return refusalFor(location, verified(PREFIXES.backend, stored))
  if (version === '0') return undefined
  const advice = 'Restore it with "shelvedb restore". To start afresh, call store.restore([]).'
  return fault('CORRUPT', `${location} is damaged: its table was emptied, or has lost rows. ${advice}`)
}

export function empty(query: Query, { entries, format }: Entries, how = 'DELETE FROM'): Promise<unknown> {
  return query(`${how} ${entries}${format > 1 ? `; ${insertOwnRow(entries)}` : ''}`, undefined, LONGEST_MS)
}

/** Undefined if the changes leave the list of features as it is. */
export function listingFeatures({ entries, format }: Entries, changes: Changes): string | undefined {
  const list = format > 1 ? featuresFor(changes) : undefined
  return (
    list &&
    `INSERT INTO ${entries} VALUES (${OWN_KEY}, ${ownValue(list)}, 0) ON CONFLICT (key) DO UPDATE SET value = excluded.value`
  )
}

/** A message to the server may have 1 GB, so a statement ends with the entry that takes it past this size. */
export const PART_BYTES: number = 64 * 2 ** 20

/** Writes all but `cleared`. The last statement ends with `last`, which can read its rows `gone` and `stored`. */
export async function write<Row>(
  query: Query,
  table: Entries,
  changes: Changes,
  last: string,
  timeout: number,
): Promise<Row[]> {
  let [part, bytes]: [[Key, Buffer | null][], number] = [[], 0]
  for (const entry of changes.entries()) {
    if (bytes > PART_BYTES) {
      await query(...writing(table, part, 'SELECT 1'), timeout)
      ;[part, bytes] = [[], 0]
    }
    part.push(entry)
    bytes += entry[0].length + (entry[1]?.length ?? 0)
  }
  return query(...writing(table, part, last), timeout)
}

function writing({ entries, format }: Entries, part: [Key, Buffer | null][], last: string): Statement {
  const gone: Buffer[] = []
  const keys: Buffer[] = []
  const values: Buffer[] = []
  for (const [key, value] of part) {
    ;(value ? keys : gone).push(keyBytes(key))
    if (value) values.push(format > 1 ? withChecksum(key, value) : value)
  }
  // A row that was inserted, and not updated, has no `xmax`.
  const tally = `, growth AS (SELECT (SELECT count(*) FROM stored WHERE added) - (SELECT count(*) FROM gone WHERE counted) AS by),
    tally AS (${insertOwnRow(entries, 'by', `FROM growth WHERE by <> 0 OR NOT EXISTS (SELECT FROM ${entries} WHERE ${OWN_ROW})`)})`
  return [
    `WITH gone AS (DELETE FROM ${entries} WHERE key = ANY($1::bytea[]) RETURNING ${USER_ROWS} AS counted),
      stored AS (INSERT INTO ${entries} SELECT * FROM unnest($2::bytea[], $3::bytea[])
        ON CONFLICT (key) DO UPDATE SET value = excluded.value RETURNING xmax = 0 AND ${USER_ROWS} AS added)
      ${format > 1 ? tally : ''} ${last}`,
    [byteaArray(gone), byteaArray(keys), byteaArray(values)],
  ]
}
