// Each export makes the compiler write down a type of ours, which it can do only if an entry point exports it.
import {
  createStore,
  fromJSON,
  getShelve,
  open,
  PythonObject,
  type Shelf,
  ShelveError,
  toJSON,
} from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { shelve } from '@shelvedb/fetch'
import { queue } from '@shelvedb/jobs'
import { KeyvStore } from '@shelvedb/stores/keyv'
import { RateLimitStore } from '@shelvedb/stores/rate-limit'
import { SessionStore } from '@shelvedb/stores/session'

type Types = { visits: number; 'user:*': { email: string } }
declare const schema: {
  'user:*': {
    '~standard': { version: 1; vendor: string; validate(value: unknown): { value: Types['user:*'] } }
  }
}

export const store = createStore()
export const typed = createStore<Types>()
export const indexed = createStore({
  schema,
  indexes: { email: { keys: 'user:*', by: 'email', unique: true } },
})
export const { get, getMany, set, update, page, count, watch, restore, stats, check, indexes, index } = typed
export const byEmail = indexed.index('email')
export const { find, page: pageByEmail } = byEmail
export const handles = [() => open('app.db'), () => typed.open(), () => getShelve()] as const
export const users = (shelf: Shelf<Types>) => shelf.records({ prefix: 'user:' })
export const anything = <S extends object>(shelf: Shelf<S>) =>
  [shelf.keys(), shelf.values(), shelf.page(), shelf.get, shelf.index] as const
export const wrapped = { create: createStore, open, getShelve, json: toJSON(fromJSON(1)) }
export const { issues } = new ShelveError('SHELVE_IO', '')
export const { construction } = new PythonObject('decimal', 'Decimal')

export const { lmdb, gnu } = dbm
export const put = async () => (await dbm.open('app')).set

export const db = shelve()
export const typedDb = shelve({ store: indexed })
export const handle = () => db.shelve
export const POST = db.handler(() => new Response())

export const mail = queue<{ to: string }>('mail')
export const checked = queue('users', { schema: schema['user:*'] })
export const { add, work, page: jobs } = mail

export const stores = [new KeyvStore(), new RateLimitStore(), new SessionStore()] as const
export const optionsOf = (...args: ConstructorParameters<typeof KeyvStore>) => args[0]
