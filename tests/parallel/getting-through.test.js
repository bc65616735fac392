import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { actor } from '../support/actors.js'
import {
  code,
  fill,
  forBackends,
  listen,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  numbered,
  objectOf,
  range,
  stillPending,
  storeOf,
} from '../support/shelves.js'

const writers = 'parallel'

/** Repeats `work` in several loops, until the function that this returns is called. That returns the failures. */
function keepBusy(loops, work) {
  let busy = true
  const failures = []
  const done = Promise.all(
    range(loops, async (loop) => {
      for (let turn = 0; busy; turn++) await work(loop, turn).catch((error) => failures.push(error.code))
    }),
  )
  const stop = () => {
    busy = false
    return done.then(() => failures)
  }
  onTestFinished(async () => void (await stop()))
  return stop
}

forBackends(NATIVE_BACKENDS, (backend) => {
  test('a range is cleared while others add to it and update it, and none of them fails', async () => {
    const store = newStore(backend, { writers })
    const old = numbered(5000, () => 'old')
    await fill(store, old, { ttl: 60_000 })
    const stop = keepBusy(6, (loop, turn) =>
      loop % 2 ? store.set(`k${turn % 10}-${loop}-${turn}`, 'new') : store.update(old[loop][0], () => 'new'),
    )
    await store.clear({ prefix: 'k' })
    expect(await stop()).toEqual([])
    expect(new Set(Object.values(await objectOf(store)))).not.toContain('old')
  })

  test('a slow store.write that counts a busy range gets through at its third run, with a true count', async () => {
    const store = newStore(backend, { writers })
    const stop = keepBusy(2, (loop, turn) =>
      store.write(async (shelf) => shelf.set(`row:${loop}:${turn}`, await shelf.has('total'))),
    )
    let runs = 0
    await store.write(async (shelf) => {
      runs++
      await shelf.set('total', await sleep(100, await shelf.count({ prefix: 'row:' })))
    })
    expect([runs, await stop()]).toEqual([3, []])
    const { total, ...rows } = await objectOf(store)
    expect(Object.values(rows).filter((afterTotal) => !afterTotal).length).toBe(total)
  })

  test('a run that holds the lock steps aside for a write that it awaits from outside its own call chain', async () => {
    const store = newStore(backend, { writers })
    const asked = []
    const timer = setInterval(() => asked.shift()?.(), 5)
    onTestFinished(() => clearInterval(timer))
    const elsewhere = (key) => new Promise((resolve) => asked.push(() => resolve(store.set(key, 1))))
    let runs = 0
    await store.write(async (shelf) => {
      await shelf.set('total', await shelf.count({ prefix: 'row:' }))
      await elsewhere(++runs < 3 ? `row:${runs}` : 'log')
    })
    expect(await objectOf(store)).toEqual({ 'row:1': 1, 'row:2': 1, log: 1, total: 2 })
  })

  test.each([
    ['locks it', (shelf) => shelf.lock('n'), () => {}],
    ['has stepped aside', () => {}, (store) => store.set('log', 1)],
  ])("a run that holds the lock waits for another's key if it %s", async (_name, first, meanwhile) => {
    const store = newStore(backend, { writers })
    const holder = await store.open()
    const third = Promise.withResolvers()
    let runs = 0
    const written = store.write(async (shelf) => {
      await shelf.count({ prefix: 'row:' })
      if (++runs < 3) return store.set(`row:${runs}`, 1).then(() => shelf.set('total', 1))
      if (runs === 3) await holder.update('n', () => 'theirs').then(third.resolve)
      await first(shelf)
      await meanwhile(store)
      await shelf.set('n', 'ours')
    })
    await third.promise
    expect(await stillPending(written, 500)).toBe(true)
    await Promise.all([holder.close(), written])
    expect(await store.get('n')).toBe('ours')
  })

  test('a commit that sets two busy keys keeps its place in both queues', async () => {
    const store = newStore(backend, { writers, lockTimeout: 60_000 })
    let served = 0
    const stop = keepBusy(16, (loop) => store.update(loop % 2 ? 'a' : 'b', () => sleep(60, ++served)))
    await expect.poll(() => served).toBeGreaterThan(2)
    const before = served
    await store.write((shelf) => Promise.all([shelf.set('a', 0), shelf.set('b', 0)]))
    // The sixteen that were ahead of it, and a few while it gathered both keys.
    expect(served - before).toBeLessThan(28)
    expect(await stop()).toEqual([])
  })

  test('store.write that gives up after a slow first run does not advise store.write', async () => {
    const store = newStore(backend, { writers, lockTimeout: 200 })
    let runs = 0
    const { message, cause } = await store
      .write(async (shelf) => {
        await shelf.set('total', await shelf.count({ prefix: 'row:' }))
        await store.set(`row:${++runs}`, 1).then(() => sleep(250))
      })
      .catch((error) => error)
    expect(message).toMatch(/^store\.write gave up after 2 runs/)
    expect([message.includes('use store.write'), cause.message.includes('body')]).toEqual([false, false])
  })

  test.each([
    ['changes it too', async (nested) => Object.assign(await nested.get('k'), { c: 1 })],
    ['updates it', (nested) => nested.update('k', (value) => ({ ...value, c: 1 }))],
    [
      'changes it two levels down',
      (nested) => nested.transaction((inner) => inner.update('k', (value) => value)),
    ],
  ])(
    'a change in place to an outdated object conflicts, also if a nested transaction %s',
    async (_name, nest) => {
      const store = newStore(backend, { writers, writeback: true })
      await store.set('k', { a: 0, b: 0 })
      const shelf = await store.open()
      const value = await shelf.get('k')
      await shelf.sync()
      await store.set('k', { a: 0, b: 1 })
      value.a = 1
      await expect(shelf.transaction(nest).then(() => shelf.close())).rejects.toMatchObject(code('CONFLICT'))
      expect(await store.get('k')).toEqual({ a: 0, b: 1 })
    },
  )
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test.each(['single', 'parallel'])(
    'a range is cleared while a process with %s writers adds to it',
    async (theirs) => {
      const options = newShelf(backend)
      const [store, other] = [storeOf({ ...options, writers }), actor({ ...options, writers: theirs })]
      await fill(
        store,
        numbered(5000, () => 'old'),
      )
      const adding = other.run(async (self) => {
        for (let turn = 0; !self.stop; turn++) await self.store.set(`k${turn % 10}-${turn}`, 'new')
      })
      await expect.poll(() => store.has('k0-0')).toBe(true)
      await store.clear({ prefix: 'k' })
      await Promise.all([adding, other.run((self) => void Object.assign(self, { stop: true }))])
      expect(new Set(Object.values(await objectOf(store)))).not.toContain('old')
    },
  )
})

test('each conflict is published once, with its key and its reason', async () => {
  const store = newStore('memory', { writers })
  const conflicts = listen('conflict')
  const lose = async (read, meanwhile) => {
    const shelf = await store.open()
    await read(shelf)
    await meanwhile()
    await shelf.set('result', 1)
    await expect(shelf.sync()).rejects.toMatchObject(code('CONFLICT'))
    await expect(shelf.close()).rejects.toMatchObject(code('CONFLICT'))
  }
  await lose(
    (shelf) => shelf.get('é'),
    () => store.set('é', 1),
  )
  await lose(
    (shelf) => shelf.count({ prefix: 'row:' }),
    () => store.set('row:1', 1),
  )
  await store.set('brief', 1, { ttl: 300 })
  await lose(
    (shelf) => shelf.get('brief'),
    () => sleep(350),
  )
  const both = await Promise.all(
    ['a', 'b'].map((key) => store.open().then((shelf) => shelf.lock(key).then(() => shelf))),
  )
  await Promise.allSettled([both[0].lock('b'), both[1].lock('a')])
  const location = ':memory:'
  expect(conflicts).toEqual([
    { location, reason: 'changed', key: 'é' },
    { location, reason: 'range', start: 'row:', end: 'row;' },
    { location, reason: 'expired', key: 'brief' },
    { location, reason: 'deadlock', key: expect.stringMatching(/^[ab]$/) },
  ])
})
