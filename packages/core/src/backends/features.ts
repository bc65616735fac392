import { damaged, fromLaterRelease, newerFormat } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import { DAMAGED } from '../kv/damage.ts'
import { DEFINITIONS } from '../kv/keys.ts'

/** The versions of ShelveDB's own format, which lmdb and PostgreSQL have. Version 2 has checksums and a list of features. */
export type FormatVersion = 1 | 2
export const NEWEST_FORMAT = 2

/** The features that this release keeps up when it writes. */
const KNOWN: readonly unknown[] = ['indexes']

/** The record in which a shelf of format 2 lists what a writer must know. */
const listOf = (features: unknown) => Buffer.from(JSON.stringify({ format: NEWEST_FORMAT, features }))
export const NO_FEATURES: Buffer = listOf([])
const WITH_INDEXES = listOf(['indexes'])

/** The list that the changes call for, if they say anything about it. It follows the keys, so every copy gets its own right. */
export function featuresFor(changes: Changes): Buffer | undefined {
  if (!changes.has(DEFINITIONS)) return undefined
  return changes.get(DEFINITIONS) ? WITH_INDEXES : NO_FEATURES
}

/** Why this release must neither write nor copy a shelf that has this list. Undefined if it may. */
export function refusalFor(location: string, list: Buffer | undefined): Error | undefined {
  if (!list || list === DAMAGED) return damaged(location, 'its list of features is overwritten')
  if (list.equals(NO_FEATURES) || list.equals(WITH_INDEXES)) return undefined
  const { format, features = [] } = JSON.parse(list.toString()) as { format: number; features?: unknown[] }
  if (format > NEWEST_FORMAT) return newerFormat(location, format, NEWEST_FORMAT)
  const unknown = features.filter((feature) => !KNOWN.includes(feature))
  if (unknown.length === 0) return undefined
  return fromLaterRelease(
    `${location} has features that this release does not know, so it can only read its keys: ${unknown.join(', ')}.`,
  )
}
