import { type Shelf, ShelveError } from '@shelvedb/core'

/** A value, or why it cannot be read. */
export type Found<T> = { value: T } | { error: ShelveError }

export const PREFIX = '_jobs:'

export const valueIn = <T>(found: Found<T> | undefined): T | undefined =>
  found && 'value' in found ? found.value : undefined

/** Pickle has no form for undefined. */
export const defined = <T extends object>(fields: T): T =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T

export const hasCode = (error: unknown, ...names: string[]): error is ShelveError =>
  error instanceof ShelveError && names.some((name) => error.code === `SHELVE_${name}`)

async function tryEach<T>(shelf: Shelf, keys: string[]): Promise<(Found<T> | undefined)[]> {
  try {
    return (await shelf.getMany(keys)).map((value) => (value === undefined ? undefined : { value }))
  } catch (error) {
    if (!hasCode(error, 'CORRUPT', 'INVALID_VALUE', 'UNSUPPORTED')) throw error
    if (keys.length === 1) return [{ error }]
    return (await Promise.all(keys.map((key) => tryEach<T>(shelf, [key])))).flat()
  }
}

/** As `getMany`, but a value that cannot be read spoils no other. */
export function readEach<T>(shelf: Shelf, keys: string[]): Promise<(Found<T> | undefined)[]> {
  return shelf.transaction(async (inner) => {
    const found = await tryEach<T>(inner, keys)
    // Writeback would encode them again at the commit, and a codec may read what it cannot store.
    await inner.rollback()
    return found
  })
}

/** As `set`, for a queue's own record, which a schema of the store must neither refuse nor strip of its fields. */
export async function setWhole(shelf: Shelf, key: string, record: object): Promise<void> {
  let cause: unknown
  try {
    await shelf.set(key, record)
    const stored = await shelf.get(key)
    if (Object.keys(record).every((field) => stored?.[field] !== undefined)) return
  } catch (error) {
    if (!(error instanceof ShelveError && error.issues)) throw error
    cause = error
  }
  const advice = `Give the store a schema for "${PREFIX}*" that accepts anything.`
  const problem = `A schema of the store changes or refuses the records of jobs. ${advice}`
  throw new ShelveError('SHELVE_INVALID_VALUE', problem, { cause })
}

/** Returns what follows the prefix in each key. */
export async function keysUnder(
  shelf: Shelf,
  prefix: string,
  more: { start?: string; limit?: number },
): Promise<string[]> {
  const rests: string[] = []
  for await (const key of shelf.keys({ prefix, ...more })) rests.push(key.slice(prefix.length))
  return rests
}
