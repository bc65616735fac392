import { readFileSync, statSync } from 'node:fs'
import { fault, warn } from '../../errors.ts'
import { ofThisProcess } from '../../lock/libc.ts'
import type { Mode } from '../../lock/read-write-lock.ts'

/*
 * Locks, LMDB's reader table and SQLite's log are files beside the data, found by its name. So a data file that can also be
 * reached under a name in another directory has two sets of them, which do not exclude each other.
 */

function mountPoints(): string[] {
  try {
    const lines = readFileSync(ofThisProcess('mountinfo'), 'utf8').split('\n')
    const unescaped = (_all: string, octal: string) => String.fromCharCode(Number.parseInt(octal, 8))
    return lines.map((line) => line.split(' ')[4]?.replace(/\\([0-7]{3})/g, unescaped) ?? '')
  } catch {
    return []
  }
}

/** Refuses to write to files that have a second name. Reading them is safe while nobody writes, so that gets a warning. */
export function refuseAliases(files: string[], mode: Mode): void {
  const mounted = mountPoints()
  for (const file of files) {
    const stats = statSync(file, { throwIfNoEntry: false })
    if (!stats || (stats.nlink <= 1 && !mounted.includes(file))) continue
    const [what, advice] = mounted.includes(file)
      ? ['is mounted as a single file', 'Mount its directory instead.']
      : [
          'has a hard link',
          'Remove the other link or replace the file with a copy, and share its directory or a symbolic link instead.',
        ]
    const problem = `${file} ${what}, so programs that reach it by its other name do not share its locks.`
    if (mode === 'write') throw fault('UNSUPPORTED', `${problem} ${advice}`)
    warn(`${problem} Reading it is safe only while none of them writes. ${advice}`)
  }
}
