import * as fc from 'fast-check'
import { expect, vi } from 'vitest'

export const key = fc.constantFrom('', 'a', 'a\0', 'ab', 'b', 'é', '\uffff', '😀', 'k'.repeat(1500))
export const value = fc.oneof(
  fc.integer(),
  fc.constant(null),
  fc.nat(9000).map((size) => 'v'.repeat(size)),
)
export const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 })
export const op = (name, ...args) => fc.tuple(fc.constant(name), ...args)
const bytes = (text) => Buffer.from(text).toString('latin1')

export function operations(expiring, depth = 0) {
  const ttl = expiring ? maybe(fc.integer({ min: 1, max: 3000 })) : fc.constant(undefined)
  const bounds = fc.record({ prefix: maybe(key), start: maybe(key), end: maybe(key) })
  const writes = ['set', 'set', 'set', 'update', 'setDefault'].map((name) => op(name, key, value, ttl))
  const one = fc.oneof(
    ...writes,
    op('get', key),
    op('pop', key),
    op('count', bounds),
    op('scan', bounds, fc.boolean(), maybe(fc.nat(3))),
    op('wait', fc.nat(1500)),
    fc.oneof(op('clear'), op('clearRange', bounds), op('rollback'), op(depth === 0 ? 'sync' : 'clear')),
    ...(depth < 2 ? [op('nest', operations(expiring, depth + 1), fc.boolean())] : []),
  )
  return fc.array(one, { maxLength: depth === 0 ? 12 : 6 })
}

/** What a shelf should do, as a plain Map. With `at`, its clock stands still at that time. */
export class Model {
  constructor(entries, at) {
    this.map = new Map(entries)
    this.at = at
  }

  live(name) {
    const entry = this.map.get(name)
    return entry?.expiresAt <= (this.at ?? Date.now()) ? undefined : entry
  }

  put(name, stored, ttl, otherwise) {
    this.map.set(name, { value: stored, expiresAt: ttl === undefined ? otherwise : Date.now() + ttl })
  }

  records({ prefix = '', start = '', end } = {}) {
    const within = (name) =>
      name.startsWith(prefix) &&
      bytes(name) >= bytes(start) &&
      (end === undefined || bytes(name) < bytes(end))
    const names = [...this.map.keys()].filter((name) => this.live(name) && within(name))
    return names
      .sort((a, b) => (bytes(a) < bytes(b) ? -1 : 1))
      .map((name) => ({ key: name, ...this.live(name) }))
  }
}

export async function perform(shelf, state, [name, first, second, third]) {
  const model = state.current
  const old = model.live(first)
  const steps = {
    set: () => shelf.set(first, second, { ttl: third }).then(() => model.put(first, second, third)),
    async update() {
      await shelf.update(first, (seen) => void expect(seen).toEqual(old?.value) ?? second, { ttl: third })
      model.put(first, second, third, old?.expiresAt)
    },
    async setDefault() {
      expect(await shelf.setDefault(first, second, { ttl: third })).toEqual(old ? old.value : second)
      if (!old) model.put(first, second, third)
    },
    get: async () => expect(await shelf.get(first)).toEqual(old?.value),
    pop: async () => expect([await shelf.pop(first), model.map.delete(first)][0]).toEqual(old?.value),
    count: async () => expect(await shelf.count({ ...first })).toBe(model.records(first).length),
    async scan() {
      const all = model.records(first)
      expect(await Array.fromAsync(shelf.records({ ...first, reverse: second, limit: third }))).toEqual(
        (second ? all.reverse() : all).slice(0, third),
      )
    },
    wait() {
      if (state.owed === undefined) vi.setSystemTime(Date.now() + first)
      else state.owed += first
    },
    clear: () => shelf.clear().then(() => model.map.clear()),
    async clearRange() {
      await shelf.clear({
        prefix: '',
        ...Object.fromEntries(Object.entries(first).filter(([, bound]) => bound !== undefined)),
      })
      for (const record of model.records(first)) model.map.delete(record.key)
    },
    rollback: () => shelf.rollback().then(() => (state.current = new Model(state.committed.map))),
    async nest() {
      const inner = { committed: model, current: new Model(model.map), owed: state.owed }
      const nested = shelf.transaction(async (own) => {
        for (const step of first) await perform(own, inner, step)
        if (second) throw 'undone'
        state.current = inner.current
      })
      await nested.catch((error) => expect(error).toBe('undone'))
    },
    sync: () => shelf.sync().then(() => (state.committed = new Model(model.map))),
  }
  await steps[name]()
}
