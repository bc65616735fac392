import { endianness } from 'node:os'
import { koffi } from '../../binaries.ts'
import { readHead } from '../file/disk.ts'

// A gdbm file is an image of C structures, so it has the byte order and the word size of the machine that made it.

const NO_WORD_SIZE = 0x13579ace
const WIDE_OFFSETS = 0x13579acf
/** With a counter of syncs, which makes the header 32 bytes longer. */
const EXTENDED_WIDE_OFFSETS = 0x13579ad1

function wordSizeOf(field: (at: number) => number): 32 | 64 {
  const magic = field(0)
  // The directory has an offset for each value of its bits. Its size comes after the first offset in the header.
  if (magic === NO_WORD_SIZE) return field(12) === 4 * 2 ** field(16) ? 32 : 64
  if (magic !== WIDE_OFFSETS && magic !== EXTENDED_WIDE_OFFSETS) return 32
  // 32-bit x86 may have wide offsets too, but does not pad them: the header's list of free space has 12 bytes to an entry.
  const list = magic === WIDE_OFFSETS ? 40 : 72
  return field(list) === Math.floor((field(4) - list - 16) / 12) ? 32 : 64
}

/** Names the kind of machine that made the file, if that is not this kind. */
export function foreignVariantOf(file: string): string | undefined {
  const head = readHead(file, 76)
  if (head.length < 76) return undefined
  const little = head.readUInt32LE(0) >>> 8 === 0x13579a
  const field = (at: number) => (little ? head.readUInt32LE(at) : head.readUInt32BE(at))
  if (field(0) >>> 8 !== 0x13579a) return undefined
  const bits = wordSizeOf(field)
  const native = bits === 8 * koffi.sizeof('void *') && little === (endianness() === 'LE')
  return native ? undefined : `${bits}-bit ${little ? 'little' : 'big'}-endian`
}
