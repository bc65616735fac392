import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { open } from '@shelvedb/core'
import { expect, test } from 'vitest'
import { actor, get, set } from '../support/actors.js'
import {
  code,
  effort,
  FILE_BACKENDS,
  forBackends,
  newShelf,
  numbered,
  range,
  repeats,
  SEED,
  seeded,
} from '../support/shelves.js'

const EXTENSIONS = { ndbm: '.db', dumb: '.dat' }

async function written(backend, count) {
  const options = newShelf(backend)
  await using shelf = await open(options.filename, 'c', { backend })
  for (const [key, value] of numbered(count, (n) => ({ n, text: 'x'.repeat(n % 50 ? 200 : 9000) })))
    shelf.set(key, value)
  return { options, file: options.filename + (EXTENSIONS[backend] ?? '') }
}

/** Runs in an actor, whose crash would fail the test. */
async function examine({ core, options }) {
  const using = async (work) => {
    const store = core.createStore(options)
    return work(store)
      .catch((error) => error.code ?? error.stack)
      .finally(() => store.close())
  }
  return {
    check: await using(async (store) => (await store.check()).ok),
    read: await using((store) =>
      store.read(
        async (shelf) => (await Array.fromAsync(shelf.values())).filter((value) => value?.text).length,
      ),
    ),
  }
}

forBackends(repeats(FILE_BACKENDS, ['lmdb', 'ndbm']), (backend) => {
  test('a truncated file is CORRUPT, check says so, and the flag n starts anew', async () => {
    const { options, file } = await written(backend, 500)
    const child = actor(options)
    const { size } = statSync(file)
    for (const length of [Math.floor(size * 0.8), 4096 * Math.floor(size / 8192), 8192, 100]) {
      truncateSync(file, length)
      expect([length, await child.run(examine)]).toEqual([length, { check: false, read: 'SHELVE_CORRUPT' }])
    }
    await using shelf = await open(options.filename, 'n')
    expect(await shelf.count()).toBe(0)
  })

  test('an overwritten block never crashes the process, and check finds it unless no entry is affected', async () => {
    const { options, file } = await written(backend, 500)
    const child = actor(options)
    const whole = readFileSync(file)
    const random = seeded(SEED)
    const outcomes = new Set()
    for (const round of range(effort(30, 200))) {
      const at = 4096 * (1 + Math.floor(random() * (whole.length / 4096 - 2)))
      const noise = Buffer.from(range(4096, () => (round % 2) * random() * 256))
      writeFileSync(file, Buffer.from(whole).fill(noise, at, at + 4096))
      outcomes.add(JSON.stringify(await child.run(examine)))
    }
    const harmless = [true, false].map((check) => JSON.stringify({ check, read: 500 }))
    expect([...outcomes].filter((outcome) => !harmless.includes(outcome))).toEqual([
      '{"check":false,"read":"SHELVE_CORRUPT"}',
    ])
  })
})

test.runIf(repeats(true, false))(
  'damage deep in a large lmdb file is found by check, and stops a backup or a compaction',
  async () => {
    const { options, file } = await written('lmdb', 100_000)
    const bytes = readFileSync(file)
    const at = 4096 * Math.floor(bytes.indexOf('"n":99001,') / 4096)
    const random = seeded(SEED)
    writeFileSync(file, bytes.fill(Buffer.from(range(4096, () => random() * 256)), at, at + 4096))
    const child = actor(options)
    expect(await child.run(async ({ store }) => (await store.check()).problems)).toEqual([
      { message: expect.stringContaining(`page ${at / 4096}`) },
    ])
    await expect(child.run(({ store }) => store.compact())).rejects.toMatchObject(code('CORRUPT'))
    await expect(
      child.run(({ store, options }) => store.backup(`${options.filename}.copy`)),
    ).rejects.toMatchObject(code('CORRUPT'))
  },
)

test('an lmdb file that is cut short while its store is idle is CORRUPT to the next reader and writer', async () => {
  const { options, file } = await written('lmdb', 2000)
  const child = actor(options)
  await child.run(get, 'k')
  await child.run(({ sleep }) => sleep(100))
  truncateSync(file, statSync(file).size / 2)
  await expect(child.run(get, 'k')).rejects.toMatchObject(code('CORRUPT'))
  await expect(child.run(set, 'k', 1)).rejects.toMatchObject(code('CORRUPT'))
})
