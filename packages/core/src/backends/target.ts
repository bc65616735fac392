import { resolve } from 'node:path'
import type { BackendName, BackendSettings } from './contract.ts'
import { nameOf } from './filename.ts'
import type { PostgresPool } from './postgres/pool.ts'
import { parseAddress } from './postgres/url.ts'

/** Which database to open, and how. */
export interface Target extends BackendSettings {
  filename: string
  backend: BackendName | undefined
  pool: PostgresPool | undefined
  shelf: string | undefined
}

/** The backend that a file name alone calls for. Undefined for a path, whose file decides. */
export function backendOf(filename: string): 'memory' | 'postgres' | undefined {
  if (filename === ':memory:') return 'memory'
  return /^postgres(ql)?:\/\//i.test(filename) ? 'postgres' : undefined
}

type Place = Partial<
  Pick<Target, 'backend' | 'pool' | 'shelf'> & Record<'filename' | 'lockfile', string | URL | undefined>
>

/** Where the shelf is that these options name. Throws if they contradict each other. */
export function placeOf(given: Place): Pick<Target, 'filename' | 'backend' | 'lockfile'> {
  const { backend, pool, shelf } = given
  const filename = nameOf(given.filename ?? 'shelve.db')
  const lockfile = given.lockfile && nameOf(given.lockfile)
  const implied = pool ? 'postgres' : backendOf(filename)
  if (implied && backend && backend !== implied && backend !== 'memory') {
    throw new TypeError(
      `The backend is set to ${backend}, but the ${pool ? 'pool' : 'filename'} calls for ${implied}.`,
    )
  }
  if (backend === 'postgres' && !implied)
    throw new TypeError('The backend postgres needs a postgres:// URL as filename, or a pool.')
  if (implied === 'postgres' && !pool) parseAddress(filename)
  if (implied || backend === 'memory') return { filename, backend: backend ?? implied, lockfile }
  // Quotes, a space or `jdbc:` before a URL must not make it a path, with the password in a directory's name.
  if (/\w:\/\//.test(filename) && !/^[a-z]:\/\//i.test(filename))
    throw new TypeError('The filename holds a URL, but begins with neither file: nor postgres://.')
  const suffix = shelf === undefined || shelf === 'default' ? '' : `@${encodeURIComponent(shelf)}`
  return { filename: resolve(filename) + suffix, backend, lockfile: lockfile && resolve(lockfile) + suffix }
}
