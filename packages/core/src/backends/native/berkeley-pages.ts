import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { damaged, fault } from '../../errors.ts'
import { readHead } from '../file/disk.ts'

// Berkeley DB follows the offsets in a page without checking them, so a garbled page can crash it.
const MAGIC = 0x061561
const HEADER = 26
const FREE = 0
const OVERFLOW = 7
const META = 8
const ENCRYPTED_WITH_AES = 1
const HASH_PAGES = [2, 13]
const ITEM_KINDS = [1, 2, 3, 4]

export function pageSizeOf(file: string): number {
  const head = readHead(file, 24)
  return head.readUInt32LE(12) === MAGIC ? head.readUInt32LE(20) : head.readUInt32BE(20)
}

/** The versions of the hash format that Berkeley DB has had since release 2. Release 5.3 reads 7 to 9. */
const TOO_OLD = [4, 5, 6]
const TOO_NEW = [10]

/** Refuses a sound file that this library cannot read. */
function refuseOtherKinds(file: string, head: Buffer, version: number): void {
  const refusal = (kind: string, advice: string) => fault('UNKNOWN_FORMAT', `${file} is ${kind}. ${advice}`)
  const convert = 'Run db_dump on the machine that made it, and db_load on this one.'
  if (head.readUInt32LE(0) === MAGIC)
    throw refusal('a Berkeley DB 1.85 file with a little-endian header', convert)
  if (TOO_OLD.includes(version)) throw refusal('from an old Berkeley DB', 'Run db_upgrade on a copy of it.')
  if (TOO_NEW.includes(version)) throw refusal('from a Berkeley DB newer than 5.3', convert)
  if (head[24] === ENCRYPTED_WITH_AES && head[25] === META)
    throw refusal('encrypted', 'Make a plain copy with "db_dump -P" and db_load.')
}

/** Checks the length of a hash file of Berkeley DB 2 or later, and its first `budget` pages. */
export function verifyBerkeley(file: string, budget: number): void {
  const fd = openSync(file, 'r')
  try {
    let page = Buffer.alloc(512)
    readSync(fd, page, 0, page.length, 0)
    const little = page.readUInt32LE(12) === MAGIC
    const u16 = (at: number) => (little ? page.readUInt16LE(at) : page.readUInt16BE(at))
    const u32 = (at: number) => (little ? page.readUInt32LE(at) : page.readUInt32BE(at))
    refuseOtherKinds(file, page, u32(16))
    const pageSize = u32(20)
    const lastPage = u32(32)
    const lastBucket = u32(72)
    const sane =
      u32(12) === MAGIC && pageSize >= 512 && pageSize <= 65536 && (pageSize & (pageSize - 1)) === 0
    const { size } = fstatSync(fd)
    if (!sane || page[25] !== META || lastBucket > size / pageSize)
      throw damaged(file, 'its header is overwritten')
    if (size < (lastPage + 1) * pageSize || size % pageSize) throw damaged(file, 'it is cut off')
    // Checksums move every offset, and the library checks such pages itself.
    if ((page.readUInt8(26) & 1) !== 0) return

    const intact = (number: number): boolean => {
      const kind = page.readUInt8(25)
      // Pages reserved for buckets to come are blank.
      if (kind === FREE) return u32(8) === number || page.every((byte) => byte === 0)
      if (u32(8) !== number || u32(16) > size / pageSize || u32(16) === number) return false
      if (kind === OVERFLOW) return HEADER + u16(22) <= pageSize
      const items = u16(20)
      if (!HASH_PAGES.includes(kind) || items % 2 || HEADER + 2 * items > pageSize) return false
      for (let item = 0, end = pageSize; item < items; item++) {
        const start = u16(HEADER + 2 * item)
        if (start >= end || start < HEADER + 2 * items || !ITEM_KINDS.includes(page.readUInt8(start)))
          return false
        end = start
      }
      return true
    }
    page = Buffer.alloc(pageSize)
    for (let number = 1; number <= Math.min(lastPage, budget); number++) {
      readSync(fd, page, 0, pageSize, number * pageSize)
      if (!intact(number)) throw damaged(file, `page ${number} is overwritten`)
    }
  } finally {
    closeSync(fd)
  }
}
