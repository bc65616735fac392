import type { FileBackendName } from './backends/contract.ts'
import { whichFormat } from './backends/file/detect.ts'
import { isFilename, nameOf } from './backends/filename.ts'
import { newNdbmLibrary } from './backends/native/catalog.ts'
import { openDbm } from './dbm/database.ts'
import { backendErrors, DbmError, GnuFlagError } from './dbm/errors.ts'
import type { Bytes, Database, GnuDatabase, NdbmDatabase } from './dbm/types.ts'
import { type Flag, isFlag } from './shelf/arguments.ts'

export type { Bytes, Database, GnuDatabase, NdbmDatabase }
export { DbmError as error }

/** One format's way to open a database. */
export interface Module<D, F = Flag> {
  /** Opens a database of this format. The default flag is `r`. `mode` is for a new file, and defaults to `0o666`. */
  open(file: string | URL, flag?: F, mode?: number): Promise<D>
  /** Matches this backend's failures under `instanceof`. */
  readonly error: typeof DbmError
}

function moduleOf<D>(name: FileBackendName): Module<D> {
  return {
    open: (file, flag = 'r', mode = 0o666) => openDbm(name, file, flag, mode) as Promise<D>,
    error: backendErrors[name],
  }
}

/** Opens an existing database in whatever format it has, or creates one in the best that loads. */
export function open(file: string | URL, flag: Flag = 'r', mode = 0o666): Promise<Database> {
  return openDbm(undefined, file, flag, mode) as Promise<Database>
}

/**
 * Names a file's format, as in `dbm.gnu`. Returns null if the file is missing or unreadable, and '' if its format is
 * unknown.
 */
export function whichdb(file: string | URL): `dbm.${FileBackendName}` | '' | null {
  if (!isFilename(file)) throw new TypeError('whichdb takes the name of a file.')
  const format = whichFormat(nameOf(file))
  return format && `dbm.${format}`
}

/** ShelveDB's own format, which Python's `dbm` cannot open. */
export const lmdb: Module<Database> = moduleOf('lmdb')
/** Python's `dbm.sqlite3`. */
export const sqlite3: Module<Database> = moduleOf('sqlite3')
/** Python 2's `dbhash`: a hash file of Berkeley DB. */
export const dbhash: Module<Database> = moduleOf('dbhash')
/** Python's `dbm.dumb`, which needs no library. */
export const dumb: Module<Database> = moduleOf('dumb')

/** Python's `dbm.ndbm`. Give the file's name without its extension. */
export const ndbm: Module<NdbmDatabase> & { readonly library: string } = {
  ...moduleOf<NdbmDatabase>('ndbm'),
  /** The library that a new database would use. */
  get library() {
    return newNdbmLibrary()
  },
}

/** Python's `dbm.gnu`. After the flag, `f` skips syncing, `s` commits each write, and `u` takes no lock. */
export const gnu: Module<GnuDatabase, `${Flag}${string}`> & { readonly openFlags: string } = {
  error: backendErrors.gnu,
  openFlags: 'rwcnfsu',
  async open(file, flag = 'r', mode = 0o666) {
    const [first = '', ...letters] = typeof flag === 'string' ? flag : [String(flag)]
    if (!isFlag(first)) throw new GnuFlagError(`The flag must begin with r, w, c or n, not '${first}'.`)
    const unknown = letters.find((letter) => !'fsu'.includes(letter))
    if (unknown)
      throw new GnuFlagError(
        `The flag '${unknown}' is not supported. After r, w, c or n may come f, s and u.`,
      )
    return (await openDbm('gnu', file, first, mode, {
      durability: letters.includes('s') ? 'every' : letters.includes('f') ? 'relaxed' : 'full',
      lockfile: letters.includes('u') ? null : undefined,
    })) as GnuDatabase
  },
}
