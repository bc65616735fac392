import { closeSync, existsSync, openSync, statSync } from 'node:fs'
import { fault, warn } from '../../errors.ts'
import { libc, ofThisProcess } from '../../lock/libc.ts'
import { mapFile } from '../../lock/mapping.ts'
import { OTHER_LMDB } from './probe.ts'

/** Our hold on LMDB's `-lock` file, where it lists its readers and its newest commit. */
export interface ReaderTable {
  /** The newest commit's number, read from shared memory. NaN, which equals nothing, where unknown. */
  latest(): number
  close(): void
}

const UNKNOWN: ReaderTable = { latest: () => Number.NaN, close() {} }

const F_SETLK = 6
const F_OFD_GETLK = 36
const F_OFD_SETLK = 37
const F_RDLCK = 0
const F_WRLCK = 1
const F_UNLCK = 2
const HEADER_SIZE = 16
const MAGIC = 0xbeefc0de
/** In the low 12 bits of the header's second word. */
const LAYOUT = 2

/** A `struct flock` for one byte. */
function byteLock(offset: number | bigint, type = F_RDLCK): Buffer {
  const lock = Buffer.alloc(32)
  lock.writeInt16LE(type, 0)
  lock.writeBigInt64LE(BigInt(offset), 8)
  lock.writeBigInt64LE(1n, 16)
  return lock
}

/** A byte that stands for this process among those of all containers: its PID namespace, and its id in that. */
function ownByte(): bigint | undefined {
  try {
    const namespace = statSync(ofThisProcess('ns/pid'), { bigint: true }).ino
    return (BigInt.asUintN(32, namespace) << 24n) | BigInt(process.pid)
  } catch {
    // There is no /proc, or we may not read it.
    return undefined
  }
}

/**
 * LMDB tells its readers apart by process id alone. If a process in another container has ours, LMDB blocks the
 * event loop for seconds, and then fails. Call it while pinned, before LMDB opens the file.
 */
export function assertOwnProcessId(file: string, shelf: string): void {
  const { fcntlWith: fcntl } = libc
  const own = fcntl && existsSync(file) ? ownByte() : undefined
  if (!fcntl || own === undefined) return
  const isLocked = (offset: number | bigint) => {
    const asked = byteLock(offset, F_WRLCK)
    const fd = openSync(file, 'r')
    const locked = fcntl(fd, F_OFD_GETLK, asked) === 0 && asked.readInt16LE(0) !== F_UNLCK
    closeSync(fd)
    return locked
  }
  // A thread of this process takes its own byte while pinned, and lets go of both at once. Should it have left LMDB's
  // lock behind, the first look drops that, by closing a descriptor.
  if (!isLocked(own) && isLocked(process.pid)) throw sameProcessId(shelf)
}

function sameProcessId(shelf: string): Error {
  const problem = `A process in another container, or an older ShelveDB within this process, has ${shelf} open under the same process id, ${process.pid}. LMDB cannot tell the two apart.`
  const advice =
    'Stop that container first, let both share one PID namespace (docker run --pid), or use PostgreSQL.'
  return fault('UNSUPPORTED', `${problem} ${advice}`)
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
  const { fcntlWith: fcntl } = libc
  if (!fcntl) return UNKNOWN
  const fd = openSync(file, 'r')
  const mapped = openSync(file, 'r+')
  const closeBoth = () => {
    closeSync(mapped)
    closeSync(fd)
  }
  fcntl(fd, F_OFD_SETLK, byteLock(0))
  // LMDB's own lock here is exclusive. Making it shared, rather than dropping it, leaves no gap.
  fcntl(fd, F_SETLK, byteLock(process.pid))
  fcntl(fd, F_OFD_SETLK, byteLock(process.pid))
  fcntl(fd, F_OFD_SETLK, byteLock(ownByte() ?? 0))
  const header = mapFile(mapped, HEADER_SIZE)
  const [magic = 0, format = 0] = header?.words ?? []
  const known = magic >>> 0 === MAGIC && (format & 0xfff) === LAYOUT
  if (header && !known) warn(`${file} has an unknown layout, so reads are slower. ${OTHER_LMDB}`)
  return {
    latest: () => (known && header?.words.length ? Atomics.load(header.words, 2) : Number.NaN),
    close() {
      header?.close()
      closeBoth()
    },
  }
}
