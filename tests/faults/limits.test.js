import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { actor, execute, get } from '../support/actors.js'
import { shell } from '../support/cli.js'
import { need } from '../support/needs.js'
import {
  code,
  effort,
  fill,
  newShelf,
  newStore,
  numbered,
  objectOf,
  repeats,
  storeOf,
  tempFile,
} from '../support/shelves.js'

const capped = (options, megabytes) => actor(options, { flags: [`--max-old-space-size=${megabytes}`] })

test.each(repeats(['structured', 'json', 'pickle'], ['structured']))(
  'within 100 MB of heap, %s refuses values too large or too deep, and stores those below',
  async (codec) => {
    const outcomes = await capped(newShelf('lmdb', { codec }), 100).run(async ({ store }) => {
      const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 0)
      const megabyte = 'x'.repeat(2 ** 20)
      const values = {
        text: () => 'x'.repeat(400 * 2 ** 20),
        pieces: () =>
          Array.from({ length: 5000 }, (_, index) => index + megabyte).map((text, index) =>
            index < 70 ? text : megabyte,
          ),
        deep: () => nested(100_000),
        'just too deep': () => nested(501),
        'deep enough': () => nested(500),
        large: () => megabyte.repeat(20),
      }
      const results = {}
      for (const [name, make] of Object.entries(values)) {
        const stored = store
          .write((shelf) => shelf.set('k', make()))
          .then(() => store.read((shelf) => shelf.get('k')))
        results[name] = await stored.then(
          () => 'stored',
          (error) => error.code,
        )
      }
      return results
    })
    const refused = 'SHELVE_TOO_LARGE'
    expect(outcomes).toEqual({
      text: refused,
      pieces: refused,
      deep: refused,
      'just too deep': refused,
      'deep enough': 'stored',
      large: 'stored',
    })
  },
)

test('a value of 64 MiB less its framing is stored, and one of more is refused', async () => {
  const store = newStore()
  await fill(store, [['k', Buffer.alloc(2 ** 26 - 100, 1)]])
  await expect(fill(store, [['k', Buffer.alloc(2 ** 26 + 1)]])).rejects.toMatchObject({
    ...code('TOO_LARGE'),
    message: expect.stringContaining('maxValueSize'),
  })
  expect((await objectOf(store)).k.length).toBe(2 ** 26 - 100)
})

test('a transaction past its limit is refused, while sync lets any amount through', async () => {
  const store = newStore('lmdb', { maxTransactionSize: 100_000 })
  await expect(fill(store, numbered(1000))).rejects.toMatchObject({
    ...code('TOO_LARGE'),
    message: expect.stringContaining('sync()'),
  })
  expect(await objectOf(store)).toEqual({})
  await store.write(async (shelf) => {
    for (const [key, value] of numbered(1000))
      await shelf.set(key, value).then(() => value % 100 || shelf.sync())
  })
  expect((await store.stats()).keys).toBe(1000)
})

const [HEAP, LIMIT] = repeats([1000, undefined], [100, 32 * 2 ** 20])

test(`within ${HEAP} MB of heap, an endless transaction meets ${LIMIT ? 'a small' : 'its default'} limit`, async () => {
  const refusal = capped(newShelf('lmdb', { maxTransactionSize: LIMIT }), HEAP).run(({ store }) =>
    store.write(async (shelf) => {
      for (let index = 0; index < 1e8; index++) await shelf.set(`key ${index}`, index)
    }),
  )
  await expect(refusal).rejects.toMatchObject(code('TOO_LARGE'))
})

test('within 400 MB of heap, 100,000 writers wait and one more is refused', async () => {
  const outcome = await capped(newShelf('lmdb', { lockTimeout: 110_000 }), 400).run(async ({ store }) => {
    const held = await store.open('w')
    const increment = () => store.write((shelf) => shelf.update('n', (n = 0) => n + 1))
    const waiting = Array.from({ length: 100_000 }, increment)
    const refusal = await increment().catch((error) => error.message)
    await held.close()
    return [refusal, await waiting.at(-1)]
  })
  expect(outcome).toEqual([expect.stringContaining('maxWaiting'), 100_000])
})

test.for(['writes', 'follows a writer', 'opens a large file'])(
  'a process that %s beyond its address space gets IO, and harms nothing',
  async (task, context) => {
    need(context, 'prlimit')
    const options = newShelf()
    const [store, limited] = [storeOf(options), actor(options)]
    const grow = async ({ store }) => {
      for (let at = 0; at < 50; at++) await store.set(`k${at}`, Buffer.alloc(4 * 2 ** 20))
    }
    // Another shelf loads the libraries.
    await limited.run(
      ({ core, options }, name) => core.createStore({ filename: options.filename + name }).set('first', 1),
      task === 'opens a large file' ? '2' : '',
    )
    const used = 1024 * /VmSize:\s+(\d+)/.exec(readFileSync(`/proc/${limited.pid}/status`, 'utf8'))[1]
    await execute('prlimit', [`--pid=${limited.pid}`, `--as=${used + 150 * 2 ** 20}`, '--core=0'])
    if (task !== 'writes') await grow({ store })
    await expect(task === 'writes' ? limited.run(grow) : limited.run(get, 'first')).rejects.toMatchObject({
      ...code('IO'),
      message: expect.stringMatching(/address space.*ulimit -v/),
    })
    if (task === 'writes') expect(await limited.run(get, 'first')).toBe(1)
    expect((await store.check()).ok).toBe(true)
  },
)

const RECORDS = effort(150_000, 4_000_000)

test(`check, backup and restore go through ${RECORDS / 1000} MB within 64 MB of heap`, async () => {
  const [{ filename }, copy] = [newShelf(), tempFile()]
  await actor({ filename }).run(
    ({ store }, count) =>
      store.restore(
        (function* () {
          for (let at = 0; at < count; at++)
            yield { key: String(at).padStart(8, '0'), value: 'x'.repeat(1000) }
        })(),
      ),
    RECORDS,
  )
  const line = `shelvedb check ${filename} && shelvedb backup ${filename} ${copy} && shelvedb restore ${copy} ${filename}`
  expect(await shell(line, { nodeFlags: '--max-old-space-size=64' })).toMatchObject({ status: 0, stderr: '' })
  expect(await storeOf({ filename }).count()).toBe(RECORDS)
})
