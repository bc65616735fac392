import { readFileSync, writeFileSync } from 'node:fs'
import { PythonObject } from '@shelvedb/core'
import { queue } from '@shelvedb/jobs'
import { afterEach, expect, test, vi } from 'vitest'
import storedJobs from '../fixtures/format-2/jobs.json'
import { shelvedb } from '../support/cli.js'
import { workerOf } from '../support/jobs.js'
import { newDatabase, sql } from '../support/postgres-server.js'
import { copyOfFixture, FIXTURES } from '../support/python.js'
import { code, fill, objectOf, range, sharedPostgres, storeOf, tempFile } from '../support/shelves.js'

afterEach(() => void vi.useRealTimers())

const EXPIRY = Date.UTC(2200, 0)
const loop = { name: 'loop' }
loop.self = loop

const VALUES = {
  '': 'the empty key',
  'clé ☃': { plain: [1, 'two', null] },
  expiring: 'until 2200',
  large: 'x'.repeat(10_000),
  loop,
  pickled: [new Set([1]), 2n ** 64n],
  python: [[1, 2], Object.assign(new PythonObject('decimal', 'Decimal'), { args: ['1.5'] })],
  rich: new Map([[new Date(0), [Buffer.from('bytes'), new Float64Array([-0]), undefined, /x/g, 1n]]]),
}

async function fromStatements(version, edit = String) {
  const url = await newDatabase(sharedPostgres())
  await sql(url, edit(readFileSync(`${FIXTURES}/format-${version}/postgres.sql`, 'utf8')))
  return url
}

async function fromDump() {
  const file = tempFile()
  await shelvedb('import', file, `${FIXTURES}/format-1/export.jsonl`)
  return file
}

const SOURCES = {
  lmdb: (version) => copyOfFixture(`format-${version}`),
  postgres: fromStatements,
  'a dump': fromDump,
}

test.each([
  [1, 'lmdb', 1],
  [1, 'postgres', 1],
  [1, 'a dump', 2],
  [2, 'lmdb', 2],
  [2, 'postgres', 2],
])('version %i opens whole from %s, with its expiry index', async (version, source, format) => {
  const store = storeOf({ filename: await SOURCES[source](version), flag: 'w' })
  expect(await objectOf(store)).toStrictEqual(VALUES)
  expect(await store.check()).toEqual({ ok: true, keys: 8, problems: [] })
  expect(await store.read((shelf) => shelf.expiresAt('expiring'))).toBe(EXPIRY)
  vi.useFakeTimers({ toFake: ['Date'], now: EXPIRY })
  expect(await store.write((shelf) => shelf.set('new', 1).then(() => shelf.count()))).toBe(8)
  expect(await store.stats()).toMatchObject({ keys: 8, format })
})

test.each(['lmdb', 'postgres'])('version 1 on %s is whole after an upgrade', async (source) => {
  const store = storeOf({ filename: await SOURCES[source](1), flag: 'w' })
  await store.upgrade()
  expect([await objectOf(store), (await store.stats()).format]).toStrictEqual([VALUES, 2])
})

test.each([1, 2])("version %i of a custom codec's records opens", async (version) => {
  const store = storeOf({
    filename: copyOfFixture(`format-${version}`),
    shelf: 'custom',
    flag: 'r',
    codec: { encode: String, decode: (stored) => stored },
  })
  expect(await objectOf(store)).toStrictEqual({ bytes: Buffer.from([0, 255]), text: 'é' })
})

test('indexes of version 2 answer as they were stored, and agree with what this release would write', async () => {
  const store = storeOf({ filename: copyOfFixture('format-2'), shelf: 'indexed', flag: 'w' })
  const keysIn = async (name, where) => (await store.index(name).page({ where })).entries.map(([key]) => key)
  expect(await keysIn('kinds')).toEqual(Array.from('abcdefghij', (letter) => `kind:${letter}`))
  expect(await keysIn('email', `${'É'.repeat(400)}@EXAMPLE.com`)).toEqual(['user:long'])
  expect([await keysIn('tags', ['odd', 7]), await store.index('tags').count({ where: 'all' })]).toEqual([
    ['user:7'],
    400,
  ])
  await expect(store.set('user:twin', { email: '7@example.com' })).rejects.toMatchObject(code('DUPLICATE'))
  expect(await store.check()).toEqual({ ok: true, keys: 411, problems: [] })
})

test('a backlog of version 2 answers as it was stored, and this release can move it into place', async () => {
  const store = storeOf({ filename: copyOfFixture('format-2'), shelf: 'busy', flag: 'w' })
  const numbers = async () => (await store.index('names').page({ limit: 1000 })).entries.map(([, { n }]) => n)
  // The last 20 were deleted again.
  expect(await numbers()).toEqual(range(220))
  for (let n = 220; n < 260; n++) await store.set(`n:${n}`, { n, name: String(n) })
  expect(await numbers()).toEqual(range(260))
  expect(await store.check()).toEqual({ ok: true, keys: 260, problems: [] })
})

test('jobs of every state run as they were stored', async () => {
  const store = storeOf({ filename: ':memory:' })
  await fill(store, Object.entries(storedJobs))
  const [mail, runs] = [queue('mail'), {}]
  expect(await mail.add(store, 'twin', { key: 'ada' })).toBe(
    '0mjk0000000100000000000b37e955d2359e271b6669fdf509362d46',
  )
  expect(await mail.retry(store, '0mjk0000000300000000000d')).toBe(true)
  const note = ({ data, attempt }) => Object.assign(runs, { [data]: attempt })
  await workerOf(queue('mail', { cron: '0 8 1 1 *' }), store, note, { lease: 1500 }).idle()
  expect(runs).toEqual({ new: 1, again: 2, orphaned: 4, failed: 1 })
  expect((await store.page()).entries).toEqual(Object.entries(storedJobs).slice(0, 1))
})

test('a newer version is refused, and left as it is', async () => {
  const file = copyOfFixture('format-1')
  const newer = Buffer.from(readFileSync(file, 'latin1').replaceAll('\0shelvedb1', '\0shelvedb3'), 'latin1')
  writeFileSync(file, newer)
  const refusal = { ...code('UNKNOWN_FORMAT'), message: expect.stringMatching(/version 3.*Upgrade/) }
  for (const filename of [
    file,
    await fromStatements(2, (text) => text.replace("'default', 2,", "'default', 3,")),
  ]) {
    for (const flag of 'cn') await expect(storeOf({ filename, flag }).ready()).rejects.toMatchObject(refusal)
    await expect(storeOf({ filename }).restore([])).rejects.toMatchObject(refusal)
    await expect(storeOf({ filename }).recover(tempFile())).rejects.toMatchObject(refusal)
  }
  expect(readFileSync(file).equals(newer)).toBe(true)
})
