import { readFileSync, writeFileSync } from 'node:fs'
import { PythonObject } from '@shelvedb/core'
import { afterEach, expect, test, vi } from 'vitest'
import { shelvedb } from '../support/cli.js'
import { newDatabase, sql } from '../support/postgres-server.js'
import { copyOfFixture, FIXTURES } from '../support/python.js'
import { code, objectOf, sharedPostgres, storeOf, tempFile } from '../support/shelves.js'

afterEach(() => void vi.useRealTimers())

const EXPIRY = Date.UTC(2200, 0)
const loop = { name: 'loop' }
loop.self = loop

const VERSION_1 = {
  '': 'the empty key',
  'clé ☃': { plain: [1, 'two', null] },
  expiring: 'until 2200',
  large: 'x'.repeat(10_000),
  loop,
  pickled: [new Set([1]), 2n ** 64n],
  python: [[1, 2], Object.assign(new PythonObject('decimal', 'Decimal'), { args: ['1.5'] })],
  rich: new Map([[new Date(0), [Buffer.from('bytes'), new Float64Array([-0]), undefined, /x/g, 1n]]]),
}

async function fromStatements(edit = String) {
  const url = await newDatabase(sharedPostgres())
  await sql(url, edit(readFileSync(`${FIXTURES}/format-1/postgres.sql`, 'utf8')))
  return url
}

async function fromDump() {
  const file = tempFile()
  await shelvedb('import', file, `${FIXTURES}/format-1/export.jsonl`)
  return file
}

test.each(
  Object.entries({ lmdb: () => copyOfFixture('format-1'), postgres: fromStatements, 'a dump': fromDump }),
)('version 1 opens whole from %s, with its expiry index', async (_name, restore) => {
  const store = storeOf({ filename: await restore(), flag: 'w' })
  expect(await objectOf(store)).toStrictEqual(VERSION_1)
  expect(await store.read((shelf) => shelf.expiresAt('expiring'))).toBe(EXPIRY)
  vi.useFakeTimers({ toFake: ['Date'], now: EXPIRY })
  expect(await store.write((shelf) => shelf.set('new', 1).then(() => shelf.count()))).toBe(8)
})

test("version 1 of a custom codec's records opens", async () => {
  const store = storeOf({
    filename: copyOfFixture('format-1'),
    shelf: 'custom',
    flag: 'r',
    codec: { encode: String, decode: (stored) => stored },
  })
  expect(await objectOf(store)).toStrictEqual({ bytes: Buffer.from([0, 255]), text: 'é' })
})

test('a newer version is refused, and left as it is', async () => {
  const file = copyOfFixture('format-1')
  const newer = Buffer.from(readFileSync(file, 'latin1').replaceAll('\0shelvedb1', '\0shelvedb2'), 'latin1')
  writeFileSync(file, newer)
  for (const filename of [
    file,
    await fromStatements((text) => text.replace("'default', 1,", "'default', 2,")),
  ]) {
    for (const flag of 'cn') {
      await expect(storeOf({ filename, flag }).ready()).rejects.toMatchObject({
        ...code('UNKNOWN_FORMAT'),
        message: expect.stringMatching(/version 2.*Upgrade/),
      })
    }
  }
  expect(readFileSync(file).equals(newer)).toBe(true)
})
