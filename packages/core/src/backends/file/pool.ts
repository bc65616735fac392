import { ignore } from '../../awaitable.ts'
import { performance } from '../../clock.ts'
import { requirePackage } from '../../packages.ts'

/** A thread that is free takes work within microseconds. */
const PATIENCE_MS = 2

let pause: Int32Array | undefined
let probe: Buffer | undefined

/**
 * Whether libuv's pool has a free thread. The app may have filled it, as with password hashes, and whoever waits behind
 * those with the lock held stalls every process. The pool works in order, so if it does a trifle while we wait here,
 * it will also take what we give it before the app next runs.
 */
export function poolHasRoom(): boolean {
  const done = (bytes: Buffer) => bytes.some(Boolean)
  if (probe && !done(probe)) return false
  pause ??= new Int32Array(new SharedArrayBuffer(4))
  probe = Buffer.alloc(16)
  requirePackage<typeof import('node:crypto')>('node:crypto').randomFill(probe, ignore)
  const deadline = performance.now() + PATIENCE_MS
  while (!done(probe) && performance.now() < deadline) Atomics.wait(pause, 0, 0, 0.02)
  return done(probe)
}
