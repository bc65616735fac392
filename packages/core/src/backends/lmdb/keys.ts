import { fault } from '../../errors.ts'

// LMDB refuses the empty key, so the shelf's keys all follow the byte 1. Our own follow the byte 0.
export const DATA = 1
export const FORMAT_VERSION = 1
export const VERSION: Buffer = Buffer.from(String(FORMAT_VERSION))
/** Holds the format version in decimal digits. */
export const FORMAT_KEY: Buffer = Buffer.from('\0shelvedb')
/** Present while a compaction is about to put another file in this one's place. */
export const RETIRING_KEY: Buffer = Buffer.from('\0retiring')
export const END_OF_DATA: Buffer = Buffer.from([DATA + 1])
/** Longer than any key that is stored, and within LMDB's limit of 1,978 bytes. */
export const KEY_CEILING = 1970

export function foreignDatabase(file: string): Error {
  return fault('UNKNOWN_FORMAT', `${file} is an LMDB database, but not one of ShelveDB's. Check the name.`)
}
