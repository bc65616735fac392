import { loadKoffi } from '../binaries.ts'
import { fault } from '../errors.ts'
import type { Backend, Contents, Wreck } from './contract.ts'
import { openFile } from './file/open.ts'
import { restoreFile, upgradeFile } from './file/replace.ts'
import { wreckAt } from './lmdb/wreck.ts'
import { openMemory } from './memory.ts'
import { openPostgres } from './postgres/backend.ts'
import { restorePostgres, upgradePostgres } from './postgres/replace.ts'
import type { Target } from './target.ts'

export async function openBackend(target: Target): Promise<Backend> {
  const { backend } = target
  if (backend === 'memory') return openMemory()
  if (backend === 'postgres') return openPostgres(target)
  await loadKoffi()
  return openFile(target.filename, backend, target)
}

/** Replaces all that a shelf on disk has, wholly or not at all, from outside any store that has it open. */
export async function restoreBackend(target: Target, contents: Contents): Promise<void> {
  if (target.backend === 'postgres') return restorePostgres(target, contents)
  await loadKoffi()
  return restoreFile(target, contents, () => findWreck(target))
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
  return name === 'postgres' ? upgradePostgres(target) : upgradeFile(target, location)
}

/** Undefined if the shelf can be read only through its library. */
export async function findWreck(target: Target): Promise<Wreck | undefined> {
  const { backend = 'lmdb' } = target
  if (backend !== 'lmdb') return undefined
  await loadKoffi()
  return wreckAt(target.filename, target)
}
