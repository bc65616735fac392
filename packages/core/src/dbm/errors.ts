import type { FileBackendName } from '../backends/contract.ts'
import { ShelveError } from '../errors.ts'

/** Any failure of a dbm database. */
export class DbmError extends ShelveError {
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: it is the class on the right of instanceof, which may be a subclass
    const { prototype } = this
    if (value instanceof GnuFlagError)
      return [DbmError.prototype, backendErrors.gnu.prototype].includes(prototype)
    return Object.prototype.isPrototypeOf.call(prototype, value as object)
  }
}

/** A wrong argument is a TypeError here, while Python's gdbm raises its own error for a wrong flag. This is both. */
export class GnuFlagError extends TypeError {}

export const backendErrors: Record<FileBackendName, typeof DbmError> = {
  lmdb: class extends DbmError {},
  sqlite3: class extends DbmError {},
  gnu: class extends DbmError {},
  ndbm: class extends DbmError {},
  dbhash: class extends DbmError {},
  dumb: class extends DbmError {},
}

export function asDbmError(error: unknown, backend: FileBackendName | undefined): unknown {
  if (!(error instanceof ShelveError) || error instanceof DbmError) return error
  return new (backend ? backendErrors[backend] : DbmError)(error.code, error.message, error)
}
