import { statfsSync } from 'node:fs'
import type { Awaitable } from '../../awaitable.ts'
import { damaged, fault } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import type { Key } from '../../kv/keys.ts'
import { fillPage, NO_BYTES } from '../../kv/pages.ts'
import { countWithin, type SortedMap, sortedMap, within } from '../../kv/sorted.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import type { BackendSettings, Session, View } from '../contract.ts'
import { FileBackend, type Format, type Site } from '../file/backend.ts'
import { install, modeOf, replaceFile } from '../file/disk.ts'
import { stampOf, stampOwnWrite } from '../file/stamp.ts'

/** A hash file as a C library has it open. */
export interface HashFile {
  get(key: Key): Buffer | undefined
  put(key: Key, value: Buffer): void
  delete(key: Key): void
  keys(): Iterable<Key>
  nextKey?(key: Key | undefined): Key | undefined
  /** Hands what was written to the system, or all the way to the disk. */
  flush(to: 'system' | 'disk'): Awaitable<void>
  close(): void
}

export interface HashLibrary {
  readonly maxEntry?: number
  open(file: string, mode: Mode, settings: BackendSettings): HashFile
  create(file: string, mode: number): HashFile
  /** Looks, over `budget` pages at most, for damage that would crash the library. */
  verify?(file: string, budget: number): void
  /** Whether only a file that `create` made can hold these keys. */
  needsRebuild?(file: string, keys: Iterable<Key>): boolean
}

/** Pages verified at the first use. After another process's commit, only the header and the length are. */
const OPEN_BUDGET = 4096
/** Beyond a batch's own bytes: room for split buckets and a doubled directory. */
const HEADROOM = 256 * 1024

function write(file: HashFile, changes: Changes): void {
  for (const [key, value] of changes.entries()) {
    if (value) file.put(key, value)
    else file.delete(key)
  }
}

/** Writes a whole new file and moves it into place, which unlike a write in place is atomic. */
function rebuild(
  library: HashLibrary,
  path: string,
  mode: number,
  fill: (file: HashFile) => void,
): Promise<void> {
  return replaceFile(path, async (draft) => {
    const file = library.create(draft, mode)
    try {
      fill(file)
      await file.flush('system')
    } finally {
      file.close()
    }
  })
}

/**
 * The library has the file open only while we hold the lock: it caches pages and cannot be told that
 * another process wrote, and gdbm's own lock would keep Python out. What outlives a session is the
 * sorted list of keys that scans need, for as long as the file's stamp stays the same.
 */
class HashBackend extends FileBackend {
  readonly #library: HashLibrary
  readonly #path: string
  #file: HashFile | undefined
  #keys: SortedMap<null> | undefined
  #stamp: string | symbol | undefined

  constructor(site: Site, library: HashLibrary, path: string) {
    super(site, { python: true, maxEntry: library.maxEntry }, [path])
    this.#library = library
    this.#path = path
  }

  begin(mode: Mode): Session {
    const stamp = this.version()
    if (stamp !== this.#stamp) {
      this.#keys = undefined
      this.#library.verify?.(this.#path, this.#stamp === undefined ? OPEN_BUDGET : 0)
      this.#stamp = stamp
    }
    const file = () => {
      this.#file ??= this.#library.open(this.#path, mode, this.settings)
      return this.#file
    }
    file()
    let wrote = false
    return {
      view: this.#view(file),
      apply: async (changes) => {
        const keys = changes.cleared ? undefined : this.#keys
        try {
          await this.#apply(file(), changes)
        } catch (error) {
          this.#keys = undefined
          throw error
        }
        wrote = true
        this.#keys = keys
        if (keys) for (const [key, value] of changes.entries()) value ? keys.set(key, null) : keys.delete(key)
      },
      compact: () => this.#replace((copy) => this.#copy(file(), copy)),
      release: () => {
        this.#closeFile()
        if (wrote) this.#stamp = stampOwnWrite(this.#path)
      },
    }
  }

  version(): string | symbol {
    return stampOf(this.files)
  }

  override close(): void {
    this.#closeFile()
    super.close()
  }

  #closeFile(): void {
    this.#file?.close()
    this.#file = undefined
  }

  #view(file: () => HashFile): View {
    return {
      get: (key) => file().get(key),
      scan: (range, limit, reads) =>
        fillPage(within(this.#sortedKeys(file()), range), limit, ([key]) => [
          key,
          reads === 'values' ? this.#listed(file(), key) : NO_BYTES,
        ]),
      count: (range) => countWithin(this.#sortedKeys(file()), range),
      check: () => this.#library.verify?.(this.#path, Number.POSITIVE_INFINITY),
      nextKey: (key) => file().nextKey?.(key),
    }
  }

  #sortedKeys(file: HashFile): SortedMap<null> {
    if (this.#keys) return this.#keys
    const keys = sortedMap<null>()
    try {
      for (const key of file.keys())
        if (!keys.set(key, null)) throw damaged(this.#path, 'it lists a key twice')
    } catch (error) {
      // After a failure gdbm refuses every call, until the file is opened again.
      this.#closeFile()
      throw error
    }
    this.#keys = keys
    return keys
  }

  #listed(file: HashFile, key: Key): Buffer {
    const value = file.get(key)
    if (!value) throw damaged(this.#path, 'it lists a key that it cannot find')
    return value
  }

  async #apply(file: HashFile, changes: Changes): Promise<void> {
    if (changes.cleared) return this.#replace((fresh) => write(fresh, changes))
    if (this.#library.needsRebuild?.(this.#path, changes.keys())) {
      return this.#replace((copy) => {
        this.#copy(file, copy)
        write(copy, changes)
      })
    }
    // These formats cannot undo half a batch, so do not start one that the disk may not hold.
    const { bavail, blocks, bsize } = statfsSync(this.#path)
    // Some network and FUSE file systems report no size at all.
    if (blocks > 0 && bavail * bsize < 2 * changes.bytes + HEADROOM) {
      throw fault(
        'IO',
        `The disk of ${this.#path} is too full for this commit, so nothing was written. Free some space.`,
      )
    }
    write(file, changes)
    await file.flush(this.settings.durability === 'relaxed' ? 'system' : 'disk')
  }

  #copy(file: HashFile, copy: HashFile): void {
    for (const [key] of this.#sortedKeys(file).entries()) copy.put(key, this.#listed(file, key))
  }

  async #replace(fill: (file: HashFile) => void): Promise<void> {
    await rebuild(this.#library, this.#path, modeOf(this.#path), fill)
    this.#closeFile()
  }
}

/** The format that a library keeps in the file `path + extension`. */
export function hashFormat(library: HashLibrary, extension = ''): Format {
  return {
    create: (path, mode) => rebuild(library, path + extension, mode, () => {}),
    replace: (draft, { path }) => install(draft + extension, path + extension),
    open: (site) => new HashBackend(site, library, site.path + extension),
  }
}
