import { existsSync, fstatSync, lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { damaged, fault, systemFault } from '../../errors.ts'
import { ofThisProcess } from '../../lock/libc.ts'
import type { FileBackendName } from '../contract.ts'
import { readHead, sizeOf } from './disk.ts'

const GDBM_MAGIC = [0x13579acd, 0x13579ace, 0x13579acf, 0x13579ad0, 0x13579ad1]
const BERKELEY_HASH_MAGIC = [0x061561]
const LMDB_MAGIC = [0xbeefc0de]

/** In either byte order: a backend that cannot read the other one says so itself. */
function hasMagic(head: Buffer, offsets: number[], magic: number[]): boolean {
  return offsets.some(
    (at) =>
      head.length >= at + 4 &&
      (magic.includes(head.readUInt32LE(at)) || magic.includes(head.readUInt32BE(at))),
  )
}

export function hasGdbmMagic(head: Buffer): boolean {
  return hasMagic(head, [0], GDBM_MAGIC)
}

/** Whether any thread of this process has the file open. True if the system will not tell. */
function isOpenHere(file: string): boolean {
  const wanted = statSync(file, { bigint: true, throwIfNoEntry: false })
  const isWanted = (fd: string) => {
    try {
      const { dev, ino } = fstatSync(Number(fd), { bigint: true })
      return dev === wanted?.dev && ino === wanted.ino
    } catch {
      return false
    }
  }
  try {
    return readdirSync(process.platform === 'linux' ? ofThisProcess('fd') : '/dev/fd').some(isWanted)
  } catch {
    return Boolean(wanted?.size)
  }
}

/** Whether SQLite has the file open in this process. Closing any descriptor of it would then drop its locks, in whichever thread. */
export function isOpenBySqlite(file: string): boolean {
  // SQLite keeps the `-shm` open for as long as it has those.
  return existsSync(`${file}-shm`) && existsSync(`${file}-wal`) && isOpenHere(`${file}-shm`)
}

/** The format of one file by its header: '' if unknown. */
function sniff(file: string): FileBackendName | '' {
  if (isOpenBySqlite(file)) return 'sqlite3'
  const head = readHead(file, 32)
  if (head.toString('latin1', 0, 16) === 'SQLite format 3\0') return 'sqlite3'
  if (hasGdbmMagic(head)) return 'gnu'
  if (hasMagic(head, [0, 12], BERKELEY_HASH_MAGIC)) return 'dbhash'
  return hasMagic(head, [16, 24], LMDB_MAGIC) ? 'lmdb' : ''
}

/** Whether a store has ever locked it. Other programs' files may have a `.lock` too. */
export function hasBeenShelf(path: string): boolean {
  return existsSync(`${path}.lock-queue`)
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false
}

/** A dumb index is empty, or begins with a quoted key. */
function isIndex(file: string): boolean {
  return isFile(file) && /^['"]?$/.test(readHead(file, 1).toString('latin1'))
}

/** A format whose files add an extension to the database's name. */
interface FileSet {
  format: FileBackendName
  /** The first is that of the file with the data. */
  extensions: [string, ...string[]]
  isAt(path: string): boolean
}

/** In the order in which Python looks for them. */
const SETS: FileSet[] = [
  {
    format: 'ndbm',
    extensions: ['.pag', '.dir'],
    isAt: (path) => isFile(`${path}.pag`) && isFile(`${path}.dir`),
  },
  {
    format: 'ndbm',
    extensions: ['.db'],
    isAt: (path) => isFile(`${path}.db`) && sniff(`${path}.db`) === 'dbhash',
  },
  {
    format: 'dumb',
    extensions: ['.dat', '.dir', '.bak'],
    isAt: (path) => isFile(`${path}.dat`) && isIndex(`${path}.dir`),
  },
]

/** A dumb database whose index is garbled or lost is still one, and must not be taken for missing. */
const ORPHAN: FileSet = {
  format: 'dumb',
  extensions: ['.dat', '.dir', '.bak'],
  isAt: (path) =>
    isFile(`${path}.dat`) &&
    (isFile(`${path}.dir`) || isIndex(`${path}.bak`)) &&
    !(isFile(path) && sizeOf(path)),
}

/** Python's `whichdb`: null if missing or unreadable, '' if unknown. */
export function whichFormat(path: string): FileBackendName | '' | null {
  try {
    return SETS.find((set) => set.isAt(path))?.format ?? (isFile(path) ? sniff(path) : null)
  } catch {
    return null
  }
}

/** One name for a file however it is reached, whether or not it exists yet. */
export function canonical(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path)
  const inRealDirectory = join(canonical(dirname(path)), basename(path))
  if (!lstatSync(inRealDirectory, { throwIfNoEntry: false })?.isSymbolicLink()) return inRealDirectory
  // Throws on a loop of links, which would otherwise be followed for ever.
  statSync(inRealDirectory, { throwIfNoEntry: false })
  return canonical(resolve(dirname(inRealDirectory), readlinkSync(inRealDirectory)))
}

export interface Located {
  path: string
  /** Undefined if there is no database yet. */
  format: FileBackendName | undefined
}

function locateSet(path: string, wanted: (set: FileSet) => boolean): Located | undefined {
  const set = [...SETS, ORPHAN].find((candidate) => wanted(candidate) && candidate.isAt(path))
  if (!set) return undefined
  const [extension] = set.extensions
  const file = canonical(path + extension)
  return {
    format: set.format,
    path: file.endsWith(extension) ? file.slice(0, -extension.length) : canonical(path),
  }
}

/** Ndbm gives its hash files a fill factor of 40, and Python's dbhash does not. Version 1.85 keeps it elsewhere. */
function madeByNdbm(file: string): boolean {
  const head = readHead(file, 88)
  return hasMagic(head, [hasMagic(head, [0], BERKELEY_HASH_MAGIC) ? 52 : 84], [40])
}

/** Given one file of a set, finds the name that Python uses: the lock file is named after it. */
function locateOwner(
  file: string,
  format: FileBackendName | '' | undefined,
  expected: FileBackendName | undefined,
): Located | undefined {
  const extension = extname(file)
  const stem = file.slice(0, file.length - extension.length)
  if (extension === '.db') {
    const ndbm = format === 'dbhash' && (expected ? expected === 'ndbm' : madeByNdbm(file))
    // To ndbm, the shorter name would mean the `.pag`.
    if (!ndbm || isFile(`${stem}.pag`)) return undefined
  }
  // A whole database may have this name, but no index looks like one.
  if (extension === '.bak' && format) return undefined
  return locateSet(stem, (set) => set.extensions.includes(extension))
}

function locateFiles(name: string, expected: FileBackendName | undefined): Located {
  // Databases of several formats can share a name. The one that was asked for comes first.
  const asSet = SETS.some((set) => set.format === expected)
  if (expected && !asSet && isFile(name) && sniff(name) === expected)
    return { format: expected, path: canonical(name) }
  const set = locateSet(name, ({ format }) => format === expected) ?? locateSet(name, () => true)
  if (set) return set
  const stats = statSync(name, { throwIfNoEntry: false })
  const besideFolder = asSet && stats?.isDirectory()
  if (stats && !stats.isFile() && !besideFolder) {
    throw fault(
      'UNKNOWN_FORMAT',
      `${name} is a directory or a device, not a database. Give the name of a file.`,
    )
  }
  const format = stats?.isFile() && stats.size ? sniff(name) : undefined
  const owner = stats?.isFile() && locateOwner(name, format, expected)
  if (owner) return owner
  if (format === '' && hasBeenShelf(canonical(name))) throw damaged(name, 'its header is overwritten')
  if (format === '') {
    throw fault(
      'UNKNOWN_FORMAT',
      `${name} is not a database in any format that ShelveDB knows. Check the name.`,
    )
  }
  if (!format && sizeOf(`${name}.pag`)) {
    throw fault(
      'CORRUPT',
      `${name}.pag has lost its companion ${name}.dir. Put it back, or open ${name}.pag itself.`,
    )
  }
  if (!format && expected === 'ndbm' && sizeOf(`${name}.db`)) {
    throw fault('UNKNOWN_FORMAT', `${name}.db exists and is not an ndbm database. Choose another name.`)
  }
  if (!format && expected === 'dumb' && (sizeOf(`${name}.dat`) || sizeOf(`${name}.dir`))) {
    throw fault(
      'CORRUPT',
      `Only one of ${name}.dat and ${name}.dir exists. If it belongs to a shelf, put the other back. If not, choose another name.`,
    )
  }
  return { format, path: besideFolder ? join(canonical(dirname(name)), basename(name)) : canonical(name) }
}

/** Finds the database that `name` stands for, changing nothing. A file of no bytes counts as none. */
export function locate(name: string, expected: FileBackendName | undefined): Located {
  let found: Located
  try {
    found = locateFiles(name, expected)
  } catch (error) {
    throw systemFault(error, name)
  }
  if (expected && found.format && found.format !== expected) {
    const advice = `Open it as ${found.format}, or use "shelvedb convert".`
    throw fault('UNKNOWN_FORMAT', `${name} is a ${found.format} database, not ${expected}. ${advice}`)
  }
  return found
}
