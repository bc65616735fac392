import { writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { execute } from '../support/actors.js'
import { shell, shelvedb } from '../support/cli.js'
import { need } from '../support/needs.js'
import { emptyShelfOfFormat } from '../support/released.js'
import { fill, forBackends, newShelf, numbered, range, storeOf, tempFile } from '../support/shelves.js'

const EMAIL = { keys: 'user:*', by: 'email', unique: true, ignoreCase: true }
const INDEXES = { email: EMAIL, posts: { keys: 'post:*', by: ['author', 'at'] } }
const RECORDS = [
  ['user:1', { email: 'Cy@example.com' }],
  ['user:2', { email: 'ada@example.com' }],
  ['user:3', { email: '7up@example.com' }],
  ['post:1', { author: 7, at: new Date(3000) }],
  ['post:2', { author: 7, at: new Date(1000) }],
  ['post:3', { author: '7', at: -5 }],
  ['post:4', { author: 2n ** 63n + 1n, at: Buffer.from('hi') }],
]

async function shelfWith(records = RECORDS, indexes = INDEXES, backend = 'lmdb') {
  const options = newShelf(backend)
  const store = storeOf({ ...options, indexes })
  await fill(store, records)
  await store.close()
  return options.filename
}

function dumpOf(records) {
  const file = tempFile('dump.jsonl')
  writeFileSync(file, records.map(([key, value]) => JSON.stringify({ key, value })).join('\n'))
  return file
}

const json = async (...args) => JSON.parse((await shelvedb(...args, '--json')).stdout)
const countsOf = async (file) => (await json('indexes', file)).map(({ name, entries }) => [name, entries])
const failure = (status, message) => ({ status, stdout: '', stderr: expect.stringContaining(message) })

async function keysOf(...args) {
  const { stdout, stderr } = await shelvedb('query', ...args)
  return stderr || (stdout.match(/.+/g) ?? []).map((line) => JSON.parse(line).key).join()
}

/** Kills a process after the first batch of its build. */
async function killBuild(filename, indexes) {
  const program = `
    import { subscribe } from 'node:diagnostics_channel'
    import { createStore } from '@shelvedb/core'
    subscribe('shelvedb:progress', () => process.kill(process.pid, 'SIGKILL'))
    await createStore(${JSON.stringify({ filename, indexes })}).ready()`
  const { signal } = await execute(process.execPath, ['--input-type=module', '-e', program], {
    cwd: import.meta.dirname,
  })
  expect(signal).toBe('SIGKILL')
}

test('indexes describes each index, and drop-index removes one', async () => {
  const file = await shelfWith()
  expect((await shelvedb('indexes', file)).stdout.split('\n')).toEqual([
    'name   keys    by          options             state  entries',
    'email  user:*  email       unique, ignoreCase  ready  3',
    'posts  post:*  author, at  -                   ready  4',
    '',
  ])
  expect(await json('drop-index', file, 'posts')).toEqual({ dropped: 'posts' })
  expect(await json('indexes', file)).toEqual([
    { ...EMAIL, name: 'email', by: ['email'], ready: true, entries: 3 },
  ])
  expect(await shelvedb('drop-index', file, 'posts')).toMatchObject(failure(3, 'no index "posts"'))
})

test('--resume finishes killed builds quietly, also beside one of the same name or one that cannot be built', async () => {
  const file = await shelfWith(
    numbered(300, (n) => ({ n, rest: n % 299 })),
    { n: { keys: 'k*', by: 'rest' } },
  )
  await killBuild(file, { n: { keys: 'k*', by: 'n' } })
  const [, { name, ready, entries }] = await json('indexes', file)
  expect([name, ready, entries]).toEqual([expect.stringMatching(/^n@/), false, null])
  expect(await shelvedb('query', file, name)).toMatchObject(failure(3, '"shelvedb indexes --resume"'))
  expect(await shelvedb('indexes', file, '--resume')).toMatchObject({ status: 0, stderr: '' })
  expect(await keysOf(file, name, '--where', '299')).toBe('k000299')
  await killBuild(file, { bad: { keys: 'k*', by: 'rest', unique: true }, good: { keys: 'k*', by: 'n' } })
  expect(await shelvedb('indexes', file, '--resume')).toMatchObject(failure(4, 'do without the index'))
  expect((await countsOf(file)).slice(1)).toEqual([
    [name, 300],
    ['good', 300],
  ])
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test('query takes JSON, tagged JSON or text, and goes in the order of the index', async () => {
    const file = await shelfWith(RECORDS, INDEXES, backend)
    const date = '{"$":"Date","v":"1970-01-01T00:00:03.000Z"}'
    const cases = [
      [['email'], 'user:3,user:2,user:1'],
      [['email', '--reverse', '--limit', '2'], 'user:1,user:2'],
      [['email', '--where', 'cy@example.com'], 'user:1'],
      [['email', '--prefix', '7'], 'user:3'],
      [['posts', '--where', '7'], 'post:2,post:1'],
      [['posts', '--where', '"7"', '--where', '-5'], 'post:3'],
      [['posts', '--where', '7', '--start', date], 'post:1'],
      [['posts', '--where', '7', '--end', date], 'post:2'],
      [['posts', '--where', '9223372036854775809', '--prefix', '{"$":"Buffer","v":"aA=="}'], 'post:4'],
      [['posts', '--where', 'nobody'], ''],
    ]
    expect(await Promise.all(cases.map(([args]) => keysOf(file, ...args)))).toEqual(
      cases.map(([, keys]) => keys),
    )
    await shelvedb('set', file, 'post:5', `{"author":8,"at":${date}}`, '--rich', '--ttl', '1h')
    const [found, exported, count] = await Promise.all([
      shelvedb('query', file, 'posts', '--where', '8'),
      shelvedb('export', file, '--prefix', 'post:5'),
      shelvedb('query', file, 'posts', '--where', '7', '--count'),
    ])
    expect([found.stdout, count.stdout]).toEqual([exported.stdout, '2\n'])
    expect(found.stdout).toMatch(/"rich".*"expiresAt"/)
  })

  test('convert carries the indexes, and builds them on the new records only', async () => {
    const from = await shelfWith()
    await shelvedb('set', from, 'user:4', '{"email":"bo@example.com"}')
    const twins = range(2, (n) => [`user:${n}`, { email: 'same' }])
    const [fresh, used] = [
      newShelf(backend).filename,
      await shelfWith(twins, { own: { keys: 'post:*', by: 'at' } }, backend),
    ]
    for (const to of [fresh, used])
      expect(await shelvedb('convert', from, to, '--force')).toMatchObject({ status: 0, stderr: '' })
    const original = await json('indexes', from)
    expect([original.length, await json('indexes', fresh)]).toEqual([2, original])
    expect(await json('indexes', used)).toMatchObject([{ name: 'own', entries: 4 }, ...original])
    expect(await keysOf(used, 'email', '--prefix', 'b')).toBe('user:4')
  })

  test('a duplicate is bad data, and set and import then change nothing', async () => {
    const file = await shelfWith(RECORDS, INDEXES, backend)
    const users = range(2500, (n) => [`user:new${n}`, { email: `${n % 2499}@example.com` }])
    expect(await shelvedb('set', file, 'user:9', '{"email":"ADA@example.com"}')).toMatchObject(
      failure(4, '"user:2" has the same value'),
    )
    expect(await shelvedb('import', file, dumpOf(users))).toMatchObject(failure(4, 'line 2500: '))
    expect((await json('info', file)).keys).toBe(RECORDS.length)
  })
})

test("a wrong query says what is wrong in the command's words", async () => {
  const [file, old] = [await shelfWith(), (await emptyShelfOfFormat(1)).filename]
  const cases = [
    [[file, 'nope'], 3, 'See "shelvedb indexes".'],
    [[file, 'email', '--where', 'a', '--prefix', 'b'], 2, 'none is left for --prefix'],
    [[file, 'posts', '--where', '[7]'], 2, 'not an array'],
    [[file, 'posts', '--where', '{"$":"Date","v":"soon"}'], 2, 'Cannot look for'],
    [[file, 'posts', '--count', '--limit', '1'], 2, 'without --limit'],
    [[old, 'email'], 7, 'Run "shelvedb upgrade".'],
  ]
  expect(await Promise.all(cases.map(([args]) => shelvedb('query', ...args)))).toMatchObject(
    cases.map(([, status, message]) => failure(status, message)),
  )
})

test('query streams more than its heap holds, and a closed pipe ends it quietly', async () => {
  const records = numbered(4000, (n) => ({ n: -n, text: 'x'.repeat(20_000) }))
  const file = await shelfWith(records, { n: { keys: 'k*', by: 'n' } })
  const line = `shelvedb query ${file} n | wc -l; (shelvedb query ${file} n; echo "status $?" >&2) | head -c 16`
  expect(await shell(line, { nodeFlags: '--max-old-space-size=40' })).toMatchObject({
    stdout: '4000\n{"key":"k003999"',
    stderr: 'status 0\n',
  })
})

test('query and indexes send no control character to a terminal', async (context) => {
  need(context, 'a terminal from script(1)')
  const file = await shelfWith([['k', { 'a\x1b': '\x9b31m' }]], { n: { keys: '*', by: 'a\x1b' } })
  const { stdout } = await shell(`shelvedb query ${file} n; shelvedb indexes ${file}`, { terminal: true })
  expect(stdout).toMatch(/"\\u009b31m".*\sa\\u001b /s)
})

test('every other way of writing or copying keeps the indexes', async () => {
  const [file, backup, recovered, restored] = [await shelfWith(), tempFile(), tempFile(), tempFile()]
  const steps = [
    `delete ${file} user:1`,
    `import ${file} ${dumpOf([['post:9', { author: 1 }]])}`,
    `compact ${file}`,
    `backup ${file} ${backup}`,
    `recover ${backup} ${recovered}`,
    `restore ${recovered} ${restored}`,
    `check ${restored}`,
  ]
  expect(await shell(steps.map((step) => `shelvedb ${step}`).join(' && '))).toMatchObject({
    status: 0,
    stderr: '',
  })
  expect(await countsOf(restored)).toEqual([
    ['email', 2],
    ['posts', 5],
  ])
})

test('convert carries indexes that share a name, and names those that the target has no room for', async () => {
  const from = await shelfWith(
    numbered(100, (n) => ({ a: n, b: n })),
    { n: { keys: 'k*', by: 'a' } },
  )
  await killBuild(from, { n: { keys: 'k*', by: 'b' } })
  const names = (await json('indexes', from)).map(({ name }) => name)
  const [to, old] = [tempFile(), (await emptyShelfOfFormat(1)).filename]
  const results = await Promise.all([
    shelvedb('convert', from, to),
    shelvedb('convert', from, tempFile(), '--backend', 'dumb'),
    shelvedb('convert', from, old),
  ])
  const leftOut = `These indexes were left out: ${names.join(', ')}.`
  expect(results.map(({ status, stderr }) => [status, stderr])).toEqual([
    [0, ''],
    [0, `${leftOut} dumb has no room for them.\n`],
    [0, expect.stringContaining(`${leftOut} Format 1`)],
  ])
  expect(await countsOf(to)).toEqual(names.map((name) => [name, 100]))
})

test('an import of several commits finds a duplicate before the first, and lets a value change hands', async () => {
  const file = await shelfWith()
  const between = [['user:2', { email: 'moved@example.com' }], ...numbered(100_000)]
  const ending = (email) => shelvedb('import', file, dumpOf([...between, ['user:9', { email }]]), '--force')
  for (const taken of ['moved@example.com', 'cy@example.com']) {
    expect(await ending(taken)).toMatchObject(failure(4, 'line 100002: Cannot store "user:9"'))
    expect((await json('info', file)).keys).toBe(RECORDS.length)
  }
  expect(await ending('ada@example.com')).toMatchObject({ status: 0, stdout: 'Imported 100,002 keys.\n' })
  expect(await keysOf(file, 'email')).toBe('user:3,user:9,user:1,user:2')
}, 180_000)
