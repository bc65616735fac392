import { constants, rmSync } from 'node:fs'
import { damaged, fault, isFault } from '../../errors.ts'
import type { Key } from '../../kv/keys.ts'
import { ARGUMENTS, type HashSettings, hashInfo, type Open, openHash } from './berkeley-calls.ts'
import { LIBDB1 } from './catalog.ts'
import { readHeader, verifyDb185 } from './db185-pages.ts'
import type { HashFile, HashLibrary } from './hash-file.ts'
import { systemLibrary } from './library.ts'

// The files of macOS's ndbm, on other systems. Berkeley DB 1.85 loses entries when it replaces or deletes beside one
// that is larger than a page. So it never changes a file here: each commit fills a new one, and reads that back.

const libdb1 = systemLibrary<Open>(LIBDB1, (library) => library.func('dbopen', 'void *', ARGUMENTS))

const PAGE_SIZES = [4096, 8192, 16_384, 32_768]
const MAX_ENTRY = 16 * 2 ** 20
/** The library can read an entry only if all its pages fit in the cache. It allocates them as needed. */
const CACHE_SIZE = 64 * 2 ** 20

function openToRead(path: string): HashFile {
  const file = openHash(libdb1(), path, constants.O_RDONLY, 0, hashInfo({ cacheSize: CACHE_SIZE }))
  return {
    ...file,
    keys() {
      // A key that the library passed over would be missing from the next file.
      const keys = [...file.keys()]
      if (keys.length !== verifyDb185(path)) throw damaged(path, 'it does not list all of its keys')
      return keys
    },
  }
}

function using<T>(file: HashFile, work: (file: HashFile) => T): T {
  try {
    return work(file)
  } finally {
    file.close()
  }
}

/** False if the library ran out of overflow pages, or does not give back what it was given. */
function tryWriting(path: string, mode: number, settings: HashSettings, entries: Map<Key, Buffer>): boolean {
  const { O_RDWR, O_CREAT } = constants
  try {
    rmSync(path, { force: true })
    using(openHash(libdb1(), path, O_RDWR | O_CREAT, mode, hashInfo(settings)), (file) => {
      for (const [key, value] of entries) file.put(key, value)
      file.flush('system')
    })
    if (verifyDb185(path) !== entries.size) return false
    return using(openToRead(path), (file) =>
      [...file.keys()].every((key) => {
        const given = entries.get(key)
        return given && file.get(key)?.equals(given)
      }),
    )
  } catch (error) {
    if (isFault(error, 'CORRUPT')) return false
    throw error
  }
}

/** For every 2,047 overflow pages, the library doubles the room that it leaves for buckets. Large pages keep them few. */
function pageSizesFor(entries: Map<Key, Buffer>, least = 0): number[] {
  let bytes = 0
  for (const [key, value] of entries) bytes += key.length + value.length
  const sizes = PAGE_SIZES.filter((size) => size >= least && bytes / size < 2047)
  return sizes.length > 0 ? sizes : PAGE_SIZES.slice(-1)
}

/** Collects the entries, so that the library is given each key once, and can be given all of them again. */
function draft(path: string, mode: number, like: HashSettings): HashFile {
  const entries = new Map<Key, Buffer>()
  return {
    get: (key) => entries.get(key),
    put: (key, value) => void entries.set(key, value),
    delete: (key) => void entries.delete(key),
    keys: () => entries.keys(),
    flush() {
      const sizes = pageSizesFor(entries, like.pageSize)
      const settings = { ...like, expectedKeys: entries.size, cacheSize: CACHE_SIZE }
      if (sizes.some((pageSize) => tryWriting(path, mode, { ...settings, pageSize }, entries))) return
      const advice = 'Move the shelf to another backend with "shelvedb convert".'
      throw fault(
        'TOO_LARGE',
        `Berkeley DB 1.85 cannot hold these entries, so nothing was written. ${advice}`,
      )
    },
    close() {},
  }
}

/**
 * A new file is like the one that it replaces, or else as ndbm makes them. It always has this machine's byte order, which
 * any machine can read: in the other, the library garbles pages that it writes twice.
 */
function settingsOf(file: string): HashSettings {
  try {
    const { pageSize, fillFactor } = readHeader(file)
    return { pageSize, fillFactor: fillFactor > 0 ? fillFactor : 40 }
  } catch {
    return { fillFactor: 40 }
  }
}

export function db185Library(file: string): HashLibrary & { name: string } {
  libdb1()
  return {
    name: LIBDB1.name,
    maxEntry: MAX_ENTRY,
    verify: verifyDb185,
    needsRebuild: () => true,
    open: openToRead,
    create: (path, mode) => draft(path, mode, settingsOf(file)),
  }
}
