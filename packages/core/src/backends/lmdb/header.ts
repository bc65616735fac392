import { readSync } from 'node:fs'
import { damaged, fault } from '../../errors.ts'

// LMDB trusts its file: a page past the end raises SIGBUS, and a garbled one fails an assertion.
// So the file is read first with plain reads. The layout is that of LMDB's data version 2.
const MAGIC = 0xbeefc0de
const DATA_VERSION = 2
/** The size of every page's header. */
export const HEADER = 24
/** Where a meta page has its commit's number. */
const COMMIT = 152
const META_BYTES = 160
export const PAGE_SIZES: readonly number[] = [4096, 16384, 8192, 32768, 65536, 2048, 1024, 512]

/** `root` is undefined if the tree is empty. */
export type Tree = { root: number | undefined; depth: number; entries: number }

/** What the file's header says of one commit. */
export interface Meta {
  commit: number
  pageSize: number
  lastPage: number
  /** Lists the pages that may be used again. */
  free: Tree
  data: Tree
}

export const u64 = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32

/** Undefined if the file ends too soon. */
export function readAt(fd: number, position: number, length: number, into?: Buffer): Buffer | undefined {
  const bytes = into ?? Buffer.allocUnsafe(length)
  return readSync(fd, bytes, 0, length, position) === length ? bytes : undefined
}

function treeAt(meta: Buffer, at: number): Tree {
  const root = meta.readBigInt64LE(at + 40) === -1n ? undefined : u64(meta, at + 40)
  return { root, depth: meta.readUInt16LE(at + 6), entries: u64(meta, at + 32) }
}

/** Undefined unless the page is a meta page that makes sense. Commits take the first two pages in turns. */
export function metaAt(fd: number, pageSize: number, slot: number): Meta | undefined {
  const page = readAt(fd, slot * pageSize, META_BYTES)
  if (page?.readUInt32LE(HEADER) !== MAGIC || page.readUInt32LE(48) !== pageSize) return undefined
  const [commit, lastPage] = [u64(page, COMMIT), u64(page, 144)]
  const sane = u64(page, 40) < 2 ** 46 && lastPage < 2 ** 36 && commit < 2 ** 48
  const flagged = page.readUInt16LE(18) === 8 && page.readUInt16LE(100) === 0
  if (!sane || !flagged || (commit > 0 && commit % 2 !== slot)) return undefined
  return { commit, pageSize, lastPage, free: treeAt(page, 48), data: treeAt(page, 96) }
}

/** Both meta pages, the newer first. */
function readMetas(fd: number, file: string): [Meta, Meta] {
  const start = readAt(fd, 0, META_BYTES)
  if (!start) throw damaged(file, 'it is cut off within its header')
  if (start.readUInt32LE(HEADER) !== MAGIC || start.readUInt16LE(HEADER + 4) !== DATA_VERSION) {
    throw fault('UNKNOWN_FORMAT', `${file} was written by another program's LMDB, not by ShelveDB.`)
  }
  const pageSize = start.readUInt32LE(48)
  const whole = PAGE_SIZES.includes(pageSize) && readAt(fd, 2 * pageSize - 1, 1)
  const [first, second] = whole ? [0, 1].map((slot) => metaAt(fd, pageSize, slot)) : []
  if (!first || !second) throw damaged(file, 'its header is cut off or overwritten')
  return second.commit > first.commit ? [second, first] : [first, second]
}

export function readMeta(fd: number, file: string): Meta {
  return readMetas(fd, file)[0]
}

/** The commit that last wrote a root of the meta page's trees, as those pages themselves say. */
export function commitOfRoots(fd: number, { free, data, pageSize, lastPage }: Meta): number {
  const commits = [free.root, data.root].map((root) => {
    const page = root !== undefined && root <= lastPage ? readAt(fd, root * pageSize, HEADER) : undefined
    return page && u64(page, 0) === root ? u64(page, 8) : 0
  })
  return Math.max(...commits)
}

/**
 * As `readMeta`, while nobody can commit. A changed number could make LMDB take the older commit for the newer, and so
 * lose the last one unnoticed. The older one's pages cannot have been used again by the commit after the newer.
 */
export function readMetaAtRest(fd: number, file: string): Meta {
  const [newer, older] = readMetas(fd, file)
  const written = commitOfRoots(fd, older)
  const swapped = [older.commit, older.commit + 2].includes(written) && written > commitOfRoots(fd, newer)
  // A compaction leaves one page as in a new file.
  const gap = newer.commit - older.commit > 1 && older.data.root !== undefined
  if (gap || swapped) throw damaged(file, 'its header is overwritten')
  return newer
}

const commitNumber = Buffer.alloc(8)

/** The low 32 bits of the number of the commit that a meta page was last written for. */
export function readCommit(fd: number, file: string, pageSize: number, page: number): number {
  if (readSync(fd, commitNumber, 0, 8, page * pageSize + COMMIT) === 8) return commitNumber.readInt32LE(0)
  throw damaged(file, 'it is cut off within its header')
}
