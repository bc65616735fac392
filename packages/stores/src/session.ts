import { EventEmitter } from 'node:events'
import { createRequire } from 'node:module'
import type { ExpiryOptions, Shelf, Store } from '@shelvedb/core'
import { Keyspace } from './keyspace.ts'
import { assertPositive } from './lifetime.ts'
import { type Source, type StoreOptions, sourceFrom } from './source.ts'

export type { StoreOptions }

// biome-ignore lint/suspicious/noExplicitAny: the two libraries, and each app, have their own types for these
type Foreign = any
type Classes = { Session: Foreign; cookies: object }
type Callback<T = void> = (error: Foreign, result?: T) => void

/** The options of `SessionStore`. */
export interface SessionStoreOptions extends StoreOptions {
  /** Milliseconds for which an unused session is kept if its cookie has no expiry. Default: one day. */
  ttl?: number | undefined
}

const DRIFT_MS = 250
const DAY_MS = 86_400_000

/** A session as the libraries expect to get it back: as JSON, which leaves out their own machinery. */
const plain = (data: unknown): Foreign => JSON.parse(JSON.stringify(data))

function answer<T>(work: () => Promise<T>, callback: Callback<T> | undefined): void {
  const done = new Promise<T>((resolve) => resolve(work()))
  if (callback) done.then((result) => callback(null, result), callback)
  else
    done.catch((error) => process.emitWarning(`The session store failed: ${error.message}`, 'ShelveWarning'))
}

/**
 * Before 11.2, @fastify/session does not tell its store which sessions it has loaded. But it compares each with the data
 * that it was loaded or last saved with, so a view without data counts as modified only for such a session.
 */
function hadStoredData(session: Foreign, id: string): boolean {
  return session.sessionId === id && Object.create(session).isModified?.() === true
}

/** Importing express-session would make every app and bundle need it, so it is looked for among the modules that are loaded. */
function loadedClasses(): Classes | undefined {
  const { cache } = createRequire(process.execPath)
  const file = Object.keys(cache).find((name) => /[\\/]express-session[\\/]index\.js$/.test(name))
  const { Session, Cookie } = (file && cache[file]?.exports) || {}
  return Session && Cookie && { Session, cookies: Cookie.prototype }
}

/** A store for express-session and @fastify/session. By default it keeps sessions in the shelf `sessions`. */
export class SessionStore extends EventEmitter {
  /** The store that holds the sessions, under keys that begin with `session:`. */
  readonly store: Store
  /** express-session sets this. It gives the request a new session. */
  declare generate?: (request: Foreign) => void
  readonly #source: Source
  readonly #keys: Keyspace
  readonly #ttl: number
  /** For each session that express-session has loaded, the lifetime that its cookie had then. */
  readonly #lifetimes = new WeakMap<object, number>()
  /** The id under which an object was loaded or saved. For plain data its cookie stands, which a shallow copy shares. */
  readonly #storedAs = new WeakMap<object, string>()
  #classes: Classes | undefined

  constructor({ ttl, ...options }: SessionStoreOptions = {}) {
    super()
    assertPositive('ttl', ttl)
    this.#source = sourceFrom(options, 'sessions')
    this.store = this.#source.store
    this.#keys = new Keyspace(this.store, 'session:')
    this.#ttl = Number(ttl ?? DAY_MS)
  }

  /** Returns the session, or null if it is missing or has expired. */
  get(id: string, callback: Callback<Foreign>): void {
    answer(async () => {
      const data = (await this.#keys.get(id)) ?? null
      if (data) this.#storedAs.set(Object(data.cookie ?? data), id)
      return data
    }, callback)
  }

  /** Stores the session until its cookie expires, unless it was stored before and has ended since. */
  set(id: string, session: Foreign, callback?: Callback): void {
    const key = this.#keys.keyOf(id)
    answer(async () => {
      const [data, expiry] = [plain(session), this.#expiryOf(session)]
      const renew = async (shelf: Shelf) => {
        await shelf.lock(key)
        if (await shelf.has(key)) await this.#keys.set(id, data, expiry, shelf)
      }
      await (this.#wasStored(session, id) ? this.store.write(renew) : this.#keys.set(id, data, expiry))
      if (typeof session.save === 'function') this.#storedAs.set(session, id)
    }, callback)
  }

  /** For @fastify/session: replaces the session only if it still has that generation, and otherwise fails with `ENOENT`. */
  compareAndSet(id: string, generation: string, session: Foreign, callback?: Callback): void {
    answer(async () => {
      const [data, expiry] = [plain(session), this.#expiryOf(session)]
      await this.store.write(async (shelf) => {
        await shelf.lock(this.#keys.keyOf(id))
        const stored = await this.#keys.get(id, shelf)
        if (!stored || (stored.__fastifySessionMetadata?.generation ?? id) !== generation)
          throw Object.assign(new Error('The session has ended, or was regenerated.'), { code: 'ENOENT' })
        await this.#keys.set(id, data, expiry, shelf)
      })
    }, callback)
  }

  /** Renews only the cookie, so that it neither undoes another request's change nor brings back a session that has ended. */
  touch(id: string, session: Foreign, callback?: Callback): void {
    const key = this.#keys.keyOf(id)
    const renew = () =>
      this.store.write(async (shelf) => {
        await shelf.lock(key)
        const stored = await this.#keys.get(id, shelf)
        if (stored && !this.#hasNewerLifetime(stored, session))
          await this.#keys.set(
            id,
            { ...stored, cookie: plain(session.cookie) },
            this.#expiryOf(session),
            shelf,
          )
      })
    answer(renew, callback)
  }

  /** Deletes the session, which logs its user out. */
  destroy(id: string, callback?: Callback): void {
    answer(async () => void (await this.store.delete(this.#keys.keyOf(id))), callback)
  }

  /** Returns all sessions, by their ids. */
  all(callback: Callback<Record<string, Foreign>>): void {
    answer(async () => {
      const entries = []
      for await (const entry of this.#keys.entries()) entries.push(entry)
      return Object.fromEntries(entries)
    }, callback)
  }

  /** Returns the number of sessions. */
  length(callback: Callback<number>): void {
    answer(() => this.#keys.count(), callback)
  }

  /** Deletes all sessions. */
  clear(callback?: Callback): void {
    answer(() => this.#keys.clear(), callback)
  }

  /** Closes the store, unless you passed it in. */
  close(): Promise<void> {
    return this.#source.close()
  }

  // express-session expects these three from its own base class, which an app on Fastify does not have.

  /** Deletes the request's session, and gives the request a new one. */
  regenerate(request: Foreign, callback: Callback): void {
    this.destroy(request.sessionID, (error) => {
      this.generate?.(request)
      callback(error)
    })
  }

  /** As `get`, but returns an instance of express-session's own class. */
  load(id: string, callback: Callback<Foreign>): void {
    answer(async () => {
      const data = await this.#keys.get(id)
      return data && this.createSession({ sessionID: id, sessionStore: this, headers: {} }, data)
    }, callback)
  }

  /** Makes such an instance from stored data, and puts it on the request. */
  createSession(request: Foreign, data: Foreign): Foreign {
    this.#classes ??= loadedClasses() ?? this.#learnClasses(request)
    const { Session, cookies } = this.#classes
    const { expires, originalMaxAge } = data.cookie
    // Setting a cookie's expiry changes its `originalMaxAge`, so that comes last.
    const cookie = Object.assign(
      Object.create(cookies),
      data.cookie,
      { expires: expires ? new Date(expires) : null },
      { originalMaxAge },
    )
    request.session = new Session(request, { ...data, cookie })
    this.#lifetimes.set(request.session, originalMaxAge ?? 0)
    for (const part of [request.session, cookie]) this.#storedAs.set(part, request.sessionID)
    return request.session
  }

  /** In a bundle they are taken from a sample, for which the app's `genid` and `cookie` functions run once. */
  #learnClasses(request: Foreign): Classes {
    const sample = Object.create(request)
    this.generate?.(sample)
    return { Session: sample.session.constructor, cookies: Object.getPrototypeOf(sample.session.cookie) }
  }

  #wasStored(session: Foreign, id: string): boolean {
    const known = this.#storedAs.get(
      typeof session.save === 'function' ? session : (session.cookie ?? session),
    )
    return known === undefined ? hadStoredData(session, id) : known === id
  }

  /** Whether another request has changed the cookie's lifetime. Each renewal may shorten that by a millisecond. */
  #hasNewerLifetime(stored: Foreign, session: object): boolean {
    const loaded = this.#lifetimes.get(session)
    return loaded !== undefined && Math.abs((stored.cookie?.originalMaxAge ?? 0) - loaded) > DRIFT_MS
  }

  #expiryOf({ cookie }: Foreign): ExpiryOptions {
    const expiresAt = new Date(cookie?.expires || Number.NaN).getTime()
    return Number.isNaN(expiresAt) ? { ttl: this.#ttl } : { expiresAt }
  }
}
