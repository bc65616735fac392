import { damaged, fault, newerFormat } from '../../errors.ts'
import { DAMAGED } from '../../kv/damage.ts'
import { verified, withChecksum } from '../checksum.ts'
import { type FormatVersion, NEWEST_FORMAT, NO_FEATURES, refusalFor } from '../features.ts'
import { FEATURES_KEY, FORMAT_KEY, foreignDatabase, nameOf, TALLY_KEY } from './keys.ts'

// The records in which a file describes itself.

/** Returns what is stored under one of those keys. */
export type ReadOwn = (key: Buffer) => Buffer | undefined
export type OwnRecord = [key: Buffer, stored: Buffer]

export const versionRecord = (format: FormatVersion): OwnRecord => [FORMAT_KEY, Buffer.from(String(format))]

export const tallyRecord = (count: number): OwnRecord => [
  TALLY_KEY,
  withChecksum(nameOf(TALLY_KEY), Buffer.from(String(count))),
]

export const featuresRecord = (list: Buffer): OwnRecord => [
  FEATURES_KEY,
  withChecksum(nameOf(FEATURES_KEY), list),
]

/** All that a file without keys has. */
export function firstRecords(format: FormatVersion): OwnRecord[] {
  if (format === 1) return [versionRecord(1)]
  return [featuresRecord(NO_FEATURES), tallyRecord(0), versionRecord(2)]
}

function recordAt(key: Buffer, read: ReadOwn): Buffer | undefined {
  const stored = read(key)
  const record = stored && verified(nameOf(key), stored)
  return record === DAMAGED ? undefined : record
}

/** Undefined if it is damaged. */
export function readTally(read: ReadOwn): number | undefined {
  const record = recordAt(TALLY_KEY, read)
  return record && Number(record.toString())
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
