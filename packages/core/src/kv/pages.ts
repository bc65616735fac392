import type { Awaitable } from '../awaitable.ts'
import { nextTurn } from '../clock.ts'
import { damaged } from '../errors.ts'
import { beyond, contains, type Key, type Range } from './keys.ts'

/** The first entries of a range. With `more` there is at least one, and others may follow the last. */
export interface Page {
  entries: [Key, Buffer][]
  more: boolean
}

/** What a scan returns of each entry. `values` includes the keys. */
export type Reads = 'keys' | 'values'

/** One consistent state of a shelf. Nobody may change a buffer that passes through here. */
export interface Readable {
  get(key: Key): Awaitable<Buffer | undefined>
  /** Required where `get` is asynchronous. */
  getMany?(keys: Key[]): Awaitable<(Buffer | undefined)[]>
  /** If only keys are read, the entries' buffers may be empty. */
  scan(range: Range, limit: number, reads: Reads): Awaitable<Page>
  count(range: Range): Awaitable<number>
}

/** A record's first byte, if the rest is JSON text. */
export const JSON_TEXT = 0x01
export const NO_BYTES: Buffer = Buffer.alloc(0)
export const NO_KEYS: Readable = {
  get: () => undefined,
  scan: () => ({ entries: [], more: false }),
  count: () => 0,
}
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

/** A scan goes on from its last key, so one that damage has changed would make it loop, or skip the rest. */
export function* inOrder<T>(
  items: Iterable<T>,
  keyOf: (item: T) => Key,
  range: Range,
  location: string,
): Generator<T> {
  let last: Key | undefined
  for (const item of items) {
    const key = keyOf(item)
    if (last === undefined ? !contains(range, key) : key === last || key < last !== range.reverse)
      throw damaged(location, 'its keys are out of order')
    last = key
    yield item
  }
}

export function getMany(state: Readable, keys: Key[]): Awaitable<(Buffer | undefined)[]> {
  if (keys.length === 0) return []
  return state.getMany ? state.getMany(keys) : keys.map((key) => state.get(key) as Buffer | undefined)
}

export async function recordsOf(
  state: Readable,
  keys: readonly Key[],
): Promise<Map<Key, Buffer | undefined>> {
  const records = await getMany(state, [...keys])
  return new Map(keys.map((key, at) => [key, records[at]]))
}

export async function* pagesOf(state: Pick<Readable, 'scan'>, whole: Range): AsyncGenerator<[Key, Buffer][]> {
  for (let range = whole; ; ) {
    const { entries, more } = await state.scan(range, PAGE_ENTRIES, 'values')
    yield entries
    const last = entries.at(-1)
    if (!more || !last) return
    range = beyond(range, last[0])
    await nextTurn()
  }
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}

export function sameRecord(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b
}
