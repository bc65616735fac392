import { once } from 'node:events'
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import * as core from '@shelvedb/core'
import * as adapter from '@shelvedb/express'
import { shelve } from '@shelvedb/fetch'
import express from 'express'
import { expect, onTestFinished, test } from 'vitest'
import { ROOT } from '../support/compiler.js'
import { code, newShelf, newStore, objectOf, silenceErrors, storeOf, tempFolder } from '../support/shelves.js'

silenceErrors()

/** Core and the Fetch adapter once more, as a bundler leaves them: the packages with binaries are the same. */
function anotherCopy() {
  const modules = join(tempFolder(), 'node_modules')
  mkdirSync(modules)
  for (const name of ['core', 'express', 'fetch'])
    for (const part of ['package.json', 'dist'])
      cpSync(join(ROOT, 'packages', name, part), join(modules, '@shelvedb', name, part), { recursive: true })
  for (const name of ['lmdb', 'koffi', 'sorted-btree'])
    symlinkSync(realpathSync(join(ROOT, 'node_modules', name)), join(modules, name))
  const require = createRequire(join(modules, '../app.js'))
  return {
    ...require('@shelvedb/core'),
    ...require('@shelvedb/fetch'),
    express: require('@shelvedb/express'),
  }
}
const post = () => new Request('http://localhost/', { method: 'POST' })

test.each(['single', 'parallel'])(
  "two copies accept each other's stores, and share their requests (%s)",
  async (writers) => {
    const other = anotherCopy()
    expect(other.getShelve).not.toBe(core.getShelve)
    const store = newStore('lmdb', {
      writers,
      indexes: { name: { keys: 'user:*', by: 'name', unique: true } },
    })
    const [ours, theirs] = [shelve({ store }), other.shelve({ store })]
    const signUp = ours.action((id, name) => ours.shelve.set(`user:${id}`, { name }))
    const handler = (id, name, status) => async () => {
      await theirs.shelve.update('count', async (count = 0) => {
        await (await core.getShelve()).set('last', id)
        return count + 1
      })
      await signUp(id, name)
      return new Response(await theirs.shelve.index('name').count(), { status })
    }
    const responses = []
    for (const given of [
      [1, 'ada', 200],
      [2, 'bob', 500],
      [3, 'ada', 200],
    ])
      responses.push(await theirs.run(post(), handler(...given)))
    expect([responses.map(({ status }) => status), await responses[1].text()]).toEqual([[200, 500, 409], '2'])
    expect(await objectOf(store)).toEqual({ count: 1, last: 1, 'user:1': { name: 'ada' } })
  },
)

test('a module that two bundles each run gives both the same request', async () => {
  const options = newShelf()
  const [ours, theirs] = [shelve(options), anotherCopy().shelve(options)]
  onTestFinished(() => Promise.all([ours.store.close(), theirs.store.close()]))
  await Promise.all([ours.store.ready(), theirs.store.ready()])
  const write = theirs.action((key) => theirs.shelve.set(key, 1))
  for (const status of [200, 500])
    await ours.run(post(), () => write(String(status)).then(() => new Response('', { status })))
  expect(await objectOf(theirs.store)).toEqual({ 200: 1 })
})

test("two copies share a request of Express, and one's rollbackOnError undoes the other's writes", async () => {
  const [store, other] = [newStore('lmdb', { lockTimeout: 2000 }), anotherCopy().express]
  const app = express().use(adapter.shelve({ store }))
  app.use((req, _res, next) => req.shelve.set(req.path, 1).then(() => next()))
  app.post('/twice', other.shelve({ store }), async (req, res) => res.json(await req.shelve.get('/twice')))
  app.post('/failed', () => Promise.reject(new Error('No.')))
  app.use(other.rollbackOnError(), (_error, _req, res, _next) => res.sendStatus(400))
  const server = app.listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  const statuses = []
  for (const path of ['/twice', '/failed'])
    statuses.push(
      (await fetch(`http://127.0.0.1:${server.address().port}${path}`, { method: 'POST' })).status,
    )
  expect([statuses, await objectOf(store)]).toEqual([[200, 400], { '/twice': 1 }])
})

test('a further copy leaves no listener on the process', () => {
  const before = process.listenerCount('exit')
  anotherCopy()
  expect(process.listenerCount('exit')).toBe(before)
})

test("errors and Python's values are the same in both", async () => {
  const other = anotherCopy()
  const store = newStore('lmdb', { codec: 'pickle' })
  const missing = await store.read((shelf) => shelf.getOrThrow('k')).catch((error) => error)
  expect([missing, new Error(), null].map((one) => one instanceof other.ShelveError)).toEqual([
    true,
    false,
    false,
  ])
  expect(missing instanceof class extends other.ShelveError {}).toBe(false)
  const price = Object.assign(new other.PythonObject('decimal', 'Decimal'), { args: ['1.5'] })
  const json = core.toJSON({
    price,
    ...core.fromJSON({ pair: { $: 'origin', v: [1, 2], origin: { type: 'tuple' } } }),
  })
  await store.set('k', other.fromJSON(json))
  expect(other.toJSON(await store.get('k'))).toEqual(json)
})

test("one copy's request notices damage in the other's store", async () => {
  const options = newShelf()
  const writer = storeOf(options)
  await writer.set('k', 'a value to be damaged')
  await writer.close()
  const bytes = readFileSync(options.filename)
  bytes[bytes.indexOf('to be damaged')] ^= 1
  writeFileSync(options.filename, bytes)
  const db = anotherCopy().shelve({ store: storeOf(options) })
  await expect(db.action(() => db.shelve.has('k'))()).rejects.toMatchObject(code('CORRUPT'))
})
