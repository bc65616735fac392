import { binaryMissing } from '../errors.ts'
import type { Backend } from './contract.ts'
import { openMemory } from './memory.ts'
import type { Target } from './target.ts'

/** Kept, because a bundle takes a module that has failed once for loaded. */
let files: Promise<typeof import('./file/open.ts')> | undefined

export async function openBackend(target: Target): Promise<Backend> {
  const { backend } = target
  if (backend === 'memory') return openMemory()
  if (backend === 'postgres') return (await import('./postgres/backend.ts')).openPostgres(target)
  files ??= import('./file/open.ts').catch((cause) =>
    Promise.reject(binaryMissing('The lock for files', cause)),
  )
  const { openFile } = await files
  return openFile(target.filename, backend, target)
}
