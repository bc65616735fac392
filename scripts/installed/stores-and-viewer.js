// Uses the stores for other libraries, and the viewer, as they are installed.
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { KeyvStore } from '@shelvedb/stores/keyv'
import { RateLimitStore } from '@shelvedb/stores/rate-limit'
import { SessionStore } from '@shelvedb/stores/session'
import driver from '@shelvedb/stores/unstorage'
import express from 'express'
import { rateLimit } from 'express-rate-limit'
import session from 'express-session'
import Keyv from 'keyv'
import { createStorage } from 'unstorage'

assert.equal(createRequire(import.meta.url)('@shelvedb/stores/session').SessionStore, SessionStore)

const [keyv, storage] = [new Keyv(new KeyvStore()), createStorage({ driver: driver() })]
await Promise.all([keyv.set('k', 1), storage.setItem('k', 2)])
assert.deepEqual([await keyv.get('k'), await storage.getItem('k')], [1, 2])

const server = express()
  .use(rateLimit({ limit: 2, store: new RateLimitStore() }))
  .use(session({ secret: 'secret', resave: false, saveUninitialized: false, store: new SessionStore() }))
  .use((req, res) => res.json(Object.assign(req.session, { visits: (req.session.visits ?? 0) + 1 }).visits))
  .listen(0, '127.0.0.1')
await once(server, 'listening')
const visit = (headers) => fetch(`http://127.0.0.1:${server.address().port}`, { headers })
const first = await visit()
const cookie = first.headers.get('set-cookie').split(';')[0]
assert.deepEqual(
  [await first.json(), await (await visit({ cookie })).json(), (await visit()).status],
  [1, 2, 429],
)
server.close().closeAllConnections()

const viewer = spawn('node_modules/.bin/shelvedb', ['browse', 'shelve.db@sessions'], {
  stdio: ['ignore', 'pipe', 'inherit'],
})
try {
  const url = String((await once(viewer.stdout, 'data'))[0]).trim()
  for (const file of ['', 'page.js', 'page.css']) assert.equal((await fetch(url + file)).status, 200)
  assert.match((await (await fetch(`${url}keys`)).json()).keys.join(), /^session:[\w-]+$/)
} finally {
  viewer.kill()
}
console.log('the four stores and the viewer work')
