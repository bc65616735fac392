import type { Awaitable } from '../awaitable.ts'
import { clearTimeout, setTimeout, timerDelay } from '../clock.ts'
import { fault } from '../errors.ts'

/** Takes a lock outside any store's queue. `purpose` completes "waiting to". */
export async function lockWithin<T>(
  acquire: (wait: { signal: AbortSignal }) => Awaitable<T>,
  lock: { holder(): string },
  timeout: number,
  purpose: string,
): Promise<T> {
  const wait = new AbortController()
  const { signal } = wait
  const timer = setTimeout(() => wait.abort(), timerDelay(timeout))
  try {
    return await acquire({ signal })
  } catch (error) {
    if (!signal.aborted) throw error
    throw fault('LOCK_TIMEOUT', `Gave up after ${timeout} ms of waiting to ${purpose}: ${lock.holder()}.`)
  } finally {
    clearTimeout(timer)
  }
}
