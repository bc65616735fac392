import { readSync, writeSync } from 'node:fs'
import { wallClock } from '../clock.ts'

// A writer leaves a note for the time-out messages of those who wait. Locking never relies on it.
const SIZE = 64
const BLANK = ' '.repeat(SIZE)

export function writeNote(fd: number, holding: 'holding' | 'free'): void {
  try {
    writeSync(fd, holding === 'free' ? BLANK : `${process.pid} ${wallClock()}`.padEnd(SIZE), 0)
  } catch {
    // A full disk or a read-only file costs the message its detail, nothing more.
  }
}

export function readNote(fd: number): string | undefined {
  const note = Buffer.alloc(SIZE)
  try {
    const [pid, since] = note
      .toString('latin1', 0, readSync(fd, note, 0, SIZE, 0))
      .split(' ')
      .map(Number)
    if (!pid || !since) return undefined
    // Signal 0 only asks whether the process exists: a killed writer leaves its note behind.
    process.kill(pid, 0)
    const who = pid === process.pid ? 'another store or thread of this process' : `process ${pid}`
    return `${who} has held it since ${new Date(since).toISOString()}`
  } catch {
    return undefined
  }
}
