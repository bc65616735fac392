import { existsSync, readdirSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { unescape as decodeName } from 'node:querystring'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { type BackendName, createStore, type Flag, type Store } from '@shelvedb/core'
import { whichdb } from '@shelvedb/core/dbm'
import { type Flags, milliseconds } from './arguments.ts'

// These describe the app's shelf, and convert opens two. So the lock file goes to FILE alone, and
// the file itself says what its backend is.
const lockfile = process.env.SHELVE_LOCKFILE || undefined
for (const name of ['SHELVE_LOCKFILE', 'SHELVE_BACKEND', 'SHELVE_WRITEBACK']) delete process.env[name]

/** `to` is given for the target of a copy, and `shelf` for a named shelf beside the file. */
export function storeAt(
  filename: string,
  flag: Flag,
  flags: Flags & { shelf?: string },
  to?: { mode: number | undefined },
): Store {
  return createStore({
    filename,
    shelf: flags.shelf,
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

export function pathOf(source: string): string {
  const url = /^file:/i.test(source) && !existsSync(source)
  return url ? fileURLToPath(new URL(source, pathToFileURL('./'))) : source
}

/** Undefined for a shelf on a server. */
export function fileOf(filename: string): string | undefined {
  return /^postgres(ql)?:\/\//i.test(filename) ? undefined : pathOf(filename)
}

/** The named shelves that share a file's name, such as that of the sessions. `suffix` is what a name adds to the file's. */
export function shelvesBeside(location: string): { file: string; suffix: string; shelf: string }[] {
  if (!existsSync(dirname(location))) return []
  const start = `${basename(location)}@`
  const names = readdirSync(dirname(location)).filter((name) => name.startsWith(start))
  // A shelf of several files has an extension on each.
  const files = new Set(names.flatMap((name) => [name, name.replace(/\.(dat|db|pag)$/, '')]))
  return [...files].sort().flatMap((file) => {
    const suffix = file.slice(start.length - 1)
    if (file.includes('.shelvedb-draft') || !whichdb(location + suffix)) return []
    const ofSet = whichdb(location + suffix.replace(/\.db$/, '')) === 'dbm.ndbm' && suffix.endsWith('.db')
    const shelf = decodeName(suffix.slice(1))
    return ofSet || encodeURIComponent(shelf) !== suffix.slice(1) ? [] : [{ file, suffix, shelf }]
  })
}
