import type { Store } from '@shelvedb/core'
import type { Driver, TransactionOptions } from 'unstorage'
import { assertPositive, type StoreOptions, sourceFrom } from './source.ts'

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

/** A driver for unstorage, and so for Nitro and Nuxt. By default it keeps its items in the shelf `unstorage`. */
export default function driver(options: DriverOptions = {}): Driver<DriverOptions, Store> {
  const { ttl, base: namespace = '', driver: _name, ...rest } = options
  assertPositive('ttl', ttl)
  const { store, close } = sourceFrom(rest, 'unstorage')
  const prefix = `unstorage:${encodeURIComponent(namespace)}:`
  // A base is a whole segment: `user` has `user:1` under it, but not `users`.
  const under = (base = '') => prefix + (base === '' || base.endsWith(':') ? base : `${base}:`)
  const expiry = (given: TransactionOptions | undefined) => {
    const seconds = given?.ttl ?? ttl
    return { ttl: seconds ? seconds * 1000 : undefined }
  }
  const get = (key: string) => store.get(prefix + key, null)
  const set = (key: string, value: unknown, given: TransactionOptions) =>
    store.set(prefix + key, value, expiry(given))
  return {
    name: 'shelvedb',
    flags: { ttl: true },
    options,
    getInstance: () => store,
    hasItem: (key) => store.has(prefix + key),
    getItem: get,
    getItemRaw: get,
    async getItems(items) {
      const values = await store.getMany(items.map(({ key }) => prefix + key))
      return items.map(({ key }, at) => ({ key, value: values[at] ?? null }))
    },
    setItem: set,
    setItemRaw: set,
    async setItems(items, common) {
      await store.write((shelf) =>
        Promise.all(
          items.map((item) => shelf.set(prefix + item.key, item.value, expiry(item.options ?? common))),
        ),
      )
    },
    removeItem: async (key) => void (await store.delete(prefix + key)),
    getKeys: (base) =>
      store.read(async (shelf) => {
        const keys = []
        for await (const key of shelf.keys({ prefix: under(base) })) keys.push(key.slice(prefix.length))
        return keys
      }),
    clear: (base) => store.clear({ prefix: under(base) }),
    dispose: close,
  }
}
