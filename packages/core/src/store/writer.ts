import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import { Changes } from '../backends/changes.ts'
import type { Page, Reads, Session, Supports, View } from '../backends/contract.ts'
import type { Key, Range } from '../backends/keys.ts'
import { rollbackChannel } from '../channels.ts'
import { fault, systemFault } from '../errors.ts'
import type { Link } from '../list.ts'
import { countThrough, getManyThrough, nextKeyThrough, scanThrough } from '../shelf/overlay.ts'
import type { LockedWriter, Tidy } from '../shelf/transaction.ts'
import type { Batch, CommitQueue } from './commit-queue.ts'
import { endedError, type Owner, type Running } from './reader.ts'

export interface WriterOwner extends Owner {
  readonly location: string
  readonly supports: Supports
  readonly settings: { maxTransactionSize: number }
  readonly commits: CommitQueue
  readonly lock: { release(): void }
}

/** Throws unless the format can hold the entry, and a transaction may have `bytes` in all. */
export function assertRoom(
  { supports, settings }: WriterOwner,
  key: Key,
  value: Buffer | null,
  bytes: number,
): void {
  if (value && supports.maxEntry && key.length + value.length > supports.maxEntry) {
    throw fault(
      'TOO_LARGE',
      `This library keeps ${supports.maxEntry} bytes at most of a key and its value. Use another backend.`,
    )
  }
  if (bytes > settings.maxTransactionSize) {
    const advice = 'Call sync() now and then, or raise maxTransactionSize.'
    throw fault('TOO_LARGE', `The transaction is larger than ${settings.maxTransactionSize} bytes. ${advice}`)
  }
}

export function reportRollback(location: string, changes: Changes): void {
  if (rollbackChannel.hasSubscribers) rollbackChannel.publish({ location, keys: changes.size })
}

/** Holds the lock and buffers its changes. Ending hands them to the commit queue, and the lock on. */
export class BufferedWriter implements LockedWriter {
  changes: Changes = new Changes()
  readonly #owner: WriterOwner
  readonly #session: Session
  readonly #link: Link<Running>
  /** The newest batch that this writer can have seen. It may answer only once that is durable. */
  #basis: Batch | undefined
  #ended = false
  #compacting: Promise<void> | undefined

  constructor(owner: WriterOwner, session: Session, endsItself: boolean) {
    this.#owner = owner
    this.#session = session
    this.#basis = owner.commits.latest
    this.#link = owner.begun({ transaction: this, endsItself })
  }

  get writer(): this {
    return this
  }

  get now(): number {
    return Date.now()
  }

  get basis(): Batch | undefined {
    return this.#basis
  }

  get backlog(): number {
    return this.#owner.commits.latest?.changes.size ?? 0
  }

  holds(key?: Key): boolean {
    return key === undefined && !this.#ended
  }

  get(key: Key): Awaitable<Buffer | undefined> {
    const view = this.assertLive()
    const changed = this.#changed(key)
    return changed === undefined ? view.get(key) : (changed ?? undefined)
  }

  getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    if (keys.length === 1) return after(this.get(keys[0] as Key), (record) => [record])
    return getManyThrough((key) => this.#changed(key), this.assertLive(), keys)
  }

  originals(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    return getManyThrough((key) => this.#owner.commits.get(key), this.assertLive(), keys)
  }

  scan(range: Range, limit: number, reads: Reads): Awaitable<Page> {
    return scanThrough([this.changes, ...this.#owner.commits.layers], this.assertLive(), range, limit, reads)
  }

  count(range: Range): Awaitable<number> {
    // Counting takes two reads, and a batch that landed between them would be counted twice.
    return after(this.#basisDurable('now'), () => countThrough(this.changes, this.assertLive(), range))
  }

  nextKey(key: Key | undefined): Awaitable<Key | undefined> {
    return after(this.#basisDurable('now'), () => nextKeyThrough(this.changes, this.assertLive(), key))
  }

  check(): Awaitable<void> {
    return this.assertLive().check?.()
  }

  put(key: Key, value: Buffer | null): void {
    this.assertLive()
    this.assertRoom(key, value, this.changes.growth(key, value))
    this.changes.set(key, value)
  }

  assertRoom(key: Key, value: Buffer | null, growth: number): void {
    assertRoom(this.#owner, key, value, this.changes.bytes + growth)
  }

  whenLocked(work: Tidy): Awaitable<void> {
    return work(this)
  }

  clear(): void {
    this.assertLive()
    this.changes = new Changes()
    this.changes.clear()
  }

  discard(): void {
    reportRollback(this.#owner.location, this.changes)
    this.changes = new Changes()
  }

  sync(): Awaitable<void> {
    this.assertLive()
    if (!this.changes.empty) {
      this.#basis = this.#owner.commits.add(this.changes, this.#session)
      this.changes = new Changes()
    }
    return this.#basisDurable('now')
  }

  async compact(): Promise<void> {
    await this.sync()
    this.assertLive()
    const compacted = Promise.resolve(
      attempt(
        () => this.#session.compact(),
        (error) => Promise.reject(systemFault(error, this.#owner.location)),
      ),
    )
    this.#compacting = compacted.catch(ignore).then(() => {
      this.#compacting = undefined
    })
    await Promise.all([compacted, this.#compacting])
  }

  assertLive(): View {
    if (this.#ended) throw endedError()
    const view = this.#session.view
    const failure = this.#basis?.error ?? view.failure
    if (failure) throw failure
    return view
  }

  commit(): Awaitable<void> {
    if (this.#compacting) return this.#compacting.then(() => this.commit())
    if (this.#ended) return Promise.reject(endedError())
    if (this.#basis?.error) return this.rollback()
    if (!this.changes.empty) this.#basis = this.#owner.commits.add(this.changes, this.#session)
    return this.#release()
  }

  rollback(): Awaitable<void> {
    if (this.#compacting) return this.#compacting.then(() => this.rollback())
    if (this.#ended) return
    this.discard()
    return this.#release()
  }

  #release(): Awaitable<void> {
    this.#ended = true
    this.#owner.lock.release()
    this.#owner.ended(this.#link)
    return this.#basisDurable('in turn')
  }

  #changed(key: Key): Buffer | null | undefined {
    const own = this.changes.get(key)
    return own === undefined ? this.#owner.commits.get(key) : own
  }

  #basisDurable(when: 'now' | 'in turn'): Promise<void> | undefined {
    const basis = this.#basis
    if (!basis || (basis.done && !basis.error)) return undefined
    this.#owner.commits.schedule(when)
    return basis.durable
  }
}
