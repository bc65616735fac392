import type { Awaitable } from '../awaitable.ts'
import type { Changes } from '../backends/changes.ts'
import type { Page, Reads } from '../backends/contract.ts'
import type { Key, Range } from '../backends/keys.ts'
import type { Mode } from '../lock/read-write-lock.ts'

export type { Mode }

/**
 * How a transaction begins. With parallel writers, a `tentative` one is a reader that may become a writer, and an
 * `exclusive` one a writer that holds the shelf's lock throughout. Otherwise they are a reader and a writer.
 */
export type Opening = Mode | 'tentative' | 'exclusive'

/** Says that the user learns less than the whole record from a read: only whether the key exists, or nothing. */
export type Detail = 'presence' | 'bookkeeping'
/** What a key is locked for: to write it in any case, to read it and perhaps write it, or perhaps to stand for others. */
export type Intent = 'write' | 'read' | 'guard'

/** How far the user of a scan has come. What was fetched beyond that has not been read. */
export interface Progress {
  /** Whether the user sees values, or only keys. */
  readonly values: boolean
  last: Key | undefined
  /** Whether the user has been told that the range has no more. */
  exhausted: boolean
  stopped: boolean
}

export interface Scan extends Range {
  progress?: Progress
  /** Says that the user learns nothing from it. */
  bookkeeping?: boolean
}

/** A backend's view, or a transaction. */
export interface Readable {
  get(key: Key, detail?: Detail): Awaitable<Buffer | undefined>
  getMany?(keys: Key[], detail?: Detail): Awaitable<(Buffer | undefined)[]>
  scan(range: Scan, limit: number, reads: Reads): Awaitable<Page>
  count(range: Range): Awaitable<number>
}

/** What a handle reads through. Every call throws once it has ended or is lost. */
export interface Transaction extends Required<Readable> {
  /** Present if it may write. */
  readonly writer: Writer | undefined
  /** The time by which it tells what has expired. Unless it is the one writer, that is when its state was the newest. */
  readonly now: number
  /** True if it is no more than a reader of a snapshot, and so ends at once and cannot fail to. */
  readonly onlySnapshot?: boolean
  /** Changes when it moves to another state, after which a page that was fetched but not yet read is stale. */
  readonly epoch?: number | undefined
  /** Set once it has met a conflict, and can store nothing more. */
  readonly conflict?: Error | undefined
  /** Whether a `sync` has stored writes that a conflict therefore cannot undo. */
  readonly synced?: boolean
  /** Present if it can become a writer and keep what it has read. */
  becomeWriter?(): void
  /** Whether it holds the key's lock, or without a key the shelf's. */
  holds(key?: Key): boolean
  /** Gives up the shelf's lock until its next use. False if it cannot. */
  stepAside?(): boolean
  /** The JSON text of the key's record, if an earlier reader's `offer` has left it in the store's cache. */
  cached?(key: Key): string | undefined
  offer?(key: Key, record: Buffer): void
  /** Walks a hash file in its own order. */
  nextKey?(key: Key | undefined): Awaitable<Key | undefined>
  check?(): Awaitable<void>
  assertLive(): void
  /** Releases the lock at once. Resolves when all that it wrote or saw is durable. */
  commit(): Awaitable<void>
  /** Releases the lock at once. Resolves when all that it saw is durable. Does nothing after the end. */
  rollback(): Awaitable<void>
}

/** A writer that holds the shelf's lock, and so may do ShelveDB's own bookkeeping. */
export interface LockedWriter extends Transaction, Writer {
  /** How many changes of earlier writers are waiting for the disk with it. */
  readonly backlog: number
  /** The values before its own uncommitted writes. */
  originals(keys: Key[]): Awaitable<(Buffer | undefined)[]>
  compact(): Promise<void>
}

export type Tidy = (locked: LockedWriter) => Awaitable<void>

export interface Writer {
  /** Its own uncommitted writes. `sync`, `discard` and `clear` put a new object here. */
  readonly changes: Changes
  /** Null deletes. */
  put(key: Key, value: Buffer | null): void
  /** Throws `TOO_LARGE` unless the format can hold the entry, and the transaction can grow by `growth` bytes. */
  assertRoom(key: Key, value: Buffer | null, growth: number): void
  /** Present if there are writers beside it. Keeps them from the keys, and brings its view of those up to date. */
  lock?(keys: readonly Key[], intent: Intent): Awaitable<void>
  /** Present if others may have written since its last `sync`. Makes its commit depend on a record read before that. */
  relyOn?(key: Key, record: Buffer): void
  /** Runs `work`, which will read `reads`, once the shelf's lock is held for the commit. That may be now. */
  whenLocked(work: Tidy, reads: readonly Key[]): Awaitable<void>
  clear(): void
  /** Drops its uncommitted writes, and goes on. */
  discard(): void
  /** Commits, and goes on. */
  sync(): Awaitable<void>
  compact?(): Promise<void>
}
