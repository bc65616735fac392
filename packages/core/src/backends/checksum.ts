import { crc32 } from 'node:zlib'
import { assertIntact, DAMAGED } from '../kv/damage.ts'
import type { Key } from '../kv/keys.ts'

// In format 2, a record is followed by the CRC-32 of its key and its bytes, with the lowest byte first.

export const CHECKSUM_BYTES = 4
/** The CRC-32 of any bytes that end with their own. */
const RESIDUE = 0x2144df1c

/** What each byte adds to the register. A key is a string of bytes, which zlib would encode as UTF-8. */
const STEPS = Int32Array.from({ length: 256 }, (_, byte) => ~crc32(Uint8Array.of(byte), 0xffffffff))

function crcOfKey(key: Key): number {
  let register = -1
  for (let at = 0; at < key.length; at++)
    register = (STEPS[(register ^ key.charCodeAt(at)) & 0xff] as number) ^ (register >>> 8)
  return ~register >>> 0
}

/** Throws for a damaged record, which must never get a checksum that fits it. */
export function withChecksum(key: Key, record: Buffer): Buffer {
  if (record === DAMAGED) assertIntact(key, record)
  const stored = Buffer.allocUnsafe(record.length + CHECKSUM_BYTES)
  stored.set(record)
  // Some versions of Node forget the start value when they are given no bytes.
  stored.writeUInt32LE(record.length > 0 ? crc32(record, crcOfKey(key)) : crcOfKey(key), record.length)
  return stored
}

/** lmdb-js lends one buffer for all values, and only overrides its `length`, which zlib would not see. */
export function passesChecksum(key: Key, stored: Uint8Array): boolean {
  const { length } = stored
  const bytes =
    length === stored.byteLength ? stored : new Uint8Array(stored.buffer, stored.byteOffset, length)
  return length >= CHECKSUM_BYTES && crc32(bytes, crcOfKey(key)) === RESIDUE
}

/** The record within what was stored, or `DAMAGED`. */
export function verified(key: Key, stored: Buffer): Buffer {
  return passesChecksum(key, stored) ? stored.subarray(0, -CHECKSUM_BYTES) : DAMAGED
}
