// Feeds spoiled inputs to each parser, and prints a line for each: what it threw that was not a clear refusal.
import assert from 'node:assert'
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { dumpLine } from '../../packages/cli/src/dump.ts'
import { Failure } from '../../packages/cli/src/failure.ts'
import { valueFrom } from '../../packages/cli/src/index-values.ts'
import { textOf } from '../../packages/cli/src/printable.ts'
import { contentsOf } from '../../packages/cli/src/source.ts'
import { textFile } from '../../packages/cli/src/text-file.ts'
import { formatIndex, parseIndex } from '../../packages/core/src/backends/dumb/index-file.ts'
import { whichFormat } from '../../packages/core/src/backends/file/detect.ts'
import { salvage } from '../../packages/core/src/backends/lmdb/salvage.ts'
import { verifyFile } from '../../packages/core/src/backends/lmdb/verify.ts'
import { verifyBerkeley } from '../../packages/core/src/backends/native/berkeley-pages.ts'
import { verifyDb185 } from '../../packages/core/src/backends/native/db185-pages.ts'
import { parseAddress } from '../../packages/core/src/backends/postgres/url.ts'
import { fromJSON, toJSON } from '../../packages/core/src/codecs/portable.ts'
import { decodeRecord, encodeRecord } from '../../packages/core/src/codecs/record.ts'
import { ShelveError } from '../../packages/core/src/errors.ts'
import { cursorAt, keyAt } from '../../packages/core/src/shelf/paging.ts'
import { mutations } from './mutations.js'
import { seeded } from './seeded.js'

const [folder, seed, scale] = process.argv.slice(2)
const { pick, spliced, overwritten, grafted } = mutations(seeded(Number(seed)))

const fixture = (path) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url))
const coding = (codec) => ({ codec, encoding: 'utf-8', maxValueSize: 2 ** 20 })
const decode = (record) => decodeRecord('k', record, coding('structured'))

function saved(bytes) {
  const file = join(folder, 'input')
  writeFileSync(file, bytes)
  return file
}

const PICKLES = ['py2.7-dumb-p0', 'py2.7-dumb-p2', 'py3.6-dumb-p3'].flatMap((name) => {
  const data = fixture(`python-shelves/${name}/shelf.dat`)
  const places = parseIndex(fixture(`python-shelves/${name}/shelf.dir`), name).valuesArray()
  return places.filter(([, size]) => size < 2000).map(([at, size]) => data.subarray(at, at + size))
})
const DUMP = String(fixture('format-1/export.jsonl'))
  .split('\n')
  .filter((line) => line && line.length < 2000)
const loop = Object.assign([new Error('e', { cause: Object(1n) }), /a/g, new Float64Array(2)], { 9: -0 })
loop[0].stack = 'Error: e'
loop.self = new Map([[loop, new Set([new Date(5), { $: undefined }])]])
const VALUES = [...PICKLES.map(decode), ...Array(20).fill(loop)]
const TAGGED = VALUES.flatMap((value) => [toJSON(value), toJSON(value, { floats: true })])
const RICH = VALUES.map((value) => encodeRecord('k', value, coding('structured')))
const STRANGERS = [
  null,
  true,
  -1,
  1.5,
  4e9,
  '',
  'ref',
  'origin',
  'python',
  'Array',
  'boxed',
  'tuple',
  [],
  {},
].concat([{ $: 'ref', v: 0 }, { $: 'undefined' }, { $: 'Array', length: 4e9, v: {} }, { length: 4e9 }])

const NEDB =
  '{"_id":"a","at":{"$$date":5}}\r\n{"$$indexCreated":{"fieldName":"at"}}\n{"$$deleted":true,"_id":"a"}\n'
const SOURCES = [
  () => [`${pick(DUMP)}\n${pick(DUMP)}\n`, {}],
  () => ['{\n"a": [1.0, {"b": null}],\n"é": 1e3}', {}],
  () => [NEDB, { key: '_id' }],
  () => ['{"users":[{"id":1},{"id":"x"}],"n":2}', { key: 'id', collection: 'users' }],
]

/** Such as "Cannot read properties of undefined", which names no cause. */
const isAccident = (error) => error instanceof TypeError || error instanceof RangeError
const isRefusal = (error) => error instanceof ShelveError && !isAccident(error.cause)

/** What was read can be shown. It can be stored too, unless that is refused, and then it reads again. */
function use(value) {
  textOf('k', value, false)
  dumpLine({ key: 'k', value })
  for (const codec of ['structured', 'pickle']) {
    let record
    try {
      record = encodeRecord('k', value, coding(codec))
    } catch (error) {
      if (error instanceof ShelveError) continue
      throw error
    }
    assert.doesNotThrow(() => decode(record))
  }
}

async function readLmdb(bytes) {
  const file = saved(bytes)
  const fd = openSync(file, 'r')
  try {
    whichFormat(file)
    await Array.fromAsync(salvage(fd, file))
    await verifyFile(file, 1000)
  } finally {
    closeSync(fd)
  }
}

const pagesOf = (...paths) => {
  const files = paths.map(fixture)
  return () => overwritten(pick(files))
}
const textLike =
  (...texts) =>
  () =>
    spliced(Buffer.from(pick(texts))).toString()

/** For each: how many rounds, what makes an input, what reads it, and which errors are clear refusals. */
const PARSERS = {
  pickle: [
    1000,
    () => pick([spliced, overwritten])(Buffer.concat([pick(PICKLES), Buffer.alloc(4)])),
    (bytes) => use(decode(bytes)),
    isRefusal,
  ],
  'rich record': [500, () => spliced(pick(RICH)), (bytes) => use(decode(bytes)), isRefusal],
  'tagged JSON': [
    2000,
    () => grafted(pick(TAGGED), STRANGERS),
    (json) => use(fromJSON(json)),
    (error) => error instanceof SyntaxError || isRefusal(error),
  ],
  import: [
    200,
    () => {
      const [text, flags] = pick(SOURCES)()
      return [spliced(Buffer.from(text, pick(['utf8', 'utf8', 'utf16le']))), flags]
    },
    async ([bytes, flags]) =>
      Array.fromAsync((await contentsOf(textFile(saved(bytes), 'input'), flags)).source()),
    (error) => error instanceof Failure && !/call stack|Cannot read/.test(error.message),
  ],
  'value to look for': [
    300,
    textLike('{"$":"Date","v":"2026-01-01"}', '-12345678901234567890', '"7"'),
    valueFrom,
    (error) => error instanceof Failure,
  ],
  'dumb index': [
    200,
    () => spliced(fixture('python-shelves/py2.7-dumb-p2/shelf.dir')),
    (bytes) => {
      const index = parseIndex(bytes, 'input')
      assert.deepEqual(parseIndex(Buffer.from(formatIndex(index)), 'input').toArray(), index.toArray())
    },
    isRefusal,
  ],
  'lmdb pages': [
    150,
    pagesOf('format-1/shelf', 'format-2/shelf', 'format-2/shelf@indexed'),
    readLmdb,
    isRefusal,
  ],
  'Berkeley DB pages': [
    200,
    pagesOf('python-shelves/py3.11-dbhash-p1/shelf', 'python-shelves/py3.11-ndbm-p5/shelf.db'),
    (bytes) => verifyBerkeley(saved(bytes), 1000),
    isRefusal,
  ],
  'Berkeley DB 1.85 pages': [200, pagesOf('db185/shelf.db'), (bytes) => verifyDb185(saved(bytes)), isRefusal],
  cursor: [
    300,
    textLike(cursorAt('user:1'), cursorAt('\xff\0')),
    (cursor) => cursor && assert.equal(cursorAt(keyAt(cursor)), cursor),
    (error) => error.statusCode === 400,
  ],
  'PostgreSQL URL': [
    500,
    textLike(
      'postgres://app:secret@[::1]:5432/app?shelf=a&max=3',
      'postgresql://localhost/app?sslmode=require',
    ),
    parseAddress,
    (error) => /PostgreSQL URL/.test(error.message) && !error.message.includes('secret'),
  ],
}

for (const [name, [rounds, make, read, isClear]] of Object.entries(PARSERS)) {
  const faults = new Map()
  const outcomes = new Set()
  for (let round = 0; round < rounds * Number(scale); round++) {
    const input = make()
    try {
      await read(input)
      outcomes.add('read')
    } catch (error) {
      if (isClear(error)) outcomes.add('refused')
      else
        faults.set(
          String(error.cause ?? error)
            .replace(/\d+/g, 'N')
            .slice(0, 120),
          inspect(input, { depth: 8, breakLength: Infinity, compact: true }).slice(0, 400),
        )
    }
  }
  console.log(JSON.stringify({ name, outcomes: [...outcomes].sort(), faults: [...faults] }))
}
