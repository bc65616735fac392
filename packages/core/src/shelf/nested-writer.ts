import type { Awaitable } from '../awaitable.ts'
import { Changes } from '../backends/changes.ts'
import type { Key } from '../backends/keys.ts'
import { fault } from '../errors.ts'
import { LayeredWriter } from './layered-writer.ts'
import type { Intent, Transaction, Writer } from './transaction.ts'

export function commitsWithOuter(call: string): Error {
  return fault(
    'UNSUPPORTED',
    `${call} cannot be used within shelf.transaction, whose writes are stored only when the outer transaction commits.`,
  )
}

/**
 * A transaction within another. It keeps its writes apart, reads through to the outer transaction, and commits
 * by handing its writes over. The outer transaction must not be used until this one has ended.
 */
export class NestedWriter extends LayeredWriter implements Transaction, Writer {
  protected readonly below: Transaction

  constructor(outer: Transaction) {
    super()
    this.below = outer
  }

  get writer(): Writer | undefined {
    return this.below.writer && this
  }

  get now(): number {
    return this.below.now
  }

  get epoch(): number | undefined {
    return this.below.epoch
  }

  holds(key?: Key): boolean {
    return this.below.holds(key)
  }

  /** The outer transaction keeps the locks, also if this one is undone. */
  lock(keys: readonly Key[], intent: Intent): Awaitable<void> {
    return this.below.writer?.lock?.(keys, intent)
  }

  nextKey(): never {
    throw fault('UNSUPPORTED', 'firstKey and nextKey cannot be used within transaction. Use keys instead.')
  }

  assertLive(): void {
    this.below.assertLive()
  }

  assertRoom(key: Key, value: Buffer | null, growth: number): void {
    this.below.writer?.assertRoom(key, value, this.changes.bytes + growth)
  }

  /** The outermost transaction tidies for all within it. */
  whenLocked(): void {}

  discard(): void {
    this.changes = new Changes()
  }

  sync(): never {
    throw commitsWithOuter('sync')
  }

  compact(): never {
    throw commitsWithOuter('reorganize')
  }

  commit(): void {
    this.assertLive()
    const { writer } = this.below
    if (this.changes.cleared) writer?.clear()
    writer?.changes.append(this.changes)
  }

  rollback(): void {
    this.discard()
  }
}
