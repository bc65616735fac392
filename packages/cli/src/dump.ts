import { fromJSON, type ShelfRecord, toJSON } from '@shelvedb/core'
import { Exit, Failure, messageOf } from './failure.ts'
import { BadJson, isObject, parseJson, parseQuotingFloats, stringifyWithFloats, tagFloats } from './json.ts'

// A dump has one line for each key: {"key":…,"value":…,"expiresAt":…}. A value that JSON cannot hold
// is under "rich" instead, as tagged JSON.

export interface Incoming extends ShelfRecord {
  /** Where it came from, for messages. */
  origin: string
}

type Lines = () => AsyncIterable<[number, string]>

export function dumpLine({ key, value, expiresAt }: ShelfRecord): string {
  const json = stringifyWithFloats(toJSON(value, { floats: true }))
  const expiry = expiresAt === undefined ? '' : `,"expiresAt":${expiresAt}`
  return `{"key":${JSON.stringify(key)},"${json.includes('"$":') ? 'rich' : 'value'}":${json}${expiry}}`
}

function problemWith(line: unknown): string | undefined {
  if (!isObject(line) || typeof line.key !== 'string') return 'it needs a "key" that is a string'
  if ('value' in line === 'rich' in line) return 'it needs either a "value" or a "rich"'
  const unknown = Object.keys(line).find((field) => !['key', 'value', 'rich', 'expiresAt'].includes(field))
  if (unknown !== undefined) return `it has the unknown field ${JSON.stringify(unknown)}`
  const { expiresAt = null } = line
  return expiresAt === null || (typeof expiresAt === 'number' && expiresAt > 0)
    ? undefined
    : '"expiresAt" must be milliseconds since 1970'
}

async function* fromLines(lines: Lines, name: string): AsyncGenerator<Incoming> {
  for await (const [number, text] of lines()) {
    if (text.trim() === '') continue
    const origin = `${name}, line ${number}`
    let record: Incoming
    try {
      const line = parseJson(text) as {
        key: string
        value?: unknown
        rich?: unknown
        expiresAt?: number | null
      }
      const problem = problemWith(line)
      if (problem) throw new Error(problem)
      const quoted = parseQuotingFloats(text) as typeof line | undefined
      let { value } = line
      if ('rich' in line) value = fromJSON(quoted ? tagFloats(line.rich, quoted.rich, 'tagged') : line.rich)
      else if (quoted) value = fromJSON(tagFloats(value, quoted.value, 'plain'))
      record = { key: line.key, value, expiresAt: line.expiresAt ?? undefined, origin }
    } catch (error) {
      throw new Failure(Exit.badData, `${origin}: ${messageOf(error)}.`)
    }
    yield record
  }
}

export async function readWhole(lines: Lines, name: string): Promise<unknown> {
  let text = ''
  for await (const [, line] of lines()) text += `${line}\n`
  try {
    return parseJson(text)
  } catch (error) {
    throw error instanceof BadJson
      ? new Failure(Exit.badData, `${name}, line ${error.line}: ${error.message}.`)
      : error
  }
}

async function* fromObject(lines: Lines, name: string): AsyncGenerator<Incoming> {
  const object = await readWhole(lines, name)
  if (!isObject(object)) {
    const advice = Array.isArray(object)
      ? " For an array, name the field that has each item's key, as in --key id."
      : ''
    throw new Failure(
      Exit.badData,
      `${name}, line 1: it must hold one JSON object, or a line for each key.${advice}`,
    )
  }
  for (const [key, value] of Object.entries(object)) yield { key, value, expiresAt: undefined, origin: name }
}

function parsed(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? '')
  } catch {
    return undefined
  }
}

async function guessFormat(lines: Lines): Promise<'json' | 'jsonl'> {
  const texts: string[] = []
  for await (const [, text] of lines()) if (text.trim() !== '' && texts.push(text) === 2) break
  const [first, second] = texts.map(parsed)
  if (texts.length === 0 || !problemWith(first)) return 'jsonl'
  // With more after it, a whole first line is a faulty record. A sound second one says the same of a broken first.
  return texts.length === 2 && (first !== undefined || !problemWith(second)) ? 'jsonl' : 'json'
}

export async function* readDump(
  lines: Lines,
  name: string,
  format: string | undefined,
): AsyncGenerator<Incoming> {
  yield* ((format ?? (await guessFormat(lines))) === 'jsonl' ? fromLines : fromObject)(lines, name)
}
