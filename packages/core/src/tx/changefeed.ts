import type { Backend } from '../backends/contract.ts'
import { clearTimeout, setTimeout, timerDelay } from '../clock.ts'
import type { Changes } from '../kv/changes.ts'
import type { Key } from '../kv/keys.ts'

const POLL_MS = 100

/** Tells watchers when to look again. One poll of the backend's version serves them all. */
export class Changefeed {
  /** Goes up whenever a poll finds that someone has committed. */
  tick = 0
  /** True for as long as anyone waits. */
  polling = false
  readonly #backend: Backend
  readonly #waiting = new Map<() => void, Key[]>()
  #version: unknown

  constructor(backend: Backend) {
    this.#backend = backend
  }

  /** Resolves once `keys` may have changed since `tick`, or at the time `until`, or on the signal. */
  wait(keys: Key[], tick: number, until: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (tick !== this.tick || signal.aborted) return resolve()
      const wake = () => {
        this.#waiting.delete(wake)
        signal.removeEventListener('abort', wake)
        clearTimeout(alarm)
        resolve()
      }
      // It is also what keeps the process alive while someone waits.
      const alarm = setTimeout(wake, timerDelay(until - Date.now()))
      signal.addEventListener('abort', wake)
      this.#waiting.set(wake, keys)
      this.#schedule()
    })
  }

  /** A commit of this store need not wait for the next poll. */
  committed(changes: Changes): void {
    for (const [wake, keys] of this.#waiting) if (keys.some((key) => changes.get(key) !== undefined)) wake()
  }

  wakeAll(): void {
    this.tick++
    for (const wake of this.#waiting.keys()) wake()
  }

  #schedule(): void {
    if (this.polling) return
    this.polling = true
    setTimeout(() => this.#poll(), POLL_MS).unref()
  }

  async #poll(): Promise<void> {
    if (this.#waiting.size > 0) {
      const before = this.#version
      try {
        this.#version = await this.#backend.version()
      } catch {
        // The watchers' own reads will meet the failure, if it lasts.
        this.#version = Symbol('unknown')
      }
      if (this.#version !== before) this.wakeAll()
    }
    this.polling = false
    if (this.#waiting.size > 0) this.#schedule()
  }
}
