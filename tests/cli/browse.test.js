import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { PythonObject } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { CLI, shelvedb } from '../support/cli.js'
import { garble } from '../support/damage.js'
import { send } from '../support/http.js'
import { CHROMIUM, need } from '../support/needs.js'
import { copyOfFixture } from '../support/python.js'
import {
  fill,
  forBackends,
  newShelf,
  numbered,
  range,
  repeats,
  SHARED_BACKENDS,
  storeOf,
} from '../support/shelves.js'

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

async function pageAt(context, url) {
  need(context, 'chromium')
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-background-networking'],
  })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const [requests, errors] = [[], []]
  page.on('request', (request) => requests.push(request.url())).on('pageerror', (error) => errors.push(error))
  await page.goto(url)
  return {
    page,
    requests,
    errors,
    textOf: (selector) => expect.poll(() => page.locator(selector).first().textContent()),
  }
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
  await textOf('#tree button').toBe('Show more (150 left)')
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
