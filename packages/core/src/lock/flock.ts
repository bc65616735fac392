import { constants } from 'node:os'
import { koffi, withKoffi } from '../binaries.ts'
import { fault } from '../errors.ts'
import { windowsByteLock } from './byte-lock.ts'

/** Advisory locks on an open file. The kernel frees them when the descriptor closes. */
interface Flock {
  /** Never blocks: false means that someone else has it. */
  tryLock(fd: number, kind: 'exclusive' | 'shared'): boolean
  unlock(fd: number): void
}

function posix(): Flock {
  const SHARED = 1
  const EXCLUSIVE = 2
  const NO_WAIT = 4
  const UNLOCK = 8
  const call = koffi.load(null).func('int flock(int, int)')
  return {
    tryLock(fd, kind) {
      if (call(fd, (kind === 'exclusive' ? EXCLUSIVE : SHARED) | NO_WAIT) === 0) return true
      const errno = koffi.errno()
      if (errno === constants.errno.EWOULDBLOCK || errno === constants.errno.EINTR) return false
      throw fault(
        'IO',
        `The file system refused a lock, with errno ${errno}. Keep the shelf on a local disk.`,
      )
    },
    unlock: (fd) => void call(fd, UNLOCK),
  }
}

function windows(): Flock {
  const bytes = windowsByteLock()
  const farPastAnyContent = 0x7fffffff * 2 ** 32
  return {
    tryLock: (fd, kind) => bytes.tryLock(fd, farPastAnyContent, kind === 'exclusive'),
    unlock: (fd) => bytes.unlock(fd, farPastAnyContent),
  }
}

export let flock: Flock
withKoffi(() => (flock = process.platform === 'win32' ? windows() : posix()))
