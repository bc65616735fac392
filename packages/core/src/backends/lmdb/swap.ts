import { existsSync, readFileSync, rmSync } from 'node:fs'
import { rename, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { codeOf } from '../../errors.ts'
import { createForOwner } from '../../lock/side-file.ts'
import { install, OPEN_FILES_STAY, seal, syncDirectoryOf } from '../file/disk.ts'
import { identityOf, whilePinned } from './pin.ts'

/*
 * Creation, compaction, a restore and an upgrade put a new data file in place while other processes may
 * have the old one open. LMDB's `-lock` file describes one data file and is found by name, so it must go exactly when
 * the data file changes, and no kill may come between the two.
 *
 * So whoever swaps first notes the new file's identity in a `-swap` file. Whoever opens next finds the
 * note, and removes the `-lock` file if the swap did happen. The pin keeps openers apart from
 * each other and from the swap.
 */

function readNote(path: string): string | undefined {
  try {
    return readFileSync(`${path}-swap`, 'latin1')
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error
    return undefined
  }
}

/** Call it while pinned, before LMDB opens the file. */
export function finishSwap(path: string, identity: string): void {
  const noted = readNote(path)
  if (noted === undefined) return
  if (noted === identity) rmSync(`${path}-lock`, { force: true })
  rmSync(`${path}-swap`)
}

/** Tells an open file that a swap has put another in its place, even if it was too damaged to be marked, or was moved away first. */
export class Succession {
  readonly #path: string
  readonly #directory: string | undefined
  readonly #table: string | undefined

  /** Call it while pinned, after LMDB has opened the file. */
  constructor(path: string) {
    this.#path = path
    this.#directory = identityOf(dirname(path))
    this.#table = identityOf(`${path}-lock`)
  }

  /** For a file that has left its place. Not so if a file was moved there by hand, as the `-lock` file is then still ours. Nor in another directory, which has other locks. */
  happened(): boolean {
    const path = this.#path
    const theirs = identityOf(path)
    if (theirs === undefined || identityOf(dirname(path)) !== this.#directory) return false
    return readNote(path) === theirs || identityOf(`${path}-lock`) !== this.#table
  }
}

/** Call it with the writer's lock held. */
export async function swapIn(draft: string, path: string, mode: number, timeout: number): Promise<void> {
  // Where the rename succeeds only if nobody has the file open, LMDB starts its `-lock` file afresh by itself.
  if (OPEN_FILES_STAY) return install(draft, path)
  await seal(draft, path)
  const swap = async (fd?: number) => {
    // An earlier swap that nobody has finished must not be forgotten.
    if (fd !== undefined) finishSwap(path, identityOf(fd) ?? '')
    if (existsSync(`${path}-lock`)) {
      createForOwner(`${path}-swap`, { mode, data: path })
      await writeFile(`${path}-swap`, identityOf(draft) ?? '', { mode })
    }
    await rename(draft, path)
  }
  await (existsSync(path) ? whilePinned(path, timeout, swap) : swap())
  await syncDirectoryOf(path)
}
