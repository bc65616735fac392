import type { Awaitable } from '../awaitable.ts'
import type { OuterLock } from '../lock/read-write-lock.ts'
import type { Slots } from '../lock/slots.ts'
import type { Changes } from './changes.ts'
import type { Key, Range } from './keys.ts'

export type FileBackendName = 'lmdb' | 'sqlite3' | 'gnu' | 'ndbm' | 'dbhash' | 'dumb'
/** The ways in which a shelf can be stored. */
export type BackendName = FileBackendName | 'memory' | 'postgres'

/** The first entries of a range. With `more` there is at least one, and others may follow the last. */
export interface Page {
  entries: [Key, Buffer][]
  more: boolean
}

/** What a scan gives of each entry. `values` includes the keys. */
export type Reads = 'keys' | 'values'

/** One consistent state. Nobody may change a buffer that passes through here. */
export interface View {
  get(key: Key): Awaitable<Buffer | undefined>
  /** Required where `get` is asynchronous. */
  getMany?(keys: Key[]): Awaitable<(Buffer | undefined)[]>
  /** If only keys are read, the entries' buffers may be empty. */
  scan(range: Range, limit: number, reads: Reads): Awaitable<Page>
  count(range: Range): Awaitable<number>
  /** Rejects with CORRUPT if the structure that holds the entries is damaged. */
  check?(): Awaitable<void>
  /** Walks a hash file in its own order, from the first key if none is given. */
  nextKey?(key: Key | undefined): Key | undefined
  /** Where it is known, the backend's `revision` at the time of this state. */
  readonly revision?: number | undefined
  /** Set once the view is lost, as with a dropped connection. */
  readonly failure?: Error | undefined
}

export interface Snapshot extends View {
  release(): void
}

/** The backend while its lock is held. */
export interface Session {
  /** Follows the session's own commits. */
  readonly view: View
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

export interface Connections {
  /** Whether a new snapshot may have to wait until an older one has ended. */
  readonly scarce: boolean
  /** Whether it would have to now, if that is so. */
  readonly snapshotsFull: boolean
}

export interface Backend<S extends Session = Session> extends OuterLock<S> {
  readonly name: BackendName
  readonly supports: Supports
  /** The files that hold the data, the main one first. */
  readonly files: string[]
  /** Present if readers can go without the lock. Holds every commit acknowledged so far. `firstReads` is a hint. */
  readonly snapshot: ((firstReads?: readonly Key[]) => Awaitable<Snapshot>) | undefined
  /** Present if snapshots are taken on a server. */
  readonly connections?: Connections
  /** Present if others can share the shelf. Parallel writers call it once, and lock keys with what it gives. */
  slots?(): Slots | undefined
  /** A number for the newest state, which stands for no other state, and grows by one with each commit. NaN if unknown. */
  revision?(): number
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
