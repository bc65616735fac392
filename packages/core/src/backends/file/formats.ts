import { loadLmdb } from '../../binaries.ts'
import { fault, isFault, warn } from '../../errors.ts'
import type { FileBackendName } from '../contract.ts'
import { dumb } from '../dumb/format.ts'
import { lmdb } from '../lmdb/format.ts'
import { loadDbhash } from '../native/dbhash.ts'
import { loadGnu } from '../native/gnu.ts'
import { loadNdbm } from '../native/ndbm.ts'
import { loadSqlite } from '../sqlite/format.ts'
import type { Format } from './backend.ts'

// In the order of preference for a new file. Dbhash is never chosen, as Python 3 cannot open it.
const loaders: Record<FileBackendName, (path: string) => Format | Promise<Format>> = {
  lmdb: () => loadLmdb().then(() => lmdb),
  sqlite3: loadSqlite,
  gnu: loadGnu,
  ndbm: loadNdbm,
  dumb: () => dumb,
  dbhash: loadDbhash,
}

export async function loadFormat(name: FileBackendName, path: string): Promise<Format> {
  return loaders[name](path)
}

/** The first format that loads. Only `dbm.open` chooses so: a store's new shelf is lmdb, or an error. */
export async function firstAvailable(path: string): Promise<FileBackendName> {
  let reason: string | undefined
  for (const name of Object.keys(loaders) as FileBackendName[]) {
    try {
      await loadFormat(name, path)
      if (reason) warn(`Creating ${path} as ${name}, not lmdb. ${reason}`)
      return name
    } catch (error) {
      if (!isFault(error, 'BACKEND_UNAVAILABLE')) throw error
      reason ??= error.message
    }
  }
  throw fault('BACKEND_UNAVAILABLE', `No backend can create ${path}. ${reason}`)
}
