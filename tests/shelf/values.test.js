import { fromJSON, toJSON } from '@shelvedb/core'
import * as fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { serve } from '../support/http.js'
import {
  code,
  effort,
  fill,
  newShelf,
  newStore,
  objectOf,
  range,
  SEED,
  storeOf,
  warnings,
} from '../support/shelves.js'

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

class Money {
  #cents = 1250
  toJSON() {
    return this.#cents
  }
}

test('an instance whose contents are all private is refused, and one that is merely empty is not', async () => {
  const secrets = new WeakMap()
  class Field {
    #value = 1
    read() {
      return this.#value
    }
  }
  class Closure {
    get value() {
      return secrets.get(this)
    }
  }
  class Symbolic {
    [Symbol.for('id')] = 1
  }
  class Empty {
    get size() {
      return Object.keys(this).length
    }
  }
  for (const codec of ['structured', 'json']) {
    for (const hidden of [new Field(), new (class extends Field {})(), new Closure(), new Symbolic()])
      await expect(roundTrip({ hidden }, { codec })).rejects.toMatchObject({
        ...code('INVALID_VALUE'),
        message: expect.stringMatching(/value\.hidden.*private/),
      })
    expect(await roundTrip([new Empty(), Object.create(Object.create(null))], { codec })).toEqual([{}, {}])
  }
  await expect(roundTrip(new Money())).rejects.toThrow(/Money.*toJSON/)
})

test('a toJSON that is passed over is named in one warning for each class', async () => {
  const warned = warnings()
  class User {
    name = 'Ada'
    toJSON() {}
  }
  expect(await roundTrip([new User(), new User(), new Date(0), Buffer.alloc(0)])).toHaveLength(4)
  expect(warned).toEqual([expect.stringMatching(/User.*toJSON is not called/)])
})

test('an instance that names its own kind is stored by its properties, and a Float16Array as itself', async () => {
  class Named {
    n = 1
    get [Symbol.toStringTag]() {
      return 'Named'
    }
  }
  expect(await roundTrip([new Named(), new Float16Array([1.5])])).toStrictEqual([
    { n: 1 },
    new Float16Array([1.5]),
  ])
  await expect(roundTrip(Object.assign(Promise.resolve(), { n: 1 }))).rejects.toMatchObject(
    code('INVALID_VALUE'),
  )
})

test.each(['structured', 'json'])(
  'the %s codec counts the names of properties before it makes any text',
  async (codec) => {
    const name = 'k'.repeat(2 ** 20)
    const stringify = vi.spyOn(JSON, 'stringify')
    const refused = await roundTrip(
      range(50, () => ({ [name]: 1 })),
      { codec, maxValueSize: 10_000 },
    ).catch((error) => error.code)
    const longest = Math.max(...stringify.mock.results.map(({ value }) => value.length))
    stringify.mockRestore()
    expect([refused, longest < 10_000]).toEqual(['SHELVE_TOO_LARGE', true])
  },
)

test('with the json codec, a schema sees what toJSON gives, and a Date as a Date', async () => {
  const schema = { k: z.object({ price: z.number(), at: z.date() }) }
  expect(await roundTrip({ price: new Money(), at: new Date(0) }, { codec: 'json', schema })).toEqual({
    price: 1250,
    at: '1970-01-01T00:00:00.000Z',
  })
})

test("with writeback, calls give a schema's output, and changes to its input or output are saved", async () => {
  const user = z.object({
    name: z.string().transform((name) => `${name}!`),
    tags: z.array(z.string()).default([]),
  })
  const store = newStore('memory', { writeback: true, schema: { '*': user } })
  await store.write(async (shelf) => {
    expect(await shelf.update('updated', () => ({ name: 'Ada', admin: true }))).toEqual({
      name: 'Ada!',
      tags: [],
    })
    const inputs = {
      changed: { name: 'Bo' },
      read: { name: 'Cy' },
      left: { name: 'Di' },
      late: { name: 'Ed' },
    }
    const written = Promise.all(Object.entries(inputs).map(([key, value]) => shelf.set(key, value)))
    inputs.changed.tags = ['input']
    await written
    expect(await shelf.transaction((nested) => nested.get('left'))).toEqual({ name: 'Di!', tags: [] })
    ;(await shelf.get('read')).tags.push('output')
    await shelf.get('late')
    inputs.late.tags = ['late']
  })
  expect(await objectOf(store)).toEqual({
    updated: { name: 'Ada!', tags: [] },
    changed: { name: 'Bo!', tags: ['input'] },
    read: { name: 'Cy!!', tags: ['output'] },
    left: { name: 'Di!', tags: [] },
    late: { name: 'Ed!', tags: ['late'] },
  })
})

test("a codec's own failure to decode is not put down to damage that a restore would mend", async () => {
  const codec = { encode: String, decode: JSON.parse }
  await expect(roundTrip('text', { codec })).rejects.toThrow(/codec option[^.]*\.$/)
})
