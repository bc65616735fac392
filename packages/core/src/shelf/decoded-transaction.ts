import { type Awaitable, adopt, after } from '../awaitable.ts'
import type { Key, Range } from '../backends/keys.ts'
import { expiryOf, withExpiry } from '../codecs/record.ts'
import { fault } from '../errors.ts'
import { Cursor } from './cursor.ts'
import type { CallsBack, Capture, EntryCodec } from './entry-codec.ts'
import { addEntry, countExpired, dropEntry, dropReplacedEntries, purge } from './expiry.ts'
import { NestedWriter } from './nested-writer.ts'
import { type Depth, PRESENCE, type ReadLog, VALUE } from './read-log.ts'
import type { Detail, Intent, Tidy, Transaction, Writer } from './transaction.ts'
import { type Cached, Writeback } from './writeback.ts'

/** A commit purges this many expired keys at most, and one more for each that it gives an expiry. */
const PURGE_STEP = 256
/** A batch that has this many changes already gets only that second part, so that a burst of writers stays quick. */
const BUSY_BATCH = 2048
const PURGE_EVERY_MS = 1000

function isPurgeDue({ nextPurge }: EntryCodec): boolean {
  const left = nextPurge - Date.now()
  // The second case is a clock that was set back.
  return left <= 0 || left > PURGE_EVERY_MS
}

/** Has a say in a transaction's writes. Each call gets the transaction, nested or not, that is about to act. */
export interface WriteGuard {
  /** Once this is set, the transaction cannot commit until it has been rolled back. */
  conflict: Error | undefined
  locked(decoded: DecodedTransaction, keys: readonly Key[]): Awaitable<void>
  writing(decoded: DecodedTransaction, key: Key): Awaitable<void>
  clearing(decoded: DecodedTransaction, range: Range): Awaitable<void>
  committing(): void
}

/** A transaction's bytes as keys and values: decoded, cached for writeback, and without what has expired. */
export class DecodedTransaction implements CallsBack {
  readonly transaction: Transaction
  readonly codec: EntryCodec
  /** Where its user's reads are noted, if its owner wants to know of them. */
  log: ReadLog | undefined = undefined
  guard: WriteGuard | undefined = undefined
  readonly #handle: CallsBack | undefined
  #outer: DecodedTransaction | undefined
  #writeback: Writeback | undefined
  /** Keys given an expiry since the last commit. */
  #expiring: Set<Key> | undefined
  /** For each key that `setDefault` was to give an expiry: when it does expire, and how to make a new expiry. */
  #lifetimes: Map<Key, { until: number | undefined; renew: () => number }> | undefined

  constructor(transaction: Transaction, codec: EntryCodec, handle?: CallsBack) {
    this.transaction = transaction
    this.codec = codec
    this.#handle = handle
    if (codec.writeback) this.#writeback = new Writeback(codec)
  }

  /** The handle lets no write through to a reader. */
  get writer(): Writer {
    return this.transaction.writer as Writer
  }

  /** Whether a commit would store anything. */
  get dirty(): boolean {
    const { writer } = this.transaction
    return writer !== undefined && (!writer.changes.empty || this.changedObjects().length > 0)
  }

  live(record: Buffer | null | undefined): Buffer | undefined {
    if (!record) return undefined
    const expiry = this.expiryOf(record)
    return expiry !== undefined && expiry <= this.transaction.now ? undefined : record
  }

  /** The key's newest record, which no other writer can change until this transaction ends. */
  lockedRecord(key: Key, intent: Intent): Awaitable<Buffer | undefined> {
    const locked = this.writer.lock?.([key], intent)
    return locked ? locked.then(() => this.record(key)) : this.record(key)
  }

  /** `depth` is how much of the value its user learns. */
  record(key: Key, detail?: Detail, depth: Depth = detail ? PRESENCE : VALUE): Awaitable<Buffer | undefined> {
    this.log?.addKey(key, depth)
    const record = this.transaction.get(key, detail)
    return record instanceof Promise ? record.then((found) => this.live(found)) : this.live(record)
  }

  get(key: Key, fallback: unknown): Awaitable<unknown> {
    const { transaction } = this
    const text = this.codec.parsesJson ? transaction.cached?.(key) : undefined
    if (text !== undefined) {
      this.log?.addKey(key, VALUE)
      return JSON.parse(text)
    }
    const record = this.record(key)
    if (record instanceof Promise) return record.then((found) => this.value(key, found, fallback))
    // Decoded first, so that a damaged record is never kept.
    const value = this.value(key, record, fallback)
    if (record && this.codec.parsesJson) transaction.offer?.(key, record)
    return value
  }

  getMany(keys: Key[]): Awaitable<unknown[]> {
    for (const key of keys) this.log?.addKey(key, VALUE)
    return after(this.transaction.getMany(keys), (records) =>
      keys.map((key, at) => this.value(key, this.live(records[at]))),
    )
  }

  value(key: Key, record: Buffer | undefined, fallback?: unknown): unknown {
    if (!record) return fallback
    return this.#writeback ? this.#writeback.read(key, record) : this.codec.decode(key, record)
  }

  expiryOf(record: Buffer | undefined): number | undefined {
    return record && this.codec.expiring ? expiryOf(record) : undefined
  }

  noteLifetime(key: Key, until: number | undefined, renew: () => number): void {
    this.#lifetimes ??= new Map()
    this.#lifetimes.set(key, { until, renew })
  }

  /** The expiry that `update` keeps. A key that has expired since `setDefault` starts a new life, and not an endless one. */
  keptExpiry(key: Key, record: Buffer | undefined): number | undefined {
    if (record) return this.expiryOf(record)
    const lifetime = this.#lifetimes?.get(key)
    if (!lifetime) return this.#outer?.keptExpiry(key, record)
    return lifetime.until !== undefined && lifetime.until <= Date.now() ? lifetime.renew() : undefined
  }

  count(range: Range): Awaitable<number> {
    return after(this.transaction.count(range), (stored) =>
      this.codec.expiring
        ? countExpired(this.transaction, range, stored, this.transaction.now).then(
            (expired) => stored - expired,
          )
        : stored,
    )
  }

  /** As `store`, and gives the value as stored, which a schema may have changed. */
  put(key: Key, value: unknown, capture: Capture, expiry: number | undefined): Awaitable<unknown> {
    const stored = this.store(key, value, capture, expiry)
    if (typeof capture === 'function') return after(stored, (record) => this.value(key, record))
    return stored instanceof Promise ? stored.then(() => value) : value
  }

  /** Gives the record. */
  store(key: Key, value: unknown, capture: Capture, expiry: number | undefined): Awaitable<Buffer> {
    if (expiry !== undefined && !this.codec.expiring) {
      throw fault(
        'UNSUPPORTED',
        "Python's formats have no room for an expiry. Convert the shelf to lmdb, or drop the ttl.",
      )
    }
    const checked = this.guard?.writing(this, key)
    if (checked) return checked.then(() => this.store(key, value, capture, expiry))
    if (typeof capture !== 'function') return this.#store(key, value, capture, expiry)
    return after(capture(this), (bytes) => this.#store(key, value, bytes, expiry, capture.matches))
  }

  delete(key: Key, record: Buffer): Awaitable<void> {
    return after(this.guard?.writing(this, key), () => this.#remove(key, record))
  }

  #remove(key: Key, record: Buffer): void {
    this.writer.put(key, null)
    if (this.codec.expiring) dropEntry(this.writer, key, record)
    this.#writeback?.forget(key)
  }

  clear(): void {
    this.writer.clear()
    this.#forget()
  }

  /** Deletes all keys of a range, or if it fails none. */
  async clearRange(range: Range): Promise<void> {
    const nested = this.nest(this)
    const cursor = new Cursor(range, Number.POSITIVE_INFINITY, 'keys', (_decoded, key, record) =>
      nested.#remove(key, record),
    )
    while (!cursor.done) await cursor.next(nested)
    await nested.commit()
  }

  discard(): void {
    this.transaction.writer?.discard()
    if (this.guard && !this.#outer) this.guard.conflict = undefined
    this.#forget()
  }

  callBack<T>(callback: () => T | PromiseLike<T>): Awaitable<T> {
    return this.#handle ? this.#handle.callBack(callback) : adopt(callback())
  }

  /** A transaction within this one. */
  nest(handle: CallsBack): DecodedTransaction {
    const nested = new DecodedTransaction(new NestedWriter(this.transaction), this.codec, handle)
    nested.#outer = this
    nested.log = this.log
    nested.guard = this.guard
    nested.#writeback = this.#writeback?.nest()
    return nested
  }

  /** With writeback, takes over the object that an earlier transaction has given out for a key. */
  adoptObject(earlier: DecodedTransaction, key: Key): void {
    if (this.#outer) this.#outer.adoptObject(earlier, key)
    else if (earlier.#writeback) this.#writeback?.adopt(earlier.#writeback, key)
  }

  /** With writeback, the keys whose objects have been changed in place. */
  changedObjects(): Key[] {
    return this.#writeback?.changedKeys() ?? []
  }

  /** Adds the writes that are due before a commit or a sync: values changed in place, and the purge. */
  prepare(then: 'end' | 'sync'): Awaitable<void> {
    const { writer } = this.transaction
    if (!writer) return
    if (this.guard?.conflict) throw this.guard.conflict
    if (!this.#outer) this.guard?.committing()
    const changed = this.#writeback?.changed(then)
    return changed?.length ? this.#writeBack(changed).then(() => this.#tidy(writer)) : this.#tidy(writer)
  }

  commit(): Awaitable<void> {
    for (const [key, { until, renew }] of this.#lifetimes ?? []) this.#outer?.noteLifetime(key, until, renew)
    this.#writeback?.handOver(this.transaction.writer?.changes)
    return this.transaction.commit()
  }

  #store(
    key: Key,
    value: unknown,
    bytes: Buffer,
    expiry: number | undefined,
    asGiven?: Cached['asGiven'],
  ): Buffer {
    const { writer } = this
    const record = expiry === undefined ? bytes : withExpiry(bytes, expiry)
    const replaced = this.#expiring && writer.changes.get(key)
    writer.put(key, record)
    dropEntry(writer, key, replaced)
    if (expiry !== undefined) {
      addEntry(writer, expiry, key)
      this.#expiring ??= new Set()
      this.#expiring.add(key)
    }
    this.#writeback?.keep(key, { value, record, asGiven })
    return record
  }

  #forget(): void {
    this.#writeback?.clear()
    this.#expiring = this.#lifetimes = undefined
  }

  async #writeBack(changed: [Key, Cached][]): Promise<void> {
    for (const [key, { value, record }] of changed) {
      this.writer.relyOn?.(key, record)
      await this.store(key, value, this.codec.capture(key, value), this.expiryOf(record))
    }
  }

  /** Expired keys leave with the commits of others, so purging needs no timer and no sync of its own. */
  #tidy(writer: Writer): Awaitable<void> {
    const { codec } = this
    if (!codec.expiring || writer.changes.empty) return
    const keys = this.#expiring ? [...this.#expiring] : []
    this.#expiring = undefined
    if (this.#outer) return this.#outer.#inheritExpiring(writer, keys)
    if (keys.length === 0 && !isPurgeDue(codec)) return
    const tidy: Tidy = (locked) =>
      after(locked.originals(keys), (replaced) => {
        dropReplacedEntries(locked, keys, replaced)
        const limit = keys.length + (locked.backlog < BUSY_BATCH ? PURGE_STEP : 0)
        if (limit === 0 || !isPurgeDue(codec)) return
        return after(purge(locked, limit), (more) => {
          codec.nextPurge = more ? 0 : Date.now() + PURGE_EVERY_MS
        })
      })
    return writer.whenLocked(tidy, keys)
  }

  /** A nested transaction is about to hand over its writes, in which it has given `keys` an expiry. */
  #inheritExpiring(nested: Writer, keys: Key[]): void {
    const replaced = keys.map((key) => this.writer.changes.get(key))
    dropReplacedEntries(nested, keys, replaced)
    for (const key of keys) {
      this.#expiring ??= new Set()
      this.#expiring.add(key)
    }
  }
}
