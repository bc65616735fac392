import { type Awaitable, after } from '../awaitable.ts'
import type { Key, Range } from '../backends/keys.ts'
import { beyond, contains, NO_BYTES, PAGE_ENTRIES, pagesOf } from '../backends/pages.ts'
import { nextTurn } from '../clock.ts'
import { expiryOf } from '../codecs/record.ts'
import { getMany } from './overlay.ts'
import type { LockedWriter, Readable, Scan, Writer } from './transaction.ts'

/*
 * A record carries its own expiry time, which alone decides whether it is gone. To find expired records
 * without a full scan, each also has an index entry: 0xFF, 'x', the time in six bytes, and the key. UTF-8
 * never has the byte 0xFF, so these sort after every key of the user's.
 *
 * Every record that expires has its entry. An entry may outlive its record, when a `set` without an
 * expiry replaces one without reading it, so an entry counts only if the record agrees.
 */
export const RESERVED: Key = '\xff'
const INDEX = `${RESERVED}x`
const KEY_START = INDEX.length + 6

function indexKey(time: number, key: Key): Key {
  const bytes = Buffer.allocUnsafe(6)
  bytes.writeUIntBE(time, 0, 6)
  return INDEX + bytes.toString('latin1') + key
}

export function isExpired(record: Buffer, now: number): boolean {
  const time = expiryOf(record)
  return time !== undefined && time <= now
}

/** The index entry of a record, if it has one. */
function entryOf(key: Key, record: Buffer | null | undefined): Key | undefined {
  const time = record ? expiryOf(record) : undefined
  return time === undefined ? undefined : indexKey(time, key)
}

function due(time: number): Range {
  return { start: INDEX, end: indexKey(time + 1, ''), reverse: false }
}

/** The keys whose records agree with these index entries. */
function confirmed(view: Readable, entries: Key[]): Awaitable<Key[]> {
  const keys = entries.map((entry) => entry.slice(KEY_START))
  return after(getMany(view, keys, 'bookkeeping'), (records) =>
    keys.filter((key, at) => entryOf(key, records[at]) === entries[at]),
  )
}

/** `stored` is how many keys the range has in all. It reads those or the due part of the index, whichever is shorter. */
export async function countExpired(
  view: Readable,
  range: Range,
  stored: number,
  now: number,
): Promise<number> {
  let [count, left] = [0, stored]
  for (let rest: Scan = { ...due(now), bookkeeping: true }; left > 0; await nextTurn()) {
    const page = await view.scan(rest, Math.min(left, PAGE_ENTRIES), 'keys')
    const entries = page.entries.map(([entry]) => entry)
    const inRange = entries.filter((entry) => contains(range, entry.slice(KEY_START)))
    count += (await confirmed(view, inRange)).length
    if (!page.more) return count
    left -= entries.length
    rest = beyond(rest, entries.at(-1) as Key)
  }
  count = 0
  const keys: Scan = { ...range, bookkeeping: true }
  if (stored > 0)
    for await (const page of pagesOf(view, keys))
      count += page.filter(([, record]) => isExpired(record, now)).length
  return count
}

/** Deletes up to `limit` expired keys. True if more are left. */
export function purge(writer: LockedWriter, limit: number): Awaitable<boolean> {
  return after(writer.scan(due(Date.now()), limit, 'keys'), (page) => {
    const entries = page.entries.map(([entry]) => entry)
    return after(confirmed(writer, entries), (keys) => {
      for (const key of [...keys, ...entries]) writer.changes.set(key, null)
      return page.more
    })
  })
}

export function addEntry(writer: Writer, time: number, key: Key): void {
  writer.changes.set(indexKey(time, key), NO_BYTES)
}

export function dropEntry(writer: Writer, key: Key, record: Buffer | null | undefined): void {
  const entry = entryOf(key, record)
  if (entry) writer.changes.set(entry, null)
}

/** Drops the entries of `records`, which the writer's own changes to `keys` replace. */
export function dropReplacedEntries(
  writer: Writer,
  keys: Key[],
  records: (Buffer | null | undefined)[],
): void {
  for (const [at, key] of keys.entries()) {
    if (entryOf(key, records[at]) !== entryOf(key, writer.changes.get(key)))
      dropEntry(writer, key, records[at])
  }
}
