import { binaryMissing, fault, isFault, ShelveError, warn } from '../../errors.ts'
import type { FileBackendName } from '../contract.ts'
import type { Format } from './backend.ts'

/** Kept, because a bundle takes a module that has failed once for loaded. */
let lmdb: Promise<Format> | undefined

// In the order of preference for a new file. Dbhash is never chosen, as Python 3 cannot open it.
const loaders: Record<FileBackendName, (path: string) => Promise<Format>> = {
  lmdb: () => (lmdb ??= import('../lmdb/format.ts').then((loaded) => loaded.lmdb)),
  sqlite3: async () => (await import('../sqlite/format.ts')).loadSqlite(),
  gnu: async () => (await import('../native/gnu.ts')).loadGnu(),
  ndbm: async (path) => (await import('../native/ndbm.ts')).loadNdbm(path),
  dumb: async () => (await import('../dumb/format.ts')).dumb,
  dbhash: async (path) => (await import('../native/dbhash.ts')).loadDbhash(path),
}

export async function loadFormat(name: FileBackendName, path: string): Promise<Format> {
  try {
    return await loaders[name](path)
  } catch (cause) {
    throw cause instanceof ShelveError ? cause : binaryMissing(`The ${name} backend`, cause)
  }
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
