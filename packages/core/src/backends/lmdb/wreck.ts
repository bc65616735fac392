import { closeSync, openSync, realpathSync } from 'node:fs'
import { systemFault } from '../../errors.ts'
import { FileLock } from '../../lock/file-lock.ts'
import type { BackendSettings, Wreck } from '../contract.ts'
import type { FormatVersion } from '../features.ts'
import { whichFormat } from '../file/detect.ts'
import { lockWithin } from '../within.ts'
import { guessFormat, guessMeta, refuseLater, salvage } from './salvage.ts'

/** Undefined if the file has nothing like LMDB's pages. */
function formatByPages(file: string): FormatVersion | undefined {
  const fd = openSync(file, 'r')
  try {
    const meta = guessMeta(fd)
    if (!meta) return undefined
    const format = guessFormat(fd, meta)
    refuseLater(fd, file, meta, format)
    return format
  } finally {
    closeSync(fd)
  }
}

/** Undefined unless the file is LMDB's, which its pages can show when its header is lost. Throws for a later release's. */
export function wreckAt(file: string, { lockfile, lockTimeout, mode }: BackendSettings): Wreck | undefined {
  const name = whichFormat(file)
  const format = name === 'lmdb' || name === '' ? formatByPages(file) : undefined
  if (name !== 'lmdb' && !format) return undefined
  const location = realpathSync(file)
  async function* remains() {
    const lock = new FileLock(lockfile ?? `${location}.lock`, { mode, data: location })
    let fd: number | undefined
    try {
      await lockWithin((wait) => lock.acquire('read', wait), lock, lockTimeout, `read ${location}`)
      fd = openSync(location, 'r')
      yield* salvage(fd, location)
    } catch (error) {
      throw systemFault(error, location)
    } finally {
      if (fd !== undefined) closeSync(fd)
      lock.close()
    }
  }
  return { name: 'lmdb', location, files: [location], format, remains }
}
