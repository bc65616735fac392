import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  fdatasync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { promisify } from 'node:util'
import { ignore } from '../../awaitable.ts'
import { damaged, fault, isFault, warn } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import type { Key } from '../../kv/keys.ts'
import { fillPage, NO_BYTES } from '../../kv/pages.ts'
import { countWithin, sortedMap, within } from '../../kv/sorted.ts'
import { flock } from '../../lock/flock.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import { createForOwner } from '../../lock/side-file.ts'
import type { Session } from '../contract.ts'
import { FileBackend, type Format, type Site } from '../file/backend.ts'
import { draftOf, install, mayWrite, modeOf, renameOver, replaceFile, withDrafts } from '../file/disk.ts'
import { poolHasRoom } from '../file/pool.ts'
import { stampOf, stampOwnWrite } from '../file/stamp.ts'
import { formatIndex, type Index, indexDamage, type Place, parseIndex } from './index-file.ts'
import { endOf, freeSpace, inBlocks } from './space.ts'

function writeAt(fd: number, value: Buffer, position: number): void {
  for (let done = 0; done < value.length; )
    done += writeSync(fd, value, done, value.length - done, position + done)
}

/**
 * A commit never touches a block that the index on disk refers to. It writes its values elsewhere,
 * syncs them, and renames a new index into place: that rename is the commit.
 */
class DumbBackend extends FileBackend {
  readonly #dir: string
  #index: Index = sortedMap()
  #stamp: string | symbol | undefined

  constructor(site: Site) {
    super(site, { python: true }, [`${site.path}.dat`, `${site.path}.dir`])
    this.#dir = `${site.path}.dir`
  }

  begin(mode: Mode): Session {
    this.#refresh()
    const fd = openSync(`${this.location}.dat`, mode === 'write' ? 'r+' : 'r')
    return {
      view: {
        get: (key) => {
          const place = this.#index.get(key)
          return place && this.#read(fd, place)
        },
        scan: (range, limit, reads) =>
          fillPage(within(this.#index, range), limit, ([key, place]) => [
            key,
            reads === 'values' ? this.#read(fd, place) : NO_BYTES,
          ]),
        count: (range) => countWithin(this.#index, range),
        free: () =>
          Math.max(
            this.#index.reduce((free, [, [, size]]) => free - inBlocks(size), fstatSync(fd).size),
            0,
          ),
      },
      apply: (changes) => this.#apply(fd, changes),
      compact: () => this.#compact(fd),
      release: () => closeSync(fd),
    }
  }

  version(): string | symbol {
    return stampOf([this.#dir])
  }

  override close(): void {
    this.#index = sortedMap()
    super.close()
  }

  /** Two files cannot be replaced at once, so this is a commit like any other, whose values come from another database. */
  async takeOver(draft: string): Promise<void> {
    const [from, to] = [openSync(`${draft}.dat`, 'r'), openSync(`${this.location}.dat`, 'r+')]
    try {
      // A backup takes no lock.
      if (!flock.tryLock(to, 'exclusive'))
        throw fault(
          'LOCK_TIMEOUT',
          `Another process is replacing ${this.location} just now. Try again later.`,
        )
      const allocate = freeSpace(this.#indexOrAllOf(to))
      const index = sortedMap<Place>()
      const places = parseIndex(readFileSync(`${draft}.dir`), draft).toArray()
      for (const [key, place] of places.sort((a, b) => a[1][1] - b[1][1])) {
        const position = allocate(place[1])
        writeAt(to, this.#read(from, place), position)
        index.set(key, [position, place[1]])
      }
      await this.#commit(to, index)
      if (endOf(index) < fstatSync(to).size) ftruncateSync(to, endOf(index))
    } finally {
      closeSync(from)
      closeSync(to)
    }
  }

  /** Where the index is damaged, any part of the data may be in use. */
  #indexOrAllOf(fd: number): Index {
    try {
      this.#refresh()
      return this.#index
    } catch (error) {
      if (!isFault(error, 'CORRUPT')) throw error
      return sortedMap<Place>([['', [0, fstatSync(fd).size]]])
    }
  }

  #refresh(): void {
    const stamp = this.version()
    if (stamp === this.#stamp) return
    if (!existsSync(this.#dir) && existsSync(`${this.location}.dat`))
      throw indexDamage(this.location, 'is missing')
    const index = parseIndex(readFileSync(this.#dir), this.location)
    if (index.size === 0) this.#doubtEmptyIndex()
    this.#index = index
    this.#stamp = stamp
  }

  // Python rewrites the index after each deletion, so one that is rightly empty had one key before.
  #doubtEmptyIndex(): void {
    const backup = `${this.location}.bak`
    const before = existsSync(backup) ? readFileSync(backup, 'latin1').split('\n').filter(Boolean).length : 0
    if (before > 1)
      throw indexDamage(this.location, `is empty, though the index before it had ${before} keys`)
    if (before === 1) warn(`${this.#dir} is empty. If its last key was not deleted, copy ${backup} over it.`)
  }

  #read(fd: number, [position, size]: Place): Buffer {
    // A garbled index must not make us allocate gigabytes.
    const value =
      size < 2 ** 20 || position + size <= fstatSync(fd).size ? Buffer.allocUnsafe(size) : undefined
    if (value && readSync(fd, value, 0, size, position) === size) return value
    throw damaged(`${this.location}.dat`, 'it ends before a value that its index lists')
  }

  async #apply(fd: number, changes: Changes): Promise<void> {
    const index = changes.cleared ? sortedMap<Place>() : this.#index.clone()
    const allocate = freeSpace(this.#index)
    const values: [Key, Buffer][] = []
    for (const [key, value] of changes.entries()) {
      if (value) values.push([key, value])
      else index.delete(key)
    }
    for (const [key, value] of values.sort((a, b) => a[1].length - b[1].length)) {
      const position = allocate(value.length)
      writeAt(fd, value, position)
      index.set(key, [position, value.length])
    }
    await this.#commit(fd, index)
  }

  async #commit(fd: number, index: Index): Promise<void> {
    const text = formatIndex(index)
    const mode = modeOf(existsSync(this.#dir) ? this.#dir : `${this.location}.dat`)
    if (poolHasRoom()) await promisify(fdatasync)(fd)
    else fdatasyncSync(fd)
    // A backup that still listed keys would make an empty index look like a damaged one.
    if (index.size === 0) await this.#backUp(text, mode)
    await replaceFile(this.#dir, (draft) => writeFileSync(draft, text, { mode }))
    this.#index = index
    this.#stamp = stampOwnWrite(this.#dir)
    // The older index would list blocks that the next commit reuses, so the backup is a second copy.
    await this.#backUp(text, mode).catch(ignore)
  }

  #backUp(text: string, mode: number): Promise<void> {
    const draft = draftOf(`${this.location}.bak`)
    return withDrafts([draft], async () => {
      createForOwner(draft, { mode, data: this.#dir })
      writeFileSync(draft, text, { mode })
      await renameOver(draft, `${this.location}.bak`)
    })
  }

  /** Two files cannot be replaced at once, so the values move in two commits: to the end, then the start. */
  async #compact(fd: number): Promise<void> {
    const moveAll = async (start: number): Promise<number> => {
      const index = sortedMap<Place>()
      let position = start
      for (const [key, place] of this.#index.entries()) {
        writeAt(fd, this.#read(fd, place), position)
        index.set(key, [position, place[1]])
        position += inBlocks(place[1])
      }
      await this.#commit(fd, index)
      return position
    }
    await moveAll(inBlocks(fstatSync(fd).size))
    ftruncateSync(fd, await moveAll(0))
  }
}

/** A backup may have been made read-only, which would not stop a rename either. */
async function whileWritable(file: string, work: () => Promise<void>): Promise<void> {
  if (mayWrite(file)) return work()
  const mode = modeOf(file)
  chmodSync(file, mode | 0o200)
  await work().finally(() => chmodSync(file, mode))
}

export const dumb: Format = {
  async create(path, mode) {
    // The index first: alone, it is no database, and beside old data it is an empty one.
    const extensions = existsSync(`${path}.bak`) ? ['.bak', '.dir', '.dat'] : ['.dir', '.dat']
    for (const extension of extensions)
      await replaceFile(path + extension, (draft) => writeFileSync(draft, '', { mode }))
  },
  async replace(draft, site) {
    const data = `${site.path}.dat`
    const links = statSync(data, { throwIfNoEntry: false })?.nlink ?? 0
    // Its other name may be that of an older backup, which must not change.
    if (links > 1) await replaceFile(data, (copy) => copyFileSync(data, copy))
    if (links > 0) return whileWritable(data, () => new DumbBackend(site).takeOver(draft))
    rmSync(`${site.path}.bak`, { force: true })
    // Without its data, it is no database.
    for (const extension of ['.bak', '.dir', '.dat'].filter((one) => existsSync(draft + one)))
      await install(draft + extension, site.path + extension)
  },
  open: (site) => new DumbBackend(site),
}
