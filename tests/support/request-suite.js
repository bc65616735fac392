import { once } from 'node:events'
import { request as httpRequest } from 'node:http'
import { connect as connectHttp2 } from 'node:http2'
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { getShelve } from '@shelvedb/core'
import busboy from 'busboy'
import { expect, onTestFinished, test } from 'vitest'
import { begin, counter, rawClient, send, serve, serveApart } from './http.js'
import { refuseValuesFrom } from './postgres-server.js'
import {
  code,
  fill,
  listen,
  newShelf,
  objectOf,
  range,
  silenceErrors,
  stillPending,
  storeOf,
  tempFile,
} from './shelves.js'
import { isFree, wakeWatchdog, withoutWatchdog } from './watchdog.js'

const errorOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  )
const REQUESTS = {
  GET: 'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n',
  POST: 'POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n{}',
}

/** The rules under which a request is a transaction, over real HTTP. */
export function requestSuite(framework, backend, writers = 'single') {
  const parallel = writers === 'parallel'
  const fresh = (options) => newShelf(backend, { writers, ...options })
  const start = (handler, options, extras) => serve(framework, handler, fresh(options), extras)
  /** A parallel writer holds nothing by a `set`. With this it holds the key that `isFree` asks for. */
  const takeTurn = (shelf) => (parallel ? shelf.lock('k') : undefined)
  const write = (shelf, key) => Promise.all([takeTurn(shelf), shelf.set(key, 1)]).then(() => {})
  /** A commit to memory cannot be made to fail. */
  const fragileTest = backend === 'memory' ? () => {} : test

  /** A server that cannot commit a value of 8 MB: no file of its may be that large. On PostgreSQL, no row may have 1,000 bytes. */
  async function serveFragile(handler, options) {
    await storeOf(options).ready()
    if (backend === 'postgres') await refuseValuesFrom(options.filename, 1000)
    return serveApart(framework, handler, options, { under: ['sh', '-c', 'ulimit -f 4096; exec "$@"', 'sh'] })
  }

  withoutWatchdog()
  silenceErrors()

  test('nothing is taken until the shelf is used', async () => {
    const app = await start(() => ({ body: 'ok' }))
    const held = await app.store.open('w')
    expect((await app.post()).body).toBe('ok')
    await held.close()
  })

  test('a reader lets go of its snapshot with its response, so the store closes at once', async () => {
    const app = await start(async ({ shelf }) => ({ body: await shelf.get('k', 'none') }), {
      lockTimeout: Infinity,
    })
    await app.store.ready()
    expect((await app.get()).body).toBe('none')
    expect(await stillPending(app.store.close(), 10_000)).toBe(false)
  })

  const modes = parallel
    ? "a request of any method may read and then write, unless it was opened with 'r'"
    : "the method and the first use choose the mode, and a reader's write shows the fix"
  test(modes, async () => {
    const app = await start(async ({ shelf, query }) => {
      if (query.reader) await shelf.open('r')
      if (!query.blind) await shelf.get('k')
      const error = await errorOf(shelf.set('k', 1))
      return { headers: { 'x-error': error ? `${error.code} ${error.message}` : 'none' } }
    })
    const outcome = async (method, path = '/') => (await send(app.url + path, method)).headers['x-error']
    for (const method of ['POST', 'PUT', 'PATCH', 'DELETE']) expect(await outcome(method)).toBe('none')
    for (const method of ['GET', 'HEAD', 'OPTIONS'])
      expect(await outcome(method)).toMatch(parallel ? /^none$/ : /^SHELVE_READ_ONLY .*open\('c'\)/)
    expect(await outcome('POST', '/?reader=1')).toMatch(/^SHELVE_READ_ONLY .*open\('c'\)/)
    expect(await outcome('GET', '/?blind=1')).toBe('none')
  })

  test.each(['snapshot', 'lock'])(
    'opening twice never deadlocks, in any pair of modes (readers: %s)',
    async (readers) => {
      const app = await start(
        async ({ shelf, query: { first, second, together } }) => {
          const opened = together
            ? await Promise.all([shelf.open(first), getShelve(second)])
            : [await shelf.open(first), await getShelve(second)]
          return {
            body: {
              same: opened.every((one) => one === shelf),
              old: await shelf.has('old'),
              wrote: !(await errorOf(shelf.set('k', 1))),
            },
          }
        },
        { readers },
      )
      for (const flags of [...'rwcn'].flatMap((first) => [...'rwcn'].map((second) => first + second))) {
        for (const together of ['', '1']) {
          await fill(app.store, [['old', 1]])
          const { body } = await app.get(`/?first=${flags[0]}&second=${flags[1]}&together=${together}`)
          expect(body).toEqual({ same: true, old: !flags.includes('n'), wrote: flags !== 'rr' })
        }
      }
    },
  )

  test('a thrown error or a status of 500 and up rolls back, and any other status commits', async () => {
    const app = await start(async ({ shelf, query }) => {
      if (query.empty) await shelf.open('n')
      await write(shelf, query.key)
      if (query.throw) throw Object.assign(new Error('refused'), { status: Number(query.throw) })
      return { status: Number(query.status) }
    })
    for (const status of [200, 302, 304, 401, 404, 500, 503])
      expect((await app.post(`/?key=${status}&status=${status}`)).status).toBe(status)
    for (const status of [403, 500])
      expect((await app.post(`/?key=thrown&throw=${status}&empty=1`)).status).toBe(status)
    expect(Object.keys(await objectOf(app.store))).toEqual(['200', '302', '304', '401', '404'])
    expect(await isFree(app.store)).toBe(true)
  })

  test('sync keeps what came before it, and close releases until the next use', async () => {
    const app = await start(async ({ shelf }) => {
      await write(shelf, 'closed')
      await shelf.close()
      await shelf.store.write((other) => write(other, 'between'))
      await shelf.set('synced', await shelf.get('between'))
      await shelf.sync()
      await shelf.set('lost', 1)
      throw new Error('late')
    })
    expect((await app.post()).status).toBe(500)
    expect(await objectOf(app.store)).toEqual({ between: 1, closed: 1, synced: 1 })
  })

  test('writes that nobody awaits are copied at the call and durable before the first byte', async () => {
    const app = await start(({ shelf, query }) => {
      const value = { n: 0 }
      for (; value.n < 100; value.n++) shelf.set('k', value)
      if (query.bad) shelf.set('bad', () => {})
    })
    const commits = listen('commit')
    expect((await app.post('/?bad=1')).status).toBe(500)
    expect(commits).toEqual([])
    ;(await begin(app.url, 'POST')).resume()
    expect(commits).toHaveLength(1)
    expect(await objectOf(app.store)).toEqual({ k: { n: 99 } })
  })

  test('with writeback, a change in place is saved by a POST and harmless in a GET', async () => {
    const app = await start(async ({ shelf, method }) => void (await shelf.get('list')).push(method), {
      writeback: true,
    })
    await fill(app.store, [['list', []]])
    expect([(await app.get()).status, (await app.post()).status]).toEqual([200, 200])
    expect(await objectOf(app.store)).toEqual({ list: ['POST'] })
  })

  test('a refused, unmatched or early-answered request has its own status and leaves no lock', async () => {
    let written = 0
    const first = (shelf) => write(shelf, 'k').then(() => written++)
    const app = await start(counter, {}, { first })
    for (const [path, status] of Object.entries({ '/validated': 400, '/missing': 404, '/early': 403 })) {
      expect([path, (await app.get(path)).status, await isFree(app.store)]).toEqual([path, status, true])
    }
    expect(written).toBe(2)
  })

  test('a failed open is a 500 and a lock time-out a 503, and neither shows a path or a URL', async () => {
    const missing = await serve(framework, counter, { filename: `${tempFile()}/no/such/folder`, flag: 'w' })
    expect(await missing.get()).toMatchObject({
      status: 500,
      text: expect.not.stringContaining('such/folder'),
    })
    const holding = Promise.withResolvers()
    const done = Promise.withResolvers()
    const app = await start(
      async ({ shelf, query }) => {
        await (query.direct ? shelf.store.write(takeTurn) : shelf.open('w').then(takeTurn))
        holding.resolve()
        await done.promise
      },
      { lockTimeout: 1000 },
    )
    const holder = send(`${app.url}/?secret=1`, 'DELETE')
    await holding.promise
    for (const busy of await Promise.all([app.post(), app.post('/?direct=1')])) {
      expect(busy.status).toBe(503)
      expect(busy.text).not.toMatch(/DELETE|secret|shelvedb-test|postgres:|\.mjs/)
    }
    done.resolve()
    expect((await holder).status).toBe(200)
  })

  fragileTest(
    'a failed commit turns the response into a 500 without its cookies, and the next request works',
    async () => {
      const options = fresh()
      const handler = async ({ shelf, query }) => {
        await shelf.set(query.size, 'x'.repeat(query.size))
        return { status: 302, headers: { location: '/done', 'set-cookie': 'session=1' } }
      }
      const app = await serveFragile(handler, options)
      expect((await app.post('/?size=1')).status).toBe(302)
      const { status, headers, text } = await app.post('/?size=8000000')
      expect([status, headers.location, headers['set-cookie']]).toEqual([500, undefined, undefined])
      expect(text).not.toMatch(/shelvedb-test|postgres:/)
      expect((await app.post('/?size=2')).status).toBe(302)
      expect(await objectOf(storeOf(options))).toEqual({ 1: 'x', 2: 'xx' })
    },
  )

  fragileTest(
    'a request that refuses on the strength of a batch that then fails is a 500, not a 409',
    async () => {
      const options = fresh()
      const handler = async ({ shelf, query }) => {
        const refusal = Object.assign(new Error('taken'), { status: 409 })
        const ahead = await shelf.store.open('w')
        await ahead.lock('name')
        const taken = shelf.update('name', (name) => (name ? Promise.reject(refusal) : 'mine'))
        ahead.set('name', 'x'.repeat(query.size))
        ahead.close().catch(() => {})
        await taken
        await shelf.rollback()
      }
      const app = await serveFragile(handler, options)
      // The store's turn may have ended by then, so that the request begins after the failure, and finds the name free.
      let status = 200
      for (let tries = 20; status === 200 && tries > 0; tries--)
        ({ status } = await app.post(`/?size=${backend === 'postgres' ? 2000 : 8_000_000}`))
      expect(status).toBe(500)
      expect((await app.post('/?size=1')).status).toBe(409)
    },
  )

  test.each(['silent', 'unread'])(
    'a handler that goes on to a %s stream holds nothing, and its handle is closed',
    async (kind) => {
      const started = Promise.withResolvers()
      const app = await start(
        async ({ shelf, query }) => {
          await takeTurn(shelf)
          await (query.write ? shelf.set('k', 1) : shelf.get('k'))
          const stream = new Readable({
            read: () => kind === 'unread' && setImmediate(() => stream.push(Buffer.alloc(65_536))),
          })
          onTestFinished(() => void stream.destroy())
          started.resolve(shelf)
          return { stream }
        },
        { readers: 'lock' },
      )
      rawClient(app.port, REQUESTS.GET).pause()
      const shelf = await started.promise
      expect(await isFree(app.store)).toBe(true)
      // There, a page may read while it streams.
      expect(await errorOf(framework === 'fetch' ? shelf.set('late', 1) : shelf.get('k'))).toMatchObject({
        ...code('CLOSED'),
        message: expect.stringMatching(/store\.read.*store\.open/),
      })
      rawClient(app.port, REQUESTS.GET.replace('/', '/?write=1')).pause()
      await expect.poll(() => objectOf(app.store)).toEqual({ k: 1 })
    },
  )

  test('a stream that follows a write arrives whole', async () => {
    const chunks = range(200, (index) => Buffer.from(`${index},`.repeat(500)))
    const app = await start(({ shelf }) =>
      shelf.set('k', 1).then(() => ({ stream: Readable.from(chunks, { objectMode: false }) })),
    )
    expect((await app.post()).text).toBe(chunks.join(''))
  })

  test('a request that keeps the shelf past maxHold is rolled back', async () => {
    const wrote = Promise.withResolvers()
    const resume = Promise.withResolvers()
    const app = await start(
      ({ shelf }) =>
        write(shelf, 'k')
          .then(wrote.resolve)
          .then(() => resume.promise),
      { maxHold: 100, lockTimeout: 500 },
    )
    const response = app.post()
    await wrote.promise
    // This also shows that `isFree` notices a lock that only the watchdog would release.
    expect(await isFree(app.store)).toBe(false)
    wakeWatchdog()
    await expect.poll(() => isFree(app.store)).toBe(true)
    resume.resolve()
    expect((await response).status).toBe(500)
    expect(await objectOf(app.store)).toEqual({})
  })

  /** Makes two writes, stopping at `stop` until told to go on. */
  async function leavingAt(stop, method) {
    const [reached, resume, ended] = range(3, () => Promise.withResolvers())
    const pause = (point) => point === stop && Promise.resolve(reached.resolve()).then(() => resume.promise)
    const app = await start(async ({ shelf }) => {
      try {
        await pause('before the first use')
        if (stop === 'while queued') reached.resolve()
        await write(shelf, 'first')
        await pause('between two writes')
        await shelf.set('second', 1)
        if (stop === 'after the handler') reached.resolve(socket.destroy())
      } finally {
        ended.resolve()
      }
    })
    const held = stop === 'while queued' ? await app.store.open('w') : undefined
    if (held) await takeTurn(held)
    const socket = rawClient(app.port, REQUESTS[method])
    await reached.promise
    socket.destroy()
    await sleep(30)
    return { store: app.store, ended: ended.promise, goOn: () => resume.resolve(held?.close()) }
  }

  const STOPS = ['before the first use', 'while queued', 'between two writes', 'after the handler']
  test.each(
    STOPS.flatMap((stop) => [
      [stop, 'GET'],
      [stop, 'POST'],
    ]),
  )('a client that leaves %s, by %s, stores both writes or neither', async (stop, method) => {
    const { store, ended, goOn } = await leavingAt(stop, method)
    goOn()
    await ended
    const stored = await store.write((shelf) => shelf.lock('k').then(() => Array.fromAsync(shelf.keys())))
    // Hapi hides how the handler ended, so it rolls back unless the commit was first.
    const allowed =
      framework !== 'hapi'
        ? [['first', 'second']]
        : stop === 'after the handler'
          ? [['first', 'second'], []]
          : [[]]
    expect(allowed).toContainEqual(stored)
  })

  test('a handler that goes on for long after its client left is rolled back', async () => {
    wakeWatchdog()
    const { store, ended, goOn } = await leavingAt('between two writes', 'POST')
    expect(await isFree(store)).toBe(true)
    goOn()
    await ended
    expect(await store.write((shelf) => shelf.count())).toBe(0)
  })

  test('getShelve finds its own request behind 50 slow bodies, and slow is not taken for gone', async () => {
    wakeWatchdog()
    const record = async (id, shelf) => {
      const found = await getShelve()
      await found.set(id, found === shelf)
    }
    const app = await start(({ shelf, body, raw, query }) => {
      if (body?.id) return record(body.id, shelf)
      return new Promise((resolve) => {
        // The first of these holds the lock while its upload drags on.
        if (query.early) shelf.open('w')
        const parser = busboy({ headers: raw.headers })
        // Express and Fastify bind a body's events; elsewhere a parser is awaited, as their middleware does.
        const callbacks = /express|fastify/.test(framework)
        raw.pipe(parser.on('field', (_name, id) => resolve(callbacks ? record(id, shelf) : id)))
      }).then((id) => id && record(id, shelf))
    })
    const upload = async (id) => {
      const [type, text] =
        id % 2
          ? ['application/json', `{"id":"${id}"}`]
          : [
              'multipart/form-data; boundary=b',
              `--b\r\nContent-Disposition: form-data; name="id"\r\n\r\n${id}\r\n--b--\r\n`,
            ]
      const request = httpRequest(`${app.url}/?early=${id === 0 ? 1 : ''}`, {
        method: 'POST',
        headers: { 'content-type': type },
        agent: false,
      })
      const response = once(request, 'response')
      request.write(text.slice(0, 5))
      await sleep(id === 0 ? 1300 : 100 - id)
      request.end(text.slice(5))
      return (await response)[0].resume().statusCode
    }
    expect(new Set(await Promise.all(range(50, upload)))).toEqual(new Set([200]))
    expect(await objectOf(app.store)).toEqual(Object.fromEntries(range(50, (id) => [id, true])))
  })

  test('a socket with pipelined requests that is destroyed leaves no lock', async () => {
    wakeWatchdog()
    let entered = 0
    const app = await start(({ shelf }) => {
      entered++
      return write(shelf, 'k').then(() => new Promise(() => {}))
    })
    const socket = rawClient(app.port, REQUESTS.GET.repeat(3))
    await expect.poll(() => entered).toBe(3)
    socket.destroy()
    expect(await app.store.write((shelf) => shelf.lock('k').then(() => shelf.count()))).toBe(0)
  })

  // Express has no HTTP/2.
  if (framework.startsWith('express')) return

  test('cancelling one of two HTTP/2 streams rolls back that one alone', async () => {
    wakeWatchdog()
    const wrote = Promise.withResolvers()
    const handler = async ({ shelf, query }) => {
      await write(shelf, query.key)
      if (query.key === 'cancelled') await new Promise(() => wrote.resolve())
    }
    const app = await start(handler, {}, { http2: true })
    const session = connectHttp2(app.url).on('error', () => {})
    onTestFinished(() => session.destroy())
    const cancelled = session.request({ ':path': '/?key=cancelled' }).on('error', () => {})
    await wrote.promise
    const answered = once(session.request({ ':path': '/?key=kept' }).resume(), 'response')
    expect(await stillPending(answered)).toBe(true)
    cancelled.close(8)
    expect((await answered)[0][':status']).toBe(200)
    expect(await objectOf(app.store)).toEqual({ kept: 1 })
  })
}
