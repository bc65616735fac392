import { describe, onTestFinished } from 'vitest'
import { forBackends, NATIVE_BACKENDS, repeats } from './shelves.js'

/** Starts a worker that is closed after the test. Its `logged` has the errors that it has logged. */
export function workerOf(jobs, store, handler, options) {
  const logged = []
  const worker = jobs.work(store, handler, { logger: { error: (error) => logged.push(error) }, ...options })
  onTestFinished(() => worker.close({ timeout: 0 }))
  return Object.assign(worker, { logged })
}

export function forEachSetting(define, backends = repeats(NATIVE_BACKENDS, ['lmdb'])) {
  forBackends(backends, (backend) =>
    describe.each(['single', 'parallel'])('%s', (writers) => define(backend, writers)),
  )
}

export const listed = async (jobs, shelf, state) => (await jobs.page(shelf, { state })).jobs

export const never = () => new Promise(() => {})
