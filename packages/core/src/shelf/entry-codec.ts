import type { Awaitable } from '../awaitable.ts'
import type { Supports } from '../backends/contract.ts'
import type { Key } from '../kv/keys.ts'
import type { Handle } from './handle.ts'

/** A value as it was when given. Where its bytes cannot be made yet, a function that will make them. */
export type Capture = Buffer | Deferred

/** It runs a schema through the handle, so that the schema may itself use the shelf. */
export type Deferred = ((handle: Handle) => Awaitable<Buffer>) & {
  /** Present if a schema stands between the value and its bytes. Tells whether the value is still as it was given. */
  matches?: (value: unknown) => boolean
}

/** How a handle's keys and values become bytes: a shelf's are strings and any value, a dbm's are bytes. */
export interface EntryCodec {
  readonly writeback: boolean
  /** Whether `decode` may be given the text of a record of JSON in the record's place. */
  readonly takesJson: boolean
  /** Told what kind of backend has been opened. Returns whether keys may expire there. */
  attach(supports: Supports): boolean
  toKey(key: unknown): Key
  fromKey(key: Key): unknown
  capture(key: Key, value: unknown): Capture
  decode(key: Key, record: Buffer | string): unknown
  /** As `capture`, without the schema. */
  encode(key: Key, value: unknown): Buffer
}
