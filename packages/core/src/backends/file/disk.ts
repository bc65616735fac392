import {
  accessSync,
  chmodSync,
  chownSync,
  closeSync,
  constants,
  existsSync,
  fsync,
  fsyncSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs'
import { lchown, mkdir, rename } from 'node:fs/promises'
import { dirname } from 'node:path'
import { promisify } from 'node:util'
import { attempt, ignore } from '../../awaitable.ts'
import { performance, sleep } from '../../clock.ts'
import { codeOf, systemFault } from '../../errors.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import { otherOwner } from '../../lock/side-file.ts'
import { poolHasRoom } from './pool.ts'

/** Windows cannot rename over a file that anyone has open. */
export const OPEN_FILES_STAY: boolean = process.platform === 'win32'
const RENAME_PATIENCE_MS = 2000

/** Up to `length` bytes from the start of a file. */
export function readHead(file: string, length: number): Buffer {
  const fd = openSync(file, 'r')
  try {
    const head = Buffer.alloc(length)
    return head.subarray(0, readSync(fd, head, 0, length, 0))
  } finally {
    closeSync(fd)
  }
}

export function sizeOf(file: string): number | undefined {
  return statSync(file, { throwIfNoEntry: false })?.size
}

export function mayWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK)
    return true
  } catch {
    return false
  }
}

/** A file that is missing passes, since SQLite's log comes and goes with other processes. */
export function assertUsable(file: string, mode: Mode): void {
  try {
    accessSync(file, mode === 'write' ? constants.R_OK | constants.W_OK : constants.R_OK)
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error
  }
}

export function modeOf(file: string): number {
  return statSync(file).mode & 0o777
}

/** Waits for the disk on a thread of libuv's pool if one is free, and otherwise on this one. */
export async function syncFile(path: string): Promise<void> {
  const fd = openSync(path, process.platform === 'win32' ? 'r+' : 'r')
  try {
    if (poolHasRoom()) await promisify(fsync)(fd)
    else fsyncSync(fd)
  } finally {
    closeSync(fd)
  }
}

/** Makes the name of a new or renamed file durable. Windows cannot open a directory to do so. */
export async function syncDirectoryOf(path: string): Promise<void> {
  if (process.platform !== 'win32') await syncFile(dirname(path))
}

/** Creates a file's directory if it is missing, durably. Whoever may read the file may enter it. */
export async function makeDirectoryOf(file: string, mode: number): Promise<void> {
  const directory = dirname(file)
  if (existsSync(directory) || directory === file) return
  await makeDirectoryOf(directory, mode)
  try {
    const owner = otherOwner(directory)
    await mkdir(directory, 0o700 | mode | ((mode & 0o444) >> 2))
    if (owner) await lchown(directory, owner.uid, owner.gid).catch(ignore)
    await syncDirectoryOf(directory)
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw systemFault(error, file)
  }
}

/** One fixed name, so that kills leave one draft at most. Only the lock's holder may use it. */
export function draftOf(path: string): string {
  return `${path}.shelvedb-draft`
}

/** Makes a finished draft durable, with the owner and mode of the file that it is to replace. */
export async function seal(draft: string, path: string): Promise<void> {
  const old = statSync(path, { throwIfNoEntry: false })
  const owner = old ?? otherOwner(path)
  // Only root may give a file away; anyone else keeps what they made.
  if (owner) attempt(() => chownSync(draft, owner.uid, owner.gid), ignore)
  if (old) chmodSync(draft, old.mode & 0o7777)
  await syncFile(draft)
}

/** Runs `work` with the given files absent, and removes whichever of them it leaves. */
export async function withDrafts(drafts: string[], work: () => Promise<void>): Promise<void> {
  const remove = () => {
    for (const draft of drafts) rmSync(draft, { force: true, recursive: true })
  }
  remove()
  try {
    await work()
  } finally {
    remove()
  }
}

export function isStillOpen(error: unknown): boolean {
  return OPEN_FILES_STAY && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) as string)
}

/** Waits a little for those who have `path` open only to look at it: a process that is starting, or a virus scanner. */
export async function renameOver(draft: string, path: string): Promise<void> {
  for (const deadline = performance.now() + RENAME_PATIENCE_MS; ; await sleep(5)) {
    try {
      return poolHasRoom() ? await rename(draft, path) : renameSync(draft, path)
    } catch (error) {
      if (!isStillOpen(error) || performance.now() >= deadline) throw error
    }
  }
}

/** Puts a finished draft in the place of `path`. A crash leaves the old file or the new one, whole. */
export async function install(draft: string, path: string): Promise<void> {
  await seal(draft, path)
  await renameOver(draft, path)
  await syncDirectoryOf(path)
}

export function replaceFile(path: string, write: (draft: string) => unknown): Promise<void> {
  const draft = draftOf(path)
  return withDrafts([draft], async () => {
    await write(draft)
    await install(draft, path)
  })
}
