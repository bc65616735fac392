import { syncBuiltinESMExports } from 'node:module'
import timers from 'node:timers'
import { beforeAll, beforeEach } from 'vitest'

// The watchdog frees any lock in the end, and so would hide one that a request failed to release.
// ShelveDB takes its timers when it loads, so this is a set-up file.

let awake = true
let found = false
const realSetInterval = timers.setInterval
timers.setInterval = (callback, ...rest) => {
  if (callback.name !== 'inspectAll') return realSetInterval(callback, ...rest)
  found = true
  return realSetInterval(() => awake && callback(), ...rest)
}
syncBuiltinESMExports()

/** The watchdog is known only by its function's name, so one request must show that this is still right. */
async function assertFound() {
  const [{ Hono }, { shelve }] = await Promise.all([import('hono'), import('@shelvedb/hono')])
  const app = new Hono().use(shelve({ filename: ':memory:' }))
  await app.get('/', async (c) => c.json(await c.var.shelve.has('k'))).request('/')
  if (!found)
    throw new Error('The watchdog no longer starts a timer for inspectAll, so it cannot be put to sleep.')
}

/** Keeps this process's watchdog asleep in each test, until that test calls `wakeWatchdog`. */
export function withoutWatchdog() {
  beforeAll(assertFound)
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
