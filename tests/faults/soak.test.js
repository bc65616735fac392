import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { FRAMEWORKS } from '../support/frameworks.js'
import { serveApart } from '../support/http.js'
import { need } from '../support/needs.js'
import { effort, forBackends, newShelf, range, repeats, SEED, seeded } from '../support/shelves.js'

const withGc = { flags: ['--expose-gc'] }

async function usage({ fs, sleep }) {
  await sleep(100)
  globalThis.gc()
  return { ...process.memoryUsage(), descriptors: fs.readdirSync('/proc/self/fd').length }
}

async function mixed({ shelf, method, query }) {
  if (method === 'POST') await shelf.set(query.key, 'x'.repeat(300), { ttl: 50 })
  else await shelf.keys().next()
  if (query.kind === 'slow') await new Promise((resolve) => setTimeout(resolve, 3))
  if (query.kind === 'throw') throw Object.assign(new Error('on purpose'), { status: 409 })
}

describe.each(repeats(FRAMEWORKS, ['fastify']))('%s', (framework) => {
  test('under mixed load with disconnects and errors, heap, descriptors and reader slots stay flat', async (context) => {
    need(context, '/proc')
    const options = newShelf()
    const server = await serveApart(framework, mixed, options, withGc)
    const random = seeded(SEED)
    const client = async () => {
      for (const _ of range(effort(repeats(100, 50), 500))) {
        const kind = ['', '', '', 'throw', 'slow'][Math.floor(random() * 5)]
        const signal = kind === 'slow' ? AbortSignal.timeout(2) : undefined
        await server[random() < 0.5 ? 'get' : 'post'](`/?kind=${kind}&key=${Math.floor(random() * 1000)}`, {
          signal,
        }).catch((error) => expect(error.name).toBe('AbortError'))
      }
    }
    const round = async () => {
      await Promise.all(range(12, client))
      await server.run(({ store }) => store.write(() => {}))
      // LMDB's count of the reader slots that have ever been in use at once.
      return {
        ...(await server.run(usage)),
        slots: readFileSync(`${options.filename}-lock`).readUInt32LE(16),
      }
    }
    const [first, , last] = [await round(), await round(), await round()]
    if (process.env.TORTURE)
      console.log(
        framework,
        JSON.stringify(
          [first, last].map(({ heapUsed, descriptors, slots }) => ({ heapUsed, descriptors, slots })),
        ),
      )
    expect(last.heapUsed - first.heapUsed).toBeLessThan(2 ** 21)
    expect([last.descriptors - first.descriptors, last.slots < 32]).toEqual([0, true])
  })
})

forBackends(repeats(['gnu', 'ndbm', 'dbhash', 'sqlite3'], ['dbhash']), (backend) => {
  const opens = repeats(200, 40)
  test(`native memory and descriptors stay flat over ${opens * 5000} operations`, async (context) => {
    need(context, '/proc')
    const child = actor(newShelf(backend), { flags: ['--expose-gc', '--max-semi-space-size=2'] })
    const operate = async ({ dbm, options }, opens) => {
      for (let round = 0; round < opens; round++) {
        const db = await dbm[options.backend].open(options.filename, 'c')
        for (let i = 0; i < 100; i++) db.set(`key ${i}`, 'v'.repeat(1000))
        await db.sync()
        for (let i = 0; i < 4800; i++) await db.get(`key ${i % 100}`)
        await Array.fromAsync(db.keys())
        await db.close()
        // The resident size never falls, so garbage that waits for a late collection would count as growth.
        if (round % 5 === 0) globalThis.gc()
      }
    }
    await child.run(operate, 40)
    const before = await child.run(usage)
    await child.run(operate, opens)
    const after = await child.run(usage)
    // One value leaked for each read would be 200 MB or more.
    expect(after.rss - before.rss).toBeLessThan(24 * 2 ** 20)
    expect(after.descriptors).toBe(before.descriptors)
  })
})
