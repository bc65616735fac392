import { closeSync, fstatSync, openSync, statSync } from 'node:fs'
import { performance, sleep } from '../../clock.ts'
import { fault } from '../../errors.ts'
import { flock } from '../../lock/flock.ts'

/*
 * The pin is a brief `flock` on the data file itself. Opening and swapping the file take it alone, and a
 * commit takes it shared.
 *
 * No open may overlap a commit. When lmdb-js opens a file, it reads the newest commit's number from the
 * header and later writes that number into the table that all processes share, without the writer's mutex.
 * A commit made between those two steps is forgotten, and the next commit overwrites it.
 */

const POLL_MS = 1

export function identityOf(file: string | number): string | undefined {
  const stats =
    typeof file === 'number'
      ? fstatSync(file, { bigint: true })
      : statSync(file, { bigint: true, throwIfNoEntry: false })
  return stats && `${stats.dev}:${stats.ino}`
}

/** Runs `work` while nobody else opens, swaps or commits to the file at `path`. */
export async function whilePinned<T>(
  path: string,
  timeout: number,
  work: (fd: number) => T | Promise<T>,
): Promise<T> {
  const deadline = performance.now() + timeout
  for (;;) {
    const fd = openSync(path, 'r')
    try {
      if (flock.tryLock(fd, 'exclusive') && identityOf(fd) === identityOf(path)) return await work(fd)
    } finally {
      closeSync(fd)
    }
    if (performance.now() >= deadline) {
      const problem = `Another process or thread has been opening ${path}, or committing to it, for ${timeout} ms.`
      throw fault('LOCK_TIMEOUT', `${problem} Check whether it is stopped, or raise lockTimeout.`)
    }
    await sleep(POLL_MS)
  }
}

/** Pins the file for a commit, which must then unlock `fd`. That must serve one commit at a time, as the writer's lock ensures. */
export function pinForCommit(fd: number, path: string, timeout: number): Promise<void> | undefined {
  if (flock.tryLock(fd, 'shared')) return undefined
  if (timeout <= 0) {
    const problem = `Nothing was committed to ${path}, because another process or thread is still opening it.`
    throw fault('LOCK_TIMEOUT', `${problem} Check whether it is stopped, or raise lockTimeout.`)
  }
  const since = performance.now()
  return sleep(POLL_MS).then(() => pinForCommit(fd, path, timeout - (performance.now() - since)))
}
