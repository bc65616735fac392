import { existsSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { attempt } from '../../awaitable.ts'
import { loadKoffi } from '../../binaries.ts'
import { fault, isFault, mayBeDamage, systemFault } from '../../errors.ts'
import { EVERYTHING, type Range } from '../../kv/keys.ts'
import { pagesOf } from '../../kv/pages.ts'
import { counting } from '../../kv/progress.ts'
import { amendments, batchesOf } from '../batches.ts'
import type { Backend, Contents, FileBackendName, Session, Wreck } from '../contract.ts'
import { NEWEST_FORMAT } from '../features.ts'
import type { Target } from '../target.ts'
import { refuseAliases } from './aliases.ts'
import type { FileBackend, Format, Site } from './backend.ts'
import { canonical, hasBeenShelf, type Located, locate, whichFormat } from './detect.ts'
import { assertUsable, makeDirectoryOf, modeOf } from './disk.ts'
import { withDraft } from './draft.ts'
import { loadFormat } from './formats.ts'
import { NO_LOCK, siteOf, unlessDamaged, whileLocked } from './open.ts'

// A backup, a restore and an upgrade all make a whole new database, and then have its format put that in place.

export type Original = Pick<Backend, 'name' | 'location' | 'files' | 'format'>
/** With `counted`, the copy returns how many keys it has in that range. */
export type Destination = { name: string; overwrite: boolean; counted?: Range }

async function inSession<T>(backend: FileBackend, work: (session: Session) => Promise<T>): Promise<T> {
  try {
    const session = await backend.begin('write')
    try {
      return await work(session)
    } finally {
      session.release()
    }
  } finally {
    await backend.close()
  }
}

/** It is not synced, as putting it in place does that once. */
async function build(
  draft: string,
  site: Site,
  format: Format,
  contents: Omit<Contents, 'backend'>,
  counted?: Range,
): Promise<number> {
  await format.create(draft, site.settings.mode, contents.format)
  const settings = { ...site.settings, durability: 'relaxed' } as const
  const backend = await format.open({ ...site, path: draft, settings, lock: NO_LOCK, lockPath: draft })
  return inSession(backend, async (session) => {
    for await (const changes of batchesOf(contents.pages(backend.supports)))
      await session.apply(changes, { last: false })
    for await (const changes of amendments(contents, () => session.view, backend.format))
      await session.apply(changes, { last: false })
    return counted ? session.view.count(counted) : 0
  })
}

/** For one who holds its lock. */
async function definitionsAt(site: Site, format: Format): Promise<Buffer | undefined> {
  return inSession(await format.open({ ...site, lock: NO_LOCK }), async ({ definitions }) => definitions)
}

async function atSite<T>(site: Site, work: (format: Format) => Promise<T>): Promise<T> {
  try {
    // The old file chooses among ndbm's libraries, unless it is too damaged for that.
    const format = await loadFormat(site.name, site.path).catch((error) =>
      mayBeDamage(error) ? loadFormat(site.name, '') : Promise.reject(error),
    )
    return await work(format)
  } catch (error) {
    throw systemFault(error, site.path)
  } finally {
    site.lock.close()
  }
}

/** As `locate`, but what is left of a dumb database's files may be written over, unless that is a lone `.dat` of unknown origin. */
function locateToReplace(name: string, expected: FileBackendName | undefined, wasShelf: boolean): Located {
  try {
    return locate(name, expected)
  } catch (error) {
    const loneIndex = isFault(error, 'CORRUPT') && expected === 'dumb' && !existsSync(`${name}.dat`)
    const ruin = wasShelf && mayBeDamage(error) && !whichFormat(name) && !isDirectory(name)
    if (!loneIndex && !ruin) throw error
    return { path: canonical(name), format: undefined }
  }
}

function isDirectory(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true
}

function refuseDirectory({ path, format }: Located): void {
  // Dumb and ndbm could put their files beside it, but the user most likely meant them to go inside.
  if (!format && isDirectory(path))
    throw fault('UNKNOWN_FORMAT', `${path} is a directory. Give the name of a file.`)
}

/** Makes a shelf of the pages, in the original's format if that is a file's. The copy appears under its name only when whole. */
export async function copyToFile(
  contents: Pick<Contents, 'pages' | 'amend'>,
  original: Original,
  target: Target,
  { name, overwrite, counted }: Destination,
): Promise<number> {
  await loadKoffi()
  const [main] = original.files
  const backend = main ? (original.name as FileBackendName) : 'lmdb'
  const located = locateToReplace(resolve(name), backend, overwrite && hasBeenShelf(resolve(name)))
  const { path } = located
  if (path === original.location) throw new TypeError('A shelf cannot be copied onto itself.')
  refuseDirectory(located)
  if (name.endsWith('/')) throw new TypeError(`${name} names a directory. Give the name of a file.`)
  if (located.format && !overwrite) {
    const cause = Object.assign(new Error('file already exists'), { code: 'EEXIST' })
    throw fault('IO', `${path} exists already. Choose another name, or pass { overwrite: true }.`, { cause })
  }
  await makeDirectoryOf(path, target.mode)
  // A copy that nobody has ever locked gets no lock file beside it.
  const lockfile = existsSync(`${path}.lock`) ? undefined : null
  const site = siteOf(path, backend, {
    ...target,
    flag: 'c',
    mode: main ? modeOf(main) : target.mode,
    lockfile,
  })
  return atSite(site, (format) =>
    withDraft(path, async (draft) => {
      const keys = await build(draft, site, format, { ...contents, format: original.format }, counted)
      await whileLocked(site, 'replace', () => format.replace(draft, site))
      return keys
    }),
  )
}

/** The shelf keeps its backend and its version, as far as they can be told. Its writers wait throughout. */
export async function restoreFile(
  target: Target,
  contents: Contents,
  findWreck: () => Promise<Wreck | undefined>,
): Promise<void> {
  const { filename, lockfile } = target
  const expected = target.backend as FileBackendName | undefined
  // A new file must not show more than its backup does.
  const mode = target.mode & ((contents.mode ?? 0o777) | 0o600)
  for (const file of [canonical(filename), lockfile]) if (file) await makeDirectoryOf(file, mode)
  const wasShelf =
    hasBeenShelf(canonical(filename)) || (whichFormat(filename) === '' && Boolean(await findWreck()))
  let located = locateToReplace(filename, expected, wasShelf)
  if (!located.format) located = locateToReplace(filename, expected ?? contents.backend, wasShelf)
  if (located.path === contents.origin) throw new TypeError('A shelf cannot be restored from itself.')
  refuseDirectory(located)
  const site = siteOf(located.path, located.format ?? expected ?? contents.backend, { ...target, mode })
  await atSite(site, async (format) => {
    refuseAliases([site.creation.data], 'write')
    assertUsable(site.creation.data, 'write')
    // This refuses another program's database, before a lock file appears beside it.
    const open = () => format.open({ ...site, lock: NO_LOCK, lockPath: '' })
    if (located.format && !wasShelf)
      await (await attempt<FileBackend | undefined>(open, unlessDamaged))?.close()
    await whileLocked(site, 'restore', async () => {
      const wreck = await findWreck()
      const version = wreck?.format ?? contents.format
      if (wreck) contents.replacing?.(await definitionsAt(site, format).catch(() => undefined))
      await withDraft(site.path, async (draft) => {
        await build(draft, site, format, { ...contents, format: version })
        await format.replace(draft, site)
      })
    })
  })
}

/** For an lmdb file. Its writers wait throughout, and its readers do not. */
export async function upgradeFile(target: Target, location: string): Promise<void> {
  const site = siteOf(location, 'lmdb', target)
  await atSite(site, (format) =>
    whileLocked(site, 'upgrade', () =>
      withDraft(location, async (draft) => {
        const old = await format.open({ ...site, lock: NO_LOCK })
        const built = await inSession(old, async ({ view }) => {
          if (old.format === NEWEST_FORMAT) return false
          await view.check?.()
          await build(draft, site, format, {
            format: NEWEST_FORMAT,
            pages: () => counting(pagesOf(view, EVERYTHING), 'write'),
          })
          return true
        })
        if (built) await format.replace(draft, site)
      }),
    ),
  )
}
