import { binaryMissing } from '../errors.ts'
import type { Backend, BackendName, BackendSettings } from './contract.ts'
import { openMemory } from './memory.ts'
import type { PostgresPool } from './postgres/pool.ts'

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

/** Kept, because a bundle takes a module that has failed once for loaded. */
let files: Promise<typeof import('./file/backend.ts')> | undefined

export async function openBackend(target: Target): Promise<Backend> {
  const { backend } = target
  if (backend === 'memory') return openMemory()
  if (backend === 'postgres') return (await import('./postgres/backend.ts')).openPostgres(target)
  files ??= import('./file/backend.ts').catch((cause) =>
    Promise.reject(binaryMissing('The lock for files', cause)),
  )
  const { openFile } = await files
  return openFile(target.filename, backend, target)
}
