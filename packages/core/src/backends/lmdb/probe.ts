import { lmdbLibrary } from '../../binaries.ts'
import { fault } from '../../errors.ts'

interface Internals {
  nativeAddon?: { getEnvFlags?: unknown }
  allDbs?: unknown
  env?: { address?: unknown; info?: unknown; startWriting?: unknown }
  getBinaryFast?: { length: number }
}

export const OTHER_LMDB =
  'ShelveDB needs the exact version of lmdb that it names. Remove any override of it, and install again.'

/** Throws unless the library has every part that we use and that it does not promise. */
export function assertInternals(opened: object): void {
  const [{ nativeAddon, allDbs }, db] = [lmdbLibrary as Internals, opened as Internals]
  const parts = {
    'nativeAddon.getEnvFlags': typeof nativeAddon?.getEnvFlags === 'function',
    allDbs: typeof (allDbs as Map<string, unknown> | undefined)?.delete === 'function',
    'env.address': typeof db.env?.address === 'number',
    'env.info': typeof db.env?.info === 'function',
    'env.startWriting': typeof db.env?.startWriting === 'function',
    // Without its second parameter, it would read past a snapshot.
    'getBinaryFast with a transaction': db.getBinaryFast?.length === 2,
  }
  const [missing] = Object.entries(parts).find(([, present]) => !present) ?? []
  if (missing) throw fault('BACKEND_UNAVAILABLE', `The installed lmdb has no ${missing}. ${OTHER_LMDB}`)
}
