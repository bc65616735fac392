import { type BackendName, createStore, type Flag, type Store } from '@shelvedb/core'
import { type Flags, milliseconds } from './arguments.ts'

// These describe the app's shelf, and convert opens two. So the lock file goes to FILE alone, and
// the file itself says what its backend is.
const lockfile = process.env.SHELVE_LOCKFILE || undefined
for (const name of ['SHELVE_LOCKFILE', 'SHELVE_BACKEND', 'SHELVE_WRITEBACK']) delete process.env[name]

/** `to` is given for the target of a copy. */
export function storeAt(
  filename: string,
  flag: Flag,
  flags: Flags,
  to?: { mode: number | undefined },
): Store {
  return createStore({
    filename,
    flag,
    backend: flag === 'c' ? (flags.backend as BackendName | undefined) : undefined,
    lockfile: to ? undefined : (flags.lockfile ?? lockfile),
    mode: to?.mode,
    // Any format will do, and an import cannot be run again after a conflict.
    writers: 'single',
    lockTimeout: milliseconds('timeout', flags.timeout),
    encoding: flags['python-encoding'],
  })
}

export async function using<T>(store: Store, work: (store: Store) => Promise<T>): Promise<T> {
  try {
    return await work(store)
  } finally {
    await store.close()
  }
}
