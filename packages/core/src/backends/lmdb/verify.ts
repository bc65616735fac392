import { fstatSync, readSync } from 'node:fs'
import { nextTurn } from '../../clock.ts'
import { damaged, fault } from '../../errors.ts'

// LMDB trusts its file: a page past the end raises SIGBUS, and a garbled one fails an assertion.
// So the file is read here first, with plain reads. The layout is that of LMDB's data version 2.
const MAGIC = 0xbeefc0de
const DATA_VERSION = 2
const HEADER = 24
const BRANCH = 1
const LEAF = 2
const OVERFLOW = 4
const KINDS = 0x7f
const BIG_DATA = 1
const NODE = 8
/** Where a meta page has its commit's number. */
const COMMIT = 152

export interface Meta {
  pageSize: number
  lastPage: number
  roots: { page: number; depth: number }[]
}

const u64 = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at))

function read(
  fd: number,
  position: number,
  length: number,
  bytes: Buffer = Buffer.allocUnsafe(length),
): Buffer | undefined {
  return readSync(fd, bytes, 0, length, position) === length ? bytes : undefined
}

/** The newer of the two meta pages. */
export function readMeta(fd: number, file: string): Meta {
  const first = read(fd, 0, 160)
  if (!first) throw damaged(file, 'it is cut off within its header')
  if (first.readUInt32LE(HEADER) !== MAGIC || first.readUInt16LE(HEADER + 4) !== DATA_VERSION) {
    throw fault('UNKNOWN_FORMAT', `${file} was written by another program's LMDB, not by ShelveDB.`)
  }
  const pageSize = first.readUInt32LE(48)
  const plausible = pageSize >= 512 && pageSize <= 65536 && (pageSize & (pageSize - 1)) === 0
  const second = plausible ? read(fd, pageSize, pageSize) : undefined
  if (second?.readUInt32LE(HEADER) !== MAGIC || second.readUInt32LE(48) !== pageSize) {
    throw damaged(file, 'its header is cut off or overwritten')
  }
  const metas = [first, second]
  for (const [slot, meta] of metas.entries()) {
    const commit = u64(meta, COMMIT)
    const sane = u64(meta, 40) < 2 ** 46 && u64(meta, 144) < 2 ** 36 && commit < 2 ** 48
    const flagged = meta.readUInt16LE(18) === 8 && meta.readUInt16LE(100) === 0
    if (!sane || !flagged || (commit > 0 && commit % 2 !== slot))
      throw damaged(file, 'its header is overwritten')
  }
  const meta = u64(second, COMMIT) > u64(first, COMMIT) ? second : first
  const trees = [48, 96].filter((at) => meta.readBigInt64LE(at + 40) !== -1n)
  return {
    pageSize,
    lastPage: u64(meta, 144),
    roots: trees.map((at) => ({ page: u64(meta, at + 40), depth: meta.readUInt16LE(at + 6) })),
  }
}

const commitNumber = Buffer.alloc(8)

/** The low 32 bits of the number of the commit that a meta page was last written for. Commits take the two in turns. */
export function readCommit(fd: number, file: string, pageSize: number, page: number): number {
  if (readSync(fd, commitNumber, 0, 8, page * pageSize + COMMIT) === 8) return commitNumber.readInt32LE(0)
  throw damaged(file, 'it is cut off within its header')
}

/** Checks one page of a tree and gives its children. The page is read into `space`. */
function verifyPage(
  fd: number,
  file: string,
  meta: Meta,
  number: number,
  depth: number,
  space: Buffer,
): number[] {
  const { pageSize, lastPage } = meta
  const bad = (page: number) => damaged(file, `page ${page} is cut off or overwritten`)
  const readPage = (at: number, kind: number, length: number, into?: Buffer) => {
    const page = at > 1 && at <= lastPage ? read(fd, at * pageSize, length, into) : undefined
    if (!page || u64(page, 0) !== at || (page.readUInt16LE(18) & KINDS) !== kind) throw bad(at)
    return page
  }
  const page = readPage(number, depth > 1 ? BRANCH : LEAF, pageSize, space)
  const lower = page.readUInt16LE(20)
  const upper = page.readUInt16LE(22)
  if (lower === 0 || lower % 2 || lower > upper || HEADER + upper > pageSize) throw bad(number)
  const children: number[] = []
  for (let slot = 0; slot < lower; slot += 2) {
    const node = HEADER + page.readUInt16LE(HEADER + slot)
    if (node < HEADER + upper || node + NODE > pageSize) throw bad(number)
    const flags = page.readUInt16LE(node + 4)
    const data = node + NODE + page.readUInt16LE(node + 6)
    const size = page.readUInt32LE(node)
    const inline = depth > 1 ? 0 : flags & BIG_DATA ? 24 : size
    if (data + inline > pageSize) throw bad(number)
    if (depth > 1) children.push(page.readUIntLE(node, 6))
    else if (flags === BIG_DATA) {
      const first = u64(page, data)
      const pages = readPage(first, OVERFLOW, HEADER).readUInt32LE(20)
      if (HEADER + size > pages * pageSize || !read(fd, first * pageSize + HEADER + size - 1, 1))
        throw bad(first)
    } else if (flags !== 0 && flags !== 2) throw bad(number)
  }
  return children
}

/**
 * Walks the trees from their roots, level by level, over `budget` pages at most. Someone must hold a
 * snapshot no newer than `meta` meanwhile, or a writer may reuse the pages.
 */
export async function verifyTrees(fd: number, file: string, meta: Meta, budget: number): Promise<void> {
  // A whole file can be this short too, if its last pages were freed before they were ever written.
  const short = fstatSync(fd).size < (meta.lastPage + 1) * meta.pageSize
  const space = Buffer.allocUnsafe(meta.pageSize)
  const queue = [...meta.roots]
  for (const [done, { page, depth }] of queue.entries()) {
    if (done >= budget && !short) return
    if (queue.length > meta.lastPage) throw damaged(file, 'its pages refer to each other in a loop')
    for (const child of verifyPage(fd, file, meta, page, depth, space))
      queue.push({ page: child, depth: depth - 1 })
    if (done % 512 === 511) await nextTurn()
  }
}
