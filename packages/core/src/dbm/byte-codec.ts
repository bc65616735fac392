import { types } from 'node:util'
import { tooLarge } from '../codecs/trail.ts'
import { assertIntact } from '../kv/damage.ts'
import { type Key, keyBytes, textToKey } from '../kv/keys.ts'
import { asBuffer } from '../kv/pages.ts'
import { kindOf } from '../shelf/arguments.ts'
import type { EntryCodec } from '../shelf/entry-codec.ts'

/** Keys and values as they are stored. */
export class ByteCodec implements EntryCodec {
  readonly writeback = false
  readonly takesJson = false
  readonly #maxValueSize: number

  constructor(maxValueSize: number) {
    this.#maxValueSize = maxValueSize
  }

  attach(): boolean {
    return false
  }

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

  decode(key: Key, record: Buffer): Buffer {
    assertIntact(key, record)
    return Buffer.from(record)
  }
}
