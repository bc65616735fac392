import { damaged, fromLaterRelease, newerFormat } from '../errors.ts'
import { DAMAGED } from '../kv/damage.ts'

/** The versions of ShelveDB's own format, which lmdb and PostgreSQL have. Version 2 has checksums and a list of features. */
export type FormatVersion = 1 | 2
export const NEWEST_FORMAT = 2

/** The features that this release keeps up when it writes. */
const KNOWN: readonly unknown[] = []

/** The record in which a shelf of format 2 lists what a writer must know. */
export const NO_FEATURES: Buffer = Buffer.from(JSON.stringify({ format: NEWEST_FORMAT, features: [] }))

/** Why this release must neither write nor copy a shelf that has this list. Undefined if it may. */
export function refusalFor(location: string, list: Buffer | undefined): Error | undefined {
  if (!list || list === DAMAGED) return damaged(location, 'its list of features is overwritten')
  if (list.equals(NO_FEATURES)) return undefined
  const { format, features = [] } = JSON.parse(list.toString()) as { format: number; features?: unknown[] }
  if (format > NEWEST_FORMAT) return newerFormat(location, format, NEWEST_FORMAT)
  const unknown = features.filter((feature) => !KNOWN.includes(feature))
  if (unknown.length === 0) return undefined
  return fromLaterRelease(
    `${location} has features that this release does not know, so it can only read its keys: ${unknown.join(', ')}.`,
  )
}
