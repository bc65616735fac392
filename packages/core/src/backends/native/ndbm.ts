import { existsSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { fault, isFault, systemFault } from '../../errors.ts'
import type { Format } from '../file/backend.ts'
import { hasGdbmMagic } from '../file/detect.ts'
import { install, readHead, replaceFile, sizeOf } from '../file/disk.ts'
import { berkeleyLibrary } from './berkeley.ts'
import { LIBGDBM, noNdbm } from './catalog.ts'
import { gdbmLibrary } from './gnu.ts'
import { hashFormat } from './hash-file.ts'

/** GNU's layer keeps everything in the `.pag`, a gdbm file. The `.dir` holds only a tag and a version. */
const DIR_FILE = Buffer.from('GDBM\0\0\0\x01\0\0\0\x17\0\0\0\0', 'latin1')

function gnuLayer(): Format & { library: string } {
  const format = hashFormat(gdbmLibrary(), '.pag')
  return {
    ...format,
    library: LIBGDBM.name,
    async create(path, mode) {
      await replaceFile(`${path}.dir`, (draft) => writeFile(draft, DIR_FILE, { mode }))
      await format.create(path, mode)
    },
    async replace(draft, site) {
      await install(`${draft}.dir`, `${site.path}.dir`)
      await format.replace(draft, site)
    },
  }
}

function headOf(file: string): Buffer {
  try {
    return readHead(file, 4)
  } catch (error) {
    throw systemFault(error, file)
  }
}

/** The original ndbm and sdbm use the same two names, for files that begin with no mark of their own. */
function refuseOtherLayers(path: string): void {
  if (!existsSync(`${path}.dir`)) return
  const [dir, pag] = [headOf(`${path}.dir`), headOf(`${path}.pag`)]
  if (dir.equals(DIR_FILE.subarray(0, 4)) || hasGdbmMagic(dir) || hasGdbmMagic(pag)) return
  const advice = 'Copy its keys to another format with Python, on the system that made it.'
  throw fault('UNKNOWN_FORMAT', `${path}.pag is from an ndbm other than GNU's, such as Solaris's. ${advice}`)
}

/** The files present choose the library. A new database takes Berkeley DB's, or else GNU's. */
export function loadNdbm(path?: string): Format & { library: string } {
  if (path && existsSync(`${path}.pag`)) {
    refuseOtherLayers(path)
    return gnuLayer()
  }
  const file = path && sizeOf(`${path}.db`) ? `${path}.db` : undefined
  try {
    const library = berkeleyLibrary(file, 'ndbm')
    return { ...hashFormat(library, '.db'), library: library.name }
  } catch (error) {
    if (!isFault(error, 'BACKEND_UNAVAILABLE') || file) throw error
    try {
      return gnuLayer()
    } catch (cause) {
      throw noNdbm(cause)
    }
  }
}
