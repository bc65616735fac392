import type { AdapterOptions, AnyTypes, RequestShelf, Store } from '@shelvedb/core'
import { type FetchRequest, fetchBinding, mount, type SchemaOf } from '@shelvedb/core/adapter'
import { Transactions } from './transactions.ts'

export { getShelve } from '@shelvedb/core'

/** A store, and the ways to make a request or a function a transaction on it. */
export interface FetchShelve<S = SchemaOf<'shelve'>> {
  /** The running request's handle. Once the response has begun, and outside requests, it can read but not write. */
  readonly shelve: RequestShelf<S>
  /** For use outside requests, as in a server component of Next.js. */
  readonly store: Store<S>
  /** Wraps a handler, so that each of its requests goes through `run`. */
  handler<R extends Request, A extends unknown[], T extends Response | undefined>(
    handler: (request: R, ...rest: A) => T | PromiseLike<T>,
  ): (request: R, ...rest: A) => Promise<T | Response>
  /**
   * Runs `next` as the request's transaction, and returns its response once the commit is on disk, or else a plain 500,
   * 409 or 503. A thrown redirect commits. Any other throw, a 408 or a 5xx rolls back.
   */
  run<T extends Response | undefined>(request: Request, next: () => T | PromiseLike<T>): Promise<T | Response>
  /**
   * Wraps a function, so that each call is a transaction, or a nested one within a request. A thrown redirect commits,
   * and any other throw rolls back. A failed commit makes the call throw. It is a writer from its first use of the
   * shelf, or from its start within a request.
   */
  action<A extends unknown[], T>(action: (...args: A) => T | PromiseLike<T>): (...args: A) => Promise<T>
}

const binding = { ...fetchBinding((request: FetchRequest) => request), readsLate: true }

function assertFunction(given: unknown, what: string): void {
  if (typeof given !== 'function') throw new TypeError(`${what} must be a function, not ${typeof given}.`)
}

/** As below, with the types of your own store. */
export function shelve<S>(options: { store: Store<S>; name?: string | undefined }): FetchShelve<S>
/**
 * Makes the adapter for anything that takes a `Request` and returns a `Response`. It opens nothing until it is used.
 *
 *     export const db = shelve({ filename: 'app.db' })
 *     export const POST = db.handler(async () => Response.json(await db.shelve.update('visits', (n = 0) => n + 1)))
 */
export function shelve<Name extends string = 'shelve'>(
  options?: AdapterOptions<Name>,
): FetchShelve<SchemaOf<Name>>
export function shelve(options?: AdapterOptions): FetchShelve<AnyTypes> {
  const mounted = mount(binding, options)
  mounted.supersede()
  const transactions = new Transactions(mounted)

  const run: FetchShelve['run'] = async (request, next) => {
    if (typeof request?.method !== 'string' || typeof request.url !== 'string')
      throw new TypeError('The first argument must be a Request, such as event.request.')
    assertFunction(next, 'The second argument of run')
    return transactions.request(request, next)
  }

  const db: Omit<FetchShelve<AnyTypes>, 'shelve'> = {
    store: mounted.store,
    run,
    handler(handler) {
      assertFunction(handler, 'A handler')
      return (request, ...rest) => run(request, () => handler(request, ...rest))
    },
    action(action) {
      assertFunction(action, 'An action')
      return function (this: unknown, ...args) {
        return transactions.action(action.name, () => action.apply(this, args))
      }
    },
  }
  // Not enumerable, as a copy of the object would keep one request's handle.
  return Object.defineProperty(db as FetchShelve<AnyTypes>, 'shelve', { get: () => transactions.handle })
}
