import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { fault, systemFault } from '../../errors.ts'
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

/** The format of one file by its header: '' if unknown. */
function sniff(file: string): FileBackendName | '' {
  // Closing any descriptor of this file would drop SQLite's locks on it, whichever thread holds them.
  // These two exist for as long as SQLite has it open, so the header is then left unread.
  if (existsSync(`${file}-shm`) && existsSync(`${file}-wal`)) return 'sqlite3'
  const head = readHead(file, 32)
  if (head.toString('latin1', 0, 16) === 'SQLite format 3\0') return 'sqlite3'
  if (hasMagic(head, [0], GDBM_MAGIC)) return 'gnu'
  if (hasMagic(head, [0, 12], BERKELEY_HASH_MAGIC)) return 'dbhash'
  return hasMagic(head, [16, 24], LMDB_MAGIC) ? 'lmdb' : ''
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false
}

/** The formats whose files add an extension to `path`, each with the file that holds its data. */
function detectSet(path: string): [FileBackendName, string] | undefined {
  if (isFile(`${path}.pag`) && isFile(`${path}.dir`)) return ['ndbm', '.pag']
  if (isFile(`${path}.db`) && sniff(`${path}.db`) === 'dbhash') return ['ndbm', '.db']
  if (!isFile(`${path}.dat`) || !isFile(`${path}.dir`)) return undefined
  return /^['"]?$/.test(readHead(`${path}.dir`, 1).toString('latin1')) ? ['dumb', '.dat'] : undefined
}

/** Python's `whichdb`: null if missing or unreadable, '' if unknown. */
export function whichFormat(path: string): FileBackendName | '' | null {
  try {
    return detectSet(path)?.[0] ?? (isFile(path) ? sniff(path) : null)
  } catch {
    return null
  }
}

/** One name for a file however it is reached, whether or not it exists yet. */
function canonical(path: string): string {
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

function locateSet(path: string): Located | undefined {
  // A dumb database whose index is garbled or lost is still one, and must not be taken for missing.
  const orphan = isFile(`${path}.dat`) && (isFile(`${path}.dir`) || isFile(`${path}.bak`)) && !sizeOf(path)
  const [format, extension] = detectSet(path) ?? (orphan ? ['dumb', '.dat'] : [])
  if (!format || !extension) return undefined
  const file = canonical(path + extension)
  return { format, path: file.endsWith(extension) ? file.slice(0, -extension.length) : canonical(path) }
}

/** Berkeley DB's ndbm layer gives its hash files a fill factor of 40; Python's dbhash leaves it 0. */
function madeByNdbm(file: string): boolean {
  const head = readHead(file, 88)
  return head.length === 88 && (head.readUInt32LE(84) === 40 || head.readUInt32BE(84) === 40)
}

function locateFiles(name: string, expected: FileBackendName | undefined): Located {
  const set = locateSet(name)
  if (set) return set
  const stats = statSync(name, { throwIfNoEntry: false })
  if (stats && !stats.isFile()) {
    throw fault(
      'UNKNOWN_FORMAT',
      `${name} is a directory or a device, not a database. Give the name of a file.`,
    )
  }
  const format = stats?.size ? sniff(name) : undefined
  // Given one file of a set, use the name that Python does: the lock file is named after it.
  const extension = extname(name)
  const member =
    extension === '.db'
      ? format === 'dbhash' && (expected ? expected === 'ndbm' : madeByNdbm(name))
      : ['.dat', '.dir', '.bak', '.pag'].includes(extension) && stats !== undefined
  const owner = member ? locateSet(name.slice(0, -extension.length)) : undefined
  if (owner) return owner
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
    throw fault('CORRUPT', `Only one of ${name}.dat and ${name}.dir exists. Put the other back.`)
  }
  return { format, path: canonical(name) }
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
