import { existsSync, statSync } from 'node:fs'
import { attempt, ignore } from '../../awaitable.ts'
import { fault, isFault, systemFault, warn } from '../../errors.ts'
import { FileLock } from '../../lock/file-lock.ts'
import type { Backend, BackendSettings, FileBackendName, Session } from '../contract.ts'
import { lockWithin } from '../within.ts'
import { refuseAliases } from './aliases.ts'
import type { FileBackend, Format, Lock, Site } from './backend.ts'
import { locate } from './detect.ts'
import { assertUsable, makeDirectoryOf } from './disk.ts'
import { refuseDraft } from './draft.ts'
import { firstAvailable, loadFormat } from './formats.ts'

export const NO_LOCK: Lock = {
  busyLimit: 0,
  acquire: ignore,
  contended: () => false,
  awaited: () => false,
  release: ignore,
  holder: () => '',
  close: ignore,
}

/** `purpose` is a verb, for the error if the wait is too long. */
export async function whileLocked<T>(
  { lock, path, settings }: Site,
  purpose: string,
  work: () => Promise<T>,
): Promise<T> {
  await lockWithin((wait) => lock.acquire('write', wait), lock, settings.lockTimeout, `${purpose} ${path}`)
  try {
    return await work()
  } finally {
    lock.release()
  }
}

export const unlessDamaged = (error: unknown): undefined | Promise<never> =>
  isFault(error, 'CORRUPT') ? undefined : Promise.reject(error)

/** For the flag 'n', a database that is too damaged to be emptied is made anew. */
async function openOrRemake(format: Format, site: Site): Promise<FileBackend> {
  const { path, settings } = site
  // Before the lock, so that no lock file appears beside another program's file.
  const existing = await attempt<FileBackend | undefined>(() => format.open(site), unlessDamaged)
  let usable: FileBackend | undefined
  try {
    return await whileLocked(site, 'create', async () => {
      const session = await attempt<Session | undefined>(() => existing?.begin('write'), unlessDamaged)
      session?.release()
      if (!session) await format.create(path, settings.mode)
      usable = session && existing
      return usable ?? format.open(site)
    })
  } finally {
    if (!usable) await existing?.close()
  }
}

/** The files that may hold a format's data. */
function dataFilesOf(path: string, format: FileBackendName): string[] {
  const extensions = format === 'dumb' ? ['.dat', '.dir'] : format === 'ndbm' ? ['.db', '.pag'] : ['']
  return extensions.map((extension) => path + extension)
}

/**
 * Refuses an empty file that has been a shelf. The files beside it show that: LMDB made its own for this very file, or the
 * file was emptied after a writer had last left its note. A creation that failed leaves its note later than that.
 */
function assertNotEmptied(path: string, extension: string): void {
  const [file, table, note] = [extension, '-lock', '.lock-queue'].map((suffix) =>
    statSync(path + suffix, { throwIfNoEntry: false }),
  )
  if (file?.size !== 0 || !file.isFile()) return
  const opened = !extension && table !== undefined && table.birthtimeMs >= file.birthtimeMs
  const written =
    note !== undefined && note.size > 0 && file.birthtimeMs <= note.mtimeMs && note.mtimeMs < file.mtimeMs
  const advice = 'Restore it with "shelvedb restore". To start afresh, delete the file.'
  if (opened || written)
    throw fault(
      'CORRUPT',
      `${path + extension} is damaged: it has been used as a shelf, and is now empty. ${advice}`,
    )
}

/** The caller must close its lock. */
export function siteOf(path: string, name: FileBackendName, settings: BackendSettings): Site {
  const { mode, lockfile } = settings
  const data = dataFilesOf(path, name)
  const creation = { mode, data: data.find(existsSync) ?? path }
  const lockPath = lockfile ?? `${path}.lock`
  return {
    name,
    path,
    settings,
    lock: lockfile === null ? NO_LOCK : new FileLock(lockPath, creation),
    lockPath,
    creation,
  }
}

/** Finds the file's format and opens it, creating the database if the flag allows. */
export async function openFile(
  filename: string,
  expected: FileBackendName | undefined,
  settings: BackendSettings,
): Promise<Backend> {
  const { flag, mode, lockfile } = settings
  if (flag === 'c' || flag === 'n')
    for (const file of [filename, lockfile]) if (file) await makeDirectoryOf(file, mode)
  const { path, format: found } = locate(filename, expected)
  refuseDraft(path)
  // Its standalone server makes that folder the working directory.
  if (/[\\/]\.next[\\/]standalone[\\/]/.test(path))
    warn(`The next build of Next.js deletes ${path}. Give the store an absolute filename outside .next.`)
  if (!found && flag !== 'n') for (const extension of ['', '.db']) assertNotEmptied(path, extension)
  if (!found && (flag === 'r' || flag === 'w')) {
    const advice = "Check the name, or open it with the flag 'c' to create it."
    if (statSync(path, { throwIfNoEntry: false })?.isFile())
      throw fault('UNKNOWN_FORMAT', `${path} is an empty file, not a database. ${advice}`)
    throw fault('NOT_FOUND', `There is no database at ${path}. ${advice}`)
  }
  let site = siteOf(
    path,
    found ?? expected ?? (settings.anyFormat ? await firstAvailable(path) : 'lmdb'),
    settings,
  )
  let backend: FileBackend | undefined
  try {
    refuseAliases(dataFilesOf(path, site.name), flag === 'r' ? 'read' : 'write')
    let format = await loadFormat(site.name, path)
    if (!found) {
      await whileLocked(site, 'create', async () => {
        // Someone else may have been first, and in another format.
        const theirs = locate(path, expected).format
        if (!theirs) return format.create(path, mode)
        site = { ...site, name: theirs }
        format = await loadFormat(theirs, path)
      })
    }
    backend = await (flag === 'n' ? openOrRemake(format, site) : format.open(site))
    for (const file of backend.files) assertUsable(file, flag === 'r' ? 'read' : 'write')
    return backend
  } catch (error) {
    await backend?.close()
    site.lock.close()
    throw systemFault(error, path)
  }
}
