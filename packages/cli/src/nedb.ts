import { isObject, parseJson } from './json.ts'
import { mapLines } from './json-lines.ts'
import type { TextFile } from './text-file.ts'

// NeDB appends a line for each change: a whole document, `{"$$deleted":true,"_id":…}`, or the creation or removal of
// an index. The last line with an `_id` counts. A line with none of these marks is a record of plain JSON Lines.

export interface Log {
  /** The records that still count, each with its line's number. */
  records(): AsyncIterable<[number, unknown]>
  expiryOf(record: unknown): number | undefined
  /** How many a later line replaces or deletes. */
  outdated: number
  /** The fields that have an index. */
  indexes: string[]
  /** Those of them whose dates make a record expire. */
  expiring: string[]
}

function idOf(line: unknown): string | undefined {
  return isObject(line) && (line._id ?? null) !== null ? JSON.stringify(line._id) : undefined
}

const isDeletion = (line: unknown) => isObject(line) && line.$$deleted === true

/** `lifetime` is in milliseconds, and infinite for an index that lets nothing expire. Without one, the index is removed. */
function indexChangeOf(line: unknown): { field: string; lifetime?: number } | undefined {
  if (!isObject(line) || '_id' in line) return undefined
  if (typeof line.$$indexRemoved === 'string') return { field: line.$$indexRemoved }
  if (!isObject(line.$$indexCreated)) return undefined
  const { fieldName, expireAfterSeconds: seconds } = line.$$indexCreated
  const isGiven = typeof seconds === 'number' || typeof seconds === 'string'
  return { field: String(fieldName), lifetime: isGiven ? Number(seconds) * 1000 : Number.POSITIVE_INFINITY }
}

function reviveDate(_key: string, value: unknown): unknown {
  if (!isObject(value) || !('$$date' in value)) return value
  // NeDB writes null for an invalid Date.
  if (Object.keys(value).length === 1 && (typeof value.$$date === 'number' || value.$$date === null))
    return new Date(value.$$date ?? Number.NaN)
  throw new Error('a $$date must be milliseconds since 1970, alone in its object')
}

function parseLine(text: string): unknown {
  const line = parseJson(text)
  return text.includes('"$$date"') && idOf(line) !== undefined ? JSON.parse(text, reviveDate) : line
}

/** Keeps only the ids in memory, and reads the file again for the records. */
export async function replay(file: TextFile): Promise<Log> {
  const latest = new Map<string, number>()
  const indexes = new Map<string, number>()
  let documents = 0
  for await (const [number, line] of mapLines(file, parseLine)) {
    const [id, index] = [idOf(line), indexChangeOf(line)]
    if (index?.lifetime !== undefined) indexes.set(index.field, index.lifetime)
    else if (index) indexes.delete(index.field)
    if (id === undefined) continue
    if (isDeletion(line)) latest.delete(id)
    else {
      latest.set(id, number)
      documents++
    }
  }
  const lifetimes = new Map([...indexes].filter(([, lifetime]) => Number.isFinite(lifetime)))
  function expiryOf(record: unknown): number | undefined {
    let first: number | undefined
    for (const [field, value] of lifetimes.size > 0 && isObject(record) ? Object.entries(record) : []) {
      const time = value instanceof Date ? value.getTime() + (lifetimes.get(field) ?? Number.NaN) : Number.NaN
      if (time < (first ?? Number.POSITIVE_INFINITY)) first = time
    }
    return first
  }
  const now = Date.now()
  async function* records(): AsyncGenerator<[number, unknown]> {
    for await (const [number, line] of mapLines(file, parseLine)) {
      const id = idOf(line)
      const isLatest = id === undefined ? !indexChangeOf(line) : latest.get(id) === number
      if (isLatest && (expiryOf(line) ?? now) >= now) yield [number, line]
    }
  }
  return {
    records,
    expiryOf,
    outdated: documents - latest.size,
    indexes: [...indexes.keys()],
    expiring: [...lifetimes.keys()],
  }
}
