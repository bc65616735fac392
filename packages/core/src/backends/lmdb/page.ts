import { HEADER, type Meta, readAt, u64 } from './header.ts'

const BRANCH = 1
const LEAF = 2
const OVERFLOW = 4
const KINDS = 0x7f
/** A node's header, before its key. */
const NODE = 8
/** The node has only a reference, of this many bytes, to the pages that hold its value. */
const BIG_VALUE = 1
const REFERENCE = 24
const NAMED_DATABASE = 2

/** Why a page cannot be the one that its tree asks for, if it cannot. */
function flawInHeader(
  bytes: Buffer | undefined,
  number: number,
  kind: number,
  meta: Meta,
): string | undefined {
  if (!bytes) return 'is beyond the end of the file'
  const fits = u64(bytes, 0) === number && (bytes.readUInt16LE(18) & KINDS) === kind
  // LMDB would take a page of a later commit for its own, and write into its read-only map.
  return fits && u64(bytes, 8) <= meta.commit ? undefined : 'is overwritten'
}

function readPage(fd: number, meta: Meta, number: number, length: number, into?: Buffer): Buffer | undefined {
  return number > 1 && number <= meta.lastPage ? readAt(fd, number * meta.pageSize, length, into) : undefined
}

/** A branch or a leaf, read into memory of its own, which the next `load` uses again. */
export class TreePage {
  number = 0
  /** How many nodes it has. */
  size = 0
  readonly #fd: number
  readonly #meta: Meta
  readonly #bytes: Buffer
  readonly #kind: number

  constructor(fd: number, meta: Meta, kind: 'branch' | 'leaf') {
    this.#fd = fd
    this.#meta = meta
    this.#bytes = Buffer.allocUnsafe(meta.pageSize)
    this.#kind = kind === 'leaf' ? LEAF : BRANCH
  }

  /** Returns what is wrong with the page. Only if nothing is may the other methods be called. */
  load(number: number): string | undefined {
    const bytes = this.#bytes
    this.number = number
    const flaw = flawInHeader(
      readPage(this.#fd, this.#meta, number, bytes.length, bytes),
      number,
      this.#kind,
      this.#meta,
    )
    if (flaw) return flaw
    const [lower, upper] = [bytes.readUInt16LE(20), bytes.readUInt16LE(22)]
    if (lower === 0 || lower % 2 || lower > upper) return 'is overwritten'
    this.size = lower / 2
    // The nodes fill the page from `upper` to its end, with no gap.
    let room = bytes.length - HEADER - upper
    for (let index = 0; index < this.size; index++) {
      const node = this.#node(index)
      const length = node >= HEADER + upper && node + NODE <= bytes.length ? this.#length(node) : undefined
      if (length === undefined || node + length > bytes.length) return 'is overwritten'
      room -= length + (length % 2)
    }
    return room === 0 ? undefined : 'is overwritten'
  }

  /** The commit that wrote it. */
  get commit(): number {
    return u64(this.#bytes, 8)
  }

  /** It lasts until the next `load`. A branch's first key means nothing. */
  key(index: number): Buffer {
    const node = this.#node(index)
    return this.#bytes.subarray(node + NODE, node + NODE + this.#bytes.readUInt16LE(node + 6))
  }

  /** Whether the key at `index` sorts, as bytes, before the next one. */
  precedesNext(index: number): boolean {
    const bytes = this.#bytes
    const [first, second] = [this.#node(index), this.#node(index + 1)]
    const [one, other] = [bytes.readUInt16LE(first + 6), bytes.readUInt16LE(second + 6)]
    for (let at = NODE; at < NODE + Math.min(one, other); at++) {
      const difference = (bytes[first + at] as number) - (bytes[second + at] as number)
      if (difference !== 0) return difference < 0
    }
    return one < other
  }

  child(index: number): number {
    return this.#bytes.readUIntLE(this.#node(index), 6)
  }

  /** The pages of a value that lies outside the leaf, and what is wrong with them. Undefined for any other value. */
  overflow(index: number): { first: number; count: number; flaw: string | undefined } | undefined {
    const [node, meta] = [this.#node(index), this.#meta]
    if (this.#bytes.readUInt16LE(node + 4) !== BIG_VALUE) return undefined
    const reference = this.#valueAt(node)
    const [first, count] = [u64(this.#bytes, reference), u64(this.#bytes, reference + 16)]
    const end = HEADER + this.#bytes.readUInt32LE(node)
    const head = readPage(this.#fd, meta, first, HEADER)
    const fits = head?.readUInt32LE(20) === count && end <= count * meta.pageSize
    const whole =
      fits && first + count - 1 <= meta.lastPage && readAt(this.#fd, first * meta.pageSize + end - 1, 1)
    const flaw =
      flawInHeader(head, first, OVERFLOW, meta) ?? (whole ? undefined : 'is cut off or overwritten')
    return { first, count, flaw }
  }

  /** For a value whose pages have no flaw. It lasts until the next `load`. */
  value(index: number): Buffer | undefined {
    const node = this.#node(index)
    const [at, length] = [this.#valueAt(node), this.#bytes.readUInt32LE(node)]
    if (this.#bytes.readUInt16LE(node + 4) !== BIG_VALUE) return this.#bytes.subarray(at, at + length)
    return readAt(this.#fd, u64(this.#bytes, at) * this.#meta.pageSize + HEADER, length)
  }

  valueSize(index: number): number {
    return this.#bytes.readUInt32LE(this.#node(index))
  }

  /** All that a checksum covers, and the checksum: the key without its first byte, and then the value. `slack` bytes more. */
  nameAndValue(index: number, slack = 0): Uint8Array {
    const [bytes, node] = [this.#bytes, this.#node(index)]
    if (bytes.readUInt16LE(node + 4) === BIG_VALUE)
      return Buffer.concat([this.key(index).subarray(1), this.value(index) ?? Buffer.alloc(0)])
    const length = bytes.readUInt16LE(node + 6) - 1 + bytes.readUInt32LE(node) + slack
    const start = Math.min(node + NODE + 1, bytes.length)
    return new Uint8Array(
      bytes.buffer,
      bytes.byteOffset + start,
      Math.min(Math.max(length, 0), bytes.length - start),
    )
  }

  #node(index: number): number {
    return HEADER + this.#bytes.readUInt16LE(HEADER + 2 * index)
  }

  #valueAt(node: number): number {
    return node + NODE + this.#bytes.readUInt16LE(node + 6)
  }

  #length(node: number): number | undefined {
    const withKey = this.#valueAt(node) - node
    if (this.#kind === BRANCH) return withKey
    const flags = this.#bytes.readUInt16LE(node + 4)
    if (flags === BIG_VALUE) return withKey + REFERENCE
    return flags === 0 || flags === NAMED_DATABASE ? withKey + this.#bytes.readUInt32LE(node) : undefined
  }
}
