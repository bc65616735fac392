import { existsSync, statSync } from 'node:fs'
import { mkdir, readdir, rm } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { fault, systemFault } from '../../errors.ts'
import { Changes } from '../../kv/changes.ts'
import type { Key, Range } from '../../kv/keys.ts'
import type { Backend, FileBackendName } from '../contract.ts'
import { openBackend } from '../open.ts'
import type { Target } from '../target.ts'
import { locate } from './detect.ts'
import { draftOf, install, makeDirectoryOf, modeOf, withDrafts } from './disk.ts'

export type Original = Pick<Backend, 'name' | 'location' | 'files'>
/** With `counted`, the copy returns how many keys it has in that range. */
export type Destination = { name: string; overwrite: boolean; counted?: Range }
type Source = AsyncIterable<[Key, Buffer][]>

const BATCH_BYTES = 32 * 2 ** 20

async function copy(source: Source, target: Backend, counted: Range | undefined): Promise<number> {
  const session = await target.lock('write', new AbortController())
  try {
    let changes = new Changes()
    for await (const page of source) {
      for (const [key, record] of page) changes.set(key, record)
      if (changes.bytes < BATCH_BYTES) continue
      await session.apply(changes, { last: false })
      changes = new Changes()
    }
    await session.apply(changes, { last: false })
    return counted ? await session.view.count(counted) : 0
  } finally {
    target.unlock(session)
  }
}

/** Makes a shelf of the entries, in the original's format if that is a file's. The copy appears under its name only when whole. */
export async function copyToFile(
  source: Source,
  backend: Original,
  settings: Target,
  { name, overwrite, counted }: Destination,
): Promise<number> {
  const [main] = backend.files
  const format = main ? (backend.name as FileBackendName) : 'lmdb'
  const { path, format: existing } = locate(resolve(name), format)
  if (path === backend.location) throw new TypeError('A shelf cannot be copied onto itself.')
  // Dumb and ndbm could put their files beside it, but the user most likely meant them to go inside.
  if (!existing && statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw fault('UNKNOWN_FORMAT', `${path} is a directory. Give the name of a file.`)
  if (existing && !overwrite) {
    const cause = Object.assign(new Error('file already exists'), { code: 'EEXIST' })
    throw fault('IO', `${path} exists already. Choose another name, or pass { overwrite: true }.`, {
      cause,
    })
  }
  await makeDirectoryOf(path, settings.mode)
  const folder = `${draftOf(path)}-${crypto.randomUUID()}`
  let keys = 0
  await withDrafts([folder], async () => {
    await mkdir(folder, 0o700)
    const filename = join(folder, basename(path))
    const mode = main ? modeOf(main) : settings.mode
    const target = await openBackend({
      ...settings,
      filename,
      backend: format,
      flag: 'c',
      mode,
      lockfile: null,
    })
    try {
      keys = await copy(source, target, counted)
    } finally {
      await target.close()
    }
    // Left over, SQLite would take the old copy's log for the new one's.
    if (existsSync(`${path}-wal`)) await rm(`${path}-wal`)
    const files = (await readdir(folder)).filter((file) => file !== `${basename(path)}-lock`)
    for (const file of files) await install(join(folder, file), join(dirname(path), file))
  }).catch((error) => Promise.reject(systemFault(error, path)))
  return keys
}
