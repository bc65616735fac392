import { deepStrictEqual } from 'node:assert'
import { answer, compare, distinctIn, hasDuplicate } from './brute-force.js'

export const INDEXES = {
  email: { keys: 'u:*', by: 'email', unique: true, ignoreCase: true },
  seat: { keys: 'u:*', by: ['team.id', 'rank'], unique: true },
  aliases: { keys: 'u:*', by: 'aliases[]', unique: true },
  tags: { keys: '*', by: ['tags[]', 'rank'] },
  ranks: { keys: 'p:*', by: ['team.id', 'tags[]', 'rank'] },
}

const LONG = 'Z'.repeat(600)
const KEYS = [
  'u:1',
  'u:2',
  'u:3',
  'u:é',
  'u:',
  `u:${LONG}1`,
  `u:${LONG}2`,
  'p:1',
  'p:2',
  'p:3',
  `p:${'k'.repeat(1900)}`,
  'other',
]
const TEXTS = [
  '',
  'a',
  'A',
  'a\0',
  'a\x01b',
  'ab',
  'É',
  'é',
  '\uffff',
  '😀',
  LONG,
  `${LONG}a`,
  `${LONG}b`,
  LONG.repeat(7),
]
const NUMBERS = [
  -Infinity,
  -(2n ** 70n) - 1n,
  -1.5,
  -0,
  0,
  1,
  1n,
  2 ** 53,
  2n ** 53n + 1n,
  10n ** 400n,
  Infinity,
]
const OTHERS = [
  null,
  false,
  true,
  new Date(-1),
  new Date(5),
  Buffer.of(),
  Buffer.of(0),
  Buffer.of(0, 255),
  Buffer.of(255),
]

/**
 * Runs in an actor, whose clock it takes over. It makes random transactions, and throws where one differs from the brute force.
 * With `undeclared`, every other transaction is of a store that does not declare the indexes.
 */
export async function runModel({ core, options }, { seed, rounds, undeclared }) {
  let [state, now] = [seed, Date.now()]
  Date.now = () => now
  const random = (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * below)
  }
  const pick = (list) => list[random(list.length)]
  const some = (make) => Array.from({ length: random(4) }, make)
  const maybe = (make, oneIn = 2) => (random(oneIn) === 0 ? make() : undefined)
  const any = () => pick(pick([TEXTS, TEXTS, NUMBERS, OTHERS]))
  const few = () => pick([0, 1, 'a', LONG, null])
  const FIELDS = {
    email: () => pick(TEXTS),
    team: () => ({ id: few() }),
    rank: any,
    aliases: () => some(any),
    tags: () => some(few),
  }
  const newValue = () =>
    Object.fromEntries(Object.entries(FIELDS).flatMap(([name, make]) => (random(3) ? [[name, make()]] : [])))
  let changedInPlace = false
  const seen = { queries: 0, duplicates: 0 }

  const live = (model) =>
    [...model].flatMap(([key, { value, expiresAt }]) => (expiresAt <= now ? [] : [[key, value]]))
  const isLive = (model, key) => model.has(key) && !(model.get(key).expiresAt <= now)
  const clash = (model, keys) => hasDuplicate(INDEXES, live(model), keys)

  async function query(shelf, model) {
    const name = pick(Object.keys(INDEXES))
    const by = [INDEXES[name].by].flat()
    const valueFor = (field) => (/team|tags/.test(field) ? few() : field === 'email' ? pick(TEXTS) : any())
    const where = by.slice(0, random(by.length + 1)).map(valueFor)
    const next = by[where.length]
    const bound = () => (next ? maybe(() => valueFor(next), 4) : undefined)
    const prefix = next && maybe(() => pick([...TEXTS, Buffer.of(0), Buffer.of(255)]), 5)
    const bounds = {
      where: where.length === 1 && random(2) ? where[0] : where,
      prefix,
      start: bound(),
      end: bound(),
    }
    const [index, reverse, limit] = [shelf.index(name), random(2) === 0, 1 + random(4)]
    const all = answer(INDEXES[name], live(model), { ...bounds, reverse })
    seen.queries += all.length > 0 ? 1 : 0
    deepStrictEqual(await index.count(bounds), all.length)
    if (where.length > 0)
      deepStrictEqual(await index.find(where), answer(INDEXES[name], live(model), { where })[0])
    deepStrictEqual(await Array.fromAsync(index.entries({ ...bounds, reverse })), all)
    deepStrictEqual(
      await Array.fromAsync(index.keys({ ...bounds, reverse, limit })),
      all.slice(0, limit).map(([key]) => key),
    )
    if (next) {
      const values = distinctIn(INDEXES[name], live(model), { ...bounds, reverse }).slice(0, limit)
      const found = await index.distinct({ ...bounds, reverse, limit })
      deepStrictEqual(
        found.map((value, at) => compare(value, values[at])),
        values.map(() => 0),
      )
    }
    let [at, cursor] = [random(3), undefined]
    for (let pages = 0; pages === 0 || (cursor && pages < 4); pages++, at += limit) {
      const page = await index.page({ ...bounds, reverse, limit, cursor, offset: pages === 0 ? at : 0 })
      deepStrictEqual(
        [page.entries, page.cursor !== undefined],
        [all.slice(at, at + limit), at + limit < all.length],
      )
      cursor = page.cursor
    }
  }

  async function step(shelf, scope, depth) {
    const { model } = scope
    const key = pick(KEYS)
    const write = async (call, value, expiresAt) => {
      const after = new Map(model).set(key, { value, expiresAt })
      // Only the commit finds a duplicate of a value that was changed in place.
      if (changedInPlace && clash(after, [key])) return
      const outcome = await call(copy(value)).then(
        () => 'stored',
        (error) => error.code ?? Promise.reject(error),
      )
      deepStrictEqual(outcome, clash(after, [key]) ? 'SHELVE_DUPLICATE' : 'stored')
      if (outcome === 'stored') scope.model = after
      else seen.duplicates++
    }
    // `structuredClone` would make a Buffer a plain array of bytes.
    const copy = (value) => core.fromJSON(core.toJSON(value))
    const set = () => {
      const expiresAt = maybe(() => now + pick([-1, 500, 1500, 9000]), 3)
      return write((value) => shelf.set(key, value, { expiresAt }), newValue(), expiresAt)
    }
    const STEPS = [
      ...[set, set, set, set, set],
      ...[1, 2, 3].map(() => () => query(shelf, model)),
      () =>
        write(
          (value) => shelf.update(key, () => value),
          newValue(),
          isLive(model, key) ? model.get(key).expiresAt : undefined,
        ),
      () => shelf.delete(key).then(() => model.delete(key)),
      async function changeInPlace() {
        if (!options.writeback || !isLive(model, key)) return
        const change = { [pick(['email', 'rank'])]: pick(TEXTS) }
        const after = new Map(model).set(key, {
          ...model.get(key),
          value: { ...model.get(key).value, ...change },
        })
        if (clash(after, [key])) return
        Object.assign(await shelf.get(key), change)
        changedInPlace = true
        scope.model = after
      },
      async function nest() {
        if (depth === 2) return
        const inner = { model: new Map(model), base: model }
        const undone = random(2) === 0
        const nested = shelf.transaction(async (own) => {
          for (let left = random(5); left > 0; left--) await step(own, inner, depth + 1)
          if (undone) throw 'undone'
        })
        await nested.then(
          () => (scope.model = inner.model),
          (error) => error === 'undone' || Promise.reject(error),
        )
      },
      () => pick(RARE)(),
    ]
    const RARE = [
      () => maybe(() => shelf.clear().then(() => model.clear()), 3),
      async () => {
        const prefix = pick(['u:', 'p:', 'p:m'])
        await shelf.clear({ prefix })
        for (const name of model.keys()) if (name.startsWith(prefix)) model.delete(name)
      },
      () => shelf.rollback().then(() => (scope.model = new Map(scope.base))),
      () => depth === 0 && shelf.sync().then(() => (scope.base = new Map(model))),
      // So many keys that groups get tallies.
      async () => {
        if (random(3) > 0) return
        const expiresAt = maybe(() => now + 1500)
        for (let at = 0; at < 300; at++) {
          const value = { team: { id: at % 2 }, tags: [few()], rank: at % 3 }
          await shelf.set(`p:m${at}`, copy(value), { expiresAt })
          model.set(`p:m${at}`, { value, expiresAt })
        }
      },
    ]
    await pick(STEPS)()
  }

  await using store = core.createStore({ ...options, indexes: INDEXES })
  await using other = undeclared ? core.createStore(options) : undefined
  await store.ready()
  let committed = new Map()
  for (let round = 0; round < rounds; round++) {
    now += pick([0, 0, 600, 1100])
    // They are queued at once, so that each reads through the batch of those before it.
    const transactions = Array.from({ length: 1 + random(3) }, () =>
      ((round % 2 && other) || store).write(async (shelf) => {
        await shelf.lock('turn')
        changedInPlace = false
        const scope = { model: new Map(committed), base: committed }
        for (let left = random(10); left > 0; left--) await step(shelf, scope, 0)
        const undone = random(5) === 0
        committed = undone ? scope.base : scope.model
        if (undone) throw 'undone'
      }),
    )
    await Promise.all(
      transactions.map((one) => one.catch((error) => error === 'undone' || Promise.reject(error))),
    )
    await store.read(async (shelf) => {
      for (let left = 3; left > 0; left--) await query(shelf, committed)
    })
    if (round % 10 === 9) deepStrictEqual((await store.check()).problems, [])
    if (round % 25 === 24) await store.compact()
  }
  return seen
}
