import { type Key, type Range, through } from '../../kv/keys.ts'

/** How much of a key was read. More is greater. */
export const NOTHING = 0
export const PRESENCE = 1
export const VALUE = 2
export type Depth = typeof NOTHING | typeof PRESENCE | typeof VALUE

/** How far the user of a scan has come. What was fetched beyond that has not been read. */
export interface Progress {
  /** Whether the user sees values, or only keys. */
  readonly values: boolean
  last: Key | undefined
  /** Whether the user has been told that the range has no more. */
  exhausted: boolean
  stopped: boolean
}

/** The part of a range that the user of its scan has seen, if any. */
export function reached(range: Range, { last, exhausted }: Progress): Range | undefined {
  if (exhausted) return range
  return last === undefined ? undefined : through(range, last)
}
