import { existsSync, statSync } from 'node:fs'
import { attempt, ignore } from '../../awaitable.ts'
import { clearTimeout, setTimeout, timerDelay } from '../../clock.ts'
import { fault, isFault, systemFault } from '../../errors.ts'
import { FileLock } from '../../lock/file-lock.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import type { Backend, BackendSettings, FileBackendName, Session } from '../contract.ts'
import { refuseAliases } from './aliases.ts'
import type { FileBackend, Format, Lock, Site } from './backend.ts'
import { locate } from './detect.ts'
import { assertUsable, makeDirectoryOf } from './disk.ts'
import { firstAvailable, loadFormat } from './formats.ts'

const NO_LOCK: Lock = {
  busyLimit: 0,
  acquire: ignore,
  contended: () => false,
  awaited: () => false,
  release: ignore,
  holder: () => '',
  close: ignore,
}

export async function acquireWithin(lock: Lock, mode: Mode, timeout: number, purpose: string): Promise<void> {
  const wait = new AbortController()
  const { signal } = wait
  const timer = setTimeout(() => wait.abort(), timerDelay(timeout))
  try {
    await lock.acquire(mode, { signal })
  } catch (error) {
    if (!signal.aborted) throw error
    throw fault('LOCK_TIMEOUT', `Gave up after ${timeout} ms of waiting to ${purpose}: ${lock.holder()}.`)
  } finally {
    clearTimeout(timer)
  }
}

async function whileLocked<T>(lock: Lock, path: string, timeout: number, work: () => Promise<T>): Promise<T> {
  await acquireWithin(lock, 'write', timeout, `create ${path}`)
  try {
    return await work()
  } finally {
    lock.release()
  }
}

/** For the flag 'n', a database that is too damaged to be emptied is made anew. */
async function openOrRemake(format: Format, site: Site): Promise<FileBackend> {
  const { path, lock, settings } = site
  const unlessDamaged = (error: unknown) => (isFault(error, 'CORRUPT') ? undefined : Promise.reject(error))
  // Before the lock, so that no lock file appears beside another program's file.
  const existing = await attempt<FileBackend | undefined>(() => format.open(site), unlessDamaged)
  let usable: FileBackend | undefined
  try {
    return await whileLocked(lock, path, settings.lockTimeout, async () => {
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
function dataFilesOf(path: string, format: FileBackendName | undefined): string[] {
  const extensions = format === 'dumb' ? ['.dat', '.dir'] : format === 'ndbm' ? ['.db', '.pag'] : ['']
  return extensions.map((extension) => path + extension)
}

/**
 * Refuses an empty file that has been a shelf. The files beside it show that: LMDB made its own for this very file, or the
 * file was emptied after a writer had last left its note. A creation that failed leaves its note later than that.
 */
function assertNotEmptied(path: string): void {
  const [file, table, note] = ['', '-lock', '.lock-queue'].map((suffix) =>
    statSync(path + suffix, { throwIfNoEntry: false }),
  )
  if (file?.size !== 0 || !file.isFile()) return
  const opened = table !== undefined && table.birthtimeMs >= file.birthtimeMs
  const written =
    note !== undefined && note.size > 0 && file.birthtimeMs <= note.mtimeMs && note.mtimeMs < file.mtimeMs
  const advice = 'Restore it from a backup. To start afresh, delete the file.'
  if (opened || written)
    throw fault('CORRUPT', `${path} is damaged: it has been used as a shelf, and is now empty. ${advice}`)
}

/** Finds the file's format and opens it, creating the database if the flag allows. */
export async function openFile(
  filename: string,
  expected: FileBackendName | undefined,
  settings: BackendSettings,
): Promise<Backend> {
  const { flag, mode, lockfile, lockTimeout } = settings
  if (flag === 'c' || flag === 'n')
    for (const file of [filename, lockfile]) if (file) await makeDirectoryOf(file, mode)
  const { path, format: found } = locate(filename, expected)
  if (!found && flag !== 'n') assertNotEmptied(path)
  if (!found && (flag === 'r' || flag === 'w')) {
    const advice = "Check the name, or open it with the flag 'c' to create it."
    if (statSync(path, { throwIfNoEntry: false })?.isFile())
      throw fault('UNKNOWN_FORMAT', `${path} is an empty file, not a database. ${advice}`)
    throw fault('NOT_FOUND', `There is no database at ${path}. ${advice}`)
  }
  const data = dataFilesOf(path, found ?? expected)
  const use = flag === 'r' ? 'read' : 'write'
  refuseAliases(data, use)
  const creation = { mode, data: data.find(existsSync) ?? path }
  const lockPath = lockfile ?? `${path}.lock`
  const lock = lockfile === null ? NO_LOCK : new FileLock(lockPath, creation)
  let backend: FileBackend | undefined
  try {
    let name = found ?? expected ?? (settings.anyFormat ? await firstAvailable(path) : 'lmdb')
    let format = await loadFormat(name, path)
    if (!found) {
      await whileLocked(lock, path, lockTimeout, async () => {
        // Someone else may have been first, and in another format.
        const theirs = locate(path, expected).format
        if (!theirs) return format.create(path, mode)
        name = theirs
        format = await loadFormat(name, path)
      })
    }
    const site = { name, path, settings, lock, lockPath, creation }
    backend = await (flag === 'n' ? openOrRemake(format, site) : format.open(site))
    for (const file of backend.files) assertUsable(file, use)
    return backend
  } catch (error) {
    await backend?.close()
    lock.close()
    throw systemFault(error, path)
  }
}
