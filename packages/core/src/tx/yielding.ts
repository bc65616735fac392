import type { Awaitable } from '../awaitable.ts'
import type { View } from '../backends/contract.ts'
import type { Changes } from '../kv/changes.ts'
import type { Key } from '../kv/keys.ts'
import type { Mode } from '../lock/read-write-lock.ts'
import { Checked } from './checked.ts'
import type { Engine, Opener } from './engine.ts'
import type { Isolation } from './isolation.ts'
import type { Locked } from './locked.ts'

const WAY_OUT =
  "The request had given up the lock, because others were waiting while its body was still arriving. Read the body before the shelf's first use."
const ADVICE = { key: WAY_OUT, range: WAY_OUT }

/** Holds the shelf's lock as `Locked` does, but can give it up. At its next use it takes the lock again, and is checked. */
export class Yielding extends Checked implements Isolation {
  constructor(engine: Engine, opener: Opener, mode: Mode, locked: Locked) {
    super(engine, opener, mode, ADVICE)
    this.adopt(locked)
  }

  get now(): number {
    return this.locked?.now ?? Date.now()
  }

  view(): Awaitable<View> {
    return this.locked ?? this.#return()
  }

  holds(key?: Key): boolean {
    return key === undefined && this.locked !== undefined
  }

  guards(): boolean {
    return false
  }

  stepAside(): void {
    if (this.locked) this.epoch++
    this.unlockShelf()
  }

  lockWrites(changes: Changes): void {
    this.reads.recall(changes)
  }

  check(locked: Locked, changes: Changes): Awaitable<void> {
    // It cannot have stepped aside since it read too much, and it was checked before that.
    if (this.epoch > 0 && !this.reads.overflowed) return this.assertAgrees(locked, locked.now, changes)
  }

  synced(changes: Changes): void {
    this.reads.restart(changes)
  }

  lockKeys(): void {}

  async #return(): Promise<Locked> {
    const locked = await this.lockShelf()
    try {
      await this.assertAgrees(locked, locked.now)
      return locked
    } catch (error) {
      this.unlockShelf()
      throw error
    }
  }
}
