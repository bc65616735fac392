import type { Plugin, Request } from '@hapi/hapi'
import { type AdapterOptions, ShelveError } from '@shelvedb/core'
import {
  type Binding,
  mount,
  type RequestScope,
  type RequestShelves,
  type Stores,
} from '@shelvedb/core/adapter'

export { getShelve } from '@shelvedb/core'

declare module '@hapi/hapi' {
  interface Request extends RequestShelves {}
  interface Server extends Stores {}
}

const binding: Binding<Request> = {
  method: (request) => request.method.toUpperCase(),
  url: (request) => request.path,
  route: (request) => request.route.path,
  response: (request) => request.raw.res,
  // Only `timeout.server` makes hapi reply before the lifecycle has ended.
  overtakes: (request) => (request as unknown as Internals)._isReplied,
  replaced({ response }, status) {
    if (response && 'statusCode' in Object(response)) Reflect.set(response, 'statusCode', status)
  },
  log: (request, error) => request.log(['shelvedb', 'error'], error as Error),
  abandons: true,
}

/** Hapi has no public way to run code around a request, which an async context needs. */
interface Internals {
  _execute(): Promise<void>
  _lifecycle(): Promise<void>
  _isReplied: boolean
}

const INTERNALS_GONE =
  "This version of hapi has changed a request's _execute, _lifecycle or _isReplied, which ShelveDB needs, so nothing was stored. Upgrade ShelveDB, or use an earlier hapi."

/**
 * Gives each request a handle, `request.shelve`, and the server a store, `server.shelve`. The request commits when
 * its response begins, and a thrown error, a 408 or a 5xx rolls it back.
 *
 *     await server.register({ plugin: shelvePlugin, options: { filename: 'app.db' } })
 */
export const shelvePlugin: Plugin<AdapterOptions | undefined> = {
  name: '@shelvedb/hapi',
  multiple: true,
  requirements: { hapi: '21.x' },
  register(server, options) {
    const mounted = mount(binding, options)

    const enter = (request: Request): RequestScope => {
      const { scope, first } = mounted.enterOnce(request)
      if (!first) return scope
      const internals = request as unknown as Internals
      const { _execute, _lifecycle } = internals
      if (!_execute || !_lifecycle || internals._isReplied !== false) return scope
      const execute = () => {
        scope.working = false
        return mounted.run(scope, () => _execute.call(request))
      }
      const afterLifecycle = () => {
        scope.working &&= false
        // Seen here, before an `onPreResponse` extension can turn the error into a page.
        if (request.response instanceof Error || scope.abandoned) scope.fail()
      }
      const lifecycle = () => {
        if (scope.working === false) scope.working = true
        return _lifecycle.call(request).then(afterLifecycle)
      }
      // Function literals assigned here would be put in V8's old generation, and keep the request alive from there.
      internals._execute = execute
      internals._lifecycle = lifecycle
      return scope
    }
    server.decorate('request', mounted.name, enter as never, { apply: true })
    server.decorate('server', mounted.name, mounted.store as never)

    server.ext('onPreResponse', (request, h) => {
      const scope: RequestScope = Reflect.get(request, mounted.name)
      // Under load, hapi refuses a request without running or routing it.
      if (request.params && scope.working === undefined) {
        scope.fail()
        throw new ShelveError('SHELVE_UNSUPPORTED', INTERNALS_GONE)
      }
      const { response } = request
      if (response instanceof Error) {
        scope.fail()
        if (response instanceof ShelveError && response.output.statusCode === 500) {
          response.output.statusCode = response.statusCode
          response.reformat()
        }
      }
      return h.continue
    })

    server.ext('onPreStart', () => mounted.reopen())
    server.ext('onPostStop', () => mounted.close())
  },
}
