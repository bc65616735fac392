// A server for any runtime. It takes a framework, a protocol and the store's options, and prints its URL.
import { Buffer } from 'node:buffer'
import { ServerResponse } from 'node:http'
import process from 'node:process'
import { setTimeout as sleep } from 'node:timers/promises'
import { createStore } from '@shelvedb/core'
import { startApp } from './frameworks.js'

const [framework, protocol, options] = process.argv.slice(2)
const store = createStore(JSON.parse(options))

/** Ways of answering that go past the framework. Each is given Node's response, or its socket. */
const RAW = {
  text: ({ response }) => response.end('stored'),
  bytes: ({ response }) => response.end(Buffer.from('stored')),
  'an end taken earlier': ({ end }) => end('stored'),
  "the prototype's end": ({ response }) => ServerResponse.prototype.end.call(response, 'stored'),
  socket: ({ socket }) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\nstored'),
}

async function handler({ shelf, query, raw }) {
  const early = query.raw && { response: raw.res, socket: raw.socket, end: raw.res.end.bind(raw.res) }
  if (query.conflict) {
    await shelf.get('contested')
    await store.set('contested', Math.random())
  }
  await shelf.set(query.key, 'x'.repeat(query.size ?? 1))
  if (query.delay) {
    // The commit waits for this lock, so an answer that does not wait for the commit comes long before it.
    const other = await store.open()
    await other.lock(query.key)
    sleep(Number(query.delay)).then(() => other.close())
  }
  if (early) await new Promise(() => RAW[query.raw](early))
  return { body: 'stored', headers: { 'set-cookie': 'user=ada' } }
}

/** Hono on the runtime's own server, where there is no response of Node's. */
async function serveFetch() {
  const [{ Hono }, { shelve }] = await Promise.all([import('hono'), import('@shelvedb/hono')])
  const app = new Hono().use(shelve({ store })).get('/', async (c) => {
    const { body, headers } = await handler({ shelf: c.var.shelve, query: c.req.query() })
    return c.json(body, 200, headers)
  })
  const { Bun, Deno } = globalThis
  const at = { hostname: '127.0.0.1', port: 0 }
  const server = Bun
    ? Bun.serve({ ...at, fetch: app.fetch })
    : Deno.serve({ ...at, onListen() {} }, app.fetch)
  return { url: `http://127.0.0.1:${server.port ?? server.addr.port}` }
}

const app = await (protocol === 'fetch'
  ? serveFetch()
  : startApp(framework, handler, { store }, { http2: protocol === 'HTTP/2' }))
console.log(app.url)
