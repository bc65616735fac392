import { type Awaitable, after, ignore } from '../awaitable.ts'
import type { Key } from '../backends/keys.ts'
import { fault, quote } from '../errors.ts'
import {
  assertBoundsGiven,
  assertFunction,
  assertReturned,
  BOUNDS,
  expiryFrom,
  isOptions,
  misplaced,
  rangeFrom,
  SCAN_OPTIONS,
  userPart,
} from './arguments.ts'
import { Cursor, type Pick } from './cursor.ts'
import type { DecodedTransaction } from './decoded-transaction.ts'
import { assertStorable, keyToText } from './entry-codec.ts'
import type { Handle, Task } from './handle.ts'
import { pageTask } from './paging.ts'
import { PRESENCE } from './read-log.ts'
import type { Mode } from './transaction.ts'
import type { Bounds, ExpiryOptions, Page, PageOptions, ScanOptions, ShelfRecord } from './types.ts'

type Read = (decoded: DecodedTransaction, key: Key) => Awaitable<Buffer | undefined>
const whole: Read = (decoded, key) => decoded.record(key)
const presence: Read = (decoded, key) => decoded.record(key, 'presence')
const expiryOnly: Read = (decoded, key) => decoded.record(key, undefined, PRESENCE)
/** A key that another has deleted meanwhile must not escape the guard. */
const presenceToDelete: Read = (decoded, key) =>
  after(decoded.guard?.writing(decoded, key), () => presence(decoded, key))

/** The methods of a shelf and of a dbm database. Arguments are checked and values copied at the call. */
export class Dictionary {
  readonly #handle: Handle

  constructor(handle: Handle) {
    this.#handle = handle
  }

  get(key: unknown, fallback?: unknown, extra?: unknown): Promise<unknown> {
    if (isOptions(extra)) return this.#refuse('read', 'get', extra)
    let wanted: Key
    try {
      wanted = this.#handle.codec.toKey(key)
    } catch (error) {
      return this.#fail('read', error)
    }
    return this.#handle.call('read', (decoded) => decoded.get(wanted, fallback), [wanted])
  }

  getOrThrow(key: unknown, extra?: unknown): Promise<unknown> {
    if (isOptions(extra)) return this.#refuse('read', 'getOrThrow', extra)
    return this.#lookUp('read', key, (decoded, found, record) => {
      if (record) return decoded.value(found, record)
      const text = keyToText(found)
      throw fault('KEY_NOT_FOUND', `There is no key ${quote(text)}. Use get if it may be missing.`, {
        key: text,
      })
    })
  }

  has(key: unknown, extra?: unknown): Promise<boolean> {
    if (isOptions(extra)) return this.#refuse('read', 'has', extra)
    return this.#lookUp('read', key, (_decoded, _key, record) => record !== undefined, presence)
  }

  expiresAt(key: unknown, extra?: unknown): Promise<number | undefined> {
    if (isOptions(extra)) return this.#refuse('read', 'expiresAt', extra)
    return this.#lookUp('read', key, (decoded, _key, record) => decoded.expiryOf(record), expiryOnly)
  }

  getMany(keys: readonly unknown[], extra?: unknown): Promise<unknown[]> {
    if (isOptions(extra)) return this.#refuse('read', 'getMany', extra)
    return this.#prepared('read', (wanted) => {
      if (!Array.isArray(keys)) throw new TypeError('getMany takes an array of keys.')
      for (const key of keys) wanted.push(this.#handle.codec.toKey(key))
      return (decoded) => decoded.getMany(wanted)
    })
  }

  set(key: unknown, value: unknown, options?: ExpiryOptions, extra?: unknown): Promise<void> {
    if (isOptions(extra)) return this.#refuse('write', 'set', extra)
    return this.#prepared('write', (reads) => {
      const target = this.#storable(key)
      const expiry = expiryFrom(options)
      // The commit looks for an older expiry to drop.
      if (expiry) reads.push(target)
      const capture = this.#handle.codec.capture(target, value)
      return (decoded) => after(decoded.store(target, value, capture, expiry?.()), ignore)
    })
  }

  setDefault(key: unknown, value: unknown, options?: ExpiryOptions, extra?: unknown): Promise<unknown> {
    if (isOptions(extra)) return this.#refuse('write', 'setDefault', extra)
    return this.#prepared('write', (reads) => {
      const target = this.#storable(key)
      reads.push(target)
      const expiry = expiryFrom(options)
      const capture = this.#handle.codec.capture(target, value)
      return (decoded) =>
        after(decoded.lockedRecord(target, 'read'), (record) => {
          const until = record ? decoded.expiryOf(record) : expiry?.()
          if (expiry) decoded.noteLifetime(target, until, expiry)
          return record ? decoded.value(target, record) : decoded.put(target, value, capture, until)
        })
    })
  }

  update(
    key: unknown,
    change: (value: unknown) => unknown,
    options?: ExpiryOptions,
    extra?: unknown,
  ): Promise<unknown> {
    if (isOptions(extra)) return this.#refuse('write', 'update', extra)
    return this.#prepared('write', (reads) => {
      const target = this.#storable(key)
      reads.push(target)
      const expiry = expiryFrom(options)
      assertFunction(change, 'update')
      return (decoded) =>
        after(decoded.lockedRecord(target, 'write'), (record) => {
          const old = decoded.value(target, record)
          return after(
            decoded.callBack(() => change(old)),
            (value) => {
              if (value === undefined) assertReturned(change, old)
              const capture = this.#handle.codec.capture(target, value)
              return decoded.put(target, value, capture, expiry?.() ?? decoded.keptExpiry(target, record))
            },
          )
        })
    })
  }

  delete(key: unknown, extra?: unknown): Promise<boolean> {
    if (isOptions(extra)) return this.#refuse('write', 'delete', extra)
    return this.#lookUp(
      'write',
      key,
      (decoded, found, record) => record !== undefined && after(decoded.delete(found, record), () => true),
      presenceToDelete,
    )
  }

  pop(key: unknown, fallback?: unknown, extra?: unknown): Promise<unknown> {
    if (isOptions(extra)) return this.#refuse('write', 'pop', extra)
    return this.#lookUp(
      'write',
      key,
      (decoded, found, record) => {
        const value = decoded.value(found, record, fallback)
        return record ? after(decoded.delete(found, record), () => value) : value
      },
      (decoded, wanted) => decoded.lockedRecord(wanted, 'read'),
    )
  }

  lock(keys: unknown, extra?: unknown): Promise<void> {
    if (isOptions(extra)) return this.#refuse('write', 'lock', extra)
    let wanted: Key[]
    try {
      wanted = Array.from(Array.isArray(keys) ? keys : [keys], (key) => this.#storable(key))
    } catch (error) {
      return this.#fail('write', error)
    }
    return this.#handle.enqueueOpening('write', (handle) => {
      handle.firstReads = wanted
      return after(this.endReader?.(handle), () =>
        handle.perform('write', (decoded) =>
          after(decoded.writer.lock?.(wanted, 'guard'), () => decoded.guard?.locked(decoded, wanted)),
        ),
      )
    })
  }

  clear(bounds: Bounds<unknown> = {}, extra?: unknown): Promise<void> {
    if (isOptions(extra)) return this.#refuse('write', 'clear', extra)
    return this.#prepared('write', () => {
      const range = rangeFrom(bounds, BOUNDS, this.#handle.codec)
      assertBoundsGiven(bounds)
      const all = range.start === '' && range.end === undefined
      return (decoded) =>
        after(decoded.guard?.clearing(decoded, range), () =>
          all ? decoded.clear() : decoded.clearRange(range),
        )
    })
  }

  count(bounds: Bounds<unknown> = {}, extra?: unknown): Promise<number> {
    if (isOptions(extra)) return this.#refuse('read', 'count', extra)
    return this.#prepared('read', () => {
      const range = rangeFrom(bounds, BOUNDS, this.#handle.codec)
      return (decoded) => decoded.count(userPart(range, this.#handle.codec))
    })
  }

  page(options: PageOptions<unknown> = {}, extra?: unknown): Promise<Page<unknown, unknown>> {
    if (isOptions(extra)) return this.#refuse('read', 'page', extra)
    return this.#prepared('read', () => pageTask(options, this.#handle.codec))
  }

  keys(options?: ScanOptions<unknown>, extra?: unknown): AsyncIterableIterator<unknown> {
    if (isOptions(extra)) throw misplaced('keys', extra)
    return this.#scan(options, 'keys', ({ codec }, key) => codec.fromKey(key))
  }

  values(options?: ScanOptions<unknown>, extra?: unknown): AsyncIterableIterator<unknown> {
    if (isOptions(extra)) throw misplaced('values', extra)
    return this.#scan(options, 'values', (decoded, key, record) => decoded.value(key, record))
  }

  entries(options?: ScanOptions<unknown>, extra?: unknown): AsyncIterableIterator<[unknown, unknown]> {
    if (isOptions(extra)) throw misplaced('entries', extra)
    return this.#scan(options, 'values', (decoded, key, record) => [
      decoded.codec.fromKey(key),
      decoded.value(key, record),
    ])
  }

  records(options?: ScanOptions<unknown>, extra?: unknown): AsyncIterableIterator<ShelfRecord<unknown>> {
    if (isOptions(extra)) throw misplaced('records', extra)
    return this.#scan(options, 'values', (decoded, key, record) => ({
      key: decoded.codec.fromKey(key),
      value: decoded.value(key, record),
      expiresAt: decoded.expiryOf(record),
    }))
  }

  transaction<T>(callback: (shelf: Dictionary) => T | PromiseLike<T>, extra?: unknown): Promise<T> {
    if (isOptions(extra)) return this.#refuse('write', 'transaction', extra)
    return this.#handle.enqueueOpening('write', (handle) => {
      assertFunction(callback, 'transaction')
      return handle.nest((nested) => callback(this.nestedShelf(nested)))
    })
  }

  sync(extra?: unknown): Promise<void> {
    if (isOptions(extra)) return this.#refuse('write', 'sync', extra)
    return this.#handle.enqueue('write', (handle) => handle.sync())
  }

  rollback(extra?: unknown): Promise<void> {
    if (isOptions(extra)) return this.#refuse('read', 'rollback', extra)
    return this.#handle.enqueue('read', (handle) => handle.discard())
  }

  close(extra?: unknown): Promise<void> {
    if (isOptions(extra)) return this.#refuse('write', 'close', extra)
    return this.#handle.close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  /** Present if the shelf can end a reader to begin a writer. */
  protected endReader?(handle: Handle): Awaitable<void>

  /** The shelf that `transaction` gives its callback. */
  protected nestedShelf(handle: Handle): Dictionary {
    return new Dictionary(handle)
  }

  /** `prepare` runs now, and lists the keys that its task will read. The task runs in turn. Either's failure is the call's. */
  #prepared<T>(need: Mode, prepare: (reads: Key[]) => Task<T>): Promise<T> {
    const reads: Key[] = []
    let task: Task<T>
    try {
      task = prepare(reads)
    } catch (error) {
      return this.#fail(need, error)
    }
    return this.#handle.call(need, task, reads)
  }

  #lookUp<T>(
    need: Mode,
    key: unknown,
    use: (decoded: DecodedTransaction, key: Key, record: Buffer | undefined) => Awaitable<T>,
    read: Read = whole,
  ): Promise<T> {
    return this.#prepared(need, (reads) => {
      const wanted = this.#handle.codec.toKey(key)
      reads.push(wanted)
      return (decoded) => {
        const record = read(decoded, wanted)
        return record instanceof Promise
          ? record.then((found) => use(decoded, wanted, found))
          : use(decoded, wanted, record)
      }
    })
  }

  #refuse(need: Mode, method: string, options: object): Promise<never> {
    return this.#fail(need, misplaced(method, options))
  }

  /** A call with a wrong argument fails in its turn, and a write's failure counts like any other. */
  #fail(need: Mode, error: unknown): Promise<never> {
    return this.#handle.enqueue(need, () => Promise.reject(error))
  }

  #storable(key: unknown): Key {
    const target = this.#handle.codec.toKey(key)
    assertStorable(target)
    return target
  }

  #scan<T>(
    options: ScanOptions<unknown> | undefined,
    reads: 'keys' | 'values',
    pick: Pick<T>,
  ): AsyncIterableIterator<T> {
    const range = rangeFrom(options === undefined ? {} : options, SCAN_OPTIONS, this.#handle.codec)
    const cursor = new Cursor(range, options?.limit ?? Number.POSITIVE_INFINITY, reads, pick)
    const step: Task<IteratorResult<T>> = (decoded) => cursor.next(decoded)
    const end = () => Promise.resolve({ done: true, value: undefined } as const)
    return {
      next: () => (cursor.done ? end() : this.#handle.call('read', step)),
      return() {
        cursor.stop()
        return end()
      },
      [Symbol.asyncIterator]() {
        return this
      },
    }
  }
}
