import { createReadStream } from 'node:fs'
import { createServer } from 'node:http'
import { createServer as createHttp2Server } from 'node:http2'
import { Readable } from 'node:stream'
import { createAdaptorServer, upgradeWebSocket } from '@hono/node-server'
import { serveStatic } from '@hono/node-server/serve-static'
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response'
import { shelve } from '@shelvedb/hono'
import { WebSocketServer } from 'ws'
import { arrange, compareRuns } from './comparison.js'
import { visitOf } from './visits.js'
import * as way from './ways.js'

const { MARK, PAGE, failure } = way

const visitIn = (c) => visitOf(c.env.incoming.headers)

async function outermost(c, next) {
  const visit = visitIn(c)
  for (const event of ['finish', 'close']) c.env.outgoing?.on(event, () => visit.ended.push(event))
  await next()
  visit.ran.push('outermost')
  await visit.way.outside?.()
}

async function hook(c, next) {
  const visit = visitIn(c)
  await visit.reach('hook', c.var.shelve)
  if (visit.way.hook) return visit.way.hook(c)
  await next()
  await visit.way.inside?.()
}

async function build({ version, mounting, http2, store, folder }) {
  const parts = ['', '/compress', '/cookie', '/cors', '/secure-headers', '/streaming']
  const { Hono, compress, cors, secureHeaders, setCookie, setSignedCookie, streamSSE } = Object.assign(
    {},
    ...(await Promise.all(parts.map((part) => import(version + part)))),
  )
  const app = new Hono()
  app.onError((error, c) => {
    visitIn(c).caught('error handler', error)
    return c.text('handled', error.status ?? 500)
  })

  // Hono has no sessions of its own. Libraries for them set their cookie on the way out, as this does.
  async function session(c, next) {
    await next()
    if (c.var.user) await setSignedCookie(c, 'session', c.var.user, 'test')
  }
  const companions = [secureHeaders(), cors(), compress(), session]
  app.use(outermost, ...arrange(mounting, [shelve({ store }), hook], companions))
  app.use('/page.txt', serveStatic({ root: folder }))

  const events = {
    onOpen: (_event, socket) => socket.send(MARK),
    onMessage: ({ data }, socket) => socket.send(data),
  }
  app.get(
    '/socket',
    upgradeWebSocket(() => events),
  )
  app.all('/', async (c) => {
    const visit = visitIn(c)
    await visit.reach('handler', c.var.shelve)
    return visit.way.answer(c, { visit, folder, setCookie, streamSSE })
  })
  const transport = http2
    ? { createServer: createHttp2Server }
    : { createServer, websocket: { server: new WebSocketServer({ noServer: true }) } }
  return { server: createAdaptorServer({ fetch: app.fetch, ...transport }) }
}

const page = (c) => c.text(PAGE)
const streamed = (c, stream) => c.body(Readable.toWeb(stream), 200, { 'content-type': 'text/plain' })

/** Opens the stream only when the server reads, so that its failure does not race with the head. */
function streamedOnDemand(c, open) {
  async function* chunks() {
    yield* open()
  }
  return c.body(ReadableStream.from(chunks()), 200, { 'content-type': 'text/plain' })
}

const ways = [
  { ...way.TEXT, answer: page },
  { ...way.COMPANIONS, answer: page },
  { ...way.HEAD, answer: page },
  { ...way.EMPTY, answer: (c) => c.body(null, 204) },
  {
    ...way.REDIRECT,
    answer(c, { setCookie }) {
      setCookie(c, 'user', 'ada')
      return c.redirect('/next')
    },
  },
  {
    ...way.LOGIN,
    answer(c) {
      c.set('user', 'ada')
      return c.text(PAGE)
    },
  },
  {
    ...way.WRITE_HEAD,
    // Companions make the server answer a second time, which cuts the connection or the stream short.
    needs: ['alone'],
    answer(c) {
      way.answerByWriteHead(c.env.outgoing)
      return RESPONSE_ALREADY_SENT
    },
  },
  { ...way.REFUSED_HEADER, answer: (c) => c.text(PAGE, 302, { location: way.REFUSED_LOCATION }) },
  {
    ...way.REFUSED_HEADER,
    title: 'a list of headers that are not pairs',
    needs: ['http1', 'alone'],
    raw: true,
    answer: () => new Response(PAGE, { headers: [['x-name', 'a', 'b']] }),
  },
  {
    title: 'a header that only HTTP/2 accepts',
    needs: ['http2', 'alone'],
    raw: true,
    gives: { status: 201 },
    answer: () => new Response(PAGE, { status: 201, headers: { 'x-name': 'a\x7fb' } }),
  },
  { ...way.STATUS_500, answer: (c) => c.text(PAGE, 500) },
  { ...way.THROWN, answer: () => Promise.reject(failure()) },
  { ...way.THROWN_409, answer: () => Promise.reject(failure(409)) },
  { ...way.EARLY_401, hook: (c) => c.text(MARK, 401) },
  { title: 'a path with no route', path: '/absent', writesIn: 'hook', gives: { status: 404 } },
  {
    ...way.THROWN,
    title: 'an error after the answer, in middleware mounted after ShelveDB',
    // Hono would copy `content-encoding` onto the error's plain body.
    headers: way.UNCOMPRESSED,
    answer: page,
    inside: () => Promise.reject(failure()),
  },
  {
    title: 'an error after the answer, in middleware mounted before ShelveDB',
    headers: way.UNCOMPRESSED,
    gives: { status: 500 },
    answer: page,
    outside: () => Promise.reject(failure()),
  },
  { ...way.WEB_RESPONSE, answer: () => way.webResponse(201) },
  { ...way.WEB_RESPONSE_500, answer: () => way.webResponse(500) },
  { ...way.LARGE_STREAM, answer: (c) => streamed(c, way.largeStream()) },
  { ...way.PAUSING_STREAM, answer: (c, { visit }) => streamed(c, way.pausingStream(visit)) },
  {
    ...way.PAUSING_STREAM,
    title: 'server-sent events',
    // Hono gives them headers that HTTP/2 forbids.
    needs: ['http1'],
    gives: { status: 200, body: `data: ${MARK}\n\n`, ending: 'complete' },
    answer: (c, { visit, streamSSE }) =>
      streamSSE(c, async (stream) => {
        await stream.writeSSE({ data: MARK })
        await visit.bodyArrived.promise
        await stream.close()
      }),
  },
  // The commit is over before the server reads a body, so a failing stream need not roll back. On Bun it then fails before the head leaves.
  {
    ...way.STILLBORN_STREAM,
    notOn: ['bun'],
    outcome: 'either',
    answer: (c) => streamedOnDemand(c, way.stillbornStream),
  },
  {
    ...way.MISSING_FILE,
    answer: (c, { folder }) => streamedOnDemand(c, () => createReadStream(`${folder}/absent`)),
  },
  { ...way.BROKEN_STREAM, answer: (c, { visit }) => streamed(c, way.pausingStream(visit, failure())) },
  way.STATIC_FILE,
  way.FILE_RANGE,
  way.PREFLIGHT,
  { ...way.UPLOAD, answer: async (c) => c.text(await (await c.req.parseBody()).file.text()) },
  // An upgrade has no response of Node's whose headers a 500 could keep.
  { ...way.WEBSOCKET, path: '/socket', writesIn: 'hook', raw: false, keepsHeaders: false },
]

compareRuns({ versions: ['hono', 'hono-oldest'], build, ways, reportsToErrorHandler: true })
