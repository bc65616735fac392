import type { Awaitable } from '../awaitable.ts'
import type { Changes } from '../kv/changes.ts'
import type { Key } from '../kv/keys.ts'
import type { Readable } from '../kv/pages.ts'
import { Checked } from './checked.ts'
import type { Locked } from './locked.ts'

/** Holds the shelf's lock as `Locked` does, but can give it up. At its next use it takes the lock again, and is checked. */
export class Yielding extends Checked {
  get now(): number {
    return this.locked?.now ?? Date.now()
  }

  get state(): Locked | undefined {
    return this.locked
  }

  async findState(): Promise<Locked> {
    const locked = await this.lockShelf()
    try {
      await super.check(locked, locked.now)
      return locked
    } catch (error) {
      this.unlockShelf()
      throw error
    }
  }

  holds(key?: Key): boolean {
    return key === undefined && this.locked !== undefined
  }

  guards(): boolean {
    return false
  }

  stepAside(_reason: () => unknown): void {
    if (this.locked) this.epoch++
    this.unlockShelf()
  }

  lockKeys(_keys: readonly Key[]): Awaitable<void> {}
  lockWrites(_changes: Changes): Awaitable<void> {}

  override check(state: Readable, at: number, writes?: Changes): Awaitable<void> {
    // It cannot have stepped aside since it read too much, and it was checked before that.
    if (this.epoch > 0 && !this.reads.overflowed) return super.check(state, at, writes)
  }
}
