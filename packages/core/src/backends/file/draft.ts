import { closeSync, lstatSync, mkdirSync, openSync, readdirSync, rmdirSync, rmSync, writeSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { attempt, ignore } from '../../awaitable.ts'
import { wallClock } from '../../clock.ts'
import { codeOf, fault } from '../../errors.ts'
import { flock } from '../../lock/flock.ts'
import { draftOf } from './disk.ts'

/*
 * A copy of a shelf is made in a private folder beside its place. Its maker keeps a file in there locked, so the folder of
 * one that was killed can be told from that of one who is still at work.
 */

const FOLDER = /\.shelvedb-draft-[\da-f-]{36}$/
const IN_USE = '.shelvedb-in-use'
/** A folder without that file is a moment old, or an earlier release's. */
const UNMARKED_MS = 24 * 3_600_000

export function refuseDraft(path: string): void {
  if (FOLDER.test(dirname(path)))
    throw fault('CORRUPT', `${path} is a copy that was never finished. Delete its folder, and make it again.`)
}

function isAbandoned(folder: string): boolean {
  const stats = lstatSync(folder)
  if (!stats.isDirectory()) return false
  if (!lstatSync(join(folder, IN_USE), { throwIfNoEntry: false })?.size)
    return wallClock() - stats.mtimeMs > UNMARKED_MS
  const fd = openSync(join(folder, IN_USE), 'r')
  try {
    return flock.tryLock(fd, 'exclusive')
  } finally {
    closeSync(fd)
  }
}

/** The mark goes last, so that whatever a kill leaves is still known to be abandoned. Others may be removing it too. */
function remove(folder: string): void {
  const entries = attempt(
    () => readdirSync(folder),
    () => [],
  ) as string[]
  for (const name of entries)
    if (name !== IN_USE) rmSync(join(folder, name), { recursive: true, force: true })
  rmSync(folder, { recursive: true, force: true })
}

/** Those of any name, since nightly backups often have the date in theirs. */
function clearAbandoned(directory: string): void {
  for (const name of readdirSync(directory).filter((entry) => FOLDER.test(entry))) {
    const folder = join(directory, name)
    // Without that file, only an empty one can go at once.
    attempt(() => (isAbandoned(folder) ? remove(folder) : rmdirSync(folder)), ignore)
  }
}

/** Returns the descriptor of its mark. Until that exists, someone who is clearing up may remove the folder. */
function makeFolder(folder: string): number {
  mkdirSync(folder, 0o700)
  try {
    return openSync(join(folder, IN_USE), 'w')
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error
    return makeFolder(folder)
  }
}

/** Gives `work` a name for the draft of `path`, and then removes whatever is left under that name. */
export async function withDraft<T>(path: string, work: (draft: string) => Promise<T>): Promise<T> {
  attempt(() => clearAbandoned(dirname(path)), ignore)
  const folder = `${draftOf(path)}-${crypto.randomUUID()}`
  let fd: number | undefined
  try {
    fd = makeFolder(folder)
    flock.tryLock(fd, 'exclusive')
    writeSync(fd, String(process.pid))
    return await work(join(folder, basename(path)))
  } finally {
    if (fd !== undefined) closeSync(fd)
    remove(folder)
  }
}
