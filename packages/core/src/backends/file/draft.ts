import { closeSync, lstatSync, mkdirSync, openSync, readdirSync, rmSync, writeSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { attempt, ignore } from '../../awaitable.ts'
import { wallClock } from '../../clock.ts'
import { fault } from '../../errors.ts'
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

/** Those of any name, since nightly backups often have the date in theirs. */
function clearAbandoned(directory: string): void {
  for (const name of readdirSync(directory).filter((entry) => FOLDER.test(entry))) {
    const folder = join(directory, name)
    attempt(() => void (isAbandoned(folder) && rmSync(folder, { recursive: true })), ignore)
  }
}

/** Gives `work` a name for the draft of `path`, and then removes whatever is left under that name. */
export async function withDraft<T>(path: string, work: (draft: string) => Promise<T>): Promise<T> {
  attempt(() => clearAbandoned(dirname(path)), ignore)
  const folder = `${draftOf(path)}-${crypto.randomUUID()}`
  let fd: number | undefined
  mkdirSync(folder, 0o700)
  try {
    fd = openSync(join(folder, IN_USE), 'w')
    flock.tryLock(fd, 'exclusive')
    writeSync(fd, String(process.pid))
    return await work(join(folder, basename(path)))
  } finally {
    if (fd !== undefined) closeSync(fd)
    rmSync(folder, { recursive: true, force: true })
  }
}
