import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import * as dbm from '@shelvedb/core/dbm'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatIndex, parseIndex } from '../../packages/core/src/backends/dumb/index-file.ts'
import { sortedMap } from '../../packages/core/src/kv/sorted.ts'
import { actor, get } from '../support/actors.js'
import { need } from '../support/needs.js'
import { copyOfFixture } from '../support/python.js'
import { code, effort, fill, newShelf, SEED, storeOf, tempFile } from '../support/shelves.js'

function withIndex(edit) {
  const file = copyOfFixture('python-shelves/py2.7-dumb-p2')
  const edited = edit(readFileSync(`${file}.dir`, 'latin1'))
  if (edited === undefined) rmSync(`${file}.dir`)
  else writeFileSync(`${file}.dir`, edited, 'latin1')
  return file
}

async function entriesIn(file) {
  await using db = await dbm.open(file, 'c')
  return await Array.fromAsync(db.entries())
}

test.each([
  ['CRLF line ends', (text) => text.replaceAll('\n', '\r\n')],
  ["Python 2's long integers", (text) => text.replace(/\((\d+), (\d+)\)/g, '($1L, $2L)')],
  ['double quotes and unicode keys', (text) => text.replace("'none'", '"none"').replace("'ints'", "u'ints'")],
  ['no last line end', (text) => text.trimEnd()],
])('an index with %s reads the same', async (_name, edit) => {
  expect(await entriesIn(withIndex(edit))).toEqual(await entriesIn(withIndex(String)))
})

test.each([
  ['cut off inside a line', (text) => text.slice(0, -4)],
  ['emptied', () => ''],
  ['missing', () => undefined],
  ['zeroed', (text) => '\0'.repeat(text.length)],
  ['holding code', (text) => `${text}'k' + str(1), (0, 1)\n`],
])('an index that is %s is CORRUPT, and its backup is pointed to and kept', async (_name, edit) => {
  const file = withIndex(edit)
  await expect(entriesIn(file)).rejects.toMatchObject({
    ...code('CORRUPT'),
    message: expect.stringContaining('.bak'),
  })
  expect(existsSync(file)).toBe(false)
  writeFileSync(`${file}.dir`, readFileSync(`${file}.bak`))
  expect(await entriesIn(file)).toHaveLength(25)
})

const indexes = fc
  .array(
    fc.tuple(
      fc.uint8Array().map((key) => Buffer.from(key).toString('latin1')),
      fc.tuple(fc.nat(), fc.nat()),
    ),
  )
  .map((entries) => sortedMap(entries))
const runs = { seed: SEED, numRuns: effort(500, 20_000) }

test('any index is read back as written', () =>
  fc.assert(
    fc.property(
      indexes,
      (index) =>
        void expect(parseIndex(Buffer.from(formatIndex(index)), 'x').toArray()).toEqual(index.toArray()),
    ),
    runs,
  ))

test('a mutated index loses no more lines than were touched, or is CORRUPT', () =>
  fc.assert(
    fc.property(indexes, fc.nat(), fc.nat(255), (index, at, byte) => {
      const bytes = Buffer.from(formatIndex(index))
      bytes[at % bytes.length] = byte
      let parsed
      try {
        parsed = parseIndex(bytes, 'x')
      } catch (error) {
        return void expect(error).toMatchObject(code('CORRUPT'))
      }
      expect(index.keysArray().filter((key) => !parsed.has(key)).length).toBeLessThanOrEqual(1)
    }),
    runs,
  ))

test('a get does not reread an index that has not changed', async (context) => {
  need(context, 'strace')
  const [options, trace] = [newShelf('dumb'), tempFile()]
  await fill(storeOf(options), [['k', 1]])
  const reader = actor(options, { under: ['strace', '-f', '-e', 'trace=openat', '-o', trace] })
  const opens = () => readFileSync(trace, 'utf8').split('shelf.dir"').length
  await reader.run(get, 'k')
  const before = opens()
  for (let i = 0; i < 20; i++) await reader.run(get, 'k')
  expect([before > 1, opens()]).toEqual([true, before])
})
