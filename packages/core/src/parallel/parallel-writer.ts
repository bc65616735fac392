import { type Awaitable, after, attempt } from '../awaitable.ts'
import type { Connections, Snapshot } from '../backends/contract.ts'
import type { Key } from '../backends/keys.ts'
import { clearTimeout, setTimeout } from '../clock.ts'
import { isFault } from '../errors.ts'
import { LONG_WAIT_MS } from '../lock/claimant.ts'
import { RESERVED } from '../shelf/expiry.ts'
import { frozenOver, getMany } from '../shelf/overlay.ts'
import type { Intent, Readable, Writer } from '../shelf/transaction.ts'
import type { BufferedWriter } from '../store/writer.ts'
import { CheckedTransaction, type Host, type Locked, type Opener } from './checked-transaction.ts'
import type { Advice } from './conflict.ts'
import type { KeyLocks } from './key-locks.ts'
import { Locker, MOST_SHARED_KEYS } from './locker.ts'
import { MOST_READS, tooManyReads } from './read-set.ts'

export interface ParallelHost extends Host {
  readonly keyLocks: KeyLocks
  takeSnapshot(firstReads?: readonly Key[]): Awaitable<Snapshot>
  readonly connections: Connections | undefined
}

const MOST_SENT_ALONG = 1000

const ADVICE = {
  key: 'Change it with update, call shelf.lock before you read it, or use store.write, which tries again.',
  range:
    'Have all who write there first call shelf.lock with one agreed key, or use store.write, which tries again.',
}

/**
 * A writer beside others. It reads from a snapshot, and takes the shelf's lock only to commit.
 *
 * After it has waited for a key it catches up: it moves to the newest state, if that agrees with all that it has read.
 * If not, it stays where it is, so that it conflicts only if it goes on to write.
 */
export class ParallelWriter extends CheckedTransaction {
  protected readonly advice: Advice = ADVICE
  declare protected readonly host: ParallelHost
  /** True for a request that has only read so far, and whose method says that it probably will not write. */
  #tentative: boolean
  #locker: Locker | undefined
  /** Taken at the first read. */
  #snapshot: Snapshot | undefined
  /** The keys that it has just locked, while it has no snapshot to read them from. */
  #known: Map<Key, Buffer | undefined> | undefined
  /** When the snapshot, or those keys, were the newest. */
  #time: number | undefined
  /** Whether it could not catch up. */
  #behind = false
  /** How many entries it has checked again in order to catch up, after each kind of call. */
  #rechecked: Partial<Record<Intent, number>> | undefined

  constructor(host: ParallelHost, opener: Opener, mode: 'write' | 'tentative') {
    super(host, opener)
    this.#tentative = mode === 'tentative'
  }

  get writer(): Writer | undefined {
    return this.#tentative ? undefined : this
  }

  get now(): number {
    return this.#time ?? Date.now()
  }

  override assertLive(): void {
    super.assertLive()
    if (this.#snapshot?.failure) throw this.#snapshot.failure
  }

  becomeWriter(): void {
    this.#tentative = false
  }

  holds(key?: Key): boolean {
    return key !== undefined && this.#locker?.has(key) === true
  }

  guards(key: Key): boolean {
    return !this.#behind && this.holds(key)
  }

  override assertRoom(key: Key, value: Buffer | null, growth: number): void {
    if (this.reads.overflowed) throw tooManyReads()
    super.assertRoom(key, value, growth)
  }

  lock(keys: readonly Key[], intent: Intent): Awaitable<void> {
    this.assertLive()
    const locker = this.#ownLocker()
    const before = locker.size
    if (before + keys.length > MOST_READS && keys.some((key) => !locker.has(key))) throw tooManyReads()
    const taken = attempt(
      () => locker.take(keys, 'transaction'),
      (error) => Promise.reject(isFault(error, 'CONFLICT') ? this.fail(error) : error),
    )
    const { connections } = this.host
    // The key's holder may need the very connection that this snapshot occupies.
    if (taken && connections?.scarce) this.#giveUpSnapshot()
    const done = after(taken, () => (locker.size > before ? this.#catchUp(locker, keys, intent) : undefined))
    if (!done || !connections || !this.#snapshot) return done
    // A compaction or a restore may be waiting for this snapshot to end, and whatever this waits for may be queued behind that.
    const timer = setTimeout(() => this.#giveUpSnapshot(), LONG_WAIT_MS)
    return done.finally(() => clearTimeout(timer))
  }

  view(keys?: readonly Key[]): Awaitable<Readable> {
    this.assertLive()
    if (this.#snapshot) return this.#snapshot
    const known = this.#known
    if (known && keys?.every((key) => known.has(key)))
      return { get: (key: Key) => known.get(key) } as Readable
    return after(this.#durableSnapshot(keys), (snapshot) =>
      after(this.#consider(snapshot, [], 'read'), () => snapshot),
    )
  }

  protected store(then: 'end' | 'sync'): Awaitable<void> {
    const locker = this.#ownLocker()
    const keep = then === 'sync' ? Math.min(locker.size, MOST_SHARED_KEYS) : 0
    // The snapshot may occupy the very connection that the commit needs.
    this.#moveTo(undefined)
    if (this.changes.empty) {
      this.reads.restart(this.changes)
      return locker.release(keep, this.basis)
    }
    const keys: Key[] = []
    for (const key of this.changes.keys()) if (key < RESERVED && !locker.has(key)) keys.push(key)
    const checkAndStore = (locked: Locked) =>
      after(
        after(this.assertAgrees(locked, locked.now), () => this.handOver(locked as BufferedWriter, then)),
        () => {
          this.releaseLock(locked)
          locker.release(keep, this.basis)
        },
      )
    // A `clear` writes every key, and so waits for all that are locked now.
    const taken = this.changes.cleared
      ? after(this.host.keyLocks.allLocked(), (all) => {
          this.assertLive()
          return locker.take(keys, 'commit', all)
        })
      : locker.take(keys, 'commit')
    return after(taken, () => this.withLock('write', checkAndStore))
  }

  protected releaseAll(reason: () => unknown): void {
    this.#moveTo(undefined)
    this.#locker?.interrupt(reason)
    this.#locker?.release(0, this.basis)
  }

  #giveUpSnapshot(): void {
    if (!this.#behind && !this.reads.overflowed) this.#moveTo(undefined)
  }

  #ownLocker(): Locker {
    this.#locker ??= new Locker(this.host.keyLocks, this.opener)
    return this.#locker
  }

  #catchUp(locker: Locker, keys: readonly Key[], intent: Intent): Awaitable<void> {
    const { commits, connections } = this.host
    this.assertLive()
    if (this.#behind || this.reads.overflowed) return
    const unstored =
      locker.inherited || this.basis?.done === false || keys.some((key) => commits.get(key) !== undefined)
    const undurable = unstored ? commits.latest : undefined
    locker.inherited = false
    this.basis = undurable ?? this.basis
    // A snapshot on a server cannot show this store's own batch. The lock can, and the store has that anyway.
    const crowded = connections?.scarce && connections.snapshotsFull
    if (connections && ((undurable && intent === 'write') || crowded) && this.#mayRecheck(intent))
      return this.#catchUpUnderLock(keys, intent)
    const taken = connections ? this.#durableSnapshot(keys) : this.host.takeSnapshot()
    if (taken instanceof Promise && !connections && undurable) {
      return taken.then((early) => {
        early.release()
        return this.#catchUp(locker, keys, intent)
      })
    }
    return after(taken, (snapshot) => {
      const now = Date.now()
      if (snapshot === this.#snapshot && !undurable && now < this.reads.firstExpiry) {
        this.#time = now
        return snapshot.release()
      }
      const newest = undurable && !connections ? frozenOver(commits.layers, snapshot) : snapshot
      return this.#consider(newest, keys, intent)
    })
  }

  /** It is left without a snapshot. Should it read on, the next one must agree with what it has read by then. */
  #catchUpUnderLock(keys: readonly Key[], intent: Intent): Awaitable<void> {
    this.alsoReads = keys
    return this.withLock('write', async (locked) => {
      const { now } = locked
      const [records, move] = await Promise.all([
        locked.getMany([...keys]),
        this.#shouldMoveTo(locked, now, keys, intent),
      ])
      this.releaseLock(locked)
      if (!move) return
      this.#moveTo(undefined)
      this.#known = new Map(keys.map((key, at) => [key, records[at]]))
      this.#time = now
    })
  }

  /** Checking everything at each of many locks would take quadratic time, so in the end only a changed key is reason to. */
  #mayRecheck(intent: Intent): boolean {
    return (this.#rechecked?.[intent] ?? 0) <= 16 * this.reads.weight + 50_000
  }

  #shouldMoveTo(newest: Readable, now: number, keys: readonly Key[], intent: Intent): Awaitable<boolean> {
    const current = this.#snapshot
    const { weight, overflowed } = this.reads
    if (weight === 0 && !overflowed) return true
    const agrees = () => {
      this.#rechecked = { ...this.#rechecked, [intent]: (this.#rechecked?.[intent] ?? 0) + weight }
      // With no state to stay on, it cannot go on if the newest does not agree.
      if (!current) return after(this.assertAgrees(newest, now), () => true)
      return after(this.reads.changeIn(newest, now), (change) => {
        this.#behind = change !== undefined
        return !change
      })
    }
    if (!current || this.#mayRecheck(intent)) return agrees()
    return after(getMany(current, [...keys]), (old) =>
      after(
        getMany(newest, [...keys]),
        (fresh) => old.some((record, at) => !same(record, fresh[at])) && agrees(),
      ),
    )
  }

  /** Moves to a snapshot if it should, and releases it otherwise. */
  #consider(snapshot: Snapshot, keys: readonly Key[], intent: Intent): Awaitable<void> {
    const now = Date.now()
    return attempt(
      () =>
        after(this.#shouldMoveTo(snapshot, now, keys, intent), (move) => {
          this.assertLive()
          if (move) this.#moveTo(snapshot, now)
          else snapshot.release()
        }),
      (error) => {
        snapshot.release()
        throw error
      },
    )
  }

  #moveTo(snapshot: Snapshot | undefined, time?: number): void {
    if (this.#snapshot) this.epoch++
    this.#snapshot?.release()
    this.#snapshot = snapshot
    this.#time = time
    this.#known = this.changes.gaps = undefined
    this.#behind = false
  }

  /** A snapshot that has all that the transaction has seen so far. */
  #durableSnapshot(keys: readonly Key[] = []): Awaitable<Snapshot> {
    const { basis, host, reads } = this
    const firstReads = reads.weight > 0 && reads.weight < MOST_SENT_ALONG ? [...keys, ...reads.keys] : keys
    const take = () => host.takeSnapshot(firstReads)
    return basis && !basis.done ? basis.durable.then(take) : take()
  }
}

function same(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b
}
