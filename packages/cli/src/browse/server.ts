import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Store } from '@shelvedb/core'
import { Exit, Failure, messageOf } from '../failure.ts'
import { announceChanges, keysFrom, valueToShow } from './queries.ts'

const HOST = '127.0.0.1'
const ASSETS = new Map([
  ['', ['index.html', 'text/html']],
  ['page.js', ['page.js', 'text/javascript']],
  ['page.css', ['page.css', 'text/css']],
])
const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
}

function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body)
}

function isSame(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)]
  return a.length === b.length && timingSafeEqual(a, b)
}

async function answer(
  store: Store,
  name: string,
  query: URLSearchParams,
  response: ServerResponse,
): Promise<void> {
  const [file, type] = ASSETS.get(name) ?? []
  if (file && type) return send(response, 200, type, readFileSync(new URL(`page/${file}`, import.meta.url)))
  const json = (result: unknown) => send(response, 200, 'application/json', JSON.stringify(result))
  const key = query.get('key') ?? ''
  if (name === 'stats') return json(await store.stats())
  if (name === 'keys') return json(await keysFrom(store, query.get('prefix') ?? '', query.get('after')))
  if (name === 'value') return json(await valueToShow(store, key, JSON.parse(query.get('folds') ?? '{}')))
  if (name !== 'changes') return send(response, 404, 'text/plain', 'There is no such page.')
  const left = new AbortController()
  response.on('close', () => left.abort()).writeHead(200, { ...HEADERS, 'content-type': 'text/event-stream' })
  await announceChanges(store, key, left.signal, () => response.write('data: changed\n\n'))
  response.end()
}

/**
 * Serves the viewer to this machine alone. Other users of the machine lack the token. A web page that points its own
 * name at this address sends another `Host`.
 */
export async function serve(store: Store, port: number): Promise<{ url: string; close(): void }> {
  const token = randomBytes(24).toString('base64url')
  const handle = async (request: IncomingMessage, response: ServerResponse) => {
    const { pathname, searchParams } = new URL(`http://${HOST}${request.url}`)
    const [, given = '', name] = pathname.split('/')
    // A browser leaves out the port 80.
    const known = [host, new URL(`http://${host}`).host].includes(request.headers.host ?? '')
    if (!known || !isSame(given, token))
      return send(response, 403, 'text/plain', 'Use the whole address that the command printed.')
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return send(response, 405, 'text/plain', 'This page only reads.')
    if (name === undefined) return void response.writeHead(308, { ...HEADERS, location: `/${token}/` }).end()
    await answer(store, name, searchParams, response)
  }
  const server = createServer({ maxHeaderSize: 2 ** 18 }, (request, response) =>
    handle(request, response).catch((error) =>
      response.headersSent ? response.end() : send(response, 500, 'text/plain', messageOf(error)),
    ),
  )
  await once(server.listen(port, HOST), 'listening').catch((error) => {
    throw new Failure(
      Exit.other,
      `Cannot listen on port ${port}: ${messageOf(error)}. Choose another with --port, or leave that out.`,
    )
  })
  const host = `${HOST}:${(server.address() as AddressInfo).port}`
  return { url: `http://${host}/${token}/`, close: () => server.close().closeAllConnections() }
}
