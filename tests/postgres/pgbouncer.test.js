import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest'
import { actor, hold, increment } from '../support/actors.js'
import { backendSuite } from '../support/backend-suite.js'
import { need } from '../support/needs.js'
import { startPgbouncer } from '../support/postgres-server.js'
import { objectOf, range, sharedPostgres, stillPending, storeOf } from '../support/shelves.js'

let bouncer
beforeEach(async (context) => {
  need(context, 'pgbouncer')
  bouncer ??= await startPgbouncer(sharedPostgres(), 3)
})
afterAll(() => bouncer?.remove())

const fresh = () => ({ filename: `${bouncer.url}?shelf=${randomUUID()}` })

backendSuite(fresh, { snapshots: true })

test('no lock is stranded when its holder is killed, with more hosts than server connections', async () => {
  const options = { ...fresh(), lockTimeout: 60_000 }
  const holder = actor(options)
  await holder.run(hold)
  const inPairs = range(6, () => actor(options)).flatMap((host) => range(2, () => host.run(increment, 15)))
  await holder.kill()
  await Promise.all(inPairs)
  expect(await objectOf(storeOf(options))).toEqual({ count: 180 })
})

test('key locks work too, and none is stranded when its holder is killed', async () => {
  const options = { ...fresh(), writers: 'parallel', lockTimeout: 60_000 }
  const holder = actor(options)
  await holder.run(async (self) => (await self.store.open()).lock('count'))
  const update = async ({ store }) => {
    for (let turn = 0; turn < 10; turn++) {
      const shelf = await store.open()
      await shelf.update('count', (count = 0) => count + 1)
      await shelf.close()
    }
  }
  const updates = Promise.all(range(2, () => actor(options).run(update)))
  expect(await stillPending(updates, 1000)).toBe(true)
  await holder.kill()
  await updates
  expect(await objectOf(storeOf(options))).toEqual({ count: 20 })
})

test.each([
  [3, 1],
  [1, 1],
  [2, 3],
])('%i server connections for %i hosts are slow at worst, though transactions pause', async (size, hosts) => {
  const small = await startPgbouncer(sharedPostgres(), size)
  onTestFinished(() => small.remove())
  const options = { filename: `${small.url}?shelf=${randomUUID()}`, writers: 'parallel' }
  const stores = range(hosts, () => storeOf(options))
  for (const store of stores) await store.ready()
  let [stored, going] = [0, true]
  const loops = range(12 * hosts, async (at) => {
    for (await sleep(10 * at); going; stored++)
      await stores[at % hosts].write(async (shelf) => {
        await shelf.get(`user:${at}`)
        await sleep(120)
        await shelf.update(`cart:${at}`, (count = 0) => count + 1)
        await shelf.get(`price:${at}`)
      })
  })
  // Readers that never let up would keep a connection for good.
  const reading = range(4 * hosts, async (at) => {
    for (await sleep(30 * at); going; ) await stores[at % hosts].read(() => sleep(200))
  })
  await expect
    .poll(() => stored, { timeout: 60_000 })
    .toBeGreaterThan(24 * hosts)
    .finally(() => (going = false))
  await Promise.all([...loops, ...reading])
  expect(Object.values(await objectOf(stores[0])).reduce((sum, count) => sum + count)).toBe(stored)
})
