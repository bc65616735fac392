import { AsyncLocalStorage } from 'node:async_hooks'
import { type Awaitable, adopt } from '../awaitable.ts'
import { shared } from '../copies.ts'
import type { ShelveError } from '../errors.ts'
import type { Handle } from './handle.ts'

/** The queues of the callbacks that the running code was started from. */
const callbacks = shared('callbacks', new AsyncLocalStorage<CallQueue[]>())

const CALLBACK_ENDED = 'The callback has ended.'

/**
 * Runs a handle's calls one at a time, in the order made. A call that finds the queue empty runs at once.
 *
 * A call may run a user's callback, and that callback may use the shelf. Those calls would wait for ever
 * behind the call that waits for them, so the callback gets an inner queue. As a queue runs one call at a
 * time, it has one inner queue at most, and the queues form a chain.
 */
export class CallQueue {
  readonly handle: Handle
  /** Set once the queue takes no more of the user's calls. Those already made still run. */
  closedBecause: string | undefined
  /** The queue of the callback that is running, if one is. */
  inner: CallQueue | undefined
  /** Whether a callback within its calls has been undone. */
  hasUndone = false
  aborted: ShelveError | undefined
  /** Resolves when every call so far has finished. Undefined if they have. */
  #last: Promise<void> | undefined
  /** How to reject each unfinished call. */
  #unfinished: Set<(error: unknown) => void> | undefined
  #onStack = false
  #undone = false
  #outer: CallQueue | undefined
  /** Told if the call that is running now fails. */
  #witness: ((error: unknown) => void) | undefined

  constructor(handle: Handle) {
    this.handle = handle
  }

  /** Whether every call so far has finished. */
  get idle(): boolean {
    return !this.#last && !this.#onStack
  }

  /** The callback that it served has failed, and what that wrote was undone. */
  undo(): void {
    this.#undone = true
    for (let queue = this.#outer; queue; queue = queue.#outer) queue.hasUndone = true
  }

  /** The queue for a call that the running code makes: that of the innermost callback it is part of. */
  forCaller(): CallQueue {
    let found: CallQueue = this
    for (let queue = this.inner; queue; queue = queue.inner) {
      if (queue.closedBecause === undefined && callbacks.getStore()?.includes(queue)) found = queue
    }
    return found
  }

  /** The queue of an undone callback within this queue's calls, if the running code was started from one. */
  undoneForCaller(): CallQueue | undefined {
    const started = callbacks.getStore()
    return started?.find((queue) => queue.#undone && queue.#isWithin(this))
  }

  /** Tells `witness` if any of the calls fails whose callbacks the running code is part of. */
  witnessCallsAround(witness: (error: unknown) => void): void {
    const innermost = this.forCaller()
    let queue: CallQueue | undefined = this
    for (; queue && queue !== innermost; queue = queue.inner) queue.#witness = witness
  }

  run<T>(task: (handle: Handle) => Awaitable<T>): Awaitable<T> {
    if (this.aborted) throw this.aborted
    if (this.#last)
      return this.#track(this.#last.then(() => (this.aborted ? Promise.reject() : task(this.handle))))
    // The task that is on the stack led here. It is known only after it returns whether it has finished.
    if (this.#onStack) return Promise.resolve().then(() => this.run(task))
    this.#onStack = true
    try {
      const result = task(this.handle)
      if (result instanceof Promise) return this.#track(result)
      this.#witness = undefined
      return result
    } catch (error) {
      this.#witness?.(error)
      this.#witness = undefined
      throw error
    } finally {
      this.#onStack = false
    }
  }

  /** Runs a callback as part of the running call. Finishes once the callback's own calls, on `inner`, have too. */
  callBack<A, T>(inner: CallQueue, callback: (argument: A) => T | PromiseLike<T>, argument: A): Awaitable<T> {
    if (this.inner) return this.inner.callBack(inner, callback, argument)
    if (this.aborted) throw this.aborted
    this.inner = inner
    inner.#outer = this
    const around = callbacks.getStore()
    let result: Awaitable<T>
    try {
      // A thenable's own `then` is part of the callback too.
      result = callbacks.run(around ? [...around, inner] : [inner], () => adopt(callback(argument)))
    } catch (error) {
      result = Promise.reject(error)
    }
    if (result instanceof Promise || inner.#last)
      return Promise.resolve(result).finally(() => this.#leave(inner))
    this.#leave(inner)
    return result
  }

  /** Rejects every unfinished call, whatever it is waiting for, and every later one. */
  abort(error: ShelveError): void {
    this.aborted = error
    this.inner?.abort(error)
    for (const reject of this.#unfinished ?? []) reject(error)
  }

  #leave(inner: CallQueue): Awaitable<void> {
    inner.closedBecause ??= CALLBACK_ENDED
    if (inner.#last) return inner.#last.then(() => this.#leave(inner))
    this.inner = undefined
  }

  #track<T>(result: Promise<T>): Promise<T> {
    this.#unfinished ??= new Set()
    const unfinished = this.#unfinished
    return new Promise((resolve, reject) => {
      const finish = (settle: (outcome: never) => void, outcome: unknown) => {
        if (settle === reject) this.#witness?.(outcome)
        this.#witness = undefined
        unfinished.delete(reject)
        if (unfinished.size === 0) this.#last = undefined
        settle(outcome as never)
      }
      unfinished.add(reject)
      this.#last = result.then(finish.bind(undefined, resolve), finish.bind(undefined, reject))
    })
  }

  #isWithin(outer: CallQueue): boolean {
    return this.#outer !== undefined && (this.#outer === outer || this.#outer.#isWithin(outer))
  }
}
