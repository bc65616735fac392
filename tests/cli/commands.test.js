import { readdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { shell, shelvedb } from '../support/cli.js'
import { need } from '../support/needs.js'
import { copyOfFixture } from '../support/python.js'
import {
  entriesOf,
  fill,
  forBackends,
  newShelf,
  numbered,
  repeats,
  SHARED_BACKENDS,
  storeOf,
  tempFile,
} from '../support/shelves.js'

const json = async (...args) => JSON.parse((await shelvedb(...args, '--json')).stdout)

forBackends(repeats(SHARED_BACKENDS, ['lmdb']), (backend) => {
  test('every command works', async () => {
    const { filename } = newShelf(backend)
    const copy = tempFile()
    expect(await shelvedb('set', filename, 'user:1', '{"name":"Ada"}', '--backend', backend)).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    })
    await shelvedb('set', filename, 'n', '-5')
    const [info, got, keys, listed, checked] = await Promise.all([
      json('info', filename),
      shelvedb('get', filename, 'n'),
      shelvedb('keys', filename),
      json('keys', filename, '--prefix', 'user:'),
      shelvedb('check', filename),
    ])
    expect([info.backend, info.keys, got.stdout, keys.stdout, listed, checked.stdout]).toEqual([
      backend,
      2,
      '-5\n',
      'n\nuser:1\n',
      ['user:1'],
      'ok: read 2 keys\n',
    ])
    expect([
      (await shelvedb('delete', filename, 'n')).status,
      (await shelvedb('delete', filename, 'n')).status,
    ]).toEqual([0, 1])
    expect(await json('compact', filename)).toEqual({ before: expect.any(Number), after: expect.any(Number) })
    expect([
      (await shelvedb('backup', filename, copy)).status,
      (await shelvedb('backup', filename, copy)).status,
    ]).toEqual([0, 6])
    expect((await shelvedb('export', copy)).stdout).toBe('{"key":"user:1","value":{"name":"Ada"}}\n')
  })
})

test('a command that does not create leaves no file behind', async () => {
  const file = tempFile()
  const commands = [
    ['info'],
    ['check'],
    ['compact'],
    ['keys'],
    ['export'],
    ['get', 'k'],
    ['delete', 'k'],
    ['indexes', '--resume'],
    ['query', 'email'],
    ['drop-index', 'email'],
    ['backup', `${file}2`],
    ['convert', `${file}2`],
  ]
  for (const { status, stderr } of await Promise.all(
    commands.map(([name, ...rest]) => shelvedb(name, file, ...rest)),
  )) {
    expect([status, stderr]).toEqual([3, expect.stringContaining(`no database at ${file}`)])
  }
  expect(readdirSync(dirname(file))).toEqual([])
})

test('help has examples, and each kind of failure has its status', async () => {
  const options = newShelf()
  const { filename } = options
  const notes = tempFile()
  writeFileSync(notes, 'my notes')
  await storeOf(options).open('w')
  expect(await shelvedb('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples') })
  const cases = [
    [[], 2, 'Usage'],
    [['frob', filename], 2, 'must be one of'],
    [['get', filename], 2, 'get FILE KEY'],
    [['get', filename, 'k', '--ttl', '1s'], 2, 'no option --ttl'],
    [['set', filename, 'k', 'bare'], 2, 'own quotes'],
    [['set', filename, 'k', '1', '--ttl', '10'], 2, 'with its unit'],
    [['get', filename, 'k', '--json'], 1, '"code":"SHELVE_KEY_NOT_FOUND"'],
    [['info', notes], 4, 'not a database'],
    [['set', filename, 'k', '1', '--timeout', '50ms'], 5, `process ${process.pid}`],
    [['set', tempFile(), 'k', '1', '--ttl', '1s', '--backend', 'dumb'], 7, 'no room for an expiry'],
  ]
  for (const [args, status, message] of cases)
    expect(await shelvedb(...args)).toMatchObject({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    })
})

test('--ttl sets an expiry', async () => {
  const options = newShelf()
  const before = Date.now()
  await shelvedb('set', options.filename, 'k', '1', '--ttl', '10m')
  const expiry = await storeOf(options).read((shelf) => shelf.expiresAt('k'))
  expect([expiry >= before + 600_000, expiry <= Date.now() + 600_000]).toEqual([true, true])
})

test.each(repeats(['lmdb', 'dumb'], ['dumb']))(
  'a closed pipe ends a listing of %s quietly, and a stalled one holds up no writer',
  async (backend) => {
    const options = newShelf(backend)
    const store = storeOf(options)
    await fill(store, numbered(30_000))
    const firstLine = (name) =>
      shell(`(shelvedb ${name} ${options.filename}; echo "status $?" >&2) | head -1`)
    expect(await firstLine('keys')).toMatchObject({ stdout: 'k000000\n', stderr: 'status 0\n' })
    // A dump that was cut short must not pass for a whole one.
    expect(await firstLine('export')).toMatchObject({
      stdout: '{"key":"k000000","value":0}\n',
      stderr: 'status 7\n',
    })
    const stalled = await shell(
      `shelvedb export ${options.filename} | (head -c 1 > /dev/null; shelvedb set ${options.filename} k 1)`,
    )
    expect([stalled.status, (await entriesOf(store))[0]]).toEqual([0, ['k', 1]])
  },
)

test('control characters are escaped on a terminal, and only there', async (context) => {
  need(context, 'a terminal from script(1)')
  const options = newShelf()
  await fill(storeOf(options), [['a\x1b[2J\nb', '\x9b31m']])
  const line = `shelvedb keys ${options.filename}; shelvedb export ${options.filename}`
  expect((await shell(line, { terminal: true })).stdout).toBe(
    'a\\u001b[2J\\u000ab\r\n{"key":"a\\u001b[2J\\nb","value":"\\u009b31m"}\r\n',
  )
  expect((await shell(line)).stdout).toContain('a\x1b[2J\nb\n')
})

test('long work shows progress on a terminal', async (context) => {
  need(context, 'a terminal from script(1)')
  const options = newShelf()
  await storeOf(options).open('w')
  expect(
    (await shell(`shelvedb compact ${options.filename} --timeout 1s`, { terminal: true })).stdout,
  ).toContain('\rCompacting: ')
})

test("get shows Python's decimals as text", async () => {
  const file = copyOfFixture('python-shelves/py3.6-dumb-p3')
  expect((await shelvedb('get', file, 'decimal')).stdout).toBe('[decimal.Decimal: 19.99]\n')
})
