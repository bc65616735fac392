import { existsSync, statSync } from 'node:fs'
import { mkdir, readdir, rm } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { fault, systemFault } from '../../errors.ts'
import { Changes } from '../../kv/changes.ts'
import { EVERYTHING } from '../../kv/keys.ts'
import { pagesOf } from '../../kv/pages.ts'
import type { Backend, FileBackendName, View } from '../contract.ts'
import { openBackend } from '../open.ts'
import type { Target } from '../target.ts'
import { locate } from './detect.ts'
import { draftOf, install, makeDirectoryOf, modeOf, withDrafts } from './disk.ts'

type Source = Pick<View, 'scan' | 'check'>

const BATCH_BYTES = 32 * 2 ** 20

async function copy(source: Source, target: Backend): Promise<void> {
  const session = await target.lock('write', new AbortController())
  try {
    let changes = new Changes()
    for await (const page of pagesOf(source, EVERYTHING)) {
      for (const [key, record] of page) changes.set(key, record)
      if (changes.bytes < BATCH_BYTES) continue
      await session.apply(changes, { last: false })
      changes = new Changes()
    }
    await session.apply(changes, { last: true })
  } finally {
    target.unlock(session)
  }
}

/** Copies one state of a backend, record for record. The copy appears under its name only when whole. */
export async function copyToFile(
  source: Source,
  backend: Backend,
  settings: Target,
  { name, overwrite }: { name: string; overwrite: boolean },
): Promise<void> {
  const [main] = backend.files
  const format = main ? (backend.name as FileBackendName) : 'lmdb'
  const { path, format: existing } = locate(resolve(name), format)
  if (path === backend.location) throw new TypeError('A shelf cannot be backed up onto itself.')
  // Dumb and ndbm could put their files beside it, but the user most likely meant them to go inside.
  if (!existing && statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw fault('UNKNOWN_FORMAT', `${path} is a directory. Give the name of a file.`)
  if (existing && !overwrite) {
    const cause = Object.assign(new Error('file already exists'), { code: 'EEXIST' })
    throw fault('IO', `${path} exists already. Choose another name, or pass { overwrite: true }.`, {
      cause,
    })
  }
  await source.check?.()
  await makeDirectoryOf(path, settings.mode)
  const folder = `${draftOf(path)}-${crypto.randomUUID()}`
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
      await copy(source, target)
    } finally {
      await target.close()
    }
    // Left over, SQLite would take the old copy's log for the new one's.
    if (existsSync(`${path}-wal`)) await rm(`${path}-wal`)
    const files = (await readdir(folder)).filter((file) => file !== `${basename(path)}-lock`)
    for (const file of files) await install(join(folder, file), join(dirname(path), file))
  }).catch((error) => Promise.reject(systemFault(error, path)))
}
