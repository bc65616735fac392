import { createReadStream } from 'node:fs'
import { Readable } from 'node:stream'
import compress from '@fastify/compress'
import cookie from '@fastify/cookie'
import cors from '@fastify/cors'
import helmet from '@fastify/helmet'
import multipart from '@fastify/multipart'
import session from '@fastify/session'
import serveStatic from '@fastify/static'
import websocket from '@fastify/websocket'
import { shelvePlugin } from '@shelvedb/fastify'
import { arrange, compareRuns } from './comparison.js'
import { noteStray, visitOf } from './visits.js'
import * as way from './ways.js'

const { MARK, PAGE, failure } = way

/** These hooks take a callback, so that they add no wait of their own to the reply. */
function traceHooks(app) {
  for (const name of ['preValidation', 'preHandler', 'preSerialization', 'onSend']) {
    app.addHook(name, (request, ...rest) => {
      visitOf(request.headers).ran.push(name)
      rest.at(-1)()
    })
  }
  app.addHook('onError', (request, _reply, error, done) => {
    visitOf(request.headers).caught('onError', error)
    done()
  })
  app.addHook('onResponse', (request, _reply, done) => {
    visitOf(request.headers).ended.push('onResponse')
    done()
  })
}

async function build({ version, mounting, http2, store, folder }) {
  const { default: Fastify } = await import(version)
  const stream = { write: (line) => noteStray('logged', JSON.parse(line).msg) }
  const app = Fastify({ http2, logger: { level: 'warn', stream } }).decorate('folder', folder)
  app.setErrorHandler((error, request, reply) => {
    visitOf(request.headers).caught('error handler', error)
    reply
      .code(error.statusCode ?? 500)
      .type('text/plain')
      .send('handled')
  })

  const hook = async (request, reply) => {
    const visit = visitOf(request.headers)
    await visit.reach('hook', request.shelve)
    return visit.way.hook?.(request, reply)
  }
  const own = [() => app.register(shelvePlugin, { store }), () => app.addHook('onRequest', hook)]
  const companions = [
    () => app.register(helmet),
    () => app.register(cors),
    () => app.register(compress),
    () => app.register(cookie),
    () =>
      app.register(session, {
        cookieName: 'session',
        secret: 'test'.repeat(8),
        cookie: { secure: false },
        saveUninitialized: false,
      }),
    () => app.register(multipart),
    () => app.register(websocket),
  ]
  for (const mount of arrange(mounting, own, companions)) await mount()
  traceHooks(app)

  if (mounting !== 'alone') {
    await app.register(serveStatic, { root: folder, wildcard: false, globIgnore: ['shelf*'] })
    app.get('/socket', { websocket: true }, way.greetAndEcho)
  }
  app.route({
    method: ['GET', 'POST'],
    url: '/',
    async handler(request, reply) {
      const visit = visitOf(request.headers)
      await visit.reach('handler', request.shelve)
      return visit.way.answer(request, reply, visit)
    },
  })
  app.get('/callback', (request, reply) => {
    visitOf(request.headers).ran.push('handler')
    reply.send(PAGE)
  })
  await app.ready()
  return { server: app.server, stop: () => app.close() }
}

const text = (reply, body) => reply.type('text/plain').send(body)
const echoUpload = async (request, reply) => text(reply, await (await request.file()).toBuffer())

const ways = [
  { ...way.TEXT, answer: () => PAGE },
  { ...way.TEXT, title: 'a page from a handler that is not async', path: '/callback', writesIn: 'hook' },
  {
    ...way.TEXT,
    title: 'a page from an async handler that does not return the reply',
    // A companion with an async `onSend` hook makes Fastify itself answer twice.
    needs: ['alone'],
    answer: (_request, reply) => void reply.send(PAGE),
  },
  { title: 'an object', gives: { status: 200, body: `{"text":"${MARK}"}` }, answer: () => ({ text: MARK }) },
  { ...way.COMPANIONS, answer: () => PAGE },
  { ...way.HEAD, answer: () => PAGE },
  { ...way.EMPTY, answer: (_request, reply) => reply.code(204).send() },
  { title: 'a handler that returns nothing', gives: { status: 200, body: '' }, answer() {} },
  { ...way.REDIRECT, answer: (_request, reply) => reply.header('set-cookie', 'user=ada').redirect('/next') },
  {
    ...way.LOGIN,
    answer(request, reply) {
      request.session.user = 'ada'
      return reply.setCookie('theme', 'dark').send(PAGE)
    },
  },
  { ...way.WRITE_HEAD, answer: (_request, reply) => way.answerByWriteHead(reply.hijack().raw) },
  {
    ...way.WRITE_HEAD,
    title: 'a raw answer with no hijack',
    answer: (_request, reply) => way.answerByWriteHead(reply.raw),
  },
  // Without a write, Bun's 500 keeps the reason of the refused head.
  {
    ...way.REFUSED_HEADER,
    notOn: ['bun'],
    answer: (_request, reply) => reply.redirect(way.REFUSED_LOCATION),
  },
  { ...way.STATUS_500, answer: (_request, reply) => reply.code(500).send(PAGE) },
  { ...way.THROWN, answer: () => Promise.reject(failure()) },
  { ...way.THROWN_409, answer: () => Promise.reject(failure(409)) },
  { ...way.EARLY_401, hook: (_request, reply) => reply.code(401).send(MARK) },
  {
    ...way.EARLY_401,
    title: 'a 401 from an async hook that does not return the reply',
    hook: (_request, reply) => void reply.code(401).send(MARK),
    answer: (_request, reply) => reply.header('set-cookie', 'user=admin').send(PAGE),
  },
  { title: 'a path with no route', path: '/absent', writesIn: 'hook', gives: { status: 404 } },
  {
    ...way.ERROR_AFTER,
    answer(_request, reply) {
      reply.send(MARK)
      throw failure()
    },
  },
  { ...way.WEB_RESPONSE, answer: () => way.webResponse(201) },
  { ...way.WEB_RESPONSE_500, answer: () => way.webResponse(500) },
  { ...way.LARGE_STREAM, answer: (_request, reply) => text(reply, way.largeStream()) },
  {
    ...way.LARGE_STREAM,
    title: 'a large web stream',
    answer: (_request, reply) => text(reply, Readable.toWeb(way.largeStream())),
  },
  { ...way.PAUSING_STREAM, answer: (_request, _reply, visit) => way.pausingStream(visit) },
  { ...way.STILLBORN_STREAM, answer: way.stillbornStream },
  { ...way.BROKEN_STREAM, answer: (_request, _reply, visit) => way.pausingStream(visit, failure()) },
  { ...way.MISSING_FILE, answer: (request) => createReadStream(`${request.server.folder}/absent`) },
  way.STATIC_FILE,
  way.FILE_RANGE,
  { ...way.SENT_FILE, answer: (_request, reply) => reply.sendFile('page.txt') },
  way.PREFLIGHT,
  { ...way.UPLOAD, answer: echoUpload },
  { ...way.WEBSOCKET, notOn: ['bun'], path: '/socket', writesIn: 'hook', needs: ['http1', 'companions'] },
  {
    ...way.WEBSOCKET,
    title: 'a WebSocket that the handler upgrades',
    notOn: ['bun', 'deno'],
    needs: ['http1', 'alone'],
    answer: (_request, reply) => way.upgrade(reply.hijack().request.raw),
  },
]

compareRuns({ versions: ['fastify', 'fastify-oldest'], build, ways, reportsToErrorHandler: true })
