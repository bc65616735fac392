import { existsSync, lstatSync, readdirSync, realpathSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { unescape as decodeName } from 'node:querystring'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { type BackendName, createStore, type Flag, type Store, type StoredIndex } from '@shelvedb/core'
import { whichdb } from '@shelvedb/core/dbm'
import { type Flags, milliseconds } from './arguments.ts'
import { declaring } from './definitions.ts'

// These describe the app's shelf, and convert opens two. So the lock file goes to FILE alone, and
// the file itself says what its backend is.
const lockfile = process.env.SHELVE_LOCKFILE || undefined
for (const name of ['SHELVE_LOCKFILE', 'SHELVE_BACKEND', 'SHELVE_WRITEBACK']) delete process.env[name]

/**
 * `to` is given for the target of a copy, and `suffix` if `filename` is a named shelf's own, as its lock file has that too.
 * The store builds its `indexes` when it opens, or in the copy that it restores.
 */
export function storeAt(
  filename: string,
  flag: Flag,
  flags: Flags & { suffix?: string | undefined; shelf?: string | undefined; indexes?: StoredIndex[] },
  to?: { mode: number | undefined },
): Store {
  const lock = to ? undefined : (flags.lockfile ?? lockfile)
  return createStore({
    filename,
    shelf: flags.shelf,
    flag,
    backend: flag === 'c' ? (flags.backend as BackendName | undefined) : undefined,
    lockfile: lock && lock + (flags.suffix ?? ''),
    mode: to?.mode,
    indexes: flags.indexes && declaring(flags.indexes),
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

const SIDE_FILE = /(\.lock(-queue|-keys)?|-(lock|swap|wal|shm|journal))$|\.shelvedb-draft/

/** A shelf of several files goes by their name without its extension. */
function shelfOf(file: string): string {
  const stem = file.replace(/\.(dat|dir|bak|db|pag)$/, '')
  const format = stem === file ? undefined : whichdb(stem)
  return format === 'dbm.ndbm' || (format === 'dbm.dumb' && !file.endsWith('.db')) ? stem : file
}

/** The named shelves beside a file, such as that of the sessions, damaged ones too. `suffix` is what a name adds to the file's. */
export function shelvesBeside(location: string): { file: string; suffix: string; shelf: string }[] {
  const base = shelfOf(location)
  const start = `${basename(base)}@`
  const names = existsSync(dirname(base)) ? readdirSync(dirname(base)) : []
  const files = names
    .filter((name) => name.startsWith(start))
    .map((name) => `${base}@${name.slice(start.length)}`)
  const data = files.filter(
    (file) => !SIDE_FILE.test(file) || (whichdb(file) && !file.includes('.shelvedb-draft')),
  )
  if (data.length === 0 && lstatSync(base, { throwIfNoEntry: false })?.isSymbolicLink() && existsSync(base))
    return shelvesBeside(realpathSync(base))
  return [...new Set(data.map(shelfOf))].sort().map((file) => {
    const suffix = file.slice(base.length)
    return { file, suffix, shelf: decodeName(suffix.slice(1)) }
  })
}

/** For a mere hint, a directory that may not be listed is no failure. */
export function listed(location: string): ReturnType<typeof shelvesBeside> {
  try {
    return shelvesBeside(location)
  } catch {
    return []
  }
}
