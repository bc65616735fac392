import { isUtf8 } from 'node:buffer'

// Pickles hold UTF-8 in which a lone surrogate is encoded like any other character.

const LONE_SURROGATE = /(\p{Surrogate})/u
const ENCODED_SURROGATE = /(\xed[\xa0-\xbf][\x80-\xbf])/

export function encodeText(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text)
  const parts = text.split(LONE_SURROGATE).map((part, index) => {
    const unit = part.charCodeAt(0)
    return index % 2
      ? Buffer.from([0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)])
      : Buffer.from(part)
  })
  return Buffer.concat(parts)
}

export function decodeText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString()
  const parts = bytes
    .toString('latin1')
    .split(ENCODED_SURROGATE)
    .map((part, index) => {
      if (index % 2)
        return String.fromCharCode(0xd000 | ((part.charCodeAt(1) & 0x3f) << 6) | (part.charCodeAt(2) & 0x3f))
      const piece = Buffer.from(part, 'latin1')
      if (!isUtf8(piece)) throw new SyntaxError('The pickle has text that is not UTF-8')
      return piece.toString()
    })
  return parts.join('')
}

/** Protocol 0's form of text: one line of Latin-1 with `\u` escapes. */
export function escapeText(text: string): string {
  return text.replace(/[^ -[\]-~]/gu, (character) => {
    const hex = (character.codePointAt(0) ?? 0).toString(16)
    return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`
  })
}

export function unescapeText(line: string): string {
  return line.replace(/\\(?:u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|\\)/g, (match, short, long) => {
    if (!short && !long) return match
    const code = Number.parseInt(short ?? long, 16)
    if (code > 0x10ffff) throw new SyntaxError(`The pickle has the escape ${match}, which is no character`)
    return String.fromCodePoint(code)
  })
}

const CONTROLS: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }

/** Protocol 0's form of a Python 2 `str`: its `repr`. */
export function unquoteBytes(line: string): Buffer {
  if (!/^(['"]).*\1$/s.test(line)) throw new SyntaxError('The pickle has a string without its quotes')
  const text = line
    .slice(1, -1)
    .replace(/\\(?:x([0-9a-fA-F]{2})|([0-7]{1,3})|([\\'"abfnrtv]))/g, (_match, hex, octal, letter) =>
      letter
        ? (CONTROLS[letter] ?? letter)
        : String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8)),
    )
  return Buffer.from(text, 'latin1')
}

export function quoteBytes(bytes: Buffer): string {
  const hex = (character: string) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`
  return `'${bytes.toString('latin1').replace(/[^ -~]|['\\]/g, hex)}'`
}

/** Gives the reader of Python 2's `str`, which leaves as bytes whatever is not valid in the encoding. */
export function legacyDecoder(encoding: string): (bytes: Buffer) => string | undefined {
  if (encoding === 'bytes') return () => undefined
  if (encoding === 'utf-8') return (bytes) => (isUtf8(bytes) ? bytes.toString() : undefined)
  // To TextDecoder, this name means Windows-1252.
  if (/^(latin[-_]?1|iso[-_]?8859[-_]1)$/i.test(encoding)) return (bytes) => bytes.toString('latin1')
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true })
  return (bytes) => {
    try {
      // Streaming avoids a short cut in some Node versions that reads Windows-1252 as Latin-1.
      return decoder.decode(bytes, { stream: true }) + decoder.decode()
    } catch {
      return undefined
    }
  }
}

type Encoder = (text: string) => Buffer | undefined

const encoders = new Map<string, Encoder>()

function legacyEncoder(encoding: string): Encoder {
  const decode = legacyDecoder(encoding)
  const codes = new Map(Array.from({ length: 256 }, (_, code) => [decode(Buffer.of(code)), code]))
  return (text) => {
    const utf8 = Buffer.from(text)
    if (decode(utf8) === text) return utf8
    const bytes = Buffer.from(Array.from(text, (character) => codes.get(character) ?? 0))
    return decode(bytes) === text ? bytes : undefined
  }
}

/** The Python 2 `str` that reads as `text`. Undefined if there is none, or it needs a multi-byte code page. */
export function encodeLegacy(text: string, encoding: string): Buffer | undefined {
  const encode = encoders.get(encoding) ?? legacyEncoder(encoding)
  encoders.set(encoding, encode)
  return encode(text)
}
