import { type Awaitable, after } from '../awaitable.ts'
import { nextTurn } from '../clock.ts'
import { beyond, contains, type Key, keyBytes, PREFIXES, prefixed, type Range } from './keys.ts'
import { type Selection, seenThrough } from './lens.ts'
import { getMany, PAGE_ENTRIES, type Page, pagesOf, type Readable } from './pages.ts'

/*
 * A record carries its own expiry time, which alone decides whether it is gone. To find expired records without a full
 * scan, each also has an entry in an index: a prefix, the time in six bytes, and the key.
 *
 * Every stored record that expires has its entry. An entry may outlive its record, when a `set` without an expiry replaces
 * one without reading it, so an entry counts only if the record agrees.
 */

/** A record's first byte, if the time follows in six bytes of milliseconds since 1970, and then the record proper. */
export const EXPIRING = 0x10
const HEADER = 7
const KEY_START = PREFIXES.expiry.length + 6

export const LAST_EXPIRY: number = 2 ** 48 - 1

export function expiryOf(record: Buffer): number | undefined {
  return record[0] === EXPIRING && record.length > HEADER ? record.readUIntBE(1, 6) : undefined
}

export function isExpired(record: Buffer, now: number): boolean {
  return record[0] === EXPIRING && (expiryOf(record) ?? Number.POSITIVE_INFINITY) <= now
}

export function withoutExpiry(record: Buffer): Buffer {
  return record[0] === EXPIRING ? record.subarray(HEADER) : record
}

export function withExpiry(record: Buffer, time: number): Buffer {
  const expiring = Buffer.allocUnsafe(HEADER + record.length)
  expiring[0] = EXPIRING
  expiring.writeUIntBE(time, 1, 6)
  record.copy(expiring, HEADER)
  return expiring
}

function entryAt(time: number, key: Key): Key {
  const bytes = Buffer.allocUnsafe(6)
  bytes.writeUIntBE(time, 0, 6)
  return PREFIXES.expiry + bytes.toString('latin1') + key
}

/** The index entry of a record, if it has one. */
export function entryOf(key: Key, record: Buffer | null | undefined): Key | undefined {
  const time = record ? expiryOf(record) : undefined
  return time === undefined ? undefined : entryAt(time, key)
}

/** The entries whose time has come by `now`. */
export function dueBy(now: number): Range {
  return { start: PREFIXES.expiry, end: entryAt(now + 1, ''), reverse: false }
}

/** The keys whose records agree with these entries, each with its record. */
export async function confirmed(state: Readable, entries: Key[]): Promise<[Key, Buffer][]> {
  const keys = entries.map((entry) => entry.slice(KEY_START))
  const records = await getMany(state, keys)
  return keys.flatMap((key, at): [Key, Buffer][] =>
    entryOf(key, records[at]) === entries[at] ? [[key, records[at] as Buffer]] : [],
  )
}

/** None of the keys that are `wanted` expires between `now` and this time. */
export async function nextExpiry(
  state: Readable,
  now: number,
  wanted: (key: Key) => boolean,
): Promise<number> {
  const { entries, more } = await state.scan(
    { ...prefixed(PREFIXES.expiry), start: entryAt(now + 1, '') },
    256,
    'keys',
  )
  const [first] =
    entries.find(([entry]) => wanted(entry.slice(KEY_START))) ?? (more ? entries.at(-1) : undefined) ?? []
  return first === undefined
    ? Number.POSITIVE_INFINITY
    : keyBytes(first).readUIntBE(PREFIXES.expiry.length, 6)
}

/** How many keys a range has: all that are `stored`, and those that have not expired. */
export type Count = { stored: number; live: number }

/** Without `now`, nothing expires. */
export function countKeys(shelf: Readable, range: Selection, now: number | undefined): Awaitable<Count> {
  return after(seenThrough(range, shelf).count(range), (stored) => {
    if (now === undefined || stored === 0) return { stored, live: stored }
    return after(countExpired(shelf, range, stored, now), (expired) => ({ stored, live: stored - expired }))
  })
}

/** It reads the range's keys or the due part of the index, whichever is shorter. */
function countExpired(shelf: Readable, range: Selection, stored: number, now: number): Awaitable<number> {
  const { lens } = range
  const inDue = async (first: Page) => {
    let [count, left, page] = [0, stored, first]
    for (;;) {
      const entries = page.entries.map(([entry]) => entry)
      const wanted = entries.filter((entry) => contains(lens?.keys ?? range, entry.slice(KEY_START)))
      for (const [key, record] of await confirmed(shelf, wanted)) {
        const share = lens ? lens.share(range, key, record) : 1
        if (share === undefined) return inRange()
        count += share
      }
      if (!page.more) return count
      left -= entries.length
      if (left <= 0) return inRange()
      await nextTurn()
      page = await shelf.scan(beyond(dueBy(now), entries.at(-1) as Key), Math.min(left, PAGE_ENTRIES), 'keys')
    }
  }
  const inRange = async () => {
    let count = 0
    for await (const page of pagesOf(seenThrough(range, shelf), range))
      count += page.filter(([, record]) => isExpired(record, now)).length
    return count
  }
  const due = shelf.scan(dueBy(now), Math.min(stored, PAGE_ENTRIES), 'keys')
  return after(due, (page) => (page.entries.length === 0 ? 0 : inDue(page)))
}
