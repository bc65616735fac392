// One contestant, in a process of its own.
import { executionAsyncResource } from 'node:async_hooks'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import { FRAMEWORKS } from './frameworks.js'
import { PEERS, pgByHand } from './peers.js'
import { byZipf, keyOf, load } from './records.js'

// If a full collection finds none of `nextTick`'s own objects alive, V8 gives up on their shape, and every request costs a
// tenth more from then on. That would strike contestants at random, so each keeps one of those objects.
process.nextTick(() => Object.assign(globalThis, { tick: executionAsyncResource() }))

const {
  name,
  framework,
  path,
  records,
  size,
  options,
  spread,
  handler = 'update',
} = JSON.parse(process.argv[2])
const peer = await (name === 'pg' ? pgByHand : PEERS[name])?.open(path)
const store = peer ? undefined : (await import('@shelvedb/core')).createStore({ filename: path, ...options })
if (records) await (peer ? peer.load(records) : load(store, records))

let acknowledged = 0
let turn = 0
const addOne = (count = 0) => count + 1
const counterKey = () => (spread ? `count:${process.pid}:${turn++ % spread}` : 'count')
const update = (shelf, key) => (peer ? peer.increment(key) : shelf.update(key, addOne))
const HANDLERS = {
  update,
  async 'update, wait'(shelf, key) {
    return sleep(20, await update(shelf, key))
  },
  async 'get, wait, set'(shelf, key) {
    const count = await sleep(20, addOne(await shelf.get(key)))
    await shelf.set(key, count)
    return count
  },
}
const increment = HANDLERS[handler]

// The measured handlers do nothing but use the store, since any other work would hide a part of the difference between stores.
const keys = Array.from({ length: size }, (_, id) => keyOf(id))
const anyKey = (list) => list[Math.floor(Math.random() * list.length)]
const visit = (record) => ({ ...record, visits: record.visits + 1 })
const UNUSED = { hello: 'world' }
let popular
let checked = 0

const read = peer ? async (_shelf, key) => peer.get(key) : (shelf, key) => shelf.get(key)
const HANDLED = {
  'get /read': (shelf) => read(shelf, anyKey(keys)),
  'get /zipf'(shelf) {
    popular ??= byZipf(keys)
    return read(shelf, anyKey(popular))
  },
  async 'get /every'(shelf) {
    const id = checked++ % size
    const record = await read(shelf, keys[id])
    if (name !== 'no storage' && record.id !== id) throw new Error('wrong record')
    return record
  },
  async 'post /increment'(shelf) {
    const count = await increment(shelf, counterKey())
    acknowledged++
    return { count }
  },
  'post /update': (shelf) => (peer ?? shelf).update(anyKey(keys), visit),
  'get /unused': async () => UNUSED,
}
const routes = Object.entries(HANDLED).map(([route, serve]) => [...route.split(' '), serve])
const port = await FRAMEWORKS[framework](routes, store)

const delay = monitorEventLoopDelay({ resolution: 1 })
const sum = async (shelf) => {
  let total = 0
  for await (const count of shelf.values({ prefix: 'count' })) total += count
  return total
}
const answers = {
  tally: async () => ({
    stored: peer ? ((await peer.get('count')) ?? 0) : await store.write(sum),
    acknowledged,
  }),
  cpu: () => process.cpuUsage().user + process.cpuUsage().system,
  watchDelay: () => delay.enable(),
  // The histogram includes its own interval of 1 ms.
  delay: () =>
    [delay.percentile(50), delay.percentile(99), delay.max].map((nanoseconds) =>
      Math.max(nanoseconds / 1e6 - 1, 0),
    ),
}
process.on('message', async (question) => process.send(await answers[question]()))
process.on('disconnect', () => process.exit())
process.send(port)
