import { Readable } from 'node:stream'
import websocket from '@fastify/websocket'
import Hapi from '@hapi/hapi'
import * as forFastify from '@shelvedb/fastify'
import * as forHapi from '@shelvedb/hapi'
import Fastify from 'fastify'
import { describe, expect, test } from 'vitest'
import { newStore, objectOf, range } from '../support/shelves.js'
import { withoutWatchdog } from '../support/watchdog.js'

// The frameworks' own test clients have no socket at which to hold a response.

withoutWatchdog()

/** Each gives what `inject` gives for a handler that writes and then answers with `{ headers, body }`. */
const INJECT = {
  fastify(store, write, { headers, body }) {
    const app = Fastify().register(forFastify.shelvePlugin, { store })
    app.setErrorHandler((error, _request, reply) =>
      reply.header('set-cookie', 'again=1').send(`handled ${error.code}`),
    )
    app.post('/', async (request, reply) => {
      await write(request.shelve)
      return reply.headers(headers ?? {}).send(body)
    })
    return app.inject({ method: 'POST', url: '/' })
  },
  async hapi(store, write, { headers, body }) {
    const server = Hapi.server({ debug: false })
    await server.register({ plugin: forHapi.shelvePlugin, options: { store } })
    const handler = async (request, h) => {
      await write(request.shelve)
      return Object.entries(headers ?? {}).reduce(
        (response, header) => response.header(...header),
        h.response(body),
      )
    }
    server.route({ method: 'POST', path: '/', handler })
    return server.inject({ method: 'POST', url: '/' })
  },
}

const write = (shelf) => shelf.set('k', 1)
const doom = (shelf) => write(shelf).then(() => void shelf.set('bad', () => {}))
const CHUNKS = range(40, (index) => `${index}`.padEnd(2 ** 16))
const stream = () => Readable.from(CHUNKS, { objectMode: false })

describe.each(Object.entries(INJECT))('%s', (framework, inject) => {
  test.each([
    ['text', () => 'done', 'done'],
    ['a stream too large to be held whole', stream, CHUNKS.join('')],
  ])('inject gives %s once the commit is durable', async (_kind, body, expected) => {
    const store = newStore()
    const { statusCode, payload } = await inject(store, write, { body: body() })
    expect([statusCode, payload === expected, await objectOf(store)]).toEqual([200, true, { k: 1 }])
  })

  test.each([
    ['text', () => 'secret'],
    ['a stream', stream],
  ])('after a failed commit it gives a 500 in place of %s, with no cookie or token', async (_kind, body) => {
    const store = newStore()
    const headers = {
      'set-cookie': 'user=ada',
      'x-auth-token': 'ada',
      'x-accel-redirect': '/paid',
      'cdn-cache-control': 'max-age=9',
      'x-request-id': '7',
    }
    const response = await inject(store, doom, { headers, body: body() })
    expect(response.statusCode).toBe(500)
    expect(response.payload).toBe(
      framework === 'fastify' ? 'handled SHELVE_INVALID_VALUE' : 'Internal Server Error',
    )
    expect(Object.keys(headers).filter((name) => name in response.headers)).toEqual(['x-request-id'])
    expect(await objectOf(store)).toEqual({})
  })

  test('a header that Node refuses rolls back', async () => {
    const store = newStore()
    expect((await inject(store, write, { headers: { location: '/李' }, body: '' })).statusCode).toBe(500)
    expect(await store.write((shelf) => shelf.count())).toBe(0)
  })
})

test("Fastify's injectWS opens the socket once a hook's write is durable", async () => {
  const store = newStore()
  const app = Fastify()
  await app.register(websocket).register(forFastify.shelvePlugin, { store })
  app.addHook('preHandler', (request) => write(request.shelve))
  await app.get('/', { websocket: true }, () => {}).ready()
  const socket = await app.injectWS('/')
  expect(await objectOf(store)).toEqual({ k: 1 })
  socket.terminate()
})
