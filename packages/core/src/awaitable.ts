import { AsyncLocalStorage } from 'node:async_hooks'
import { shared } from './copies.ts'

/**
 * Embedded backends answer at once and PostgreSQL later. Passing either along as it is keeps the
 * embedded path at one promise per public call.
 */
export type Awaitable<T> = T | Promise<T>

export function after<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return value instanceof Promise ? value.then(next) : next(value)
}

/** `try`/`catch` for a task that may or may not be asynchronous. */
export function attempt<T>(
  task: () => Awaitable<T>,
  recover: (error: unknown) => Awaitable<T>,
): Awaitable<T> {
  try {
    const result = task()
    return result instanceof Promise ? result.catch(recover) : result
  } catch (error) {
    return recover(error)
  }
}

/** What a user's callback returned, with a foreign thenable made a real promise. */
export function adopt<T>(value: T | PromiseLike<T>): Awaitable<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function'
    ? Promise.resolve(value)
    : (value as T)
}

/** Runs work outside the caller's async context. Whatever outlives a request must not keep that request alive. */
export const detached: <A extends unknown[], T>(work: (...args: A) => T, ...args: A) => T = shared(
  'detached',
  AsyncLocalStorage.snapshot(),
)

export function ignore(): void {}
