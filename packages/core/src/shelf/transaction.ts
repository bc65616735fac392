import type { Awaitable } from '../awaitable.ts'
import type { Changes } from '../backends/changes.ts'
import type { Key, Page, Range } from '../backends/contract.ts'

export type Mode = 'read' | 'write'

/** What a handle reads through. Every call throws once it has ended or is lost. */
export interface Transaction {
  /** Present if it may write. */
  readonly writer: Writer | undefined
  get(key: Key): Awaitable<Buffer | undefined>
  getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]>
  scan(range: Range, limit: number, values: boolean): Awaitable<Page>
  count(range: Range): Awaitable<number>
  nextKey(key: Key | undefined): Awaitable<Key | undefined>
  check(): Awaitable<void>
  assertLive(): void
  /** Releases the lock at once. Resolves when all that it wrote or saw is durable. */
  commit(): Awaitable<void>
  /** Releases the lock at once. Resolves when all that it saw is durable. Does nothing after the end. */
  rollback(): Awaitable<void>
}

export interface Writer {
  /** Its own uncommitted writes. `sync`, `discard` and `clear` put a new object here. */
  readonly changes: Changes
  /** Null deletes. */
  put(key: Key, value: Buffer | null): void
  /** Throws `TOO_LARGE` unless the format can hold the entry, and the transaction can grow by `growth` bytes. */
  assertRoom(key: Key, value: Buffer | null, growth: number): void
  /** The values before its own uncommitted writes. */
  originals(keys: Key[]): Awaitable<(Buffer | undefined)[]>
  clear(): void
  /** Drops its uncommitted writes, and goes on. */
  discard(): void
  /** Commits, and goes on. */
  sync(): Awaitable<void>
  compact(): Promise<void>
}
