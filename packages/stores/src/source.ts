import { createStore, type Options, type Store } from '@shelvedb/core'

/** The options of `createStore`, or a store of your own, which you close. */
export interface StoreOptions extends Options {
  /** A store of your own, in place of the other options. You close it. */
  store?: Store | undefined
}

export interface Source {
  readonly store: Store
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
    return { store, close: async () => {} }
  }
  const own = createStore({
    ...options,
    shelf: options.shelf ?? shelf,
    // SHELVE_FLAG and SHELVE_BACKEND describe the app's shelf, which may be read-only or in one of Python's formats.
    flag: options.flag ?? 'c',
    backend: options.backend ?? (WITHOUT_EXPIRY.test(process.env.SHELVE_BACKEND ?? '') ? 'lmdb' : undefined),
  })
  return { store: own, close: () => own.close() }
}

/** Every entry under a prefix, without that prefix. It reads a page at a time, so a slow loop holds nothing. */
export async function* entriesUnder(store: Store, prefix: string): AsyncGenerator<[string, unknown], void> {
  let cursor: string | undefined
  do {
    const page = await store.page({ prefix, cursor })
    for (const [key, value] of page.entries) yield [key.slice(prefix.length), value]
    cursor = page.cursor
  } while (cursor)
}

export function assertPositive(name: string, value: unknown): void {
  if (value !== undefined && !(Number.isFinite(value) && (value as number) > 0))
    throw new TypeError(`The option ${name} must be a positive number, not ${String(value)}.`)
}
