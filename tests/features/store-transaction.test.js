import { expect, test } from 'vitest'
import { forEachSetting, never } from '../support/jobs.js'
import { code, newShelf, newStore, objectOf, stillPending, storeOf } from '../support/shelves.js'

forEachSetting((backend, writers) => {
  test('store.transaction takes no lock until its first call, which may be a read', async () => {
    const store = newStore(backend, { writers })
    const result = await store.transaction(async (shelf) => {
      await store.set('beside', 1)
      return shelf.set('copy', await shelf.get('beside')).then(() => 'done')
    })
    expect([result, await objectOf(store)]).toEqual(['done', { beside: 1, copy: 1 }])
  })

  test('its signal rolls it back at once, also while it waits for a lock', async () => {
    const store = newStore(backend, { writers })
    const [holder, waiter] = [new AbortController(), new AbortController()]
    let handle
    const hold = (shelf) => {
      handle = shelf
      return shelf.update('key', never)
    }
    const held = store.transaction(hold, { signal: holder.signal })
    expect(await stillPending(held)).toBe(true)
    const waiting = store.transaction((shelf) => shelf.update('key', () => 1), { signal: waiter.signal })
    expect(await stillPending(waiting)).toBe(true)
    waiter.abort('enough')
    await expect(waiting).rejects.toBe('enough')
    holder.abort('too long')
    await expect(held).rejects.toBe('too long')
    await expect(handle.get('key')).rejects.toMatchObject(code('CLOSED'))
    await expect(store.transaction(expect.unreachable, { signal: holder.signal })).rejects.toBe('too long')
    expect(await store.setDefault('key', 'free')).toBe('free')
  })
})

test('it is not run again after a conflict', async () => {
  const store = newStore('memory', { writers: 'parallel' })
  let runs = 0
  const losing = store.transaction(async (shelf) => {
    await shelf.get('key')
    await store.set('key', ++runs)
    await shelf.set('key', 'lost')
  })
  await expect(losing).rejects.toMatchObject(code('CONFLICT'))
  expect(await store.get('key')).toBe(1)
})

test('its signal also ends the wait for the store to open', async () => {
  const options = newShelf('lmdb', { lockTimeout: 60_000 })
  const holder = await storeOf(options).open('w')
  const store = storeOf({ ...options, indexes: { name: { keys: 'user:*', by: 'name' } } })
  const ended = store.transaction(expect.unreachable, { signal: AbortSignal.timeout(50) })
  const error = ended.catch((thrown) => thrown)
  const pending = await stillPending(error, 10_000)
  await holder.close()
  expect([pending, (await error).name]).toEqual([false, 'TimeoutError'])
})

test('closing the store does not wait for a callback that was aborted', async () => {
  const store = newStore('memory', { lockTimeout: 30_000 })
  await expect(store.transaction(never, { signal: AbortSignal.timeout(200) })).rejects.toThrow('timeout')
  expect(await stillPending(store.close(), 10_000)).toBe(false)
})
