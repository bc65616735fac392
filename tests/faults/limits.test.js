import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { code, fill, newShelf, newStore, numbered, objectOf, repeats } from '../support/shelves.js'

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
