import { statSync, utimesSync } from 'node:fs'
import { wallClock } from '../../clock.ts'

/** File times advance in ticks, so a second write within this long of the first may not show. */
const TICK_MS = 25
/** The same, on file systems that keep whole seconds. */
const COARSE_TICK_MS = 2100

/**
 * Equal to an earlier stamp only if nobody has written the files since. A file written too recently
 * to tell gets a stamp that equals nothing.
 */
export function stampOf(files: string[]): string | symbol {
  let stamp = ''
  for (const file of files) {
    const stats = statSync(file, { bigint: true, throwIfNoEntry: false })
    if (!stats) continue
    const tick = stats.mtimeNs % 1_000_000_000n === 0n ? COARSE_TICK_MS : TICK_MS
    if (Math.abs(wallClock() - Number(stats.mtimeMs)) < tick) return Symbol('too recent')
    stamp += `${stats.ino}:${stats.size}:${stats.mtimeNs}:${stats.ctimeNs};`
  }
  return stamp
}

/** Stamps a file that we have just written, dating it back a moment so that any later write shows. */
export function stampOwnWrite(file: string): string | symbol {
  try {
    // The fraction tells apart writes that fall within one millisecond.
    const time = (wallClock() - 2 * TICK_MS + Math.random()) / 1000
    utimesSync(file, time, time)
  } catch {
    // Only its owner may date a file. The stamp then equals nothing, which costs one more read.
  }
  return stampOf([file])
}
