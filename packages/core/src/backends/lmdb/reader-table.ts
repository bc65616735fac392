import { closeSync, openSync } from 'node:fs'
import { libc, mapFile } from '../../lock/mapping.ts'

/** Our hold on LMDB's `-lock` file, where it lists its readers and its newest commit. */
export interface ReaderTable {
  /** The newest commit's number, read from shared memory. NaN, which equals nothing, where unknown. */
  latest(): number
  close(): void
}

const UNKNOWN: ReaderTable = { latest: () => Number.NaN, close() {} }

const F_SETLK = 6
const F_OFD_SETLK = 37
const F_RDLCK = 0
const HEADER_SIZE = 16

const fcntl = libc?.func('int fcntl(int, int, void *)')

/** A `struct flock` that shares one byte. */
function byteLock(offset: number): Buffer {
  const lock = Buffer.alloc(32)
  lock.writeInt16LE(F_RDLCK, 0)
  lock.writeBigInt64LE(BigInt(offset), 8)
  lock.writeBigInt64LE(1n, 16)
  return lock
}

/**
 * LMDB shows that a process is alive with POSIX locks on two bytes of this file: byte 0, and the byte
 * at its process id. Closing any descriptor of the file drops both, and lmdb-js closes one whenever a
 * second thread opens the database. Other processes would then reset the table and reuse pages that
 * our snapshots still read. So the same bytes are held with locks that belong to one descriptor.
 *
 * Call it after the environment's first read, which is when LMDB takes the second byte.
 */
export function holdReaderTable(file: string): ReaderTable {
  if (!fcntl) return UNKNOWN
  const fd = openSync(file, 'r')
  const mapped = openSync(file, 'r')
  const closeBoth = () => {
    closeSync(mapped)
    closeSync(fd)
  }
  fcntl(fd, F_OFD_SETLK, byteLock(0))
  // LMDB's own lock here is exclusive. Making it shared, rather than dropping it, leaves no gap.
  fcntl(fd, F_SETLK, byteLock(process.pid))
  fcntl(fd, F_OFD_SETLK, byteLock(process.pid))
  const header = mapFile(mapped, HEADER_SIZE, 'read')
  return {
    latest: () => (header?.words.length ? Atomics.load(header.words, 2) : Number.NaN),
    close() {
      header?.close()
      closeBoth()
    },
  }
}
