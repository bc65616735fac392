import { constants } from 'node:os'
import type { LibraryHandle } from 'koffi'
import { koffi, once } from '../../binaries.ts'
import { fault } from '../../errors.ts'
import { type Key, keyBytes } from '../../kv/keys.ts'
import { NO_BYTES } from '../../kv/pages.ts'
import type { SystemLibrary } from './catalog.ts'

export type Pointer = bigint

/** Loads the first of its files that exists, and binds it. Both happen once, at the first call. */
export function systemLibrary<T>(
  { files, missing }: SystemLibrary,
  bind: (library: LibraryHandle) => T,
): () => T {
  let bound: T | undefined
  return () => {
    let cause: unknown
    for (const name of files) {
      try {
        bound ??= bind(koffi.load(name))
        return bound
      } catch (error) {
        cause ??= error
      }
    }
    throw fault('BACKEND_UNAVAILABLE', missing, { cause })
  }
}

const libc = once(() => {
  const library = koffi.load(process.platform === 'win32' ? 'msvcrt.dll' : null)
  return {
    memcpy: library.func('void memcpy(void *, void *, size_t)'),
    free: library.func('void free(void *)'),
  }
})

export const free = (pointer: Pointer): void => libc().free(pointer)

export function copyFrom(pointer: Pointer | null, size: number): Buffer {
  if (size === 0) return NO_BYTES
  const bytes = Buffer.allocUnsafe(size)
  libc().memcpy(bytes, pointer, size)
  return bytes
}

const SOMEWHERE = Buffer.alloc(1)

/** An empty Buffer reaches C as NULL, which these libraries take for a missing argument. */
export function addressable(bytes: Buffer): Buffer {
  return bytes.length > 0 ? bytes : SOMEWHERE
}

const LENT = Buffer.allocUnsafeSlow(2048)

/** A buffer that starts with the key's bytes, and is good until the next call. */
export function lendBytes(key: Key): Buffer {
  if (key.length > LENT.length) return keyBytes(key)
  for (let at = 0; at < key.length; at++) LENT[at] = key.charCodeAt(at)
  return LENT
}

/** An error like those of `node:fs`, from C's `errno`. */
export function errnoError(errno: number, message: string): Error {
  const code = Object.entries(constants.errno).find(([, number]) => number === errno)?.[0]
  return Object.assign(new Error(`${message} (${code ?? `error ${errno}`})`), { code })
}
