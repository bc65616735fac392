import type { Changes } from '../kv/changes.ts'
import { contains, type Key, type Range } from '../kv/keys.ts'

/** Stored keys, and ranges of them. */
export type Interest = { keys: readonly Key[]; ranges: readonly Range[] }

/** Every key of the range begins with this. */
function stemOf({ start, end = '' }: Range): Key {
  let length = 0
  while (length < start.length && start[length] === end[length]) length++
  const isPrefix = end.length === length + 1 && end.charCodeAt(length) === start.charCodeAt(length) + 1
  return start.slice(0, isPrefix ? length + 1 : length)
}

function enter<K, V>(map: Map<K, Set<V>>, key: K, value: V): void {
  map.set(key, (map.get(key) ?? new Set<V>()).add(value))
}

function leave<K, V>(map: Map<K, Set<V>>, key: K, value: V): void {
  const set = map.get(key)
  if (set?.delete(value) && set.size === 0) map.delete(key)
}

/** Who cares about which keys. Finding those whom a commit concerns takes no longer as the others grow. */
export class Interests<T> {
  readonly #all = new Map<T, Interest>()
  readonly #byKey = new Map<Key, Set<T>>()
  /** Those with ranges, by the length of a range's stem and then by the stem. */
  readonly #byStem = new Map<number, Map<Key, Set<T>>>()

  get empty(): boolean {
    return this.#all.size === 0
  }

  has(who: T): boolean {
    return this.#all.has(who)
  }

  all(): T[] {
    return [...this.#all.keys()]
  }

  add(who: T, interest: Interest): void {
    this.#all.set(who, interest)
    for (const key of interest.keys) enter(this.#byKey, key, who)
    for (const stem of interest.ranges.map(stemOf)) {
      const stems = this.#byStem.get(stem.length) ?? new Map()
      this.#byStem.set(stem.length, stems)
      enter(stems, stem, who)
    }
  }

  delete(who: T): void {
    const { keys = [], ranges = [] } = this.#all.get(who) ?? {}
    this.#all.delete(who)
    for (const key of keys) leave(this.#byKey, key, who)
    for (const stem of ranges.map(stemOf)) {
      const stems = this.#byStem.get(stem.length)
      if (stems) leave(stems, stem, who)
      if (stems?.size === 0) this.#byStem.delete(stem.length)
    }
  }

  touchedBy(changes: Changes): Iterable<T> {
    if (changes.cleared) return this.all()
    const touched = new Set<T>()
    for (const key of changes.keys()) {
      for (const who of this.#byKey.get(key) ?? []) touched.add(who)
      for (const [length, stems] of this.#byStem) {
        for (const who of (length <= key.length && stems.get(key.slice(0, length))) || [])
          if (!touched.has(who) && this.#all.get(who)?.ranges.some((range) => contains(range, key)))
            touched.add(who)
      }
    }
    return touched
  }
}
