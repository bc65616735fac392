import { constants as os } from 'node:os'
import { koffi, once } from '../../binaries.ts'
import { damaged, systemFault } from '../../errors.ts'
import type { Key } from '../../kv/keys.ts'
import type { HashFile } from './hash-file.ts'
import { addressable, copyFrom, errnoError, lendBytes, type Pointer } from './library.ts'

// Libdb, libdb1 and macOS all offer the interface of Berkeley DB 1.85, and build their ndbm on the same files.
// It is used for ndbm too, because `dbm_close` cannot report that its last writes failed.

const HASH = 1
const FIRST = 3
const NEXT = 7

const types = once(() => {
  const In = koffi.pointer(koffi.struct({ data: 'void *', size: 'size_t' }))
  const Out = koffi.out(In)
  return {
    Methods: koffi.struct({
      type: 'int',
      close: 'void *',
      delete: 'void *',
      get: 'void *',
      put: 'void *',
      next: 'void *',
      sync: 'void *',
    }),
    Close: koffi.proto('int', ['void *']),
    Delete: koffi.proto('int', ['void *', In, 'uint']),
    Get: koffi.proto('int', ['void *', In, Out, 'uint']),
    Put: koffi.proto('int', ['void *', In, In, 'uint']),
    Next: koffi.proto('int', ['void *', Out, Out, 'uint']),
    Sync: koffi.proto('int', ['void *', 'uint']),
  }
})

export type Open = (
  file: string,
  flags: number,
  mode: number,
  type: number,
  info: Buffer | null,
) => Pointer | null
export const ARGUMENTS: string[] = ['const char *', 'int', 'int', 'int', 'void *']

export function openHash(
  open: Open,
  path: string,
  flags: number,
  mode: number,
  info: Buffer | null,
): HashFile {
  const failure = (): Error => {
    const errno = koffi.errno()
    const error = errnoError(errno, 'Berkeley DB failed')
    // Negative numbers are the library's own, and it says EFAULT when it has panicked.
    const unreadable = errno <= 0 || errno === os.errno.EINVAL || errno === os.errno.EFAULT
    return unreadable ? damaged(path, error.message) : systemFault(error, path)
  }
  const handle = open(path, flags, mode, HASH, info)
  if (!handle) throw failure()
  const { Methods, Close, Delete, Get, Put, Next, Sync } = types()
  const methods = koffi.decode(handle, Methods)
  /** The function gives false if there is no such key. */
  const bind = (method: string, type: typeof Get) => {
    let call: ((...values: unknown[]) => number) | undefined
    return (...values: unknown[]): boolean => {
      call ??= koffi.decode(methods[method], type) as (...values: unknown[]) => number
      // Version 1.85 fails in some ways without setting it.
      koffi.errno(0)
      const status = call(handle, ...values)
      if (status < 0) throw failure()
      return status === 0
    }
  }
  const [get, put, remove, next, sync] = [
    bind('get', Get),
    bind('put', Put),
    bind('delete', Delete),
    bind('next', Next),
    bind('sync', Sync),
  ]
  const given = (bytes: Buffer) => ({ data: addressable(bytes), size: bytes.length })
  const keyed = (key: Key) => ({ data: lendBytes(key), size: key.length })
  const found = { data: null, size: 0 }

  return {
    get: (key) => (get(keyed(key), found, 0) ? copyFrom(found.data, found.size) : undefined),
    put: (key, value) => void put(keyed(key), given(value), 0),
    delete: (key) => void remove(keyed(key), 0),
    *keys() {
      for (let step = FIRST; next(found, {}, step); step = NEXT) {
        yield copyFrom(found.data, found.size).toString('latin1')
      }
    },
    flush: () => void sync(0),
    close: () => void koffi.call(methods.close, Close, handle),
  }
}

export interface HashSettings {
  pageSize?: number
  /** Keys to a bucket. */
  fillFactor?: number
  expectedKeys?: number
  cacheSize?: number
}

/** C's `HASHINFO`, in which 0 asks for the default. Its last two members are the hash function and the byte order. */
export function hashInfo({
  pageSize = 0,
  fillFactor = 0,
  expectedKeys = 0,
  cacheSize = 0,
}: HashSettings): Buffer {
  return Buffer.from(Uint32Array.of(pageSize, fillFactor, expectedKeys, cacheSize, 0, 0, 0, 0).buffer)
}
