import { fault, type ShelveError } from '../errors.ts'
import type { Key } from './keys.ts'

/** Leaves room, within LMDB's limit, for the prefix that the expiry index puts before a key. */
export const MAX_KEY_SIZE = 1920

export function keyTooLong(key: Key): ShelveError {
  return fault(
    'TOO_LARGE',
    `A key may have ${MAX_KEY_SIZE} bytes, and this one has ${key.length}. Use a hash of it.`,
  )
}

export function entryTooLarge(most: number): ShelveError {
  return fault(
    'TOO_LARGE',
    `This library keeps ${most} bytes at most of a key and its value. Use another backend.`,
  )
}

export function noRoomForExpiry(): ShelveError {
  const advice = 'Convert the shelf to lmdb, or drop the ttl.'
  return fault('UNSUPPORTED', `Python's formats have no room for an expiry. ${advice}`)
}
