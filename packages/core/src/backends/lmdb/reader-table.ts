import { closeSync, openSync } from 'node:fs'
import { arch } from 'node:process'
import koffi from 'koffi'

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
const PROT_READ = 1
const MAP_SHARED = 1
const HEADER_SIZE = 16

const libc =
  process.platform === 'linux' && (arch === 'x64' || arch === 'arm64') ? koffi.load(null) : undefined
const system = libc && {
  fcntl: libc.func('int fcntl(int, int, void *)'),
  mmap: libc.func('void *mmap(void *, size_t, int, int, int, int64_t)'),
  munmap: libc.func('int munmap(void *, size_t)'),
}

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
  if (!system) return UNKNOWN
  const fd = openSync(file, 'r')
  // A mapping keeps its descriptor's locks alive. With one of its own, a thread that exits leaves no lock behind.
  const mapped = openSync(file, 'r')
  const closeBoth = () => {
    closeSync(mapped)
    closeSync(fd)
  }
  system.fcntl(fd, F_OFD_SETLK, byteLock(0))
  // LMDB's own lock here is exclusive. Making it shared, rather than dropping it, leaves no gap.
  system.fcntl(fd, F_SETLK, byteLock(process.pid))
  system.fcntl(fd, F_OFD_SETLK, byteLock(process.pid))
  const address: bigint = system.mmap(null, HEADER_SIZE, PROT_READ, MAP_SHARED, mapped, 0)
  if (BigInt.asIntN(64, address) === -1n) return { ...UNKNOWN, close: closeBoth }
  let header = new Int32Array(koffi.view(address, HEADER_SIZE))
  return {
    latest: () => Atomics.load(header, 2),
    close() {
      header = new Int32Array(HEADER_SIZE / 4)
      system.munmap(address, HEADER_SIZE)
      closeBoth()
    },
  }
}
