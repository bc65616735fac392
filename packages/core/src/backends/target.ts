import type { BackendName, BackendSettings } from './contract.ts'
import type { PostgresPool } from './postgres/pool.ts'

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
