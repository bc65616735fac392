import { type AdapterOptions, ShelveError } from '@shelvedb/core'
import {
  type Binding,
  mount,
  type RequestScope,
  type RequestShelves,
  type Stores,
  stripHeaders,
} from '@shelvedb/core/adapter'
import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { awaitHeadInCallbacks } from './awaiting.ts'
import { followHandlers } from './handlers.ts'

export { getShelve } from '@shelvedb/core'

declare module 'fastify' {
  interface FastifyRequest extends RequestShelves {}
  interface FastifyInstance extends Stores {}
}

const HANDLER_TIMEOUT = 'FST_ERR_HANDLER_TIMEOUT'

const binding: Binding<FastifyReply> = {
  method: (reply) => reply.request.raw.method ?? '',
  url: (reply) => reply.request.url,
  route: (reply) => reply.request.routeOptions.url,
  response: (reply) => reply.raw,
  log: (reply, error) => reply.log.error({ err: error }, 'shelvedb'),
  settles: true,
  recover(failed, error, raw) {
    const reply: FastifyReply = Object.create(failed, { raw: { value: raw } })
    // On a new response this can only mean that the reply was hijacked, and so is not Fastify's to answer.
    if (reply.sent) return false
    // After its own time-out, Fastify drops whatever else is sent.
    if (failed.request.signal?.reason?.code === HANDLER_TIMEOUT) return false
    stripHeaders(reply)
    reply
      .code(error instanceof ShelveError ? error.statusCode : 500)
      .send(error instanceof Error ? error : new Error(String(error), { cause: error }))
    return true
  },
}

/** A handler that ends while the time-out's reply is still in a slow hook can give that reply its own status. */
const TIME_OUTS = [408, 503, 504]

type Scopes = Record<string, RequestScope | null>

const plugin: FastifyPluginAsync<AdapterOptions> = async (fastify, given) => {
  // These three are `register`'s own, and reach every plugin.
  const {
    prefix: _prefix,
    logLevel: _level,
    logSerializers: _serializers,
    ...options
  } = given as AdapterOptions & Record<string, unknown>
  const mounted = mount(binding, options)
  const { name } = mounted
  /** Null if an earlier hook answered before ours ran. */
  const scopeOf = (request: FastifyRequest) => (request as unknown as Scopes)[name]

  const followHandler = followHandlers((result, reply) => {
    const scope = (reply.request as unknown as Scopes)[name]
    if (!scope) return
    scope.working = true
    const failed = () => (scope.working = undefined)
    result.then((payload) => {
      scope.working = undefined
      // When the handler returns nothing and its client has left, Fastify sends nothing and runs no hook.
      if (payload === undefined && scope.abandoned) scope.prepare(reply.statusCode)
    }, failed)
  })

  const awaitHead = awaitHeadInCallbacks(scopeOf)

  fastify.decorate(name, mounted.store)
  fastify.decorateRequest(name, null)
  // Until an app decorates its replies, they share their prototype with those of every other app.
  fastify.decorateReply(Symbol('shelvedb'), () => {})

  fastify.addHook('onRequest', (request, reply, done) => {
    const { scope, first } = mounted.enterOnce(reply)
    ;(request as unknown as Scopes)[name] = scope
    if (!first) return mounted.run(scope, done)
    if (followHandler(request) !== 'known') awaitHead(reply)
    // Fastify carries the context across its own parsers, but not across those that run in a hook.
    if (request.raw.headers['content-type']?.startsWith('multipart/')) mounted.follow(scope, request.raw)
    mounted.run(scope, done)
  })

  fastify.addHook('onError', (request, _reply, error, done) => {
    const scope = scopeOf(request)
    if (error?.code === HANDLER_TIMEOUT) scope?.overtake()
    else scope?.fail()
    done()
  })

  // This hook must not wait for the commit. Fastify takes a reply that is not sent yet for one that nobody has made.
  fastify.addHook('onSend', (request, reply, payload, done) => {
    const scope = (request as unknown as Scopes)[name]
    // As Fastify decides it. `instanceof` would miss other copies of the class, and load Node's.
    const web = typeof payload === 'object' && Object.prototype.toString.call(payload) === '[object Response]'
    const status = web ? (payload as Response).status : reply.statusCode
    if (scope?.working && TIME_OUTS.includes(status)) scope.overtake()
    scope?.prepare(status)
    done()
  })

  fastify.addHook('onClose', () => mounted.close())
}

/**
 * Gives each request a handle, `request.shelve`, and the app a store, `fastify.shelve`. The request commits when its
 * response begins, and a thrown error, a 408 or a 5xx rolls it back.
 *
 *     app.register(shelvePlugin, { filename: 'app.db' })
 */
export const shelvePlugin: FastifyPluginAsync<AdapterOptions> = fastifyPlugin(plugin, {
  name: '@shelvedb/fastify',
  fastify: '5.x',
})
