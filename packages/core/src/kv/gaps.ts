import type { Key, Range } from './keys.ts'
import { type SortedMap, sortedMap } from './sorted.ts'

/**
 * Spans of keys in which a scan through uncommitted changes has found nothing. Without them, each scan of a queue
 * that is being drained would step over all that was deleted before.
 */
export class Gaps {
  /** From the first key of each to the first key after it, or to undefined for no end. No two touch. */
  readonly #spans: SortedMap<Key | undefined> = sortedMap()

  add(start: Key, end: Key | undefined): void {
    if (end !== undefined && end <= start) return
    const first = this.#reaching(start)?.[0] ?? start
    const last = end === undefined ? undefined : this.#reaching(end)
    const past = end ?? this.#spans.maxKey()
    if (past !== undefined) this.#spans.deleteRange(first, past, true)
    this.#spans.set(first, last ? last[1] : end)
  }

  /** The key is there now. */
  fill(key: Key): void {
    const span = this.#reaching(key)
    if (!span || span[1] === key) return
    if (span[0] === key) this.#spans.delete(key)
    else this.#spans.set(span[0], key)
    if (span[1] !== `${key}\0`) this.#spans.set(`${key}\0`, span[1])
  }

  /** The range without the gap that a scan of it would begin in. Undefined if nothing is left. */
  skip<R extends Range>(range: R): R | undefined {
    const { start, end, reverse } = range
    const edge = reverse ? (end ?? this.#spans.maxKey()) : start
    const span = edge === undefined ? undefined : this.#reaching(edge)
    if (!span || (reverse && end === undefined && span[1] !== undefined)) return range
    if (reverse) return span[0] <= start ? undefined : { ...range, end: span[0] }
    return span[1] === undefined || (end !== undefined && span[1] >= end)
      ? undefined
      : { ...range, start: span[1] }
  }

  /** The span that has the key, or ends just before it. */
  #reaching(key: Key): [Key, Key | undefined] | undefined {
    const span = this.#spans.getPairOrNextLower(key)
    return span && (span[1] === undefined || span[1] >= key) ? span : undefined
  }
}
