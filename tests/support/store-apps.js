import { once } from 'node:events'
import fastifyCookie from '@fastify/cookie'
import { Authenticator } from '@fastify/passport'
import fastifySession from '@fastify/session'
import { shelve } from '@shelvedb/express'
import { shelvePlugin } from '@shelvedb/fastify'
import { KeyvStore } from '@shelvedb/stores/keyv'
import { RateLimitStore } from '@shelvedb/stores/rate-limit'
import { SessionStore } from '@shelvedb/stores/session'
import driver from '@shelvedb/stores/unstorage'
import express from 'express'
import { rateLimit } from 'express-rate-limit'
import session from 'express-session'
import Fastify from 'fastify'
import Keyv from 'keyv'
import passport from 'passport'
import { Strategy } from 'passport-local'
import { createStorage } from 'unstorage'

/*
 * Apps in which every store has no argument, beside the default adapter. Each request has written before it reaches a
 * store, so a store that used the request's lock would wait for ever.
 */

const secret = 'a secret that is long enough for both libraries'
const cookie = { maxAge: 60_000, secure: false }
const local = () => new Strategy((name, password, done) => done(null, password === 'right' && { name }))
const count = (request) => request.shelve.update('requests', (requests = 0) => requests + 1)

export async function onExpress() {
  passport.use(local())
  passport.serializeUser((user, done) => done(null, user.name))
  passport.deserializeUser((name, done) => done(null, { name }))
  const [keyv, storage] = [new Keyv(new KeyvStore()), createStorage({ driver: driver() })]
  const app = express().use(shelve(), express.json(), (req, _res, next) => count(req).then(() => next()))
  app.get('/limited', rateLimit({ limit: 5, windowMs: 60_000, store: new RateLimitStore() }), (_req, res) =>
    res.json(null),
  )
  app.post('/cache', (req, res) =>
    Promise.all([keyv.set('k', req.body), storage.setItem('k', req.body)]).then(() => res.json(null)),
  )
  app.get('/cache', async (_req, res) => res.json([await keyv.get('k'), await storage.getItem('k')]))
  app.use(
    session({ secret, cookie, resave: false, saveUninitialized: false, store: new SessionStore() }),
    passport.session(),
  )
  app.post('/visit', (req, res) => res.json(Object.assign(req.session, { visited: true }).visited))
  app.post('/login', passport.authenticate('local'), (req, res) => res.json(req.user))
  app.post('/logout', (req, res, next) => req.logout((error) => (error ? next(error) : res.json(null))))
  app.get('/me', (req, res) => res.json(req.user ?? null))
  const server = app.listen(0, '127.0.0.1')
  await once(server, 'listening')
  return `http://127.0.0.1:${server.address().port}`
}

export function onFastify() {
  const authenticator = new Authenticator().use(local())
  authenticator.registerUserSerializer(async (user) => user.name)
  authenticator.registerUserDeserializer(async (name) => ({ name }))
  const app = Fastify().register(shelvePlugin)
  app.register(async (scope) => {
    scope.addHook('onRequest', async (request) => void (await count(request)))
    scope
      .register(fastifyCookie)
      .register(fastifySession, { secret, cookie, saveUninitialized: false, store: new SessionStore() })
    await scope.register(authenticator.initialize()).register(authenticator.secureSession())
    scope.post('/visit', async (request) => Object.assign(request.session, { visited: true }).visited)
    scope.post(
      '/login',
      { preValidation: authenticator.authenticate('local', { failWithError: true }) },
      async (request) => request.user,
    )
    scope.post('/logout', (request) => request.logout().then(() => 'null'))
    scope.get('/me', async (request) => request.user ?? 'null')
  })
  return app.listen({ port: 0, host: '127.0.0.1' })
}
