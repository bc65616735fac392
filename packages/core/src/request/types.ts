import type { Flag } from '../shelf/arguments.ts'
import type { Shelf, Untyped } from '../shelf/types.ts'
import type { Options } from '../store/options.ts'
import type { Store } from '../store/store.ts'

/**
 * Types the app's shelves once, by the name that each is mounted under:
 *
 *     declare module '@shelvedb/core' {
 *       interface Shelves { shelve: { visits: number; 'user:*': User } }
 *     }
 *
 * `typeof store` will do too, and brings the types of that store's indexes along.
 */
// biome-ignore lint/suspicious/noEmptyInterface: apps add to it
export interface Shelves {}

export type ShelfName = Extract<keyof Shelves, string> | 'shelve'
type TypesOf<T> = 0 extends 1 & T ? T : T extends Store<infer S> ? S : T
export type SchemaOf<Name> = Name extends keyof Shelves ? TypesOf<Shelves[Name]> : Untyped

/** A request's handle. Its transaction begins at the first use, and commits before the response's first byte. */
export interface RequestShelf<S = SchemaOf<'shelve'>> extends Shelf<S> {
  /** The store behind it, for work that goes on after the response has begun. */
  readonly store: Store<S>
  /**
   * Makes the request a reader (`r`) or a writer (`c`, the default). A writer stays a writer.
   * A GET that reads and then writes must call this first, unless writers are parallel.
   */
  open(flag?: Flag): Promise<RequestShelf<S>>
}

/** What an adapter adds to a request. */
export type RequestShelves = { [Name in ShelfName]: RequestShelf<SchemaOf<Name>> }
/** What an adapter adds to a server. */
export type Stores = { [Name in ShelfName]: Store<SchemaOf<Name>> }

/** The options of `createStore`, and two more. */
export interface AdapterOptions<Name extends string = string> extends Options {
  /** The request's property. Default: `shelve`. */
  name?: Name | undefined
  /** A store of your own, in place of the other options. You close it. */
  store?: Pick<Store, 'ready' | 'close'> | undefined
}

/** A request's handle as its adapter sees it. Unless the adapter says otherwise, it commits at the response's head. */
export interface RequestScope {
  readonly store: unknown
  /** Whether the client has left. */
  readonly abandoned: boolean
  /** Whether the request is a writer. */
  readonly writing: boolean
  /** Whether a rollback might lose anything. */
  readonly dirty: boolean
  /** Whether the running code is part of a callback of `update` or `transaction`, which the commit waits for. */
  readonly inCallback: boolean
  /** Whether the request's commit is under way. */
  readonly settling: boolean
  /** Whether the running code is within the request's async context. */
  readonly isCaller: boolean
  /** Set it while the handler is at work, and to false afterwards, so that the binding's `overtakes` is asked. */
  working: boolean | undefined
  /**
   * Await it before you return to a framework that gives its caller a promise. Where that caller may take the response
   * without waiting for its end, the request commits now. Give no status if the response is not ready.
   */
  beforeReturn(status: number | undefined): Promise<void> | undefined
  /** Call it when the handler throws. */
  fail(): void
  /** As `fail`, when a time-out answers for the handler. If that had written, a success becomes a 500. */
  overtake(): void
  /**
   * Call it when the response is ready, if its head may come late or never. Do not wait: the response is held
   * for the commit, and replaced if that fails.
   */
  prepare(status: number): void
  /** Logs an error that the adapter answers itself, unless the log has it already. */
  report(error: unknown): void
  /** Commits now. If it gives a promise, send nothing until that resolves, and answer its failure yourself. */
  settle(status: number): Promise<void> | undefined
}
