import { existsSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { shelvedb } from '../support/cli.js'
import { objectOf, storeOf, tempFile } from '../support/shelves.js'

const linesOf = (...items) => items.map((item) => `${JSON.stringify(item)}\n`).join('')

/** Imports the text into a new shelf. `entries` is undefined if that left no shelf. */
async function imported(text, ...options) {
  const [filename, source] = [tempFile(), tempFile('source')]
  writeFileSync(source, text)
  const result = await shelvedb('import', filename, source, ...options)
  return { ...result, entries: existsSync(filename) ? await objectOf(storeOf({ filename })) : undefined }
}

const USERS = [{ id: 1, name: 'Ada', tags: [] }, { id: 'x' }]
const LOWDB = { users: USERS, posts: [], settings: { theme: 'dark' } }

const NEDB = linesOf(
  { _id: 'a', name: 'fern' },
  { $$indexCreated: { fieldName: 'name', unique: true } },
  { $$indexCreated: { fieldName: 'height' } },
  { _id: 'b', name: 'moss' },
  { _id: 'c' },
  { _id: 'a', name: 'ivy', watered: [{ at: { $$date: 5 } }] },
  { $$deleted: true, _id: 'b' },
  { $$indexRemoved: 'height' },
  { $$deleted: true, _id: 'c' },
  { _id: 'c', name: 'fern' },
)
const IVY = { _id: 'a', name: 'ivy', watered: [{ at: new Date(5) }] }
const FERN = { _id: 'c', name: 'fern' }

test.each([
  ['JSON Lines', linesOf(...USERS), ['--key', 'id', '--prefix', 'u'], { u1: USERS[0], ux: USERS[1] }],
  ['a single line', linesOf(USERS[0]), ['--key', 'id'], { 1: USERS[0] }],
  ['an array with an item on its own line', `[\n${linesOf(USERS[0])}]`, ['--key', 'id'], { 1: USERS[0] }],
  ['what NeDB would load', NEDB, ['--key', '_id'], { a: IVY, c: FERN }],
  ['the same by another field', NEDB, ['--key', 'name'], { ivy: IVY, fern: FERN }],
  ['a NeDB file with only an index', linesOf({ $$indexCreated: { fieldName: 'a' } }), ['--key', '_id'], {}],
  [
    'every line as it is, with --format jsonl',
    linesOf({ _id: 'a', n: 1 }, { _id: 'a', n: 2, at: { $$date: 5 } }),
    ['--key', 'n', '--format', 'jsonl'],
    { 1: { _id: 'a', n: 1 }, 2: { _id: 'a', n: 2, at: { $$date: 5 } } },
  ],
  [
    'an array in lowdb',
    linesOf(LOWDB),
    ['--key', 'id', '--collection', 'users'],
    { 1: USERS[0], x: USERS[1] },
  ],
  ['an object in lowdb', JSON.stringify(LOWDB, undefined, 2), ['--collection', 'settings'], LOWDB.settings],
])('import takes %s', async (_name, text, options, expected) => {
  const { status, entries } = await imported(text, ...options)
  expect({ status, entries }).toEqual({ status: 0, entries: expected })
})

test("a NeDB record keeps the expiry that the file's indexes give it", async () => {
  const [filename, source] = [tempFile(), tempFile('source')]
  const now = Date.now()
  const expiring = (fieldName, expireAfterSeconds) => ({ $$indexCreated: { fieldName, expireAfterSeconds } })
  const lines = linesOf(
    { _id: 'expired', made: { $$date: now - 7_200_000 } },
    { _id: 'sooner', made: { $$date: now }, until: { $$date: now + 600_000 } },
    { _id: 'live', made: { $$date: now } },
    { _id: 'undated', made: 5, seen: { $$date: 5 } },
    expiring('made', 3600),
    expiring('until', 0),
    expiring('seen', 1),
    { $$indexRemoved: 'seen' },
  )
  writeFileSync(source, lines)
  expect(await shelvedb('import', filename, source, '--key', '_id')).toMatchObject({
    stdout: 'Imported 3 keys.\n',
    stderr: expect.stringMatching(/expire.*: made, until\. /),
  })
  const records = await storeOf({ filename }).read((shelf) => Array.fromAsync(shelf.records()))
  expect(records.map(({ key, expiresAt }) => [key, expiresAt])).toEqual([
    ['live', now + 3_600_000],
    ['sooner', now + 600_000],
    ['undated', undefined],
  ])
})

test('import says how many keys had expired already, as they have if their times are in seconds', async () => {
  const dump = linesOf({ key: 'a', value: 1, expiresAt: 1_893_456_000 }, { key: 'b', value: 2 })
  expect(await imported(dump)).toMatchObject({
    stderr: expect.stringMatching(/expired.*: 1 key\. .*milliseconds/),
    entries: { b: 2 },
  })
  expect(JSON.parse((await imported(dump, '--json')).stdout)).toEqual({ keys: 2, expired: 1 })
})

test('import says what it has left out of a NeDB file', async () => {
  expect(await imported(NEDB, '--key', '_id')).toMatchObject({
    stdout: 'Imported 2 keys.\n',
    stderr: expect.stringMatching(/3 records that later lines replace or delete.*\n.*indexes.*: name\. /),
  })
  expect(JSON.parse((await imported(NEDB, '--key', '_id', '--json')).stdout)).toEqual({
    keys: 2,
    outdated: 3,
    omittedIndexes: ['name'],
  })
})

test.each([
  [linesOf(...USERS, { id: '1' }), [], 'line 3: line 1 has the key "1" too'],
  [linesOf(...USERS, { name: 'Bo' }), [], 'line 3: it needs a field "id"'],
  [`${linesOf(...USERS)}\n{"id":3,"na`, [], 'line 4: not valid JSON'],
  [linesOf({ _id: 'a', id: 1, at: { $$date: 'May' } }), [], 'line 1: a $$date must be'],
  [
    `{"_id":"a","id":${'['.repeat(50_000)}{"$$date":5}${']'.repeat(50_000)}}`,
    [],
    'line 1: it is nested too deeply',
  ],
  [linesOf(LOWDB), [], '--collection, which may be "users", "posts".'],
  [JSON.stringify(LOWDB, undefined, 2), [], '--collection, which may be "users", "posts".'],
  [linesOf(LOWDB), ['--collection', 'constructor'], 'no collection "constructor". It has "users"'],
  [linesOf(LOWDB), ['--collection', 'settings'], '"settings": with --key, it must hold one JSON array'],
])('records that cannot be keyed are refused with the cause: %#', async (text, options, message) => {
  expect(await imported(text, '--key', 'id', ...options)).toMatchObject({
    status: 4,
    stderr: expect.stringContaining(message),
    entries: undefined,
  })
})
