import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { open } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { beforeEach, expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { need } from '../support/needs.js'
import { copyOfFixture, python } from '../support/python.js'
import {
  code,
  numbered,
  objectOf,
  range,
  repeats,
  SEED,
  seeded,
  storeOf,
  tempFile,
} from '../support/shelves.js'

beforeEach((context) => need(context, 'python3', 'libdb1-compat'))

const VALUES = Object.fromEntries(numbered(120, (n) => 'x'.repeat(n % 8 ? n : 100 * n)))

async function written(order) {
  const name = tempFile()
  const source =
    'import db185; db185.write(args[0], {f"k{n:06}": "x" * (n if n % 8 else 100 * n) for n in range(120)}, int(args[1]))'
  await python(source, `${name}.db`, order)
  return name
}

test('a Berkeley DB 1.85 file is ndbm by either name, under one lock', async () => {
  const name = copyOfFixture('db185')
  await using db = await dbm.open(`${name}.db`, 'w')
  expect([dbm.whichdb(name), db.library, await db.count()]).toEqual(['dbm.ndbm', 'Berkeley DB 1.85', 2])
  await expect(open(name, 'w', { lockTimeout: 20 })).rejects.toMatchObject(code('LOCK_TIMEOUT'))
})

test.each(repeats([1234, 4321], [4321]))(
  'a file in byte order %i keeps every entry while large ones come and go',
  async (order) => {
    const filename = await written(order)
    const store = storeOf({ filename })
    expect(await objectOf(store)).toEqual(VALUES)
    const expected = { ...VALUES }
    const random = seeded(SEED)
    for (const round of range(repeats(30, 6))) {
      await store.write(async (shelf) => {
        for (const [key] of numbered(120).filter(() => random() < 0.3)) {
          if (random() < 0.3) delete expected[key]
          else expected[key] = `${round}`.repeat(random() * 9000)
          await (key in expected ? shelf.set(key, expected[key]) : shelf.delete(key))
        }
      })
    }
    expect(await objectOf(store)).toEqual(expected)
    const read = 'import db185; print(json.dumps(db185.read(args[0])))'
    expect(JSON.parse(await python(read, `${filename}.db`))).toEqual(expected)
  },
)

test('a commit that the library would garble is refused, and the file stays as it was', async () => {
  const name = copyOfFixture('db185')
  const before = readFileSync(`${name}.db`)
  const db = await dbm.open(name, 'w')
  await db.set('', Buffer.alloc(50_000))
  await expect(db.close()).rejects.toMatchObject(code('TOO_LARGE'))
  expect(readFileSync(`${name}.db`).equals(before)).toBe(true)
  expect(readdirSync(dirname(name)).filter((file) => file.includes('draft'))).toEqual([])
})

test('a damaged file is CORRUPT and never a crash, and the flag n starts anew', async () => {
  const filename = await written(1234)
  const file = `${filename}.db`
  const whole = readFileSync(file)
  const child = actor({ filename: ':memory:' })
  const count = () =>
    child.run(async ({ core }, name) => {
      const store = core.createStore({ filename: name, flag: 'r' })
      return store
        .check()
        .then(({ ok, keys }) => (ok ? keys : 'damaged'))
        .finally(() => store.close())
    }, filename)
  const random = seeded(SEED)
  const outcomes = new Set()
  for (const round of range(repeats(600, 40))) {
    const page = 1 + Math.floor(random() * (whole.length / 4096 - 1))
    const at = round < 14 ? 4 * round + 5 : 4096 * page + Math.floor(random() * 12)
    writeFileSync(file, Buffer.from(whole).fill(1 + random() * 254, at, at + 1))
    outcomes.add(await count())
  }
  expect(outcomes).toEqual(new Set([120, 'damaged']))
  writeFileSync(file, whole)
  for (const length of [4096 * Math.floor(whole.length / 8192), 5000, 100]) {
    truncateSync(file, length)
    expect([length, await count()]).toEqual([length, 'damaged'])
  }
  await expect(open(filename, 'r')).rejects.toMatchObject(code('CORRUPT'))
  await using shelf = await open(filename, 'n')
  expect(await shelf.count()).toBe(0)
})
