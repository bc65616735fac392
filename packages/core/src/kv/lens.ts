import type { Key, Range } from './keys.ts'
import type { Readable } from './pages.ts'

export type Scannable = Pick<Readable, 'scan' | 'count'>

/**
 * Shows an index as one more range of keys. Each of those has a stub for a record, which carries only its expiry. So a
 * query is noted, checked and watched as any scan or count is.
 */
export interface Lens {
  readonly name: string
  /** The user's keys that it is made from. */
  readonly keys: Range
  over(shelf: Readable): Scannable
  /** The stored keys that hold a range of it. */
  stored(range: Range): Range
  /** How many keys of a range are there for this record. Undefined if the record cannot be read. */
  share(range: Range, key: Key, record: Buffer): number | undefined
}

/** A range of the shelf's keys, or of those that a lens shows. */
export type Selection = Range & { readonly lens?: Lens }

export function seenThrough({ lens }: Selection, shelf: Readable): Scannable {
  return lens ? lens.over(shelf) : shelf
}
