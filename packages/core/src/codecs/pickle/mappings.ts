import { types } from 'node:util'
import { type MappingOrigin, origins } from '../python.ts'
import { isPlainObject } from '../trail.ts'

export function isMapping(value: object): boolean {
  return types.isMap(value) || isPlainObject(value)
}

/** The keys and values of a mapping, in Python's order. */
export function pairsOf(value: object): Iterable<[unknown, unknown]> {
  if (types.isMap(value)) return value
  const order = (origins.get(value) as MappingOrigin | undefined)?.order ?? []
  const keys = new Set([...order.filter((key) => Object.hasOwn(value, key)), ...Object.keys(value)])
  return Array.from(keys, (key) => [key, (value as Record<string, unknown>)[key]])
}
