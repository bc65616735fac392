import { createReadStream } from 'node:fs'
import { createServer } from 'node:http'
import { createServer as createHttp2Server } from 'node:http2'
import cors from '@koa/cors'
import multer from '@koa/multer'
import { shelve } from '@shelvedb/koa'
import compress from 'koa-compress'
import easyWs from 'koa-easy-ws'
import helmet from 'koa-helmet'
import session from 'koa-session'
import serveStatic from 'koa-static'
import withWebSockets from 'koa-websocket'
import { arrange, compareRuns } from './comparison.js'
import { visitOf } from './visits.js'
import * as way from './ways.js'

const { MARK, PAGE, failure } = way

async function outermost(ctx, next) {
  const visit = visitOf(ctx.headers)
  for (const event of ['finish', 'close']) ctx.res.on(event, () => visit.ended.push(event))
  try {
    await next()
  } catch (error) {
    visit.caught('middleware', error)
    throw error
  }
  visit.ran.push('outermost')
  visit.way.afterwards?.(ctx)
}

async function hook(ctx, next) {
  const visit = visitOf(ctx.headers)
  await visit.reach('hook', ctx.shelve)
  return visit.way.hook ? visit.way.hook(ctx) : next()
}

async function handler(ctx, next) {
  if (ctx.path !== '/') return next()
  const visit = visitOf(ctx.headers)
  await visit.reach('handler', ctx.shelve)
  const body = await visit.way.answer(ctx, visit)
  if (body !== undefined) ctx.body = body
}

async function build({ version, mounting, http2, store, folder }) {
  const { default: Koa } = await import(version)
  const app = withWebSockets(new Koa({ keys: ['test'] }))
  app.context.folder = folder
  app.on('error', (error, ctx) => visitOf(ctx.headers).caught('error event', error))

  const own = [shelve({ store }), hook]
  const companions = [
    helmet(),
    cors(),
    compress(),
    session({ key: 'session' }, app),
    multer().single('file'),
    easyWs(),
  ]
  for (const middleware of [outermost, ...arrange(mounting, own, companions), handler, serveStatic(folder)]) {
    app.use(middleware)
  }

  const acceptingServer = createServer()
  for (const middleware of [...own, (ctx) => way.greetAndEcho(ctx.websocket)]) app.ws.use(middleware)
  app.ws.listen({ server: acceptingServer })
  return { server: (http2 ? createHttp2Server : createServer)(app.callback()), acceptingServer }
}

function respond(ctx, status, body) {
  ctx.status = status
  ctx.type = 'text'
  ctx.body = body
}

const isKoa2 = ({ version }) => version === 'koa-oldest'
const echoUpload = (ctx) => respond(ctx, 200, ctx.file.buffer)

const ways = [
  { ...way.TEXT, answer: () => PAGE },
  { ...way.COMPANIONS, answer: () => PAGE },
  // Koa 2.15 never answers a HEAD over HTTP/2.
  { ...way.HEAD, unless: (setup) => isKoa2(setup) && setup.http2, answer: () => PAGE },
  { ...way.EMPTY, answer: () => null },
  {
    ...way.REDIRECT,
    answer(ctx) {
      ctx.cookies.set('user', 'ada')
      ctx.redirect('/next')
    },
  },
  {
    ...way.LOGIN,
    answer(ctx) {
      ctx.session.user = 'ada'
      return PAGE
    },
  },
  {
    ...way.WRITE_HEAD,
    answer(ctx) {
      ctx.respond = false
      way.answerByWriteHead(ctx.res)
    },
  },
  { ...way.REFUSED_HEADER, answer: (ctx) => ctx.set('location', way.REFUSED_LOCATION) },
  { ...way.STATUS_500, answer: (ctx) => respond(ctx, 500, PAGE) },
  { ...way.THROWN, answer: () => Promise.reject(failure()) },
  { ...way.THROWN_409, answer: (ctx) => ctx.throw(409) },
  { ...way.EARLY_401, hook: (ctx) => respond(ctx, 401, MARK) },
  { title: 'a path with no route', path: '/absent', writesIn: 'hook', gives: { status: 404 } },
  {
    ...way.ERROR_AFTER,
    answer(ctx) {
      ctx.status = 200
      ctx.res.end(MARK)
      throw failure()
    },
  },
  {
    ...way.THROWN,
    title: 'an error in outer middleware, after the body is set',
    answer: () => PAGE,
    afterwards: (ctx) => ctx.throw(500),
  },
  {
    ...way.STATUS_500,
    title: 'a stream that outer middleware replaces with a 500',
    headers: way.UNCOMPRESSED,
    answer: way.largeStream,
    afterwards: (ctx) => respond(ctx, 500, 'replaced'),
  },
  { ...way.WEB_RESPONSE, unless: isKoa2, answer: () => way.webResponse(201) },
  { ...way.WEB_RESPONSE_500, unless: isKoa2, answer: () => way.webResponse(500) },
  { ...way.LARGE_STREAM, answer: (ctx) => respond(ctx, 200, way.largeStream()) },
  { ...way.PAUSING_STREAM, answer: (_ctx, visit) => way.pausingStream(visit) },
  { ...way.STILLBORN_STREAM, answer: way.stillbornStream },
  // Koa 2 leaves the client waiting for the rest.
  { ...way.BROKEN_STREAM, unless: isKoa2, answer: (_ctx, visit) => way.pausingStream(visit, failure()) },
  { ...way.MISSING_FILE, answer: (ctx) => createReadStream(`${ctx.folder}/absent`) },
  way.STATIC_FILE,
  way.PREFLIGHT,
  { ...way.UPLOAD, answer: echoUpload },
  { ...way.UPLOAD_AFTER_WRITE, answer: echoUpload },
  {
    ...way.WEBSOCKET,
    title: 'a WebSocket of koa-easy-ws',
    notOn: ['bun', 'deno'],
    needs: ['http1', 'companions'],
    answer: async (ctx) => way.greetAndEcho(await ctx.ws()),
  },
  {
    ...way.WEBSOCKET,
    title: 'a WebSocket of koa-websocket',
    needs: ['http1', 'alone'],
    writesIn: 'hook',
    websocket: 'accepted',
  },
]

compareRuns({ versions: ['koa', 'koa-oldest'], build, ways })
