import type { Awaitable } from '../awaitable.ts'
import { clearTimeout, setTimeout } from '../clock.ts'
import type { Changes } from '../kv/changes.ts'
import type { Key } from '../kv/keys.ts'
import { PARALLEL_ADVICE } from './conflict.ts'
import type { Engine, Opener } from './engine.ts'
import { Locker } from './keys/locker.ts'
import { Yielding } from './yielding.ts'

/** How long it waits for a key before it gives up what it holds, which the key's holder may be waiting for. */
const PATIENCE_MS = 50
const IMPATIENT = Symbol('impatient')

/**
 * A parallel writer that has kept losing on a range. It holds the shelf's lock from its first read, so that nothing can
 * change beside it, and still honours the key locks of others as far as that lets it get through.
 */
export class Exclusive extends Yielding {
  readonly #locker: Locker
  /** The keys that its user has locked. */
  readonly #asked = new Set<Key>()

  constructor(engine: Engine, opener: Opener) {
    super(engine, opener, 'write', PARALLEL_ADVICE)
    this.#locker = new Locker(engine.keyLocks, opener)
  }

  override holds(key?: Key): boolean {
    return key === undefined ? super.holds() : this.#locker.has(key)
  }

  override lockKeys(keys: readonly Key[]): Awaitable<void> {
    for (const key of keys) this.#asked.add(key)
    return this.#take(keys)
  }

  /** Unless it has stepped aside, it waits for no further key: their holders are waiting for it, and more would follow. */
  override lockWrites(changes: Changes): Awaitable<void> {
    if (this.epoch > 0 || !this.locked) return this.#take([...this.#asked, ...changes.userKeys()])
  }

  override stepAside(reason: () => unknown): void {
    super.stepAside(reason)
    this.#locker.interrupt(reason)
    this.#locker.release(0, this.basis)
  }

  #take(keys: readonly Key[]): Awaitable<void> {
    const holding = this.locked !== undefined || this.#locker.size > 0
    const waiting = this.#locker.take(keys, 'commit')
    if (!waiting || !holding) return waiting
    const timer = setTimeout(() => this.stepAside(() => IMPATIENT), PATIENCE_MS)
    const again = (error: unknown) => {
      if (error !== IMPATIENT) throw error
      this.assertOpen()
      return this.#locker.take([...this.#asked, ...keys], 'commit')
    }
    return waiting.finally(() => clearTimeout(timer)).catch(again)
  }
}
