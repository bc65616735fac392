import { fault, quote } from '../errors.ts'
import { type Key, keyToText } from '../kv/keys.ts'
import type { Definition } from './definition.ts'
import { describe, NULL, ORDERED, sortable } from './order.ts'

/** The names that lead to a field. With `within`, they lead to an array, and those go on from each of its items. */
type Field = { text: string; path: string[]; within: string[] | undefined }

/** Each item of an array repeats the other fields, so a small value could make a huge commit. */
const MOST_BYTES = 16 * 2 ** 20

function parse(text: string): Field {
  const [path = [], within] = text.split('[]').map((part) => part.split('.').filter(Boolean))
  return { text, path, within }
}

function follow(value: unknown, path: string[]): unknown {
  let found = value
  for (const name of path) {
    if (typeof found !== 'object' || found === null || !Object.hasOwn(found, name)) return undefined
    found = (found as Record<string, unknown>)[name]
  }
  return found
}

/** Makes the function that gives a value's tuples in an index. That throws for a value that has no place. */
export function tuplesIn(
  { name, by, ignoreCase }: Definition,
  prefix: Key,
): (key: Key, value: unknown) => Key[] {
  const fields = by.map(parse)
  const refusal = (key: Key, field: Field, found: unknown, expected: string) => {
    const text = keyToText(key)
    const problem = `Cannot store ${quote(text)}: the index ${quote(name)} needs ${expected} in the field ${field.text}, not ${describe(found)}.`
    return fault('INVALID_VALUE', problem, { key: text, index: name })
  }
  /** Undefined if that leaves the record out. */
  const encode = (key: Key, field: Field, found: unknown) => {
    if (found === undefined) return field === fields[0] ? undefined : NULL
    const bytes = sortable(found, ignoreCase)
    if (bytes === undefined) throw refusal(key, field, found, ORDERED)
    return bytes
  }
  return (key, value) => {
    let tuples = [prefix]
    for (const field of fields) {
      const found = follow(value, field.path)
      const { within } = field
      if (within && Array.isArray(found)) {
        const items = new Set<Key | undefined>()
        for (const item of itemsOf(found)) items.add(encode(key, field, follow(item, within)))
        items.delete(undefined)
        const [before] = tuples
        tuples = Array.from(items, (item) => `${before}${item}\0`)
      } else {
        if (within && found !== undefined && found !== null) throw refusal(key, field, found, 'an array')
        const bytes = encode(key, field, within ? undefined : found)
        if (bytes === undefined) return []
        for (let at = 0; at < tuples.length; at++) tuples[at] += `${bytes}\0`
      }
      if (tuples.length === 0) break
    }
    if (
      tuples.length > 1 &&
      tuples.reduce((bytes, tuple) => bytes + tuple.length + key.length, 0) > MOST_BYTES
    ) {
      const problem = `Cannot store ${quote(keyToText(key))}: its ${tuples.length} entries in the index ${quote(name)} would take more than 16 MB.`
      throw fault('INVALID_VALUE', problem, { key: keyToText(key), index: name })
    }
    return tuples
  }
}

/** A sparse array can be billions long and take a few bytes. Its holes are all the same item. */
function itemsOf(array: unknown[]): unknown[] {
  if (array.length < 100_000) return array
  const items = Object.entries(array).flatMap(([name, item]) => (/^\d+$/.test(name) ? [item] : []))
  return items.length < array.length ? [...items, undefined] : items
}
