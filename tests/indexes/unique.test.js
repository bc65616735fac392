import { afterEach, describe, expect, test, vi } from 'vitest'
import { actor } from '../support/actors.js'
import {
  code,
  fill,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  newStore,
  objectOf,
  range,
  stillPending,
  storeOf,
} from '../support/shelves.js'

afterEach(() => void vi.useRealTimers())

const indexes = { email: { keys: 'user:*', by: 'email', unique: true, ignoreCase: true } }
const ada = { email: 'ada@example.com' }
const DUPLICATE = code('DUPLICATE')

forBackends(NATIVE_BACKENDS, (backend) => {
  describe.each(['single', 'parallel'])('writers: %s', (writers) => {
    test('a duplicate fails at its call with the index and the key, and the rest is stored', async () => {
      const store = newStore(backend, { indexes, writers })
      await store.set('user:1', ada)
      await store.write(async (shelf) => {
        const twin = { email: 'ADA@example.com' }
        for (const write of [
          () => shelf.set('user:2', twin),
          () => shelf.update('user:2', () => twin),
          () => shelf.setDefault('user:2', twin),
        ])
          await expect(write()).rejects.toMatchObject({
            ...DUPLICATE,
            index: 'email',
            key: 'user:2',
            statusCode: 409,
          })
        await shelf.set('user:1', twin)
        await shelf.set('user:3', { email: null })
        await shelf.set('user:4', { email: null })
      })
      expect(Object.keys(await objectOf(store))).toEqual(['user:1', 'user:3', 'user:4'])
    })

    test('a duplicate that nobody awaits fails its transaction', async () => {
      const store = newStore(backend, { indexes, writers })
      vi.spyOn(process, 'emitWarning').mockImplementationOnce(() => {})
      const both = store.write((shelf) => void [shelf.set('user:1', ada), shelf.set('user:2', ada)])
      await expect(both).rejects.toMatchObject(DUPLICATE)
      expect(await store.count()).toBe(0)
    })

    test('an expired record frees its value at once, and its purge leaves the new holder alone', async () => {
      vi.useFakeTimers({ toFake: ['Date'] })
      const store = newStore(backend, { indexes, writers })
      await fill(
        store,
        range(600, (id) => [`session:${id}`, id]),
        { ttl: 100 },
      )
      await store.set('user:1', ada, { ttl: 200 })
      vi.setSystemTime(Date.now() + 200)
      expect([await store.index('email').find(ada.email), await store.index('email').count()]).toEqual([
        undefined,
        0,
      ])
      await store.set('user:2', ada)
      await store.compact()
      expect([await store.index('email').find(ada.email), await store.index('email').count()]).toEqual([
        ['user:2', ada],
        1,
      ])
      expect((await store.check()).problems).toEqual([])
    })

    test('with writeback, two objects may swap their values in place, and two equal ones fail the commit', async () => {
      const store = newStore(backend, { indexes, writers, writeback: true })
      await fill(store, [
        ['user:1', { email: 'a' }],
        ['user:2', { email: 'b' }],
      ])
      const change = (first, second) => async (shelf) => {
        const [one, two] = await shelf.getMany(['user:1', 'user:2'])
        ;[one.email, two.email] = [first, second]
      }
      await store.write(change('b', 'a'))
      await expect(store.write(change('c', 'c'))).rejects.toMatchObject(DUPLICATE)
      await store.write(async (shelf) => {
        await expect(shelf.transaction(change('d', 'd'))).rejects.toMatchObject(DUPLICATE)
        await change('e', 'f')(shelf)
        await shelf.set('user:3', { email: 'a' })
      })
      expect((await store.index('email').page()).entries.map(([key, { email }]) => key + email)).toEqual([
        'user:3a',
        'user:1e',
        'user:2f',
      ])
    })
  })

  test('of two parallel writers that have both set a value, the second to commit gets DUPLICATE', async () => {
    const store = newStore(backend, { indexes, writers: 'parallel' })
    const [first, second] = [await store.open(), await store.open()]
    await Promise.all([first.set('user:1', ada), second.set('user:2', ada), second.set('other', 1)])
    await first.close()
    await expect(second.close()).rejects.toMatchObject({ ...DUPLICATE, index: 'email', key: 'user:2' })
    expect(await objectOf(store)).toEqual({ 'user:1': ada })
  })

  test('a set that has read nothing never conflicts, whatever became of its key and of its value', async () => {
    const store = newStore(backend, { indexes, writers: 'parallel' })
    const blind = await store.open()
    await blind.set('user:1', ada)
    await fill(store, [
      ['user:1', { email: 'other' }],
      ['user:2', ada],
    ])
    await store.delete('user:2')
    await blind.close()
    expect((await store.index('email').page()).entries).toEqual([['user:1', ada]])
  })

  test.each([
    ['find', (index) => index.find(ada.email)],
    ['page', (index) => index.page({ prefix: 'ada' })],
    ['count', (index) => index.count({ where: ada.email })],
    ['keys', (index) => Array.fromAsync(index.keys({ start: 'a', end: 'b' }))],
  ])('a %s that found nothing conflicts with a phantom, and with nothing else', async (_name, query) => {
    const store = newStore(backend, { indexes, writers: 'parallel' })
    const outcomeBeside = async (user) => {
      const shelf = await store.open()
      await query(shelf.index('email'))
      await shelf.set('decided', true)
      await store.set(`user:${user.email}`, user)
      return shelf.close()
    }
    await outcomeBeside({ email: 'bob@example.com' })
    await expect(outcomeBeside(ada)).rejects.toMatchObject({ ...code('CONFLICT'), index: 'email' })
  })

  test('writers that find a record with lock take turns, and see it deleted or succeeded meanwhile', async () => {
    const store = newStore(backend, { indexes, writers: 'parallel' })
    await store.set('user:1', { ...ada, visits: 0 })
    const visit = async (
      change = (shelf, key, user) => shelf.set(key, { ...user, visits: user.visits + 1 }),
    ) => {
      const shelf = await store.open()
      const found = await shelf.index('email').find(ada.email, { lock: true })
      await (found ? change(shelf, ...found) : shelf.set('missed', true))
      await shelf.close()
    }
    await Promise.all(range(8, () => visit()))
    const beside = async (change) => {
      let waiting
      await visit(async (...args) => {
        waiting = visit()
        expect(await stillPending(waiting)).toBe(true)
        await change(...args)
      })
      await waiting
      return objectOf(store)
    }
    expect(
      await beside((shelf, key, user) => shelf.delete(key).then(() => shelf.set('user:2', user))),
    ).toEqual({ 'user:2': { ...ada, visits: 9 } })
    expect(await beside((shelf, key) => shelf.delete(key))).toEqual({ missed: true })
    await expect(store.index('email').find(ada.email, { lock: true })).rejects.toThrow(
      'Lock through a handle',
    )
  })

  test('a writer that has acted on a duplicate conflicts if that has gone', async () => {
    const store = newStore(backend, { indexes, writers: 'parallel' })
    await store.set('user:1', ada)
    const shelf = await store.open()
    await shelf.set('user:2', ada).catch(() => shelf.set('taken', true))
    await store.delete('user:1')
    await expect(shelf.close()).rejects.toMatchObject(code('CONFLICT'))
  })
})

forBackends(['lmdb', 'postgres'], (backend) => {
  test('of processes that race for each value, in both modes and declaring it or not, one wins and the rest get DUPLICATE', async () => {
    const options = newShelf(backend, { lockTimeout: 60_000 })
    const store = storeOf({ ...options, indexes })
    await store.ready()
    const racers = [{ writers: 'single' }, { writers: 'parallel' }, { writers: 'parallel', indexes }].map(
      (own) => actor({ ...options, ...own }),
    )
    await Promise.all(racers.map((racer) => racer.run((self) => self.store.ready())))
    const race = ({ store: own }, name) =>
      Promise.all(
        Array.from({ length: 80 }, (_, id) =>
          own.set(`user:${name}.${id}`, { email: `${id >> 1}@example.com` }).then(
            () => 'stored',
            (error) => error.code,
          ),
        ),
      )
    const outcomes = (await Promise.all(racers.map((racer, name) => racer.run(race, name)))).flat()
    expect(
      Object.entries(Object.groupBy(outcomes, String))
        .map(([name, all]) => `${all.length} ${name}`)
        .sort(),
    ).toEqual(['200 SHELVE_DUPLICATE', '40 stored'])
    expect([await store.count(), (await store.check()).problems]).toEqual([40, []])
  })
})
