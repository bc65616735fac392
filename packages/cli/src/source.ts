import type { Flags } from './arguments.ts'
import { type Document, readDocument } from './document.ts'
import { type Incoming, isDump, readDump } from './dump.ts'
import { Exit, Failure } from './failure.ts'
import { isObject, parseJson } from './json.ts'
import { firstLines, mapLines } from './json-lines.ts'
import type { Source } from './load.ts'
import { replay } from './nedb.ts'
import { arraysIn, type Items, itemsOf, keyedBy } from './records.ts'
import type { TextFile } from './text-file.ts'

/** What there is to import, and what of a NeDB file is left out. */
export interface Contents {
  source: Source
  outdated?: number
  indexes?: string[]
  expiring?: string[]
}

async function* propertiesOf({ name, value: object }: Document): AsyncGenerator<Incoming> {
  if (!isObject(object)) {
    const advice = Array.isArray(object)
      ? " For an array, name the field that has each item's key, as in --key id."
      : ''
    throw new Failure(Exit.badData, `${name}: it must hold one JSON object, or a line for each key.${advice}`)
  }
  for (const [key, value] of Object.entries(object)) yield { key, value, expiresAt: undefined, origin: name }
}

/** A lone line that has arrays, and lacks the field, is a whole database without spaces. */
function isRecords(first: unknown[], field: string): boolean {
  if (first.length === 0) return true
  const [line] = first
  return isObject(line) && (first.length > 1 || Object.hasOwn(line, field) || arraysIn(line).length === 0)
}

async function formatOf(file: TextFile, { key, collection }: Flags): Promise<string> {
  if (collection !== undefined) return 'json'
  const first = await firstLines(file)
  if (key === undefined) return isDump(first) ? 'jsonl' : 'json'
  return isRecords(first, key) ? 'nedb' : 'json'
}

/** Chooses how to read the file, by the options of `import` and else by its first lines. */
export async function contentsOf(file: TextFile, flags: Flags): Promise<Contents> {
  const { key, prefix = '', collection } = flags
  const format = flags.format ?? (await formatOf(file, flags))
  const document = format === 'json' && (await readDocument(file, collection))
  if (key === undefined) return { source: () => (document ? propertiesOf(document) : readDump(file)) }
  const keyed = (items: Items) => () => keyedBy(key, prefix, items)
  if (document) return { source: keyed(itemsOf(document)) }
  const lines = { name: file.name, unit: 'line' } as const
  if (format !== 'nedb') return { source: keyed({ ...lines, records: () => mapLines(file, parseJson) }) }
  const { records, expiryOf, ...leftOut } = await replay(file)
  return { source: keyed({ ...lines, records, expiryOf }), ...leftOut }
}
