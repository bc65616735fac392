import sortedBtree from 'sorted-btree'
import type { Key, Range } from './keys.ts'

// A CommonJS module: Node gives all its exports as the default, and some bundlers only the class.
const BTree = sortedBtree.default ?? sortedBtree

/** A map in byte order whose `clone` takes constant time. */
export type SortedMap<V> = sortedBtree.default<Key, V>

const byBytes = (a: Key, b: Key) => (a < b ? -1 : a > b ? 1 : 0)

export function sortedMap<V>(entries: Iterable<[Key, V]> = []): SortedMap<V> {
  const map = new BTree<Key, V>(undefined, byBytes)
  for (const [key, value] of entries) map.set(key, value)
  return map
}

export function* within<V>(map: SortedMap<V>, { start, end, reverse }: Range): Generator<[Key, V]> {
  for (const entry of reverse ? map.entriesReversed(end, undefined, end !== undefined) : map.entries(start)) {
    if (reverse ? entry[0] < start : end !== undefined && entry[0] >= end) return
    yield entry
  }
}

export function countWithin<V>(map: SortedMap<V>, { start, end }: Range): number {
  const last = map.maxKey()
  if (last === undefined || start > last || (end !== undefined && start >= end)) return 0
  if (end !== undefined && end <= last) return map.forRange(start, end, false)
  return start === '' ? map.size : map.forRange(start, last, true)
}
