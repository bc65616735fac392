import { createReadStream } from 'node:fs'
import { createServer } from 'node:http'
import { pipeline } from 'node:stream'
import { rollbackOnError, shelve } from '@shelvedb/express'
import compression from 'compression'
import cookieSession from 'cookie-session'
import cors from 'cors'
import session from 'express-session'
import expressWs from 'express-ws'
import helmet from 'helmet'
import multer from 'multer'
import { arrange, compareRuns } from './comparison.js'
import { visitOf } from './visits.js'
import * as way from './ways.js'

const { MARK, PAGE, failure } = way

async function build({ version, mounting, store, folder }) {
  const { default: express } = await import(version)
  const app = express().set('folder', folder)
  const acceptingServer = createServer(app)
  expressWs(app, acceptingServer, { leaveRouterUntouched: true })

  app.use((req, res, next) => {
    for (const event of ['finish', 'close']) res.on(event, () => visitOf(req.headers).ended.push(event))
    next()
  })
  const hook = (req, res, next) => {
    const visit = visitOf(req.headers)
    visit.reach('hook', req.shelve).then(() => (visit.way.hook ? visit.way.hook(req, res) : next()), next)
  }
  const sessions = {
    server: session({ name: 'session', secret: 'test', resave: false, saveUninitialized: false }),
    cookie: cookieSession({ name: 'session', keys: ['test'] }),
  }
  const companions = [
    helmet(),
    cors(),
    compression(),
    (req, res, next) => sessions[visitOf(req.headers).way.session ?? 'server'](req, res, next),
    multer().single('file'),
  ]
  app.use(arrange(mounting, [shelve({ store }), hook], companions))
  app.use(express.static(folder, { index: false, redirect: false }))

  app.ws('/socket', way.greetAndEcho)
  app.all('/', (req, res, next) => {
    const visit = visitOf(req.headers)
    visit
      .reach('handler', req.shelve)
      .then(() => visit.way.answer(req, res, { visit, next }))
      .catch(next)
  })
  app.use(rollbackOnError())
  app.use((error, req, _res, next) => {
    visitOf(req.headers).caught('error handler', error)
    next(error)
  })
  // Otherwise the body of an error is its stack, which differs with what was awaited.
  app.set('env', 'production')
  return { server: createServer(app), acceptingServer }
}

const page = (_req, res) => res.send(PAGE)
const echoUpload = (req, res) => res.type('text').send(req.file.buffer)
function login(req, res) {
  req.session.user = 'ada'
  res.send(PAGE)
}
function pipeOrFail(stream, res, next) {
  stream.on('error', next).pipe(res.type('text'))
}

const ways = [
  { ...way.TEXT, answer: page },
  { ...way.COMPANIONS, answer: page },
  { ...way.HEAD, answer: page },
  { ...way.EMPTY, answer: (_req, res) => res.status(204).end() },
  { ...way.REDIRECT, answer: (_req, res) => res.cookie('user', 'ada').redirect('/next') },
  { ...way.LOGIN, title: 'a login with express-session', answer: login },
  { ...way.LOGIN, title: 'a login with cookie-session', session: 'cookie', answer: login },
  { ...way.WRITE_HEAD, answer: (_req, res) => way.answerByWriteHead(res) },
  {
    title: 'headers that are flushed long before the body',
    headers: way.UNCOMPRESSED,
    gives: { status: 200, body: MARK, ending: 'complete' },
    async answer(_req, res, { visit }) {
      res.flushHeaders()
      await visit.headArrived.promise
      res.end(MARK)
    },
  },
  {
    title: 'a body with trailers',
    gives: { status: 200, body: PAGE, headers: { checksum: '1' } },
    answer(_req, res) {
      res.set('trailer', 'checksum').write(PAGE)
      res.addTrailers({ checksum: '1' })
      res.end()
    },
  },
  {
    ...way.TEXT,
    title: 'a handler that awaits the callback of each write',
    needs: ['alone'],
    async answer(_req, res) {
      await new Promise((resolve) => res.write(PAGE, resolve))
      res.end()
    },
  },
  {
    ...way.REFUSED_HEADER,
    answer: (_req, res) => res.writeHead(302, { location: way.REFUSED_LOCATION }).end(),
  },
  { ...way.STATUS_500, answer: (_req, res) => res.status(500).send(PAGE) },
  { ...way.THROWN, answer: () => Promise.reject(failure()) },
  { ...way.THROWN_409, answer: () => Promise.reject(failure(409)) },
  { ...way.EARLY_401, hook: (_req, res) => res.status(401).send(MARK) },
  { title: 'a path with no route', path: '/absent', writesIn: 'hook', gives: { status: 404 } },
  {
    ...way.ERROR_AFTER,
    answer(_req, res) {
      res.send(MARK)
      throw failure()
    },
  },
  {
    ...way.ERROR_AFTER,
    title: 'a second answer',
    answer(_req, res) {
      res.send(MARK)
      res.send('again')
    },
  },
  { ...way.LARGE_STREAM, answer: (_req, res, { next }) => pipeOrFail(way.largeStream(), res, next) },
  {
    ...way.LARGE_STREAM,
    title: 'a large stream through pipeline',
    answer: (_req, res, { next }) =>
      pipeline(way.largeStream(), res.type('text'), (error) => error && next(error)),
  },
  {
    ...way.PAUSING_STREAM,
    answer: (_req, res, { visit, next }) => pipeOrFail(way.pausingStream(visit), res, next),
  },
  { ...way.STILLBORN_STREAM, answer: (_req, res, { next }) => pipeOrFail(way.stillbornStream(), res, next) },
  {
    ...way.BROKEN_STREAM,
    answer: (_req, res, { visit, next }) => pipeOrFail(way.pausingStream(visit, failure()), res, next),
  },
  {
    ...way.MISSING_FILE,
    outcome: 'rollback',
    answer: (req, res, { next }) =>
      pipeOrFail(createReadStream(`${req.app.get('folder')}/absent`), res, next),
  },
  way.STATIC_FILE,
  way.FILE_RANGE,
  { ...way.SENT_FILE, answer: (req, res) => res.sendFile('page.txt', { root: req.app.get('folder') }) },
  way.PREFLIGHT,
  { ...way.UPLOAD, answer: echoUpload },
  { ...way.UPLOAD_AFTER_WRITE, answer: echoUpload },
  {
    ...way.WEBSOCKET,
    title: 'a WebSocket that the handler upgrades',
    notOn: ['bun', 'deno'],
    answer: way.upgrade,
  },
  {
    ...way.WEBSOCKET,
    title: 'a WebSocket of express-ws',
    path: '/socket',
    writesIn: 'hook',
    websocket: 'accepted',
  },
]

compareRuns({ versions: ['express', 'express-oldest'], build, ways, hasHttp2: false })
