import { resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { createStore, type Options, type Store } from '@shelvedb/core'

/** The options of `createStore`, or a store of your own, which you close. */
export interface StoreOptions extends Options {
  /** A store of your own, in place of the other options. You close it. */
  store?: Store | undefined
}

export interface Source {
  readonly store: Store
  /**
   * Counts from 1 among those in this process that use the name on the same shelf. Those with one `owner` get one number.
   * `close` frees it.
   */
  rank(name: string, owner?: object): number
  /** Closes the store, unless the app passed it in. */
  close(): Promise<void>
}

const WITHOUT_EXPIRY = /^(sqlite3|gnu|ndbm|dbhash|dumb)$/

/** By default a shelf of its own beside the app's, so that it never waits for a request's lock. */
export function sourceFrom({ store, ...options }: StoreOptions, shelf: string): Source {
  const [other] = Object.entries(options).find(([, value]) => value !== undefined) ?? []
  if (store !== undefined) {
    if (other) throw new TypeError(`With the option store, give ${other} to createStore instead.`)
    if (typeof store?.page !== 'function') throw new TypeError('The option store must come from createStore.')
    return ranked(store, store, '', async () => {})
  }
  const own = createStore({
    ...options,
    shelf: options.shelf ?? shelf,
    // SHELVE_FLAG and SHELVE_BACKEND describe the app's shelf, which may be read-only or in one of Python's formats.
    flag: options.flag ?? 'c',
    backend: options.backend ?? (WITHOUT_EXPIRY.test(process.env.SHELVE_BACKEND ?? '') ? 'lmdb' : undefined),
  })
  const filename = String(options.filename ?? (process.env.SHELVE_FILENAME || 'shelve.db'))
  const holder = filename === ':memory:' || options.backend === 'memory' ? own : (options.pool ?? FILES)
  return ranked(own, holder, JSON.stringify([placeOf(filename), options.shelf ?? shelf]), () => own.close())
}

/** The same for all ways to spell one path. */
function placeOf(filename: string): string {
  if (/^file:/i.test(filename)) return fileURLToPath(new URL(filename, pathToFileURL('./')).href)
  return filename.includes('://') ? filename : resolve(filename)
}

type Claim = { name: string; rank: number; owner: object }

const FILES = {}
const claims = new WeakMap<object, Set<Claim>>()

/** A shelf is known by its `holder` and its `place` within that. */
function ranked(store: Store, holder: object, place: string, close: () => Promise<void>): Source {
  const taken = claims.get(holder) ?? new Set()
  claims.set(holder, taken)
  let mine: Claim | undefined
  const release = () => mine && taken.delete(mine)
  return {
    store,
    rank(name, owner = {}) {
      release()
      mine = { name: `${place} ${name}`, rank: 1, owner }
      const rivals = [...taken].filter((claim) => claim.name === mine?.name)
      const used = new Set(rivals.map(({ rank }) => rank))
      while (used.has(mine.rank)) mine.rank++
      mine.rank = rivals.find((claim) => claim.owner === owner)?.rank ?? mine.rank
      taken.add(mine)
      return mine.rank
    },
    close() {
      release()
      return close()
    },
  }
}
