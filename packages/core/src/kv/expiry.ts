import { nextTurn } from '../clock.ts'
import { beyond, contains, type Key, PREFIXES, type Range } from './keys.ts'
import { getMany, PAGE_ENTRIES, pagesOf, type Readable } from './pages.ts'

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

/** The keys whose records agree with these entries. */
export async function confirmed(state: Readable, entries: Key[]): Promise<Key[]> {
  const keys = entries.map((entry) => entry.slice(KEY_START))
  const records = await getMany(state, keys)
  return keys.filter((key, at) => entryOf(key, records[at]) === entries[at])
}

/** How many keys a range has: all that are `stored`, and those that have not expired by `now`, if that is given. */
export async function countKeys(
  state: Readable,
  range: Range,
  now: number | undefined,
): Promise<{ stored: number; live: number }> {
  const stored = await state.count(range)
  return {
    stored,
    live: now === undefined ? stored : stored - (await countExpired(state, range, stored, now)),
  }
}

/** It reads the range's keys or the due part of the index, whichever is shorter. */
async function countExpired(state: Readable, range: Range, stored: number, now: number): Promise<number> {
  let [count, left] = [0, stored]
  for (let rest = dueBy(now); left > 0; await nextTurn()) {
    const page = await state.scan(rest, Math.min(left, PAGE_ENTRIES), 'keys')
    const entries = page.entries.map(([entry]) => entry)
    const inRange = entries.filter((entry) => contains(range, entry.slice(KEY_START)))
    count += (await confirmed(state, inRange)).length
    if (!page.more) return count
    left -= entries.length
    rest = beyond(rest, entries.at(-1) as Key)
  }
  count = 0
  if (stored > 0)
    for await (const page of pagesOf(state, range))
      count += page.filter(([, record]) => isExpired(record, now)).length
  return count
}
