import type { Awaitable } from '../awaitable.ts'
import type { Supports } from '../backends/contract.ts'
import type { Key } from '../backends/keys.ts'
import { isAscii } from '../codecs/ascii.ts'
import { fault } from '../errors.ts'

/** Leaves room, within LMDB's limit, for the prefix that the expiry index puts before a key. */
const MAX_KEY_SIZE = 1920

/** Runs a user's function, such as a schema, in such a way that the function may itself use the shelf. */
export interface CallsBack {
  callBack<T>(callback: () => T | PromiseLike<T>): Awaitable<T>
}

/** A value as it was when given. Where its bytes cannot be made yet, a function that will make them. */
export type Capture = Buffer | Deferred

export interface Deferred {
  (caller: CallsBack): Awaitable<Buffer>
  /** Present if a schema stands between the value and its bytes. Tells whether the value is still as it was given. */
  matches?: (value: unknown) => boolean
}

/** How a handle's keys and values become bytes: a shelf's are strings and any value, a dbm's are bytes. */
export interface EntryCodec {
  /** Whether keys may expire. Known once the backend is open. */
  readonly expiring: boolean
  readonly writeback: boolean
  /** Whether a record of JSON stands for its parsed text, and so may be served from a cache of such text. */
  readonly parsesJson: boolean
  /** Keys from here on are not the user's. */
  readonly end: Key | undefined
  /** When to look for expired keys again. It is here because all handles of a store share it. */
  nextPurge: number
  attach(supports: Supports): void
  toKey(key: unknown): Key
  fromKey(key: Key): unknown
  capture(key: Key, value: unknown): Capture
  decode(key: Key, record: Buffer): unknown
  /** As `capture`, without the schema. */
  encode(key: Key, value: unknown): Buffer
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

export function assertStorable(key: Key): void {
  if (key.length <= MAX_KEY_SIZE) return
  throw fault(
    'TOO_LARGE',
    `A key may have ${MAX_KEY_SIZE} bytes, and this one has ${key.length}. Use a hash of it.`,
  )
}

export function kindOf(value: unknown): string {
  return value === null ? 'null' : typeof value
}
