import { after } from '../awaitable.ts'
import type { FileBackendName } from '../backends/contract.ts'
import { locate } from '../backends/file/detect.ts'
import { loadNdbm } from '../backends/native/ndbm.ts'
import { assertFlag } from '../shelf/arguments.ts'
import { Dictionary } from '../shelf/dictionary.ts'
import type { Handle } from '../shelf/handle.ts'
import type { ExpiryOptions } from '../shelf/types.ts'
import { presentToCaller } from '../store/caller.ts'
import { Connector } from '../store/connector.ts'
import { isFilename, nameOf } from '../store/filename.ts'
import { type Settings, settingsFrom } from '../store/options.ts'
import { StoreTransaction } from '../store/store-transaction.ts'
import { ByteLayout } from './byte-layout.ts'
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
    return this.#keyAfter(this.#handle.layout.toKey(key))
  }

  #keyAfter(key: string | undefined): Promise<unknown> {
    return this.#handle.call('read', ({ transaction, layout }) =>
      after(transaction.nextKey?.(key), (next) => (next === undefined ? undefined : layout.fromKey(next))),
    )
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
  const connector = new Connector(settings, new ByteLayout(settings.maxValueSize), false)
  let name = backend
  try {
    name ??= locate(settings.filename, undefined).format
    const opened = (await connector.database()).backend
    name = opened.name as FileBackendName
    const present = (error: unknown) => asDbmError(presentToCaller(error), name)
    const handle = await new StoreTransaction(connector, 'user and store', present).start(flag)
    const db = new (name === 'gnu' ? GnuDatabase : DbmDatabase)(handle)
    return name === 'ndbm' ? Object.assign(db, { library: loadNdbm(opened.location).library }) : db
  } catch (error) {
    throw asDbmError(error, name)
  }
}
