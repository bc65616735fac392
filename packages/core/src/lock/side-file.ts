import { closeSync, constants, fchmodSync, fchownSync, openSync, statSync } from 'node:fs'
import { codeOf, systemFault } from '../errors.ts'

/** How the files beside a shelf's data are created. */
export interface Creation {
  readonly mode: number
  /** The main data file, which may not exist yet. */
  readonly data: string
}

/** If root is using another user's shelf, creates a missing file for that user, who could not write a file of root's. */
export function createForOwner(path: string, data: string): void {
  const owner = process.geteuid?.() === 0 ? statSync(data, { throwIfNoEntry: false }) : undefined
  if (!owner || (owner.uid === 0 && owner.gid === 0)) return
  let fd: number | undefined
  try {
    // Exclusive, so that no link is followed, and no file that was there before is given away.
    fd = openSync(path, 'wx', 0o600)
    fchownSync(fd, owner.uid, owner.gid)
    fchmodSync(fd, (owner.mode & 0o777) | 0o600)
  } catch {
    // It exists, or whoever opens it next will meet the same failure.
  } finally {
    if (fd !== undefined) closeSync(fd)
  }
}

/** Opens a lock file, read-only if need be. Undefined if it is missing and we may not create it. */
export function openLockFile(path: string, { mode, data }: Creation): number | undefined {
  createForOwner(path, data)
  try {
    return openSync(path, constants.O_RDWR | constants.O_CREAT, mode)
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
