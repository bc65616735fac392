import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import {
  code,
  fill,
  forBackends,
  NATIVE_BACKENDS,
  newStore,
  objectOf,
  range,
  repeats,
  warnings,
} from '../support/shelves.js'

const indexes = {
  email: { keys: 'user:*', by: 'email', unique: true },
  role: { keys: 'user:*', by: 'role' },
}
const members = (count) => range(count, (id) => [`user:${id}`, { email: `${id}`, role: 'member' }])
const countOf = (shelf, where) => shelf.index('role').count({ where })

forBackends(repeats(NATIVE_BACKENDS, ['lmdb']), (backend) => {
  describe.each(['single', 'parallel'])('%s', (writers) => {
    const storeWith = (more) => newStore(backend, { indexes, writers, writeback: true, ...more })

    test('a refused write of an object that was changed in place changes nothing, until it is changed again', async () => {
      const store = storeWith()
      await fill(store, members(3))
      await store.write(async (shelf) => {
        const steal = (user) => Object.assign(user, { email: '0' })
        await expect(shelf.update('user:1', steal)).rejects.toMatchObject(code('DUPLICATE'))
        expect((await shelf.get('user:1')).email).toBe('1')
        const user = steal(await shelf.get('user:2'))
        await expect(shelf.set('user:2', user)).rejects.toMatchObject(code('DUPLICATE'))
        user.email = 'free'
      })
      expect(Object.values(await objectOf(store)).map(({ email }) => email)).toEqual(['0', '1', 'free'])
    })

    test('a query sees a changed object as its schema gives it, and passes over one that is half changed', async () => {
      const User = z.looseObject({ email: z.string().toLowerCase(), role: z.string().default('member') })
      const store = storeWith({ schema: { 'user:*': User } })
      await store.write(async (shelf) => {
        const user = { email: 'Ada', visits: 0 }
        await shelf.set('user:1', user)
        user.visits++
        expect([(await shelf.index('email').find('ada'))?.[0], await countOf(shelf, 'member')]).toEqual([
          'user:1',
          1,
        ])
        user.role = 7
        expect(await countOf(shelf, 'member')).toBe(1)
        user.role = 'admin'
        expect(await shelf.transaction((nested) => countOf(nested, 'admin'))).toBe(1)
        user.visits++
      })
      expect(await store.get('user:1')).toEqual({ email: 'ada', role: 'admin', visits: 2 })
    })

    test('a loop leaves out a record that was changed in place before its turn', async () => {
      const store = storeWith()
      await fill(store, members(3))
      const seen = []
      await store.write(async (shelf) => {
        for await (const key of shelf.index('role').keys({ where: 'member' })) {
          seen.push(key)
          for (const user of await shelf.getMany(['user:1', 'user:2'])) user.role = 'admin'
        }
      })
      expect(seen).toEqual(['user:0'])
    })
  })
})

test('after a long loop, a query and a sync still see every object that it changed', async () => {
  const [store, warned] = [newStore('memory', { indexes, writeback: true }), warnings()]
  await fill(store, members(4000))
  const shelf = await store.open()
  for await (const user of shelf.index('role').values({ where: 'member' })) user.role = 'admin'
  expect(await countOf(shelf, 'member')).toBe(0)
  await shelf.sync()
  await shelf.rollback()
  await shelf.close()
  expect([await countOf(store, 'member'), warned]).toEqual([0, []])
})
