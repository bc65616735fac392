import { fault, messageOf, quote, ShelveError } from '../errors.ts'
import { assertIntact } from '../kv/damage.ts'
import { withoutExpiry } from '../kv/expiry.ts'
import { type Key, keyToText } from '../kv/keys.ts'
import { JSON_TEXT } from '../kv/pages.ts'
import { strictJson } from './json.ts'
import type { Dialects } from './pickle/dialects.ts'
import { unpicklePlain } from './pickle/plain.ts'
import { unpickle } from './pickle/values.ts'
import { pickle } from './pickle/writer.ts'
import { isPlain } from './plain.ts'
import { decodeRich, encodeRich } from './structured.ts'
import { tooLarge } from './trail.ts'

/*
 * A record is what a backend stores for a key. Its first byte says how the rest was written. No pickle
 * starts with a byte below 0x20, so pickles go untagged, exactly as Python stores them. An expiry time may come first.
 */
const RICH = 0x02
const CUSTOM_BYTES = 0x03
const CUSTOM_TEXT = 0x04
const FIRST_OPCODE = 0x20

/** Your own way to store values, for the option `codec`. */
export interface Codec {
  /** Turns a value into the text or the bytes to store. */
  // biome-ignore lint/suspicious/noExplicitAny: a codec may be written for any one type of value
  encode(value: any): Uint8Array | string
  /** Gets a string if `encode` gave one, and a Buffer otherwise. */
  // biome-ignore lint/suspicious/noExplicitAny: so that it may declare the one it gets
  decode(stored: any): unknown
}

export type CodecChoice = 'structured' | 'json' | 'pickle' | Codec

export interface Coding {
  codec: CodecChoice
  /** Undefined if the user has not chosen one. */
  protocol: number | undefined
  encoding: string
  maxValueSize: number
  /** For the structured copy of a value that will be stored as JSON. */
  followToJSON?: boolean
  /** Where pickles are written back, what was learnt from reading them. */
  dialects?: Dialects
}

function tagText(tag: number, text: string, limit: number): Buffer {
  const length = Buffer.byteLength(text)
  if (length > limit) throw tooLarge(limit)
  const record = Buffer.allocUnsafe(1 + length)
  record[0] = tag
  record.write(text, 1)
  return record
}

function tagBytes(tag: number, parts: Uint8Array[], limit: number): Buffer {
  if (parts.reduce((length, part) => length + part.length, 0) > limit) throw tooLarge(limit)
  return Buffer.concat([Uint8Array.of(tag), ...parts])
}

function encode(key: Key, value: unknown, coding: Coding): Buffer {
  const { codec, maxValueSize: limit, followToJSON } = coding
  if (codec === 'structured') {
    return isPlain(value, limit)
      ? tagText(JSON_TEXT, JSON.stringify(value), limit)
      : tagBytes(RICH, encodeRich(value, limit, followToJSON), limit)
  }
  if (codec === 'json') return tagText(JSON_TEXT, strictJson(value, limit), limit)
  if (codec === 'pickle') return pickle(value, coding, coding.dialects?.of(key, value))
  const stored = codec.encode(value)
  if (typeof stored === 'string' && stored.isWellFormed()) return tagText(CUSTOM_TEXT, stored, limit)
  if (stored instanceof Uint8Array) return tagBytes(CUSTOM_BYTES, [stored], limit)
  throw new TypeError("The codec's encode gave neither a Uint8Array nor a well-formed string.")
}

function decode(record: Buffer, { codec, encoding, dialects }: Coding, key: Key): unknown {
  const tag = record[0]
  if (tag === JSON_TEXT) return JSON.parse(record.toString('utf8', 1))
  if (tag === RICH) return decodeRich(record.subarray(1))
  if (tag === CUSTOM_BYTES || tag === CUSTOM_TEXT) {
    if (typeof codec === 'string')
      throw fault('UNSUPPORTED', 'A custom codec wrote it. Pass that as the codec option.')
    return codec.decode(tag === CUSTOM_TEXT ? record.toString('utf8', 1) : Buffer.from(record.subarray(1)))
  }
  if (tag === undefined || tag < FIRST_OPCODE) throw new SyntaxError('It is in no known encoding')
  const plain = unpicklePlain(record)
  if (plain !== undefined) {
    dialects?.forget(key)
    return plain
  }
  const { value, dialect } = unpickle(record, encoding)
  dialects?.note(key, value, dialect)
  return value
}

export function encodeRecord(key: Key, value: unknown, coding: Coding): Buffer {
  try {
    return encode(key, value, coding)
  } catch (cause) {
    const name = keyToText(key)
    const message = `Cannot store ${quote(name)}: ${messageOf(cause)}`
    throw cause instanceof ShelveError
      ? new ShelveError(cause.code, message, { key: name })
      : fault('INVALID_VALUE', message, { key: name, cause })
  }
}

/** A string is the text of a record of JSON. */
export function decodeRecord(key: Key, record: Buffer | string, coding: Coding): unknown {
  try {
    if (typeof record === 'string') return JSON.parse(record)
    if (record[0] === JSON_TEXT) return JSON.parse(record.toString('utf8', 1))
    return decode(withoutExpiry(record), coding, key)
  } catch (cause) {
    if (typeof record !== 'string') assertIntact(key, record)
    const name = keyToText(key)
    const problem = `Cannot read the value of ${quote(name)}: ${messageOf(cause)}`
    if (cause instanceof ShelveError) throw new ShelveError(cause.code, problem, { key: name })
    if (cause instanceof RangeError && /call stack/.test(cause.message))
      throw fault('TOO_LARGE', `${problem}. It is nested too deeply.`, { key: name })
    const custom =
      typeof record !== 'string' && [CUSTOM_BYTES, CUSTOM_TEXT].includes(withoutExpiry(record)[0] ?? 0)
    const advice = custom
      ? 'Check that the codec option is the one that wrote it'
      : 'If it was stored as raw bytes, read it through the dbm API. If not, set or delete the key, or restore a backup'
    throw fault('CORRUPT', `${problem}. ${advice}.`, { key: name, cause })
  }
}
