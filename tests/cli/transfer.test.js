import { createWriteStream, readdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { shell, shelvedb } from '../support/cli.js'
import { need } from '../support/needs.js'
import { copyOfFixture, python } from '../support/python.js'
import { effort, fill, newShelf, objectOf, repeats, storeOf, tempFile } from '../support/shelves.js'

function fileOf(content) {
  const file = tempFile('source.json')
  writeFileSync(file, content)
  return file
}

const recordsOf = (filename) => storeOf({ filename }).read((shelf) => Array.fromAsync(shelf.records()))

test('export and import lose nothing: rich values and expiry too', async () => {
  const [from, to] = [newShelf(), newShelf('postgres')]
  const loop = { at: new Date(5), $: 'ref' }
  loop.self = loop
  await fill(storeOf(from), [
    ['', undefined],
    ['loop', loop],
    ['rich\n', new Map([[1n, [Buffer.from('x'), -0, '\ud800']]])],
    ['dollar', { $: 'Date' }],
  ])
  await fill(storeOf(from), [['brief', 1]], { ttl: 600_000 })
  expect(await shell(`shelvedb export ${from.filename} | shelvedb import '${to.filename}' -`)).toMatchObject({
    status: 0,
    stdout: 'Imported 5 keys.\n',
  })
  expect(await recordsOf(to.filename)).toStrictEqual(await recordsOf(from.filename))
})

test('a Python shelf is the same to Python after a journey through lmdb, a dump and PostgreSQL', async (context) => {
  need(context, 'libgdbm', 'python3')
  const [lmdb, url, back] = [tempFile(), newShelf('postgres').filename, tempFile()]
  const steps = [
    `convert ${copyOfFixture('python-shelves/py3.11-gnu-p4')} ${lmdb}`,
    `export ${lmdb} | shelvedb import '${url}' -`,
    `convert '${url}' ${back} --backend dumb`,
  ]
  expect(await shell(steps.map((step) => `shelvedb ${step}`).join(' && '))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('26 keys from gnu to lmdb'),
  })
  expect(
    await python(
      's = open_shelf("dumb", args[0], "r"); print([k for k, v in samples().items() if shape(s[k]) != shape(v)])',
      back,
    ),
  ).toBe('[]')
})

test('file: URLs name files, and a new shelf gets its directories unless the input is bad', async () => {
  const folder = dirname(tempFile())
  const url = (path) => `${pathToFileURL(folder)}/${path}`
  const steps = [
    `import ${url('a%20b/c/shelf')} ${pathToFileURL(fileOf('{"k":1}'))}`,
    `convert ${url('a%20b/c/shelf')} ${url('d/shelf')}`,
    `import ${url('e/shelf')} ${fileOf('{"k":')}`,
  ]
  expect((await shell(steps.map((step) => `shelvedb ${step}`).join(' && '))).status).toBe(4)
  expect(readdirSync(folder).sort()).toEqual(['a b', 'd'])
  expect(await objectOf(storeOf({ filename: `${folder}/d/shelf`, flag: 'r' }))).toEqual({ k: 1 })
})

test('import and convert overwrite nothing without --force', async () => {
  const [target, other] = [newShelf(), newShelf()]
  const store = storeOf(target)
  await Promise.all([fill(store, [['a', 'old']]), fill(storeOf(other), [['c', 3]])])
  const source = fileOf('{"b":2,"a":1}')
  for (const args of [
    ['import', target.filename, source],
    ['convert', other.filename, target.filename],
  ])
    expect((await shelvedb(...args)).status).toBe(6)
  expect((await shelvedb('convert', target.filename, target.filename, '--force')).status).toBe(2)
  expect(await objectOf(store)).toEqual({ a: 'old' })
  await shelvedb('import', target.filename, source, '--force')
  expect(await objectOf(store)).toEqual({ a: 1, b: 2 })
  await shelvedb('convert', other.filename, target.filename, '--force')
  expect(await objectOf(store)).toEqual({ c: 3 })
})

const EXPECTED = { café: ['€', '\u010a'], n: 1 }
const LINES = '{"key":"café","value":["€","\u010a"]}\n{"key":"n","value":1}\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')

const SAVED = Object.entries({
  'as it is': String,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16 with CRLF': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'in big-endian UTF-16 with no mark': (text) => utf16(text).swap16(),
  'with blank lines and no last line end': (text) => `\n \n${text.replaceAll('\n', '\n\n').trimEnd()}`,
  'with CR line ends': (text) => text.replaceAll('\n', '\r'),
})

test.each(repeats(SAVED, SAVED.slice(2, 3)))(
  'a file saved %s imports like a clean one',
  async (_name, save) => {
    for (const text of [LINES, JSON.stringify(EXPECTED, undefined, '\t')]) {
      const options = newShelf()
      await shelvedb('import', options.filename, fileOf(save(text)))
      expect(await objectOf(storeOf(options))).toEqual(EXPECTED)
    }
  },
)

test('a legacy code page is named, never garbled, and imports once it is given', async () => {
  const options = newShelf()
  const source = fileOf(Buffer.from('{\n"caf\xe9": "\x80"}', 'latin1'))
  expect(await shelvedb('import', options.filename, source)).toMatchObject({
    status: 4,
    stderr: expect.stringMatching(/line 2: not valid UTF-8.*--encoding/),
  })
  await shelvedb('import', options.filename, source, '--encoding', 'windows-1252')
  expect(await objectOf(storeOf(options))).toEqual({ café: '€' })
})

const BAD_IMPORTS = [
  [`${LINES}\n{"key":"x","value":}`, 'line 4: not valid JSON'],
  [`{"key":"x",\n${LINES}`, 'line 1: not valid JSON'],
  [`${LINES}{"value":1}`, 'line 3: it needs a "key"'],
  [`${LINES}{"key":"x","value":1,"ttl":5}`, 'line 3: it has the unknown field "ttl"'],
  [`${LINES}{"key":"x","rich":{"$":"Buffer","v":"!"}}`, 'line 3: Tagged JSON'],
  [`${LINES}{"key":"${'k'.repeat(2000)}","value":1}`, 'line 3: A key may have'],
  [
    '{\n "a": "12345678901234567890",\n "id": 12345678901234567890\n}',
    'line 3: the number 12345678901234567890',
  ],
  ['{\n "a": 1,\n "b": oops,\n "c": 3\n}', 'line 3: not valid JSON'],
  ['[1, 2]', 'one JSON object'],
  [`${LINES}{"key":"x","rich":{"$":"Date","v":"01/02/2026"}}`, 'line 3: Tagged JSON has "01/02/2026"'],
  [
    `${LINES}{"key":"x","rich":{"$":"Date","v":"2026-01-02T10:00"}}`,
    'line 3: Tagged JSON has "2026-01-02T10:00"',
  ],
  [`${LINES}{"key":"x","rich":{"$":"number","v":"1,5"}}`, 'line 3: Tagged JSON has "1,5"'],
  [`${LINES}{"key":"x","rich":{"$":"bigint","v":""}}`, 'line 3: Tagged JSON has ""'],
]

test.each(repeats(BAD_IMPORTS, BAD_IMPORTS.slice(0, 3)))(
  'a bad import names the line and changes nothing: %#',
  async (content, message) => {
    const [existing, missing, source] = [newShelf(), tempFile(), fileOf(content)]
    const store = storeOf(existing)
    await fill(store, [['old', 1]])
    for (const file of [existing.filename, missing])
      expect(await shelvedb('import', file, source)).toMatchObject({
        status: 4,
        stderr: expect.stringContaining(message),
      })
    expect([await objectOf(store), readdirSync(dirname(missing))]).toEqual([{ old: 1 }, []])
  },
)

const MANY = effort(repeats(250_000, 10_000), 1_000_000)

test(`import, convert and export stream: ${MANY} keys within 100 MB of heap`, async () => {
  const [source, first, second] = [tempFile(), tempFile(), tempFile()]
  await pipeline(function* () {
    for (let index = 0; index < MANY; index++)
      yield `{"key":"k${String(index).padStart(7, '0')}","value":{"text":"${'x'.repeat(200)}"}}\n`
  }, createWriteStream(source))
  const line = `shelvedb import ${first} ${source} && shelvedb convert ${first} ${second} && shelvedb export ${second} | cmp - ${source}`
  expect(await shell(line, { nodeFlags: '--max-old-space-size=100' })).toMatchObject({
    status: 0,
    stderr: '',
  })
})
