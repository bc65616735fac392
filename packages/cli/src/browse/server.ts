import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Shelf, Store } from '@shelvedb/core'
import { Exit, Failure, messageOf } from '../failure.ts'
import { fieldsOf } from './fields.ts'
import { keysOf, listingFrom } from './listing.ts'
import type { Language } from './reading.ts'
import { readKey, valueToShow } from './value.ts'

const HOST = '127.0.0.1'
const REST_MS = 100
const SCRIPTS = ['page.js', 'ask.js', 'elements.js', 'list.js', 'names.js', 'tree.js', 'value.js']
const ASSETS = new Map<string, string[]>([
  ['', ['index.html', 'text/html']],
  ...SCRIPTS.map((name): [string, string[]] => [name, [name, 'text/javascript']]),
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

/**
 * Sends the events `list` and `value` at the start, and whenever that has changed. They share one stream, as a browser
 * allows only a few. It ends when either fails, and the browser then asks again.
 */
async function announceChanges(
  store: Store,
  query: URLSearchParams,
  response: ServerResponse,
  signal: AbortSignal,
): Promise<void> {
  const [listing, key] = [listingFrom(query), query.get('key')]
  const announce = async (event: string, read: (shelf: Shelf) => Promise<unknown>) => {
    for await (const _ of store.watch(read, { signal })) {
      if (response.writableEnded) return
      response.write(`event: ${event}\ndata: changed\n\n`)
      // The page could not follow any faster, and a busy key must not keep this process reading.
      await sleep(REST_MS, undefined, { signal })
    }
  }
  response.writeHead(200, { ...HEADERS, 'content-type': 'text/event-stream' })
  await Promise.all([
    announce('list', (shelf) => keysOf(shelf, listing)),
    key !== null && announce('value', (shelf) => readKey(shelf, key).then(() => {})),
  ])
  response.end()
}

async function answer(
  store: Store,
  language: Language,
  name: string,
  query: URLSearchParams,
  response: ServerResponse,
): Promise<void> {
  const [file, type] = ASSETS.get(name) ?? []
  if (file && type) return send(response, 200, type, readFileSync(new URL(`page/${file}`, import.meta.url)))
  const json = (result: unknown) => send(response, 200, 'application/json', JSON.stringify(result))
  const key = query.get('key') ?? ''
  const left = new AbortController()
  response.on('close', () => left.abort())
  if (name === 'stats') return json(await store.stats())
  if (name === 'indexes') return json(await store.indexes())
  if (name === 'keys') return json(await store.read((shelf) => keysOf(shelf, listingFrom(query))))
  if (name === 'fields') return json(await fieldsOf(store, listingFrom(query), left.signal))
  if (name === 'value') {
    const [folds, starts] = ['folds', 'starts'].map((part) => JSON.parse(query.get(part) ?? '{}'))
    return json(await valueToShow(store, key, { folds, starts }, language))
  }
  if (name === 'changes') return announceChanges(store, query, response, left.signal)
  send(response, 404, 'text/plain', 'There is no such page.')
}

/**
 * Serves the viewer to this machine alone. Other users of the machine lack the token. A web page that points its own
 * name at this address sends another `Host`.
 */
export async function serve(
  store: Store,
  language: Language,
  port: number,
): Promise<{ url: string; close(): void }> {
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
    await answer(store, language, name, searchParams, response)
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
