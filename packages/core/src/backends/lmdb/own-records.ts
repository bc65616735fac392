import { damaged, fault, newerFormat } from '../../errors.ts'
import { DAMAGED } from '../../kv/damage.ts'
import { EVERYTHING, type Range, RESERVED } from '../../kv/keys.ts'
import { verified, withChecksum } from '../checksum.ts'
import { type FormatVersion, NEWEST_FORMAT, NO_FEATURES, refusalFor } from '../features.ts'
import { FEATURES_KEY, FORMAT_KEY, foreignDatabase, nameOf, TALLY_KEY } from './keys.ts'

// The records in which a file describes itself.

/** Returns what is stored under one of those keys. */
export type ReadOwn = (key: Buffer) => Buffer | undefined
export type OwnRecord = [key: Buffer, stored: Buffer]

export const versionRecord = (format: FormatVersion): OwnRecord => [FORMAT_KEY, Buffer.from(String(format))]

/**
 * LMDB counts only all keys together, so a tally counts those on one side of `RESERVED`. That costs a commit a read for each key
 * that it writes there. So it is the side that has fewer writes: the reserved one, unless the shelf has indexes.
 */
export type Tally = { keys: number; of: keyof typeof SIDES }
export const SIDES: Record<'user' | 'reserved', Range> = {
  user: { ...EVERYTHING, end: RESERVED },
  reserved: { ...EVERYTHING, start: RESERVED },
}

export const tallyRecord = ({ keys, of }: Tally): OwnRecord => [
  TALLY_KEY,
  withChecksum(nameOf(TALLY_KEY), Buffer.from(of === 'user' ? `all but ${keys}` : String(keys))),
]

export const featuresRecord = (list: Buffer): OwnRecord => [
  FEATURES_KEY,
  withChecksum(nameOf(FEATURES_KEY), list),
]

/** All that a file without keys has. */
export function firstRecords(format: FormatVersion): OwnRecord[] {
  if (format === 1) return [versionRecord(1)]
  return [featuresRecord(NO_FEATURES), tallyRecord({ keys: 0, of: 'reserved' }), versionRecord(2)]
}

function recordAt(key: Buffer, read: ReadOwn): Buffer | undefined {
  const stored = read(key)
  const record = stored && verified(nameOf(key), stored)
  return record === DAMAGED ? undefined : record
}

/** Undefined if it is damaged. */
export function readTally(read: ReadOwn): Tally | undefined {
  const text = recordAt(TALLY_KEY, read)?.toString()
  if (text === undefined) return undefined
  const digits = text.replace('all but ', '')
  return { keys: Number(digits), of: digits === text ? 'reserved' : 'user' }
}

/** Throws unless this release can read the file. With `refusal`, it must not write it. */
export function readFormat(
  file: string,
  read: ReadOwn,
): { format: FormatVersion; refusal: Error | undefined } {
  const version = read(FORMAT_KEY)?.toString('latin1')
  const features = recordAt(FEATURES_KEY, read)
  if (version === '1' && !features) return { format: 1, refusal: undefined }
  if (version === '2') return { format: 2, refusal: refusalFor(file, features) }
  if (version === undefined && !features) throw foreignDatabase(file)
  if (!/^[1-9]\d*$/.test(version ?? '') || version === '1')
    throw damaged(file, 'its format version is overwritten')
  const newer = newerFormat(file, version, NEWEST_FORMAT)
  if (refusalFor(file, features)) throw newer
  const doubt = 'If no later release has written it, it is damaged: restore it, or use "shelvedb recover".'
  throw fault('UNKNOWN_FORMAT', `${newer.message} ${doubt}`)
}
