import { existsSync, statSync } from 'node:fs'
import { type Awaitable, after, attempt, ignore } from '../../awaitable.ts'
import { clearTimeout, performance, setTimeout, timerDelay } from '../../clock.ts'
import { fault, isFault, systemFault } from '../../errors.ts'
import { FileLock } from '../../lock/file-lock.ts'
import { SlotFile } from '../../lock/slot-file.ts'
import type { Backend, BackendSettings, FileBackendName, Session } from '../contract.ts'
import { refuseAliases } from './aliases.ts'
import { locate } from './detect.ts'
import { assertUsable, makeDirectoryOf, sizeOf } from './disk.ts'
import { type Access, type Engine, type Format, firstAvailable, loadFormat } from './format.ts'

type Lock = Pick<FileLock, 'acquire' | 'contended' | 'awaited' | 'release' | 'holder' | 'close' | 'busyLimit'>

const NO_LOCK: Lock = {
  busyLimit: 0,
  acquire: ignore,
  contended: () => false,
  awaited: () => false,
  release: ignore,
  holder: () => '',
  close: ignore,
}

async function whileLocked<T>(lock: Lock, path: string, timeout: number, work: () => Promise<T>): Promise<T> {
  const wait = new AbortController()
  const { signal } = wait
  const timer = setTimeout(() => wait.abort(), timerDelay(timeout))
  try {
    await lock.acquire(true, { signal })
  } catch (error) {
    if (!signal.aborted) throw error
    throw fault('LOCK_TIMEOUT', `Gave up after ${timeout} ms of waiting to create ${path}: ${lock.holder()}.`)
  } finally {
    clearTimeout(timer)
  }
  try {
    return await work()
  } finally {
    lock.release()
  }
}

function startSession(
  engine: Engine,
  lock: Lock,
  write: boolean,
  path: string,
  waited: number,
): Awaitable<Session> {
  const fail = (error: unknown): never => {
    throw systemFault(error, path)
  }
  return attempt(
    () =>
      after(engine.begin(write, waited), (access) => ({
        get view() {
          return access.view
        },
        apply: (changes, last) => attempt(() => access.apply(changes, last), fail),
        compact: () => attempt(() => access.compact(), fail),
        linger: 0,
        contended: () => lock.contended(),
        awaited: () => lock.awaited(),
        release() {
          try {
            access.release()
          } finally {
            lock.release()
          }
        },
      })),
    (error) => {
      lock.release()
      return fail(error)
    },
  )
}

/** Opens an existing database. For the flag 'n', one too damaged to be emptied is made anew. */
async function openEngine(
  format: Format,
  path: string,
  lock: Lock,
  settings: BackendSettings,
): Promise<Engine> {
  if (settings.flag !== 'n') return format.open(path, settings)
  const unlessDamaged = (error: unknown) => (isFault(error, 'CORRUPT') ? undefined : Promise.reject(error))
  // Before the lock, so that no lock file appears beside another program's file.
  const engine = await attempt<Engine | undefined>(() => format.open(path, settings), unlessDamaged)
  let usable: Engine | undefined
  try {
    return await whileLocked(lock, path, settings.lockTimeout, async () => {
      const access = await attempt<Access | undefined>(() => engine?.begin(true), unlessDamaged)
      access?.release()
      if (!access) await format.create(path, settings.mode)
      usable = access && engine
      return usable ?? format.open(path, settings)
    })
  } finally {
    if (!usable) await engine?.close()
  }
}

/** The files that may hold a format's data. */
function dataFilesOf(path: string, format: FileBackendName | undefined): string[] {
  const extensions = format === 'dumb' ? ['.dat', '.dir'] : format === 'ndbm' ? ['.db', '.pag'] : ['']
  return extensions.map((extension) => path + extension)
}

/** Joins a file format to the lock, creating the database if the flag allows. */
export async function openFile(
  filename: string,
  expected: FileBackendName | undefined,
  settings: BackendSettings,
): Promise<Backend> {
  const { flag, mode, lockfile, lockTimeout } = settings
  if (flag === 'c' || flag === 'n')
    for (const file of [filename, lockfile]) if (file) await makeDirectoryOf(file, mode)
  const { path, format: found } = locate(filename, expected)
  if (!found && (flag === 'r' || flag === 'w')) {
    const advice = "Check the name, or open it with the flag 'c' to create it."
    if (statSync(path, { throwIfNoEntry: false })?.isFile())
      throw fault('UNKNOWN_FORMAT', `${path} is an empty file, not a database. ${advice}`)
    throw fault('NOT_FOUND', `There is no database at ${path}. ${advice}`)
  }
  const data = dataFilesOf(path, found ?? expected)
  refuseAliases(data, flag !== 'r')
  const creation = { mode, data: data.find(existsSync) ?? path }
  const lockPath = lockfile ?? `${path}.lock`
  const lock = lockfile === null ? NO_LOCK : new FileLock(lockPath, creation)
  let slots: SlotFile | undefined
  let engine: Engine | undefined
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
    // A gap stalls every writer for a few milliseconds, so leave many only where Python may be waiting.
    if (format.supports.python) lock.busyLimit = 100
    const opened = await openEngine(format, path, lock, settings)
    engine = opened
    for (const file of opened.files) assertUsable(file, flag !== 'r')
    return {
      name,
      location: path,
      supports: format.supports,
      files: opened.files,
      snapshot: opened.snapshot,
      lock(write, wait) {
        const asked = performance.now()
        return after(lock.acquire(write, wait), () =>
          startSession(opened, lock, write, path, performance.now() - asked),
        )
      },
      holder: () => lock.holder(),
      slots: () => (slots ??= SlotFile.open(`${lockPath}-keys`, creation)),
      revision: opened.revision?.bind(opened),
      version: () => opened.version(),
      size: () => opened.files.reduce((bytes, file) => bytes + (sizeOf(file) ?? 0), 0),
      async close() {
        await opened.close()
        slots?.close()
        lock.close()
      },
    }
  } catch (error) {
    await engine?.close()
    lock.close()
    throw systemFault(error, path)
  }
}
