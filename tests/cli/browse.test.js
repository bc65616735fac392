import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { PythonObject } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { expect, onTestFinished, test } from 'vitest'
import { useChromium } from '../support/browser.js'
import { CLI, shelvedb } from '../support/cli.js'
import { garble } from '../support/damage.js'
import { send } from '../support/http.js'
import { need } from '../support/needs.js'
import { copyOfFixture, python } from '../support/python.js'
import {
  fill,
  forBackends,
  newShelf,
  numbered,
  PYTHON_FORMATS,
  range,
  repeats,
  SHARED_BACKENDS,
  storeOf,
  tempFile,
} from '../support/shelves.js'

const pageAt = useChromium()

async function browse(filename) {
  const child = spawn(process.execPath, [CLI, 'browse', filename], { stdio: ['ignore', 'pipe', 'inherit'] })
  onTestFinished(() => void child.kill('SIGKILL'))
  const url = String((await once(child.stdout, 'data'))[0]).trim()
  return {
    url,
    child,
    ask: async (name, query) => (await send(`${url}${name}?${new URLSearchParams(query)}`)).body,
  }
}

async function shelfWith(entries, backend = 'lmdb', more = {}) {
  const options = newShelf(backend, more)
  const store = storeOf(options)
  await fill(store, entries)
  return { store, ...options }
}

forBackends(repeats(SHARED_BACKENDS, ['dumb']), (backend) => {
  test('it shows the shelf, its keys by the page and a value, and holds no lock while it follows one', async () => {
    const { store, filename } = await shelfWith([...numbered(150, (n) => ({ n })), ['other', 1]], backend, {
      lockTimeout: 2000,
    })
    const { url, ask } = await browse(filename)
    expect(await ask('stats')).toMatchObject({ backend, keys: 151 })
    expect(await ask('keys', { prefix: 'k' })).toMatchObject({
      keys: numbered(100).map(([key]) => key),
      more: true,
    })
    expect(await ask('keys', { prefix: 'k', after: 'k000148' })).toMatchObject({
      keys: ['k000149'],
      more: false,
    })
    const events = (await fetch(`${url}changes?key=k000007`)).body.getReader()
    const valueEvent = async () => {
      while (!Buffer.from((await events.read()).value).includes('event: value'));
    }
    await valueEvent()
    await store.set('k000007', { n: 'changed' })
    await valueEvent()
    expect((await ask('value', { key: 'k000007' })).tree.members).toMatchObject([
      { label: 'n', text: '"changed"' },
    ])
    await events.cancel()
  })

  test('in Chromium, a key is found, shown in the words of its language, followed and left by Back', async (context) => {
    const { store, filename } = await shelfWith([...numbered(3), ['two\nlines', [null]]], backend)
    const { page, errors, textOf } = await pageAt(context, (await browse(filename)).url)
    await textOf('#facts').toContain(`${backend} · 4 keys`)
    await page.getByRole('searchbox').fill('two\\nl')
    await textOf('#place').toBe('1–1')
    await page.getByRole('link').click()
    await textOf('#tree').toBe(PYTHON_FORMATS.includes(backend) ? '1 itemlist0None' : '1 itemArray0null')
    await store.set('two\nlines', 'changed')
    await textOf('#tree').toBe('"changed"')
    await page.goBack()
    await textOf('#key').toBe('Choose a key')
    await store.delete('two\nlines')
    await textOf('#place').toBe('No keys')
    await textOf('main').toMatch(/^\s*Choose a key\s*Its value is shown here, and follows changes.\s*$/)
    expect(errors).toEqual([])
  })
})

test('it listens on loopback only, wants its token and its own Host, only reads, and ends cleanly', async (context) => {
  need(context, '/proc')
  const { filename } = await shelfWith([['secret', 1]])
  const [{ url, child }, other] = await Promise.all([browse(filename), browse(filename)])
  const { origin, port, pathname } = new URL(url)
  const listening = readFileSync('/proc/net/tcp', 'utf8').match(
    new RegExp(`\\w+(?=:${Number(port).toString(16).toUpperCase().padStart(4, '0')} 0{8}:0000 0A)`, 'g'),
  )
  expect([origin, listening]).toEqual([`http://127.0.0.1:${port}`, ['0100007F']])
  const statusOf = async (...args) => (await send(...args)).status
  for (const path of ['/', '/keys', `${new URL(other.url).pathname}keys`, `${pathname.slice(0, -2)}/keys`])
    expect(await statusOf(origin + path)).toBe(403)
  expect(await statusOf(`${url}keys`, 'GET', { headers: { host: `rebound.test:${port}` } })).toBe(403)
  expect([
    await statusOf(`${url}keys`, 'POST'),
    await statusOf(`${url}..%2Fcli.mjs`),
    await statusOf(url.slice(0, -1)),
  ]).toEqual([405, 404, 308])
  expect(await shelvedb('browse', filename, '--port', port)).toMatchObject({
    status: 7,
    stderr: expect.stringContaining('--port'),
  })
  child.kill('SIGINT')
  expect(await once(child, 'exit')).toEqual([0, null])
})

test('a huge value is sent in small parts, and a damaged value or key does not stop the rest', async () => {
  const huge = { text: '😀'.repeat(2 ** 20), list: Array(200_000).fill(1), bytes: Buffer.alloc(2 ** 22) }
  const { filename } = await shelfWith([['huge', huge]])
  const raw = await dbm.open(filename, 'w')
  await Promise.all([raw.set('damaged', '\x01{'), raw.set(Buffer.from([0x65, 0xfe]), '\x011'), raw.close()])
  const { ask } = await browse(filename)
  expect(await ask('keys')).toEqual({ keys: ['damaged', 'huge'], more: false, skipped: 1 })
  expect(await ask('value', { key: 'damaged' })).toEqual({
    exists: true,
    problem: expect.stringContaining('Cannot read'),
  })
  const { tree } = await ask('value', { key: 'huge', folds: '{"/0":2,"/1":100,"/2":100}' })
  expect([tree.members.map(({ members }) => members.length), JSON.stringify(tree).length < 40_000]).toEqual([
    [2, 100, 100],
    true,
  ])
})

test('a shelf that Python wrote opens, and its objects read naturally', async () => {
  const price = Object.assign(new PythonObject('decimal', 'Decimal'), { args: ['19.99'] })
  const filename = copyOfFixture('python-shelves/py3.6-dumb-p3')
  await storeOf({ filename }).set(
    'order',
    Object.assign(new PythonObject('shop', 'Order', 'new'), { state: { price } }),
  )
  const { ask } = await browse(filename)
  expect((await ask('value', { key: 'order' })).tree).toMatchObject({
    type: 'shop.Order',
    members: [{ label: 'price', type: 'decimal.Decimal', text: '19.99' }],
  })
  for (const key of (await ask('keys')).keys)
    expect([key, (await ask('value', { key })).problem]).toEqual([key, undefined])
})

/** Has Python store each expression, and returns each as the viewer shows it: a line for every row. */
async function shownFromPython(setup, expressions) {
  const filename = tempFile()
  const stores = expressions.map((expression, at) => `  shelf['${at}'] = ${expression}`)
  await python(
    `import shelve, sys, dbm.dumb\n${setup}\nwith shelve.Shelf(dbm.dumb.open(sys.argv[1], 'c')) as shelf:\n${stores.join('\n')}`,
    filename,
  )
  const { ask } = await browse(filename)
  const rows = ({ label, text, type, members = [] }) => [
    `${label === undefined ? '' : `${label}: `}${text} | ${type}`,
    ...members.flatMap(rows),
  ]
  const shown = {}
  for (const [key, expression] of expressions.entries())
    shown[expression] = rows((await ask('value', { key })).tree)
  return shown
}

const PACKED = expect.stringContaining('07 e8 03 01')

test("Python's times are shown on their own clock, with microseconds and their zone", async (context) => {
  need(context, 'python3', 'python3-tz', 'python3-dateutil')
  const setup = `from datetime import *
from zoneinfo import ZoneInfo
from dateutil import tz
import pytz
class Mars(tzinfo): pass
class Stamp(datetime): pass
class Blob(bytes): pass
packed = datetime(2024, 3, 1).__reduce__()[1][0]
night = lambda zone: datetime(2024, 3, 1, 2, tzinfo=zone)`
  const datetime = (text) => [`${text} | datetime.datetime`]
  const expected = {
    'datetime(2024, 3, 1, 9, 30, 15, 123456)': datetime('2024-03-01 09:30:15.123456 (naive)'),
    'datetime(1, 1, 1, fold=1)': datetime('0001-01-01 00:00:00 (naive, fold=1)'),
    'night(timezone(timedelta(hours=-5)))': datetime('2024-03-01 02:00:00-05:00'),
    "night(timezone(timedelta(hours=5.5), 'IST'))": datetime('2024-03-01 02:00:00+05:30 (IST)'),
    "night(ZoneInfo('Asia/Tokyo'))": datetime('2024-03-01 02:00:00+09:00 (Asia/Tokyo)'),
    "datetime(2024, 10, 27, 2, 30, fold=1, tzinfo=ZoneInfo('Europe/Paris'))": datetime(
      '2024-10-27 02:30:00+01:00 (Europe/Paris, fold=1)',
    ),
    "pytz.timezone('Asia/Tokyo').localize(night(None))": datetime('2024-03-01 02:00:00+09:00 (Asia/Tokyo)'),
    "night(tz.gettz('Asia/Tokyo'))": datetime('2024-03-01 02:00:00 (Asia/Tokyo)'),
    'night(tz.tzoffset(None, -3600))': datetime('2024-03-01 02:00:00-01:00'),
    'night(tz.UTC)': datetime('2024-03-01 02:00:00+00:00'),
    "night(tz.tzstr('EST5EDT'))": datetime('2024-03-01 02:00:00 (EST5EDT)'),
    'night(Mars())': datetime('2024-03-01 02:00:00 (__main__.Mars)'),
    'Stamp(2024, 3, 1, 2)': ['2024-03-01 02:00:00 (naive) | __main__.Stamp'],
    'ValueError(packed)': [
      '1 field | builtins.ValueError',
      '(args): 1 item | list',
      '0: 10 bytes | bytes',
      PACKED,
    ],
    'Blob(packed)': ['1 field | __main__.Blob', '(args): 1 item | list', '0: 10 bytes | bytes', PACKED],
    "time(2, 0, 0, 5, tz.gettz('Asia/Tokyo'))": ['02:00:00.000005 (Asia/Tokyo) | datetime.time'],
    "time(2, tzinfo=ZoneInfo('Asia/Tokyo'))": ['02:00:00 (Asia/Tokyo) | datetime.time'],
    "[night(ZoneInfo('Asia/Tokyo')) for _ in 'ab']": [
      '2 items | list',
      ...range(2, (at) => `${at}: ${datetime('2024-03-01 02:00:00+09:00 (Asia/Tokyo)')}`),
    ],
  }
  expect(await shownFromPython(setup, Object.keys(expected))).toEqual(expected)
})

test("Python's values are shown in Python's order, and with Python's types", async (context) => {
  need(context, 'python3')
  const setup = `import collections, enum, pathlib
class Color(enum.Enum):
  RED = 1
  def __reduce_ex__(self, protocol): return getattr, (Color, self.name)
class Size(enum.Enum):
  BIG = 2
  def __reduce_ex__(self, protocol): return Size, (self.value,)
class Item:
  def __init__(self): self.price = 10.0
class Odd:
  def __reduce__(self): return getattr, (Item, ['a', 'b'])
pair = (1.0, 1)`
  const expected = {
    "{'30': None, '20': True, 'a': 'x'}": [
      '3 entries | dict',
      '"30": None | NoneType',
      '"20": True | bool',
      'a: "x" | str',
    ],
    "(10.0, 10, 2**70, 1e20, -0.0, float('-inf'))": [
      '6 items | tuple',
      '0: 10.0 | float',
      '1: 10 | int',
      '2: 1180591620717411303424 | int',
      '3: 1e+20 | float',
      '4: -0.0 | float',
      '5: -inf | float',
    ],
    '{pair: 2.0, 3.0: frozenset([4.0]), Color.RED: bytearray(), (5,): b""}': [
      '4 entries | dict',
      '(1.0, 1): 2.0 | float',
      '3.0: 1 item | frozenset',
      '0: 4.0 | float',
      'Color.RED: 0 bytes | bytearray',
      '(5,): 0 bytes | bytes',
    ],
    '[pair, pair]': [
      '2 items | list',
      ...range(2).flatMap((at) => [`${at}: 2 items | tuple`, '0: 1.0 | float', '1: 1 | int']),
    ],
    "collections.Counter('a')": ['1 entry | Counter', 'a: 1 | int'],
    'Color.RED': ['Color.RED | __main__.Color'],
    'Size.BIG': ['Size(2) | __main__.Size'],
    '1 + 2j': ['complex(1.0, 2.0) | builtins.complex'],
    'Item()': ['1 field | __main__.Item', 'price: 10.0 | float'],
    'Odd()': expect.arrayContaining(['1 field | builtins.getattr', '1: "b" | str']),
    '-10**9000': ['a negative number of about 9,000 digits | int'],
    'float(10)': ['10 | int or float'],
  }
  expect(await shownFromPython(setup, Object.keys(expected))).toEqual(expected)
})

test('in Chromium, a page that is left open does not keep plain Python out of a gdbm shelf that stays the same', async (context) => {
  need(context, 'libgdbm', 'python3-gdbm', '/proc')
  const { filename } = await shelfWith(numbered(2), 'gnu')
  const { textOf } = await pageAt(context, `${(await browse(filename)).url}#key=k000001`)
  await textOf('#tree').toContain('1')
  await textOf('#facts').toContain('2 keys')
  // Whoever has the file open keeps Python out. So wait for several of the viewer's polls to pass without an open.
  const write = `import ctypes, dbm.gnu, os, pickle, select, sys
libc, IN_OPEN = ctypes.CDLL(None), 0x20
opens = libc.inotify_init()
assert libc.inotify_add_watch(opens, sys.argv[1].encode(), IN_OPEN) > 0
for _ in range(30):
  if not select.select([opens], [], [], 0.7)[0]: break
  os.read(opens, 4096)
else: sys.exit('The viewer keeps opening the file')
with dbm.gnu.open(sys.argv[1], 'w') as db: db['k000001'] = pickle.dumps('from Python')`
  await python(write, filename)
  await textOf('#tree').toBe('"from Python"')
})

test('in Chromium, one step reaches any part of a long list or text, and a text is copied as it is stored', async (context) => {
  const address = `https://example.com/?${'q=1&'.repeat(700)}\t\r\n\u202e.`
  const { filename } = await shelfWith([
    ['address', address],
    ['list', range(50_000, (n) => `item ${n}`)],
    ['text', `${'😀'.repeat(2_500_000)}the end`],
  ])
  const { page, errors, textOf } = await pageAt(context, `${(await browse(filename)).url}#key=list`)
  const inView = (text) =>
    expect
      .poll(() =>
        page.getByText(text).evaluate((found) => {
          const { bottom } = found.getBoundingClientRect()
          return bottom > 0 && bottom <= innerHeight
        }),
      )
      .toBe(true)
  await page.getByRole('button', { name: 'End' }).click()
  await inView('"item 49999"')
  await page.getByLabel('Go to').fill('25000')
  await page.keyboard.press('Enter')
  await inView('"item 25000"')
  await page.getByRole('button', { name: 'Show earlier (25,000 before)' }).click()
  await textOf('#tree .members .row').toContain('"item 24900"')
  await page.getByRole('link', { name: 'text' }).click()
  await textOf('#about').toMatch(/^string/)
  await page.getByRole('button', { name: 'End' }).click()
  await inView('the end')
  await page.getByRole('link', { name: 'address' }).click()
  await textOf('#tree').toContain('q=1')
  const selected = await page.locator('.members').evaluate((members) => {
    getSelection().selectAllChildren(members)
    return String(getSelection())
  })
  expect([selected, errors]).toEqual([address, []])
})

test('in Chromium, a reload keeps the index, the search, the page and what is unfolded', async (context) => {
  const entries = numbered(250, (n) => ({ team: 'red', list: range(30, (at) => `${n}.${at}`) }))
  const { filename } = await shelfWith([...entries, ['k', { team: 'reddish' }]], 'lmdb', { indexes: INDEXES })
  const { page, errors, textOf } = await pageAt(context, (await browse(filename)).url)
  await page.getByLabel('List by').selectOption('rank')
  await page.getByLabel('The first field').selectOption('where')
  await page.getByLabel('team').fill('red')
  await textOf('#place').toBe('1–100 of 250')
  await page.getByRole('button', { name: 'Next' }).click()
  await page.getByRole('link', { name: 'k000170' }).click()
  await page.getByText('30 items').click()
  await textOf('#tree').toContain('170.29')
  await page.reload()
  await textOf('#place').toBe('101–200 of 250')
  await textOf('#tree').toContain('170.29')
  const { y } = await page.getByRole('link', { name: 'k000170' }).boundingBox()
  expect([y < page.viewportSize().height, errors]).toEqual([true, []])
})

test('in Chromium, no two keys look alike, and each is found by its name in the list', async (context) => {
  const odd = ['a\nb', 'a\\nb', 'a\tb', 'a\u200bb', 'a\\\n', ' a', '“ a”', 'C:\\new']
  const long = [200, 300, 400].map((at) => `${'x'.repeat(at)}y${'x'.repeat(500 - at)}`)
  const { filename } = await shelfWith([...odd, ...long, `${'z'.repeat(90)}1`].map((key) => [key, 1]))
  const { page, textOf } = await pageAt(context, (await browse(filename)).url)
  await textOf('#place').toBe('1–12')
  const rows = await page
    .locator('#keys .name')
    .evaluateAll((names) =>
      names.map((name) => [name.parentElement.key, name.textContent, name.scrollWidth > name.clientWidth]),
    )
  expect([new Set(rows.map(([, name]) => name)).size, rows.filter(([, , cut]) => cut)]).toEqual([12, []])
  const listed = () => page.getByRole('link').evaluateAll((links) => links.map((link) => link.key))
  for (const [key, name] of rows.filter(([key]) => odd.includes(key))) {
    await page.getByRole('searchbox').fill('nothing')
    await textOf('#place').toBe('No keys')
    await page.getByRole('searchbox').fill(name)
    await expect.poll(listed).toContain(key)
  }
  await page.getByRole('searchbox').fill('a\\n')
  await expect.poll(listed).toEqual(['a\nb', 'a\\nb'])
})

test('in Chromium, the keyboard alone finds a key, folds its value and follows it, and markup stays text', async (context) => {
  const markup = '<img src=x onerror="document.title=1">'
  const loop = {
    at: new Date(0),
    map: new Map([[1n, new Set(['x'])]]),
    bytes: Buffer.from('hi'),
    list: Array(250).fill(0),
    [markup]: markup,
  }
  const { store, filename } = await shelfWith([
    ...numbered(150),
    [`user:${markup}`, Object.assign(loop, { loop })],
  ])
  const { url } = await browse(filename)
  const { page, requests, errors, textOf } = await pageAt(context, url)
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  await textOf('#facts').toMatch(/^lmdb · 151 keys · [\d.]+ kB$/)
  await page.getByRole('button', { name: 'Next' }).press('Enter')
  await textOf('#place').toBe('101–151')
  await press('/', ...'user')
  await textOf('#place').toBe('1–1')
  await press('ArrowDown')
  await textOf('#key').toBe(`user:${markup}`)
  await textOf('#tree').toMatch(
    /1970-01-01T00:00:00.000ZDate.*1 entryMap.*"x".*68 69 +hi.*250 items.*<img.*circular/,
  )
  await press('ArrowRight', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowRight')
  await textOf('#tree .more').toBe('Show more (150 left)')
  await store.update(`user:${markup}`, (value) => Object.assign(value, { at: 'later' }))
  await textOf('#tree').toMatch(/"later".*150 left/)
  await press('ArrowLeft')
  await textOf('#tree').not.toContain('150 left')
  await textOf('#about').toBe('Object · never expires')
  await store.update(`user:${markup}`, (value) => value, { ttl: 600_000 })
  await textOf('#about').toMatch(/^Object · expires /)
  await store.clear({ prefix: 'user' })
  await textOf('#about').toBe('There is no such key now.')
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor)
  const light = await background()
  await page.emulateMedia({ colorScheme: 'dark' })
  expect(await background()).not.toBe(light)
  expect([await page.locator('img').count(), errors, requests.filter((one) => !one.startsWith(url))]).toEqual(
    [0, [], []],
  )
})

const INDEXES = {
  rank: { keys: 'k*', by: ['team', 'score.best'] },
  tags: { keys: 'k*', by: 'tags[]' },
}
const players = (count) => numbered(count, (n) => ({ team: n % 2 ? 'red' : 7, score: { best: -n } }))

forBackends(['lmdb', 'postgres'], (backend) => {
  test('an index is listed without its values, and a damaged one spoils only its own fields', async () => {
    const options = await shelfWith(
      [
        ['k1', { team: 'red', note: 'to be spoilt' }],
        ['k2', { team: 'blue', score: { best: new Date(0) }, tags: range(7) }],
      ],
      backend,
      { indexes: INDEXES },
    )
    await options.store.close()
    await garble(options, 'to be spoilt', 'is now wrong')
    const { ask } = await browse(options.filename)
    expect(await ask('keys', { index: 'rank' })).toMatchObject({ keys: ['k2', 'k1'], total: 2 })
    expect(await ask('fields', { index: 'rank' })).toEqual([
      ['k2', ['"blue"', '1970-01-01T00:00:00.000Z']],
      ['k1', null],
    ])
    expect(await ask('fields', { index: 'tags' })).toEqual([['k2', ['[0, 1, 2, 3, 4, …]']]])
    expect(await ask('value', { key: 'k1' })).toEqual({
      exists: true,
      problem: expect.stringContaining('k1'),
    })
  })

  test('in Chromium, an index is paged and narrowed, and its rows follow changes', async (context) => {
    const { store, filename } = await shelfWith(players(250), backend, { indexes: INDEXES })
    const { page, errors, textOf } = await pageAt(context, (await browse(filename)).url)
    await page.getByLabel('List by').selectOption('rank')
    await textOf('#place').toBe('1–100 of 250')
    await textOf('#keys a').toBe('k0002487, -248')
    await page.getByRole('button', { name: 'Next' }).click()
    await textOf('#place').toBe('101–200 of 250')
    await textOf('#keys a').toBe('k0000487, -48')
    await page.getByRole('button', { name: 'Previous' }).click()
    await textOf('#place').toBe('1–100 of 250')
    await page.getByLabel('team').fill('re')
    await textOf('#keys a').toBe('k000249"red", -249')
    await page.getByLabel('The first field').selectOption('where')
    await textOf('#place').toBe('No keys')
    await page.getByLabel('team').fill('7')
    await textOf('#place').toBe('1–100 of 125')
    await page.keyboard.press('ArrowDown')
    await textOf('#key').toBe('k000248')
    await store.set('k000248', { team: 7, score: { best: -999 } })
    await textOf('#keys a').toBe('k0002487, -999')
    await store.set('k000248', { team: 7, score: { best: -243 } })
    await textOf('#keys li:nth-child(3) a:focus[aria-current=true]').toBe('k0002487, -243')
    await page.getByRole('button', { name: 'Next' }).click()
    await textOf('#place').toBe('101–125 of 125')
    await store.clear({ start: 'k000100' })
    await textOf('#place').toBe('1–50 of 50')
    await store.dropIndex('rank')
    await textOf('#trouble').toContain('"rank"')
    await page.getByRole('button', { name: 'Refresh' }).click()
    await textOf('#place').toBe('1–100')
    expect([await page.locator('#trouble').isVisible(), errors]).toEqual([false, []])
  })
})

test('in Chromium, the list follows changes over one connection, and keeps its place, focus and chosen key', async (context) => {
  const { store, filename } = await shelfWith(numbered(80))
  const { page, errors, textOf } = await pageAt(context, (await browse(filename)).url)
  const streams = new Set()
  page.on('request', (request) => request.url().includes('/changes?') && streams.add(request))
  page.on('requestfailed', (request) => streams.delete(request))
  const chosen = page.getByRole('link', { name: 'k000050' })
  await chosen.click()
  await textOf('#about').toMatch(/^number/)
  const before = await chosen.boundingBox()
  await fill(
    store,
    range(5, (n) => [`a${n}`, n]),
  )
  await textOf('#place').toBe('1–85')
  await textOf('#keys a:focus[aria-current=true]').toBe('k000050')
  expect((await chosen.boundingBox()).y).toBeCloseTo(before.y, -0.5)
  await store.delete('k000050')
  await textOf('#keys a:focus').toBe('k000051')
  await textOf('#about').toBe('There is no such key now.')
  await page.keyboard.press('ArrowDown')
  await textOf('#key').toBe('k000052')
  await store.update('a0', (value) => value, { ttl: 300 })
  await textOf('#keys a').toBe('a1')
  expect([streams.size, errors]).toEqual([1, []])
})
