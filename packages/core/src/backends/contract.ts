import type { Awaitable } from '../awaitable.ts'
import type { Changes } from '../kv/changes.ts'
import type { Key, Range } from '../kv/keys.ts'
import type { Readable } from '../kv/pages.ts'
import type { OuterLock } from '../lock/read-write-lock.ts'
import type { Slots } from '../lock/slots.ts'
import type { FormatVersion } from './features.ts'

export type FileBackendName = 'lmdb' | 'sqlite3' | 'gnu' | 'ndbm' | 'dbhash' | 'dumb'
/** The ways in which a shelf can be stored. */
export type BackendName = FileBackendName | 'memory' | 'postgres'

/** One consistent state, as a backend stores it. A record that fails its checksum comes as `DAMAGED`. */
export interface View extends Readable {
  /** A quicker `get` for a record of JSON that never expires: its text. Undefined for any other, and for none. */
  json?(key: Key): string | undefined
  /** Rejects with CORRUPT if the structure that holds the entries is damaged, and if the shelf has an unknown feature. */
  check?(): Awaitable<void>
  /** Bytes of the storage that hold nothing, where the format can tell. */
  free?(): number
  /** Walks a hash file in its own order, from the first key if none is given. */
  nextKey?(key: Key | undefined): Key | undefined
  /** Set once the view is lost, as with a dropped connection. */
  readonly failure?: Error | undefined
}

export type Pages = AsyncIterable<[Key, Buffer][]>

/** All that a shelf is to have in the place of what it has. If the pages throw, nothing changes. */
export interface Contents {
  /** For a shelf that is missing, or too damaged to tell its own. */
  readonly backend: FileBackendName
  readonly format: FormatVersion | undefined
  /** The permissions of the file that they are read from, if any. */
  readonly mode?: number | undefined
  /** The location that they are read from, if they are a shelf's. */
  readonly origin?: string
  /** Called once at most, unless there is an `origin`, with what the shelf turns out to support. A later entry replaces an earlier one. */
  pages(supports: Supports): Pages
  /** Told, under the lock, of the definitions of indexes that the shelf has had until then. */
  replacing?(definitions: Buffer | undefined): void
  /** Called once the pages are written, with the state so far, and again until it has no more changes. */
  amend?(state: Readable, format: FormatVersion | undefined): Promise<Changes | undefined>
}

/** What damage has cost: one key, any keys of a range, or with neither only the file's own bookkeeping. */
export type Loss = { reason: string; key?: Key; range?: Range }
/** What is left of a damaged shelf comes as entries and losses. */
export type Remains = [Key, Buffer][] | Loss

/** A shelf's files, to be read without their library, which damage could crash. */
export interface Wreck extends Pick<Backend, 'name' | 'location' | 'files' | 'format'> {
  /** Writers wait while it is read. A later entry replaces an earlier one. */
  remains(): AsyncIterable<Remains>
}

export interface Snapshot extends View {
  release(): void
}

/** The backend while its lock is held. */
export interface Session {
  /** Follows the session's own commits. */
  readonly view: View
  /** In a format that can have indexes, the record of `DEFINITIONS`, which every writer needs. The commit queue keeps it current. */
  definitions?: Buffer | undefined
  /** As the backend's, for the session's own state. Only where that costs next to nothing. */
  version?(): unknown
  /** Resolves once durable. With `last`, nobody will use the session again. */
  apply(changes: Changes, options: { last: boolean }): Awaitable<void>
  compact(): Awaitable<void>
  /** Milliseconds for which a batch should wait for the running writer. Default: none. */
  readonly linger?: number
  /** For the backend's `unlock` to call. */
  release(): void
}

export interface Supports {
  /** Python reads this format: values are pickled by default, and there is no room for expiry times. */
  python: boolean
  /** The most bytes that a key and its value may have together, where the format has a limit. */
  maxEntry?: number | undefined
  /** Commits leave the event loop, and the writer's reads, free to go on. */
  backgroundCommits?: boolean
}

/** How a backend lets readers go without the lock. */
export interface Snapshots {
  /** The snapshot holds every commit acknowledged so far. `firstReads` is a hint. */
  take(firstReads: readonly Key[] | undefined): Awaitable<Snapshot>
  /** Whether they are taken on a server. Such a one comes late, so the store's unfinished commits cannot be laid over it. */
  readonly remote: boolean
  /** For how many milliseconds a transaction may keep one while it waits for a key. */
  readonly idleLimit: number
}

export function embeddedSnapshots(take: () => Awaitable<Snapshot>): Snapshots {
  return { take, remote: false, idleLimit: Number.POSITIVE_INFINITY }
}

export interface Backend<S extends Session = Session> extends OuterLock<S> {
  readonly name: BackendName
  readonly supports: Supports
  /** Undefined for Python's formats and for memory. An upgrade changes it while the shelf is open. */
  readonly format: FormatVersion | undefined
  /** The files that hold the data, the main one first. */
  readonly files: string[]
  /** Undefined if readers need the lock. */
  readonly snapshots: Snapshots | undefined
  /** Present if others can share the shelf. Parallel writers call it once, and lock keys with what it gives. */
  slots?(): Slots | undefined
  /** Cheap, takes no lock, and differs after any commit by anyone. */
  version(): Awaitable<unknown>
  /** Bytes of storage in use. */
  size(): Awaitable<number>
  close(): Awaitable<void>
}

export interface BackendSettings {
  flag: 'r' | 'w' | 'c' | 'n'
  mode: number
  /** `every` also syncs each single write, which only gdbm offers. */
  durability: 'full' | 'relaxed' | 'every'
  /** Null to take no lock at all. */
  lockfile: string | undefined | null
  lockTimeout: number
  /** Whether a new file may get another format than lmdb, if that does not load. */
  anyFormat?: boolean
}
