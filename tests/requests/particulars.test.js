import { once } from 'node:events'
import { existsSync } from 'node:fs'
import Hapi from '@hapi/hapi'
import * as forExpress from '@shelvedb/express'
import * as forFastify from '@shelvedb/fastify'
import * as forHapi from '@shelvedb/hapi'
import * as forHono from '@shelvedb/hono'
import * as forKoa from '@shelvedb/koa'
import express from 'express'
import Fastify from 'fastify'
import { Hono } from 'hono'
import Koa from 'koa'
import supertest from 'supertest'
import { describe, expect, onTestFinished, test } from 'vitest'
import { rawClient, send } from '../support/http.js'
import { code, listen, newStore, objectOf, tempFile } from '../support/shelves.js'
import { withoutWatchdog } from '../support/watchdog.js'

withoutWatchdog()

/** Each app mounts every given set of options, and gives its framework's own test client's answer. */
const IN_PROCESS = {
  async express(mounts, handler) {
    const app = express()
    for (const options of mounts) app.use(forExpress.shelve(options))
    app.post('/', async (req, res) => res.json(await handler(req, forExpress)))
    return (await supertest(app).post('/')).body
  },
  async fastify(mounts, handler) {
    const app = Fastify()
    for (const options of mounts) app.register(forFastify.shelvePlugin, options)
    app.post('/', (request) => handler(request, forFastify))
    return (await app.inject({ method: 'POST', url: '/' })).json()
  },
  async koa(mounts, handler) {
    const app = new Koa()
    for (const options of mounts) app.use(forKoa.shelve(options))
    app.use(async (ctx) => Object.assign(ctx, { body: await handler(ctx, forKoa) }))
    return (await supertest(app.callback()).post('/')).body
  },
  async hono(mounts, handler) {
    const app = new Hono()
    for (const options of mounts) app.use(forHono.shelve(options))
    app.post('/', async (c) => c.json(await handler(c.var, forHono)))
    return (await app.request('/', { method: 'POST' })).json()
  },
  async hapi(mounts, handler) {
    const server = Hapi.server()
    for (const options of mounts) await server.register({ plugin: forHapi.shelvePlugin, options })
    server.route({ method: 'POST', path: '/', handler: (request) => handler(request, forHapi) })
    return JSON.parse((await server.inject({ method: 'POST', url: '/' })).payload)
  },
}

describe.each(Object.entries(IN_PROCESS))('%s', (framework, post) => {
  test('its in-process client works, with several shelves under their own names', async () => {
    const [main, sessions] = [newStore(), newStore()]
    const answer = await post(
      [{ store: main }, { store: sessions, name: 'sessions' }],
      async (request, { getShelve }) => {
        await request.shelve.set('a', 1)
        await (await getShelve('c', 'sessions')).set('b', 2)
        return [(await getShelve()) === request.shelve, request.sessions.store === sessions]
      },
    )
    expect(answer).toEqual([true, true])
    expect([await objectOf(main), await objectOf(sessions)]).toEqual([{ a: 1 }, { b: 2 }])
  })

  test('a wrong option is refused by name', async () => {
    await expect(post([{ fileName: 'x' }])).rejects.toThrow('no option "fileName"')
    await expect(post([{ store: newStore(), flag: 'r' }])).rejects.toThrow('give flag to createStore')
  })

  test('a store that is mounted under two names gives one transaction, and getShelve finds every name', async () => {
    const [store, other] = [newStore('lmdb', { lockTimeout: 200 }), newStore()]
    const mounts = [{ store }, { store: other, name: 'other' }, { store, name: 'again' }]
    const answer = await post(mounts, async (request, { getShelve }) => {
      await request.shelve.set('a', 1)
      await request.again.update('a', (a) => a + 1)
      const isFound = async (name) => (await getShelve('c', name)) === request[name]
      return Promise.all(['shelve', 'other', 'again'].map(isFound))
    })
    expect([answer, await objectOf(store)]).toEqual([[true, true, true], { a: 2 }])
  })

  if (['fastify', 'hapi'].includes(framework)) return

  test('a store that is mounted twice gives one shelf', async () => {
    const store = newStore()
    await post([{ store }, { store }], (request, { getShelve }) =>
      Promise.all([request.shelve.set('a', 1), getShelve()]).then(() => ({})),
    )
    expect(await objectOf(store)).toEqual({ a: 1 })
  })
})

test.each(['single', 'parallel'])(
  'a request that has only read may close its handle after answering (%s)',
  async (writers) => {
    const store = newStore('lmdb', { writers })
    await store.ready()
    const closing = Promise.withResolvers()
    const app = express().use(forExpress.shelve({ store }))
    app.get('/', async (req, res) => {
      res.json(await req.shelve.get('k', 'none'))
      closing.resolve(req.shelve.close())
    })
    const [{ body }] = await Promise.all([supertest(app).get('/'), closing.promise])
    expect(body).toBe('none')
  },
)

test('getShelve outside a request says so', async () => {
  await expect(forKoa.getShelve()).rejects.toThrow('no request')
})

test('Fastify and hapi close a store of their own with the app, and leave one that was passed in', async () => {
  const store = newStore()
  const filename = tempFile()
  const app = Fastify()
    .register(forFastify.shelvePlugin, { filename })
    .register(forFastify.shelvePlugin, { store, name: 'mine' })
  const server = Hapi.server()
  await server.register([
    { plugin: forHapi.shelvePlugin, options: { filename } },
    { plugin: forHapi.shelvePlugin, options: { store, name: 'mine' } },
  ])
  await Promise.all([app.ready(), server.initialize()])
  expect(existsSync(filename)).toBe(false)
  await Promise.all([app.shelve.ready(), server.shelve.ready()])
  await Promise.all([app.close(), server.stop()])
  for (const closed of [app.shelve, server.shelve])
    await expect(closed.ready()).rejects.toMatchObject(code('CLOSED'))
  await store.ready()
})

async function fastifyWith(handler, options) {
  const store = newStore('lmdb', options)
  const app = Fastify().register(forFastify.shelvePlugin, { store }).all('/', handler)
  onTestFinished(() => app.close())
  return { store, url: await app.listen({ port: 0, host: '127.0.0.1' }) }
}

test('a hijacked Fastify reply commits before its first byte, and releases a reader', async () => {
  const { store, url } = await fastifyWith(
    async (request, reply) => {
      await (request.method === 'POST' ? request.shelve.set('k', 1) : request.shelve.get('k'))
      reply.hijack()
      reply.raw.writeHead(201).end('raw')
    },
    { readers: 'lock' },
  )
  const commits = listen('commit')
  expect(await send(url, 'POST')).toMatchObject({ status: 201, text: 'raw' })
  expect(commits).toHaveLength(1)
  await send(url)
  expect(await store.write((shelf) => shelf.get('k'))).toBe(1)
})

test('an async Fastify handler that sends without returning the reply is answered once', async () => {
  const { store, url } = await fastifyWith(async (request, reply) => {
    await request.shelve.set('k', 1)
    reply.code(201).send({ sent: true })
  })
  expect(await send(url, 'POST')).toMatchObject({ status: 201, text: '{"sent":true}' })
  expect(await objectOf(store)).toEqual({ k: 1 })
})

test('while its commit runs, an Express response seems sent, so that nothing answers twice', async () => {
  const store = newStore()
  let second
  const app = express().use(forExpress.shelve({ store }))
  app.post('/', async (req, res) => {
    await req.shelve.set('k', 1)
    res.status(201).json('first')
    try {
      res.status(500).json('second')
    } catch (error) {
      second = [res.headersSent, error.code]
    }
  })
  expect(await supertest(app).post('/')).toMatchObject({ status: 201, body: 'first' })
  expect(second).toEqual([true, 'ERR_HTTP_HEADERS_SENT'])
})

test('without rollbackOnError, an Express error that is answered with a 4xx commits', async () => {
  const store = newStore()
  const app = express().use(forExpress.shelve({ store }))
  app.post('/', (req) =>
    req.shelve.set('k', 1).then(() => Promise.reject(Object.assign(new Error(), { status: 409 }))),
  )
  expect((await supertest(app).post('/')).status).toBe(409)
  expect(await objectOf(store)).toEqual({ k: 1 })
})

test.each(['koa', 'hapi', 'fastify'])('a body that %s cannot serialize rolls back', async (framework) => {
  const store = newStore()
  const rollbacks = listen('rollback')
  const answerWith = (body) =>
    IN_PROCESS[framework]([{ store }], (request) => request.shelve.set('k', body.big).then(() => body))
  await answerWith({ big: 1 })
  await answerWith({ big: 2n })
  expect([await objectOf(store), rollbacks.map(({ keys }) => keys)]).toEqual([{ k: 1 }, [1]])
})

test('a body that Fastify cannot serialize rolls back although the error handler answers with a 4xx', async () => {
  const store = newStore()
  const app = Fastify().register(forFastify.shelvePlugin, { store })
  app.setErrorHandler((_error, _request, reply) => reply.code(422).send('unfit'))
  app.post('/', (request) => request.shelve.set('k', 1).then(() => ({ big: 1n })))
  expect((await app.inject({ method: 'POST', url: '/' })).statusCode).toBe(422)
  expect(await store.write((shelf) => shelf.count())).toBe(0)
})

test('a hapi server that is started again has its shelf again, and the flag n empties it only once', async () => {
  const server = Hapi.server()
  await server.register({ plugin: forHapi.shelvePlugin, options: { filename: tempFile(), flag: 'n' } })
  server.route({ method: 'POST', path: '/', handler: ({ shelve }) => shelve.update('n', (n = 0) => n + 1) })
  const store = server.shelve
  for (const count of [1, 2]) {
    await server.initialize()
    expect((await server.inject({ method: 'POST', url: '/' })).result).toBe(count)
    expect(await objectOf(store)).toEqual({ n: count })
    await server.stop()
  }
})

test('a Fastify handler that returns nothing after its client has left still commits', async () => {
  const [wrote, ended] = [Promise.withResolvers(), Promise.withResolvers()]
  const { store, url } = await fastifyWith(async (request) => {
    wrote.resolve(await request.shelve.set('k', 1))
    ended.resolve(await once(request.socket, 'close'))
  })
  const socket = rawClient(new URL(url).port, 'POST / HTTP/1.1\r\nHost: localhost\r\n\r\n')
  await wrote.promise
  socket.destroy()
  await ended.promise
  expect(await store.write((shelf) => shelf.get('k'))).toBe(1)
})

test('a Fastify hook after the plugin that uses the store sees the commit, and does not wait for its own request', async () => {
  const store = newStore()
  const app = Fastify().register(forFastify.shelvePlugin, { store })
  app.addHook('onSend', async (_request, _reply, payload) => {
    const seen = await store.read((shelf) => shelf.get('k'))
    await store.write((shelf) => shelf.set('seen', seen))
    return payload
  })
  app.post('/', (request) => request.shelve.set('k', 1).then(() => 'done'))
  expect((await app.inject({ method: 'POST', url: '/' })).body).toBe('done')
  expect(await objectOf(store)).toEqual({ k: 1, seen: 1 })
})

test('a read-only app answers a POST that only reads', async () => {
  const { location: filename } = await newStore().stats()
  const answer = await IN_PROCESS.hono([{ filename, flag: 'r' }], async ({ shelve }) => {
    onTestFinished(() => shelve.store.close())
    return [await shelve.count(), await shelve.set('k', 1).catch((error) => error.code)]
  })
  expect(answer).toEqual([0, 'SHELVE_READ_ONLY'])
})

test('a Fastify app changes nothing about the replies of other apps, wherever its routes were added', async () => {
  const { default: Fastify } = await import('fastify')
  const { shelvePlugin } = await import('@shelvedb/fastify')
  const seen = []
  const route = (app, path) => app.get(path, async (_request, reply) => String(seen.push(reply.then)))
  const plain = route(Fastify(), '/')
  await plain.inject('/')
  await using app = route(Fastify(), '/early')
    .register(async (child) => void route(child, '/child'))
    .register(shelvePlugin, { filename: ':memory:' })
  for (const path of ['/early', '/child', '/missing']) await app.inject(path)
  await plain.inject('/')
  expect(seen.map((then) => then === seen[0])).toEqual([true, false, false, true])
})
