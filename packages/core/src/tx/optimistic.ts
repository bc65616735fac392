import { type Awaitable, after, ignore } from '../awaitable.ts'
import type { Snapshot, Snapshots, View } from '../backends/contract.ts'
import { clearTimeout, setTimeout } from '../clock.ts'
import type { Changes } from '../kv/changes.ts'
import type { Key } from '../kv/keys.ts'
import { changeOf, layered } from '../kv/overlay.ts'
import { getMany, type Readable, recordsOf, sameRecord } from '../kv/pages.ts'
import { Checked } from './checked.ts'
import { PARALLEL_ADVICE } from './conflict.ts'
import type { Engine, Opener } from './engine.ts'
import type { Intent } from './isolation.ts'
import { Locker, MOST_SHARED_KEYS } from './keys/locker.ts'
import { MOST_READS, tooManyReads } from './reads/read-set.ts'

const MOST_SENT_ALONG = 1000

/**
 * A writer beside others. It reads from a snapshot, and takes the shelf's lock only to commit.
 *
 * After it has waited for a key it catches up: it moves to the newest state, if that agrees with all that it has read.
 * If not, it stays where it is, so that it conflicts only if it goes on to write.
 */
export class Optimistic extends Checked {
  /** Its snapshot, which it takes at the first read. */
  state: Snapshot | undefined = undefined
  readonly #snapshots: Snapshots
  #locker: Locker | undefined
  /** How many keys its user has locked. */
  #kept = 0
  /** The keys that it has just locked, while it has no snapshot to read them from. */
  #known: Map<Key, Buffer | undefined> | undefined
  /** When the snapshot, or those keys, were the newest. */
  #time: number | undefined
  /** Whether it could not catch up. */
  #behind = false
  /** How many entries it has checked again in order to catch up, after each kind of call. */
  #rechecked: Partial<Record<Intent, number>> | undefined

  constructor(engine: Engine, opener: Opener, snapshots: Snapshots) {
    super(engine, opener, 'write', PARALLEL_ADVICE)
    this.#snapshots = snapshots
  }

  get now(): number {
    return this.#time ?? Date.now()
  }

  findState(keys?: readonly Key[]): Awaitable<View> {
    const known = this.#known
    if (known && keys?.every((key) => known.has(key))) return { get: (key: Key) => known.get(key) } as View
    return after(this.#durableSnapshot(keys), (snapshot) => this.#consider(snapshot, [], 'read'))
  }

  holds(key?: Key): boolean {
    return key !== undefined && this.#locker?.has(key) === true
  }

  guards(key: Key): boolean {
    return !this.#behind && this.holds(key)
  }

  lockKeys(keys: readonly Key[], intent: Intent): Awaitable<void> {
    this.#locker ??= new Locker(this.engine.keyLocks, this.opener)
    const locker = this.#locker
    if (this.#kept + keys.length > MOST_READS && keys.some((key) => !locker.has(key))) throw tooManyReads()
    const waiting = locker.take(keys, 'transaction')
    const { idleLimit } = this.#snapshots
    if (waiting && idleLimit === 0) this.#giveUpSnapshot()
    const done = waiting
      ? waiting.then(() => this.#catchUp(locker, keys, intent))
      : this.#catchUp(locker, keys, intent)
    if (!done || !this.state || !(idleLimit > 0 && Number.isFinite(idleLimit))) return done
    const timer = setTimeout(() => this.#giveUpSnapshot(), idleLimit)
    return done.finally(() => clearTimeout(timer))
  }

  stepAside(reason: () => unknown): void {
    this.#locker?.interrupt(reason)
    this.#keepOnly(0)
  }

  lockWrites(changes: Changes): Awaitable<void> {
    this.#locker ??= new Locker(this.engine.keyLocks, this.opener)
    const locker = this.#locker
    // The snapshot may occupy the very connection that the commit needs.
    this.#moveTo(undefined)
    const keys = changes.userKeys().filter((key) => !locker.has(key))
    if (!changes.cleared) return locker.take(keys, 'commit')
    // A `clear` writes every key, and so waits for all that are locked now.
    return after(this.engine.keyLocks.allLocked(), (all) => {
      this.assertOpen()
      return locker.take(keys, 'commit', all)
    })
  }

  override synced(changes: Changes): void {
    this.#keepOnly(Math.min(this.#kept, MOST_SHARED_KEYS))
    super.synced(changes)
  }

  /** Gives up its snapshot, the shelf's lock, and all key locks but the first `keys`. */
  #keepOnly(keys: number): void {
    this.#moveTo(undefined)
    this.unlockShelf()
    this.#locker?.release(keys, this.basis)
    this.#kept = keys
  }

  #giveUpSnapshot(): void {
    if (!this.#behind && !this.reads.overflowed) this.#moveTo(undefined)
  }

  #catchUp(locker: Locker, keys: readonly Key[], intent: Intent): Awaitable<void> {
    this.assertOpen()
    const hadAll = locker.size === this.#kept
    this.#kept = locker.size
    if (hadAll || this.#behind || this.reads.overflowed) return
    const { commits } = this.engine
    const unstored =
      locker.inherited ||
      this.basis?.done === false ||
      keys.some((key) => changeOf(commits.layers, key) !== undefined)
    const undurable = unstored ? commits.latest : undefined
    locker.inherited = false
    this.basis = undurable ?? this.basis
    const { remote } = this.#snapshots
    // The lock shows the store's own batches at once, and while they last the store has that anyway.
    const snapshotWouldWait = remote && undurable && intent === 'write'
    if (snapshotWouldWait && this.#mayRecheck(intent)) return this.#catchUpUnderLock(keys, intent)
    const newest = undurable && !remote ? this.#snapshotWithBatches() : this.#durableSnapshot(keys)
    const considered = after(newest, (snapshot) => this.#consider(snapshot, keys, intent))
    if (considered instanceof Promise) return considered.then(ignore)
  }

  /** It is left without a snapshot. Should it read on, the next one must agree with what it has read by then. */
  async #catchUpUnderLock(keys: readonly Key[], intent: Intent): Promise<void> {
    const locked = await this.lockShelf(keys)
    try {
      const { now } = locked
      const [known, move] = await Promise.all([
        recordsOf(locked, keys),
        this.#shouldMoveTo(locked, now, keys, intent),
      ])
      if (!move) return
      this.#moveTo(undefined, now)
      this.#known = known
    } finally {
      this.unlockShelf()
    }
  }

  /** Checking everything at each of many locks would take quadratic time, so in the end only a changed key is reason to. */
  #mayRecheck(intent: Intent): boolean {
    return (this.#rechecked?.[intent] ?? 0) <= 16 * this.reads.weight + 50_000
  }

  async #shouldMoveTo(newest: Readable, now: number, keys: readonly Key[], intent: Intent): Promise<boolean> {
    const current = this.state
    const { weight } = this.reads
    if (current && !this.#mayRecheck(intent)) {
      const [old, fresh] = [await getMany(current, [...keys]), await getMany(newest, [...keys])]
      if (old.every((record, at) => sameRecord(record, fresh[at]))) return false
    }
    this.#rechecked = { ...this.#rechecked, [intent]: (this.#rechecked?.[intent] ?? 0) + weight }
    // With no state to stay on, it cannot go on if the newest does not agree.
    if (!current) await this.check(newest, now)
    else this.#behind = (await this.reads.changeIn(newest, now)) !== undefined
    return !this.#behind
  }

  /** Moves to a snapshot if it should, and releases it otherwise. */
  #consider(snapshot: Snapshot, keys: readonly Key[], intent: Intent): Awaitable<Snapshot> {
    const now = Date.now()
    const conclude = (move: boolean) => {
      if (move && !this.ended && !this.basis?.error) this.#moveTo(snapshot, now)
      else snapshot.release()
      this.assertOpen()
      return snapshot
    }
    const surelyAgrees = this.reads.empty || (snapshot === this.state && now < this.reads.firstExpiry)
    if (surelyAgrees) return conclude(true)
    return this.#shouldMoveTo(snapshot, now, keys, intent).then(conclude, (error) => {
      snapshot.release()
      throw error
    })
  }

  #moveTo(snapshot: Snapshot | undefined, time?: number): void {
    if (this.state && this.state !== snapshot) this.epoch++
    this.state?.release()
    this.state = snapshot
    this.#time = time
    this.#known = undefined
    this.#behind = false
  }

  /** A snapshot that has all that the transaction has seen so far. */
  #durableSnapshot(keys: readonly Key[] = []): Awaitable<Snapshot> {
    const { basis, reads } = this
    const sendAlong = this.#snapshots.remote && reads.weight < MOST_SENT_ALONG
    const firstReads = sendAlong ? [...keys, ...reads.keys] : keys
    if (basis?.outcome) return basis.outcome.then(() => this.#snapshots.take(firstReads))
    return this.#snapshots.take(firstReads)
  }

  /** An embedded backend's snapshot under the batches that are not durable yet, all as of one moment. */
  #snapshotWithBatches(): Awaitable<Snapshot> {
    const snapshot = this.#snapshots.take(undefined)
    if (snapshot instanceof Promise) {
      return snapshot.then((late) => {
        late.release()
        return this.#snapshotWithBatches()
      })
    }
    const { layers, latest } = this.engine.commits
    if (!this.basis?.error) this.basis = latest ?? this.basis
    const state = layers.reduceRight<Readable>((below, changes) => layered(changes.frozen(), below), snapshot)
    return layers.length > 0 ? Object.assign(state, { release: () => snapshot.release() }) : snapshot
  }
}
