import { after } from '../awaitable.ts'
import type { Supports } from '../backends/contract.ts'
import { carryForms } from '../codecs/pickle/copies.ts'
import { Dialects } from '../codecs/pickle/dialects.ts'
import { type CodecChoice, type Coding, decodeRecord, encodeRecord } from '../codecs/record.ts'
import { fault, quote } from '../errors.ts'
import { isAscii } from '../kv/ascii.ts'
import { type Key, keyToText, textToKey } from '../kv/keys.ts'
import { kindOf } from './arguments.ts'
import type { Capture, Deferred, EntryCodec } from './entry-codec.ts'
import { type Schemas, type StandardSchema, schemaFinder, validate } from './schema.ts'

export interface ValueSettings extends Omit<Coding, 'codec'> {
  codec: CodecChoice | undefined
  schema: Schemas | undefined
  writeback: boolean
}

export class ValueCodec implements EntryCodec {
  readonly writeback: boolean
  readonly takesJson: boolean
  readonly #coding: Coding
  /** For copying a value whose own bytes must wait. */
  readonly #copying: Coding
  readonly #schemaOf: ((key: string) => StandardSchema | undefined) | undefined
  /** False while the codec depends on a format that is not known yet. */
  #decided: boolean

  constructor({ codec, schema, writeback, protocol, encoding, maxValueSize }: ValueSettings) {
    this.writeback = writeback
    // With writeback, every read of a key must give the same object.
    this.takesJson = !writeback
    this.#coding = { codec: codec ?? 'structured', protocol, encoding, maxValueSize }
    this.#copying = {
      ...this.#coding,
      codec: typeof codec === 'object' ? codec : 'structured',
      followToJSON: codec === 'json',
    }
    this.#decided = codec !== undefined
    this.#schemaOf = schema && schemaFinder(schema)
  }

  attach({ python }: Supports): boolean {
    if (python && !this.#decided) this.#coding.codec = 'pickle'
    if (this.#coding.codec === 'pickle') this.#coding.dialects ??= new Dialects()
    this.#decided = true
    return !python
  }

  toKey(key: unknown): Key {
    if (typeof key !== 'string') throw new TypeError(`A key must be a string, not ${kindOf(key)}.`)
    return isAscii(key) ? key : textToKey(key)
  }

  fromKey(key: Key): string {
    const text = keyToText(key)
    if (textToKey(text) === key) return text
    throw fault(
      'CORRUPT',
      `The key ${quote(text)} is not UTF-8. Read or rename it through @shelvedb/core/dbm.`,
    )
  }

  capture(key: Key, value: unknown): Capture {
    const schema = this.#schemaOf?.(keyToText(key))
    if (this.#decided && !schema) return encodeRecord(key, value, this.#coding)
    const copied = encodeRecord(key, value, this.#copying)
    const copy = decodeRecord(key, copied, this.#copying)
    // A record does not tell Python 2's two kinds of text apart, and most schemas answer with a copy of their own.
    const carried = this.#decided && this.#coding.codec !== 'pickle' ? undefined : new Set<object>()
    if (carried) carryForms(value, copy, carried)
    const encode = (valid: unknown) => {
      if (carried) carryForms(copy, valid, carried)
      this.#coding.dialects?.follow(value, valid)
      return encodeRecord(key, valid, this.#coding)
    }
    if (!schema) return () => encode(copy)
    const deferred: Deferred = (handle) =>
      after(
        handle.callBack((given) => validate(schema, keyToText(key), given), copy),
        encode,
      )
    if (this.writeback) deferred.matches = (now) => copied.equals(encodeRecord(key, now, this.#copying))
    return deferred
  }

  decode(key: Key, record: Buffer | string): unknown {
    return decodeRecord(key, record, this.#coding)
  }

  encode(key: Key, value: unknown): Buffer {
    return encodeRecord(key, value, this.#coding)
  }
}
