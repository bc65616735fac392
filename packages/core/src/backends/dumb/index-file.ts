import { existsSync } from 'node:fs'
import { fault } from '../../errors.ts'
import type { Key } from '../../kv/keys.ts'
import { type SortedMap, sortedMap } from '../../kv/sorted.ts'

// The `.dir` file has a line of Python for each key: `'key', (position, size)`.

export type Place = readonly [position: number, size: number]
export type Index = SortedMap<Place>

const LINE = /^[bu]?(['"])(.*)\1, *\( *(\d{1,15})L?, *(\d{1,15})L? *\)[ \t\r]*$/s
const ESCAPE = /\\(?:x[0-9a-f]{2}|u00[0-9a-f]{2}|.?)|['"]/gis
const BYTE_ORDER_MARK = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/
const NAMED: Record<string, string> = {
  '\\\\': '\\',
  "\\'": "'",
  '\\"': '"',
  '\\n': '\n',
  '\\r': '\r',
  '\\t': '\t',
}

/** Undefined unless `text` is what Python's `repr` puts between two such quotes. */
function unquote(text: string, quote: string): Key | undefined {
  let valid = true
  const key = text.replace(ESCAPE, (match) => {
    if (match.length > 2) return String.fromCharCode(Number.parseInt(match.slice(2), 16))
    if (match !== quote && (match === '"' || match === "'")) return match
    valid &&= match in NAMED
    return NAMED[match] ?? ''
  })
  return valid ? key : undefined
}

export function indexDamage(path: string, reason: string): Error {
  const advice = existsSync(`${path}.bak`)
    ? `Copy ${path}.bak over it to go back to the index before it, or restore a backup.`
    : `If ${path}.dat belongs to a shelf, restore both from a backup. If not, choose another name.`
  return fault('CORRUPT', `${path}.dir ${reason}. ${advice}`)
}

/** `bytes` is the whole file. Python reads it as Latin-1, which makes each character a byte of the key. */
export function parseIndex(bytes: Buffer, path: string): Index {
  const index = sortedMap<Place>()
  for (let start = 0, number = 1; start < bytes.length; number++) {
    const newline = bytes.indexOf(0x0a, start)
    const end = newline < 0 ? bytes.length : newline
    const line = bytes.toString('latin1', start, end)
    start = end + 1
    if (/^[ \t\r]*$/.test(line)) continue
    const [, quote, text, position, size] = LINE.exec(line) ?? []
    const key = quote && unquote(text ?? '', quote)
    if (key === undefined && BYTE_ORDER_MARK.test(line)) {
      const advice = 'Save it again as Latin-1, without the mark.'
      throw fault('CORRUPT', `${path}.dir has a byte-order mark: an editor re-encoded it. ${advice}`)
    }
    if (key === undefined) throw indexDamage(path, `is damaged at line ${number}`)
    index.set(key, [Number(position), Number(size)])
  }
  return index
}

/** Plain ASCII, which Python 2 and 3 read alike. */
export function formatIndex(index: Index): string {
  const hex = (character: string) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`
  const lines: string[] = []
  index.forEachPair((key, [position, size]) => {
    lines.push(`'${key.replace(/[^ -~]|['\\]/g, hex)}', (${position}, ${size})\n`)
  })
  return lines.join('')
}
