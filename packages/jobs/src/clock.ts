import * as timers from 'node:timers'

// Taken at load time, so that a worker goes on under a test's fake timers. Only what is due follows the global `Date`.
const { setTimeout, clearTimeout } = timers

/** The longest that a timer can wait. */
export const LONGEST_MS: number = 2 ** 31 - 1

/** Returns a function that cancels the call. */
export function later(milliseconds: number, callback: () => void): () => void {
  if (milliseconds > LONGEST_MS) return () => {}
  const timer = setTimeout(callback, milliseconds)
  return () => clearTimeout(timer)
}

/** The signal cuts it short, with no error. */
export function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve()
    const wake = () => {
      cancel()
      signal.removeEventListener('abort', wake)
      resolve()
    }
    const cancel = later(milliseconds, wake)
    signal.addEventListener('abort', wake)
  })
}
