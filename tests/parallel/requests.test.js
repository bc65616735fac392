import { inspect } from 'node:util'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { ALL_FRAMEWORKS, FRAMEWORKS } from '../support/frameworks.js'
import { rawClient, send, serve, slowUpload } from '../support/http.js'
import { fill, forBackends, NATIVE_BACKENDS, newShelf, objectOf, range, repeats } from '../support/shelves.js'

const writers = 'parallel'
let logged
beforeEach(() => {
  logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  return () => logged.mockRestore()
})

describe.each(repeats(ALL_FRAMEWORKS, FRAMEWORKS))('%s', (framework) => {
  test('a conflict is a 409 that shows no key and sets no cookie, and the request is not run again', async () => {
    let runs = 0
    const handler = async ({ shelf, query }) => {
      runs++
      const balance = await shelf.get('secret account', 0)
      await shelf.store.write((other) => other.set('secret account', balance + 100))
      await shelf.set('secret account', balance + 1)
      if (query.sync) await shelf.sync()
      return { headers: { 'set-cookie': 'paid=1' } }
    }
    const app = await serve(framework, handler, newShelf('memory', { writers }))
    for (const [method, path] of ['GET', 'POST'].flatMap((name) => [
      [name, '/'],
      [name, '/?sync=1'],
    ])) {
      const { status, headers, text } = await send(app.url + path, method)
      expect([method, path, status, headers['set-cookie'], text.includes('secret')]).toEqual([
        method,
        path,
        409,
        undefined,
        false,
      ])
    }
    expect([runs, await objectOf(app.store)]).toEqual([4, { 'secret account': 400 }])
    if (/express|hono/.test(framework))
      expect(inspect(logged.mock.calls[0])).toMatch(/"secret account".*shelf\.lock/)
  })
})

test("an app's own answer to a conflict is sent, but one that claims success is not", async () => {
  const handler = async ({ shelf, query }) => {
    await shelf.set('k', (await shelf.get('k', 0)) + 1)
    await shelf.store.write((other) => other.update('k', (n = 0) => n + 10))
    await shelf.sync().catch(() => {})
    return { status: Number(query.status), body: 'my own words' }
  }
  const app = await serve('express', handler, newShelf('memory', { writers }))
  expect(await app.post('/?status=409')).toMatchObject({ status: 409, text: '"my own words"' })
  expect(await app.post('/?status=200')).toMatchObject({ status: 409, text: 'Conflict' })
})

test('store.write logs no conflict that it overcomes, and says so when it gives up', async () => {
  const handler = async ({ shelf: { store }, query }) => {
    let runs = 0
    await store.write(async (shelf) => {
      await shelf.set('total', await shelf.count({ prefix: 'row' }))
      if (++runs <= query.conflicts) await fill(store, [[`row ${query.conflicts} ${runs}`, 1]])
    })
  }
  const app = await serve('express', handler, newShelf('memory', { writers, lockTimeout: 300 }))
  expect([(await app.post('/?conflicts=2')).status, logged.mock.calls]).toEqual([200, []])
  const { status, text } = await app.post('/?conflicts=Infinity')
  expect([status, text.includes('gave up')]).toEqual([409, false])
  expect(inspect(logged.mock.calls[0])).toMatch(/store\.write gave up after \d+ runs.*shelf\.lock/s)
})

forBackends(NATIVE_BACKENDS, (backend) => {
  test('requests that read, wait and write different keys are all under way at once, beside an upload', async () => {
    const everyone = Promise.withResolvers()
    let arrived = 0
    const handler = async ({ shelf, query, raw }) => {
      await shelf.get('user')
      if (query.n % 2) await shelf.update(`k${query.n}`, () => 0)
      if (++arrived === 32) everyone.resolve()
      await (query.upload ? raw.toArray() : everyone.promise)
      if (query.n % 4 !== 0) await shelf.set(`k${query.n}`, 1)
    }
    const app = await serve('fastify', handler, newShelf(backend, { writers }))
    await app.store.ready()
    const upload = slowUpload(`${app.url}/?n=1001&upload=1`)
    await expect.poll(() => arrived).toBe(1)
    const socket = rawClient(
      app.port,
      range(31, (n) => `POST /?n=${n} HTTP/1.1\r\nHost: localhost\r\n\r\n`).join(''),
    )
    let received = ''
    socket.on('data', (text) => {
      received += text
    })
    await expect.poll(() => received.match(/HTTP\/1.1 200/g)?.length).toBe(31)
    expect(await upload.finish()).toBe(200)
    expect(await app.store.read((shelf) => shelf.count())).toBe(24)
  })

  test('a request can use its own store while it writes, and that use sees its commit once it has answered', async () => {
    const seen = Promise.withResolvers()
    const handler = async ({ shelf, raw }) => {
      await shelf.set('k', await shelf.get('user', 'ada'))
      await fill(shelf.store, [['session', 1]])
      raw.res.end()
      seen.resolve(shelf.store.write((other) => other.get('k')))
      return new Promise(() => {})
    }
    const app = await serve('express', handler, newShelf(backend, { writers, lockTimeout: 2000 }))
    expect([(await app.post()).status, await seen.promise]).toEqual([200, 'ada'])
  })

  test('maxHold ends a request that waits for a key, and takes it out of the queue', async () => {
    const app = await serve(
      'koa',
      ({ shelf }) => shelf.lock(['a', 'b']),
      newShelf(backend, { writers, maxHold: 300 }),
    )
    const holder = await app.store.open()
    await holder.lock('b')
    expect((await app.post()).status).toBe(500)
    await holder.close()
    await fill(app.store, Object.entries({ a: 1, b: 1 }))
  })
})
