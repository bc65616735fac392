import { fstatSync } from 'node:fs'
import { libc } from '../../lock/libc.ts'
import { identityOf } from './pin.ts'

/*
 * Once anyone has asked for a file's times, Linux gives its next write an exact time, and the commit's sync then waits for the
 * journal. That adds a tenth to a commit. Node always asks for the times, so what each commit needs to know is asked here.
 */

const AT_FDCWD = -100
const AT_EMPTY_PATH = 0x1000
const LINKS_INODE_AND_SIZE = 0x4 | 0x100 | 0x200

const answer = new Uint32Array(64)
const words = new BigUint64Array(answer.buffer)

export function linksAndSizeOf(fd: number): { nlink: number; size: number } {
  if (libc.statx?.(fd, '', AT_EMPTY_PATH, LINKS_INODE_AND_SIZE, answer) !== 0) return fstatSync(fd)
  return { nlink: answer[4] as number, size: Number(words[5]) }
}

/** Equal for two names or descriptors of one file, if both are asked for here. Undefined if there is no such file. */
export function fileOf(file: string | number): string | undefined {
  const [from, path, flags] = typeof file === 'number' ? [file, '', AT_EMPTY_PATH] : [AT_FDCWD, file, 0]
  if (libc.statx?.(from, path, flags, LINKS_INODE_AND_SIZE, answer) !== 0) return identityOf(file)
  return `${answer[34]},${answer[35]}:${words[4]}`
}
