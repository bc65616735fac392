import { inspect } from 'node:util'
import { fromJSON, PythonObject, toJSON } from '@shelvedb/core'
import { beforeEach, expect, test } from 'vitest'
import { need } from '../support/needs.js'
import { python } from '../support/python.js'
import { code, fill, newStore, objectOf, range, repeats, storeOf } from '../support/shelves.js'
import { asPython2, inPython, picklesOf, rewrite, shelfFrom, shelfOfPickles } from './shelves.js'

beforeEach((context) => need(context, 'python3'))

const exported = (value) => fromJSON(JSON.parse(JSON.stringify(toJSON(value, { floats: true }))))

const CYCLES = `
import collections
class Row(list): pass
class Club(set): pass
class Sealed(frozenset): pass
class Index(dict): pass
class Tally(collections.Counter): pass
class Member: pass
class Paired(dict):
  def __reduce__(self): return Paired, ([list(pair) for pair in self.items()],)
class Keeper:
  def __init__(self, kept): self.kept = kept
  def __reduce__(self): return Keeper, (self.kept,)
def group(kind, size=3):
  members = [Member() for _ in range(size)]
  made = kind(dict(enumerate(members)) if issubclass(kind, dict) else members)
  for member in members: member.group = made
  return made
def groups():
  made = {kind.__name__: group(kind) for kind in (Row, Club, Sealed, Index, Tally, Paired, set, Keeper)}
  made["Keeper"].kept[0].all = made["Keeper"].kept
  made["dicts"] = Row([{}, [1, 2]]); made["dicts"][0]["row"] = made["dicts"][1][0] = made["dicts"]
  made["itself"] = Keeper([]); made["itself"].kept.append(made["itself"])
  return made
def sound(name, value):
  if name == "dicts": return value[0]["row"] is value and value[1][0] is value
  if name == "itself": return value.kept == [value]
  if name == "Keeper" and value.kept[0].all is not value.kept: return False
  members = value.kept if name == "Keeper" else value.values() if isinstance(value, dict) else value
  return [member.group is value for member in members] == [True] * 3
`

test.each(repeats(range(6), [0, 4]))(
  'a container keeps the members that point back to it, in protocol %i',
  async (protocol) => {
    const file = await shelfFrom(`${CYCLES}\nfor p in range(6): s.dict[str(p)] = pickle.dumps(groups(), p)`)
    await rewrite(file, exported, { protocol })
    await rewrite(file, undefined, { protocol })
    const check = 'print([(p, name) for p in s for name, value in s[p].items() if not sound(name, value)])'
    expect(await inPython(file, CYCLES + check)).toBe('[]')
  },
)

test('a set, or a subclass of it, may have as many such members as Python can pickle', async () => {
  const file = await shelfFrom(`${CYCLES}\ns.update(plain=group(set, 2000), club=group(Club, 120))`)
  await rewrite(file)
  expect(await inPython(file, `${CYCLES}print(len(s["plain"]), len(s["club"]))`)).toBe('2000 120')
})

const FLOATS = `
import collections
class Table(dict): pass
class Row(list): pass
class Gauge:
  def __getstate__(self): return self.level
  def __setstate__(self, level): self.level = level
def floats():
  gauge = Gauge(); gauge.level = 2.0
  return [{"a": 1.0, "b": 1, "9": [0.0, 0, -0.0, (3.0, 3)]}, {1.0: 2, 2: 2.0}, {4.0, 5}, frozenset([6.0]), Account(7.0, 7),
    collections.OrderedDict(a=8.0), collections.Counter(a=1.0), Table({1.0: 1.0}), Row([1, 1.0]), gauge, 2.0 ** 60]
`

test.each(repeats(range(6), [0, 4]))(
  'whole floats from protocol %i stay floats, through an export too',
  async (protocol) => {
    const file = await shelfFrom(
      `${FLOATS}\ns.dict["k"] = pickle.dumps(floats(), ${protocol}); s["alone"] = 3.0`,
    )
    await rewrite(file, exported)
    expect(await inPython(file, `${FLOATS}print(shape(s["k"]) == shape(floats()), s["alone"])`)).toBe(
      'True 3.0',
    )
  },
)

test('a float stays one when it moves within its list, and a new whole number is an int', async () => {
  const changes = {
    pushed: (list) => list.push(2, 7),
    replaced: (list) => list.fill(9, 0, 1),
    shifted: (list) => list.shift(),
    sorted: (list) => list.sort(),
    unshifted: (list) => list.unshift(0),
    record: (record) => Object.assign(record, { changed: 3, added: 1 }),
  }
  const file =
    await shelfFrom(`for key in ${JSON.stringify(Object.keys(changes))}: s[key] = [5.0, 2, 2.0, 1.0]
s["record"] = {"kept": 1.0, "changed": 2.0}`)
  await storeOf({ filename: file, writeback: true }).write(async (shelf) => {
    for (const [key, change] of Object.entries(changes)) change(await shelf.get(key))
  })
  expect((await inPython(file, 'for key in sorted(s): print(s[key])')).split('\n')).toEqual([
    '[5.0, 2, 2.0, 1.0, 2, 7]',
    "{'kept': 1.0, 'changed': 3, 'added': 1}",
    '[9, 2, 2.0, 1.0]',
    '[2, 2.0, 1.0]',
    '[1.0, 2, 2.0, 5.0]',
    '[0, 5.0, 2, 2.0, 1.0]',
  ])
})

test("every name that Python maps between 2 and 3 is mapped alike, and Python 2's own comes back", async () => {
  const [up, down] = JSON.parse(
    await python(`from _compat_pickle import *
def table(names, modules): return [*names.items(), *(((a, "Thing"), (b, "Thing")) for a, b in modules.items())]
print(json.dumps([table(NAME_MAPPING, IMPORT_MAPPING), table(REVERSE_NAME_MAPPING, REVERSE_IMPORT_MAPPING)]))`),
  )
  // These two are also what Python 3 calls its `str` and `int`, but it writes those as `unicode` and `long`.
  up.push(
    ...['str', 'int'].map((name) => [
      ['__builtin__', name],
      ['builtins', name],
    ]),
  )
  const namesIn = (pickle) => Array.from(pickle.matchAll(/c([\w.]+)\n(\w+)\n/g), (match) => match.slice(1))
  const file = await shelfOfPickles({ old: `(${up.map(([old]) => `c${old.join('\n')}\n`).join('')}l.` })
  await rewrite(file, exported, { protocol: 0 })
  const store = storeOf({ filename: file, protocol: 0 })
  const { old } = await objectOf(store)
  expect(old.map(({ module, className }) => [module, className])).toEqual(up.map((pair) => pair[1]))
  await fill(store, [['new', down.map(([name]) => new PythonObject(...name, 'reference'))]])
  const written = await picklesOf(file)
  expect(namesIn(written.old)).toEqual(up.map((pair) => pair[0]))
  expect(namesIn(written.new)).toEqual(down.map((pair) => pair[1]))
})

/** As Python 2 pickles `{'name': 'café', u'title': u'café', 'tags': ['a', u'a']}`. */
const RECORD = "(dS'name'\nS'caf\\xc3\\xa9'\nsVtitle\nVcaf\xe9\nsS'tags'\n(S'a'\nVa\nls."

test('a value from Python 2 goes back in a protocol that it reads, with its str and unicode', async () => {
  const file = await shelfOfPickles({
    copied: "(dS'a'\nS'\\xc3\\xa9'\ns.",
    edited: RECORD,
    number: 'I1\n.',
    str: "S'abc'\n.",
    unicode: 'Vabc\n.',
    young: '\x80\x03K\x01.',
  })
  const changes = {
    copied: (record) => ({ ...record, b: 'ü' }),
    edited: (record) => Object.assign(record, { name: 'plain', added: 'ü' }),
    number: (number) => number + 1,
  }
  await rewrite(file, (value, key) => changes[key]?.(value) ?? value)
  await storeOf({ filename: file }).write(async (shelf) => {
    await shelf.set('moved', await shelf.get('copied'))
    await shelf.set('new', 'abc')
  })
  expect(await asPython2(file)).toEqual([
    String.raw`copied 2 {b'a': b'\xc3\xa9', b'b': b'\xc3\xbc'}`,
    String.raw`edited 2 {b'name': b'plain', 'title': 'caf\xe9', b'tags': [b'a', 'a'], b'added': '\xfc'}`,
    String.raw`moved 2 {b'a': b'\xc3\xa9', b'b': b'\xc3\xbc'}`,
    "new 4 'abc'",
    'number 2 2',
    "str 2 b'abc'",
    "unicode 2 'abc'",
    'young 4 1',
  ])
})

test.each([
  [
    { protocol: 0 },
    RECORD,
    String.raw`k 0 {b'name': b'caf\xc3\xa9', 'title': 'caf\xe9', b'tags': [b'a', 'a']}`,
  ],
  [{ protocol: 4 }, RECORD, String.raw`k 4 {'name': 'caf\xe9', 'title': 'caf\xe9', 'tags': ['a', 'a']}`],
  [{ encoding: 'windows-1252' }, "S'\\x80'\n.", String.raw`k 2 b'\x80'`],
  [{ encoding: 'shift_jis' }, "(S'\\x82\\xa0'\nl.", String.raw`k 2 [b'\x82\xa0']`],
])("Python 2's text is written back as %j asks", async (options, pickle, expected) => {
  const file = await shelfOfPickles({ k: pickle })
  await rewrite(file, undefined, options)
  expect(await asPython2(file)).toEqual([expected])
})

test('writeback leaves alone a Python 2 value that was only read, and an export shows it as plain data', async () => {
  const file = await shelfOfPickles({ k: RECORD })
  const value = await storeOf({ filename: file, writeback: true }).write((shelf) => shelf.get('k'))
  expect([await picklesOf(file), toJSON(value)]).toEqual([
    { k: RECORD },
    { name: 'café', title: 'café', tags: ['a', 'a'] },
  ])
})

test('an attribute set on a PythonObject is refused, and one set in its state is stored', async () => {
  const file = await shelfFrom('s["k"] = [Account("Ada", 1)]')
  const { k } = await objectOf(storeOf({ filename: file }))
  k[0].name = 'Grace'
  for (const store of [storeOf({ filename: file }), newStore('memory')]) {
    await expect(fill(store, [['k', k]])).rejects.toMatchObject({
      ...code('INVALID_VALUE'),
      message: expect.stringMatching(/value\[0\].*state\["name"\]/),
    })
  }
  await rewrite(file, ([account]) => Object.assign(account.state, { name: 'Grace' }) && account)
  expect(await inPython(file, 'print(s["k"].name)')).toBe('Grace')
})

const CHAINS = `
import collections
sys.setrecursionlimit(10_000)
class Table(dict): pass
Link = collections.namedtuple("Link", "next")
KINDS = {"state": (lambda rest: Account(1.0, rest), lambda link: link.credit), "args": (Link, lambda link: link.next),
  "entries": (lambda rest: Table(next=rest), lambda link: link["next"])}
def chain(kind, length):
  head = None
  for _ in range(length): head = KINDS[kind][0](head)
  return head
def length(kind, head): return 0 if head is None else 1 + length(kind, KINDS[kind][1](head))
`

test('a chain of instances that can be read can be exported, converted and written back', async () => {
  const file = await shelfFrom(`${CHAINS}\nfor kind in KINDS: s[kind] = chain(kind, 499)`)
  const converted = newStore('memory')
  await fill(converted, Object.entries(await objectOf(storeOf({ filename: file }))))
  const values = await objectOf(converted)
  await rewrite(file, (_value, key) => exported(values[key]))
  expect(await inPython(file, `${CHAINS}print([length(kind, s[kind]) for kind in KINDS])`)).toBe(
    '[499, 499, 499]',
  )
  const link = Object.assign(new PythonObject('make', 'Link'), { args: [[[values.args]]] })
  await expect(fill(storeOf({ filename: file }), [['k', link]])).rejects.toMatchObject(code('TOO_LARGE'))
  const longer = await shelfFrom(`${CHAINS}\ns["k"] = chain("state", 501)`)
  await expect(objectOf(storeOf({ filename: longer }))).rejects.toMatchObject(code('TOO_LARGE'))
})

test("a datetime in any of pytz's kinds of zone is a Date, and keeps that zone", async (context) => {
  need(context, 'python3-tz')
  const zones =
    'import datetime, pytz\nzones = [pytz.FixedOffset(-90), *map(pytz.timezone, "GMT Etc/UTC Etc/GMT+5 EST Europe/Paris".split())]\n'
  const file = await shelfFrom(
    `${zones}s["k"] = [zone.localize(datetime.datetime(2024, 7, 1, 12)) for zone in zones]`,
  )
  expect((await objectOf(storeOf({ filename: file }))).k).toEqual(
    ['13:30', '12:00', '12:00', '17:00', '17:00', '10:00'].map((time) => new Date(`2024-07-01T${time}Z`)),
  )
  await rewrite(file, (dates) => dates.map((date) => date.setUTCDate(2) && date))
  const check =
    'print(s["k"] == [zone.localize(datetime.datetime(2024, 7, 2, 12)) for zone in zones], {d.hour for d in s["k"]})'
  expect(await inPython(file, zones + check)).toBe('True {12}')
})

test('dates, times, spans, decimals and UUIDs read as they do in Python', async () => {
  const file = await shelfFrom(`from datetime import *; from decimal import Decimal; from uuid import UUID
values = [date(7, 2, 3), time(), time(23, 5, 9, 40, fold=1), time(1, tzinfo=timezone(timedelta(minutes=-90))), time(1, tzinfo=timezone.utc),
  timedelta(), timedelta(1, 3661), timedelta(microseconds=-1), timedelta(-40), Decimal("-1.50"), Decimal("1e30"), UUID(int=42), UUID(int=2**128 - 1)]
for p in (0, 4): s.dict[str(p)] = pickle.dumps(values, p)
s.update(texts=[str(value) for value in values], other=Account("Ada", 1))`)
  const found = await objectOf(storeOf({ filename: file }))
  for (const values of [found[0], exported(found[4])]) expect(values.map(String)).toEqual(found.texts)
  expect(inspect({ due: found[4][0] })).toBe('{ due: [datetime.date: 0007-02-03] }')
  expect([String(found.other), inspect(found.other)]).toEqual([
    '[make.Account]',
    expect.stringContaining("name: 'Ada'"),
  ])
})

test('the error for a value that is no pickle points to the dbm API', async () => {
  const file = await shelfOfPickles({ k: 'www.python.org' })
  await expect(objectOf(storeOf({ filename: file }))).rejects.toThrow('dbm API')
})

test.each(['\x02', '\x02\x02', '\x02\0\0\0\x09{}'])(
  "the error for bytes that only begin like a record of ShelveDB's says that they are cut off: %j",
  async (bytes) => {
    const file = await shelfOfPickles({ k: bytes })
    await expect(objectOf(storeOf({ filename: file }))).rejects.toThrow('cut off')
  },
)
