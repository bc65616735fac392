import { type Awaitable, after, attempt } from '../awaitable.ts'
import { fault, isFault, quote } from '../errors.ts'
import { admit } from '../indexes/admit.ts'
import type { Indexes } from '../indexes/step.ts'
import { assertIntact } from '../kv/damage.ts'
import { EXPIRING, expiryOf, withExpiry } from '../kv/expiry.ts'
import { type Key, keyToText, type Range } from '../kv/keys.ts'
import { noRoomForExpiry } from '../kv/limits.ts'
import type { Intent } from '../tx/isolation.ts'
import { type Depth, PRESENCE, VALUE } from '../tx/reads/progress.ts'
import type { Transaction } from '../tx/transaction.ts'
import { assertReturned, type Expiry } from './arguments.ts'
import { Cursor } from './cursor.ts'
import type { Capture, EntryCodec } from './entry-codec.ts'
import type { Handle } from './handle.ts'
import type { ReadLog } from './read-log.ts'
import { type Cached, Writeback } from './writeback.ts'

/** Has a say in a transaction's writes. Each call gets the records, nested or not, that are about to change. */
export interface WriteGuard {
  /** Once this is set, the transaction cannot commit until it has been rolled back. */
  conflict: Error | undefined
  locked(records: Records, keys: readonly Key[]): Awaitable<void>
  writing(records: Records, key: Key): Awaitable<void>
  clearing(records: Records, range: Range): Awaitable<void>
  committing(): void
}

/** A transaction's bytes as keys and values: decoded, checked by their schemas, and kept for writeback. */
export class Records {
  readonly transaction: Transaction
  readonly codec: EntryCodec
  readonly readLog: ReadLog | undefined
  guard: WriteGuard | undefined
  /** Set if its transaction ends with the running call. */
  forOneCall = false
  readonly #handle: Handle
  readonly #outer: Records | undefined
  readonly #writeback: Writeback | undefined
  /** For each key that `setDefault` was to give an expiry: when it does expire, and how to make a new expiry. */
  #lifetimes: Map<Key, { until: number | undefined; renew: () => number }> | undefined

  /** With `outer`, it begins a transaction within that one. */
  constructor(transaction: Transaction, handle: Handle, outer?: Records) {
    this.transaction = transaction
    this.codec = handle.codec
    this.#handle = handle
    this.#outer = outer
    if (this.codec.writeback)
      this.#writeback = new Writeback(this.codec, transaction, outer ? outer.#writeback : undefined)
    this.readLog = (outer ?? handle).readLog
    this.guard = (outer ?? handle).guard
    if (outer) transaction.savepoint()
  }

  get nested(): boolean {
    return this.#outer !== undefined
  }

  get indexes(): Indexes {
    return this.#handle.indexes
  }

  /** Whether a commit would store anything. */
  get dirty(): boolean {
    return this.transaction.dirty || (this.transaction.writable && this.changedObjects().length > 0)
  }

  get(key: Key, fallback: unknown): Awaitable<unknown> {
    const { transaction, codec } = this
    this.readLog?.addKey(key, VALUE)
    const record = codec.takesJson ? transaction.getOrJson(key) : transaction.get(key)
    if (typeof record === 'string') return codec.decode(key, record)
    if (record instanceof Promise) return record.then((found) => this.value(key, found, fallback))
    return this.value(key, record, fallback)
  }

  getOrThrow(key: Key): Awaitable<unknown> {
    return after(this.#record(key, VALUE), (record) => {
      if (record) return this.value(key, record)
      const text = keyToText(key)
      throw fault('KEY_NOT_FOUND', `There is no key ${quote(text)}. Use get if it may be missing.`, {
        key: text,
      })
    })
  }

  getMany(keys: Key[], fallback?: unknown): Awaitable<unknown[]> {
    const { transaction } = this
    // With its state at hand, an embedded backend answers each at once, and a reader may get them from its cache.
    if (transaction.onlySnapshot && !transaction.tentative && !transaction.engine.remote)
      return keys.map((key) => this.get(key, fallback))
    for (const key of keys) this.readLog?.addKey(key, VALUE)
    return after(transaction.getMany(keys), (found) =>
      keys.map((key, at) => this.value(key, found[at], fallback)),
    )
  }

  /** The key's record. If it has been `fetched` from the present state, it need not be again. */
  getFetched(key: Key, fetched: Buffer | undefined): Awaitable<Buffer | undefined> {
    if (!fetched) return this.#record(key, VALUE)
    this.readLog?.addKey(key, VALUE)
    return this.transaction.getFetched(key, fetched)
  }

  /**
   * With writeback, writes the objects that were changed in place, or that of one key, so that indexes see them. One that
   * cannot be stored may be half changed, and is left for the commit to judge.
   */
  saveForIndexes(key?: Key): Promise<void> | undefined {
    if (!this.#writeback || !this.transaction.writable) return
    const changed = this.#writeback.changed(key === undefined ? 'query' : { key })
    if (changed.length === 0) return
    return (async () => {
      for (const entry of changed)
        await this.#save(entry).catch((error) => isFault(error, 'INVALID_VALUE') || Promise.reject(error))
    })()
  }

  has(key: Key): Awaitable<boolean> {
    return after(this.#record(key, PRESENCE), (record) => {
      // It may have expired, or be another key's.
      assertIntact(key, record)
      return record !== undefined
    })
  }

  expiresAt(key: Key): Awaitable<number | undefined> {
    this.readLog?.addKey(key, PRESENCE)
    return after(this.transaction.get(key), (record) => {
      assertIntact(key, record)
      return this.expiryOf(record)
    })
  }

  value(key: Key, record: Buffer | undefined, fallback?: unknown): unknown {
    if (!record) return fallback
    return this.#writeback ? this.#writeback.read(key, record) : this.codec.decode(key, record)
  }

  expiryOf(record: Buffer | undefined): number | undefined {
    return record?.[0] === EXPIRING && this.transaction.engine.expiring ? expiryOf(record) : undefined
  }

  /** Returns the record. Indexes do not see one that is `inPlace` until all such are written, as two may have swapped values. */
  set(
    key: Key,
    value: unknown,
    capture: Capture,
    expiry: number | undefined,
    inPlace = false,
  ): Awaitable<Buffer> {
    if (expiry !== undefined && !this.transaction.engine.expiring) throw noRoomForExpiry()
    const checked = this.guard?.writing(this, key)
    if (checked) return checked.then(() => this.set(key, value, capture, expiry, inPlace))
    if (typeof capture !== 'function') return this.#put(key, value, capture, expiry, inPlace)
    return after(capture(this.#handle), (bytes) =>
      this.#put(key, value, bytes, expiry, inPlace, capture.matches),
    )
  }

  setDefault(key: Key, value: unknown, capture: Capture, expiry: Expiry): Awaitable<unknown> {
    return after(this.#record(key, VALUE, 'read'), (record) => {
      const until = record ? this.expiryOf(record) : expiry?.()
      if (expiry) this.#lifetimes = (this.#lifetimes ?? new Map()).set(key, { until, renew: expiry })
      return record ? this.value(key, record) : this.#setAndGet(key, value, capture, until)
    })
  }

  update(key: Key, change: (value: unknown) => unknown, expiry: Expiry): Awaitable<unknown> {
    const found = this.#record(key, VALUE, 'write')
    const apply = (record: Buffer | undefined) => {
      const old = this.value(key, record)
      const store = (value: unknown) => {
        if (value === undefined) assertReturned(change, old === undefined && !this.#handle.answeredInCallback)
        const until = expiry?.() ?? (record ? this.expiryOf(record) : this.#renewedExpiry(key))
        return this.#setAndGet(key, value, this.codec.capture(key, value), until)
      }
      const changed = this.#handle.callBack(change, old)
      return changed instanceof Promise ? changed.then(store) : store(changed)
    }
    return found instanceof Promise ? found.then(apply) : apply(found)
  }

  delete(key: Key): Awaitable<boolean> {
    // The guard comes first, so that a key which another has deleted meanwhile does not escape it.
    const checked = this.guard?.writing(this, key)
    if (checked) return checked.then(() => this.delete(key))
    return after(this.#record(key, PRESENCE), (record) => {
      if (record) this.#remove(key, record)
      return record !== undefined
    })
  }

  pop(key: Key, fallback: unknown): Awaitable<unknown> {
    return after(this.#record(key, VALUE, 'read'), (record) => {
      if (!record) return fallback
      const value = this.value(key, record)
      return after(this.guard?.writing(this, key), () => {
        this.#remove(key, record)
        return value
      })
    })
  }

  lock(keys: readonly Key[]): Awaitable<void> {
    return after(this.transaction.lockKeys(keys, 'guard'), () => this.guard?.locked(this, keys))
  }

  clear(range: Range): Awaitable<void> {
    return after(this.guard?.clearing(this, range), () => {
      if (range.start !== '' || range.end !== undefined) return this.#clearRange(range)
      this.transaction.clear()
      this.#forget()
    })
  }

  /** With writeback, takes over the object that an earlier transaction has given out for a key. */
  adoptObject(earlier: Records, key: Key): void {
    if (this.#outer) this.#outer.adoptObject(earlier, key)
    else if (earlier.#writeback) this.#writeback?.adopt(earlier.#writeback, key)
  }

  /** With writeback, the keys whose objects have been changed in place. */
  changedObjects(): Key[] {
    return this.#writeback?.changedKeys() ?? []
  }

  /** Before a commit or a sync: writes the values that were changed in place. */
  writeBack(then: 'end' | 'sync'): Promise<void> | undefined {
    if (!(this.guard || this.#writeback) || !this.transaction.writable) return
    if (this.guard?.conflict) throw this.guard.conflict
    if (!this.#outer) this.guard?.committing()
    const changed = this.#writeback?.changed(then)
    return changed?.length ? this.#saveAll(changed) : undefined
  }

  /** A nested transaction commits by handing all that it has to the outer one. */
  commit(): Awaitable<void> {
    const outer = this.#outer
    if (!outer) return this.transaction.commit()
    this.transaction.assertLive()
    for (const [key, lifetime] of this.#lifetimes ?? [])
      outer.#lifetimes = (outer.#lifetimes ?? new Map()).set(key, lifetime)
    this.#writeback?.handOver(this.transaction.changes)
    this.transaction.leaveSavepoint('keep')
  }

  rollback(): Awaitable<void> {
    return this.#outer ? this.transaction.leaveSavepoint('undo') : this.transaction.rollback()
  }

  /** Drops what is uncommitted, and goes on. */
  discard(): void {
    this.transaction.discard()
    if (this.guard && !this.#outer) this.guard.conflict = undefined
    this.#forget()
  }

  #record(key: Key, depth: Depth, intent?: Intent): Awaitable<Buffer | undefined> {
    this.readLog?.addKey(key, depth)
    return this.transaction.get(key, depth, intent)
  }

  /** If `update` finds that a key has expired since `setDefault`, that starts a new life, and not an endless one. */
  #renewedExpiry(key: Key): number | undefined {
    const lifetime = this.#lifetimes?.get(key)
    if (!lifetime) return this.#outer ? this.#outer.#renewedExpiry(key) : undefined
    return lifetime.until !== undefined && lifetime.until <= Date.now() ? lifetime.renew() : undefined
  }

  /** Returns the value as stored, which a schema may have changed. */
  #setAndGet(key: Key, value: unknown, capture: Capture, expiry: number | undefined): Awaitable<unknown> {
    const stored = this.set(key, value, capture, expiry)
    if (typeof capture === 'function') return after(stored, (record) => this.value(key, record))
    return stored instanceof Promise ? stored.then(() => value) : value
  }

  async #save([key, { value, record }]: [Key, Cached]): Promise<Buffer> {
    // A nested transaction's objects are copies, and the outer cache answers for their originals.
    if (!this.#outer) this.transaction.relyOn(key, record)
    return this.set(key, value, this.codec.capture(key, value), this.expiryOf(record), true)
  }

  async #saveAll(changed: [Key, Cached][]): Promise<void> {
    const written: [Key, Buffer][] = []
    for (const entry of changed) written.push([entry[0], await this.#save(entry)])
    // The outermost one leaves this to its commit.
    if (this.#outer && this.transaction.engine.definitions)
      for (const entry of written) await admit(this.indexes, this.transaction, ...entry)
  }

  #put(
    key: Key,
    value: unknown,
    bytes: Buffer,
    expiry: number | undefined,
    admitted: boolean,
    asGiven?: Cached['asGiven'],
  ): Awaitable<Buffer> {
    const record = expiry === undefined ? bytes : withExpiry(bytes, expiry)
    const admitting = this.transaction.engine.definitions && !admitted && this.#admit(key, record, value)
    if (admitting) return admitting.then(() => this.#put(key, value, bytes, expiry, true, asGiven))
    this.transaction.put(key, record)
    this.#writeback?.keep(key, { value, record, asGiven })
    return record
  }

  #admit(key: Key, record: Buffer, value: unknown): Awaitable<void> {
    const check = () => admit(this.indexes, this.transaction, key, record)
    const writeback = this.#writeback
    if (!writeback) return check()
    return attempt(check, () => {
      writeback.refuse(key, value)
      // The value's holder may have been changed in place.
      return after(this.saveForIndexes(), check)
    })
  }

  #remove(key: Key, record: Buffer): void {
    this.transaction.delete(key, record)
    this.#writeback?.forget(key)
  }

  /** Deletes all keys of a range, or if it fails none. */
  async #clearRange(range: Range): Promise<void> {
    const nested = new Records(this.transaction, this.#handle, this)
    const cursor = new Cursor(range, Number.POSITIVE_INFINITY, 'keys', (_records, key, record) =>
      nested.#remove(key, record),
    )
    try {
      while (!cursor.done) await cursor.next(nested)
      nested.commit()
    } catch (error) {
      nested.rollback()
      throw error
    }
  }

  #forget(): void {
    this.#writeback?.clear()
    this.#lifetimes = undefined
  }
}
