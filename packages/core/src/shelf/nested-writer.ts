import type { Awaitable } from '../awaitable.ts'
import { Changes } from '../backends/changes.ts'
import type { Key, Page, Range } from '../backends/contract.ts'
import { fault } from '../errors.ts'
import { countThrough, getManyThrough, scanThrough } from './overlay.ts'
import type { Transaction, Writer } from './transaction.ts'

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
export class NestedWriter implements Transaction, Writer {
  changes: Changes = new Changes()
  readonly #outer: Transaction

  constructor(outer: Transaction) {
    this.#outer = outer
  }

  get writer(): Writer | undefined {
    return this.#outer.writer && this
  }

  get(key: Key): Awaitable<Buffer | undefined> {
    this.assertLive()
    const changed = this.changes.get(key)
    return changed === undefined ? this.#outer.get(key) : (changed ?? undefined)
  }

  getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    this.assertLive()
    return getManyThrough((key) => this.changes.get(key), this.#outer, keys)
  }

  originals(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    return this.#outer.getMany(keys)
  }

  scan(range: Range, limit: number, values: boolean): Awaitable<Page> {
    return scanThrough([this.changes], this.#outer, range, limit, values)
  }

  count(range: Range): Awaitable<number> {
    return countThrough(this.changes, this.#outer, range)
  }

  nextKey(): never {
    throw fault('UNSUPPORTED', 'firstKey and nextKey cannot be used within transaction. Use keys instead.')
  }

  check(): Awaitable<void> {
    return this.#outer.check()
  }

  assertLive(): void {
    this.#outer.assertLive()
  }

  put(key: Key, value: Buffer | null): void {
    this.assertLive()
    this.assertRoom(key, value, this.changes.growth(key, value))
    this.changes.set(key, value)
  }

  assertRoom(key: Key, value: Buffer | null, growth: number): void {
    this.#outer.writer?.assertRoom(key, value, this.changes.bytes + growth)
  }

  clear(): void {
    this.discard()
    this.changes.clear()
  }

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
    const { writer } = this.#outer
    if (this.changes.cleared) writer?.clear()
    writer?.changes.append(this.changes)
  }

  rollback(): void {
    this.discard()
  }
}
