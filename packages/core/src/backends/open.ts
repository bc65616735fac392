import { binaryMissing } from '../errors.ts'
import type { Backend, Wreck } from './contract.ts'
import { openMemory } from './memory.ts'
import type { Target } from './target.ts'

/** Kept, because a bundle takes a module that has failed once for loaded. */
let files: Promise<typeof import('./file/open.ts')> | undefined

function loadFiles(): Promise<typeof import('./file/open.ts')> {
  files ??= import('./file/open.ts').catch((cause) =>
    Promise.reject(binaryMissing('The lock for files', cause)),
  )
  return files
}

export async function openBackend(target: Target): Promise<Backend> {
  const { backend } = target
  if (backend === 'memory') return openMemory()
  if (backend === 'postgres') return (await import('./postgres/backend.ts')).openPostgres(target)
  return (await loadFiles()).openFile(target.filename, backend, target)
}

/** Undefined if the shelf can be read only through its library. */
export async function findWreck(target: Target): Promise<Wreck | undefined> {
  const { backend = 'lmdb' } = target
  if (backend !== 'lmdb') return undefined
  await loadFiles()
  return (await import('./lmdb/wreck.ts')).wreckAt(target.filename, target)
}
