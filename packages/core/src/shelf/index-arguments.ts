import { types } from 'node:util'
import { quote } from '../errors.ts'
import { groupRange, type Index } from '../indexes/entries.ts'
import { describe, ORDERED, sortable } from '../indexes/order.ts'
import type { Query } from '../indexes/query.ts'
import { afterPrefix, before, type Key } from '../kv/keys.ts'
import { assertOptions, orderFrom } from './arguments.ts'
import type { IndexScanOptions } from './index-types.ts'

export const INDEX_BOUNDS: readonly string[] = ['where', 'prefix', 'start', 'end']
export const INDEX_SCAN: readonly string[] = [...INDEX_BOUNDS, 'reverse', 'limit']
export const INDEX_PAGE: readonly string[] = [...INDEX_SCAN, 'cursor', 'offset']

/** A query as it was given. Only the shelf may know the index's fields, and so which range it means. */
export type Question = (index: Index) => Query

function bytesOf(what: string, value: unknown, { definition }: Index): Key {
  const bytes = sortable(value, definition.ignoreCase)
  if (bytes === undefined) throw new TypeError(`${what} must be ${ORDERED}, not ${describe(value)}.`)
  return bytes
}

export function questionFrom(options: IndexScanOptions<unknown>, known: readonly string[]): Question {
  assertOptions(options, known)
  const { where, prefix, start, end } = options
  const reverse = orderFrom(options)
  const values = Array.isArray(where) ? [...where] : where === undefined ? [] : [where]
  if (prefix !== undefined && typeof prefix !== 'string' && !types.isUint8Array(prefix))
    throw new TypeError(`prefix must be a string or bytes, not ${describe(prefix)}.`)
  const bounded = prefix !== undefined || start !== undefined || end !== undefined
  return (index) => {
    const { by } = index.definition
    if (values.length + (bounded ? 1 : 0) > by.length) {
      const problem =
        values.length > by.length
          ? `${values.length} values are too many`
          : 'none is left for prefix, start or end'
      throw new TypeError(`The fields of the index ${quote(index.name)} are ${by.join(', ')}, so ${problem}.`)
    }
    let group = index.prefix
    for (const value of values) group += `${bytesOf('A value to look for', value, index)}\0`
    const query: Query = { start: group, end: groupRange(group).end, reverse, lens: index, group }
    if (!bounded) return query
    const [first, from, until] = Object.entries({ prefix, start, end }).map(([name, bound]) =>
      bound === undefined ? undefined : group + bytesOf(name, bound, index),
    )
    const latest = [group, first ?? '', from ?? ''].sort()[2] as Key
    return before(before({ ...query, start: latest }, first && afterPrefix(first)), until)
  }
}
