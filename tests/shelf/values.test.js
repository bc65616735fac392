import { fromJSON, toJSON } from '@shelvedb/core'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { serve } from '../support/http.js'
import { code, effort, fill, newShelf, newStore, objectOf, SEED, storeOf } from '../support/shelves.js'

const roundTrip = async (value, options) => {
  const store = newStore('memory', options)
  await fill(store, [['k', value]])
  return store.read((shelf) => shelf.getOrThrow('k'))
}

class Point {
  x = 1
}

const RICH = {
  date: new Date(1e12),
  'invalid date': new Date(Number.NaN),
  map: new Map([[{ a: 1 }, new Set([1n, -(2n ** 100n)])]]),
  regexp: /a\/b/giu,
  'typed arrays': [
    new Float64Array([1.5, -0]),
    new BigInt64Array([-1n]),
    new Uint8Array([1, 2, 3]),
    new ArrayBuffer(3),
  ],
  undefined: undefined,
  'undefined within': { a: undefined, b: [undefined] },
  'special numbers': [Number.NaN, -0, Number.NEGATIVE_INFINITY],
  'lone surrogates': { '\ud800': '\udc00x' },
  'own __proto__': JSON.parse('{"__proto__":{"polluted":1}}'),
  'own __proto__ beside a date': Object.assign(JSON.parse('{"__proto__":{"polluted":1}}'), {
    at: new Date(0),
  }),
  'a key named $': { $: 'Date', v: 1, at: new Date(0) },
  'sparse array': Object.assign(new Array(5), { 2: 'x', note: 'y' }),
  'class instance': new Point(),
  boxed: [Object(1), Object('x')],
  error: new RangeError('far', { cause: { code: 1 } }),
}

test.each(Object.entries(RICH))(
  'the structured codec gives what structuredClone does: %s',
  async (_name, value) => {
    expect(await roundTrip(value)).toStrictEqual(structuredClone(value))
    expect(fromJSON(JSON.parse(JSON.stringify(toJSON(value))))).toStrictEqual(structuredClone(value))
  },
)

test('a Buffer stays a Buffer, and cycles and shared objects keep their identity', async () => {
  const shared = { n: 1 }
  const value = { bytes: Buffer.from('abc').subarray(1), twice: [shared, shared] }
  value.self = value
  const copy = await roundTrip(value)
  expect(copy.bytes).toStrictEqual(Buffer.from('bc'))
  expect([copy.self === copy, copy.twice[0] === copy.twice[1]]).toEqual([true, true])
  const [first, second] = await roundTrip([shared, shared])
  expect(first).toBe(second)
})

test('any value comes back as structuredClone gives it', async () => {
  const rich = {
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    withNullPrototype: true,
    withBoxedValues: true,
  }
  const store = newStore('memory')
  const property = fc.property(
    fc.anything({ ...rich, key: fc.constantFrom('$', 'v', '__proto__', 'a', '1') }),
    async (value) => {
      await fill(store, [['k', value]])
      expect(await store.read((shelf) => shelf.get('k'))).toStrictEqual(structuredClone(value))
    },
  )
  await fc.assert(property, { seed: SEED, numRuns: effort(500, 20_000) })
})

test.each([
  [{ user: { tags: [1, () => {}] } }, 'value.user.tags[1] is a function'],
  [{ 'a b': Symbol() }, 'value["a b"] is a symbol'],
  [new Map([['url', new URL('http://localhost')]]), 'value.url is an instance of URL'],
  [[Promise.resolve()], 'value[0] is an instance of Promise'],
])('what cannot be stored is refused at set, with the path to it: %#', async (value, path) => {
  await expect(roundTrip(value)).rejects.toMatchObject({
    ...code('INVALID_VALUE'),
    key: 'k',
    message: expect.stringContaining(path),
  })
})

test('the json codec follows toJSON, and refuses what JSON would silently change', async () => {
  const json = { codec: 'json' }
  expect(await roundTrip({ at: new Date(0), gone: undefined }, json)).toStrictEqual({
    at: '1970-01-01T00:00:00.000Z',
  })
  const loop = []
  loop.push(loop)
  for (const value of [undefined, Number.NaN, 1n, new Map([[1, 2]]), [undefined], { f() {} }, loop]) {
    await expect(roundTrip(value, json)).rejects.toMatchObject(code('INVALID_VALUE'))
  }
})

test('stored bytes say which codec wrote them', async () => {
  const options = newShelf()
  await fill(storeOf({ ...options, codec: 'json' }), [['json', [1]]])
  await fill(storeOf({ ...options, protocol: 2 }), [['pickle', new Set([1])]])
  await fill(storeOf(options), [['structured', new Date(0)]])
  const all = { json: [1], pickle: new Set([1]), structured: new Date(0) }
  const codec = { encode: (url) => url.href, decode: (text) => new URL(text) }
  const custom = storeOf({ ...options, codec })
  await fill(custom, [['custom', new URL('http://localhost/a')]])
  expect(await objectOf(custom)).toEqual({ ...all, custom: new URL('http://localhost/a') })
  await expect(objectOf(storeOf(options))).rejects.toMatchObject({ ...code('UNSUPPORTED'), key: 'custom' })
})

test.each(['lmdb', 'dumb'])(
  'changing an object after set or get changes nothing stored, even before %s is open',
  async (backend) => {
    // Only a request has its shelf before the backend is open, and so before the codec is known.
    const handler = async ({ shelf }) => {
      const value = { list: [1], bytes: new Uint8Array([1]) }
      shelf.set('k', value)
      value.list.push(2)
      value.bytes[0] = 2
      ;(await shelf.get('k')).bytes[0] = 3
    }
    const { store, post } = await serve('express', handler, newShelf(backend))
    for (const _state of ['not open yet', 'open']) {
      expect((await post()).status).toBe(200)
      expect(await objectOf(store)).toEqual({ k: { list: [1], bytes: new Uint8Array([1]) } })
    }
  },
)
