import type { RangeOptions, Transaction } from 'lmdb'
import type { Awaitable } from '../../awaitable.ts'
import { nextTurn } from '../../clock.ts'
import { damaged } from '../../errors.ts'
import { DAMAGED } from '../../kv/damage.ts'
import { isWholeShelf, type Key, type Range } from '../../kv/keys.ts'
import { fillPage, inOrder, JSON_TEXT, NO_BYTES, type Page, type Reads } from '../../kv/pages.ts'
import { CHECKSUM_BYTES, passesChecksum, verified } from '../checksum.ts'
import type { Snapshot } from '../contract.ts'
import type { FormatVersion } from '../features.ts'
import { Backlog, BacklogMemory, mayBeLogged, meetsBacklog } from './backlog.ts'
import { DATA, END_OF_DATA, KEY_CEILING, OWN } from './keys.ts'
import type { Database } from './layout.ts'
import { readFormat, readTally, SIDES } from './own-records.ts'
import type { TextCache } from './text-cache.ts'

/** A long count gives the event loop a turn after this many keys. */
const STRIDE = 20_000

type TreeStats = Record<'treeBranchPageCount' | 'treeLeafPageCount' | 'overflowPages', number>
type Stats = TreeStats & { entryCount: number; pageSize: number; free: TreeStats }

export interface SnapshotOwner {
  readonly path: string
  readonly db: Database
  readonly cache: TextCache
  readonly backlogMemory: BacklogMemory
  readonly latest: number
  readonly size: number
  readonly format: FormatVersion
  /** The keys whose records failed their checksums when the file was opened. */
  readonly suspects: readonly Key[]
  translate(error: unknown): Error
  verify(budget: number): Promise<void>
  release(): void
}

/** The library reuses one buffer for all that it lends, and only overrides its `length` to show the value's. */
function copyOf(borrowed: Buffer, length: number = borrowed.length): Buffer {
  const value = Buffer.allocUnsafe(length)
  value.set(new Uint8Array(borrowed.buffer, borrowed.byteOffset, length))
  return value
}

/** One read transaction, shared by everyone who opens between two commits. */
export class LmdbSnapshot implements Snapshot {
  /** Whether someone is about to put another file in this one's place. Its owner finds out. */
  retiring = false
  /** The low 32 bits of a commit's number. It has that commit, and perhaps later ones. NaN if unknown. */
  readonly commit: number
  users = 1
  /** Whether it is known to have no later commit. That is so if there was none yet when it was first asked. */
  #exact: boolean | undefined
  readonly #owner: SnapshotOwner
  readonly #within: { transaction: Transaction }
  /** How many bytes follow each record. */
  readonly #trailer: number
  #backlog: Backlog | undefined
  // A parallel writer's commit usually asks again for what its transaction has just read.
  #lastKey: Key | undefined
  #lastValue: Buffer | undefined

  constructor(owner: SnapshotOwner, commit: number) {
    this.commit = commit
    this.#owner = owner
    this.#trailer = owner.format > 1 ? CHECKSUM_BYTES : 0
    owner.db.resetReadTxn()
    this.#within = { transaction: owner.db.useReadTransaction() }
  }

  release(): void {
    if (--this.users > 0) return
    this.#within.transaction.done()
    this.#owner.release()
  }

  get backlog(): Backlog {
    this.#backlog ??= this.#readBacklog(this.#owner.backlogMemory)
    return this.#backlog
  }

  get(key: Key): Buffer | undefined {
    return mayBeLogged(key) ? (this.backlog.whole.get(key) as Buffer | undefined) : this.#get(key)
  }

  scan(range: Range, limit: number, reads: Reads): Awaitable<Page> {
    return meetsBacklog(range)
      ? this.#outlast(this.backlog.whole.scan(range, limit, reads))
      : this.#scan(range, limit, reads)
  }

  count(range: Range): Awaitable<number> {
    return meetsBacklog(range) ? this.backlog.whole.count(range) : this.#count(range)
  }

  #get(key: Key): Buffer | undefined {
    if (key === this.#lastKey) return this.#lastValue
    return this.#keep(key, key.length < KEY_CEILING ? this.#borrow(key) : undefined)
  }

  json(key: Key): string | undefined {
    const { cache } = this.#owner
    this.#exact ??= this.#owner.latest === this.commit
    const cached = this.#exact && cache.keeping ? cache.get(this.commit, key) : undefined
    if (cached !== undefined) return cached
    const stored = key.length < KEY_CEILING ? this.#borrow(key) : undefined
    const isJson = stored?.[0] === JSON_TEXT && stored.length > 0
    if (!isJson || (this.#trailer > 0 && !passesChecksum(key, stored))) return void this.#keep(key, stored)
    const text = stored.toString('utf8', 1, stored.length - this.#trailer)
    if (this.#exact) cache.offer(this.commit, key, text)
    return text
  }

  /** What is stored, as it is. */
  readonly read = (key: Key | Buffer): Buffer | undefined => {
    const stored = this.#borrow(key)
    return stored && copyOf(stored)
  }

  /** Whether the tree has the key. */
  has(key: Key): boolean {
    return this.#borrow(key) !== undefined
  }

  /** The name under which damage has left the key's record, if it has. The checksum still fits the true name. */
  misnamed(key: Key): Key | undefined {
    return this.#owner.suspects.find((suspect) => {
      const stored = suspect !== key && suspect.length === key.length ? this.#borrow(suspect) : undefined
      return stored && passesChecksum(key, stored)
    })
  }

  #scan(range: Range, limit: number, reads: Reads): Page {
    const { db, path } = this.#owner
    const entryOf = ({ key, value }: { key: unknown; value: Buffer }): [Key, Buffer] => [
      key as Key,
      this.#trailer > 0 ? verified(key as Key, value) : value,
    ]
    return this.#over(range, { entries: [], more: false }, (bounds) =>
      reads === 'values'
        ? fillPage(
            inOrder(db.getRange(bounds), ({ key }) => key as Key, range, path),
            limit,
            entryOf,
          )
        : fillPage(inOrder(db.getKeys(bounds), String, range, path), limit, (key) => [key as Key, NO_BYTES]),
    )
  }

  /** LMDB knows how many keys it has in all, so a count of the whole shelf goes through none of the user's. */
  #count(range: Range): Awaitable<number> {
    const { db } = this.#owner
    if (!isWholeShelf(range))
      return this.#over({ ...range, reverse: false }, 0, (bounds) => db.getKeysCount(bounds))
    const tally = this.#trailer > 0 ? readTally(this.read) : undefined
    if (tally?.of === 'user') return tally.keys
    const all = this.keysInLatest()
    const current = db.useReadTransaction()
    current.done()
    if (current !== this.#within.transaction && this.#owner.latest !== this.commit)
      return this.#countSlowly(range)
    return tally ? all - tally.keys : this.#countSlowly(SIDES.reserved).then((reserved) => all - reserved)
  }

  /** The user's keys and the reserved ones together. The library describes its current transaction, which may be a later one. */
  keysInLatest(): number {
    const { db } = this.#owner
    const own = db.getKeysCount({ start: Buffer.of(OWN), end: Buffer.of(DATA), ...this.#within })
    return (db.getStats() as Stats).entryCount - own
  }

  free(): number {
    const stats = this.#owner.db.getStats() as Stats
    const pagesOf = (tree: TreeStats) =>
      tree.treeBranchPageCount + tree.treeLeafPageCount + tree.overflowPages
    return Math.max(this.#owner.size - (2 + pagesOf(stats) + pagesOf(stats.free)) * stats.pageSize, 0)
  }

  async check(): Promise<void> {
    const { path } = this.#owner
    const { format, refusal } = readFormat(path, this.read)
    if (refusal) throw refusal
    const tally = readTally(this.read)
    this.users++
    try {
      await this.#owner.verify(Number.POSITIVE_INFINITY)
      if (format > 1 && (!tally || tally.keys !== (await this.#countSlowly(SIDES[tally.of]))))
        throw damaged(path, 'its own count of its keys is wrong')
      // What this thread has read of it earlier says nothing of the file.
      this.#readBacklog(new BacklogMemory())
    } finally {
      this.release()
    }
  }

  #readBacklog(memory: BacklogMemory): Backlog {
    const tree = { get: this.#get.bind(this), scan: this.#scan.bind(this), count: this.#count.bind(this) }
    return new Backlog(tree, memory, this.#owner.path)
  }

  /** Keeps the snapshot for a read that goes on later. */
  #outlast<T>(read: Awaitable<T>): Awaitable<T> {
    if (!(read instanceof Promise)) return read
    this.users++
    return read.finally(() => this.release())
  }

  #keep(key: Key, stored: Buffer | undefined): Buffer | undefined {
    let record: Buffer | undefined
    if (!stored)
      record = this.#owner.suspects.length > 0 && this.misnamed(key) !== undefined ? DAMAGED : undefined
    else if (this.#trailer > 0 && !passesChecksum(key, stored)) record = DAMAGED
    else record = copyOf(stored, stored.length - this.#trailer)
    this.#lastKey = key
    this.#lastValue = record
    return record
  }

  async #countSlowly(whole: Range): Promise<number> {
    const { db } = this.#owner
    this.users++
    try {
      for (let [range, count] = [whole, 0]; ; count += STRIDE) {
        const [next] = this.#over(range, [], (bounds) => [
          ...db.getKeys({ ...bounds, offset: STRIDE, limit: 1 }),
        ])
        if (next === undefined) return count + this.#over(range, 0, (bounds) => db.getKeysCount(bounds))
        if ((next as Key) <= range.start) throw damaged(this.#owner.path, 'its keys are out of order')
        range = { ...range, start: next as Key }
        await nextTurn()
      }
    } finally {
      this.release()
    }
  }

  #borrow(key: Key | Buffer): Buffer | undefined {
    const db = this.#owner.db as Database & {
      getBinaryFast(key: unknown, options: unknown): Buffer | undefined
    }
    try {
      return db.getBinaryFast(key, this.#within)
    } catch (error) {
      throw this.#owner.translate(error)
    }
  }

  #over<T>(range: Range, none: T, read: (bounds: RangeOptions) => T): T {
    const low = range.start.slice(0, KEY_CEILING)
    const high = range.end?.slice(0, KEY_CEILING) ?? END_OF_DATA
    if (typeof high === 'string' && low >= high) return none
    const bounds = range.reverse
      ? { start: high, exclusiveStart: true, end: low, inclusiveEnd: true, reverse: true }
      : { start: low, end: high }
    try {
      return read({ ...bounds, ...this.#within })
    } catch (error) {
      throw this.#owner.translate(error)
    }
  }
}
