import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { createStore } from '@shelvedb/core'
import { vi } from 'vitest'
import { has } from '../support/needs.js'
import { refuseValuesFrom } from '../support/postgres-server.js'
import { newShelf } from '../support/shelves.js'
import { Http1Client, Http2Client, PATIENCE, WebSocketClient } from './clients.js'
import { countCommit, LONGEST_VALUE, noteStray, takeStrays, Visit } from './visits.js'
import { FILE } from './ways.js'

/** A wait for a leaked lock times out, and fails its test, before `maxHold` frees the lock for the next tests. */
const LIMITS = { lockTimeout: PATIENCE, maxHold: PATIENCE * 2 }

/** A store whose table refuses a long value. */
async function openFragile() {
  const options = newShelf('postgres', LIMITS)
  const store = createStore(options)
  await store.ready()
  await refuseValuesFrom(options.filename, LONGEST_VALUE + 1)
  return store
}

/** A folder of static files, a sound store, and a fragile one if the machine has PostgreSQL. */
export async function openFixtures() {
  const folder = mkdtempSync(join(tmpdir(), 'shelvedb-test-'))
  writeFileSync(join(folder, 'page.txt'), FILE)
  const stores = { sound: createStore({ filename: join(folder, 'shelf'), ...LIMITS }) }
  await stores.sound.ready()
  if (has('postgresql')) stores.fragile = await openFragile()
  async function close() {
    await Promise.all(Object.values(stores).map((store) => store.close()))
    rmSync(folder, { recursive: true, force: true })
  }
  return { folder, stores, close }
}

/** Records commits, logged errors and uncaught ones, until the returned function is called. */
export function watchProcess() {
  const uncaught = (error) => noteStray('uncaught', error)
  const logged = vi.spyOn(console, 'error').mockImplementation((what) => noteStray('logged', what))
  process.on('uncaughtException', uncaught).on('unhandledRejection', uncaught)
  subscribe('shelvedb:commit', countCommit)
  return () => {
    unsubscribe('shelvedb:commit', countCommit)
    process.off('uncaughtException', uncaught).off('unhandledRejection', uncaught)
    logged.mockRestore()
  }
}

/** Puts an app's `server` on loopback, and its `acceptingServer` if it has one for WebSockets. */
export async function listen({ server, acceptingServer, stop }, { store, http2 }) {
  const sockets = new Set()
  const servers = [server, acceptingServer].filter(Boolean)
  for (const one of servers) {
    one.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))))
    if (!one.listening) await once(one.listen(0, '127.0.0.1'), 'listening')
  }
  return {
    store,
    connect({ websocket }) {
      const Client = websocket ? WebSocketClient : http2 ? Http2Client : Http1Client
      return new Client((websocket === 'accepted' ? acceptingServer : server).address().port)
    },
    /** Ends every connection, and lets the app hear of it. */
    async hangUp() {
      const closing = [...sockets].map(
        (socket) => new Promise((resolve) => socket.destroy().on('close', resolve)),
      )
      await Promise.all(closing)
      for (let turn = 0; turn < 3; turn++) await nextTurn()
    },
    async close() {
      await stop?.()
      for (const one of servers) one.close()
    },
  }
}

/** The headers, less what differs between any two responses. */
function steadyHeaders({ date: _date, 'sec-websocket-accept': _accept, ...headers }) {
  const cookies = headers['set-cookie']?.map((cookie) =>
    cookie.replace(/^(session[^=]*)=[^;]*/, '$1=<id>').replace(/expires=[^;]*/i, 'expires=<date>'),
  )
  return cookies ? { ...headers, 'set-cookie': cookies } : headers
}

/** Whether each visit's write is stored. It asks as a writer, so it times out unless the lock is free. */
async function storedOf(store, visits) {
  if (visits.every(({ use }) => use === 'none')) return visits.map(() => false)
  const ask = () => store.write((shelf) => Promise.all(visits.map(({ id }) => shelf.has(id))))
  // A connection may be cut before its commit has failed. A writer that read that batch fails with it.
  return ask().catch((error) => (error.code === 'SHELVE_IO' ? ask() : Promise.reject(error)))
}

/**
 * Sends `visits` at once on one connection, and when they are answered, `next` on the same connection.
 * `seen` is what must not depend on the shelf.
 */
export async function run(app, visits, next) {
  const [{ way, use }] = visits
  const client = app.connect(way)
  const result = {}
  let replies
  let following
  takeStrays()
  try {
    replies = await Promise.all(visits.map((visit) => client.send(visit)))
    if (way.websocket === 'accepted' && use === 'refused') result.closed = await client.closedByServer()
    result.stored = await storedOf(app.store, visits)
    if (!way.websocket) following = await client.send(next)
  } finally {
    client.close()
    await app.hangUp()
  }
  const exchanges = visits.map(({ ran, errors, ended }, index) => ({
    reply: { ...replies[index], headers: steadyHeaders(replies[index].headers) },
    ran: [...ran],
    errors: [...errors],
    ended: [...ended],
  }))
  const connection = following && `${following.status ?? 'no response'}, ${following.ending}`
  return { ...result, seen: { exchanges, connection, strays: takeStrays() } }
}

/** Visits whose writes come in `order`, each after the one before. */
export function inTurns(store, ways, uses, order) {
  const visits = ways.map((way, index) => new Visit(way, uses[index]))
  // Writers that overlap share a batch, and would all fail with it. This write waits for that batch to end.
  const batchEnded = () => store.write((shelf) => shelf.set('turn', true)).catch(() => {})
  for (let place = 1; place < order.length; place++) {
    visits[order[place]].turn = visits[order[place - 1]].wrote.promise.then(
      () => uses.includes('refused') && batchEnded(),
    )
  }
  return visits
}
