import { type Document, listOf } from './document.ts'
import type { Incoming } from './dump.ts'
import { Exit, Failure } from './failure.ts'
import { isObject } from './json.ts'

/** Records that have no keys yet. */
export interface Items {
  /** For messages, as is `unit`: what their numbers count. */
  name: string
  unit: 'item' | 'line'
  records(): AsyncIterable<[number, unknown]> | Iterable<[number, unknown]>
  expiryOf?(record: unknown): number | undefined
}

export function arraysIn(value: unknown): string[] {
  return isObject(value) ? Object.keys(value).filter((name) => Array.isArray(value[name])) : []
}

export function itemsOf({ name, value }: Document): Items {
  if (Array.isArray(value))
    return { name, unit: 'item', records: () => value.map((item, index) => [index + 1, item]) }
  const arrays = listOf(arraysIn(value))
  const advice = arrays && ` Name one within it with --collection, which may be ${arrays}.`
  throw new Failure(
    Exit.badData,
    `${name}: with --key, it must hold one JSON array, or a record on each line.${advice}`,
  )
}

/** Each item under the key that its `field` gives, after `prefix`. */
export async function* keyedBy(
  field: string,
  prefix: string,
  { name, unit, records, expiryOf }: Items,
): AsyncGenerator<Incoming> {
  const seen = new Map<string, number>()
  for await (const [number, item] of records()) {
    const origin = `${name}, ${unit} ${number}`
    const id = isObject(item) && Object.hasOwn(item, field) ? item[field] : undefined
    if (typeof id !== 'string' && typeof id !== 'number')
      throw new Failure(
        Exit.badData,
        `${origin}: it needs a field ${JSON.stringify(field)} that is a string or a number.`,
      )
    const key = prefix + id
    if (seen.has(key))
      throw new Failure(
        Exit.badData,
        `${origin}: ${unit} ${seen.get(key)} has the key ${JSON.stringify(key)} too.`,
      )
    seen.set(key, number)
    yield { key, value: item, expiresAt: expiryOf?.(item), origin }
  }
}
