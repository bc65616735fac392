import { types } from 'node:util'
import { isAscii } from '../kv/ascii.ts'
import { type Key, keyBytes, keyToText, textToKey } from '../kv/keys.ts'
import { asBuffer } from '../kv/pages.ts'

/*
 * A value as bytes that sort as the values do: a letter for its kind, and then its own bytes. They never hold a zero,
 * so a zero can end each field, and a shorter value comes before a longer one that begins with it.
 */

export const NULL = 'A'
const FALSE = 'B'
const TRUE = 'C'
const NUMBER = 'D'
const DATE = 'E'
const TEXT = 'F'
const BYTES = 'G'

const double = new DataView(new ArrayBuffer(8))

// biome-ignore lint/suspicious/noControlCharactersInRegex: the byte 1 escapes itself and zero
const ESCAPE = /\x01./gs

function withoutZeros(bytes: string): string {
  if (!bytes.includes('\0') && !bytes.includes('\x01')) return bytes
  return bytes.replaceAll('\x01', '\x01\x02').replaceAll('\0', '\x01\x01')
}

/** Leaves the number in `double`, with its bits turned so that they compare as unsigned bytes. */
function load(number: number): void {
  // Adding zero makes -0 into 0.
  double.setFloat64(0, number + 0)
  double.setInt32(0, double.getInt32(0) ^ (number < 0 ? -1 : 1 << 31))
  if (number < 0) double.setInt32(4, ~double.getInt32(4))
}

function loaded(length: number): string {
  let bytes = ''
  for (let at = 0; at < length; at++) bytes += String.fromCharCode(double.getUint8(at))
  return bytes
}

function ofNumber(number: number): string {
  load(number)
  let length = 8
  while (double.getUint8(length - 1) === 0) length--
  return withoutZeros(loaded(length))
}

/** One that no number equals follows the number before it, and then has its own length and digits. */
function ofBigint(bigint: bigint): string {
  const near = Number(bigint)
  if (Number.isFinite(near) && BigInt(near) === bigint) return ofNumber(near)
  load(near)
  if (near > bigint) double.setBigUint64(0, double.getBigUint64(0) - 1n)
  const digits = (bigint < 0 ? -bigint : bigint).toString(16)
  const exact = Buffer.from(digits.length.toString(16).padStart(8, '0') + digits)
  if (bigint < 0) for (const [at, byte] of exact.entries()) exact[at] = 0xff - byte
  return withoutZeros(loaded(8)) + exact.toString('latin1')
}

/** A lone surrogate, which JSON lets a client send, gets the three bytes of its number. */
function utf8(text: string): Key {
  if (isAscii(text)) return text
  if (text.isWellFormed()) return textToKey(text)
  const bytesOf = (unit: number) =>
    String.fromCharCode(0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f))
  return Array.from(text, (one) => (one.isWellFormed() ? textToKey(one) : bytesOf(one.charCodeAt(0)))).join(
    '',
  )
}

/** Greek has another small sigma for the end of a word, with which a prefix would not match. */
function folded(text: string): string {
  const small = text.toLowerCase()
  return small.includes('ς') ? small.replaceAll('ς', 'σ') : small
}

/** Undefined for a value that has no place in the order. */
export function sortable(value: unknown, ignoreCase: boolean): Key | undefined {
  switch (typeof value) {
    case 'string':
      return TEXT + withoutZeros(utf8(ignoreCase ? folded(value) : value))
    case 'number':
      return Number.isNaN(value) ? undefined : NUMBER + ofNumber(value)
    case 'bigint':
      return NUMBER + ofBigint(value)
    case 'boolean':
      return value ? TRUE : FALSE
  }
  if (value === null) return NULL
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? undefined : DATE + ofNumber(value.getTime())
  return types.isUint8Array(value) ? BYTES + withoutZeros(asBuffer(value).toString('latin1')) : undefined
}

function numberFrom(bytes: Buffer): number | bigint {
  const bits = Buffer.concat([bytes], 8)
  const negative = (bits[0] as number) < 0x80
  const turned = (part: Buffer) => (negative ? Buffer.from(part.map((byte) => 0xff - byte)) : part)
  if (bytes.length > 8) return BigInt(`0x${turned(bytes.subarray(16))}`) * (negative ? -1n : 1n)
  if (!negative) bits[0] = (bits[0] as number) - 0x80
  return turned(bits).readDoubleBE()
}

function textFrom(bytes: Key): string {
  const unitOf = (three: string) =>
    0xd000 | ((three.charCodeAt(1) & 0x3f) << 6) | (three.charCodeAt(2) & 0x3f)
  const parts = bytes.split(/(\xed[\xa0-\xbf].)/s)
  return parts.map((part, at) => (at % 2 ? String.fromCharCode(unitOf(part)) : keyToText(part))).join('')
}

/** The value that `sortable` has made these bytes of, or an equal one. */
export function valueFrom(sorted: Key): unknown {
  const bytes = sorted.slice(1).replace(ESCAPE, (pair) => String.fromCharCode(pair.charCodeAt(1) - 1))
  const kind = sorted[0]
  if (kind === TEXT) return textFrom(bytes)
  if (kind === BYTES) return keyBytes(bytes)
  if (kind === NUMBER) return numberFrom(keyBytes(bytes))
  if (kind === DATE) return new Date(Number(numberFrom(keyBytes(bytes))))
  return kind === NULL ? null : kind === TRUE
}

export const ORDERED = 'null, a boolean, a number, a bigint, a Date, a string or bytes'

/** For the message about a value that has no place. */
export function describe(value: unknown): string {
  if (Array.isArray(value)) return 'an array'
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date'
  if (value === undefined || Number.isNaN(value)) return String(value)
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`
}
