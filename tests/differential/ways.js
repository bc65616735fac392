import { Readable } from 'node:stream'
import { expect } from 'vitest'
import { WebSocketServer } from 'ws'

/*
 * A way is a request and how an app answers it. Those that several frameworks share are described here, and
 * each framework adds its `answer`.
 *
 *   method, path, headers, body   The request.
 *   writesIn     `handler`, or `hook` for the middleware that directly follows ShelveDB.
 *   gives        What the client gets when the shelf is not used. It shows that the way does what its title says.
 *   outcome      `commit`, `rollback`, or `either` where a race that the manual allows decides.
 *   needs        What the set-up must have: `http1`, `companions`, or a mounting such as `alone` or `after`.
 *   unless       Picks out set-ups in which the framework cannot answer this way, even with no shelf.
 *   notOn        The runtimes on which it does not hold.
 *   everywhere   Runs in every set-up outside CI too, as companions or HTTP/2 change how it is sent.
 *   raw          The app writes to Node's response itself, so no error handler can answer in its place.
 *   keepsHeaders False where a failed commit's 500 has none of the app's headers.
 *   websocket    `held`, or `accepted` where the library sends the 101 before any middleware runs.
 */

/** Every body contains this, and the answer to a failed commit must not. */
export const MARK = 'the original answer'
/** Long enough to be compressed. */
export const PAGE = `${MARK}\n`.repeat(100)
/** Longer than one read of a file stream. */
export const FILE = `${MARK} from a file\n`.repeat(5000)
const CHUNKS = Array.from({ length: 24 }, (_, index) => `${MARK} ${index}\n`.repeat(2000))
/** Node refuses a header with a character outside Latin-1. */
export const REFUSED_LOCATION = '/users/李'

export const failure = (status) =>
  Object.assign(new Error('the app failed'), status && { status, statusCode: status })

/** Many times what a response buffers, so that it has to wait for `drain`. */
export const largeStream = () => Readable.from(CHUNKS, { objectMode: false })

export const stillbornStream = () =>
  new Readable({
    read() {
      this.destroy(failure())
    },
  })

/** Gives one chunk, and once the client has that, ends or fails with `error`. */
export function pausingStream(visit, error) {
  const stream = new Readable({ read() {} })
  stream.push(MARK)
  visit.bodyArrived.promise.then(() => (error ? stream.destroy(error) : stream.push(null)))
  return stream
}

export function greetAndEcho(socket) {
  socket.on('message', (message) => socket.send(String(message)))
  socket.send(MARK)
}

export function upgrade(request) {
  new WebSocketServer({ noServer: true }).handleUpgrade(
    request,
    request.socket,
    Buffer.alloc(0),
    greetAndEcho,
  )
}

const complete = (status, rest) => ({ status, ending: 'complete', ...rest })
/** A compressor would keep a short first chunk to itself. */
export const UNCOMPRESSED = { 'accept-encoding': 'identity' }

export const TEXT = { title: 'a page', gives: complete(200, { body: PAGE }) }
export const COMPANIONS = {
  title: 'a compressed page with CORS and security headers',
  needs: ['companions'],
  gives: complete(200, {
    body: PAGE,
    headers: {
      'content-encoding': 'gzip',
      'access-control-allow-origin': expect.any(String),
      'x-content-type-options': 'nosniff',
    },
  }),
}
export const HEAD = { title: 'a HEAD', method: 'HEAD', gives: complete(200, { body: '' }) }
export const EMPTY = { title: 'an empty body', gives: complete(204, { body: '' }) }
export const REDIRECT = {
  title: 'a redirect with a cookie',
  gives: complete(302, {
    headers: {
      location: '/next',
      'set-cookie': expect.arrayContaining([expect.stringMatching(/^user=ada/)]),
    },
  }),
}
export const LOGIN = {
  title: 'a login that starts a session',
  needs: ['companions'],
  gives: complete(200, {
    headers: { 'set-cookie': expect.arrayContaining([expect.stringMatching(/^session/)]) },
  }),
}
export const WRITE_HEAD = {
  title: 'writeHead, write and end',
  everywhere: true,
  raw: true,
  gives: complete(201, { body: PAGE + PAGE, headers: { location: '/made' } }),
}
export function answerByWriteHead(response) {
  response.writeHead(201, { 'content-type': 'text/plain', location: '/made', 'set-cookie': 'user=ada' })
  response.write(PAGE)
  response.end(PAGE)
}
export const REFUSED_HEADER = {
  title: 'a header that Node refuses',
  needs: ['http1'],
  outcome: 'rollback',
  gives: { status: 500 },
}
export const STATUS_500 = { title: 'a status of 500', outcome: 'rollback', gives: complete(500) }
export const THROWN = { title: 'a thrown error', outcome: 'rollback', gives: complete(500) }
export const THROWN_409 = { title: 'a thrown 409', outcome: 'rollback', gives: complete(409) }
export const EARLY_401 = { title: 'a 401 from a hook', writesIn: 'hook', gives: complete(401) }
export const ERROR_AFTER = { title: 'an error after the answer', gives: complete(200, { body: MARK }) }

export const LARGE_STREAM = {
  title: 'a large stream',
  everywhere: true,
  gives: complete(200, { body: CHUNKS.join('') }),
}
export const PAUSING_STREAM = {
  title: 'a stream that waits for the client',
  headers: UNCOMPRESSED,
  gives: complete(200, { body: MARK }),
}
export const STILLBORN_STREAM = {
  title: 'a stream that fails before its first byte',
  everywhere: true,
  headers: UNCOMPRESSED,
  outcome: 'rollback',
  gives: { body: expect.not.stringContaining(MARK) },
}
export const BROKEN_STREAM = {
  title: 'a stream that fails after its first byte',
  headers: UNCOMPRESSED,
  gives: { status: 200, body: expect.stringContaining(MARK) },
}
export const MISSING_FILE = {
  title: 'a stream of a missing file',
  headers: UNCOMPRESSED,
  outcome: 'either',
  gives: { body: expect.not.stringContaining(MARK) },
}
export const WEB_RESPONSE = {
  title: 'a web Response',
  gives: complete(201, { body: PAGE, headers: { location: '/made' } }),
}
export const WEB_RESPONSE_500 = { ...STATUS_500, title: 'a web Response with status 500' }
export const webResponse = (status) =>
  new Response(PAGE, { status, headers: { location: '/made', 'set-cookie': 'user=ada' } })

export const STATIC_FILE = {
  title: 'a static file',
  path: '/page.txt',
  writesIn: 'hook',
  needs: ['companions'],
  gives: complete(200, { body: FILE }),
}
export const FILE_RANGE = {
  ...STATIC_FILE,
  title: 'a range of a static file',
  headers: { ...UNCOMPRESSED, range: `bytes=0-${MARK.length - 1}` },
  gives: complete(206, { body: MARK }),
}
export const SENT_FILE = {
  title: 'a file sent by the handler',
  needs: ['companions'],
  gives: complete(200, { body: FILE }),
}
export const PREFLIGHT = {
  title: 'a CORS preflight',
  everywhere: true,
  method: 'OPTIONS',
  headers: { 'access-control-request-method': 'POST' },
  writesIn: 'hook',
  needs: ['after'],
  gives: complete(204),
}
export const UPLOAD = {
  title: 'an upload',
  method: 'POST',
  headers: { 'content-type': 'multipart/form-data; boundary=edge' },
  body: [
    '--edge',
    'Content-Disposition: form-data; name="file"; filename="page.txt"',
    'Content-Type: text/plain',
    '',
    FILE,
    '--edge--',
    '',
  ].join('\r\n'),
  needs: ['companions'],
  gives: complete(200, { body: FILE }),
}
export const UPLOAD_AFTER_WRITE = { ...UPLOAD, title: 'an upload that follows the hook', writesIn: 'hook' }
/** Bun refuses a write where it upgrades by itself, and Deno lets no handler take over a plain request's socket. */
export const WEBSOCKET = {
  title: 'a WebSocket',
  websocket: 'held',
  raw: true,
  needs: ['http1'],
  gives: complete(101, { body: `${MARK} and an echo` }),
}
