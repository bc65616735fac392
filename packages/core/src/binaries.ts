import { readFileSync } from 'node:fs'
import type Koffi from 'koffi'
import type * as Lmdb from 'lmdb'
import { fault, messageOf } from './errors.ts'

/*
 * The two packages with binaries load at their first use, so that memory and PostgreSQL work without them.
 * No file of our own may be imported like that. A bundler can put what such a file needs into the chunk of a module
 * that has a top-level `await` on the store, and each then waits for the other.
 */

/** Each is set once its loader has resolved. */
export let koffi: typeof Koffi
export let lmdbLibrary: typeof Lmdb

const binders: (() => void)[] = []

/** For C functions that each commit calls, which are bound once koffi is there, and then called with no wrapper. */
export function withKoffi(bind: () => void): void {
  if (koffi) bind()
  else binders.push(bind)
}

/** Makes the value at the first call. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined
  return () => {
    made ??= { value: make() }
    return made.value
  }
}

const BUNDLED =
  'If the app is bundled, mark the packages lmdb and koffi as external, and install them beside the bundle, with the packages in @lmdb and @koromix. ' +
  'Otherwise install ShelveDB again on this machine, with its optional dependencies.'

function adviceFor(reason: string, name: string): string {
  // The system names only the first version that it lacks.
  if (!/GLIBC_[\d.]+' not found/.test(reason)) return BUNDLED
  const [needed, others] =
    name === 'lmdb' ? ['glibc 2.34', "the backend 'sqlite3' or PostgreSQL"] : ['a newer glibc', 'PostgreSQL']
  return (
    `Its binary needs ${needed}, and this system's is too old. Use a newer system or image, such as ` +
    `Debian 12, Ubuntu 22.04, RHEL 9 or Alpine, or use ${others}.`
  )
}

/** A failure is kept too, because a bundle takes a module that has failed once for loaded. */
function loader(what: string, name: string, load: () => Promise<unknown>): () => Promise<unknown> {
  return once(() =>
    load().catch((cause) => {
      const [reason = ''] = messageOf(cause).split('\n')
      const message = `${what} did not load. ${adviceFor(reason, name)} The cause: ${reason}`
      throw fault('BACKEND_UNAVAILABLE', message, { cause })
    }),
  )
}

export const loadKoffi: () => Promise<unknown> = loader('The lock for files', 'koffi', async () => {
  koffi = (await import('koffi')).default
  for (const bind of binders) bind()
})

export const loadLmdb: () => Promise<unknown> = loader('The lmdb backend', 'lmdb', async () => {
  lmdbLibrary = await import('lmdb')
})

// Nothing calls this. It leads file tracers to the binaries.
Object.assign(loadLmdb, { traced: () => readFileSync(new URL('./traced.cjs', import.meta.url)) })
