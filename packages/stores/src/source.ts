import { createStore, type Options, type Store } from '@shelvedb/core'

/** The options of `createStore`, or a store of your own, which you close. */
export interface StoreOptions extends Options {
  /** A store of your own, in place of the other options. You close it. */
  store?: Store | undefined
}

export interface Source {
  readonly store: Store
  /** Counts from 1 among those in this process that use the name on the same shelf. `close` frees the number. */
  rank(name: string): number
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
  const filename = String(options.filename ?? process.env.SHELVE_FILENAME)
  const holder = filename === ':memory:' || options.backend === 'memory' ? own : (options.pool ?? FILES)
  return ranked(own, holder, JSON.stringify([filename, options.shelf ?? shelf]), () => own.close())
}

const FILES = {}
const ranks = new WeakMap<object, Set<string>>()

/** A shelf is known by its `holder` and its `place` within that. */
function ranked(store: Store, holder: object, place: string, close: () => Promise<void>): Source {
  const taken = ranks.get(holder) ?? new Set()
  ranks.set(holder, taken)
  let mine = ''
  return {
    store,
    rank(name) {
      taken.delete(mine)
      for (let rank = 1; ; rank++) {
        mine = `${place} ${rank} ${name}`
        if (taken.has(mine)) continue
        taken.add(mine)
        return rank
      }
    },
    close() {
      taken.delete(mine)
      mine = ''
      return close()
    },
  }
}
