import { nextTurn } from '../clock.ts'
import type { Page, View } from './contract.ts'
import type { Key, Range } from './keys.ts'

export const EVERYTHING: Range = { start: '', end: undefined, reverse: false }
export const NO_BYTES: Buffer = Buffer.alloc(0)
/** A page ends at the entry that takes it past this size, so that a scan's memory is bounded. */
export const PAGE_BYTES: number = 4 * 2 ** 20
/** The most entries that a page is asked for. A long scan gives the event loop a turn between such pages. */
export const PAGE_ENTRIES = 1024

/** Fills a page from entries in order, reading no further than it must. */
export function fillPage<T>(source: Iterable<T>, limit: number, read: (item: T) => [Key, Buffer]): Page {
  const entries: [Key, Buffer][] = []
  let bytes = 0
  for (const item of source) {
    if (entries.length >= limit || bytes >= PAGE_BYTES) return { entries, more: true }
    const entry = read(item)
    entries.push(entry)
    bytes += entry[1].length
  }
  return { entries, more: false }
}

/** What is left of a range once `key` has been seen. */
export function beyond<R extends Range>(range: R, key: Key): R {
  return range.reverse ? { ...range, end: key } : { ...range, start: `${key}\0` }
}

export function contains({ start, end }: Range, key: Key): boolean {
  return key >= start && (end === undefined || key < end)
}

export async function* pagesOf(view: Pick<View, 'scan'>, whole: Range): AsyncGenerator<[Key, Buffer][]> {
  for (let range = whole; ; ) {
    const { entries, more } = await view.scan(range, PAGE_ENTRIES, 'values')
    yield entries
    const last = entries.at(-1)
    if (!more || !last) return
    range = beyond(range, last[0])
    await nextTurn()
  }
}

export function keyBytes(key: Key): Buffer {
  return Buffer.from(key, 'latin1')
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}
