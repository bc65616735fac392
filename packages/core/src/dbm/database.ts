import { ignore } from '../awaitable.ts'
import type { FileBackendName, View } from '../backends/contract.ts'
import { locate } from '../backends/file/detect.ts'
import { isFilename, nameOf } from '../backends/filename.ts'
import { loadNdbm } from '../backends/native/ndbm.ts'
import { fault } from '../errors.ts'
import { Changes } from '../kv/changes.ts'
import type { Key } from '../kv/keys.ts'
import { assertFlag } from '../shelf/arguments.ts'
import { Dictionary } from '../shelf/dictionary.ts'
import { commitsWithOuter, type Handle } from '../shelf/handle.ts'
import type { ExpiryOptions } from '../shelf/types.ts'
import { presentToCaller } from '../store/caller.ts'
import { Connector } from '../store/connector.ts'
import { type Settings, settingsFrom } from '../store/options.ts'
import { Visit } from '../store/visit.ts'
import { ByteCodec } from './byte-codec.ts'
import { asDbmError } from './errors.ts'

/** The stored keys in the file's own order, and then the new ones. */
function nextKeyThrough(changes: Changes, view: View, key: Key | undefined): Key | undefined {
  const stored = (candidate: Key) => !changes.cleared && view.get(candidate) !== undefined
  let start = `${key}\0`
  if (key === undefined || stored(key)) {
    let next = changes.cleared ? undefined : view.nextKey?.(key)
    while (next !== undefined && changes.get(next) === null) next = view.nextKey?.(next)
    if (next !== undefined) return next
    start = ''
  } else if (!changes.has(key)) return undefined
  for (const [added, value] of changes.within({ start, end: undefined, reverse: false })) {
    if (value && !stored(added)) return added
  }
  return undefined
}

class DbmDatabase extends Dictionary {
  override setDefault(key: unknown, value: unknown = '', options?: ExpiryOptions): Promise<unknown> {
    return super.setDefault(key, value, options)
  }

  reorganize(): Promise<void> {
    return Dictionary.handleOf(this).run('write', ({ transaction, nested }) => {
      if (nested) throw commitsWithOuter('reorganize')
      return transaction.compact()
    })
  }

  protected override nestedShelf(handle: Handle): Dictionary {
    return new DbmDatabase(handle)
  }
}

class GnuDatabase extends DbmDatabase {
  firstKey(): Promise<unknown> {
    return this.#keyAfter(undefined)
  }

  async nextKey(key: unknown): Promise<unknown> {
    return this.#keyAfter(Dictionary.handleOf(this).codec.toKey(key))
  }

  #keyAfter(key: string | undefined): Promise<unknown> {
    return Dictionary.handleOf(this).run('read', async ({ transaction, codec, nested }) => {
      if (nested)
        throw fault(
          'UNSUPPORTED',
          'firstKey and nextKey cannot be used within transaction. Use keys instead.',
        )
      const next = nextKeyThrough(transaction.changes ?? new Changes(), await transaction.stored(), key)
      return next === undefined ? undefined : codec.fromKey(next)
    })
  }
}

/** Gdbm with the flag `s`: a write resolves once it is on the disk. */
class SynchronizedDatabase extends GnuDatabase {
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

  override clear(...args: Parameters<Dictionary['clear']>): Promise<void> {
    return this.#synced(super.clear(...args))
  }

  override transaction<T>(...args: [(db: Dictionary) => T | PromiseLike<T>]): Promise<T> {
    return this.#synced(super.transaction(...args))
  }

  #synced<T>(write: Promise<T>): Promise<T> {
    // A write within a callback is part of the call that runs the callback, and is stored with it.
    if (Dictionary.handleOf(this).callerInCallback) return write
    write.catch(ignore)
    // The sync is queued at once, so that it comes before the user's next call even if the write is not awaited.
    return Dictionary.handleOf(this).sync(write)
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
    const opened = (await connector.engine()).backend
    name = opened.name as FileBackendName
    const present = (error: unknown) => asDbmError(presentToCaller(error), name)
    const handle = await new Visit(connector, { endedBy: 'user and store', present }).start(flag)
    if (settings.durability === 'every') {
      const synchronized = new SynchronizedDatabase(handle)
      // Emptying it is a write too.
      if (flag === 'n')
        await synchronized.clear().catch((error) => synchronized.close().then(() => Promise.reject(error)))
      return synchronized
    }
    const db = new (name === 'gnu' ? GnuDatabase : DbmDatabase)(handle)
    if (name !== 'ndbm') return db
    return Object.assign(db, { library: loadNdbm(opened.location).library })
  } catch (error) {
    throw asDbmError(error, name)
  }
}
