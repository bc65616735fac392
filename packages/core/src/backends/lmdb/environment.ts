import { closeSync, existsSync, fstatSync, openSync } from 'node:fs'
import { dirname } from 'node:path'
import { ignore } from '../../awaitable.ts'
import { lmdbLibrary } from '../../binaries.ts'
import { clearTimeout, performance, setTimeout } from '../../clock.ts'
import { codeOf, damaged, fault, messageOf, systemFault } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import { DAMAGED } from '../../kv/damage.ts'
import { DEFINITIONS, type Key } from '../../kv/keys.ts'
import { flock } from '../../lock/flock.ts'
import { createForOwner } from '../../lock/side-file.ts'
import { verified } from '../checksum.ts'
import type { BackendSettings } from '../contract.ts'
import type { FormatVersion } from '../features.ts'
import { mayWrite } from '../file/disk.ts'
import { addressSpaceIsLimited, assertAddressSpace } from './address-space.ts'
import { BacklogMemory } from './backlog.ts'
import { commit } from './commit.ts'
import { keepFromChildren } from './descriptors.ts'
import { readCommit, readMeta, readMetaAtRest } from './header.ts'
import { RETIRING_KEY } from './keys.ts'
import { closeDatabase, type Database, openDatabase } from './layout.ts'
import { readFormat, readTally, versionRecord } from './own-records.ts'
import { identityOf, pinForCommit, whilePinned } from './pin.ts'
import { assertOwnProcessId, holdReaderTable, type ReaderTable } from './reader-table.ts'
import { LmdbSnapshot } from './snapshot.ts'
import { fileOf, linksAndSizeOf } from './status.ts'
import { finishSwap, Succession } from './swap.ts'
import { TextCache } from './text-cache.ts'
import { verifyTrees } from './verify.ts'
import { endsFarTooSoon } from './walk.ts'

/** Pages verified at open: all of a file of up to 32 MB, and the top of a larger one's trees. */
export const OPEN_BUDGET = 8192
/** An unused snapshot is dropped after this long, as it keeps writers from reusing pages. Readers look this often whether the file is still in place. */
export const IDLE_MS = 20
/** An open waits for another's commit at least this long, so that a short `lockTimeout` does not fail readers. */
const OPEN_PATIENCE_MS = 2000
const NO_META_SYNC = 0x40000
const MDB_DAMAGE = [-30797, -30796, -30793]
/**
 * While the library rewrites its list of free pages, it may read that list in mid-change, and then gives up the commit with
 * one of these. It takes several processes that make large commits. After a small commit the list has another shape.
 */
const MDB_FREE_LIST = [-30781, -30782, -30798]
const MOST_TRIES = 4
const MDB_READERS_FULL = -30790

/** LMDB must have a file open only once in a process. Between threads, lmdb-js sees to that. */
const environments = new Map<string, Environment>()
/** The file closed last, as it was then. A program that opens it for each use need not verify it each time. */
let lastClosed: string | undefined

/** One data file as LMDB has it open. It closes when its last store and snapshot let go. */
export class Environment {
  readonly db: Database
  readonly path: string
  readonly identity: string
  readonly cache: TextCache = new TextCache()
  readonly backlogMemory: BacklogMemory = new BacklogMemory()
  /** False where we may not write the reader table: writers then cannot know of our snapshots. */
  readonly registered: boolean
  /** Whether commits leave the meta page unsynced. Whoever opened the file first decided. */
  readonly relaxed: boolean
  readonly succession: Succession
  /** A file never changes its format. An upgrade puts another in its place. */
  format: FormatVersion = 1
  /** Why nothing may be written after the newest snapshot, if that is so. */
  refusal: Error | undefined
  /** The record of `DEFINITIONS` in the newest snapshot. */
  definitions: Buffer | undefined
  suspects: readonly Key[] = []
  /** The file's, when the newest snapshot was taken. */
  size = 0
  /** When the reader slots of killed processes were last freed. */
  readersCheckedAt = 0
  readonly #fd: number
  readonly #file: string | undefined
  readonly #pageSize: number
  #table: ReaderTable | undefined
  #users = 1
  #verifying: Promise<void> | undefined
  #verified = false
  #freeListMayBeEmpty = true
  /** A commit that is known to have no mark of retiring, and this format, these features and these definitions. */
  #familiar = Number.NaN
  #shared: LmdbSnapshot | undefined
  #idle: NodeJS.Timeout | undefined
  /** When the file's name must next be looked at. */
  #lookAgainAt = 0
  #closing: Promise<void> | undefined

  static async open(path: string, settings: BackendSettings): Promise<Environment> {
    // A close may wait for libuv's pool, and with the pin held that would keep every process from committing.
    await environments.get(identityOf(path) ?? '')?.closed
    const environment =
      Environment.#share(identityOf(path) ?? '') ??
      (await whilePinned(path, Math.max(settings.lockTimeout, OPEN_PATIENCE_MS), async (fd) => {
        const identity = identityOf(fd) ?? ''
        const shared = Environment.#share(identity)
        if (shared) return shared
        await environments.get(identity)?.closed
        const meta = readMetaAtRest(fd, path)
        const { pageSize, lastPage } = meta
        // LMDB maps all that the header claims, before the usual verifying.
        if (endsFarTooSoon(fd, meta)) await verifyTrees(fd, path, meta, OPEN_BUDGET)
        if (addressSpaceIsLimited()) assertAddressSpace(path, (lastPage + 1) * pageSize)
        finishSwap(path, identity)
        return new Environment(path, identity, pageSize, settings)
      }))
    try {
      await environment.#validate()
      return environment
    } catch (error) {
      environment.release()
      await environment.closed
      throw error
    }
  }

  static #share(identity: string): Environment | undefined {
    const known = environments.get(identity)
    return known && known.#users > 0 ? known.#retain() : undefined
  }

  private constructor(
    path: string,
    identity: string,
    pageSize: number,
    { mode, durability }: BackendSettings,
  ) {
    const table = `${path}-lock`
    this.path = path
    this.#pageSize = pageSize
    this.identity = identity
    this.registered = mayWrite(existsSync(table) ? table : dirname(path))
    // Writable whenever allowed, whatever the flag, since a later store shares this environment.
    const readOnly = !this.registered || !mayWrite(path)
    if (this.registered) {
      createForOwner(table, { mode, data: path })
      assertOwnProcessId(table, path)
    }
    this.db = openDatabase(path, mode, { readOnly, noMetaSync: durability === 'relaxed' })
    keepFromChildren(identity)
    this.#fd = openSync(path, 'r')
    this.#file = fileOf(this.#fd)
    const { nativeAddon } = lmdbLibrary as unknown as {
      nativeAddon: { getEnvFlags(address: number): number }
    }
    const { env } = this.db as unknown as { env: { address: number } }
    this.relaxed = (nativeAddon.getEnvFlags(env.address) & NO_META_SYNC) !== 0
    this.db.useReadTransaction().done()
    if (this.registered) this.#table = holdReaderTable(table)
    this.succession = new Succession(path)
    environments.set(identity, this)
  }

  get closed(): Promise<void> | undefined {
    return this.#closing
  }

  /** The low 32 bits of the newest commit's number. NaN where that cannot be read from shared memory. */
  get latest(): number {
    return this.#table?.latest() ?? Number.NaN
  }

  /** Whether the file still has its name. */
  get inPlace(): boolean {
    return fileOf(this.path) === this.#file || identityOf(this.path) === this.identity
  }

  /** The number of the commit that a new snapshot sees. The file may already have a later one. */
  version(): number {
    return this.#table?.latest() || (this.registered ? this.#newestAmongReaders() : this.#newestInFile())
  }

  /** Differs after any commit, also in a file that succeeds this one. */
  stamp(): string {
    return `${this.identity}:${this.version()}`
  }

  /** Undefined if the file has been deleted or succeeded. That may have been for damage, so it is then left untouched. */
  current(): LmdbSnapshot | undefined {
    // Read before the snapshot is taken, so that the snapshot is at least this new.
    const latest = this.#table?.latest() ?? Number.NaN
    const now = performance.now()
    const lookedLately = now < this.#lookAgainAt
    if (lookedLately && this.#shared?.commit === latest) {
      this.#shared.users++
      return this.#shared
    }
    const { size, nlink } = linksAndSizeOf(this.#fd)
    const looks = nlink === 0 || !lookedLately
    if (looks && !this.inPlace && (nlink === 0 || this.succession.happened())) return undefined
    if (looks) this.#lookAgainAt = now + IDLE_MS
    return this.#renew(latest, size)
  }

  snapshot(): LmdbSnapshot {
    return this.current() ?? this.#renew(this.latest, linksAndSizeOf(this.#fd).size)
  }

  /** Waits up to `timeout` for a process that is opening the file. `changes` are those that `write` makes to the shelf's keys. */
  async commit(timeout: number, write: () => void, changes?: Changes): Promise<void> {
    const { cache } = this
    try {
      const pinned = pinForCommit(this.#fd, this.path, timeout)
      if (pinned) await pinned
      if (addressSpaceIsLimited()) this.#assertRoomFor(changes)
      if (this.#freeListMayBeEmpty) await this.#startFreeList()
      for (let tries = 1; ; tries++) {
        try {
          if (tries > 1) await this.#commitLittle()
          return await this.#commitOnce(write, changes)
        } catch (error) {
          if (tries === MOST_TRIES || !MDB_FREE_LIST.includes(codeOf(error) as number)) throw error
          if (cache.wanted) cache.follow(this.latest)
        }
      }
    } catch (error) {
      throw this.translate(error)
    } finally {
      if (cache.wanted) cache.follow(this.latest)
      flock.unlock(this.#fd)
    }
  }

  /**
   * A commit is written to the file first, and then published in the table from which snapshots start. If its process
   * dies in between, LMDB publishes it at the start of the next write, which is after our writer has done its reading.
   * So a writer that has taken the lock asks this before it reads.
   */
  hasCommitAfter(snapshot: LmdbSnapshot): boolean {
    // With no table to tell which commit the snapshot has, it may be from before another's publishing.
    if (Number.isNaN(snapshot.commit)) return true
    const next = (snapshot.commit + 1) | 0
    return ((readCommit(this.#fd, this.path, this.#pageSize, next & 1) - next) | 0) >= 0
  }

  /** An empty commit writes nothing, and needs no pin. */
  publishKilledCommit(): Promise<unknown> | undefined {
    if ((this.version() | 0) === this.#newestInFile()) return undefined
    return commit(this.db, ignore).catch((error) => Promise.reject(this.translate(error)))
  }

  unshare(): void {
    const shared = this.#shared
    this.#shared = undefined
    shared?.release()
  }

  async verify(budget: number): Promise<void> {
    const before = this.#newestInFile()
    this.#measure(linksAndSizeOf(this.#fd).size)
    // Opening a transaction touches no page of the trees, and keeps them all from being reused.
    this.db.resetReadTxn()
    const pin = this.db.useReadTransaction()
    this.#retain()
    try {
      const suspects = await verifyTrees(this.#fd, this.path, readMeta(this.#fd, this.path), budget)
      if (!this.#verified) this.suspects = suspects
    } catch (error) {
      // Writers do not know of an unregistered reader, and may have reused the pages. Only an open verifies without the lock.
      if (this.registered || this.#newestInFile() === before) throw error
    } finally {
      pin.done()
      this.release()
    }
  }

  translate(error: unknown): Error {
    const code = codeOf(error) as number
    if (MDB_DAMAGE.includes(code)) return damaged(this.path, messageOf(error), error)
    if (code !== MDB_READERS_FULL) return systemFault(error, this.path)
    const advice = 'Close handles when they are done.'
    return fault('TOO_LARGE', `Too many different snapshots of the shelf are open. ${advice}`, {
      cause: error,
    })
  }

  release(): void {
    if (--this.#users > 0) return
    clearTimeout(this.#idle)
    this.cache.close()
    if (this.#verified && this.suspects.length === 0) lastClosed = this.#state()
    this.#closing = closeDatabase(this.db).finally(() => {
      this.#table?.close()
      closeSync(this.#fd)
      environments.delete(this.identity)
    })
  }

  /**
   * A compaction leaves the list of free pages empty. If the next commit frees more pages than one leaf can list, the library
   * looks for room in that leaf before it has an entry, reads past it, and crashes. So a small commit goes first.
   */
  async #startFreeList(): Promise<void> {
    const { free, commit: last } = readMeta(this.#fd, this.path)
    if (free.root === undefined && last > 1) await this.#commitLittle()
    this.#freeListMayBeEmpty = false
  }

  #commitLittle(): Promise<unknown> {
    return commit(this.db, () => this.db.put(...versionRecord(this.format)))
  }

  async #commitOnce(write: () => void, changes: Changes | undefined): Promise<void> {
    // The lock is held, so the next commit is this one.
    if (changes && this.cache.wanted) this.cache.expect(this.latest, changes)
    const redefines = changes?.cleared || (changes?.hasReserved && changes.has(DEFINITIONS))
    const staysFamiliar = changes && !redefines && this.#familiar === this.#table?.latest()
    await commit(this.db, write, changes?.size)
    if (staysFamiliar) this.#familiar = this.#table?.latest() ?? Number.NaN
  }

  /** Each line of LMDB's list ends with the commit that a reader sees, and a new reader sees the newest. */
  #newestAmongReaders(): number {
    const snapshot = this.snapshot()
    try {
      return Math.max(...(this.db.readerList().match(/ \d+$/gm) ?? []).map(Number))
    } finally {
      snapshot.release()
    }
  }

  #newestInFile(): number {
    const [even = 0, odd = 0] = [0, 1].map((page) => readCommit(this.#fd, this.path, this.#pageSize, page))
    return ((odd - even) | 0) > 0 ? odd : even
  }

  /** A commit copies the pages on the way to each key, in memory first, and may leave new pages half empty. */
  #assertRoomFor(changes: Changes | undefined): void {
    const copied = Math.min(this.size, 4 * ((changes?.size ?? 0) + 4) * this.#pageSize)
    const growth = copied + 2 * (changes?.bytes ?? 0)
    const remaps = this.size + growth >= this.#mapped
    assertAddressSpace(this.path, growth + (remaps ? 2 * this.size + 4 * growth : 0))
  }

  get #mapped(): number {
    return (this.db as unknown as { env: { info(): { mapSize: number } } }).env.info().mapSize
  }

  /** Call it before LMDB begins a transaction. Touching a page that the file has lost would raise SIGBUS. */
  #measure(size: number): void {
    if (size < this.size) throw damaged(this.path, 'it was cut short while open')
    if (size > this.size && addressSpaceIsLimited() && size > this.#mapped)
      assertAddressSpace(this.path, 2 * size)
    this.size = size
  }

  #renew(latest: number, size: number): LmdbSnapshot {
    if (this.#shared) this.unshare()
    if (size !== this.size) this.#measure(size)
    try {
      this.#shared = new LmdbSnapshot(this, latest)
    } catch (error) {
      throw this.translate(error)
    }
    this.#users++
    this.#idle ??= setTimeout(() => {
      this.#idle = undefined
      this.unshare()
    }, IDLE_MS).unref()
    const shared = this.#shared
    if (latest !== this.#familiar) this.#readOwnRecords(shared)
    shared.users++
    return shared
  }

  #readOwnRecords(snapshot: LmdbSnapshot): void {
    try {
      const { format, refusal } = readFormat(this.path, snapshot.read)
      this.format = format
      this.refusal = refusal
      const definitions = format > 1 ? snapshot.read(DEFINITIONS) : undefined
      // Only a shelf with indexes tallies the user's keys, so its definitions have then lost their name.
      const lost = format > 1 && !definitions && readTally(snapshot.read)?.of === 'user'
      this.definitions = lost ? DAMAGED : definitions && verified(DEFINITIONS, definitions)
      snapshot.retiring = snapshot.read(RETIRING_KEY) !== undefined
      if (!snapshot.retiring) this.#familiar = snapshot.commit
    } catch (error) {
      this.unshare()
      throw error
    }
  }

  #state(): string {
    const { size, mtimeNs, ctimeNs } = fstatSync(this.#fd, { bigint: true })
    return `${this.identity}:${size}:${mtimeNs}:${ctimeNs}`
  }

  #retain(): this {
    this.#users++
    return this
  }

  async #validate(): Promise<void> {
    this.#verifying ??= this.#state() === lastClosed ? undefined : this.verify(OPEN_BUDGET)
    await this.#verifying
    this.#verified = true
    // The first snapshot learns the format, too late for its own reads.
    this.snapshot().release()
    this.unshare()
  }
}
