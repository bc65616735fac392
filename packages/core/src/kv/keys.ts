import { isAscii } from './ascii.ts'

/** Bytes, one to a character. Such strings compare in byte order and serve as Map keys. */
export type Key = string

/** The keys from `start` up to, but not including, `end`. `reverse` changes only their order. */
export interface Range {
  start: Key
  end: Key | undefined
  reverse: boolean
}

export const EVERYTHING: Range = { start: '', end: undefined, reverse: false }

/** A shelf's own keys begin with this byte. UTF-8 never has it, so they sort after every key of the user's. */
export const RESERVED: Key = '\xff'
/** Every family of such keys has its prefix here, so that no two collide. */
export const PREFIXES: Readonly<
  Record<'build' | 'definitions' | 'index' | 'tally' | 'expiry' | 'backend', Key>
> = {
  build: `${RESERVED}b`,
  // One key, and long enough that no database of raw bytes has it by chance.
  definitions: `${RESERVED}definitions of indexes`,
  index: `${RESERVED}i`,
  tally: `${RESERVED}n`,
  expiry: `${RESERVED}x`,
  // For a backend's own use. It follows all others, so that scans can end before it.
  backend: `${RESERVED}\xff`,
}

export const DEFINITIONS: Key = PREFIXES.definitions

/** The first key after all that begin with `prefix`. */
export function afterPrefix(prefix: Key): Key | undefined {
  let end = prefix.length
  while (end > 0 && prefix[end - 1] === '\xff') end--
  return end === 0
    ? undefined
    : prefix.slice(0, end - 1) + String.fromCharCode(prefix.charCodeAt(end - 1) + 1)
}

export function prefixed(prefix: Key): Range {
  return { start: prefix, end: afterPrefix(prefix), reverse: false }
}

export function textToKey(text: string): Key {
  if (isAscii(text)) return text
  if (!text.isWellFormed())
    throw new TypeError('A key must not hold a lone surrogate, which UTF-8 cannot express.')
  return Buffer.from(text).toString('latin1')
}

/** Lossy for bytes that are not UTF-8. */
export function keyToText(key: Key): string {
  return isAscii(key) ? key : Buffer.from(key, 'latin1').toString()
}

export function keyBytes(key: Key): Buffer {
  return Buffer.from(key, 'latin1')
}

export function contains({ start, end }: Range, key: Key): boolean {
  return key >= start && (end === undefined || key < end)
}

/** Whether the range is that of all the user's keys. */
export function isWholeShelf({ start, end }: Range): boolean {
  return start === '' && end === RESERVED
}

/** The part of a range that sorts before `end`. */
export function before<R extends Range>(range: R, end: Key | undefined): R {
  return end === undefined || (range.end !== undefined && range.end <= end) ? range : { ...range, end }
}

/** The part of a range that a scan has passed when it has reached `key`. */
export function through<R extends Range>(range: R, key: Key): R {
  return range.reverse
    ? { ...range, start: key > range.start ? key : range.start }
    : before(range, `${key}\0`)
}

/** What is left of a range once a scan has reached `key`. */
export function beyond<R extends Range>(range: R, key: Key): R {
  return range.reverse ? { ...range, end: key } : { ...range, start: `${key}\0` }
}
