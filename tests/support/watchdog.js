import { syncBuiltinESMExports } from 'node:module'
import timers from 'node:timers'
import { beforeEach } from 'vitest'

// The watchdog frees any lock in the end, and so would hide one that a request failed to release.
// ShelveDB takes its timers when it loads, so this is a set-up file.

let awake = true
const realSetInterval = timers.setInterval
timers.setInterval = (callback, ...rest) =>
  realSetInterval(callback.name === 'inspectAll' ? () => awake && callback() : callback, ...rest)
syncBuiltinESMExports()

/** Keeps this process's watchdog asleep in each test, until that test calls `wakeWatchdog`. */
export function withoutWatchdog() {
  beforeEach(() => {
    awake = false
    return wakeWatchdog
  })
}

export function wakeWatchdog() {
  awake = true
}

/** Whether a writer gets the lock within `lockTimeout`: the shelf's, or with parallel writers that of the key `k`. */
export const isFree = (store) =>
  store
    .write((shelf) => shelf.lock('k').then(() => true))
    .catch((error) => (error.code === 'SHELVE_LOCK_TIMEOUT' ? false : Promise.reject(error)))
