import { writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { capped } from '../support/capped.js'
import { CLI } from '../support/cli.js'
import { fill, newShelf, objectOf, range, storeOf, tempFile } from '../support/shelves.js'

const shelvedb = (...args) => capped([CLI, ...args])

function fileOf(text) {
  const file = tempFile('source')
  writeFileSync(file, text)
  return file
}

/** A shelf whose key `k` has this record, given as Latin-1. */
function holding(record) {
  const file = tempFile()
  writeFileSync(`${file}.dat`, record, 'latin1')
  writeFileSync(`${file}.dir`, `'k', (0, ${record.length})\n`)
  return file
}

function sized(opcode, data) {
  const size = Buffer.alloc(4)
  size.writeUInt32LE(data.length)
  return opcode + size.toString('latin1') + data
}

const program = (body, ...args) =>
  capped(['--input-type=module', '-e', `import { createStore } from '@shelvedb/core'\n${body}`, ...args])

test.each([30_000_000, 2 ** 32 - 1])('an array with %d holes costs only its items', async (length) => {
  const line = `{"key":"k","rich":{"$":"Array","length":${length},"v":{"7":"Ada"}}}\n`
  const filename = tempFile()
  expect(await shelvedb('import', filename, fileOf(line))).toMatchObject({ status: 0 })
  expect((await shelvedb('export', filename)).stdout).toBe(line)
  expect((await shelvedb('get', filename, 'k')).stdout).toContain("<7 empty items>, 'Ada'")
})

test('holes cost nothing in a list from Python, or in a value that a schema checks', async () => {
  const body = `
    const schema = { '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value }) } }
    const python = createStore({ filename: process.argv[1], schema: { k: schema } })
    const list = await python.get('k')
    list[4e9] = 1
    await createStore({ filename: ':memory:' }).set('k', list)
    await python.set('k', list).catch((error) => console.log(error.code))`
  expect(await program(body, holding('(lF1.0\na.'))).toMatchObject({ stdout: 'SHELVE_INVALID_VALUE\n' })
})

const HOLES = '{"$":"Array","length":4000000000,"v":{}}'

test.each([
  `{"$":"origin","v":{},"origin":{"type":"dict","order":${HOLES}}}`,
  `{"$":"origin","v":{},"origin":{"type":"dict","floats":${HOLES}}}`,
  `{"$":"origin","v":{"$":"Date","v":"1970-01-01"},"origin":{"type":"datetime","time":0,"fields":{"length":4e9}}}`,
  `{"$":"python","v":{"module":"m","className":"C","construction":"instance","args":${HOLES}}}`,
])('holes where Python has none are refused: %#', async (rich) => {
  const source = fileOf(`{"key":"n","rich":${rich}}`)
  expect(await shelvedb('import', holding('N.'), source)).toMatchObject({ status: 4 })
})

const LONG = 'x'.repeat(2 ** 20)
/** A pickle of a list, in which `use` comes many times after `first` was put in the memo as 1. */
const repeating = (first, use, times = 30_000) => `\x80\x02${first}q\x010](${use.repeat(times)}e.`

test.each([
  ['text', repeating(sized('X', LONG), 'h\x01')],
  ['text that fits in a string, but not in the heap', repeating(sized('X', LONG), 'h\x01', 400)],
  ['key', repeating(sized('X', LONG), '}h\x01Ns')],
  ['integer', repeating(sized('\x8b', LONG.slice(0, 50_000)), 'h\x01')],
])('a pickle that repeats one long %s is too large to print, and its key is named', async (_name, record) => {
  const file = holding(record)
  for (const words of [
    ['export', file],
    ['get', file, 'k'],
    ['get', file, 'k', '--json'],
  ])
    expect(await shelvedb(...words)).toMatchObject({
      status: 4,
      stderr: expect.stringMatching(/"k.{1,2} is too large to print/),
    })
})

const ENCODED = 'c_codecs\nencode\nh\x01X\x06\0\0\0latin1\x86R'

test.each([
  ["Python 2's unicode", repeating(`U\x01a0${sized('X', LONG)}`, '}h\x01h\x01s'), 'stored'],
  ['name of a class', repeating(sized('X', LONG.slice(0, 8000)), 'h\x01h\x01\x930', 400_000), 'stored'],
  ['source of bytes', repeating(sized('X', `${LONG}\xc4\x80`), ENCODED), 'SHELVE_TOO_LARGE'],
  [
    'source of a datetime',
    repeating(`${sized('X', LONG)}q\x010${ENCODED}`, 'cdatetime\ndatetime\nh\x01\x85R'),
    'SHELVE_TOO_LARGE',
  ],
  [
    'name of a zone',
    repeating(`cpytz\n_p\n${sized('X', LONG)}\x85R`, 'cdatetime\ndatetime\nC\x0a0123456789h\x01\x86R'),
    'stored',
  ],
  ['tuple, in calls that are dropped', repeating(`(${'N'.repeat(200_000)}t`, 'Nh\x01R0'), 'stored'],
])('a pickle that repeats one long %s is not gone through each time', async (_name, record, outcome) => {
  const body = `
    const store = createStore({ filename: process.argv[1] })
    const work = store.write(async (shelf) => shelf.set('k', await shelf.get('k')))
    console.log(await work.then(() => 'stored', (error) => error.code))`
  expect(await program(body, holding(record))).toMatchObject({ stdout: `${outcome}\n` })
})

test('datetimes of one zone share the work of loading its rules', async () => {
  const zone = `czoneinfo\nZoneInfo._unpickle\n${sized('X', 'Europe/Berlin')}\x85R`
  const datetime = 'cdatetime\ndatetime\nC\x0a\x07\xe8\x07\x01\x0c\0\0\0\0\0h\x01\x86R'
  const body = `
    let loads = 0
    Intl.DateTimeFormat = new Proxy(Intl.DateTimeFormat, { construct: (Real, args) => ++loads && new Real(...args) })
    const dates = await createStore({ filename: process.argv[1] }).get('k')
    console.log(dates.at(-1).toISOString(), loads)`
  expect(await program(body, holding(repeating(zone, datetime, 100)))).toMatchObject({
    stdout: '2024-07-01T10:00:00.000Z 1\n',
  })
})

test('a record that names the same bytes many times is CORRUPT', async () => {
  const json = JSON.stringify(range(200, () => ({ $: 'Buffer', v: [0, LONG.length] })))
  const size = [...sized('', json).slice(0, 4)].reverse().join('')
  const store = storeOf({ filename: holding(`\x02${size}${json}${LONG}`) })
  expect(
    await store.get('k').then(
      () => 'read',
      (error) => error.code,
    ),
  ).toBe('SHELVE_CORRUPT')
})

test('get prints shared parts in full, unless that would never end', async () => {
  const doubled = (times) => range(times).reduce((inner) => [inner, inner], [])
  const friends = range(20, () => new Set())
  for (const one of friends) for (const other of friends) one.add(other)
  const { filename } = newShelf()
  await fill(storeOf({ filename }), Object.entries({ few: doubled(2), many: doubled(60), friends }))
  expect((await shelvedb('get', filename, 'few')).stdout).toBe('[[[],[]],[[],[]]]\n')
  for (const key of ['many', 'friends'])
    expect(await shelvedb('get', filename, key)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('{"$":"ref"'),
    })
})

test.each(['\r', '\n'])('a run of %j costs next to nothing, and its lines are counted', async (end) => {
  const [filename, gap] = [tempFile(), end.repeat(5_000_000)]
  await shelvedb('import', filename, fileOf(`{"key":"a","value":1}${gap}{"key":"b","value":2}`))
  expect(await objectOf(storeOf({ filename }))).toEqual({ a: 1, b: 2 })
  expect((await shelvedb('import', filename, fileOf(`{${gap}oops}`))).stderr).toContain('line 5000001:')
})
