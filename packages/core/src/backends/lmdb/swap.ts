import { existsSync, readFileSync, rmSync } from 'node:fs'
import { rename, writeFile } from 'node:fs/promises'
import { createForOwner } from '../../lock/side-file.ts'
import { install, OPEN_FILES_STAY, seal, syncDirectoryOf } from '../file/disk.ts'
import { identityOf, whilePinned } from './pin.ts'

/*
 * Creation and compaction put a new data file in place while other processes may have the old one
 * open. LMDB's `-lock` file describes one data file and is found by name, so it must go exactly when
 * the data file changes, and no kill may come between the two.
 *
 * So whoever swaps first notes the new file's identity in a `-swap` file. Whoever opens next finds the
 * note, and removes the `-lock` file if the swap did happen. The pin keeps openers apart from
 * each other and from the swap.
 */

/** Call it while pinned, before LMDB opens the file. */
export function finishSwap(path: string, identity: string): void {
  const note = `${path}-swap`
  if (!existsSync(note)) return
  if (readFileSync(note, 'latin1') === identity) rmSync(`${path}-lock`, { force: true })
  rmSync(note)
}

/** Call it with the writer's lock held. */
export async function swapIn(draft: string, path: string, mode: number, timeout: number): Promise<void> {
  // Where the rename succeeds only if nobody has the file open, LMDB starts its `-lock` file afresh by itself.
  if (OPEN_FILES_STAY) return install(draft, path)
  await seal(draft, path)
  const swap = async (fd?: number) => {
    // An earlier swap that nobody has finished must not be forgotten.
    if (fd !== undefined) finishSwap(path, identityOf(fd) ?? '')
    createForOwner(`${path}-swap`, { mode, data: path })
    await writeFile(`${path}-swap`, identityOf(draft) ?? '', { mode })
    await rename(draft, path)
  }
  await (existsSync(path) ? whilePinned(path, timeout, swap) : swap())
  await syncDirectoryOf(path)
}
