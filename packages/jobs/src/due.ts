import type { Shelf, Store } from '@shelvedb/core'
import { later } from './clock.ts'

/** The time of day can jump, so a wait looks at it this often. */
const CLOCK_CHECK_MS = 250

/** Watches a query until the time that it gives has come. Only reads. Returns undefined if it is time to look again. */
export async function untilDue<T extends { due: number }>(
  store: Store,
  look: (shelf: Shelf) => Promise<T>,
  signal: AbortSignal,
): Promise<T | undefined> {
  const watch = new AbortController()
  const stop = () => watch.abort()
  let cancel = () => {}
  const wakeAt = (time: number): void => {
    const left = time - Date.now()
    if (left <= 0) stop()
    else if (left < Number.POSITIVE_INFINITY)
      cancel = later(Math.min(left, CLOCK_CHECK_MS), () => wakeAt(time))
  }
  signal.addEventListener('abort', stop)
  try {
    for await (const outlook of store.watch(look, { signal: watch.signal })) {
      cancel()
      if (outlook.due <= Date.now() && !signal.aborted) return outlook
      wakeAt(outlook.due)
    }
    return undefined
  } finally {
    cancel()
    signal.removeEventListener('abort', stop)
  }
}
