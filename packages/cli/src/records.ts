import type { Incoming } from './dump.ts'
import { Exit, Failure } from './failure.ts'
import { isObject } from './json.ts'

/** The items of a JSON array, each under the key that its `field` gives, after `prefix`. */
export function* keyedBy(field: string, prefix: string, items: unknown, name: string): Generator<Incoming> {
  if (!Array.isArray(items))
    throw new Failure(Exit.badData, `${name}: with --key, it must hold one JSON array.`)
  const seen = new Map<string, number>()
  for (const [index, item] of items.entries()) {
    const origin = `${name}, item ${index + 1}`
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
        `${origin}: item ${seen.get(key)} has the key ${JSON.stringify(key)} too.`,
      )
    seen.set(key, index + 1)
    yield { key, value: item, expiresAt: undefined, origin }
  }
}
