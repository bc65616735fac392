import { type Awaitable, ignore } from '../awaitable.ts'
import { isFilename, nameOf } from '../backends/filename.ts'
import { backendOf } from '../backends/target.ts'
import { shared } from '../copies.ts'
import { quote, warn } from '../errors.ts'
import type { Mode } from '../lock/read-write-lock.ts'
import {
  assertFlag,
  assertFunction,
  assertOptions,
  type Flag,
  guardArguments,
  kindOf,
} from '../shelf/arguments.ts'
import { Dictionary } from '../shelf/dictionary.ts'
import type { Handle } from '../shelf/handle.ts'
import { IndexLookups } from '../shelf/index-reader.ts'
import type { IndexesFor, IndexName, IndexNamed, WithIndexes } from '../shelf/index-types.ts'
import type { Schemas } from '../shelf/schema.ts'
import type { AnyTypes, KeyOf, Shelf, Untyped, ValuesOf } from '../shelf/types.ts'
import { ValueCodec } from '../shelf/value-codec.ts'
import { presentToCaller } from './caller.ts'
import { Connector, chore } from './connector.ts'
import { OPTION_NAMES, type Options, type Settings, settingsFrom } from './options.ts'
import { writeWithRetries } from './retry.ts'
import { check, compact, type Stats, stats, withTransaction } from './upkeep/chores.ts'
import { backup, recover } from './upkeep/copies.ts'
import { catalogIn, describe, dropIndex, type StoredIndex, type Transact } from './upkeep/indexes.ts'
import { type RecordSource, restoreBackup, restoreRecords, upgrade } from './upkeep/restore.ts'
import type { Report } from './upkeep/survey.ts'
import { Visit } from './visit.ts'
import { watchKeys, watchQuery } from './watch.ts'

const READS = ['get', 'getMany', 'has', 'count', 'page'] as const
const WRITES = ['set', 'update', 'setDefault', 'delete', 'pop', 'clear'] as const
type Call = (typeof READS | typeof WRITES)[number]

/**
 * A process's connection to one shelf. It opens at its first use, and holds no lock between uses. Each method that
 * it shares with a handle, such as `get` and `update`, is a transaction of its own.
 */
export interface Store<S = AnyTypes> extends Pick<Shelf<S>, Call>, AsyncDisposable {
  /** Opens now, so that a wrong setting fails at start-up. */
  ready(): Promise<void>
  /** Runs the callback in a transaction that can only read, and returns its result. It sees one consistent state. */
  read<T>(callback: (shelf: Shelf<S>) => T | PromiseLike<T>): Promise<T>
  /**
   * Runs the callback in a transaction, and returns its result once the writes are on disk. If the callback throws,
   * nothing is stored but what it has synced. With parallel writers, the callback runs again after a conflict.
   */
  write<T>(callback: (shelf: Shelf<S>) => T | PromiseLike<T>): Promise<T>
  /**
   * As `write`, but it works as a request does: the callback runs once, and takes no lock until it uses the handle.
   * The handle cannot be synced or closed. The signal rolls back and rejects at once, unless the commit has begun.
   */
  transaction<T>(
    callback: (shelf: Shelf<S>) => T | PromiseLike<T>,
    options?: { signal?: AbortSignal | undefined },
  ): Promise<T>
  /** Begins a transaction that lasts until you close its handle. The signal cancels the wait for the lock. */
  open(flag?: Flag, options?: { signal?: AbortSignal | undefined }): Promise<Shelf<S>>
  /** The keys' values now, and again whenever one has changed. Ends with the signal or the store. */
  watch<const K extends readonly KeyOf<S>[]>(
    keys: K,
    options?: { signal?: AbortSignal | undefined },
  ): AsyncIterableIterator<ValuesOf<S, K>>
  /**
   * A live query. It runs the callback with a reader and yields its result, and does so again whenever something that
   * the callback has read through that reader has changed or expired, in any process. Ends with the signal or the store.
   */
  watch<T>(
    callback: (shelf: Shelf<S>) => T | PromiseLike<T>,
    options?: { signal?: AbortSignal | undefined },
  ): AsyncIterableIterator<T>
  /** One of the indexes that the option `indexes` has declared. */
  index<N extends IndexName<S>>(name: N): IndexNamed<S, N, 'store'>
  /** Lists the indexes that the shelf has, whoever declared them. */
  indexes(): Promise<StoredIndex[]>
  /** Removes every index of that name, or the one of a `name@id`, while others go on writing. Returns false if there is none. */
  dropIndex(name: string): Promise<boolean>
  /** Copies one consistent state to a file, which must not exist unless `overwrite` is set. If it finds damage, it changes nothing. */
  backup(path: string | URL, options?: { overwrite?: boolean | undefined }): Promise<void>
  /**
   * Replaces all that the shelf has with the backup at a path, or with records such as `shelf.records()` returns. That happens
   * wholly or not at all, also if the shelf is damaged or missing. Writers wait meanwhile, and then all go on with the new state.
   */
  restore(from: string | URL | RecordSource): Promise<void>
  /** Gives the shelf the newest format, wholly or not at all. Earlier releases can then no longer use it. Writers wait meanwhile. */
  upgrade(): Promise<void>
  /** Copies every key that can still be read into a new shelf, and reports what was lost. Writers wait meanwhile. */
  recover(path: string | URL): Promise<Report>
  /**
   * Purges expired keys and gives free space back. Writers wait meanwhile. On PostgreSQL, rows that an older transaction
   * anywhere on the server can still see are not freed.
   */
  compact(): Promise<void>
  /** Reads every key and value. Damage is listed in the report, and not thrown. */
  check(): Promise<Report>
  /** Returns the shelf's backend, location, format, number of keys and size. */
  stats(): Promise<Stats>
  /** Closes the store, after waiting for the callbacks, requests and commits that are under way. */
  close(): Promise<void>
}

/** The type of a store's handles, as in `ShelfOf<typeof store>`. */
export type ShelfOf<T> = T extends Store<infer S> ? Shelf<S> : never

function signalOf(options: { signal?: AbortSignal | undefined }): AbortSignal | undefined {
  assertOptions(options, ['signal'])
  if (options.signal !== undefined && !(options.signal instanceof AbortSignal))
    throw new TypeError('signal must be an AbortSignal.')
  return options.signal
}

function pathFor(method: string, path: unknown): string {
  const name = isFilename(path) ? nameOf(path) : ''
  if (name === '' || backendOf(name)) throw new TypeError(`${method} takes the path of a file.`)
  return name
}

const warnedOf = new WeakMap<Connector, Set<string>>()

/** A typed store lets a pattern pass for a key. */
function warnOfPattern(connector: Connector, key: string): void {
  const { schema = {}, indexes = [] } = connector.settings
  const isPattern =
    key.endsWith('*') && (Object.hasOwn(schema, key) || indexes.some(({ keys }) => keys === key))
  if (!isPattern || warnedOf.get(connector)?.has(key)) return
  warnedOf.set(connector, (warnedOf.get(connector) ?? new Set()).add(key))
  const query = `store.watch((shelf) => shelf.page({ prefix: ${quote(key.slice(0, -1))} }))`
  warn(
    `watch takes ${quote(key)} for one key, and not for a pattern. To follow many keys, use a live query: ${query}`,
  )
}

async function presenting<T>(work: () => Awaitable<T>): Promise<T> {
  try {
    return await work()
  } catch (error) {
    throw presentToCaller(error)
  }
}

class ShelfStore {
  readonly #connector: Connector

  static {
    for (const [need, names] of [
      ['read', READS],
      ['write', WRITES],
    ] as const) {
      for (const name of names) {
        const method = Dictionary.prototype[name] as (...args: unknown[]) => Promise<unknown>
        function value(this: ShelfStore, ...args: unknown[]): Promise<unknown> {
          // After a conflict, `clear` reads its bounds again.
          if (name === 'clear' && args[0] && Object.getPrototypeOf(args[0]) === Object.prototype)
            args[0] = { ...args[0] }
          return this.#call(need, (handle) => method.apply(new Dictionary(handle), args))
        }
        Object.defineProperty(ShelfStore.prototype, name, { value, writable: true, configurable: true })
      }
    }
    for (const [name, takes] of Object.entries({
      ready: 0,
      read: 1,
      write: 1,
      recover: 1,
      restore: 1,
      upgrade: 0,
      compact: 0,
      check: 0,
      indexes: 0,
      dropIndex: 1,
      stats: 0,
      close: 0,
    }))
      guardArguments(ShelfStore.prototype, name, takes, (_store, error) => Promise.reject(error))
  }

  constructor(settings: Settings) {
    this.#connector = new Connector(settings, new ValueCodec(settings), {
      emptyAtStart: settings.flag === 'n',
    })
  }

  /** Undefined for anything but a store of this version of the package. */
  static connectorOf(store: unknown): Connector | undefined {
    return store instanceof ShelfStore ? store.#connector : undefined
  }

  ready(): Promise<void> {
    // Python's formats are read only under the lock, so only a transaction shows that they open.
    return this.read(() => {})
  }

  read<T>(callback: (shelf: Dictionary) => T | PromiseLike<T>): Promise<T> {
    return this.#transact('r', callback)
  }

  write<T>(callback: (shelf: Dictionary) => T | PromiseLike<T>): Promise<T> {
    return this.#transact('w', callback)
  }

  async transaction<T>(
    callback: (shelf: Dictionary) => T | PromiseLike<T>,
    options: { signal?: AbortSignal | undefined } = {},
  ): Promise<T> {
    assertFunction(callback, 'transaction')
    const signal = signalOf(options)
    const visit = new Visit(this.#connector, { endedBy: 'callback', admitted: true })
    return visit.callWhole((handle) => callback(new Dictionary(handle)), signal)
  }

  async open(flag: Flag = 'c', options: { signal?: AbortSignal | undefined } = {}): Promise<Dictionary> {
    assertFlag(flag)
    return new Dictionary(
      await new Visit(this.#connector, { endedBy: 'user' }).start(flag, signalOf(options)),
    )
  }

  watch(
    what: readonly string[] | ((shelf: Dictionary) => unknown),
    options: { signal?: AbortSignal | undefined } = {},
  ): AsyncIterableIterator<unknown> {
    const connector = this.#connector
    if (typeof what === 'function')
      return watchQuery(connector, (handle) => what(new Dictionary(handle)), signalOf(options))
    if (!Array.isArray(what)) throw new TypeError('watch takes an array of keys, or a function.')
    const keys = Array.from(what, (key) => connector.codec.toKey(key))
    for (const key of what) warnOfPattern(connector, key)
    return watchKeys(connector, keys, signalOf(options))
  }

  index(name: string): IndexLookups {
    return new IndexLookups(name, (_need, task, reads) =>
      this.#call('read', (handle) => handle.run('read', task, reads)),
    )
  }

  indexes(): Promise<StoredIndex[]> {
    const { indexes } = this.#connector
    return presenting(async () =>
      describe(await this.#upkeep('indexes')('read', (reader) => catalogIn(reader, indexes))),
    )
  }

  dropIndex(name: string): Promise<boolean> {
    if (typeof name !== 'string')
      throw new TypeError(`dropIndex takes the name of an index, not ${kindOf(name)}.`)
    return presenting(() => dropIndex(this.#upkeep('dropIndex'), this.#connector.indexes, name))
  }

  backup(path: string | URL, options: { overwrite?: boolean | undefined } = {}): Promise<void> {
    return presenting(() => {
      assertOptions(options, ['overwrite'])
      return backup(this.#connector, { name: pathFor('backup', path), overwrite: options.overwrite === true })
    })
  }

  restore(from: string | URL | RecordSource): Promise<void> {
    const connector = this.#connector
    const isRecords =
      typeof from === 'object' && from !== null && (Symbol.asyncIterator in from || Symbol.iterator in from)
    return presenting(() =>
      connector.rewrite('contents', () =>
        isRecords ? restoreRecords(connector, from) : restoreBackup(connector, pathFor('restore', from)),
      ),
    )
  }

  upgrade(): Promise<void> {
    return presenting(() => this.#connector.rewrite('format', () => upgrade(this.#connector)))
  }

  recover(path: string | URL): Promise<Report> {
    return presenting(() => recover(this.#connector, { name: pathFor('recover', path), overwrite: false }))
  }

  compact(): Promise<void> {
    return presenting(() => compact(this.#connector))
  }

  check(): Promise<Report> {
    return presenting(() => check(this.#connector))
  }

  stats(): Promise<Stats> {
    return presenting(() => stats(this.#connector))
  }

  close(): Promise<void> {
    return this.#connector.close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  #upkeep(label: string): Transact {
    return (opening, work) => withTransaction(this.#connector, chore(label), opening, work)
  }

  async #call<T>(need: Mode, call: (handle: Handle) => Promise<T>): Promise<T> {
    const connector = this.#connector
    const visit = new Visit(connector, { endedBy: 'callback', mayRunAgain: true })
    const first = visit.call(need, call)
    if (need === 'read' || !connector.settings.parallel || connector.closed) return first
    first.catch(ignore)
    return connector.during(() => writeWithRetries(connector, call, [visit, first]), presentToCaller)
  }

  #transact<T>(flag: Flag, callback: (shelf: Dictionary) => T | PromiseLike<T>): Promise<T> {
    assertFunction(callback, flag === 'r' ? 'read' : 'write')
    const connector = this.#connector
    const run = (handle: Handle) => callback(new Dictionary(handle))
    if (flag === 'r' || !connector.settings.parallel)
      return new Visit(connector, { endedBy: 'callback' }).run(flag, run)
    return connector.during(() => writeWithRetries(connector, run), presentToCaller)
  }
}

/** The first copy's class, so that a process has each file open once. */
const SharedStore = shared('store', ShelfStore)

export const connectorOf = (store: unknown): Connector | undefined => SharedStore.connectorOf(store)

/** Makes a store whose values are checked by, and take their types from, the option `schema`. */
export function createStore<const S extends Schemas, const I extends IndexesFor<S> = IndexesFor<S>>(
  options: Options & { schema: S; indexes?: I | undefined },
): Store<WithIndexes<S, I>>
/**
 * Makes a store, which you keep for the life of the process. The shelf is opened at its first use.
 *
 *     const store = createStore({ filename: 'notes.db' })
 *     await store.set('greeting', 'hello')
 */
export function createStore<S = Untyped, const I extends IndexesFor<S> = IndexesFor<S>, Given = Schemas>(
  options?: Options & { schema?: Given | undefined; indexes?: (I & IndexesFor<NoInfer<Given>>) | undefined },
): Store<WithIndexes<S, I>>
export function createStore(options: Options = {}): unknown {
  return new SharedStore(settingsFrom(options))
}

type OpenOptions = Omit<Options, 'filename' | 'flag' | 'pool'>

/** As Python's `shelve.open`, with values that are checked by, and take their types from, the option `schema`. */
export function open<const S extends Schemas>(
  filename: string | URL,
  flag: Flag | undefined,
  options: OpenOptions & { schema: S },
): Promise<Shelf<S>>
/**
 * As Python's `shelve.open`: begins one transaction, which lasts until you close its handle. The default flag
 * is `c`.
 */
export function open<S = Untyped>(
  filename: string | URL,
  flag?: Flag,
  options?: OpenOptions,
): Promise<Shelf<S>>
export async function open(
  filename: string | URL,
  flag: Flag = 'c',
  options: OpenOptions = {},
): Promise<unknown> {
  assertFlag(flag)
  assertOptions(
    options,
    OPTION_NAMES.filter((name) => !['filename', 'flag', 'pool'].includes(name)),
  )
  if (!isFilename(filename)) throw new TypeError('open takes the name of a file, or a postgres:// URL.')
  const settings = settingsFrom({ ...options, filename, flag })
  const connector = new Connector(settings, new ValueCodec(settings))
  return new Dictionary(await new Visit(connector, { endedBy: 'user and store' }).start(flag))
}
