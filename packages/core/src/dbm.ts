import type { FileBackendName } from './backends/contract.ts'
import { whichFormat } from './backends/file/detect.ts'
import { newNdbmLibrary } from './backends/native/catalog.ts'
import { openDbm } from './dbm/database.ts'
import { backendErrors, DbmError, GnuFlagError } from './dbm/errors.ts'
import type { Database, GnuDatabase, NdbmDatabase } from './dbm/types.ts'
import { type Flag, isFlag } from './shelf/arguments.ts'
import { isFilename, nameOf } from './store/filename.ts'

export type { Database, GnuDatabase, NdbmDatabase }
export { DbmError as error }

interface Module<D, F = Flag> {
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

/** Null if the file is missing or unreadable, and '' if its format is unknown. */
export function whichdb(file: string | URL): `dbm.${FileBackendName}` | '' | null {
  if (!isFilename(file)) throw new TypeError('whichdb takes the name of a file.')
  const format = whichFormat(nameOf(file))
  return format && `dbm.${format}`
}

export const lmdb: Module<Database> = moduleOf('lmdb')
export const sqlite3: Module<Database> = moduleOf('sqlite3')
export const dbhash: Module<Database> = moduleOf('dbhash')
export const dumb: Module<Database> = moduleOf('dumb')

export const ndbm: Module<NdbmDatabase> & { readonly library: string } = {
  ...moduleOf<NdbmDatabase>('ndbm'),
  /** The library that a new database would use. */
  get library() {
    return newNdbmLibrary()
  },
}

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
