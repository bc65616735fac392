import { once } from 'node:events'
import { connect as connectHttp2 } from 'node:http2'
import { connect } from 'node:net'
import { gunzipSync } from 'node:zlib'
import { WebSocket } from 'ws'

/*
 * Each client is one connection. `send(visit)` gives `{ status, headers, body, ending }`, where `ending` is
 * `complete`, `cut` or `hung`, or says what was malformed. Calls that overlap share the connection.
 */

/** Only a hang should reach this. */
export const PATIENCE = 20_000

async function patiently(reply, reading) {
  let timer
  const hung = new Promise((resolve) => {
    timer = setTimeout(resolve, PATIENCE, 'hung')
  })
  const ending = await Promise.race([reading, hung])
  clearTimeout(timer)
  const { chunks, ...rest } = reply
  let bytes = Buffer.concat(chunks)
  try {
    if (bytes.length > 0 && reply.headers['content-encoding'] === 'gzip') bytes = gunzipSync(bytes)
  } catch {
    if (ending === 'complete') return { ...rest, body: bytes.toString(), ending: 'invalid gzip' }
  }
  return { ...rest, body: bytes.toString(), ending }
}

const newReply = () => ({ status: undefined, headers: {}, chunks: [] })

function addChunk(reply, visit, chunk) {
  reply.chunks.push(chunk)
  visit.bodyArrived.resolve()
}

class Cut extends Error {}

/** Parses HTTP/1.1 itself, because Node's client cannot pipeline and forgives bytes after a response. */
export class Http1Client {
  #socket
  #incoming
  #buffer = Buffer.alloc(0)
  #previous = Promise.resolve()

  constructor(port) {
    this.#socket = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => {})
    this.#incoming = this.#socket[Symbol.asyncIterator]()
  }

  send(visit) {
    const { method, path, headers, body } = visit.request
    const all = { host: 'localhost', ...headers, ...(body && { 'content-length': Buffer.byteLength(body) }) }
    const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`)
    this.#socket.write(`${method} ${path} HTTP/1.1\r\n${lines.join('')}\r\n${body ?? ''}`)
    const reply = newReply()
    this.#previous = this.#previous
      .then(() => this.#readResponse(reply, visit))
      .then(
        () => 'complete',
        (error) => (error instanceof Cut ? 'cut' : error.message),
      )
    return patiently(reply, this.#previous)
  }

  close() {
    this.#socket.destroy()
  }

  async #readResponse(reply, visit) {
    if (this.#buffer.length === 0) await this.#receive()
    visit.firstByteArrived()
    const first = await this.#readLine()
    const [, status, reason] = /^HTTP\/1\.1 (\d{3}) (.*)$/.exec(first) ?? []
    if (!status) throw new Error(`invalid status line: ${first.slice(0, 40)}`)
    Object.assign(reply, { status: Number(status), reason })
    const { headers } = reply
    await this.#readFields(headers)
    if (visit.request.method === 'HEAD' || reply.status === 204 || reply.status === 304) return
    const take = (chunk) => addChunk(reply, visit, chunk)
    if (headers['transfer-encoding'] !== 'chunked') {
      return this.#readBytes(Number(headers['content-length'] ?? Number.POSITIVE_INFINITY), take)
    }
    if (headers['content-length']) throw new Error('both a length and chunks')
    for (let size = await this.#readSize(); size > 0; size = await this.#readSize()) {
      await this.#readBytes(size, take)
      if (await this.#readLine()) throw new Error('a chunk is longer than its size')
    }
    await this.#readFields(headers)
  }

  async #readFields(fields) {
    for (let line = await this.#readLine(); line; line = await this.#readLine()) {
      const [, given, value] = /^([\w-]+): (.*)$/.exec(line) ?? []
      if (!given) throw new Error(`invalid header: ${line.slice(0, 40)}`)
      const name = given.toLowerCase()
      if (name === 'set-cookie') fields[name] = [...(fields[name] ?? []), value]
      else fields[name] = name in fields ? `${fields[name]}, ${value}` : value
    }
  }

  async #readSize() {
    const line = await this.#readLine()
    if (!/^[\da-f]+$/.test(line)) throw new Error(`invalid chunk size: ${line.slice(0, 40)}`)
    return Number.parseInt(line, 16)
  }

  async #readLine() {
    while (!this.#buffer.includes('\r\n')) await this.#receive()
    return this.#take(this.#buffer.indexOf('\r\n') + 2)
      .toString('latin1')
      .slice(0, -2)
  }

  async #readBytes(count, take) {
    for (let left = count; left > 0; ) {
      if (this.#buffer.length === 0) await this.#receive()
      const chunk = this.#take(Math.min(left, this.#buffer.length))
      left -= chunk.length
      take(chunk)
    }
  }

  #take(count) {
    const taken = this.#buffer.subarray(0, count)
    this.#buffer = this.#buffer.subarray(count)
    return taken
  }

  async #receive() {
    const { value } = await this.#incoming.next().catch(() => ({}))
    if (!value) throw new Cut()
    this.#buffer = Buffer.concat([this.#buffer, value])
  }
}

export class Http2Client {
  #session

  constructor(port) {
    this.#session = connectHttp2(`http://127.0.0.1:${port}`).on('error', () => {})
  }

  send(visit) {
    const reply = newReply()
    return patiently(reply, this.#exchange(reply, visit))
  }

  close() {
    this.#session.destroy()
  }

  async #exchange(reply, visit) {
    if (this.#session.destroyed || this.#session.closed) return 'cut'
    const { method, path, headers, body } = visit.request
    const length = body && { 'content-length': Buffer.byteLength(body) }
    const stream = this.#session.request({ ':method': method, ':path': path, ...headers, ...length })
    stream.on('response', ({ ':status': status, ...fields }) => {
      visit.firstByteArrived()
      Object.assign(reply, { status, headers: Object.fromEntries(Object.entries(fields)) })
    })
    stream.on('trailers', (fields) =>
      Object.assign(reply.headers, Object.fromEntries(Object.entries(fields))),
    )
    stream.on('data', (chunk) => addChunk(reply, visit, chunk)).on('error', () => {})
    if (!stream.writableEnded) stream.end(body)
    await new Promise((resolve) => stream.on('close', resolve))
    return reply.status && !stream.rstCode ? 'complete' : 'cut'
  }
}

/** Waits for the server's greeting, sends a message and waits for its echo. The two make up the body. */
export class WebSocketClient {
  #port
  #socket
  #closed

  constructor(port) {
    this.#port = port
  }

  send(visit) {
    const reply = newReply()
    const { path, headers } = visit.request
    const socket = new WebSocket(`ws://127.0.0.1:${this.#port}${path}`, { headers }).on('error', () => {})
    this.#socket = socket
    this.#closed = new Promise((resolve) => socket.on('close', () => resolve('cut')))
    const begin = (response) => {
      visit.firstByteArrived()
      Object.assign(reply, { status: response.statusCode, headers: { ...response.headers } })
    }
    const answered = new Promise((resolve) => {
      socket.on('upgrade', begin)
      socket.on('message', (message) => {
        if (reply.chunks.push(message) === 1) socket.send(' and an echo')
        else resolve('complete')
      })
      socket.on('unexpected-response', (_request, response) => {
        begin(response)
        response.on('data', (chunk) => reply.chunks.push(chunk))
        once(response, 'end').then(
          () => resolve('complete'),
          () => resolve('cut'),
        )
      })
    })
    return patiently(reply, Promise.race([answered, this.#closed]))
  }

  async closedByServer() {
    return (await patiently(newReply(), this.#closed)).ending === 'cut'
  }

  close() {
    this.#socket.terminate()
  }
}
