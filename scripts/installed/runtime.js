// Runs on Bun and on Deno, each with its own server.
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import process from 'node:process'
import { createStore, ShelveError } from '@shelvedb/core'
import { getShelve, shelve } from '@shelvedb/hono'
import { queue } from '@shelvedb/jobs'
import { Hono } from 'hono'

const { Bun, Deno } = globalThis
const [writers, role] = process.argv.slice(2)
const store = createStore({ filename: `${Bun ? 'bun' : 'deno'}-${writers}.db`, writers })
const addOne = (count = 0) => count + 1

if (role === 'other process') {
  for (let turn = 0; turn < 50; turn++) await store.write((shelf) => shelf.update('count', addOne))
} else {
  assert.equal(createRequire(import.meta.url)('@shelvedb/core').ShelveError, ShelveError)
  const app = new Hono().use(shelve({ store })).onError((_error, c) => c.text('', 500))
  app.post('/', async (c) => c.json(await (await getShelve()).update('count', addOne)))
  app.post('/fail', (c) => c.var.shelve.set('count', -1).then(() => Promise.reject(new Error('meant'))))
  const at = { hostname: '127.0.0.1', port: 0 }
  const server = Bun
    ? Bun.serve({ ...at, fetch: app.fetch })
    : Deno.serve({ ...at, onListen() {} }, app.fetch)
  const post = async (path) =>
    (await fetch(`http://127.0.0.1:${server.port ?? server.addr.port}${path}`, { method: 'POST' })).status
  const other = spawn(
    process.execPath,
    [...(Deno ? ['run', '-A'] : []), import.meta.filename, writers, 'other process'],
    { stdio: 'inherit' },
  )
  const ended = once(other, 'exit')
  assert.deepEqual(await Promise.all(Array.from({ length: 50 }, () => post('/'))), Array(50).fill(200))
  assert.deepEqual([await post('/fail'), (await ended)[0]], [500, 0])
  await store.compact()
  const digest = queue('digest', { cron: '0 8 * * *', timeZone: 'Europe/Berlin' })
  const worker = digest.work(store, (job, shelf) => shelf.set('sent', job.data))
  await digest.add(store, 'ada')
  await worker.idle()
  await worker.close()
  assert.equal(await store.get('sent'), 'ada')
  // Often enough for the runtime to optimise the code, which changes how it touches shared memory.
  for (let turn = 0; turn < 100_000; turn++)
    assert.equal(await store.read((shelf) => shelf.get('count')), 100)
}
await store.close()
process.exit()
