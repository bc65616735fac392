import { createReadStream } from 'node:fs'
import { createServer as createHttp2Server } from 'node:http2'
import inert from '@hapi/inert'
import yar from '@hapi/yar'
import { shelvePlugin } from '@shelvedb/hapi'
import { arrange, compareRuns } from './comparison.js'
import { visitOf } from './visits.js'
import * as way from './ways.js'

const { MARK, PAGE, failure } = way

function traceExtensions(server) {
  for (const name of ['onPreHandler', 'onPostHandler', 'onPreResponse']) {
    server.ext(name, (request, h) => {
      const visit = visitOf(request.headers)
      visit.ran.push(name)
      if (request.response instanceof Error) visit.caught(name, request.response)
      return visit.way[name]?.(request, h) ?? h.continue
    })
  }
  server.ext('onPostResponse', (request, h) => {
    const visit = visitOf(request.headers)
    visit.ended.push('onPostResponse')
    return visit.way.onPostResponse?.() ?? h.continue
  })
  server.events.on('request', (request, { error, channel }) => {
    if (error) visitOf(request.headers).caught(`${channel} event`, error)
  })
}

async function build({ version, mounting, http2, store, folder }) {
  const { default: Hapi } = await import(version)
  const accompanied = mounting !== 'alone'
  // Compression, CORS, security headers and uploads are settings of hapi itself, so they have no order.
  const server = Hapi.server({
    host: '127.0.0.1',
    port: 0,
    debug: false,
    app: { folder },
    compression: accompanied && {},
    routes: { cors: accompanied, security: accompanied, files: { relativeTo: folder } },
    ...(http2 && { listener: createHttp2Server() }),
  })

  const hook = async (request, h) => {
    const visit = visitOf(request.headers)
    await visit.reach('hook', request.shelve)
    return visit.way.hook?.(request, h) ?? h.continue
  }
  const own = [
    () => server.register({ plugin: shelvePlugin, options: { store } }),
    () => server.ext('onRequest', hook),
  ]
  const sessions = { name: 'session', storeBlank: false, cookieOptions: { password: 'test'.repeat(8) } }
  const companions = [() => server.register(inert), () => server.register({ plugin: yar, options: sessions })]
  for (const mount of arrange(mounting, own, companions)) await mount()
  traceExtensions(server)

  async function handler(request, h) {
    const visit = visitOf(request.headers)
    await visit.reach('handler', request.shelve)
    return visit.way.answer(request, h, visit)
  }
  server.route({ method: 'GET', path: '/', handler })
  server.route({ method: 'POST', path: '/', handler, options: { payload: { multipart: true } } })
  if (accompanied) server.route({ method: 'GET', path: '/page.txt', handler: { file: 'page.txt' } })
  await server.start()
  return { server: server.listener, stop: () => server.stop() }
}

const echoUpload = (request) => request.payload.file

const ways = [
  { ...way.TEXT, answer: () => PAGE },
  { ...way.COMPANIONS, answer: () => PAGE },
  { ...way.HEAD, answer: () => PAGE },
  { ...way.EMPTY, answer: () => null },
  { ...way.REDIRECT, answer: (_request, h) => h.redirect('/next').state('user', 'ada') },
  {
    ...way.LOGIN,
    answer(request) {
      request.yar.set('user', 'ada')
      return PAGE
    },
  },
  {
    ...way.WRITE_HEAD,
    answer(request, h) {
      way.answerByWriteHead(request.raw.res)
      return h.abandon
    },
  },
  { title: 'h.close', gives: { status: 200, body: '' }, answer: (_request, h) => h.close },
  { ...way.REFUSED_HEADER, answer: (_request, h) => h.redirect(way.REFUSED_LOCATION) },
  { ...way.STATUS_500, answer: (_request, h) => h.response(PAGE).code(500) },
  { ...way.THROWN, answer: () => Promise.reject(failure()) },
  {
    ...way.THROWN_409,
    title: 'an error that an extension turns into a 409',
    answer: () => Promise.reject(failure()),
    onPreResponse: (_request, h) => h.response(MARK).code(409),
  },
  { ...way.EARLY_401, hook: (_request, h) => h.response(MARK).code(401).takeover() },
  {
    title: 'a path with no route, which is a Boom error,',
    path: '/absent',
    writesIn: 'hook',
    outcome: 'rollback',
    gives: { status: 404 },
  },
  {
    ...way.THROWN,
    title: 'an error in onPreResponse',
    answer: () => PAGE,
    onPreResponse: () => Promise.reject(failure()),
  },
  { ...way.THROWN, title: 'a result that cannot be serialized', answer: () => ({ count: 1n }) },
  { ...way.ERROR_AFTER, answer: () => MARK, onPostResponse: () => Promise.reject(failure()) },
  { ...way.LARGE_STREAM, answer: (_request, h) => h.response(way.largeStream()).type('text/plain') },
  { ...way.PAUSING_STREAM, answer: (_request, _h, visit) => way.pausingStream(visit) },
  // hapi writes the head, which begins the commit, before it reads the body.
  { ...way.STILLBORN_STREAM, outcome: 'either', answer: way.stillbornStream },
  { ...way.BROKEN_STREAM, answer: (_request, _h, visit) => way.pausingStream(visit, failure()) },
  { ...way.MISSING_FILE, answer: ({ server }) => createReadStream(`${server.settings.app.folder}/absent`) },
  way.STATIC_FILE,
  way.FILE_RANGE,
  { ...way.SENT_FILE, answer: (_request, h) => h.file('page.txt') },
  { ...way.PREFLIGHT, needs: ['companions'], gives: { headers: { 'access-control-allow-methods': 'POST' } } },
  { ...way.UPLOAD, answer: echoUpload },
  { ...way.UPLOAD_AFTER_WRITE, answer: echoUpload },
  {
    ...way.WEBSOCKET,
    notOn: ['bun', 'deno'],
    answer(request, h) {
      way.upgrade(request.raw.req)
      return h.abandon
    },
  },
]

compareRuns({ versions: ['@hapi/hapi', 'hapi-oldest'], build, ways })
