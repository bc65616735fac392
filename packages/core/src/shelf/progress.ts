import type { Key, Range } from '../backends/keys.ts'
import { earlier } from './arguments.ts'
import type { Progress } from './transaction.ts'

export function before(range: Range, end: Key): Range {
  return { ...range, end: earlier(range.end, end) }
}

/** The part of a range that a scan has passed when it has reached `key`. */
export function through(range: Range, key: Key): Range {
  return range.reverse
    ? { ...range, start: key > range.start ? key : range.start }
    : before(range, `${key}\0`)
}

/** The part of a range that the user of its scan has seen, if any. */
export function reached(range: Range, { last, exhausted }: Progress): Range | undefined {
  if (exhausted) return range
  return last === undefined ? undefined : through(range, last)
}
