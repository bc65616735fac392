import { readFileSync, writeFileSync } from 'node:fs'
import { createStore } from '@shelvedb/core'
import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { emptyShelfOfFormat } from '../support/released.js'
import {
  effort,
  fill,
  newShelf,
  numbered,
  range,
  repeats,
  SEED,
  seeded,
  storeOf,
  tempFolder,
} from '../support/shelves.js'

const PAGE = 4096

/** A tree of three levels with large values, whose free pages still hold older and deleted ones. */
async function usedShelf(format) {
  const options = await emptyShelfOfFormat(format)
  await using store = createStore(options)
  const keys = numbered(500).map(([key]) => key.padEnd(200, '-'))
  const valueFor = (round, at) => `${round}:${at}:`.padEnd(at % 100 ? 20 : 6000, 'x')
  const model = new Map()
  for (const round of range(5)) {
    await store.write((shelf) => {
      for (const [at, key] of keys.entries()) {
        if (round > 0 && (at * 7) % 41 !== round) continue
        for (const target of [shelf, model])
          round === 3
            ? target.delete(key)
            : target.set(
                key,
                valueFor(round, at),
                format > 1 && at % 10 === 0 ? { expiresAt: 4e12 } : undefined,
              )
      }
    })
  }
  return { whole: readFileSync(options.filename), model }
}

/** Runs in an actor, whose crash or hang would fail the test. */
async function examine({ core }, filename, keys) {
  const using = async (file, work) => {
    const store = core.createStore({ filename: file })
    return work(store).finally(() => store.close())
  }
  const all = (store) => store.read((shelf) => Array.fromAsync(shelf.entries()))
  const refused = (error) => (/CORRUPT|UNKNOWN_FORMAT/.test(error.code) ? 'refused' : Promise.reject(error))
  const recovered = await using(filename, (store) => store.recover(`${filename}.saved`))
  const saved = await using(`${filename}.saved`, all)
  return using(filename, async (store) => {
    const each = (shelf) => Promise.all(keys.map((key) => shelf.get(key).catch(refused)))
    const [got, scanned] = [await store.read(each).catch(refused), await all(store).catch(refused)]
    const ok = (await store.check().catch(refused)).ok === true
    const found = { ok, recovered, saved, got, scanned }
    if (!ok) return found
    for (let turn = 0; turn < 4; turn++) await store.set('visits', 'x'.repeat(3000 * turn))
    await store.delete('visits')
    return { ...found, read: await all(store), count: await store.count(), stillOk: (await store.check()).ok }
  })
}

function differences(entries, model) {
  const found = new Map(entries)
  return [...new Set([...found.keys(), ...model.keys()])].filter((key) => found.get(key) !== model.get(key))
}

/** Messages cut keys short, but these differ in their first characters. */
function announces({ key, message }, lost) {
  const [, from, to] = /Keys from (the first|".*") to (the last|".*") may be/.exec(message) ?? []
  const start = (text) => (text[0] === '"' ? JSON.parse(text) : undefined)?.slice(0, 7)
  // A key whose length has changed is named as it now reads.
  if (!from) return key?.slice(0, 7) === lost.slice(0, 7)
  return lost.slice(0, 7) >= (start(from) ?? '') && lost.slice(0, 7) <= (start(to) ?? '\uffff')
}

/** Flips one bit after another, each in a copy of its own, and yields what came of it. Every fourth is in the header. */
async function* flipping(whole, places, model, rounds) {
  const metas = [...range(160), ...range(160, (at) => PAGE + at)]
  const [child, folder, random] = [actor(newShelf()), tempFolder(), seeded(SEED)]
  const verdicts = new Set()
  for (const round of range(rounds)) {
    const among = round % 4 ? places[round % places.length] : metas
    const [at, bit] = [among[Math.floor(random() * among.length)], 1 << Math.floor(random() * 8)]
    const bytes = Buffer.from(whole)
    bytes[at] ^= bit
    writeFileSync(`${folder}/${round}`, bytes)
    const where = `bit ${bit} at byte ${at % PAGE} of page ${Math.floor(at / PAGE)}`
    const found = await child
      .run(examine, `${folder}/${round}`, [...model.keys()])
      .catch((cause) => expect.fail(`${where}: ${cause.message}`))
    verdicts.add(found.ok)
    if (found.ok)
      expect([differences(found.read, model), found.count, found.stillOk], where).toEqual([
        [],
        model.size,
        true,
      ])
    expect(differences(found.saved, model).length, where).toBeLessThan(50)
    yield [found, where]
  }
  expect(verdicts).toEqual(new Set([true, false]))
}

/** The places of the bytes that are neither a key nor a value, nor plainly unused. */
function structureOf(whole) {
  const content = new Uint8Array(whole.length)
  for (const { 0: text, index } of whole.toString('latin1').matchAll(/k\d{6}-{193}|."\d:\d+:x+"/g))
    content.fill(1, index, index + text.length)
  return range(whole.length).filter((at) => !content[at] && (whole[at] || whole[at - 1] || at % PAGE < 24))
}

const unannounced = (keys, { problems }) =>
  keys.filter((key) => !problems.some((problem) => announces(problem, key)))

test("in format 1, a flipped bit in the file's structure crashes nothing, and neither check nor recover keeps quiet about its harm", async () => {
  const { whole, model } = await usedShelf(1)
  for await (const [{ saved, recovered }, where] of flipping(
    whole,
    [structureOf(whole)],
    model,
    effort(repeats(100, 12), 1500),
  ))
    expect(unannounced(differences(saved, model), recovered), where).toEqual([])
})

test('in format 2, a flipped bit anywhere gives no wrong value, no missing key, no crash and no false "ok"', async () => {
  const { whole, model } = await usedShelf(2)
  const text = whole.toString('latin1')
  const within = (pattern) =>
    [...text.matchAll(pattern)].flatMap(({ 0: found, index }) => range(found.length, (at) => index + at))
  const places = [
    range(whole.length),
    structureOf(whole),
    within(/.k\d{6}|"\d:\d+:/gs),
    range(whole.length),
    within(/.(features.{30}|reserved.{6}|shelvedb2)/gs),
  ]
  for await (const [{ got, scanned, saved, recovered }, where] of flipping(
    whole,
    places,
    model,
    effort(repeats(200, 30), 3000),
  )) {
    if (got !== 'refused')
      expect(
        [...model].filter(([, value], at) => got[at] !== value && got[at] !== 'refused'),
        where,
      ).toEqual([])
    if (scanned !== 'refused') expect(differences(scanned, model), where).toEqual([])
    // A key whose own name has changed can be named only as it now reads.
    const renamed = recovered.problems.filter(({ key }) => key !== undefined && !model.has(key))
    const silent = unannounced(differences(saved, model), recovered)
    expect(
      silent.filter((key, at) => at >= renamed.length || new Map(saved).has(key)),
      where,
    ).toEqual([])
  }
})

test('a sound lmdb file passes check after any mix of writers, old readers, large values and compactions', async () => {
  const options = newShelf()
  const [store, other, random] = [storeOf(options), actor(options), seeded(SEED)]
  const below = (limit) => Math.floor(random() * limit)
  const change = ({ store }, writes) =>
    store.write((shelf) => {
      for (const [key, size] of writes) size < 0 ? shelf.delete(key) : shelf.set(key, 'v'.repeat(size))
    })
  const writes = (count, deleting) =>
    range(count, () => {
      const key = below(20_000)
      return [
        `${key}`.padEnd(key % 97 ? 0 : 1500),
        random() < deleting ? -1 : below(random() < 0.03 ? 60_000 : 300),
      ]
    })
  const readers = []
  const steps = [
    () => change({ store }, writes(1 + below(5), 0.3)),
    () => change({ store }, writes(below(3000), random())),
    () => other.run(change, writes(1 + below(300), random())),
    () => store.clear({ prefix: `${below(100)}` }),
    () => fill(store, numbered(below(50)), { ttl: below(20) }),
    async () => (readers.length < 2 ? readers.push(await store.open('r')) : readers.shift().close()),
    () => random() < 0.1 && (random() < 0.7 ? store.compact() : store.clear()),
  ]
  for (const turn of range(effort(repeats(200, 50), 1000))) {
    await steps[below(steps.length)]()
    expect((await store.check()).problems, `turn ${turn}`).toEqual([])
  }
})
