import { constants, rmSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Key } from '../../kv/keys.ts'
import { readHead } from '../file/disk.ts'
import { ARGUMENTS, hashInfo, type Open, openHash } from './berkeley-calls.ts'
import { pageSizeOf, verifyBerkeley } from './berkeley-pages.ts'
import { LIBDB, MACOS } from './catalog.ts'
import { db185Library } from './db185.ts'
import type { HashLibrary } from './hash-file.ts'
import { systemLibrary } from './library.ts'

const libdb = systemLibrary<Open>(LIBDB, (library) => library.func('__db185_open', 'void *', ARGUMENTS))
const macos = systemLibrary<Open>(MACOS, (library) => library.func('dbopen', 'void *', ARGUMENTS))

// A key longer than a quarter of a page is kept off the page, and Berkeley DB 5.3 then misplaces the
// empty key and cannot find it again. With pages of this size, no key that ShelveDB stores is that long.
const PAGE_SIZE = 8192

/** The library's own cache of 256 KB would have most gets read a page. It takes this memory only as it fills it. */
const FOR_READERS = hashInfo({ cacheSize: 8 * 2 ** 20 })

/** What ndbm asks for. */
const NDBM = { fillFactor: 40, expectedKeys: 1 }

function needsLargerPages(file: string, keys: Iterable<Key>): boolean {
  for (const key of keys) {
    // The smallest pages have 512 bytes.
    if (key !== '' && key.length <= 128) continue
    const pageSize = pageSizeOf(file)
    if (pageSize >= PAGE_SIZE) return false
    if (key === '' || key.length > pageSize / 4) return true
  }
  return false
}

/** Version 1.85 has its magic number first; later versions have a log position there. */
function isVersion185(file: string): boolean {
  return readHead(file, 4).equals(Buffer.from([0x00, 0x06, 0x15, 0x61]))
}

/** The library that made `file`, or for a new one the library that Python would use here. */
export function berkeleyLibrary(
  file: string | undefined,
  format: 'ndbm' | 'dbhash',
): HashLibrary & { name: string } {
  const ndbm = format === 'ndbm'
  const old = file ? isVersion185(file) : ndbm && process.platform === 'darwin'
  if (file && old && process.platform !== 'darwin') return db185Library(file)
  const open = old ? macos() : libdb()
  const { O_RDONLY, O_RDWR, O_CREAT } = constants
  return {
    // Version 1.85 corrupts its file on large entries. POSIX promises only this much of ndbm.
    ...(old
      ? { name: MACOS.name, maxEntry: 1023 }
      : { name: LIBDB.name, verify: verifyBerkeley, needsRebuild: needsLargerPages }),
    open: (path, mode) =>
      mode === 'write'
        ? openHash(open, path, O_RDWR, 0, null)
        : openHash(open, path, O_RDONLY, 0, old ? null : FOR_READERS),
    create(path, mode) {
      // The library makes a file under this name first, and gives up if a kill has left one.
      rmSync(join(dirname(path), `__db.${basename(path)}`), { force: true })
      return openHash(
        open,
        path,
        O_RDWR | O_CREAT,
        mode,
        hashInfo({ pageSize: PAGE_SIZE, ...(ndbm && NDBM) }),
      )
    },
  }
}
