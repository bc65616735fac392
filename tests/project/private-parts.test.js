import { once } from 'node:events'
import { shelvePlugin } from '@shelvedb/fastify'
import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { changedLibrary } from '../support/changed-library.js'
import { rawClient, send, serveApart } from '../support/http.js'
import { code, newShelf, storeOf, warnings } from '../support/shelves.js'

// Each test takes away a part that a library does not promise, as one of its later versions might.

async function handler({ shelf, query }) {
  if (query.conflict) await shelf.get('contested').then(() => shelf.store.set('contested', 1))
  await shelf.set(query.key, 1)
}
const parallel = () => newShelf('lmdb', { writers: 'parallel' })
const warningsOf = (child) => child.stderr().match(/(?<=ShelveWarning: ).*/g) ?? []
const preloaded = (source) => ({ flags: ['--import', `data:text/javascript,${encodeURIComponent(source)}`] })

/** A Node whose responses write to the socket's handle when `condition` holds. */
const withShortcut = (condition) =>
  preloaded(`import { OutgoingMessage } from 'node:http'
    const { end } = OutgoingMessage.prototype
    OutgoingMessage.prototype.end = function (text) {
      if (typeof text !== 'string' || !this.socket?._handle || !(${condition})) return end.apply(this, arguments)
      this._contentLength = Buffer.byteLength(text)
      if (!this._header) this._implicitHeader()
      Object.getPrototypeOf(this.socket)._write.call(this.socket, this._header + text, 'utf8', () => this.emit('finish'))
      this.finished = true
      return this
    }`)

test.each([
  ['only while it is not corked, they are still held there', '!this.socket.writableCorked', []],
  [
    'always, their calls are held instead, with a warning',
    'true',
    [expect.stringContaining('goes round the socket')],
  ],
])("if Node's responses go round the socket %s", async (_when, condition, warned) => {
  const app = await serveApart('koa', handler, parallel(), withShortcut(condition))
  expect([(await app.post('/?key=a&conflict=1')).status, (await app.post('/?key=b')).status]).toEqual([
    409, 200,
  ])
  expect(warningsOf(app)).toEqual(warned)
})

test('held by its calls, an answer still arrives when an error after it destroys the socket', async () => {
  const answerAndFail = async ({ shelf, raw }) => {
    await shelf.set('k', 1)
    raw.res.write('done')
    raw.res.end()
    throw new Error('the follow-up failed')
  }
  const app = await serveApart('express', answerAndFail, newShelf(), withShortcut('true'))
  expect([(await app.post()).text, warningsOf(app).length]).toEqual(['done', 1])
})

test("a connection is still held after a spy on the sockets' prototype has been taken away", async () => {
  const launch = preloaded(`import { Socket } from 'node:net'
    const { _write, _writev } = Socket.prototype
    globalThis.restore = () => Object.assign(Socket.prototype, { _write, _writev })`)
  const restoring = async ({ shelf, query }) => {
    if (query.conflict) globalThis.restore()
    if (query.conflict) await shelf.get('contested').then(() => shelf.store.set('contested', 1))
    await shelf.set('k', 1)
  }
  const app = await serveApart('koa', restoring, parallel(), launch)
  const socket = rawClient(new URL(app.url).port, 'POST / HTTP/1.1\r\nHost: localhost\r\n\r\n')
  const [first] = await once(socket, 'data')
  socket.write('POST /?conflict=1 HTTP/1.1\r\nHost: localhost\r\n\r\n')
  const [second] = await once(socket, 'data')
  expect([first, second].map((text) => String(text).slice(9, 12))).toEqual(['200', '409'])
})

test('the probe is not misled by a Node that gathers the writes of a tick', async () => {
  const launch = preloaded(`import { OutgoingMessage } from 'node:http'
    const { write, end } = OutgoingMessage.prototype
    const flush = (response) => response.gathered?.splice(0).forEach((args) => write.apply(response, args))
    OutgoingMessage.prototype.write = function (...args) {
      process.nextTick(flush, this)
      return Boolean((this.gathered ??= []).push(args))
    }
    OutgoingMessage.prototype.end = function (...args) {
      flush(this)
      return end.apply(this, args)
    }`)
  const app = await serveApart('koa', handler, parallel(), launch)
  expect([(await app.post('/?key=a&conflict=1')).status, warningsOf(app)]).toEqual([409, []])
})

async function postOverHttp2(self) {
  const { startApp } = await self.load('./frameworks.js')
  const write = ({ shelf }) => shelf.set('k', 1).catch((error) => ({ body: error.code }))
  const { url } = await startApp('koa', write, { store: self.store }, { http2: true })
  const chunks = await (await self.load('node:http2'))
    .connect(url)
    .request({ ':method': 'POST' })
    .end()
    .toArray()
  return [JSON.parse(chunks.join('')), await self.store.has('k')]
}

test("if Node's HTTP/2 responses go round their stream's respond, a write is UNSUPPORTED", async () => {
  const launch = preloaded(`import { Http2ServerResponse } from 'node:http2'
    const { prototype } = Http2ServerResponse
    const key = Object.getOwnPropertySymbols(prototype).find(({ description }) => description === 'begin-send')
    prototype[key] = function () { Object.getPrototypeOf(this.stream).respond.call(this.stream, { ':status': this.statusCode }) }`)
  expect(await actor(newShelf(), launch).run(postOverHttp2)).toEqual(['SHELVE_UNSUPPORTED', false])
})

test("if Node's HTTP/2 headers cannot be checked ahead, there is a warning, and otherwise none", async () => {
  const launch = preloaded(`import { subscribe } from 'node:diagnostics_channel'
    const real = new WeakSet()
    subscribe('http2.server.stream.created', ({ stream }) => {
      const prototype = Object.getPrototypeOf(real.add(stream) && stream)
      const { respond } = prototype
      prototype.respond = function (...args) {
        if (!real.has(this)) throw new TypeError('Cannot read private member')
        return respond.apply(this, args)
      }
    })`)
  const [changed, plain] = [actor(newShelf(), launch), actor(newShelf())]
  for (const child of [changed, plain]) expect(await child.run(postOverHttp2)).toEqual([null, true])
  await expect.poll(() => warningsOf(changed)).toEqual([expect.stringContaining('HTTP/2 headers')])
  expect(warningsOf(plain)).toEqual([])
})

test.each(['_execute', '_lifecycle'])(
  'if hapi has no %s, a request is a 500 and stores nothing',
  async (method) => {
    const child = actor(newShelf(), changedLibrary('/@hapi/hapi/lib/', `${method}()`, `${method}Now()`))
    const outcome = await child.run(async ({ load, store }) => {
      const server = (await load('@hapi/hapi')).default.server({ debug: false })
      await server.register({ plugin: (await load('@shelvedb/hapi')).shelvePlugin, options: { store } })
      server.route({ method: 'POST', path: '/', handler: (request) => request.shelve.update('k', () => 1) })
      const logged = server.events.once({ name: 'request', channels: 'error' })
      const { statusCode } = await server.inject({ method: 'POST', url: '/' })
      return [statusCode, (await logged)[1].error.code, await store.count()]
    })
    expect(outcome).toEqual([500, 'SHELVE_UNSUPPORTED', 0])
  },
)

test("if Fastify's record of the route is gone, there is one warning, and requests still commit", async () => {
  const app = await serveApart(
    'fastify',
    handler,
    newShelf(),
    changedLibrary('/fastify/lib/', 'fastify.context', 'fastify.route'),
  )
  expect([(await app.post('/?key=a')).status, (await app.post('/?key=b')).status]).toEqual([200, 200])
  await expect.poll(() => warningsOf(app)).toEqual([expect.stringContaining('cannot find the route')])
})

test('each of two copies of Fastify is found to have its record of the route', async () => {
  const warned = warnings()
  for (const name of ['fastify', 'fastify-oldest', 'fastify']) {
    const app = (await import(name)).default().register(shelvePlugin, { filename: ':memory:' })
    expect((await app.get('/', async () => 'page').inject('/')).body).toBe('page')
  }
  expect(warned).toEqual([])
})

test("if the headers of @hono/node-server's responses have moved, there is a warning, and otherwise none", async () => {
  const start = async ({ load, store }) => {
    const [{ Hono }, { serve }, { shelve }] = await Promise.all(
      ['hono', '@hono/node-server', '@shelvedb/hono'].map(load),
    )
    const app = new Hono().use(shelve({ store })).get('/', (c) => c.text('page'))
    return new Promise((resolve) =>
      serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) => resolve(port)),
    )
  }
  const [changed, plain] = [
    changedLibrary('/@hono/node-server/', 'Symbol("cache")', 'Symbol("moved")'),
    undefined,
  ].map((launch) => actor(newShelf(), launch))
  for (const child of [plain, changed])
    expect((await send(`http://127.0.0.1:${await child.run(start)}`)).text).toBe('page')
  await expect.poll(() => warningsOf(changed)).toEqual([expect.stringContaining('at their source')])
  expect(warningsOf(plain)).toEqual([])
})

test("if Hono's c.res is no accessor, every request is UNSUPPORTED", async () => {
  const child = actor(newShelf(), changedLibrary('/hono/dist/context.js', 'set res(', 'setRes('))
  const refusal = await child.run(async ({ load, store }) => {
    const [{ Context }, { shelve }] = await Promise.all(['hono', '@shelvedb/hono'].map(load))
    return shelve({ store })(new Context(new Request('http://localhost/'), {})).catch((error) => error.code)
  })
  expect(refusal).toBe('SHELVE_UNSUPPORTED')
})

test("if the system's glibc is too old for lmdb's binary, the error says so, and sqlite3 still works", async () => {
  const refusal = `throw new Error("/lib/x86_64-linux-gnu/libc.so.6: version \`GLIBC_2.33' not found (required by lmdb.node)")`
  const launch = changedLibrary(
    '/node-gyp-build-optional-packages/',
    'return runtimeRequire(load.resolve(dir))',
    refusal,
  )
  await expect(actor(newShelf(), launch).run(({ store }) => store.ready())).rejects.toMatchObject({
    ...code('BACKEND_UNAVAILABLE'),
    message: expect.stringMatching(
      /^The lmdb backend did not load\. Its binary needs glibc 2\.34.*Debian 12.*'sqlite3' or PostgreSQL/,
    ),
  })
  expect(await actor(newShelf('sqlite3'), launch).run(({ store }) => store.setDefault('k', 1))).toBe(1)
})

test('if lmdb can no longer read from a snapshot, no shelf opens', async () => {
  const [from, to] = ['getBinaryFast(id, options) {', 'getBinaryFast(id) { let options;']
  const child = actor(newShelf(), changedLibrary('/node_modules/lmdb/', from, to))
  await expect(child.run(({ store }) => store.ready())).rejects.toMatchObject({
    ...code('BACKEND_UNAVAILABLE'),
    message: expect.stringContaining('has no getBinaryFast with a transaction.'),
  })
})

test("if the layout of lmdb's lock file is not the known one, there is a warning, and other processes' commits are still seen", async () => {
  const options = newShelf()
  const [child, store] = [
    actor(options, changedLibrary('/core/dist/', '(format & 4095) ===', '(format & 4095) >')),
    storeOf(options),
  ]
  for (const value of [1, 2]) {
    await store.set('k', value)
    expect(await child.run((self) => self.store.get('k'))).toBe(value)
  }
  await expect.poll(() => warningsOf(child)).toEqual([expect.stringContaining('unknown layout')])
})

test('if lmdb copies its keys, a commit waits in a full pool, and is never made twice', async () => {
  const line = 'endPosition = store.writeKey(key, targetBytes, keyStartPosition);'
  const copying = `const copy = Buffer.alloc(4096), size = store.writeKey(key, copy, 16) - 16;
    endPosition = keyStartPosition + copy.copy(targetBytes, keyStartPosition, 16, 16 + size);`
  const child = actor(newShelf(), changedLibrary('/node_modules/lmdb/', line, copying))
  const stored = await child.run(async ({ store, load }) => {
    const { scrypt } = await load('node:crypto')
    await store.ready()
    const hashes = Array.from({ length: 16 }, () => new Promise((done) => scrypt('a', 'b', 32, done)))
    for (const value of [1, 2]) await store.set('k', value)
    await Promise.all(hashes)
    await store.set('other', 1)
    return store.get('k')
  })
  expect(stored).toBe(2)
})

test('a commit that the lmdb library gives up over its list of free pages is made again, a few times', async () => {
  const refuse = `ifNoExists(key, callback) {
    if (globalThis.refusals-- > 0) return Promise.reject(Object.assign(new Error('MDB_BAD_TXN'), { code: -30782 }));`
  const options = newShelf()
  const child = actor(options, changedLibrary('/lmdb/', 'ifNoExists(key, callback) {', refuse))
  const setDespite = async ({ store }, refusals) => {
    await store.get('key')
    globalThis.refusals = refusals
    await store.set('key', refusals)
    return store.get('key')
  }
  expect([await child.run(setDespite, 0), await child.run(setDespite, 3)]).toEqual([0, 3])
  await expect(child.run(setDespite, 4)).rejects.toMatchObject(code('IO'))
  expect(await storeOf(options).get('key')).toBe(3)
})

test("a commit starts lmdb's thread once, and leaves nothing for the next turn of the event loop", async () => {
  const start = 'let start = Date.now();'
  const child = actor(newShelf(), changedLibrary('/lmdb/', start, `${start} globalThis.starts++;`))
  const starts = await child.run(async ({ store }) => {
    await store.set('first', true)
    globalThis.starts = 0
    for (let commit = 0; commit < 20; commit++)
      await store.write((shelf) =>
        Promise.all(Array.from({ length: 500 }, (_, at) => shelf.set(`k${at}`, commit))),
      )
    return globalThis.starts
  })
  expect(starts).toBe(20)
})
