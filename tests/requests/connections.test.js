import { once } from 'node:events'
import { Agent, createServer, request as httpRequest } from 'node:http'
import { connect as connectHttp2, createServer as createHttp2Server } from 'node:http2'
import { Readable } from 'node:stream'
import { shelvePlugin } from '@shelvedb/fastify'
import { shelve } from '@shelvedb/koa'
import Fastify from 'fastify'
import Koa from 'koa'
import { expect, onTestFinished, test } from 'vitest'
import { rawClient } from '../support/http.js'
import { newStore, objectOf } from '../support/shelves.js'
import { withoutWatchdog } from '../support/watchdog.js'

// What the hold does on the connection itself, whatever the framework.

withoutWatchdog()

async function serveKoa(handler, create = createServer) {
  const [store, other] = [newStore(), newStore()]
  const app = new Koa()
    .use(shelve({ store }))
    .use(shelve({ store: other, name: 'other' }))
    .use(handler)
  app.silent = true
  const server = create(app.callback()).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  return { store, other, server, url: `http://127.0.0.1:${server.address().port}` }
}

function keptAlive() {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 })
  onTestFinished(() => agent.destroy())
  return async (url, headers) => {
    const request = httpRequest(url, { agent, headers }).end()
    const interim = []
    request.on('information', ({ statusCode }) => interim.push(statusCode))
    const [response] = await once(request, 'response')
    const body = Buffer.concat(await response.toArray()).toString()
    return { status: response.statusCode, body, interim, reused: request.reusedSocket }
  }
}

const doom = (shelf) => void shelf.set('bad', () => {})

test.each([
  ['silent', () => {}],
  ['endless', (stream) => stream.push('secret'.repeat(1000))],
])(
  'after a failed commit, a stream that is %s is ended, and the client is told not to reuse the connection',
  async (_kind, read) => {
    const stream = new Readable({ read: () => read(stream) })
    const { url } = await serveKoa(async (ctx) => {
      await ctx.shelve.set('k', 1)
      if (ctx.path === '/doomed') doom(ctx.shelve)
      ctx.body = ctx.path === '/doomed' ? stream : 'next'
    })
    const get = keptAlive()
    expect(await get(`${url}/doomed`)).toMatchObject({ status: 500, body: 'Internal Server Error' })
    expect(await get(url)).toMatchObject({ status: 200, body: 'next', reused: false })
    await expect.poll(() => stream.destroyed).toBe(true)
  },
)

test('early hints leave at once and commit nothing, also just before a commit that fails', async () => {
  const { url, store } = await serveKoa(async (ctx) => {
    await ctx.shelve.set('before', ctx.path)
    ctx.res.writeEarlyHints({ link: '</a.css>; rel=preload' })
    await ctx.shelve.set('after', ctx.path)
    if (ctx.path === '/doomed') doom(ctx.shelve)
    ctx.body = 'page'
  })
  const get = keptAlive()
  expect(await get(url)).toMatchObject({ status: 200, interim: [103] })
  expect(await get(`${url}/doomed`)).toMatchObject({ status: 500, interim: [103] })
  expect(await objectOf(store)).toEqual({ before: '/', after: '/' })
})

test('a response waits for the commits of both its shelves, and fails with either', async () => {
  const { url, store, other } = await serveKoa(async (ctx) => {
    await Promise.all([ctx.shelve.set('k', 1), ctx.other.set('k', 2)])
    if (ctx.query.doomed) doom(ctx[ctx.query.doomed])
    ctx.body = 'done'
  })
  const get = keptAlive()
  expect((await get(url)).status).toBe(200)
  expect([await objectOf(store), await objectOf(other)]).toEqual([{ k: 1 }, { k: 2 }])
  for (const name of ['shelve', 'other']) expect((await get(`${url}/?doomed=${name}`)).status).toBe(500)
})

test('a pipelined response is held even if the handler took its end before it wrote', async () => {
  const second = Promise.withResolvers()
  const { server } = await serveKoa(async (ctx) => {
    const end = ctx.res.end.bind(ctx.res)
    ctx.status = 200
    ctx.respond = false
    if (ctx.path === '/first') await second.promise
    else second.resolve(doom(ctx.shelve))
    end(ctx.path)
  })
  const socket = rawClient(
    server.address().port,
    'GET /first HTTP/1.1\r\nHost: a\r\n\r\nGET /second HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n',
  )
  const text = (await socket.toArray()).join('')
  expect(text.match(/HTTP\/1.1 \d+|\/first|\/second/g)).toEqual(['HTTP/1.1 200', '/first', 'HTTP/1.1 500'])
})

test('an offer to upgrade that the server ignores is an ordinary request', async () => {
  const { url } = await serveKoa(async (ctx) => {
    doom(ctx.shelve)
    ctx.body = 'page'
  })
  const get = keptAlive()
  const offer = { connection: 'upgrade', upgrade: 'h2c' }
  expect([await get(url, offer), await get(url, offer)]).toMatchObject([
    { status: 500 },
    { status: 500, reused: true },
  ])
})

test('a header that HTTP/2 forbids is thrown at the handler, as it is without a write, and rolls back', async () => {
  const thrown = []
  const { url, store } = await serveKoa(async (ctx) => {
    if (ctx.path === '/write') await ctx.shelve.set('k', 1)
    try {
      ctx.res.writeHead(200, { 'transfer-encoding': 'chunked' })
    } catch (error) {
      thrown.push(error.code)
      throw error
    }
  }, createHttp2Server)
  const session = connectHttp2(url)
  onTestFinished(() => session.destroy())
  for (const path of ['/', '/write'])
    expect((await once(session.request({ ':path': path }).resume(), 'response'))[0][':status']).toBe(500)
  expect(thrown).toEqual(Array(2).fill('ERR_HTTP2_INVALID_CONNECTION_HEADERS'))
  expect(await store.write((shelf) => shelf.count())).toBe(0)
})

test('a server that shuts down during the commit still delivers a large response', async () => {
  const body = 'x'.repeat(8 * 2 ** 20)
  const { url, server } = await serveKoa(async (ctx) => {
    await ctx.shelve.set('k', 1)
    ctx.respond = false
    ctx.res.writeHead(200).end(body)
    server.close()
  })
  expect((await keptAlive()(url)).body.length).toBe(body.length)
})

test.each([
  ['a 304 that is given a body', (res) => res.writeHead(304).end('unwanted'), { status: 304, body: '' }],
  [
    'a stream that is closed after its end',
    (res) => res.writeHead(200).end('ok').stream.close(),
    { status: 200, body: 'ok' },
  ],
])('over HTTP/2, %s arrives as it does without a write', async (_way, answer, expected) => {
  const { url } = await serveKoa(async (ctx) => {
    if (ctx.path === '/write') await ctx.shelve.set('k', 1)
    ctx.respond = false
    answer(ctx.res)
  }, createHttp2Server)
  const session = connectHttp2(url)
  onTestFinished(() => session.destroy())
  for (const path of ['/', '/write', '/']) {
    const stream = session.request({ ':path': path })
    const [[headers], chunks] = await Promise.all([once(stream, 'response'), stream.toArray()])
    expect({ status: headers[':status'], body: chunks.join('') }).toEqual(expected)
  }
})

test("over HTTP/2, Fastify's error handler answers the failed commit of a reply with trailers", async () => {
  const app = Fastify({ http2: true }).register(shelvePlugin, { store: newStore() })
  app.get('/', async (request, reply) => {
    doom(request.shelve)
    return reply.trailer('server-timing', async () => 'db;dur=1').send('page')
  })
  const session = connectHttp2(await app.listen({ port: 0, host: '127.0.0.1' }))
  onTestFinished(() => session.destroy() ?? app.close())
  const stream = session.request({ ':path': '/' })
  const [[headers], chunks] = await Promise.all([once(stream, 'response'), stream.toArray()])
  expect([headers[':status'], JSON.parse(chunks.join('')).code]).toEqual([500, 'SHELVE_INVALID_VALUE'])
})
