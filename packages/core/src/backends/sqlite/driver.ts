import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { codeOf, damaged, fault, messageOf, ShelveError, systemFault } from '../../errors.ts'
import { requirePackage } from '../../packages.ts'

// What node:sqlite and better-sqlite3 have in common.
export interface Statement<Row> {
  get(...values: unknown[]): Row | undefined
  iterate(...values: unknown[]): Iterable<Row>
  run(...values: unknown[]): unknown
}

export interface Connection {
  prepare<Row>(sql: string): Statement<Row>
  exec(sql: string): unknown
  close(): unknown
}

export interface Driver {
  open(file: string): Connection
  /** For a file or directory that we may not write: reading a WAL database otherwise creates side files. */
  openImmutable(file: string): Connection
}

type Constructor = new (source: string | URL | Buffer, options?: object) => Connection

/** Before Node 22.15 and 23.10 it takes no URL, which is the only way to open a file without creating it. */
function builtinDriver(): Constructor | undefined {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
  if ((major === 22 && minor < 15) || (major === 23 && minor < 10)) return undefined
  return process.getBuiltinModule('node:sqlite')?.DatabaseSync as Constructor | undefined
}

export function loadDriver(): Driver {
  const builtin = builtinDriver()
  if (builtin) {
    const uri = (file: string, query: string) => new URL(`${pathToFileURL(file)}?${query}`)
    return {
      open: (file) => new builtin(uri(file, 'mode=rw')),
      openImmutable: (file) => new builtin(uri(file, 'immutable=1'), { readOnly: true }),
    }
  }
  try {
    const Database = requirePackage<Constructor>('better-sqlite3')
    // Its binary loads with the first database.
    new Database(':memory:').close()
    return {
      open: (file) => new Database(file, { fileMustExist: true, timeout: 0 }),
      // It takes no URI, so read a copy in memory, with the header's two WAL marks cleared.
      openImmutable: (file) => new Database(readFileSync(file).fill(1, 18, 20), { readonly: true }),
    }
  } catch (cause) {
    const advice = 'Use Node 22.15 or later, or run "npm install better-sqlite3@12".'
    throw fault(
      'BACKEND_UNAVAILABLE',
      `Node ${process.versions.node} has no node:sqlite that will do, and better-sqlite3 did not load. ${advice}`,
      { cause },
    )
  }
}

const RESULT_NAMES: Record<number, string> = {
  3: 'PERM',
  5: 'BUSY',
  8: 'READONLY',
  11: 'CORRUPT',
  26: 'NOTADB',
}

export function sqliteFault(cause: unknown, file: string): ShelveError {
  if (cause instanceof ShelveError) return cause
  const { errcode } = cause as { errcode?: number }
  const result = errcode === undefined ? String(codeOf(cause)).split('_')[1] : RESULT_NAMES[errcode & 0xff]
  switch (result) {
    case 'BUSY':
      return fault('LOCK_TIMEOUT', `Another program is writing ${file}, and did not take its lock file.`, {
        cause,
      })
    case 'CORRUPT':
    case 'NOTADB':
      return damaged(file, messageOf(cause), cause)
    case 'PERM':
    case 'READONLY':
      return fault('PERMISSION', `Cannot write ${file}. Check who may use the file and its directory.`, {
        cause,
      })
    default:
      return systemFault(cause, file)
  }
}
