import type { Store } from '@shelvedb/core'
import type { Driver, TransactionOptions } from 'unstorage'
import { Keyspace } from './keyspace.ts'
import { assertPositive, lifetimeOf } from './lifetime.ts'
import { type StoreOptions, sourceFrom } from './source.ts'

export type { StoreOptions }

/** The options of the driver. */
export interface DriverOptions extends StoreOptions {
  /** Seconds, as everywhere in unstorage, after which an item expires unless its own `ttl` says otherwise. */
  ttl?: number | undefined
  /** Keeps this mount's items apart from those of others on the same shelf. */
  base?: string | undefined
  /** Nitro passes the driver's name along with its options. */
  driver?: string | undefined
}

const SHARED =
  'Two drivers for unstorage have the same shelf and base. They share their items, so clearing one mount clears the other. Give each its own base.'

/** A driver for unstorage, and so for Nitro and Nuxt. By default it keeps its items in the shelf `unstorage`. */
export default function driver(options: DriverOptions = {}): Driver<DriverOptions, Store> {
  const { ttl, base: namespace = '', driver: _name, ...rest } = options
  if (![0, Number.POSITIVE_INFINITY].includes(Number(ttl))) assertPositive('ttl', ttl)
  const { store, rank, close } = sourceFrom(rest, 'unstorage')
  const prefix = `unstorage:${encodeURIComponent(namespace)}:`
  // A driver is not told where it is mounted.
  if (rank(prefix) === 2) process.emitWarning(SHARED, 'ShelveWarning')
  const keys = new Keyspace(store, prefix)
  // A base is a whole segment: `user` has `user:1` under it, but not `users`.
  const under = (base = '') => (base === '' || base.endsWith(':') ? base : `${base}:`)
  const expiry = (given: TransactionOptions | undefined) => ({ ttl: lifetimeOf(given?.ttl ?? ttl, 1000) })
  const get = async (key: string) => (await keys.get(key)) ?? null
  const set = (key: string, value: unknown, given: TransactionOptions) => keys.set(key, value, expiry(given))
  return {
    name: 'shelvedb',
    flags: { ttl: true },
    options,
    getInstance: () => store,
    hasItem: (key) => store.has(keys.keyOf(key)),
    getItem: get,
    getItemRaw: get,
    async getItems(items) {
      const values = await keys.getMany(items.map(({ key }) => key))
      return items.map(({ key }, at) => ({ key, value: values[at] ?? null }))
    },
    setItem: set,
    setItemRaw: set,
    async setItems(items, common) {
      await store.write((shelf) =>
        Promise.all(
          items.map((item) => keys.set(item.key, item.value, expiry(item.options ?? common), shelf)),
        ),
      )
    },
    removeItem: async (key) => void (await store.delete(keys.keyOf(key))),
    getKeys: (base) => keys.keys(under(base)),
    clear: (base) => keys.clear(under(base)),
    dispose: close,
  }
}
