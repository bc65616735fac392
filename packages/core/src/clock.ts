import { performance as realPerformance } from 'node:perf_hooks'
import * as timers from 'node:timers'

/*
 * Test runners replace the global timers and clocks with ones that stand still. Commits and waits for locks must go on
 * all the same, so they use what is taken here at load time. Only expiry follows the global `Date`, which a test may move.
 */
export const setTimeout: typeof timers.setTimeout = timers.setTimeout
export const clearTimeout: typeof timers.clearTimeout = timers.clearTimeout
export const setInterval: typeof timers.setInterval = timers.setInterval
export const clearInterval: typeof timers.clearInterval = timers.clearInterval
export const setImmediate: typeof timers.setImmediate = timers.setImmediate
export const nextTick: (callback: () => void) => void = process.nextTick
export const performance: { now(): number } = { now: realPerformance.now.bind(realPerformance) }
/** The time of day, for comparing with that of files and of other processes. */
export const wallClock: () => number = Date.now

/** The longest that a timer can wait. Given more, or Infinity, Node fires it at once. */
export const LONGEST_MS: number = 2 ** 31 - 1

export function timerDelay(milliseconds: number): number {
  return Math.min(Math.max(milliseconds, 0), LONGEST_MS)
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds))
}

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve))
}
