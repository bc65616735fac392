import { fromJSON, type ShelfRecord } from '@shelvedb/core'
import { isObject, parseJson, parseQuotingFloats, stringifyWithFloats, tagFloats } from './json.ts'
import { mapLines } from './json-lines.ts'
import { taggedToPrint } from './printable.ts'
import type { TextFile } from './text-file.ts'

// A dump has one line for each key: {"key":…,"value":…,"expiresAt":…}. A value that JSON cannot hold
// is under "rich" instead, as tagged JSON.

export interface Incoming extends ShelfRecord {
  /** Where it came from, for messages. */
  origin: string
}

export function dumpLine({ key, value, expiresAt }: ShelfRecord): string {
  const json = stringifyWithFloats(taggedToPrint(key, value, { floats: true }))
  const expiry = expiresAt === undefined ? '' : `,"expiresAt":${expiresAt}`
  return `{"key":${JSON.stringify(key)},"${json.includes('"$":') ? 'rich' : 'value'}":${json}${expiry}}`
}

function problemWith(line: unknown): string | undefined {
  if (!isObject(line) || typeof line.key !== 'string')
    return 'it needs a "key" that is a string. If the file is no dump, name a field with --key'
  if ('value' in line === 'rich' in line) return 'it needs either a "value" or a "rich"'
  const unknown = Object.keys(line).find((field) => !['key', 'value', 'rich', 'expiresAt'].includes(field))
  if (unknown !== undefined) return `it has the unknown field ${JSON.stringify(unknown)}`
  const { expiresAt = null } = line
  return expiresAt === null || (typeof expiresAt === 'number' && expiresAt > 0)
    ? undefined
    : '"expiresAt" must be milliseconds since 1970'
}

function parseLine(text: string): ShelfRecord {
  const line = parseJson(text) as { key: string; value?: unknown; rich?: unknown; expiresAt?: number | null }
  const problem = problemWith(line)
  if (problem) throw new Error(problem)
  const quoted = parseQuotingFloats(text) as typeof line | undefined
  let { value } = line
  if ('rich' in line) value = fromJSON(quoted ? tagFloats(line.rich, quoted.rich, 'tagged') : line.rich)
  else if (quoted) value = fromJSON(tagFloats(value, quoted.value, 'plain'))
  return { key: line.key, value, expiresAt: line.expiresAt ?? undefined }
}

export async function* readDump(file: TextFile): AsyncGenerator<Incoming> {
  for await (const [number, record] of mapLines(file, parseLine))
    yield { ...record, origin: `${file.name}, line ${number}` }
}

/** Judges by what `firstLines` returns. */
export function isDump(lines: unknown[]): boolean {
  const [first, second] = lines
  if (lines.length === 0 || !problemWith(first)) return true
  // With more after it, a whole first line is a faulty record. A sound second one says the same of a broken first.
  return lines.length === 2 && (first !== undefined || !problemWith(second))
}
