import { type Awaitable, after, ignore } from '../awaitable.ts'
import type { View } from '../backends/contract.ts'
import { rollbackChannel } from '../channels.ts'
import { fault, isFault, type ShelveError, systemFault } from '../errors.ts'
import { Changes } from '../kv/changes.ts'
import { countKeys, EXPIRING, isExpired } from '../kv/expiry.ts'
import { before, type Key, type Range, RESERVED } from '../kv/keys.ts'
import { entryTooLarge } from '../kv/limits.ts'
import { changedWithin, changeOf, getManyThrough, scanThrough } from '../kv/overlay.ts'
import { getMany, JSON_TEXT, type Page, type Reads, recordsOf } from '../kv/pages.ts'
import type { Link } from '../list.ts'
import { Checked } from './checked.ts'
import type { Engine, Opening } from './engine.ts'
import { endedError, type Intent, type Isolation, SnapshotIsolation } from './isolation.ts'
import { Locked } from './locked.ts'
import { type Depth, PRESENCE, type Progress, VALUE } from './reads/progress.ts'
import { MOST_READS, type ReadSet, tooManyReads } from './reads/read-set.ts'
import { Yielding } from './yielding.ts'

/** Work that every commit does under the shelf's lock. It sees only the transaction's final changes, and adds to them. */
export interface Step {
  /** Told of a deletion as it is made, since the old record is at hand then. */
  deleted(changes: Changes, key: Key, old: Buffer): void
  /** Adds to `keys` those whose old records `run` needs. They are fetched together. */
  needs(changes: Changes, keys: Key[], engine: Engine): void
  run(changes: Changes, olds: ReadonlyMap<Key, Buffer | undefined>, locked: Locked): Awaitable<void>
}

const NO_LAYERS: readonly Changes[] = []
const NO_RECORDS: ReadonlyMap<Key, Buffer | undefined> = new Map()

/**
 * A transaction's bytes. It owns the writes, and reads through them to the state that its isolation gives. A nested
 * transaction is one more layer of writes. It makes one call at a time, and only `rollback` may interrupt.
 */
export class Transaction {
  readonly engine: Engine
  writable: boolean
  /** Whether it is no more than a reader of a snapshot, and so ends at once and cannot fail to. */
  onlySnapshot: boolean
  /** Whether it began as a reader that can become a writer and keep what it has read. */
  readonly tentative: boolean
  /** Whether it will end without anyone's asking. */
  endsItself: boolean
  /** Whether a `sync` has stored writes, which a conflict therefore cannot undo. */
  synced = false
  /** Set once it has met a conflict. */
  conflict: ShelveError | undefined = undefined
  /** The user's keys that a commit has failed to write, up to as many as can be locked. */
  unstored: readonly Key[] = []
  /** Where its reads are noted, if they will be checked. A live query sets this for a reader. */
  reads: ReadSet | undefined
  /** Set by upkeep whose changes are complete as they are. */
  skipsSteps = false
  /** Whoever derives something from its writes sets this. It then gets each key whose write changes, until all are gone at once. */
  journal: Key[] | undefined = undefined
  readonly #isolation: Isolation
  /** The same, if others can write beside it. */
  readonly #checked: Checked | undefined
  readonly #link: Link<Transaction>
  /** A reader has none. */
  #layers: readonly Changes[] = NO_LAYERS
  /** The isolation's epoch in which the layers' gaps were found. */
  #scannedIn = 0
  #phase: 'open' | 'waiting' | 'committing' | 'ended' = 'open'
  /** Why it can store nothing more, until it is discarded. */
  #failure: { error: unknown } | undefined
  #compacting: Promise<void> | undefined
  #moment: number | undefined

  constructor(engine: Engine, isolation: Isolation, opening: Opening, endsItself: boolean) {
    this.engine = engine
    this.#isolation = isolation
    this.#checked = isolation instanceof Checked ? isolation : undefined
    this.reads = this.#checked?.reads
    this.endsItself = endsItself
    this.writable = opening === 'write' || opening === 'exclusive'
    this.tentative = opening === 'tentative'
    this.onlySnapshot = this.tentative || isolation instanceof SnapshotIsolation
    if (this.writable) this.#layers = [new Changes()]
    this.#link = engine.running.push(this)
  }

  /** Whether a commit would store anything. */
  get dirty(): boolean {
    return this.#layers.some((layer) => !layer.empty)
  }

  /** The innermost writes, if it is a writer. `sync`, `discard` and `clear` put a new object here. */
  get changes(): Changes | undefined {
    return this.#layers[0]
  }

  /** Its uncommitted writes, the innermost first. */
  get layers(): readonly Changes[] {
    return this.#layers
  }

  get now(): number {
    return this.#moment ?? this.#isolation.now
  }

  /** The clock of one that holds the shelf's lock goes on. This stops it for reads that must agree on what has expired. */
  atOneMoment<T>(reads: () => Awaitable<T>): Awaitable<T> {
    if (this.#moment !== undefined || !this.holds()) return reads()
    this.#moment = this.#isolation.now
    let result: Awaitable<T> | undefined
    try {
      result = reads()
      return result instanceof Promise ? result.finally(() => (this.#moment = undefined)) : result
    } finally {
      if (!(result instanceof Promise)) this.#moment = undefined
    }
  }

  /** Goes up when it leaves a state, after which a page that was fetched but not yet read is stale. */
  get epoch(): number {
    return this.#checked?.epoch ?? 0
  }

  holds(key?: Key): boolean {
    return this.#isolation.holds(key)
  }

  assertLive(): void {
    if (this.#phase === 'ended') throw endedError()
    if (this.#failure) throw this.#failure.error
    // Only a server can lose a state.
    const lost =
      this.#isolation.basis?.error ?? (this.engine.remote ? this.#isolation.state?.failure : undefined)
    if (lost) throw lost
  }

  // Reading

  userPart(range: Range): Range {
    return this.engine.expiring ? before(range, RESERVED) : range
  }

  /** The record, unless it has expired. */
  live(record: Buffer | null | undefined): Buffer | undefined {
    const mayExpire = record?.[0] === EXPIRING && this.engine.expiring
    return mayExpire && isExpired(record, this.now) ? undefined : (record ?? undefined)
  }

  /** The record, unless it has expired. With an `intent`, no other writer can change it until this transaction ends. */
  get(key: Key, depth: Depth = VALUE, intent?: Intent): Awaitable<Buffer | undefined> {
    this.assertLive()
    const locking = intent && this.#checked?.lockKeys([key], intent)
    if (locking) return this.#wait(locking).then(() => this.get(key, depth))
    const written = this.writable ? changeOf(this.#layers, key) : undefined
    if (written !== undefined) return this.live(written)
    const view = this.#isolation.state ?? this.#findState([key])
    const record = view instanceof Promise ? view.then((state) => state.get(key)) : view.get(key)
    if (record instanceof Promise) return this.#wait(record.then((found) => this.#saw(key, found, depth)))
    return this.#saw(key, record, depth)
  }

  /** As `get`, but a reader of an embedded snapshot gets a record of JSON as its text, which is quicker. */
  getOrJson(key: Key): Awaitable<Buffer | undefined> | string {
    if (!this.onlySnapshot || this.engine.remote) return this.get(key)
    this.assertLive()
    const view = this.#isolation.state ?? this.#findState([key])
    if (view instanceof Promise) return this.#wait(view).then(() => this.get(key))
    const text = view.json?.(key)
    // Text that was not UTF-8 would not give its record back.
    if (text === undefined || (this.reads && text.includes('\ufffd'))) return this.get(key)
    this.reads?.addKey(key, Buffer.from(String.fromCharCode(JSON_TEXT) + text), VALUE)
    return text
  }

  getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    this.assertLive()
    const records = getManyThrough(this.#layers, keys, (unknown) => this.getStored(unknown))
    return after(records, (found) => found.map((record) => this.live(record)))
  }

  /** As they are below its own writes, and whether or not they have expired. */
  getStored(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    return this.read(keys, (state) => this.#getStored(state, keys, VALUE))
  }

  /** As `get`, for a record that was fetched from the present state without being noted. */
  getFetched(key: Key, record: Buffer): Buffer | undefined {
    const written = changeOf(this.#layers, key)
    return written === undefined ? this.#saw(key, record, VALUE) : this.live(written)
  }

  /** The page may have records that have expired. `progress` will tell how much of it was used. */
  scan(range: Range, limit: number, reads: Reads, progress?: Progress): Awaitable<Page> {
    this.assertLive()
    if (this.#scannedIn !== this.epoch) for (const layer of this.#layers) layer.gaps = undefined
    this.#scannedIn = this.epoch
    const scan = (part: Range, asked: number) =>
      this.read(undefined, (state) =>
        after(state.scan(part, asked, reads), (page) => {
          this.reads?.addPage(part, page, reads, progress)
          return page
        }),
      )
    return scanThrough(this.#layers, { scan }, range, limit, reads)
  }

  async count(whole: Range): Promise<number> {
    this.assertLive()
    const range = this.userPart(whole)
    const { keys, cleared } = changedWithin(this.#layers, range)
    const alive = (records: (Buffer | null | undefined)[], now: number | undefined) =>
      records.filter((record) => record && (now === undefined || !isExpired(record, now))).length
    const written = keys.map((key) => changeOf(this.#layers, key))
    if (cleared) return alive(written, this.#expiryTime)
    return this.read(undefined, async (state) => {
      const now = this.#expiryTime
      const counted = await countKeys(state, range, now)
      this.reads?.addCount(range, counted)
      return counted.live - alive(await this.#getStored(state, keys, PRESENCE), now) + alive(written, now)
    })
  }

  /** Gives `read` the state below its writes. Nothing is noted. If `keys` are given, nothing else may be asked of that. */
  read<T>(keys: readonly Key[] | undefined, read: (state: View) => Awaitable<T>): Awaitable<T> {
    this.assertLive()
    const result = after(this.#isolation.state ?? this.#findState(keys), read)
    return result instanceof Promise ? this.#wait(result) : result
  }

  /** The backend's own state, with the shelf's own keys and the expired ones. For upkeep, as no read of it is noted. */
  async stored(): Promise<View> {
    this.assertLive()
    const view = await (this.#isolation.state ?? this.#findState())
    if (!(view instanceof Locked)) return view
    await this.engine.commits.flush()
    return view.stored()
  }

  // Writing

  /** For one that is `tentative`. */
  becomeWriter(): void {
    this.writable = true
    this.onlySnapshot = false
    this.#layers = [new Changes()]
  }

  lockKeys(keys: readonly Key[], intent: Intent): Awaitable<void> {
    this.assertLive()
    const waiting = this.#checked?.lockKeys(keys, intent)
    return waiting && this.#wait(waiting)
  }

  /** Throws TOO_LARGE unless the format can hold the entry, and the transaction can grow by it. */
  put(key: Key, record: Buffer | null): void {
    this.assertLive()
    const { supports, settings } = this.engine
    if (record && supports.maxEntry && key.length + record.length > supports.maxEntry)
      throw entryTooLarge(supports.maxEntry)
    if (this.#checked?.reads.overflowed && !this.holds()) throw tooManyReads()
    const changes = this.#layers[0] as Changes
    let room = settings.maxTransactionSize + changes.bytes
    for (const layer of this.#layers) room -= layer.bytes
    if (!changes.set(key, record, room)) {
      const problem = `The transaction is larger than ${settings.maxTransactionSize} bytes.`
      throw fault('TOO_LARGE', `${problem} Call sync() now and then, or raise maxTransactionSize.`)
    }
    this.journal?.push(key)
  }

  delete(key: Key, old: Buffer): void {
    this.put(key, null)
    for (const step of this.engine.steps) step.deleted(this.#layers[0] as Changes, key, old)
  }

  clear(): void {
    this.assertLive()
    const cleared = new Changes()
    cleared.clear()
    this.#layers = this.#layers.with(0, cleared)
    this.journal = undefined
  }

  /** Makes its commit depend on a record that it read before its last `sync`. */
  relyOn(key: Key, record: Buffer): void {
    if (changeOf(this.#layers, key) === undefined) this.#checked?.reads.relyOn(key, record)
  }

  /** Begins a nested transaction. Key locks and reads stay the outermost one's, even if this is undone. */
  savepoint(): void {
    if (this.writable) this.#layers = [new Changes(), ...this.#layers]
  }

  leaveSavepoint(writes: 'keep' | 'undo'): void {
    const [inner, ...outer] = this.#layers
    if (!inner || !outer[0]) return
    if (writes === 'keep' && inner.cleared) outer[0] = inner
    else if (writes === 'keep') outer[0].append(inner)
    else this.#undo(inner)
    this.#layers = outer
  }

  /** Drops the innermost writes, and goes on. What it has read still counts, unless it has failed: then it starts afresh. */
  discard(): void {
    const [inner, ...outer] = this.#layers
    if (inner) this.#layers = [new Changes(), ...outer]
    if (inner) this.#undo(inner)
    if (outer.length > 0) return
    if (inner && rollbackChannel.hasSubscribers)
      rollbackChannel.publish({ location: this.engine.location, keys: inner.size })
    if (this.#failure) this.#checked?.reads.reset()
    this.#failure = this.conflict = undefined
  }

  // Ending

  /** Gives up the shelf's lock until its next use. False if it never can. While a call is under way, it must be asked again. */
  stepAside(): boolean {
    const isolation = this.#isolation
    if (!(isolation instanceof Yielding) || isolation.reads.overflowed) return false
    if (this.#phase === 'open') isolation.stepAside(endedError)
    return true
  }

  /** Commits, and goes on. */
  async sync(): Promise<void> {
    this.assertLive()
    const changes = this.#layers[0] as Changes
    if (changes.empty) this.#checked?.synced(changes)
    else await this.#wait(this.#commit(changes, 'sync'))
    this.synced ||= !changes.empty
    if (this.holds()) this.engine.commits.schedule('now')
    await this.#isolation.basis?.outcome
  }

  /** Releases its locks as soon as its writes are in a batch. Resolves when all that it wrote or saw is durable. */
  commit(): Awaitable<void> {
    if (this.#compacting) return this.#compacting.then(() => this.commit())
    if (this.#phase === 'ended') return Promise.reject(endedError())
    const changes = this.#layers[0]
    if (!changes || changes.empty) return this.#end()
    this.#phase = 'committing'
    this.endsItself = true
    return this.#commit(changes, 'end')
  }

  /** Releases its locks at once. Resolves when all that it saw is durable. Does nothing after the end. */
  rollback(): Awaitable<void> {
    if (this.#compacting) return this.#compacting.then(() => this.rollback())
    if (this.#phase === 'ended') return
    if (this.writable && rollbackChannel.hasSubscribers)
      rollbackChannel.publish({ location: this.engine.location, keys: this.#layers.at(-1)?.size })
    return this.#end()
  }

  /** Commits, and then has the backend give free space back. The transaction cannot end meanwhile. */
  async compact(): Promise<void> {
    await this.sync()
    const { session } = (await this.#checked?.lockShelf([])) ?? (this.#isolation as Locked)
    this.assertLive()
    const compacted = Promise.resolve().then(() => session.compact())
    this.#compacting = compacted.catch(ignore).then(() => (this.#compacting = undefined))
    await this.#compacting
    await compacted.catch((error) => Promise.reject(systemFault(error, this.engine.location)))
  }

  /** The commit. It waits only where it must, so a single writer's changes are usually in a batch before it first returns. */
  async #commit(changes: Changes, then: 'end' | 'sync'): Promise<void> {
    const checked = this.#checked
    const { engine } = this
    const steps = this.skipsSteps ? [] : engine.steps
    this.journal = undefined
    try {
      this.assertLive()
      const needed: Key[] = []
      for (const step of steps) step.needs(changes, needed, engine)
      changes.gaps = undefined

      // A writer that is not checked has had the shelf's lock all along.
      let locked = this.#isolation as Awaitable<Locked>
      if (checked) {
        // 1. Lock the keys that are written, and then the shelf.
        checked.reads.recall(changes)
        const keysLocked = checked.lockWrites(changes)
        if (keysLocked) await keysLocked
        locked = checked.lockShelf(needed)
      }
      if (locked instanceof Promise) locked = await locked

      // 2. Check that what was read is still true.
      const checking = checked?.check(locked, locked.now, changes)
      if (checking) await checking

      // 3. Let each step add its own changes.
      const olds = needed.length > 0 ? await recordsOf(locked, needed) : NO_RECORDS
      for (const step of steps) {
        const ran = step.run(changes, olds, locked)
        if (ran) await ran
      }

      // 4. Join a batch. The commit queue writes it, and the next writer reads through it meanwhile.
      this.assertLive()
      this.#isolation.basis = engine.commits.add(changes, locked.session)
    } catch (error) {
      this.#fail(error)
      this.unstored = changes.userKeys().slice(0, MOST_READS)
      if (then === 'end') await this.rollback()
      throw error
    }

    // 5. Pass the locks on, and wait for the disk.
    if (then === 'end') return this.#end()
    this.#layers = [new Changes()]
    checked?.synced(changes)
  }

  #end(): Awaitable<void> {
    this.#phase = 'ended'
    this.#layers = NO_LAYERS
    this.#isolation.end()
    this.engine.running.remove(this.#link)
    this.engine.progressed?.()
    return this.#isolation.basis?.outcome
  }

  /** A checked transaction that has failed can store nothing, so it holds nothing. */
  #fail(error: unknown): void {
    if (!this.#checked || this.#phase === 'ended') return
    this.#failure ??= { error }
    if (isFault(error, 'CONFLICT')) this.conflict ??= error
    this.#checked.stepAside(() => error)
  }

  /** Every wait within a call goes through here, and so does every conflict that a call meets. */
  async #wait<T>(work: Promise<T>): Promise<T> {
    if (this.#phase === 'open') this.#phase = 'waiting'
    try {
      return await work
    } catch (error) {
      if (isFault(error, 'CONFLICT')) this.#fail(error)
      throw error
    } finally {
      if (this.#phase === 'waiting') this.#phase = 'open'
    }
  }

  #undo(layer: Changes): void {
    if (layer.cleared) this.journal = undefined
    if (this.journal) for (const key of layer.keys()) this.journal.push(key)
  }

  #findState(keys?: readonly Key[]): Awaitable<View> {
    return (this.#checked as Checked).findState(keys)
  }

  #getStored(state: View, keys: Key[], depth: Depth): Awaitable<(Buffer | undefined)[]> {
    const { reads } = this
    return after(getMany(state, keys), (records) => {
      if (reads) for (const [at, key] of keys.entries()) reads.addKey(key, records[at], depth)
      return records
    })
  }

  /** Undefined if nothing can expire. */
  get #expiryTime(): number | undefined {
    return this.engine.expiring ? this.#isolation.now : undefined
  }

  #saw(key: Key, record: Buffer | undefined, depth: Depth): Buffer | undefined {
    this.reads?.addKey(key, record, depth)
    return this.live(record)
  }
}
