import type { Store } from '@shelvedb/core'
import type { Driver, TransactionOptions } from 'unstorage'
import { assertPositive, type StoreOptions, sourceFrom } from './source.ts'

export interface DriverOptions extends StoreOptions {
  /** Seconds, as everywhere in unstorage, after which an item expires unless its own `ttl` says otherwise. */
  ttl?: number | undefined
  /** Nitro passes the driver's name along with its options. */
  driver?: string | undefined
}

const PREFIX = 'unstorage:'

/** A base is a whole segment: `user` has `user:1` under it, but not `users`. */
const under = (base = '') => PREFIX + (base === '' || base.endsWith(':') ? base : `${base}:`)

/** A driver for unstorage, and so for Nitro and Nuxt. By default it keeps its items in the shelf `unstorage`. */
export default function driver(options: DriverOptions = {}): Driver<DriverOptions, Store> {
  const { ttl, driver: _name, ...rest } = options
  assertPositive('ttl', ttl)
  const { store, close } = sourceFrom(rest, 'unstorage')
  const expiry = (given: TransactionOptions | undefined) => {
    const seconds = given?.ttl ?? ttl
    return { ttl: seconds ? seconds * 1000 : undefined }
  }
  const get = (key: string) => store.get(PREFIX + key, null)
  const set = (key: string, value: unknown, given: TransactionOptions) =>
    store.set(PREFIX + key, value, expiry(given))
  return {
    name: 'shelvedb',
    flags: { ttl: true },
    options,
    getInstance: () => store,
    hasItem: (key) => store.has(PREFIX + key),
    getItem: get,
    getItemRaw: get,
    async getItems(items) {
      const values = await store.getMany(items.map(({ key }) => PREFIX + key))
      return items.map(({ key }, at) => ({ key, value: values[at] ?? null }))
    },
    setItem: set,
    setItemRaw: set,
    async setItems(items, common) {
      await store.write((shelf) =>
        Promise.all(
          items.map((item) => shelf.set(PREFIX + item.key, item.value, expiry(item.options ?? common))),
        ),
      )
    },
    removeItem: async (key) => void (await store.delete(PREFIX + key)),
    getKeys: (base) =>
      store.read(async (shelf) => {
        const keys = []
        for await (const key of shelf.keys({ prefix: under(base) })) keys.push(key.slice(PREFIX.length))
        return keys
      }),
    clear: (base) => store.clear({ prefix: under(base) }),
    dispose: close,
  }
}
