import { once } from 'node:events'
import { request as httpRequest } from 'node:http'
import { connect } from 'node:net'
import { onTestFinished } from 'vitest'
import { actor } from './actors.js'
import { startApp } from './frameworks.js'

/** Gives the response at its first byte. */
export function begin(url, method = 'GET', { body, headers, signal } = {}) {
  return new Promise((resolve, reject) => {
    const typed = body === undefined ? headers : { 'content-type': 'application/json', ...headers }
    const request = httpRequest(url, { method, headers: typed, signal, agent: false }, resolve)
    request.on('error', reject).end(body === undefined ? undefined : JSON.stringify(body))
  })
}

export async function send(url, method, options) {
  const response = await begin(url, method, options)
  const text = Buffer.concat(await response.toArray()).toString()
  return {
    status: response.statusCode,
    headers: response.headers,
    text,
    get body() {
      return JSON.parse(text)
    },
  }
}

function client(url) {
  return {
    get: (path = '/', options) => send(url + path, 'GET', options),
    post: (path = '/', options) => send(url + path, 'POST', options),
  }
}

export async function serve(framework, handler, options, extras) {
  const app = await startApp(framework, handler, options, extras)
  onTestFinished(() => app.close())
  return { ...app, ...client(app.url) }
}

/** The same in a child process. The handler can use only its argument. */
export async function serveApart(framework, handler, options, launch) {
  const child = actor(options, launch)
  const url = await child.run(
    async (self, name, source) => {
      const { startApp } = await self.load('./frameworks.js')
      return (await startApp(name, new Function(`return ${source}`)(), { store: self.store })).url
    },
    framework,
    String(handler),
  )
  return { ...child, url, ...client(url) }
}

/** A socket that has sent `text`. */
export function rawClient(port, text) {
  const socket = connect(port, '127.0.0.1').on('error', () => {})
  onTestFinished(() => void socket.destroy())
  socket.write(text)
  return socket
}

/** Flask-Shelve's own check: read, wait, write. */
export async function counter({ shelf, method, query }) {
  const count = await shelf.get('count', 0)
  if (method === 'GET') return { body: count }
  await new Promise((resolve) =>
    query.wait ? setTimeout(resolve, Number(query.wait)) : setImmediate(resolve),
  )
  await shelf.set('count', count + 1)
  return { body: count + 1 }
}

/** A POST whose body has begun, and ends when `finish` is called. That gives the status. */
export function slowUpload(url, { headersFirst = false } = {}) {
  const request = httpRequest(url, {
    method: 'POST',
    headers: { 'content-type': headersFirst ? 'text/plain' : 'multipart/form-data; boundary=b' },
    agent: false,
  })
  const status = once(request, 'response').then(([response]) => response.resume().statusCode)
  onTestFinished(() => void request.on('error', () => {}).destroy())
  status.catch(() => {})
  if (headersFirst) request.flushHeaders()
  else request.write('begun')
  return { finish: () => request.end('ended') && status }
}
