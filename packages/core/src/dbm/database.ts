import { after, ignore } from '../awaitable.ts'
import type { FileBackendName } from '../backends/contract.ts'
import { locate } from '../backends/file/detect.ts'
import { assertFlag } from '../shelf/arguments.ts'
import { Dictionary } from '../shelf/dictionary.ts'
import type { Handle } from '../shelf/handle.ts'
import type { Bounds, ExpiryOptions } from '../shelf/types.ts'
import { presentToCaller } from '../store/caller.ts'
import { Connector } from '../store/connector.ts'
import { isFilename, nameOf } from '../store/filename.ts'
import { type Settings, settingsFrom } from '../store/options.ts'
import { StoreTransaction } from '../store/store-transaction.ts'
import { ByteCodec } from './byte-codec.ts'
import { asDbmError } from './errors.ts'

class DbmDatabase extends Dictionary {
  readonly #handle: Handle

  constructor(handle: Handle) {
    super(handle)
    this.#handle = handle
  }

  override setDefault(key: unknown, value: unknown = '', options?: ExpiryOptions): Promise<unknown> {
    return super.setDefault(key, value, options)
  }

  reorganize(): Promise<void> {
    return this.#handle.call('write', ({ writer }) => writer.compact?.())
  }

  protected override nestedShelf(handle: Handle): Dictionary {
    return new DbmDatabase(handle)
  }
}

class GnuDatabase extends DbmDatabase {
  readonly #handle: Handle

  constructor(handle: Handle) {
    super(handle)
    this.#handle = handle
  }

  firstKey(): Promise<unknown> {
    return this.#keyAfter(undefined)
  }

  async nextKey(key: unknown): Promise<unknown> {
    return this.#keyAfter(this.#handle.codec.toKey(key))
  }

  #keyAfter(key: string | undefined): Promise<unknown> {
    return this.#handle.call('read', ({ transaction, codec }) =>
      after(transaction.nextKey?.(key), (next) => (next === undefined ? undefined : codec.fromKey(next))),
    )
  }
}

/** Gdbm with the flag `s`: a write resolves once it is on the disk. */
class SynchronizedDatabase extends GnuDatabase {
  readonly #handle: Handle

  constructor(handle: Handle) {
    super(handle)
    this.#handle = handle
  }

  override set(...args: Parameters<Dictionary['set']>): Promise<void> {
    return this.#synced(super.set(...args))
  }

  override setDefault(key: unknown, value?: unknown, options?: ExpiryOptions): Promise<unknown> {
    return this.#synced(super.setDefault(key, value, options))
  }

  override update(...args: Parameters<Dictionary['update']>): Promise<unknown> {
    return this.#synced(super.update(...args))
  }

  override delete(...args: Parameters<Dictionary['delete']>): Promise<boolean> {
    return this.#synced(super.delete(...args))
  }

  override pop(...args: Parameters<Dictionary['pop']>): Promise<unknown> {
    return this.#synced(super.pop(...args))
  }

  override clear(bounds?: Bounds<unknown>, extra?: unknown): Promise<void> {
    return this.#synced(super.clear(bounds, extra))
  }

  override transaction<T>(callback: (db: Dictionary) => T | PromiseLike<T>, extra?: unknown): Promise<T> {
    return this.#synced(super.transaction(callback, extra))
  }

  #synced<T>(write: Promise<T>): Promise<T> {
    // A write within a callback is part of the call that runs the callback, and is stored with it.
    if (this.#handle.callerInCallback) return write
    write.catch(ignore)
    // The sync is queued at once, so that it comes before the user's next call even if the write is not awaited.
    return this.#handle.enqueue('write', async (handle) => {
      const result = await write
      await handle.sync()
      return result
    })
  }
}

export async function openDbm(
  backend: FileBackendName | undefined,
  filename: string | URL,
  flag: string,
  mode: number,
  overrides: Partial<Settings> = {},
): Promise<unknown> {
  assertFlag(flag)
  const file = isFilename(filename) ? nameOf(filename) : undefined
  if (file === undefined || file.includes('://') || file === ':memory:')
    throw new TypeError('dbm.open takes the name of a file.')
  // The SHELVE_* variables describe the app's shelf, not any file that it may open.
  const settings = {
    ...settingsFrom({ filename: file, flag, mode, backend }, {}),
    anyFormat: true,
    ...overrides,
  }
  const connector = new Connector(settings, new ByteCodec(settings.maxValueSize))
  let name = backend
  try {
    name ??= locate(settings.filename, undefined).format
    const opened = (await connector.database()).backend
    name = opened.name as FileBackendName
    const present = (error: unknown) => asDbmError(presentToCaller(error), name)
    const handle = await new StoreTransaction(connector, 'user and store', present).start(flag)
    if (settings.durability === 'every') {
      const synchronized = new SynchronizedDatabase(handle)
      // Emptying it is a write too.
      if (flag === 'n')
        await synchronized.clear().catch((error) => synchronized.close().then(() => Promise.reject(error)))
      return synchronized
    }
    const db = new (name === 'gnu' ? GnuDatabase : DbmDatabase)(handle)
    if (name !== 'ndbm') return db
    const { loadNdbm } = await import('../backends/native/ndbm.ts')
    return Object.assign(db, { library: loadNdbm(opened.location).library })
  } catch (error) {
    throw asDbmError(error, name)
  }
}
