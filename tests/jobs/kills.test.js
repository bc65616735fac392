import { readFileSync, writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { queue } from '@shelvedb/jobs'
import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { broken } from '../support/broken.js'
import { serve } from '../support/http.js'
import { listed, workerOf } from '../support/jobs.js'
import {
  effort,
  forBackends,
  newShelf,
  objectOf,
  range,
  SEED,
  seeded,
  silenceErrors,
  storeOf,
  tempFile,
} from '../support/shelves.js'

const LEASE = 450
const orders = queue('orders', { attempts: 1000, backoff: 0 })

/** Notes each run in a file, which no rollback undoes. */
async function ship({ fs, sleep, log }, { data: order, attempt }, shelf) {
  fs.appendFileSync(log, `${order}\n`)
  await sleep(200 * Math.random())
  await shelf.update(`shipped:${order}`, (times = 0) => times + 1)
  await shelf.update('total', (total = 0) => total + 1)
  if (attempt < 3 && Math.random() < 0.1) throw new Error('The carrier is down.')
}

/** Works, and also takes orders, so that kills meet both. */
async function employ(self, source, log, lease) {
  const orders = (await self.load('@shelvedb/jobs')).queue('orders', { attempts: 1000, backoff: 0 })
  const handler = new Function(`return ${source}`)().bind(null, { ...self, log })
  // On lmdb, a process that is stopped while it opens the shelf holds up every commit, the test's own too.
  await self.store.ready()
  orders.work(self.store, handler, { concurrency: 4, lease, logger: { error() {} } })
  const take = async (order, shelf) => {
    await shelf.set(`order:${order}`, true)
    await orders.add(shelf, order)
    if (Math.random() < 0.3) throw new Error('The card was declined.')
  }
  setInterval(() => self.store.write(take.bind(null, crypto.randomUUID())).catch(() => {}), 40)
}

/** Waits until none of the present attempts is running, or gives up, as a stopped process may still be in the way. */
async function untilClaimsEnd(store) {
  const claims = async () => (await listed(orders, store, 'running')).map(({ id, attempt }) => id + attempt)
  const [present, deadline] = [await claims(), Date.now() + 10 * LEASE]
  while (Date.now() < deadline && (await claims()).some((claim) => present.includes(claim))) await sleep(20)
}

/** Returns what is wrong after some rounds, in each of which a worker is killed or is stopped for longer than its lease. */
async function faultsAfter(backend, rounds, launch) {
  const [options, log, random] = [newShelf(backend), tempFile('runs'), seeded(SEED)]
  writeFileSync(log, '')
  const store = storeOf(options)
  const takeOrder = async ({ shelf, query }) => {
    await shelf.set(`order:${query.order}`, true)
    await orders.add(shelf, query.order)
    if (query.declined === 'true') throw new Error('The card was declined.')
    return 'thanks'
  }
  const shop = await serve('fastify', takeOrder, { store })
  const hire = async (place) => {
    const child = actor({ ...options, writers: place % 2 ? 'parallel' : 'single' }, launch)
    await child.run(employ, String(ship), log, LEASE)
    return child
  }
  const workers = await Promise.all(range(4, hire))
  const answers = []
  for (let round = 0; round < rounds; round++) {
    for (const order of range(10, (number) => `web-${round}-${number}`))
      answers.push(
        shop.post(`/?order=${order}&declined=${random() < 0.3}`).then(({ status }) => [order, status]),
      )
    await sleep(100 * random())
    const place = Math.floor(random() * workers.length)
    if (random() < 0.5) {
      await workers[place].kill()
      workers[place] = await hire(place)
    } else {
      // One that is stopped with the shelf's lock holds up all, and so loses no job. Half of them are kept from having it.
      const holder = random() < 0.5 ? await store.open() : undefined
      workers[place].signal('SIGSTOP')
      await sleep(LEASE / 3)
      await holder?.close()
      await (holder ? untilClaimsEnd(store) : sleep(LEASE * (1 + random())))
      workers[place].signal('SIGCONT')
    }
  }
  const statuses = await Promise.all(answers)
  await Promise.all(workers.map((worker) => worker.kill()))
  const tools = { fs: await import('node:fs'), sleep, log }
  await workerOf(orders, store, ship.bind(null, tools), { concurrency: 32, lease: 5 * LEASE }).idle()

  const stored = await objectOf(store)
  const named = (prefix) =>
    Object.keys(stored).flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : []))
  const runs = readFileSync(log, 'utf8').trim().split('\n')
  const taken = named('order:')
  expect(taken.length).toBeGreaterThan(5 * rounds)
  expect(runs.length).toBeGreaterThan(taken.length)
  return [
    ...statuses
      .filter(([order, status]) => (status === 200) !== `order:${order}` in stored)
      .map((pair) => `answered ${pair}`),
    ...taken
      .filter((order) => stored[`shipped:${order}`] !== 1)
      .map((order) => `shipped ${stored[`shipped:${order}`] ?? 0} times: ${order}`),
    ...runs.filter((order) => !stored[`order:${order}`]).map((order) => `ran without an order: ${order}`),
    ...named('_jobs:').map((key) => `left: ${key}`),
    ...(stored.total === taken.length ? [] : [`a total of ${stored.total} for ${taken.length}`]),
  ]
}

silenceErrors()

forBackends(['lmdb', 'postgres'], (backend) => {
  test('among workers that are killed and stopped, each committed job stores its writes exactly once, and no other runs', async () => {
    expect(await faultsAfter(backend, effort(20, 300))).toEqual([])
  })

  test('that test catches a broken fence', async () => {
    let faults = []
    for (let tries = 0; tries < 5 && faults.length === 0; tries++)
      faults = await faultsAfter(backend, 10, broken('fence'))
    // A late worker stores its writes again. If the server has dropped its connection, it brings the finished job back instead.
    expect(faults).toContainEqual(expect.stringMatching(/^shipped 2 times|^left: orders:failed/))
  })
})
