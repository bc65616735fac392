// Measures one shelf in a fresh process, so that start-up and heap are those of a real start.
import { keyOf } from './records.js'

const [filename, records] = [process.argv[2], Number(process.argv[3])]
const began = performance.now()
const store = (await import('@shelvedb/core')).createStore({ filename })
await store.ready()
const startUp = performance.now() - began

const microseconds = (times, work) =>
  store.read(async (shelf) => {
    let start
    for (const _pass of ['warm-up', 'measured']) {
      start = performance.now()
      for (let i = 0; i < times; i++) await work(shelf)
    }
    return ((performance.now() - start) * 1000) / times
  })

const get = await microseconds(200_000, async (shelf) => {
  const id = Math.floor(Math.random() * records)
  if ((await shelf.get(keyOf(id))).id !== id) throw new Error('wrong record')
})
// In either shelf, these prefixes are those of 11 and of 111 keys.
const scanOf = (share, expected) =>
  microseconds(2000, async (shelf) => {
    const prefix = keyOf(Math.floor((records / share) * (0.1 + Math.random() * 0.9)))
    if ((await Array.fromAsync(shelf.entries({ prefix }))).length !== expected) throw new Error('wrong scan')
  })
const [shortScan, longScan] = [await scanOf(10, 11), await scanOf(100, 111)]
const asked = performance.now()
for (let i = 0; i < 1000; i++) if ((await store.stats()).keys !== records) throw new Error('wrong count')
const stats = performance.now() - asked
globalThis.gc()
console.log(
  JSON.stringify({
    startUp,
    get,
    shortScan,
    longScan,
    stats,
    heap: process.memoryUsage().heapUsed / 2 ** 20,
  }),
)
await store.close()
