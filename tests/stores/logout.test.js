import { once } from 'node:events'
import { promisify } from 'node:util'
import fastifyCookie from '@fastify/cookie'
import fastifySession from '@fastify/session'
import { SessionStore } from '@shelvedb/stores/session'
import express from 'express'
import session from 'express-session'
import Fastify from 'fastify'
import earlierSession from 'fastify-session-11.1'
import { describe, expect, onTestFinished, test } from 'vitest'
import { actor } from '../support/actors.js'
import { send } from '../support/http.js'
import { newShelf, newStore, objectOf, repeats, storeOf } from '../support/shelves.js'

const secret = 'a secret that is long enough for both libraries'

const onFastify = (plugin) => (store, handle, newId) => {
  const options = { secret, cookie: { secure: false }, saveUninitialized: false, store, idGenerator: newId }
  const app = Fastify().register(fastifyCookie).register(plugin, options)
  app.get('/*', async (request) => JSON.stringify((await handle(request)) ?? null))
  onTestFinished(() => app.close())
  return app.listen({ port: 0, host: '127.0.0.1' })
}

/** Each serves `handle(request)` at every path, with sessions in `store`, and gives its URL. */
const LIBRARIES = {
  async 'express-session'(store, handle, newId) {
    const app = express().use(
      session({ secret, resave: false, saveUninitialized: false, store, genid: newId }),
      async (req, res) => res.json((await handle(req)) ?? null),
    )
    const server = app.listen(0, '127.0.0.1')
    onTestFinished(() => void server.close())
    await once(server, 'listening')
    return `http://127.0.0.1:${server.address().port}`
  },
  '@fastify/session': onFastify(fastifySession),
  '@fastify/session 11.1': onFastify(earlierSession),
}

const own = (request, method) => promisify(request.session[method]).call(request.session)

describe.each(Object.entries(LIBRARIES))('%s', (library, serve) => {
  /** An app whose slow requests stop halfway, while `during` runs its callback. */
  async function start(options, newId) {
    const store = storeOf(options)
    const [entered, resume] = [Promise.withResolvers(), Promise.withResolvers()]
    const pause = () => entered.resolve() ?? resume.promise
    const ROUTES = {
      '/in': (request) => void Object.assign(request.session, { user: 'ada' }),
      '/again': (request) =>
        own(request, 'regenerate').then(() => void Object.assign(request.session, { user: 'bob' })),
      '/out': (request) => own(request, 'destroy').then(() => null),
      '/who': (request) => request.session.user,
      '/slow': pause,
      '/slow-change': (request) => pause().then(() => void Object.assign(request.session, { report: 7 })),
      async '/again-keeping'(request) {
        // From 11.2, @fastify/session loses a login that copies its private fields too, with any store.
        const { cookie, user } = request.session
        const kept = library === '@fastify/session' ? { cookie, user } : { ...request.session }
        await own(request, 'regenerate')
        Object.assign(request.session, kept, { user: 'bob' })
      },
      async '/slow-emptied'(request) {
        request.session.user = undefined
        await own(request, 'save')
        await ROUTES['/slow-change'](request)
      },
      '/slow-copy': (request) =>
        pause().then(() =>
          promisify(request.sessionStore.set).call(request.sessionStore, request.sessionID, {
            ...request.session,
          }),
        ),
      async '/slow-login'(request) {
        await ROUTES['/again'](request)
        await own(request, 'save')
        await ROUTES['/slow-change'](request)
      },
    }
    const url = await serve(new SessionStore({ store }), (request) => ROUTES[request.url](request), newId)
    const call = (path, cookie) => send(url + path, 'GET', { headers: cookie && { cookie } })
    return {
      store,
      call,
      logIn: async () => (await call('/in')).headers['set-cookie'][0].split(';')[0],
      async during(path, cookie, meanwhile) {
        const response = call(path, cookie)
        await entered.promise
        await meanwhile()
        resume.resolve()
        expect((await response).status).toBe(200)
      },
    }
  }

  test.each([
    '/slow',
    '/slow-change',
    '/slow-emptied',
    ...(library === 'express-session' ? ['/slow-copy'] : []),
  ])('%s does not undo a logout', async (path) => {
    const app = await start(newShelf('memory'))
    const cookie = await app.logIn()
    await app.during(path, cookie, () => app.call('/out', cookie))
    expect([(await app.call('/who', cookie)).body, await objectOf(app.store)]).toEqual([null, {}])
  })

  const PLACES = ['lmdb', 'postgres'].flatMap((backend) =>
    ['single', 'parallel'].map((mode) => [backend, mode]),
  )
  test.each(repeats(PLACES, [['lmdb', 'parallel']]))(
    'nor does a slow request undo it when another process logs everyone out (%s, %s)',
    async (backend, writers) => {
      const options = newShelf(backend, { writers })
      const app = await start(options)
      const cookie = await app.logIn()
      const logAllOut = async ({ load, store }) => {
        const sessions = new (await load('@shelvedb/stores/session')).SessionStore({ store })
        await new Promise((resolve) => sessions.clear(resolve))
      }
      await app.during('/slow-change', cookie, () => actor(options).run(logAllOut))
      expect(await objectOf(app.store)).toEqual({})
    },
  )

  test('nor does the request that made the session, once it has saved it', async () => {
    const app = await start(newShelf('memory'))
    await app.during('/slow-login', undefined, () => app.store.clear())
    expect(await objectOf(app.store)).toEqual({})
  })

  test('without a logout, the slow change is stored', async () => {
    const app = await start(newShelf('memory'))
    await app.during('/slow-change', await app.logIn(), () => {})
    expect(Object.values(await objectOf(app.store))).toMatchObject([{ user: 'ada', report: 7 }])
  })

  // Before 11.2, @fastify/session left the old session in the store.
  test.skipIf(library.endsWith('11.1'))('a slow request does not undo a new login', async () => {
    const app = await start(newShelf('memory'))
    const old = await app.logIn()
    let renewed
    await app.during('/slow-change', old, async () => {
      renewed = (await app.call('/again', old)).headers['set-cookie'][0].split(';')[0]
    })
    expect([(await app.call('/who', old)).body, (await app.call('/who', renewed)).body]).toEqual([
      null,
      'bob',
    ])
  })

  test('a login that copies the old session onto the new one is stored', async () => {
    const app = await start(newShelf('memory'))
    const { headers } = await app.call('/again-keeping', await app.logIn())
    expect((await app.call('/who', headers['set-cookie'][0].split(';')[0])).body).toBe('bob')
  })

  test('a new session may have the id of one that has ended', async () => {
    const app = await start(newShelf('memory'), () => 'the-same-id')
    await app.call('/out', await app.logIn())
    const cookie = await app.logIn()
    expect((await app.call('/who', cookie)).body).toBe('ada')
    await app.call('/again', cookie)
    expect((await app.call('/who', cookie)).body).toBe('bob')
  })
})

test('data that get has given is not stored again after destroy, but may move to another id', async () => {
  const sessions = new SessionStore({ store: newStore('memory') })
  const call = (name, ...args) => promisify(sessions[name]).call(sessions, ...args)
  await call('set', 'old', { cookie: {}, user: 'ada' })
  const loaded = await call('get', 'old')
  await call('destroy', 'old')
  await Promise.all([
    call('set', 'old', loaded),
    call('set', 'old', { ...loaded }),
    call('set', 'new', loaded),
  ])
  expect(Object.keys(await call('all'))).toEqual(['new'])
})

test.each(['single', 'parallel'])(
  'of two that replace a session from before generations, one gets ENOENT (%s)',
  async (writers) => {
    const sessions = new SessionStore({ store: storeOf(newShelf('lmdb', { writers })) })
    const call = (name, ...args) => promisify(sessions[name]).call(sessions, ...args)
    const next = (generation) => ({ cookie: {}, __fastifySessionMetadata: { generation } })
    await call('set', 'id', { cookie: {} })
    const results = await Promise.allSettled(
      ['a', 'b'].map((one) => call('compareAndSet', 'id', 'id', next(one))),
    )
    expect([results.map(({ reason }) => reason?.code), await call('get', 'id')]).toEqual([
      [undefined, 'ENOENT'],
      next('a'),
    ])
  },
)
