import { beforeEach } from 'vitest'

// The watchdog frees any lock in the end, and so would hide one that a request failed to release.

let awake = true
const realSetInterval = globalThis.setInterval
globalThis.setInterval = (callback, ...rest) =>
  realSetInterval(callback.name === 'inspectAll' ? () => awake && callback() : callback, ...rest)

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
