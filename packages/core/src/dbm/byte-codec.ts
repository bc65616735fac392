import { types } from 'node:util'
import type { Key } from '../backends/keys.ts'
import { asBuffer, keyBytes } from '../backends/pages.ts'
import { tooLarge } from '../codecs/trail.ts'
import { type EntryCodec, kindOf, textToKey } from '../shelf/entry-codec.ts'

/** Keys and values as they are stored. */
export class ByteCodec implements EntryCodec {
  readonly expiring = false
  readonly writeback = false
  readonly parsesJson = false
  readonly end: undefined = undefined
  nextPurge = 0
  readonly #maxValueSize: number

  constructor(maxValueSize: number) {
    this.#maxValueSize = maxValueSize
  }

  attach(): void {}

  toKey(key: unknown): Key {
    if (typeof key === 'string') return textToKey(key)
    if (types.isUint8Array(key)) return asBuffer(key).toString('latin1')
    throw new TypeError(`A key must be a string or a Uint8Array, not ${kindOf(key)}.`)
  }

  fromKey(key: Key): Buffer {
    return keyBytes(key)
  }

  encode(_key: Key, value: unknown): Buffer {
    const text = typeof value === 'string'
    if (!text && !types.isUint8Array(value))
      throw new TypeError(`A value must be a string or a Uint8Array, not ${kindOf(value)}.`)
    if (Buffer.byteLength(value) > this.#maxValueSize) throw tooLarge(this.#maxValueSize)
    if (text && !value.isWellFormed())
      throw new TypeError('A value must not hold a lone surrogate, which UTF-8 cannot express.')
    return Buffer.from(value)
  }

  /** Deferred, so that `update` and `setDefault` give bytes back even when given a string. */
  capture(key: Key, value: unknown): () => Buffer {
    const bytes = this.encode(key, value)
    return () => bytes
  }

  decode(_key: Key, record: Buffer): Buffer {
    return Buffer.from(record)
  }
}
