import type { IncomingMessage } from 'node:http'
import { shared } from '../copies.ts'
import { assertOptions } from '../shelf/arguments.ts'
import { callers } from '../store/caller.ts'
import type { Connector } from '../store/connector.ts'
import { OPTION_NAMES } from '../store/options.ts'
import { connectorOf, createStore, type Store } from '../store/store.ts'
import type { Binding } from './binding.ts'
import { scopeFrom } from './current.ts'
import { isTwin, supersede } from './reloads.ts'
import { Scope } from './scope.ts'
import { ScopedShelf } from './scoped-shelf.ts'
import type { AdapterOptions, RequestScope, SchemaOf } from './types.ts'

/** A store mounted in an app under a name. */
export interface Mount<R, S> {
  readonly name: string
  readonly store: Store<S>
  /** False if the store has the flag `r`. */
  readonly writable: boolean
  /** Makes a request's handle. Nothing is taken until that is used. */
  enter(request: R): RequestScope
  /** As `enter`, unless the same store has been mounted earlier on this request's way. It would wait for its own lock. */
  enterOnce(request: R & object): { scope: RequestScope; first: boolean }
  /** Makes a handle that has ended for that reason. It can still read, if the binding `readsLate`. */
  ended(request: R, reason: string): RequestScope
  /** Runs `next` so that `getShelve` finds the scope. */
  run<T>(scope: RequestScope, next: () => T): T
  /** The request that the running code is part of, if its shelf is this one. Any adapter, in any copy, may have entered it. */
  current(): { scope: RequestScope; request: unknown; running: boolean } | undefined
  /** Has the stores that were mounted on this shelf before a hot reload let go of their files and connections. */
  supersede(): void
  /** As `run`, for the events of a body, from which callback-style parsers carry on. */
  follow(scope: RequestScope, body: IncomingMessage): void
  /** Closes the store, unless the app passed it in. */
  close(): Promise<void>
  /** Undoes `close`, for an app that is started again. */
  reopen(): Promise<void>
}

// Only the copy that made a scope can reach its private parts, so the first makes them all.
const { AnyScope, scopeOf } = shared('scopes', { AnyScope: Scope, scopeOf: ScopedShelf.scopeOf })

const ENTERED: unique symbol = shared('ENTERED', Symbol('shelvedb')) as never
type Entered = { [ENTERED]?: RequestScope[] }

/** All that `enterOnce` has made for a request. */
export function scopesOf(request: object): readonly RequestScope[] {
  return (request as Entered)[ENTERED] ?? []
}

const INNERMOST: unique symbol = shared('INNERMOST', Symbol('shelvedb')) as never

type Body = IncomingMessage & { [INNERMOST]?: Scope }

function emitWithinScope(body: Body): Body['emit'] {
  const emit = body.emit.bind(body) as (...args: unknown[]) => boolean
  return (...args: unknown[]) => callers.run(body[INNERMOST] as Scope, emit, ...args)
}

function follow(scope: RequestScope, body: Body): void {
  if (!body[INNERMOST]) body.emit = emitWithinScope(body)
  body[INNERMOST] = scopeOf(scope)
}

function storeFrom({
  name: _name,
  store,
  ...options
}: AdapterOptions): [store: unknown, connector: Connector] {
  const other = Object.entries(options).find(([, value]) => value !== undefined)
  if (store !== undefined && other)
    throw new TypeError(`With the option store, give ${other[0]} to createStore instead.`)
  const chosen = store === undefined ? createStore(options) : store
  const connector = connectorOf(chosen)
  if (!connector)
    throw new TypeError('The option store must come from createStore, in the same version of ShelveDB.')
  return [chosen, connector]
}

/** Binds a store to a framework. `binding` says how to read that framework's request. */
export function mount<R, Name extends string>(
  binding: Binding<R>,
  options: AdapterOptions<Name> = {},
): Mount<R, SchemaOf<Name>> {
  if (typeof options === 'object' && options !== null && ('req' in options || 'socket' in options))
    throw new TypeError(
      'The adapter was given a request for its options. Call it first, as in app.use(shelve()).',
    )
  assertOptions(options, [...OPTION_NAMES, 'name', 'store'])
  const { name = 'shelve' } = options
  if (typeof name !== 'string' || name === '' || name in Object.prototype) {
    throw new TypeError(`The option name must be a name for a property, not ${String(name) || 'empty'}.`)
  }
  const [store, connector] = storeFrom(options)
  const mounted = { name, store, connector, binding }
  return {
    name,
    store: store as Store<SchemaOf<Name>>,
    writable: connector.settings.flag !== 'r',
    enter: (request) => new AnyScope(mounted, request).shelf,
    ended(request, reason) {
      const scope = new AnyScope(mounted, request)
      scope.handle.seal(reason)
      void scope.settle(200)
      return scope.shelf
    },
    enterOnce(request: R & Entered) {
      const earlier = request[ENTERED]
      const known = earlier?.find((scope) => scope.store === store)
      if (known) {
        scopeOf(earlier?.at(-1) ?? known).alias(name, scopeOf(known))
        return { scope: known, first: false }
      }
      const scope = new AnyScope(mounted, request).shelf
      request[ENTERED] = earlier ? [...earlier, scope] : [scope]
      return { scope, first: true }
    },
    run: (scope, next) => scopeOf(scope).run(next),
    current() {
      const isOurs = ({ mounted: theirs }: Scope) =>
        theirs.connector === connector || (theirs.name === name && isTwin(theirs.connector, connector))
      let scope = scopeFrom(callers.getStore())
      while (scope && !isOurs(scope)) scope = scopeFrom(scope.outer)
      return scope && { scope: scope.shelf, request: scope.exchange.request, running: !scope.answered }
    },
    supersede: () => supersede(connector),
    follow,
    close: async () => (options.store ? undefined : connector.close()),
    reopen: async () => (options.store ? undefined : connector.reopen()),
  }
}
