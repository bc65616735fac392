import { expect, test } from 'vitest'
import { actor, increment, set } from '../support/actors.js'
import {
  BACKENDS,
  fill,
  forBackends,
  newShelf,
  newStore,
  repeats,
  SHARED_BACKENDS,
  stillPending,
  storeOf,
} from '../support/shelves.js'

forBackends(BACKENDS, (backend) => {
  test('yields at the start and after a change to its keys, and holds no lock between', async () => {
    const store = newStore(backend, { readers: 'lock' })
    await fill(store, [['a', 1]])
    const watch = store.watch(['a', 'b'])
    expect((await watch.next()).value).toEqual([1, undefined])
    const next = watch.next()
    await fill(store, [
      ['a', 1],
      ['other', 1],
    ])
    expect(await stillPending(next, 300)).toBe(true)
    await store.write((shelf) => Promise.all([shelf.delete('a'), shelf.set('b', null)]))
    expect((await next).value).toEqual([undefined, null])
    await watch.return()
  })
})

forBackends(repeats(SHARED_BACKENDS, ['lmdb', 'postgres']), (backend) => {
  test("never misses another process's last commit, also across a compaction", async () => {
    const options = newShelf(backend)
    const other = actor(options)
    await other.run(set, 'count', 0)
    const seen = []
    let writing
    for await (const [count] of storeOf(options).watch(['count'])) {
      writing ??= other
        .run(increment, 30)
        .then(() => other.run(({ store }) => store.compact()))
        .then(() => other.run(increment, 30))
      if (seen.push(count) && count === 60) break
    }
    await writing
    expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b))
  })
})

test('yields when a key expires', async () => {
  const store = newStore()
  await fill(store, [['k', 1]], { ttl: 1000 })
  const watch = store.watch(['k'])
  expect([(await watch.next()).value, (await watch.next()).value]).toEqual([[1], [undefined]])
})

test.each(['its signal', 'return', 'closing the store'])('a waiting watch is ended by %s', async (way) => {
  const store = newStore()
  const cancel = new AbortController()
  const watch = store.watch(['k'], { signal: cancel.signal })
  await watch.next()
  const waiting = watch.next()
  expect(await stillPending(waiting, 20)).toBe(true)
  await {
    'its signal': () => cancel.abort(),
    return: () => watch.return(),
    'closing the store': () => store.close(),
  }[way]()
  expect(await waiting).toEqual({ done: true, value: undefined })
})
