import pg from 'pg'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { compare } from '../support/brute-force.js'
import { proxyTo } from '../support/proxy.js'
import {
  code,
  fill,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  range,
  repeats,
  SEED,
  seeded,
  storeOf,
} from '../support/shelves.js'

const indexes = {
  field: { keys: 'r:*', by: 'field' },
  posts: { keys: 'post:*', by: ['author.id', 'created'] },
  url: { keys: 'link:*', by: 'url', unique: true },
}
const keysOf = (store, name, options) =>
  store.read((shelf) => Array.fromAsync(shelf.index(name).keys(options)))
const posts = (count) => range(count, (id) => [`post:${id}`, { author: { id: id % 2 }, created: id }])

test('values sort by their kind, and then by their size or their bytes', async () => {
  const ordered = [
    ...[
      null,
      false,
      true,
      -Infinity,
      -(10n ** 400n),
      -Number.MAX_VALUE,
      -(2n ** 53n) - 1n,
      -(2 ** 53),
      -1,
      -5e-324,
      0,
    ],
    ...[
      5e-324,
      1n,
      1.5,
      256,
      2 ** 53,
      2n ** 53n + 1n,
      2 ** 53 + 2,
      Number.MAX_VALUE,
      10n ** 400n,
      10n ** 401n,
      Infinity,
    ],
    ...[
      new Date(-1),
      new Date(0),
      new Date(1e12),
      '',
      '\0',
      '\0\0',
      '\x01',
      '\x02',
      'A',
      'a',
      'é',
      '\ud800',
      '\uffff',
      '😀',
    ],
    ...[Buffer.of(), Buffer.of(0), new Uint8Array([1]), Buffer.of(255), Buffer.of(255, 0)],
  ]
  const store = newStore('memory', { indexes })
  await fill(
    store,
    ordered.map((field, at) => [`r:${999 - at}`, { field }]),
  )
  expect(await keysOf(store, 'field')).toEqual(ordered.map((_field, at) => `r:${999 - at}`))
  const asReturned = (value) => (value === 1n ? 1 : value instanceof Uint8Array ? Buffer.from(value) : value)
  expect(await store.index('field').distinct()).toEqual(ordered.map(asReturned))
  for (const [at, field] of ordered.entries())
    expect((await store.index('field').find(field))[0]).toBe(`r:${999 - at}`)
  for (const [one, same] of [
    [0, -0],
    [1n, 1],
    [2 ** 53, 2n ** 53n],
  ])
    expect(await store.index('field').find(same)).toEqual(await store.index('field').find(one))
})

test('random numbers and bigints sort as they compare', async () => {
  const random = seeded(SEED)
  const fields = range(2000, () => {
    const number = (random() - 0.5) * 2 ** Math.floor(random() * 70)
    return random() < 0.5 ? number : BigInt(Math.trunc(number)) + BigInt(Math.floor(random() * 5))
  }).flatMap((field) => [field, Number(field)])
  const store = newStore('memory', { indexes })
  await fill(
    store,
    fields.map((field, at) => [`r:${at}`, { field }]),
  )
  const found = (await store.index('field').page({ limit: Infinity })).entries.map(([, { field }]) => field)
  expect(found.length).toBe(fields.length)
  expect(found.filter((field, at) => at > 0 && compare(found[at - 1], field) > 0)).toEqual([])
})

test.each([[{}], [[1]], [Number.NaN], [new Date(Number.NaN)], [new Map()]])(
  'a field that holds %o fails its write at the call, and the transaction goes on',
  async (field) => {
    for (const writers of ['single', 'parallel']) {
      const store = newStore('memory', { indexes, writers })
      await store.write(async (shelf) => {
        await expect(shelf.set('r:1', { field })).rejects.toMatchObject({
          ...code('INVALID_VALUE'),
          key: 'r:1',
          index: 'field',
        })
        await shelf.set('other', { field })
      })
      expect(await store.count()).toBe(1)
    }
  },
)

test('it has the value as stored, after the schema and the codec, and leaves out what lacks the field', async () => {
  const trim = { '~standard': { validate: (value) => ({ value: { field: value.field.trim() } }) } }
  const store = newStore('memory', { indexes, codec: 'json', schema: { 'r:trimmed': trim } })
  await fill(store, [
    ['r:trimmed', { field: ' a ' }],
    ['r:date', { field: new Date(0) }],
    ['r:none', {}],
    ['r:text', 'text'],
    ['r:null', null],
  ])
  expect((await store.index('field').page()).entries).toEqual([
    ['r:date', { field: '1970-01-01T00:00:00.000Z' }],
    ['r:trimmed', { field: 'a' }],
  ])
})

test('a path may go on within the items of an array, and never into a prototype', async () => {
  const store = newStore('memory', {
    indexes: { skus: { keys: '*', by: 'items[].sku' }, own: { keys: '*', by: 'constructor' } },
  })
  await store.set('order', { items: [{ sku: 'b' }, {}, { sku: 'a' }, { sku: 'b' }] })
  expect([await keysOf(store, 'skus'), await keysOf(store, 'own')]).toEqual([['order', 'order'], []])
  await expect(store.set('order', { items: 'many' })).rejects.toThrow(
    'needs an array in the field items[].sku',
  )
})

forBackends(NATIVE_BACKENDS, (backend) => {
  test('URLs of 4 KB that differ only at their end are sorted, paged, counted and unique', async () => {
    const store = newStore(backend, { indexes })
    const urlOf = (id) => `https://example.com/${'x'.repeat(4096)}${String(id).padStart(3, '0')}`
    const keyOf = (id) => `link:${(id * 37) % 150}`.padEnd(1920, '.')
    await fill(
      store,
      range(150, (id) => [keyOf(id), { url: urlOf(id) }]),
    )
    const index = store.index('url')
    const first = await index.page({ limit: 140 })
    const rest = await index.page({ cursor: first.cursor })
    expect([...first.entries, ...rest.entries].map(([key]) => key)).toEqual(range(150, keyOf))
    expect(await index.count({ prefix: urlOf(120).slice(0, -1) })).toBe(10)
    expect((await index.find(urlOf(77)))[0]).toBe(keyOf(77))
    await expect(store.set('link:again', { url: urlOf(77) })).rejects.toMatchObject(code('DUPLICATE'))
  })

  test.each(['single', 'parallel'])(
    'a loop sees what it writes ahead of itself, across syncs (%s)',
    async (writers) => {
      const store = newStore(backend, { indexes, writers })
      await fill(store, posts(600))
      const seen = await store.write(async (shelf) => {
        const all = []
        for await (const [key, { created, marked }] of shelf.index('posts').entries({ where: 0 })) {
          all.push([created, marked])
          await shelf.delete(key)
          await shelf.delete(`post:${created + 2}`)
          if (created < 596) await shelf.update(`post:${created + 4}`, (post) => ({ ...post, marked: true }))
          if (created % 200 === 0) await shelf.sync()
        }
        return all
      })
      expect(seen).toEqual(range(150, (at) => [4 * at, at > 0 || undefined]))
      expect(await store.index('posts').count()).toBe(300)
    },
  )
})

test('a cursor from a client reaches nothing outside its query', async () => {
  const store = newStore('memory', { indexes })
  await fill(store, posts(10))
  const index = store.index('posts')
  const { cursor } = await index.page({ where: 0, limit: 1 })
  expect((await index.page({ where: 1, cursor })).entries.map(([, { created }]) => created)).toEqual([
    1, 3, 5, 7, 9,
  ])
  expect((await index.page({ where: 1, cursor, reverse: true })).entries).toEqual([])
  await expect(index.page({ cursor: 'nonsense' })).rejects.toMatchObject({
    name: 'TypeError',
    statusCode: 400,
  })
})

test.each([
  ['find', undefined, 'takes a value'],
  ['find', [], 'takes a value'],
  ['find', { id: 1 }, 'not an object'],
  ['find', [1, undefined], 'not undefined'],
  ['find', [1, 2, 3], '3 values are too many'],
  ['count', { where: [1, 2], start: 1 }, 'none is left'],
  ['distinct', { where: [1, 2] }, 'needs a field'],
  ['count', { limit: 1 }, 'no option "limit"'],
  ['page', { prefix: 1 }, 'prefix must be a string'],
  ['page', { offset: '20' }, 'offset must be a whole number'],
  ['page', { end: Number.NaN }, 'end must be'],
])('%s with %o is a TypeError that names the cause', async (method, argument, cause) => {
  const index = newStore('memory', { indexes }).index('posts')
  await expect(index[method](argument)).rejects.toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(cause),
  })
})

test.each([
  [[], 'an object of indexes'],
  [{ a: 'email' }, 'must be an object'],
  [{ a: { by: 'email' } }, 'needs keys'],
  [{ a: { keys: 'user:', by: 'email' } }, 'needs keys'],
  [{ a: { keys: '*:user:*', by: 'email' } }, 'needs keys'],
  [{ a: { keys: '*', by: [] } }, 'needs by'],
  [{ a: { keys: '*', by: 'tags[0]' } }, 'needs by'],
  [{ a: { keys: '*', by: ['a[]', 'b[]'] } }, 'only one array'],
  [{ a: { keys: '*', by: 'a', uniqe: true } }, 'no option "uniqe"'],
  [{ a: { keys: '*', by: 'a', unique: 1 } }, 'true or false'],
  [{ 'a@b': { keys: '*', by: 'a' } }, 'has no @'],
])('the definitions %j are refused at once', (wrong, cause) => {
  expect(() => newStore('memory', { indexes: wrong })).toThrow(cause)
})

describe('work', () => {
  /** How many entries the store takes from its sorted map, or counts there. */
  async function entriesVisited(work) {
    const { default: BTree } = await import('../../packages/core/node_modules/sorted-btree/b+tree.js')
    const tree = (BTree.default ?? BTree).prototype
    const [forRange, entries] = [tree.forRange, tree.entries]
    let visited = 0
    const spies = [
      vi.spyOn(tree, 'forRange').mockImplementation(function (...args) {
        const count = forRange.apply(this, args)
        visited += count
        return count
      }),
      vi.spyOn(tree, 'entries').mockImplementation(function* (...args) {
        for (const entry of entries.apply(this, args)) {
          visited++
          yield entry
        }
      }),
    ]
    await work().finally(() => spies.map((spy) => spy.mockRestore()))
    return visited
  }

  test('a count with only where goes through none of many matches, and one with bounds through all', async () => {
    const store = newStore('memory', { indexes })
    await fill(store, [...posts(8000), ...range(4000, (id) => [`r:${id}`, { field: 'same' }])])
    const counts = []
    const visited = await entriesVisited(async () => {
      for (const [name, where] of [['posts'], ['posts', 1], ['field', 'same']])
        counts.push(await store.index(name).count({ where }))
    })
    expect([counts, visited]).toEqual([[8000, 4000, 4000], 0])
    expect(await entriesVisited(() => store.index('posts').count({ where: 1, start: 0 }))).toBe(4000)
  })

  test('writes and queries in turn decode each value a bounded number of times', async () => {
    const decode = vi.fn(JSON.parse)
    const store = newStore('memory', { indexes, codec: { encode: JSON.stringify, decode } })
    await store.write(async (shelf) => {
      for (const id of range(1000)) {
        await shelf.transaction((nested) => nested.set(`link:${id}`, { url: String(id) }))
        await shelf.transaction((nested) => nested.set('link:twin', { url: String(id) })).catch(() => {})
        await shelf.index('url').find(String(id))
      }
    })
    expect(decode.mock.calls.length).toBeGreaterThan(1000)
    expect(decode.mock.calls.length).toBeLessThan(6000)
  })

  test.each(repeats(['its own pool', "the app's pool"], ['its own pool']))(
    'a page on PostgreSQL takes three round trips with %s, wherever it begins',
    async (whose) => {
      const options = newShelf('postgres', { indexes })
      await fill(storeOf(options), posts(3000))
      const proxy = await proxyTo(options.filename)
      const pool = new pg.Pool({ connectionString: proxy.url, max: 4 })
      onTestFinished(() => pool.end())
      const shelf = new URL(options.filename).searchParams.get('shelf')
      const store = storeOf(
        whose === 'its own pool' ? { filename: proxy.url, indexes } : { pool, shelf, indexes },
      )
      const { cursor } = await store.index('posts').page({ where: 1, limit: 20 })
      for (const more of [{}, { cursor }, { offset: 1200 }, { reverse: true }]) {
        await expect.poll(() => idle(proxy)).toBe(true)
        const before = proxy.roundTrips
        await store.read(async (reader) => {
          const { entries } = await reader.index('posts').page({ where: 1, limit: 20, ...more })
          expect([entries.length, proxy.roundTrips - before]).toEqual([20, 3])
        })
      }
    },
  )
})

/** Whether the last transaction's end has passed the proxy. */
async function idle(proxy) {
  const before = proxy.roundTrips
  await new Promise((resolve) => setTimeout(resolve, 100))
  return proxy.roundTrips === before
}
