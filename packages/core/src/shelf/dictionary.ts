import { type Awaitable, after, ignore } from '../awaitable.ts'
import type { Key } from '../backends/contract.ts'
import { fault, quote } from '../errors.ts'
import { assertFunction, BOUNDS, expiryFrom, rangeFrom, SCAN_OPTIONS, userPart } from './arguments.ts'
import type { Contents } from './contents.ts'
import { Cursor, type Pick } from './cursor.ts'
import type { Handle, Task } from './handle.ts'
import { assertStorable, keyToText } from './layout.ts'
import type { Mode } from './transaction.ts'
import type { Bounds, ExpiryOptions, ScanOptions, ShelfRecord } from './types.ts'

type Read = (contents: Contents, key: Key) => Awaitable<Buffer | undefined>
const whole: Read = (contents, key) => contents.record(key)
const presence: Read = (contents, key) => contents.record(key, 'presence')

/** The methods of a shelf and of a dbm database. Arguments are checked and values copied at the call. */
export class Dictionary {
  readonly #handle: Handle

  constructor(handle: Handle) {
    this.#handle = handle
  }

  get(key: unknown, fallback?: unknown): Promise<unknown> {
    return this.#lookUp('read', key, (contents, found, record) => contents.value(found, record, fallback))
  }

  getOrThrow(key: unknown): Promise<unknown> {
    return this.#lookUp('read', key, (contents, found, record) => {
      if (record) return contents.value(found, record)
      const text = keyToText(found)
      throw fault('KEY_NOT_FOUND', `There is no key ${quote(text)}. Use get if it may be missing.`, {
        key: text,
      })
    })
  }

  has(key: unknown): Promise<boolean> {
    return this.#lookUp('read', key, (_contents, _key, record) => record !== undefined, presence)
  }

  expiresAt(key: unknown): Promise<number | undefined> {
    return this.#lookUp('read', key, (contents, _key, record) => contents.expiryOf(record))
  }

  getMany(keys: readonly unknown[]): Promise<unknown[]> {
    return this.#prepared('read', (wanted) => {
      if (!Array.isArray(keys)) throw new TypeError('getMany takes an array of keys.')
      for (const key of keys) wanted.push(this.#handle.layout.toKey(key))
      return (contents) =>
        after(contents.transaction.getMany(wanted), (records) =>
          wanted.map((key, at) => contents.value(key, contents.live(records[at]))),
        )
    })
  }

  set(key: unknown, value: unknown, options?: ExpiryOptions): Promise<void> {
    return this.#prepared('write', (reads) => {
      const target = this.#storable(key)
      const expiry = expiryFrom(options)
      // The commit looks for an older expiry to drop.
      if (expiry) reads.push(target)
      const capture = this.#handle.layout.capture(target, value)
      return (contents) => after(contents.put(target, value, capture, expiry?.()), ignore)
    })
  }

  setDefault(key: unknown, value: unknown, options?: ExpiryOptions): Promise<unknown> {
    return this.#prepared('write', (reads) => {
      const target = this.#storable(key)
      reads.push(target)
      const expiry = expiryFrom(options)
      const capture = this.#handle.layout.capture(target, value)
      return (contents) =>
        after(contents.lockedRecord(target, 'read'), (record) => {
          const until = record ? contents.expiryOf(record) : expiry?.()
          if (expiry) contents.noteLifetime(target, until, expiry)
          return record ? contents.value(target, record) : contents.put(target, value, capture, until)
        })
    })
  }

  update(key: unknown, change: (value: unknown) => unknown, options?: ExpiryOptions): Promise<unknown> {
    return this.#prepared('write', (reads) => {
      const target = this.#storable(key)
      reads.push(target)
      const expiry = expiryFrom(options)
      assertFunction(change, 'update')
      return (contents) =>
        after(contents.lockedRecord(target, 'write'), (record) =>
          after(
            contents.callBack(() => change(contents.value(target, record))),
            (value) =>
              contents.put(
                target,
                value,
                this.#handle.layout.capture(target, value),
                expiry?.() ?? contents.keptExpiry(target, record),
              ),
          ),
        )
    })
  }

  delete(key: unknown): Promise<boolean> {
    return this.#lookUp(
      'write',
      key,
      (contents, found, record) => {
        if (record) contents.remove(found, record)
        return record !== undefined
      },
      presence,
    )
  }

  pop(key: unknown, fallback?: unknown): Promise<unknown> {
    return this.#lookUp(
      'write',
      key,
      (contents, found, record) => {
        const value = contents.value(found, record, fallback)
        if (record) contents.remove(found, record)
        return value
      },
      (contents, wanted) => contents.lockedRecord(wanted, 'read'),
    )
  }

  lock(keys: unknown): Promise<void> {
    let wanted: Key[]
    try {
      wanted = Array.from(Array.isArray(keys) ? keys : [keys], (key) => this.#storable(key))
    } catch (error) {
      return this.#handle.enqueue('write', () => Promise.reject(error))
    }
    return this.#handle.enqueueOpening('write', (handle) => {
      handle.firstReads = wanted
      return after(this.endReader?.(handle), () =>
        handle.perform('write', ({ writer }) => writer.lock?.(wanted, 'guard')),
      )
    })
  }

  clear(): Promise<void> {
    return this.#handle.call('write', (contents) => contents.clear())
  }

  count(bounds: Bounds<unknown> = {}): Promise<number> {
    return this.#prepared('read', () => {
      const range = rangeFrom(bounds, BOUNDS, this.#handle.layout)
      return (contents) => contents.count(userPart(range, this.#handle.layout))
    })
  }

  keys(options?: ScanOptions<unknown>): AsyncIterableIterator<unknown> {
    return this.#scan(options, false, ({ layout }, key) => layout.fromKey(key))
  }

  values(options?: ScanOptions<unknown>): AsyncIterableIterator<unknown> {
    return this.#scan(options, true, (contents, key, record) => contents.value(key, record))
  }

  entries(options?: ScanOptions<unknown>): AsyncIterableIterator<[unknown, unknown]> {
    return this.#scan(options, true, (contents, key, record) => [
      contents.layout.fromKey(key),
      contents.value(key, record),
    ])
  }

  records(options?: ScanOptions<unknown>): AsyncIterableIterator<ShelfRecord<unknown>> {
    return this.#scan(options, true, (contents, key, record) => ({
      key: contents.layout.fromKey(key),
      value: contents.value(key, record),
      expiresAt: contents.expiryOf(record),
    }))
  }

  transaction<T>(callback: (shelf: Dictionary) => T | PromiseLike<T>): Promise<T> {
    return this.#handle.enqueueOpening('write', (handle) => {
      assertFunction(callback, 'transaction')
      return handle.nest((nested) => callback(this.nestedShelf(nested)))
    })
  }

  sync(): Promise<void> {
    return this.#handle.enqueue('write', (handle) => handle.sync())
  }

  rollback(): Promise<void> {
    return this.#handle.enqueue('read', (handle) => handle.discard())
  }

  close(): Promise<void> {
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
      return this.#handle.enqueue(need, () => Promise.reject(error))
    }
    return this.#handle.call(need, task, reads)
  }

  #lookUp<T>(
    need: Mode,
    key: unknown,
    use: (contents: Contents, key: Key, record: Buffer | undefined) => Awaitable<T>,
    read: Read = whole,
  ): Promise<T> {
    return this.#prepared(need, (reads) => {
      const wanted = this.#handle.layout.toKey(key)
      reads.push(wanted)
      return (contents) => {
        const record = read(contents, wanted)
        return record instanceof Promise
          ? record.then((found) => use(contents, wanted, found))
          : use(contents, wanted, record)
      }
    })
  }

  #storable(key: unknown): Key {
    const target = this.#handle.layout.toKey(key)
    assertStorable(target)
    return target
  }

  #scan<T>(
    options: ScanOptions<unknown> | undefined,
    values: boolean,
    pick: Pick<T>,
  ): AsyncIterableIterator<T> {
    const range = rangeFrom(options === undefined ? {} : options, SCAN_OPTIONS, this.#handle.layout)
    const cursor = new Cursor(range, options?.limit ?? Number.POSITIVE_INFINITY, values, pick)
    const step: Task<IteratorResult<T>> = (contents) => cursor.next(contents)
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
