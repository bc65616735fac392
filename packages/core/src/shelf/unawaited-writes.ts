import { ignore } from '../awaitable.ts'
import { setImmediate } from '../clock.ts'
import { messageOf, warn } from '../errors.ts'
import type { Owner } from './handle.ts'

/** The promise of a write, which knows whether anyone has looked at it. */
class WatchedWrite<T> extends Promise<T> {
  observed = false
  failed = false

  static override get [Symbol.species](): PromiseConstructor {
    return Promise
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<A = T, B = never>(
    fulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.observed = true
    return super.then(fulfilled, rejected)
  }
}

/** A write that fails while nobody awaits it must fail its transaction, or the rest would be stored without it. */
export class UnawaitedWrites {
  /** Writes that did not succeed at once, until they do or their failure has been seen. */
  readonly #writes = new Set<WatchedWrite<unknown>>()

  /** Gives the promise for the user. Its failure is never an unhandled rejection, which would end the process. */
  watch<T>(result: Promise<T>, owner: Owner): Promise<T> {
    const write: WatchedWrite<T> = new WatchedWrite<T>((resolve, reject) => {
      result.then(
        (value) => {
          this.#writes.delete(write)
          resolve(value)
        },
        (error) => {
          write.failed = true
          reject(owner.present(error))
          setImmediate(() => {
            if (write.observed) this.#writes.delete(write)
            else warn(`A write that nobody awaited failed. ${messageOf(error)}`)
          })
        },
      )
    })
    write.catch(ignore)
    write.observed = false
    this.#writes.add(write)
    return write
  }

  /** Rejects with the first failure that nobody has seen. Each is reported once. */
  check(): Promise<void> | undefined {
    if (this.#writes.size === 0) return undefined
    // A failure is recorded, and `await` looks at a promise, one microtask after the fact.
    return Promise.resolve()
      .then(ignore)
      .then(() => {
        const unseen = [...this.#writes].find((write) => write.failed && !write.observed)
        if (unseen) this.forgetFailures()
        return unseen?.then(ignore)
      })
  }

  forgetFailures(): void {
    for (const write of this.#writes) if (write.failed) this.#writes.delete(write)
  }
}
