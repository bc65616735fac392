import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { damaged, fault } from '../../errors.ts'
import { readHead } from '../file/disk.ts'

/*
 * Berkeley DB 1.85 checks almost nothing that it reads, so all that it would follow is checked here first.
 *
 * A bucket is a chain of pages. A page begins with 16-bit words: how many slots it has, the slots, and its free space.
 * Two slots hold the offsets of a key and its value, or else the address of the next page and a 0. An entry that is
 * larger than a page has pages of its own, on which the second slot tells which part of it the page holds.
 */

const HEADER = 260
const LINK = 0
const PART_OF_KEY = 1
const MORE_DATA = 2
const LAST_DATA = 3

/** What the usual hash function gives for the library's test string. */
const USUAL_HASH = 0x956e7de3
/** The library reads an entry by recursion, a call to a page, which more than this could take past the stack. */
const MAX_ENTRY_PAGES = 8192

export interface Header {
  byteOrder: number
  pageSize: number
  fillFactor: number
  keys: number
  lastBucket: number
  /** The number of the page that begins a bucket. */
  pageOf(bucket: number): number
}

/** The header is big-endian, whatever the pages are. */
export function readHeader(file: string): Header {
  const head = readHead(file, HEADER)
  if (head.length < HEADER) throw damaged(file, 'it is cut off')
  const field = (index: number) => head.readInt32BE(4 * index)
  const [byteOrder, pageSize, pageShift] = [field(2), field(3), field(4)]
  const [segments, segmentSize, segmentShift, doublings] = [field(5), field(6), field(7), field(8)]
  const [lastBucket, highMask, lowMask, headerPages] = [field(10), field(11), field(12), field(15)]
  /** How many overflow pages come before the buckets that a doubling of the table added. */
  const overflowBefore = (doubling: number) => (doubling === 0 ? 0 : field(16 + doubling))
  const within = (value: number, min: number, max: number) => value >= min && value <= max
  const sound =
    within(field(1), 1, 2) &&
    (byteOrder === 1234 || byteOrder === 4321) &&
    within(pageShift, 6, 15) &&
    pageSize === 2 ** pageShift &&
    headerPages === Math.ceil(512 / pageSize) &&
    within(segmentShift, 1, 16) &&
    segmentSize === 2 ** segmentShift &&
    within(segments, (lastBucket + 1) / segmentSize, 2 ** 22) &&
    within(lowMask, 0, lastBucket) &&
    (lowMask & (lowMask + 1)) === 0 &&
    highMask === 2 * lowMask + 1 &&
    lastBucket <= highMask &&
    within(doublings, 0, 31) &&
    // The library has room for 32 pages of bitmap, with a bit for each overflow page.
    within(overflowBefore(doublings + 1), 0, 32 * 8 * pageSize)
  if (!sound) throw damaged(file, 'its header is overwritten')
  if (head.readUInt32BE(64) !== USUAL_HASH)
    throw fault('UNKNOWN_FORMAT', `${file} was made with a hash function that only its own program has.`)
  const pageOf = (bucket: number) => bucket + headerPages + overflowBefore(32 - Math.clz32(bucket))
  return { byteOrder, pageSize, fillFactor: field(13), keys: field(14), lastBucket, pageOf }
}

class Walk {
  readonly #file: string
  readonly #fd: number
  readonly #header: Header
  readonly #page: Buffer
  readonly #seen = new Set<number>()
  #number = 0

  constructor(file: string, fd: number, header: Header) {
    this.#file = file
    this.#fd = fd
    this.#header = header
    this.#page = Buffer.alloc(header.pageSize)
  }

  countBucket(bucket: number): number {
    let entries = 0
    this.#turnTo(this.#header.pageOf(bucket))
    for (let slots = this.#word(0); slots > 0; slots = this.#word(0)) {
      const kind = this.#word(2)
      if (kind !== LINK && kind <= LAST_DATA) {
        entries++
        if (!this.#passLargeEntry()) break
      } else {
        const linked = this.#word(slots) === LINK
        const offsets = linked ? slots - 2 : slots
        for (let slot = 1; slot <= offsets; slot++)
          this.#expectOffset(slot, slot === 1 ? this.#page.length : this.#word(slot - 1))
        entries += offsets / 2
        if (!linked) break
      }
      this.#follow()
    }
    return entries
  }

  /** Goes to the entry's last page, and tells whether the bucket has more. */
  #passLargeEntry(): boolean {
    for (let pages = 1, inKey = true; pages <= MAX_ENTRY_PAGES; pages++) {
      const [slots, kind] = [this.#word(0), this.#word(2)]
      this.#expect(slots === 4 || (slots === 2 && !inKey && kind === LAST_DATA))
      this.#expect(kind >= (inKey ? PART_OF_KEY : MORE_DATA) && kind <= LAST_DATA)
      this.#expectOffset(1, this.#page.length)
      // The value may begin on the page where the key ends. If it leaves room there, that is all of it.
      const startsValue = inKey && kind === LAST_DATA
      if (startsValue) this.#expectOffset(4, this.#word(1))
      else this.#expect(slots === 2 || this.#word(4) === LINK)
      if (kind === LAST_DATA && (!startsValue || this.#word(slots + 1) > 0)) return slots === 4
      inKey = kind === PART_OF_KEY
      this.#follow()
    }
    const advice = 'Copy its keys to another format with Python, on the system that made it.'
    throw fault('TOO_LARGE', `${this.#file} has an entry too large for libdb1 to read. ${advice}`)
  }

  #word(index: number): number {
    const at = 2 * index
    return this.#header.byteOrder === 1234 ? this.#page.readUInt16LE(at) : this.#page.readUInt16BE(at)
  }

  /** An address names a doubling of the table, and a page among those that come after its buckets. */
  #follow(): void {
    const address = this.#word(this.#word(0) - 1)
    const offset = address % 2048
    this.#expect(offset > 0)
    this.#turnTo(this.#header.pageOf(2 ** (address >> 11) - 1) + offset)
  }

  /** A page that was never written is empty, even beyond the end of the file. */
  #turnTo(number: number): void {
    this.#expect(number > 0 && !this.#seen.has(number))
    this.#seen.add(number)
    this.#number = number
    const { length } = this.#page
    this.#page.fill(0, readSync(this.#fd, this.#page, 0, length, number * length))
    this.#expect(this.#word(0) % 2 === 0 && 2 * (this.#word(0) + 3) <= length)
  }

  #expectOffset(slot: number, end: number): void {
    this.#expect(this.#word(slot) <= end && this.#word(slot) >= 2 * (this.#word(0) + 1))
  }

  #expect(sound: boolean): void {
    if (!sound) throw damaged(this.#file, `page ${this.#number} is overwritten`)
  }
}

/** Checks the whole file, and gives the number of its entries. */
export function verifyDb185(file: string): number {
  const header = readHeader(file)
  const fd = openSync(file, 'r')
  try {
    const { size } = fstatSync(fd)
    if (size % header.pageSize || header.lastBucket > size / header.pageSize)
      throw damaged(file, 'it is cut off')
    const walk = new Walk(file, fd, header)
    let entries = 0
    for (let bucket = 0; bucket <= header.lastBucket; bucket++) entries += walk.countBucket(bucket)
    // The library forgets to count some of the keys that it stores, so only too few entries show damage.
    if (entries < header.keys) throw damaged(file, `it has ${entries} of its ${header.keys} keys`)
    return entries
  } finally {
    closeSync(fd)
  }
}
