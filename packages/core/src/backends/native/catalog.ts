import { fault } from '../../errors.ts'
import { requirePackage } from '../../packages.ts'

export interface SystemLibrary {
  /** As `ndbm.library` gives it. */
  readonly name: string
  /** Where to look for it, in order. */
  readonly files: string[]
  /** The message if it is in none of those places. */
  readonly missing: string
}

export const LIBDB: SystemLibrary = {
  name: 'Berkeley DB',
  files: [
    'libdb-5.3.so',
    'libdb.so',
    '/opt/homebrew/opt/berkeley-db@5/lib/libdb.dylib',
    '/usr/local/lib/libdb.dylib',
  ],
  missing:
    'This format needs Berkeley DB. Install it: "apt install libdb5.3", "dnf install libdb" or "brew install berkeley-db@5".',
}

export const LIBDB1: SystemLibrary = {
  name: 'Berkeley DB 1.85',
  files: ['libdb1.so.2'],
  missing:
    'This is a Berkeley DB 1.85 file, as macOS makes them, which needs libdb1. Install it: "apt install libdb1-compat".',
}

export const MACOS: SystemLibrary = {
  name: 'macOS',
  files: ['/usr/lib/libSystem.B.dylib'],
  missing: "macOS's ndbm did not load.",
}

export const LIBGDBM: SystemLibrary = {
  name: 'GNU gdbm',
  files: [
    'libgdbm.so.6',
    'libgdbm.so',
    'libgdbm.6.dylib',
    '/opt/homebrew/lib/libgdbm.dylib',
    '/usr/local/lib/libgdbm.dylib',
  ],
  missing:
    'This format needs libgdbm. Install it: "apt install libgdbm6", "dnf install gdbm-libs" or "brew install gdbm".',
}

export function noNdbm(cause?: unknown): Error {
  return fault('BACKEND_UNAVAILABLE', `${LIBDB.missing} Libgdbm would also do.`, { cause })
}

/** The name of the library that a new ndbm database gets. It is asked for at once, so it cannot wait for `loadKoffi`. */
export function newNdbmLibrary(): string {
  let cause: unknown
  for (const { name, files } of [process.platform === 'darwin' ? MACOS : LIBDB, LIBGDBM]) {
    for (const file of files) {
      try {
        requirePackage<typeof import('koffi')>('koffi').load(file)
        return name
      } catch (error) {
        cause ??= error
      }
    }
  }
  throw noNdbm(cause)
}
