import { readFileSync, writeFileSync } from 'node:fs'
import { toJSON } from '@shelvedb/core'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { shelvedb } from '../support/cli.js'
import { need } from '../support/needs.js'
import { fill, newShelf, objectOf, storeOf, tempFile } from '../support/shelves.js'
import { asPython2, inPython, picklesOf, rewrite, shelfFrom, shelfOfPickles } from './shelves.js'

beforeEach((context) => need(context, 'python3'))

const CLASSES = `
import collections
class Club(set): pass
class Tally(collections.Counter): pass
class Member: pass
Pair = collections.namedtuple("Pair", "a b")
`

test('a container within a tuple keeps a member that points back to the tuple', async () => {
  const file = await shelfFrom(`${CLASSES}
for p in (0, 2, 4):
  for kind in (Club, Tally):
    member = Member(); member.owner = (kind([member]),)
    s.dict[f"{p}{kind}"] = pickle.dumps(member.owner, p)`)
  await rewrite(file)
  const check =
    'print([[member.owner is owner for member in owner[0]] for owner in s.values()] == [[True]] * 6)'
  expect(await inPython(file, CLASSES + check)).toBe('True')
})

test('a set or a mapping that a cycle reaches twice stays one object', async () => {
  const file = await shelfFrom(`${CLASSES}
for kind in (set, collections.Counter, collections.OrderedDict.fromkeys):
  member = Member(); both = kind([member]); member.both = both; member.pair = Pair(both, both)
  s.dict[kind.__name__] = pickle.dumps(member.pair, 3)`)
  await rewrite(file)
  const check = 'print([pair.a is pair.b is next(iter(pair.a)).both for pair in s.values()])'
  expect(await inPython(file, CLASSES + check)).toBe('[True, True, True]')
})

const PARIS = 'from datetime import *; from zoneinfo import ZoneInfo; paris = ZoneInfo("Europe/Paris")\n'
const SECOND_HALF_PAST_TWO = new Date('2023-10-29T01:30Z')

test('a value that protocol 2 would change is written in protocol 4', async () => {
  const file = await shelfFrom(`${PARIS}
for key in ("edited", "error", "fold", "plain"): s.dict[key] = pickle.dumps([datetime(2023, 1, 1, tzinfo=paris)], 2)
s["source"] = [datetime(2023, 10, 29, 2, 30, fold=1, tzinfo=paris), TimeoutError("late"), KeyError("k")]`)
  await storeOf({ filename: file }).write(async (shelf) => {
    const [fold, error, plain] = await shelf.pop('source')
    for (const [key, value] of Object.entries({ fold, error, plain })) await shelf.update(key, () => [value])
    await shelf.update('edited', ([date]) => date.setTime(SECOND_HALF_PAST_TWO) && [date])
  })
  const check = 'for key in sorted(s): print(s.dict[key][1], type(s[key][0]).__name__, s[key][0])'
  expect((await inPython(file, check)).split('\n')).toEqual([
    '4 datetime 2023-10-29 02:30:00+01:00',
    '4 TimeoutError late',
    '4 datetime 2023-10-29 02:30:00+01:00',
    "2 KeyError 'k'",
  ])
})

test('a Date keeps its instant in a protocol that the user chose', async () => {
  const file = await shelfFrom(`${PARIS}s["k"] = datetime(2023, 10, 29, 2, 30, fold=1, tzinfo=paris)`)
  await rewrite(file, undefined, { protocol: 2 })
  expect(await inPython(file, 'print(s.dict["k"][1], s["k"])')).toBe('2 2023-10-29 02:30:00+01:00')
})

test('a new Date is naive only in a value that shows signs of Python 2', async () => {
  const file = await shelfFrom(String.raw`${PARIS}
s.dict["aware"] = pickle.dumps([datetime(2020, 1, 1, tzinfo=timezone.utc)], 2)
s.dict["bare"] = pickle.dumps([], 0)
s.dict["dates"] = b"(cdatetime\ndatetime\n(U\n\x07\xe4\x01\x01\0\0\0\0\0\0tRl."
s.dict["mixed"] = b"(S'a'\ncdatetime\ntimezone\nl."
s.dict["text"] = b"(S'a'\nl."`)
  for (const time of [0, 1000]) await rewrite(file, (list) => [...list, new Date(time)])
  expect(await inPython(file, 'print(*(s[key][-1].tzinfo for key in sorted(s)))')).toBe(
    'UTC UTC None UTC None',
  )
})

const rebuilt = (value) =>
  Array.isArray(value)
    ? value.map(rebuilt)
    : value.constructor === Object
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, rebuilt(item)]))
      : value

test.each([
  ['gives its input', (value) => value],
  ['builds a new value', rebuilt],
])('a schema that %s keeps str, unicode and floats', async (_name, output) => {
  const file = await shelfOfPickles({ k: "(dS's'\nS'\\xc3\\xa9'\nsVu\n(Va\n(dVw\nV\xe9\nsF1.0\nls." })
  const schema = { '*': { '~standard': { validate: (value) => ({ value: output(value) }) } } }
  await storeOf({ filename: file, schema }).write(async (shelf) => {
    const value = Object.assign(await shelf.get('k'), { n: 2 })
    for (const key of ['k', 'moved']) await shelf.set(key, value)
  })
  const expected = String.raw`2 {b's': b'\xc3\xa9', 'u': ['a', {'w': '\xe9'}, 1.0], b'n': 2}`
  expect(await asPython2(file)).toEqual([`k ${expected}`, `moved ${expected}`])
})

test('whole floats take next to no room in a record, and come back from it', async () => {
  const values = `values = {"all": [0.0] * 20_000, "runs": [1] * 9000 + [1.0, None] * 2000 + [1], "map": {1.0: 2, 2: 2.0, (3,): 3.0},
  "set": {4.0, 5}, "dict": {"a": 1.0, "9": 1, "b": 2.0}, "instance": Account(7.0, 7)}\n`
  const file = await shelfFrom(`${values}s.update(values)`)
  const converted = storeOf(newShelf('lmdb', { maxValueSize: 41_000 }))
  await fill(converted, Object.entries(await objectOf(storeOf({ filename: file }))))
  await fill(storeOf({ filename: file }), Object.entries(await objectOf(converted)))
  expect(
    await inPython(file, `${values}print([key for key in s if shape(s[key]) != shape(values[key])])`),
  ).toBe('[]')
})

test('a dump spells whole floats as JSON numbers, and import keeps them', async () => {
  const values = `values = {"a": {"price": 10.0, "n": 1, "text": '"1.0', "rows": [[-2.0, 2, 2.5]]}, "b": {"$": "number", "v": "1.0"},
  "c": {"$": "Object", "v": 1.0}, "d": {"tags": {3.0}, "price": 10.0}}\n`
  const [dump, copy] = [tempFile('dump.jsonl'), await shelfFrom('')]
  const { stdout } = await shelvedb('export', await shelfFrom(`${values}s.update(values)`))
  const lines = stdout.trim().split('\n')
  expect([lines[0], lines[3]]).toEqual([
    String.raw`{"key":"a","value":{"price":10.0,"n":1,"text":"\"1.0","rows":[[-2.0,2,2.5]]}}`,
    '{"key":"d","rich":{"tags":{"$":"Set","v":[3.0]},"price":10.0}}',
  ])
  writeFileSync(dump, `${lines.join('\n')}\n{"key":"e","value":{"$":"Date","v":[1e2]},"expiresAt":null}\n`)
  await shelvedb('import', copy, dump, '--force')
  expect(
    await inPython(copy, `${values}print(shape({key: s[key] for key in values}) == shape(values), s["e"])`),
  ).toBe("True {'$': 'Date', 'v': [100.0]}")
})

test('toJSON shows whole floats only when asked', async () => {
  const { k } = await objectOf(storeOf({ filename: await shelfFrom('s["k"] = {"price": 10.0}') }))
  expect([k].map(toJSON)).toEqual([{ price: 10 }])
  expect(toJSON(k, { floats: true })).toEqual({ price: { $: 'number', v: '10.0' } })
})

test('nothing of a deleted key is stored or exported', async () => {
  const file = await shelfFrom('s["k"] = {"alice": 987654.0, "bob": 1.0, "2": 1, "1": 1}')
  const { k } = await objectOf(storeOf({ filename: file }))
  delete k.alice
  const options = newShelf('dumb', { codec: 'structured' })
  await fill(storeOf(options), [['k', k]])
  const stored = readFileSync(`${options.filename}.dat`, 'latin1')
  for (const text of [stored, (await shelvedb('export', options.filename)).stdout]) {
    expect(text).toContain('bob')
    expect(text).not.toMatch(/alice|987654/)
  }
})

test('equal ints and floats keep their types when an edit at either end moves them', async () => {
  const edits = [
    ['[0, 0.0, 5]', (list) => list.shift(), '[0.0, 5]'],
    ['[0.0, 7, 0]', (list) => list.shift(), '[7, 0]'],
    ['[0.0, 7, 0]', (list) => list.pop(), '[0.0, 7]'],
    ['[3, 2.5, 0.0]', (list) => list.unshift(0), '[0, 3, 2.5, 0.0]'],
    ['[0, 0.0, 5]', (list) => list.push(list.shift() + 9), '[0.0, 5, 9]'],
    ['[0.0, 5, 0]', (list) => list.unshift(list.pop() + 9), '[9, 0.0, 5]'],
    ['[1, 0.0, 7, 0]', (list) => list.splice(1, 1), '[1, 7, 0]'],
    ['[5.0, 7]', (list) => list.unshift(1) && list.push(5), '[1, 5.0, 7, 5]'],
    ['[2.0, 1, 2]', (list) => list.sort(), '[1, 2.0, 2]'],
  ]
  const file = await shelfFrom(edits.map(([list], index) => `s["${index}"] = ${list}`).join('\n'))
  await rewrite(file, (list, key) => {
    edits[key][1](list)
    return list
  })
  expect((await inPython(file, 'for key in sorted(s): print(s[key])')).split('\n')).toEqual(
    edits.map((edit) => edit[2]),
  )
})

test('copied text in a one-byte encoding takes a few decodings for each string, not a table of its own', async () => {
  const texts = Array.from({ length: 1000 }, (_, index) => `S'\\xe9${index}'\n`)
  const file = await shelfOfPickles({ k: `(${texts.join('')}l.` })
  const before = await rewrite(file, undefined, { encoding: 'windows-1252' }).then(() => picklesOf(file))
  const decode = vi.spyOn(TextDecoder.prototype, 'decode')
  onTestFinished(() => decode.mockRestore())
  await rewrite(file, (list) => [...list], { encoding: 'windows-1252' })
  expect(decode.mock.calls.length).toBeGreaterThan(texts.length)
  expect(decode.mock.calls.length).toBeLessThan(20 * texts.length)
  expect(await picklesOf(file)).toEqual(before)
})

test('a str and a unicode key that read alike are both written back, and deleted together', async () => {
  const dict = "(dS'\\xc3\\xa9'\nF1.0\nsV\xe9\nI2\nsS'n'\nI0\ns."
  const set = "c__builtin__\nset\n((S'\\xc3\\xa9'\nV\xe9\nltR."
  const file = await shelfOfPickles({ deleted: dict, kept: dict, set })
  const changes = { deleted: (record) => delete record.é, kept: (record) => record.n++, set: () => {} }
  for (const _round of [1, 2]) {
    await rewrite(file, (value, key) => {
      changes[key](value)
      return value
    })
  }
  const [deleted, kept, members] = await asPython2(file)
  expect([deleted, kept, members.match(/b?'.*?'/g).sort()]).toEqual([
    "deleted 2 {b'n': 0}",
    String.raw`kept 2 {b'\xc3\xa9': 1.0, '\xe9': 2, b'n': 2}`,
    [String.raw`'\xe9'`, String.raw`b'\xc3\xa9'`],
  ])
})

test('a time in a zone of zoneinfo or pytz reads as it does in Python', async (context) => {
  need(context, 'python3-tz')
  const file = await shelfFrom(`${PARIS}import pytz
zones = [make(name) for make in (ZoneInfo, pytz.timezone) for name in ("Europe/Paris", "UTC", "Etc/GMT+5", "Etc/GMT-14")]
s["times"] = [time(1, tzinfo=zone) for zone in [*zones, pytz.FixedOffset(-90), timezone(timedelta(microseconds=-5))]]
s["texts"] = [str(value) for value in s["times"]]`)
  const { times, texts } = await objectOf(storeOf({ filename: file }))
  expect(times.map(String)).toEqual(texts)
})
