import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { connect as connectHttp2 } from 'node:http2'
import { join } from 'node:path'
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { FRAMEWORKS } from '../support/frameworks.js'
import { send } from '../support/http.js'
import { need } from '../support/needs.js'
import { newShelf, objectOf, range, storeOf } from '../support/shelves.js'

// Bun and Deno each have a node:http of their own, which goes round the socket.

const COMMANDS = { bun: ['bun'], deno: ['deno', 'run', '-A', '--no-lock'] }
const SERVERS = [
  ...FRAMEWORKS.map((framework) => [framework, 'HTTP/1.1']),
  ...FRAMEWORKS.filter((name) => name !== 'express').map((framework) => [framework, 'HTTP/2']),
  ['hono', 'fetch'],
]
/** No file may grow past 2 MB. */
const FRAGILE = ['sh', '-c', 'trap "" XFSZ; ulimit -f 4096; exec "$@"', 'sh']

async function sendHttp2(url) {
  const { origin, pathname, search } = new URL(url)
  const session = connectHttp2(origin).on('error', () => {})
  onTestFinished(() => session.destroy())
  const stream = session.request({ ':path': pathname + search })
  const [[headers], chunks] = await Promise.all([once(stream, 'response'), stream.toArray()])
  return { status: headers[':status'], headers, text: chunks.join('') }
}

async function upgradeStatus(url) {
  const socket = new WebSocket(url).on('error', () => {})
  onTestFinished(() => socket.terminate())
  const answers = ['upgrade', 'unexpected-response'].map(
    (name) => new Promise((resolve) => socket.on(name, (...args) => resolve(args.at(-1)))),
  )
  return (await Promise.race(answers)).statusCode
}

describe.each(Object.keys(COMMANDS))('%s', (runtime) => {
  beforeEach((context) => need(context, runtime))

  async function start(framework, protocol, options, under = []) {
    const script = join(import.meta.dirname, '../support/runtime-server.js')
    const [command, ...args] = [
      ...under,
      ...COMMANDS[runtime],
      script,
      framework,
      protocol,
      JSON.stringify(options),
    ]
    const child = spawn(command, args, {
      env: { ...process.env, NODE_ENV: 'development', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
    })
    let log = ''
    child.stderr.on('data', (text) => (log += text))
    const exited = once(child, 'exit')
    const kill = () => child.kill('SIGKILL') && exited
    onTestFinished(async () => void (await kill()))
    const [line] = await Promise.race([
      once(child.stdout, 'data'),
      exited.then(() => Promise.reject(new Error(log))),
    ])
    const url = String(line).trim()
    return {
      url,
      kill,
      log: () => log,
      get: (query) => (protocol === 'HTTP/2' ? sendHttp2 : send)(`${url}/?${query}`),
    }
  }

  describe.each(SERVERS)('%s over %s', (framework, protocol) => {
    test('a failed commit is never answered with a success, and the next request works', async () => {
      const options = newShelf('lmdb', { writers: 'parallel' })
      await storeOf(options).ready()
      const app = await start(framework, protocol, options, FRAGILE)
      for (const [query, expected] of [
        ['key=a&conflict=1', 409],
        ['key=b&size=8000000', 500],
      ]) {
        const { status, headers, text } = await app.get(query)
        expect([status, headers['set-cookie'], text.includes('"stored"')]).toEqual([
          expected,
          undefined,
          false,
        ])
      }
      expect(await app.get('key=c')).toMatchObject({ status: 200, text: '"stored"' })
      expect(Object.keys(await objectOf(storeOf(options)))).toEqual(['c', 'contested'])
      expect(app.log()).not.toContain('ShelveWarning')
    })

    test('a server that is killed just after its answer has lost nothing', async () => {
      const statuses = []
      const options = newShelf()
      for (const [key, writers] of ['single', 'single', 'parallel'].entries()) {
        const app = await start(framework, protocol, { ...options, writers })
        statuses.push(
          (await app.get(`key=${key}&${writers === 'single' ? 'size=4000000' : 'delay=300'}`)).status,
        )
        await app.kill()
      }
      expect([statuses, Object.keys(await objectOf(storeOf(options)))]).toEqual([
        range(3, () => 200),
        ['0', '1', '2'],
      ])
    })
  })

  test.each(['text', 'bytes', 'an end taken earlier', "the prototype's end", 'socket'])(
    'an answer by %s waits for the commit too',
    async (way) => {
      const options = newShelf('lmdb', { writers: 'parallel' })
      const app = await start('express', 'HTTP/1.1', options)
      const lost = await app.get(`key=lost&conflict=1&raw=${way}`).catch(() => ({ status: 'cut off' }))
      expect(lost.status).toBe(runtime === 'bun' && way === 'socket' ? 'cut off' : 409)
      expect(await app.get(`key=kept&delay=300&raw=${way}`)).toMatchObject({ status: 200, text: 'stored' })
      await app.kill()
      expect(Object.keys(await objectOf(storeOf(options)))).toEqual(['contested', 'kept'])
    },
  )

  const UNHELD = [['hono', 'fetch'], ...(runtime === 'bun' ? [['express', 'HTTP/1.1']] : [])]
  test.each(UNHELD)(
    'a WebSocket upgrade that cannot be held cannot write (%s over %s)',
    async (...server) => {
      const options = newShelf()
      const app = await start(...server, options)
      expect(await upgradeStatus(`${app.url}/?key=a`)).toBe(500)
      await expect.poll(app.log).toContain('answers a WebSocket upgrade by itself')
      expect([(await app.get('key=b')).status, await objectOf(storeOf(options))]).toEqual([200, { b: 'x' }])
    },
  )
})
