// Builds the blog's indexes on a shelf that lacks them, while another process commits one write after another.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { createStore } from '@shelvedb/core'
import { INDEXES } from './blog.js'

const [filename, role] = process.argv.slice(2)

if (role === 'writer') {
  const store = createStore({ filename })
  const waits = []
  await store.set('beside', 0)
  let writing = true
  process.once('message', () => (writing = false))
  process.send('writing')
  while (writing) {
    const since = performance.now()
    await store.set('beside', waits.length)
    waits.push(performance.now() - since)
  }
  await store.close()
  await new Promise((resolve) =>
    process.send(
      waits.sort((a, b) => a - b),
      resolve,
    ),
  )
  process.exit()
}

const writer = fork(import.meta.filename, [filename, 'writer'], { execArgv: [] })
await once(writer, 'message')
let heap = 0
const sampling = setInterval(() => (heap = Math.max(heap, process.memoryUsage().heapUsed)), 20)
const since = performance.now()
await using store = createStore({ filename, indexes: INDEXES })
await store.ready()
const seconds = (performance.now() - since) / 1000
clearInterval(sampling)
writer.send('report')
const [waits] = await once(writer, 'message')
const p99 = waits[Math.floor(0.99 * waits.length)]
console.log(
  JSON.stringify({
    seconds,
    heap: heap / 2 ** 20,
    p99,
    longest: waits.at(-1),
    entries: await store.index('tags').count(),
  }),
)
