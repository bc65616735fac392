import { closeSync, openSync } from 'node:fs'
import { koffi } from '../../binaries.ts'
import { damaged, fault, systemFault } from '../../errors.ts'
import type { Key } from '../../kv/keys.ts'
import { flock } from '../../lock/flock.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import type { Format } from '../file/backend.ts'
import { syncFile } from '../file/disk.ts'
import { LIBGDBM } from './catalog.ts'
import { foreignVariantOf } from './gnu-variant.ts'
import { type HashFile, type HashLibrary, hashFormat } from './hash-file.ts'
import { addressable, copyFrom, errnoError, free, lendBytes, type Pointer, systemLibrary } from './library.ts'

const READER = 0
const WRITER = 1
const NEW_DATABASE = 3
const SYNC = 0x20
const NO_LOCK = 0x40
// With a mapped file, a truncation or a full disk would raise SIGBUS.
const NO_MMAP = 0x80
const CLOSE_ON_EXEC = 0x100
const REPLACE = 1

const NOT_FOUND = 15
const DIRECTORY_FULL = 31
const SYSTEM_ERRORS = [1, 3, 4, 6, 24, 37, 38, 39]
/** What gdbm says of bytes that make no sense to it. A failed seek comes from a garbled offset. */
const MALFORMED = [2, 5, 7, 8, 18, 21, 22, 25, 29, 32, 33, 34, 35, 36, 40, 41]

interface Datum {
  dptr: Pointer | null
  dsize: number
}

const load = systemLibrary(LIBGDBM, (library) => {
  const datum = koffi.struct({ dptr: 'void *', dsize: 'int' })
  return {
    open: library.func('void *gdbm_open(const char *, int, int, int, void *)'),
    close: library.func('int gdbm_close(void *)'),
    store: library.func('gdbm_store', 'int', ['void *', datum, datum, 'int']),
    fetch: library.func('gdbm_fetch', datum, ['void *', datum]),
    delete: library.func('gdbm_delete', 'int', ['void *', datum]),
    firstKey: library.func('gdbm_firstkey', datum, ['void *']),
    nextKey: library.func('gdbm_nextkey', datum, ['void *', datum]),
    needsRecovery: library.func('int gdbm_needs_recovery(void *)'),
    errno: library.func('void *gdbm_errno_location()'),
    describe: library.func('const char *gdbm_strerror(int)'),
  }
})

function openGdbm(path: string, flags: number, mode: number): HashFile {
  const gdbm = load()
  const lastError = (): number => koffi.decode.int(gdbm.errno())
  const failure = (): Error => {
    const errno = koffi.errno()
    const code = lastError()
    const reason: string = gdbm.describe(code)
    if (SYSTEM_ERRORS.includes(code)) return systemFault(errnoError(errno, reason), path)
    if (code === DIRECTORY_FULL)
      return fault('TOO_LARGE', `${path} has as many keys as gdbm can index. Convert it to another backend.`)
    if (!MALFORMED.includes(code)) return fault('IO', `Cannot use ${path}: gdbm reports "${reason}".`)
    const variant = foreignVariantOf(path)
    if (!variant) return damaged(path, `gdbm reports "${reason}"`)
    const advice = 'Run gdbm_dump on a machine of that kind, and gdbm_load on this one.'
    return fault(
      'UNKNOWN_FORMAT',
      `${path} is a ${variant} gdbm file, which this libgdbm cannot read. ${advice}`,
    )
  }
  const handle: Pointer | null = gdbm.open(path, 0, flags | NO_LOCK | NO_MMAP | CLOSE_ON_EXEC, mode, null)
  if (!handle) throw failure()
  if (gdbm.needsRecovery(handle)) {
    gdbm.close(handle)
    throw damaged(path, 'it is cut off, or its last write was interrupted (gdbmtool\'s "recover" may help)')
  }

  const datum = (bytes: Buffer) => ({ dptr: addressable(bytes), dsize: bytes.length })
  const keyed = (key: Key) => ({ dptr: lendBytes(key), dsize: key.length })
  const take = ({ dptr, dsize }: Datum): Buffer | undefined => {
    if (!dptr) {
      if (lastError() === NOT_FOUND || lastError() === 0) return undefined
      throw failure()
    }
    const bytes = copyFrom(dptr, dsize)
    free(dptr)
    return bytes
  }
  const nextKey = (key: Key | undefined) =>
    take(key === undefined ? gdbm.firstKey(handle) : gdbm.nextKey(handle, keyed(key)))?.toString('latin1')

  return {
    get: (key) => take(gdbm.fetch(handle, keyed(key))),
    put(key, value) {
      if (gdbm.store(handle, keyed(key), datum(value), REPLACE) !== 0) throw failure()
    },
    delete(key) {
      if (gdbm.delete(handle, keyed(key)) !== 0 && lastError() !== NOT_FOUND) throw failure()
    },
    *keys() {
      for (let key = nextKey(undefined); key !== undefined; key = nextKey(key)) yield key
    },
    nextKey,
    // Gdbm has written everything by the time a store returns.
    flush: (to) => (to === 'disk' ? syncFile(path) : undefined),
    close: () => void gdbm.close(handle),
  }
}

/**
 * Takes gdbm's own lock, which is `flock` on the file, in the library's place. A terminated worker
 * thread's descriptors are closed for it, while a handle of the library's would stay locked for good.
 */
function openLocked(path: string, mode: Mode, open: () => HashFile): HashFile {
  const fd = openSync(path, 'r')
  try {
    if (!flock.tryLock(fd, mode === 'write' ? 'exclusive' : 'shared')) {
      throw fault(
        'LOCK_TIMEOUT',
        `Another program has ${path} open, and did not take its lock file. Close it there.`,
      )
    }
    const file = open()
    return {
      ...file,
      close() {
        file.close()
        closeSync(fd)
      },
    }
  } catch (error) {
    closeSync(fd)
    throw error
  }
}

export function gdbmLibrary(): HashLibrary {
  load()
  return {
    open(file, mode, { durability, lockfile }) {
      const open = () =>
        openGdbm(file, (mode === 'write' ? WRITER : READER) | (durability === 'every' ? SYNC : 0), 0)
      return lockfile === null ? open() : openLocked(file, mode, open)
    },
    create: (file, mode) => openGdbm(file, NEW_DATABASE, mode),
  }
}

export function loadGnu(): Format {
  return hashFormat(gdbmLibrary())
}
