import { closeSync, constants, fchmodSync, fchownSync, openSync, type Stats, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { codeOf, systemFault } from '../errors.ts'

/** How the files beside a shelf's data are created. */
export interface Creation {
  readonly mode: number
  /** The main data file, which may not exist yet. */
  readonly data: string
}

/** If root is using another user's shelf, that user: the owner of its data, or where there is none, of its lock or its directory. */
export function otherOwner(data: string): Stats | undefined {
  if (process.geteuid?.() !== 0) return undefined
  const [file, lock, directory] = [data, `${data}.lock-queue`, dirname(data)].map((path) =>
    statSync(path, { throwIfNoEntry: false }),
  )
  const owner = file ?? (lock?.uid ? lock : directory)
  return owner?.uid === 0 && owner.gid === 0 ? undefined : owner
}

/** Creates a missing file for that user, who could not write a file of root's. */
export function createForOwner(path: string, { mode, data }: Creation): void {
  const owner = otherOwner(data)
  if (!owner) return
  let fd: number | undefined
  try {
    // Exclusive, so that no link is followed, and no file that was there before is given away.
    fd = openSync(path, 'wx', mode | 0o600)
    fchownSync(fd, owner.uid, owner.gid)
    if (owner.isFile()) fchmodSync(fd, (owner.mode & 0o777) | 0o600)
  } catch {
    // It exists, or whoever opens it next will meet the same failure.
  } finally {
    if (fd !== undefined) closeSync(fd)
  }
}

/** Opens a lock file, read-only if need be. Undefined if it is missing and we may not create it. */
export function openLockFile(path: string, creation: Creation): number | undefined {
  createForOwner(path, creation)
  try {
    return openSync(path, constants.O_RDWR | constants.O_CREAT, creation.mode)
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error) as string)) throw systemFault(error, path)
  }
  try {
    return openSync(path, 'r')
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw systemFault(error, path)
    return undefined
  }
}
