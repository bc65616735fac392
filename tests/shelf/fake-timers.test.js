import { expect, onTestFinished, test, vi } from 'vitest'
import { script } from '../support/actors.js'
import { serve } from '../support/http.js'
import {
  BACKENDS,
  code,
  fill,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  objectOf,
  range,
  repeats,
  storeOf,
} from '../support/shelves.js'

function fakeTimers() {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
}

forBackends(repeats(BACKENDS, NATIVE_BACKENDS), (backend) => {
  test("under Vitest's fake timers a store opens, commits, waits, times out and closes", async () => {
    fakeTimers()
    const store = storeOf(newShelf(backend, { lockTimeout: 1000 }))
    for (const round of range(20)) await fill(store, [['k', round]])
    await Promise.all(range(5, () => store.write((shelf) => shelf.update('k', (n) => n + 1))))
    await store.compact()
    expect(await objectOf(store)).toEqual({ k: 24 })
    await store.write(() => expect(store.open()).rejects.toMatchObject(code('LOCK_TIMEOUT')))
    await store.close()
  })
})

test('a request commits under fake timers, and its key expires by them', async () => {
  const app = await serve(
    'fastify',
    ({ shelf }) => shelf.set('k', 1, { ttl: 60_000 }),
    newShelf('lmdb', { writers: 'parallel' }),
  )
  fakeTimers()
  expect([(await app.post()).status, await objectOf(app.store)]).toEqual([200, { k: 1 }])
  vi.advanceTimersByTime(60_000)
  expect(await objectOf(app.store)).toEqual({})
  vi.useRealTimers()
})

test('the fake timers of node:test stop no commit', async () => {
  const source = `import { mock } from 'node:test'
    import { createStore } from '@shelvedb/core'
    mock.timers.enable({ now: Date.now() })
    const store = createStore(${JSON.stringify(newShelf())})
    for (let round = 0; round < 50; round++) await store.write((shelf) => shelf.set('k', round, { ttl: 1000 }))
    const read = () => store.read((shelf) => shelf.get('k'))
    console.log(await read(), (mock.timers.tick(1000), await read()))
    await store.close()`
  expect(await script(source)).toMatchObject({ status: 0, stdout: '49 undefined\n' })
})
