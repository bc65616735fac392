import { fault } from '../../errors.ts'

// LMDB refuses the empty key, so the shelf's keys all follow the byte 1. Our own follow the byte 0.
export const OWN = 0
export const DATA = 1
/** Holds the format version in decimal digits, with no checksum, for every release to read. No key of our own may follow it. */
export const FORMAT_KEY: Buffer = Buffer.from('\0shelvedb')
/** Present while someone is about to put another file in this one's place. */
export const RETIRING_KEY: Buffer = Buffer.from('\0retiring')
/** In format 2, the list of features. */
export const FEATURES_KEY: Buffer = Buffer.from('\0features')
/** In format 2, how many keys lie on one side of `RESERVED`. */
export const TALLY_KEY: Buffer = Buffer.from('\0reserved')
export const END_OF_DATA: Buffer = Buffer.from([DATA + 1])
/** Longer than any key that is stored, and within LMDB's limit of 1,978 bytes. */
export const KEY_CEILING = 1970

/** A key as LMDB has it, without its first byte. That is what a checksum covers. */
export const nameOf = (stored: Buffer): string => stored.toString('latin1', 1)

export function foreignDatabase(file: string): Error {
  return fault('UNKNOWN_FORMAT', `${file} is an LMDB database, but not one of ShelveDB's. Check the name.`)
}
