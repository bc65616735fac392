import { type Awaitable, after } from '../awaitable.ts'
import { newDigest } from '../digest.ts'
import { beyond, type Key, type Range } from '../kv/keys.ts'
import type { Page, Readable } from '../kv/pages.ts'

/*
 * An indexed value can be longer than any backend's keys. A long name is stored as its beginning and a digest, with the
 * rest in its record. Names with the same beginning thus lie together, but in no order, and a scan sorts each such run.
 */

export const KEPT = 512
const DIGEST_BYTES = 16

export function fitted(name: Key): Key {
  if (name.length <= KEPT) return name
  return name.slice(0, KEPT) + newDigest().update(name, 'latin1').digest('binary').slice(0, DIGEST_BYTES)
}

/** Where the names of a range are stored, among a few others. */
export function fittedRange({ start, end, reverse }: Range): Range {
  const long = end !== undefined && end.length > KEPT
  return {
    start: start.slice(0, KEPT),
    end: long ? end.slice(0, KEPT) + '\xff'.repeat(DIGEST_BYTES + 1) : end,
    reverse,
  }
}

/** How many of a page's entries come before a run that may go on past it. */
function settledIn({ entries, more }: Page): number {
  const [last = ''] = entries.at(-1) ?? []
  if (!more || last.length <= KEPT) return entries.length
  const run = last.slice(0, KEPT)
  return entries.findLastIndex(([name]) => name.length <= KEPT || !name.startsWith(run)) + 1
}

/** At least `limit` entries if there are so many, in order. `unpack` gives an entry's whole name, or undefined to leave it out. */
export function scanFitted(
  state: Readable,
  range: Range,
  limit: number,
  unpack: (name: Key, record: Buffer) => Key | undefined,
): Awaitable<Page> {
  const found: Page['entries'] = []
  let unsettled: Page['entries'] = []
  let unsorted = false
  const read = (rest: Range, asked: number): Awaitable<Page> =>
    after(state.scan(rest, asked, 'values'), ({ entries: fetched, more }) => {
      const entries = unsettled.length > 0 ? unsettled.concat(fetched) : fetched
      unsettled = entries.slice(settledIn({ entries, more }))
      for (let at = 0; at < entries.length - unsettled.length; at++) {
        const [name, record] = entries[at] as [Key, Buffer]
        const whole = unpack(name, record)
        if (whole !== undefined) found.push([whole, record])
        unsorted ||= name.length > KEPT
      }
      const last = fetched.at(-1)
      if (more && last && found.length < limit) return read(beyond(rest, last[0]), 4 * asked)
      if (unsorted) found.sort(([a], [b]) => (a < b !== range.reverse ? -1 : 1))
      return { entries: found, more }
    })
  // One more shows where a run ends, and makes up for an entry before the start.
  return read(range, limit + 1)
}
