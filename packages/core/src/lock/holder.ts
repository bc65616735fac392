import { readSync, writeSync } from 'node:fs'
import { attempt, ignore } from '../awaitable.ts'
import { wallClock } from '../clock.ts'
import { STALLED_MS } from './claimant.ts'

// The turnstile's file has the writer's note, for the time-out messages of those who wait, and then the first waiter's pulse.
// Exclusion relies on neither.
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

const pulse = Buffer.alloc(8)

/** A waiter of an earlier release shows `none`, and so is never passed by. */
export function writePulse(fd: number, beat: 'now' | 'stopped' | 'none'): void {
  pulse.writeDoubleLE(beat === 'now' ? wallClock() : beat === 'stopped' ? 1 : 0)
  attempt(() => void writeSync(fd, pulse, 0, 8, SIZE), ignore)
}

export function pulseHasStopped(fd: number): boolean {
  const last = attempt(
    () => (readSync(fd, pulse, 0, 8, SIZE) === 8 ? pulse.readDoubleLE() : 0),
    () => 0,
  ) as number
  return last > 0 && Math.abs(wallClock() - last) >= STALLED_MS
}
