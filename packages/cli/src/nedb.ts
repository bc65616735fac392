import { isObject, parseJson } from './json.ts'
import { mapLines } from './json-lines.ts'
import type { TextFile } from './text-file.ts'

// NeDB appends a line for each change: a whole document, `{"$$deleted":true,"_id":…}`, or the creation or removal of
// an index. The last line with an `_id` counts. A line with none of these marks is a record of plain JSON Lines.

export interface Log {
  /** The records that still count, each with its line's number. */
  records(): AsyncIterable<[number, unknown]>
  /** How many do not. */
  outdated: number
  /** The fields that have an index. */
  indexes: string[]
}

function idOf(line: unknown): string | undefined {
  return isObject(line) && (line._id ?? null) !== null ? JSON.stringify(line._id) : undefined
}

const isDeletion = (line: unknown) => isObject(line) && line.$$deleted === true

function indexChangeOf(line: unknown): [change: 'add' | 'delete', field: string] | undefined {
  if (!isObject(line) || '_id' in line) return undefined
  if (isObject(line.$$indexCreated)) return ['add', String(line.$$indexCreated.fieldName)]
  return typeof line.$$indexRemoved === 'string' ? ['delete', line.$$indexRemoved] : undefined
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
  const indexes = new Set<string>()
  let documents = 0
  for await (const [number, line] of mapLines(file, parseLine)) {
    const [id, index] = [idOf(line), indexChangeOf(line)]
    if (index) indexes[index[0]](index[1])
    if (id === undefined) continue
    if (isDeletion(line)) latest.delete(id)
    else {
      latest.set(id, number)
      documents++
    }
  }
  async function* records(): AsyncGenerator<[number, unknown]> {
    for await (const [number, line] of mapLines(file, parseLine)) {
      const id = idOf(line)
      if (id === undefined ? !indexChangeOf(line) : latest.get(id) === number) yield [number, line]
    }
  }
  return { records, outdated: documents - latest.size, indexes: [...indexes] }
}
