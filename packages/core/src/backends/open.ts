import { binaryMissing, fault } from '../errors.ts'
import type { Backend, Contents, Wreck } from './contract.ts'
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

const loadReplacing = () => loadFiles().then(() => import('./file/replace.ts'))

export async function openBackend(target: Target): Promise<Backend> {
  const { backend } = target
  if (backend === 'memory') return openMemory()
  if (backend === 'postgres') return (await import('./postgres/backend.ts')).openPostgres(target)
  return (await loadFiles()).openFile(target.filename, backend, target)
}

export async function copyToFile(
  ...args: Parameters<typeof import('./file/replace.ts').copyToFile>
): Promise<number> {
  return (await loadReplacing()).copyToFile(...args)
}

/** Replaces all that a shelf on disk has, wholly or not at all, from outside any store that has it open. */
export async function restoreBackend(target: Target, contents: Contents): Promise<void> {
  if (target.backend === 'postgres')
    return (await import('./postgres/replace.ts')).restorePostgres(target, contents)
  return (await loadReplacing()).restoreFile(target, contents, () => findWreck(target))
}

/** Gives a shelf the newest format, in the same way. */
export async function upgradeBackend(target: Target): Promise<void> {
  const backend = await openBackend({ ...target, flag: target.flag === 'w' ? 'w' : 'c' })
  const { name, location, format, supports } = backend
  await backend.close()
  if (supports.python) {
    const problem = `${location} is in Python's format ${name}, which has no room for checksums.`
    throw fault('UNSUPPORTED', `${problem} Use "shelvedb convert" to copy it to lmdb.`)
  }
  if (format !== 1) return
  if (name === 'postgres') return (await import('./postgres/replace.ts')).upgradePostgres(target)
  return (await loadReplacing()).upgradeFile(target, location)
}

/** Undefined if the shelf can be read only through its library. */
export async function findWreck(target: Target): Promise<Wreck | undefined> {
  const { backend = 'lmdb' } = target
  if (backend !== 'lmdb') return undefined
  await loadFiles()
  return (await import('./lmdb/wreck.ts')).wreckAt(target.filename, target)
}
