import { constants } from 'node:os'
import { koffi, withKoffi } from '../binaries.ts'

/** Exclusive locks on single bytes of an open file, which belong to the descriptor and end with it. */
export interface ByteLock {
  /** Never blocks. Undefined means that the system cannot lock this file so. */
  tryLock(fd: number, offset: number): boolean | undefined
  unlock(fd: number, offset: number): void
}

/** The command `F_OFD_SETLK`, the lock types, and where `struct flock` keeps its fields. */
const LINUX = { command: 37, write: 1, free: 2, type: 0, start: 8, length: 16 }
const MACOS = { command: 90, write: 3, free: 2, type: 20, start: 0, length: 8 }
const TAKEN = [constants.errno.EAGAIN, constants.errno.EACCES, constants.errno.EINTR]

function writeOffset(buffer: Buffer, at: number, offset: number): void {
  buffer.writeUInt32LE(offset % 2 ** 32, at)
  buffer.writeUInt32LE(Math.floor(offset / 2 ** 32), at + 4)
}

function posix(system: typeof LINUX): ByteLock {
  // Apple's processors pass variadic arguments in another way than fixed ones, which are quicker to call.
  const fcntl = koffi.load(null).func(`int fcntl(int, int, ${system === MACOS ? '...' : 'void *'})`)
  const request = Buffer.alloc(32)
  request.writeUInt32LE(1, system.length)
  const set = (fd: number, offset: number, type: number): number => {
    request.writeInt16LE(type, system.type)
    writeOffset(request, system.start, offset)
    return system === MACOS
      ? fcntl(fd, system.command, 'void *', request)
      : fcntl(fd, system.command, request)
  }
  return {
    tryLock: (fd, offset) =>
      set(fd, offset, system.write) === 0 || (TAKEN.includes(koffi.errno()) ? false : undefined),
    unlock: (fd, offset) => void set(fd, offset, system.free),
  }
}

/** Windows has no other kind of lock, so `flock` is made of these too. It enforces them on reads and writes. */
export function windowsByteLock(): ByteLock & {
  tryLock(fd: number, offset: number, exclusive: boolean): boolean
} {
  const NO_WAIT = 1
  const EXCLUSIVE = 2
  const kernel = koffi.load('kernel32.dll')
  const handleOf = koffi.load(null).func('intptr_t uv_get_osfhandle(int)')
  const lock = kernel.func('int __stdcall LockFileEx(intptr_t, uint32, uint32, uint32, uint32, void *)')
  const unlock = kernel.func('int __stdcall UnlockFileEx(intptr_t, uint32, uint32, uint32, void *)')
  const overlapped = Buffer.alloc(32)
  const at = (offset: number) => {
    writeOffset(overlapped, koffi.sizeof('void *') * 2, offset)
    return overlapped
  }
  return {
    tryLock: (fd: number, offset: number, exclusive = true) =>
      lock(handleOf(fd), NO_WAIT | (exclusive ? EXCLUSIVE : 0), 0, 1, 0, at(offset)) !== 0,
    unlock: (fd, offset) => void unlock(handleOf(fd), 0, 1, 0, at(offset)),
  }
}

function loadByteLock(): ByteLock | undefined {
  if (process.platform === 'win32') return windowsByteLock()
  if (process.arch !== 'x64' && process.arch !== 'arm64') return undefined
  if (process.platform === 'darwin') return posix(MACOS)
  return process.platform === 'linux' ? posix(LINUX) : undefined
}

export let byteLock: ByteLock | undefined
withKoffi(() => (byteLock = loadByteLock()))
