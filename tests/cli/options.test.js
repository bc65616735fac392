import { statSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { shelvedb } from '../support/cli.js'
import { fill, newShelf, numbered, objectOf, storeOf, tempFile } from '../support/shelves.js'

function fileWith(value) {
  const file = tempFile('source.json')
  writeFileSync(file, JSON.stringify(value, undefined, 2))
  return file
}

test('keys takes a limit, and export a prefix', async () => {
  const { filename } = newShelf()
  await fill(storeOf({ filename }), [...numbered(5), ['other', 1]])
  const results = await Promise.all([
    shelvedb('keys', filename, '--limit', '2'),
    shelvedb('keys', filename, '--limit', '0', '--json'),
    shelvedb('export', filename, '--prefix', 'o'),
    shelvedb('keys', filename, '--limit', 'two'),
  ])
  expect(results.map(({ status, stdout }) => [status, stdout])).toEqual([
    [0, 'k000000\nk000001\n'],
    [0, '[]\n'],
    [0, '{"key":"other","value":1}\n'],
    [2, ''],
  ])
})

test('import takes a JSON array by a field, whole or not at all', async () => {
  const filename = tempFile()
  const users = [{ id: 1, name: 'Ada' }, { id: 'x' }]
  const refusals = [
    [[fileWith(users)], /array.*--key id/],
    [[fileWith([...users, { name: 'Bo' }]), '--key', 'id'], /item 3: it needs a field "id"/],
    [[fileWith([...users, { id: '1' }]), '--key', 'id'], /item 3: item 1 has the key "1" too/],
    [[fileWith({ users }), '--key', 'id'], /must hold one JSON array/],
  ]
  const results = await Promise.all(refusals.map(([args]) => shelvedb('import', filename, ...args)))
  expect(results).toMatchObject(
    refusals.map(([, message]) => ({ status: 4, stderr: expect.stringMatching(message) })),
  )
  await shelvedb('import', filename, fileWith(users), '--key', 'id', '--prefix', 'user:')
  expect(await objectOf(storeOf({ filename }))).toEqual({ 'user:1': users[0], 'user:x': users[1] })
})

const LIBRARY_TERMS = /the flag|lockTimeout|codec option|The option/

test("its advice names its own options, and never the library's", async () => {
  const [held, custom] = [newShelf('dumb'), newShelf('lmdb', { codec: { encode: String, decode: String } })]
  await storeOf(custom).set('k', 1)
  await using _writer = await storeOf(held).open()
  const advised = [
    [['get', tempFile(), 'k'], '"shelvedb set"'],
    [['get', held.filename, 'k', '--timeout', '10ms'], 'with --timeout'],
    [['get', custom.filename, 'k'], 'Only the app'],
    [['set', tempFile(), 'k', '1', '--backend', 'redis'], '--backend must be'],
    [['set', custom.filename, 'k', '1', '--backend', 'dumb'], 'Leave out --backend'],
    [['get', custom.filename, 'k', '--python-encoding', 'klingon'], '--python-encoding must be'],
  ]
  const results = await Promise.all(advised.map(([args]) => shelvedb(...args)))
  expect(results.map(({ stderr }) => stderr)).toEqual(
    advised.map(([, advice]) => expect.stringContaining(advice)),
  )
  expect(results.map(({ stderr }) => stderr).join()).not.toMatch(LIBRARY_TERMS)
})

test('so does its advice about a shelf that PostgreSQL does not have', async () => {
  const { stderr } = await shelvedb('browse', newShelf('postgres').filename)
  expect(stderr).toContain('"shelvedb set"')
  expect(stderr).not.toMatch(LIBRARY_TERMS)
})

test('convert keeps a shelf private, and names the shelves beside it that it has not copied', async () => {
  const [filename, copy] = [tempFile(), tempFile()]
  for (const shelf of ['default', 'sessions']) await storeOf({ filename, shelf, mode: 0o600 }).set('k', 1)
  const { stderr } = await shelvedb('convert', filename, copy)
  expect([stderr, statSync(copy).mode & 0o777]).toEqual([
    expect.stringMatching(/^Not copied: shelf@sessions\. /),
    0o600,
  ])
})

test('set takes what get --json printed with --rich, and points that out without it', async () => {
  const store = storeOf(newShelf())
  const { location } = await store.set('k', new Date(0)).then(() => store.stats())
  const { stdout } = await shelvedb('get', location, 'k', '--json')
  const results = await Promise.all([
    shelvedb('set', location, 'plain', stdout),
    shelvedb('set', location, 'rich', stdout, '--rich'),
  ])
  expect([results.map(({ stderr }) => stderr.includes('--rich')), await store.get('rich')]).toEqual([
    [true, false],
    new Date(0),
  ])
})
