// Does one kind of work at one size, in a fresh process, and prints its time and the memory it added.
import { createStore } from '@shelvedb/core'
import { entriesOf, keyOf } from './records.js'

const [kind, filename, size] = [process.argv[2], process.argv[3], Number(process.argv[4])]
const store = createStore({ filename })
await store.ready()

const WORK = {
  async value() {
    await store.write((shelf) => shelf.set('k', 'x'.repeat(size)))
    return (await store.read((shelf) => shelf.get('k'))).length
  },
  async transaction() {
    await store.write(async (shelf) => {
      for (const [key, record] of entriesOf(size)) await shelf.set(key, record)
    })
    return (await store.get(keyOf(size - 1))).id + 1
  },
  async waiting() {
    const held = await store.open('w')
    const writers = Array.from({ length: size }, () =>
      store.write((shelf) => shelf.update('n', (n = 0) => n + 1)),
    )
    await held.close()
    return (await Promise.all(writers)).at(-1)
  },
}

const [start, before] = [performance.now(), process.memoryUsage.rss()]
if ((await WORK[kind]()) !== size) throw new Error('wrong result')
const cost = {
  time: performance.now() - start,
  memory: (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20,
}
// Only now, since a count maps the whole file, whose pages would pass for the transaction's memory.
if (kind === 'transaction' && (await store.count()) !== size) throw new Error('wrong count')
console.log(JSON.stringify(cost))
await store.close()
