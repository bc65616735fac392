import type { Awaitable } from '../awaitable.ts'
import { Changes } from '../backends/changes.ts'
import type { Page, Reads } from '../backends/contract.ts'
import type { Key, Range } from '../backends/keys.ts'
import { countThrough, getManyThrough, scanThrough } from './overlay.ts'
import type { Detail, Readable, Scan } from './transaction.ts'

/** Keeps writes of its own, and reads through them to whatever lies below. */
export abstract class LayeredWriter {
  changes: Changes = new Changes()

  abstract assertLive(): void
  abstract assertRoom(key: Key, value: Buffer | null, growth: number): void
  /** The state before its own writes. */
  protected abstract readonly below: Readable

  get(key: Key, detail?: Detail): Awaitable<Buffer | undefined> {
    this.assertLive()
    const changed = this.changes.get(key)
    return changed === undefined ? this.below.get(key, detail) : (changed ?? undefined)
  }

  getMany(keys: Key[], detail?: Detail): Awaitable<(Buffer | undefined)[]> {
    this.assertLive()
    return getManyThrough((key) => this.changes.get(key), this.below, keys, detail)
  }

  scan(range: Scan, limit: number, reads: Reads): Awaitable<Page> {
    return scanThrough([this.changes], this.below, range, limit, reads)
  }

  count(range: Range): Awaitable<number> {
    return countThrough(this.changes, this.below, range)
  }

  put(key: Key, value: Buffer | null): void {
    this.assertLive()
    this.assertRoom(key, value, this.changes.growth(key, value))
    this.changes.set(key, value)
  }

  clear(): void {
    this.assertLive()
    this.changes = new Changes()
    this.changes.clear()
  }
}
