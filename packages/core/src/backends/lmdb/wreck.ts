import { closeSync, openSync, realpathSync } from 'node:fs'
import { systemFault } from '../../errors.ts'
import { FileLock } from '../../lock/file-lock.ts'
import type { BackendSettings, Wreck } from '../contract.ts'
import { whichFormat } from '../file/detect.ts'
import { acquireWithin } from '../file/open.ts'
import { guessMeta, salvage } from './salvage.ts'

function looksLikeLmdb(file: string): boolean {
  const fd = openSync(file, 'r')
  try {
    return guessMeta(fd) !== undefined
  } finally {
    closeSync(fd)
  }
}

/** Undefined unless the file is LMDB's, which its pages can show when its header is lost. */
export function wreckAt(file: string, { lockfile, lockTimeout, mode }: BackendSettings): Wreck | undefined {
  const format = whichFormat(file)
  if (format !== 'lmdb' && !(format === '' && looksLikeLmdb(file))) return undefined
  const location = realpathSync(file)
  async function* remains() {
    const lock = new FileLock(lockfile ?? `${location}.lock`, { mode, data: location })
    let fd: number | undefined
    try {
      await acquireWithin(lock, 'read', lockTimeout, `read ${location}`)
      fd = openSync(location, 'r')
      yield* salvage(fd, location)
    } catch (error) {
      throw systemFault(error, location)
    } finally {
      if (fd !== undefined) closeSync(fd)
      lock.close()
    }
  }
  return { name: 'lmdb', location, files: [location], remains }
}
