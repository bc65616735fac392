import { crc32 } from 'node:zlib'
import { assertIntact, DAMAGED } from '../kv/damage.ts'
import type { Key } from '../kv/keys.ts'

// In format 2, a record is followed by the CRC-32 of its key and its bytes, with the lowest byte first.

export const CHECKSUM_BYTES = 4
/** The CRC-32 of any bytes that end with their own. */
const RESIDUE = 0x2144df1c

/** What each byte adds to the register. A key is a string of bytes, which zlib would encode as UTF-8. */
const STEPS = Int32Array.from({ length: 256 }, (_, byte) => ~crc32(Uint8Array.of(byte), 0xffffffff))

/** Up to this many bytes, a loop here is quicker than a call of zlib. Most entries of an index are that short. */
const SHORT = 32
const ONLY_ZERO = Buffer.alloc(1)

/** Of the key, and then the bytes. lmdb-js lends one buffer for all values, and only overrides its `length`, which zlib would not see. */
function crcOf(key: Key, bytes: Uint8Array): number {
  const { length } = bytes
  let register = -1
  for (let at = 0; at < key.length; at++)
    register = (STEPS[(register ^ key.charCodeAt(at)) & 0xff] as number) ^ (register >>> 8)
  if (length > SHORT) {
    const exact = length === bytes.byteLength ? bytes : new Uint8Array(bytes.buffer, bytes.byteOffset, length)
    return crc32(exact, ~register >>> 0)
  }
  for (let at = 0; at < length; at++)
    register = (STEPS[(register ^ (bytes[at] as number)) & 0xff] as number) ^ (register >>> 8)
  return ~register >>> 0
}

/** Throws for a damaged record, which must never get a checksum that fits it. */
export function withChecksum(key: Key, record: Buffer): Buffer {
  if (record === DAMAGED) assertIntact(key, record)
  const stored = Buffer.allocUnsafe(record.length + CHECKSUM_BYTES)
  stored.set(record)
  stored.writeUInt32LE(crcOf(key, record), record.length)
  return stored
}

export function passesChecksum(key: Key, stored: Uint8Array): boolean {
  return stored.length >= CHECKSUM_BYTES && crcOf(key, stored) === RESIDUE
}

/** The record within what was stored, or `DAMAGED`. */
export function verified(key: Key, stored: Buffer): Buffer {
  if (!passesChecksum(key, stored)) return DAMAGED
  // That is the usual entry of an index, and a view of so small a buffer would cost more than the rest of its scan.
  if (stored.length === 1 + CHECKSUM_BYTES && stored[0] === 0) return ONLY_ZERO
  return stored.subarray(0, -CHECKSUM_BYTES)
}
