import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { actor, increment } from '../support/actors.js'
import { serveApart } from '../support/http.js'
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
  repeats,
  storeOf,
} from '../support/shelves.js'

afterEach(() => void vi.useRealTimers())

const all = (scan) => Array.fromAsync(scan)
const first = async (scan) => {
  for await (const entry of scan) return entry
}

forBackends(NATIVE_BACKENDS, (backend) => {
  async function filled(entries, options) {
    const store = newStore(backend, { writers: 'parallel', ...options })
    await fill(store, Object.entries(entries))
    return store
  }

  const READS = [
    // What one transaction reads, what another then does, and whether the first one's write conflicts.
    ['a value', (shelf) => shelf.get('b:1'), 'is changed', (shelf) => shelf.set('b:1', 9), true],
    ['a value', (shelf) => shelf.get('b:1'), 'is set to the same', (shelf) => shelf.set('b:1', 1), false],
    ['a value', (shelf) => shelf.get('b:1'), 'is cleared away', (shelf) => shelf.clear(), true],
    ['a missing key', (shelf) => shelf.getMany(['a', 'x']), 'is added', (shelf) => shelf.set('x', 1), true],
    ['a presence', (shelf) => shelf.has('a'), 'is deleted', (shelf) => shelf.delete('a'), true],
    ['a presence', (shelf) => shelf.has('a'), 'gets another value', (shelf) => shelf.set('a', 9), false],
    ['a deleted key', (shelf) => shelf.delete('a'), 'is deleted first', (shelf) => shelf.delete('a'), true],
    [
      'a deleted key',
      (shelf) => shelf.delete('a'),
      'gets another value',
      (shelf) => shelf.set('a', 9),
      false,
    ],
    [
      'an overwritten key',
      (shelf) => shelf.set('a', 2, { ttl: 9e6 }),
      'is changed',
      (shelf) => shelf.set('a', 9),
      false,
    ],
    ['a count', (shelf) => shelf.count({ prefix: 'b' }), 'gains a key', (shelf) => shelf.set('b:2', 1), true],
    [
      'a count',
      (shelf) => shelf.count({ prefix: 'b' }),
      'has a value changed',
      (shelf) => shelf.set('b:1', 9),
      false,
    ],
    [
      'an empty range',
      (shelf) => all(shelf.keys({ prefix: 'x' })),
      'gains a key',
      (shelf) => shelf.set('x1', 1),
      true,
    ],
    [
      'a range',
      (shelf) => all(shelf.keys({ prefix: 'b' })),
      'gains a neighbour',
      (shelf) => shelf.set('c', 1),
      false,
    ],
    [
      'a range of keys',
      (shelf) => all(shelf.keys()),
      'has a value changed',
      (shelf) => shelf.set('a', 9),
      false,
    ],
    [
      'a range of values',
      (shelf) => all(shelf.values()),
      'has one changed',
      (shelf) => shelf.set('a', 9),
      true,
    ],
    [
      'a scan that was left',
      (shelf) => first(shelf.keys()),
      'gains a later key',
      (shelf) => shelf.set('b:0', 1),
      false,
    ],
    [
      'a scan that was left',
      (shelf) => first(shelf.keys()),
      'gains an earlier key',
      (shelf) => shelf.set('0', 1),
      true,
    ],
    [
      'the last key',
      (shelf) => all(shelf.keys({ reverse: true, limit: 1 })),
      'is passed',
      (shelf) => shelf.set('c', 1),
      true,
    ],
    [
      'a value that an undone nested transaction read',
      (shelf) => shelf.transaction((own) => own.get('a').then(() => Promise.reject())).catch(() => {}),
      'is changed',
      (shelf) => shelf.set('a', 9),
      true,
    ],
    [
      'a key that a nested transaction overwrote',
      (shelf) => shelf.transaction((own) => own.set('a', 2, { ttl: 9e6 })),
      'is changed',
      (shelf) => shelf.set('a', 9),
      false,
    ],
  ]

  test('a commit conflicts exactly if something that it read is no longer so', async () => {
    const store = await filled({})
    for (const [what, read, happens, change, conflicts] of READS) {
      await store.write((shelf) =>
        Promise.all([shelf.clear(), shelf.set('a', 1), shelf.set('b:1', 1), shelf.set('b:3', 1)]),
      )
      const shelf = await store.open()
      await read(shelf)
      await store.write(change)
      await shelf.set('written', true)
      const outcome = await shelf.close().catch((error) => error.code)
      const stored = 'written' in (await objectOf(store))
      expect([what, happens, outcome, stored]).toEqual([
        what,
        happens,
        conflicts ? 'SHELVE_CONFLICT' : undefined,
        !conflicts,
      ])
    }
  })

  test('a change anywhere in a scan of many pages is found, in both directions and behind its own deletions', async () => {
    const store = await filled(Object.fromEntries(numbered(2400)))
    for (const [reverse, name] of [false, true].flatMap((way) =>
      ['k000127 ', 'k001151 ', 'k002271 '].map((key) => [way, key]),
    )) {
      const shelf = await store.open()
      await Promise.all(numbered(300).map(([key]) => shelf.delete(key)))
      await all(shelf.keys({ reverse }))
      await fill(store, [[name + reverse, 1]])
      await expect(shelf.close()).rejects.toMatchObject(code('CONFLICT'))
    }
  })

  test('a conflict names the key or the range, and the way out', async () => {
    const store = await filled({ café: 1 })
    const [byKey, byRange] = [await store.open(), await store.open()]
    await byKey.set('x', await byKey.get('café'))
    await byRange.set('y', await byRange.count({ prefix: 'seat:' }))
    await fill(store, Object.entries({ café: 2, 'seat:1': 1 }))
    await expect(byKey.close()).rejects.toMatchObject({
      key: 'café',
      statusCode: 409,
      message: expect.stringMatching(/"café".*update.*shelf\.lock.*store\.write/),
    })
    await expect(byRange.close()).rejects.toThrow(/"seat:".*shelf\.lock/)
  })

  test('a transaction that writes nothing sees one state and never conflicts, even if it locks', async () => {
    const store = await filled({ a: 1, b: 1, c: 1 })
    const shelf = await store.open()
    await shelf.get('a')
    await fill(store, Object.entries({ a: 2, b: 2, c: 2 }))
    await shelf.lock('b')
    expect([await shelf.get('b'), await shelf.setDefault('c', 0), await shelf.pop('d')]).toEqual([
      1,
      1,
      undefined,
    ])
    await shelf.close()
  })

  test('a lock shows the newest state if what was read before it still holds, also to a scan under way', async () => {
    const store = await filled({ a: 1, b: 1, user: 'ada' })
    const shelf = await store.open()
    const scan = shelf.values()
    await Promise.all([shelf.get('user'), scan.next()])
    await fill(store, Object.entries({ b: 2, c: 2 }))
    expect(await shelf.update('c', (n) => n + 1)).toBe(3)
    expect(await all(scan)).toEqual([2, 3, 'ada'])
    await shelf.close()
  })

  test('purging causes no conflict, and nor does any other look at the expiry index', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const store = await filled({})
    await fill(store, [...numbered(20), ['stays', 1]], { ttl: 1000 })
    await fill(store, [['stays', 1]])
    vi.setSystemTime(Date.now() + 2000)
    const shelves = [await store.open(), await store.open()]
    for (const [index, shelf] of shelves.entries()) {
      const seen = [shelf.get('k000001'), shelf.count({ start: 'k' }), all(shelf.keys({ start: 'k' }))]
      expect(await Promise.all(seen)).toEqual([undefined, 1, ['stays']])
      await shelf.set(`a${index}`, 1, { ttl: 60_000 })
    }
    const commits = listen('commit')
    await fill(store, [['stays', 2]])
    expect(commits[0].keys).toBe(42)
    await Promise.all(shelves.map((shelf) => shelf.close()))
  })

  test('a key that expires after it was read has changed, since others may have acted on its absence', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const store = await filled({})
    await fill(store, [['seat', 'ada']], { ttl: 1000 })
    const reads = [
      (shelf) => shelf.get('seat'),
      (shelf) => shelf.has('seat'),
      (shelf) => shelf.count(),
      (shelf) => all(shelf.keys()),
      (shelf) => shelf.update('seat', (guest) => guest, { ttl: 60_000 }),
    ]
    const shelves = await Promise.all(reads.map(() => store.open()))
    await Promise.all(shelves.map((shelf, at) => reads[at](shelf).then(() => shelf.set('written', at))))
    vi.setSystemTime(Date.now() + 2000)
    for (const shelf of shelves) await expect(shelf.close()).rejects.toMatchObject(code('CONFLICT'))
  })

  test.each(
    Object.entries({
      'lock and get': (shelf) => shelf.lock('seat').then(() => shelf.get('seat')),
      pop: (shelf) => shelf.pop('seat'),
      setDefault: (shelf) => shelf.setDefault('seat', 'nobody'),
      update: (shelf) => shelf.update('seat', (guest) => guest),
      'a nested update': (shelf) => shelf.transaction((nested) => nested.update('seat', (guest) => guest)),
    }),
  )(
    'a key that expires has changed even under its lock, so no seat is sold twice (%s)',
    async (_way, read) => {
      vi.useFakeTimers({ toFake: ['Date'] })
      const store = await filled({})
      await fill(store, [['seat', 'ada']], { ttl: 1000 })
      const slow = await store.open()
      expect(await read(slow)).toBe('ada')
      vi.setSystemTime(Date.now() + 2000)
      await store.write(async (shelf) => (await shelf.count()) === 0 && shelf.set('ticket:bob', true))
      await slow.set('ticket:ada', true)
      await expect(slow.close()).rejects.toMatchObject({
        ...code('CONFLICT'),
        key: 'seat',
        message: expect.stringContaining('"seat" expired'),
      })
      expect(await objectOf(store)).toEqual({ 'ticket:bob': true })
    },
  )

  test('a rollback after a failed sync leaves the expiry index as it was', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const store = await filled({ a: 1 })
    await fill(store, [['session', 1]], { ttl: 1000 })
    const shelf = await store.open()
    await shelf.set('session', await shelf.get('a'), { ttl: 5000 })
    await fill(store, [['a', 2]])
    await expect(shelf.sync()).rejects.toMatchObject(code('CONFLICT'))
    await Promise.all([shelf.rollback(), shelf.set('b', 1), shelf.close()])
    vi.setSystemTime(Date.now() + 2000)
    expect(await store.read((reader) => reader.count())).toBe(2)
  })

  test('lock shows the newest state even after many updates beside other commits', async () => {
    const store = await filled({})
    const shelf = await store.open()
    await shelf.getMany(range(5000, String))
    for (const [key] of numbered(repeats(40, 30)))
      await Promise.all([shelf.update(key, () => 1), fill(store, [['other', key]])])
    await fill(store, [['seat:ada', 1]])
    await shelf.lock('seats')
    expect(await shelf.count({ prefix: 'seat:' })).toBe(1)
    await shelf.close()
  })

  test('a key that expires while several transactions spend it is spent once', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const store = await filled({})
    await fill(store, [['token', 1]], { ttl: 1000 })
    const [deleting, popping] = [await store.open(), await store.open()]
    expect([await deleting.delete('token'), await popping.get('token')]).toEqual([true, 1])
    await store.write((shelf) => shelf.delete('token'))
    await popping.pop('token')
    vi.setSystemTime(Date.now() + 2000)
    for (const shelf of [popping, deleting])
      await expect(shelf.close()).rejects.toMatchObject(code('CONFLICT'))
  })

  test('sync checks and stores, moves on to the newest state, and loses no update across it', async () => {
    const store = await filled({ n: 1, other: 1 })
    const shelf = await store.open()
    await shelf.set('n', (await shelf.get('n')) + (await shelf.get('other')))
    await shelf.sync()
    await fill(store, Object.entries({ other: 2, added: 1 }))
    expect([await shelf.get('added'), (await objectOf(store)).n]).toEqual([1, 2])
    await shelf.set('n', 3)
    await shelf.sync()
    await fill(store, [['n', 10]])
    await Promise.all([shelf.set('n', 4), shelf.count()])
    for (const call of [() => shelf.sync(), () => shelf.get('n')])
      await expect(call()).rejects.toMatchObject({ ...code('CONFLICT'), key: 'n' })
    await shelf.rollback()
    await shelf.set('n', (await shelf.get('n')) + 1)
    await shelf.close()
    expect((await objectOf(store)).n).toBe(11)
  })

  test('with writeback, a change in place is checked like a set, also after a sync', async () => {
    const store = await filled({ a: [], b: [] }, { writeback: true })
    const shelf = await store.open()
    const [a] = await all(shelf.values())
    a.push('mine')
    await shelf.sync()
    await fill(store, Object.entries({ a: ['theirs'], b: ['theirs'] }))
    expect(await shelf.get('b')).toEqual(['theirs'])
    a.push('again')
    await expect(shelf.close()).rejects.toMatchObject({ ...code('CONFLICT'), key: 'a' })
  })

  test('store.write runs its callback again until it commits, also while the store closes', async () => {
    const options = newShelf(backend, { writers: 'parallel' })
    const store = storeOf(options)
    const seat = (index) =>
      store.write(async (shelf) => {
        if ((await shelf.count({ prefix: 'seat' })) < 5) await shelf.set(`seat${index}`, true)
      })
    await Promise.all(range(12, seat))
    expect(await store.read((shelf) => shelf.count())).toBe(5)
    let runs = 0
    const add = () =>
      store.write(async (shelf) => {
        const count = (await shelf.get('count', 0)) + 1
        await shelf.set('count', count).then(() => runs++)
        return count
      })
    const [counts] = await Promise.all([Promise.all(range(30, add)), store.close()])
    expect(counts.sort((a, b) => a - b)).toEqual(range(30, (index) => index + 1))
    expect(runs).toBeLessThan(60)
  })

  test('store.write gives up at lockTimeout, and does not run again what it has synced', async () => {
    const store = await filled({}, { lockTimeout: 300 })
    let runs = 0
    const losing = async (shelf) => {
      await shelf.set('count', await shelf.count({ prefix: 'k' }))
      await fill(store, [[`k${runs++}`, 1]])
    }
    await expect(store.write(losing)).rejects.toMatchObject(code('CONFLICT'))
    expect(runs).toBeGreaterThan(1)
    const synced = (shelf) =>
      shelf.update('once', (n = 0) => n + 1).then(() => shelf.sync().then(() => losing(shelf)))
    await expect(store.write(synced)).rejects.toMatchObject(code('CONFLICT'))
    expect((await objectOf(store)).once).toBe(1)
  })

  test('writers share commits, on one key too', async () => {
    const store = await filled({})
    const commits = listen('commit')
    await Promise.all(
      range(200, (index) =>
        store.write((shelf) => shelf.update(index % 2 ? 'hot' : `k${index}`, (n = 0) => n + 1)),
      ),
    )
    expect((await objectOf(store)).hot).toBe(100)
    expect(commits.length).toBeLessThan(40)
  })
})

test('a transaction that is behind does not check all that it has read at each further lock', async () => {
  const store = newStore('lmdb', { writers: 'parallel' })
  const entries = [['setting', 1], ...numbered(500)]
  const shelf = await store.open()
  await shelf.get('setting')
  await fill(store, entries)
  const lookUps = vi.spyOn(Map.prototype, 'get')
  for (const [key] of entries) await shelf.update(key, () => 1)
  const { length } = lookUps.mock.calls
  lookUps.mockRestore()
  expect(length).toBeLessThan(50 * entries.length)
  await expect(shelf.close()).rejects.toMatchObject(code('CONFLICT'))
})

test('update does not conflict when its key expires and another store purges it', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const options = newShelf('lmdb', { writers: 'parallel' })
  const [mine, theirs] = [storeOf(options), storeOf(options)]
  await fill(mine, [['hits', 1]], { ttl: 1000 })
  const shelf = await mine.open()
  expect(await shelf.update('hits', (hits) => hits + 1)).toBe(2)
  vi.setSystemTime(Date.now() + 2000)
  const commits = listen('commit')
  await fill(theirs, [['a purge', 1]])
  expect(commits[0].keys).toBe(3)
  await shelf.close()
})

test.each(['sqlite3', 'dumb'])('%s refuses parallel writers, and names the way out', async (backend) => {
  await expect(newStore(backend, { writers: 'parallel' }).ready()).rejects.toMatchObject({
    ...code('UNSUPPORTED'),
    message: expect.stringMatching(/lmdb.*'single'/),
  })
})

test('SHELVE_WRITERS chooses the mode, and a wrong value is refused by name', async () => {
  onTestFinished(() => void vi.unstubAllEnvs())
  vi.stubEnv('SHELVE_WRITERS', 'many')
  expect(() => newStore('memory')).toThrow(/SHELVE_WRITERS must be one of single, parallel/)
  vi.stubEnv('SHELVE_WRITERS', 'parallel')
  const store = newStore('memory', { lockTimeout: 100 })
  await store.write(() => increment({ store }, 1))
  expect(await objectOf(store)).toEqual({ count: 1 })
})

test('a transaction that has read more than 100,000 keys can read on, but can write only after a sync', async () => {
  const store = newStore('memory', { writers: 'parallel' })
  const keys = range(100_000, String)
  await store.write((shelf) => shelf.getMany(keys).then(() => shelf.set('fits', 1)))
  const tooLarge = { ...code('TOO_LARGE'), message: expect.stringMatching(/100000 keys.*sync\(\)/) }
  await store.write(async (shelf) => {
    await shelf.getMany([...keys, 'one more'])
    expect(await shelf.get('fits')).toBe(1)
    await expect(shelf.set('refused', 1)).rejects.toMatchObject(tooLarge)
    await shelf.sync()
    await shelf.set('after a sync', 1)
  })
  const late = store.write((shelf) =>
    shelf.set('refused', 1).then(() => shelf.getMany([...keys, 'one more'])),
  )
  await expect(late).rejects.toMatchObject(tooLarge)
  expect(await objectOf(store)).toEqual({ fits: 1, 'after a sync': 1 })
})

const SCANNED = repeats(1_000_000, 100_000)
test(`a GET that scans ${SCANNED} keys stays flat in memory, and can still write`, async () => {
  const options = newShelf('lmdb', { durability: 'relaxed', maxHold: 120_000 })
  await actor(options).run(async ({ store }, count) => {
    for (let from = 0; from < count; from += 10_000) {
      await store.write((shelf) => {
        for (let index = from; index < from + 10_000; index++) shelf.set(`k${index}`, 'v'.repeat(100))
      })
    }
  }, SCANNED)
  const scanning = async ({ shelf }) => {
    const used = async () => {
      for (const _ of [1, 2]) await new Promise((resolve) => setTimeout(resolve, 10, gc()))
      return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers
    }
    let [count, early] = [0, 0]
    for await (const _ of shelf.entries()) if (++count === 10_000) early = await used()
    const growth = (await used()) - early
    await shelf.set('count', count)
    return { body: { count, growth } }
  }
  const app = await serveApart(
    'fastify',
    scanning,
    { ...options, writers: 'parallel' },
    { flags: ['--expose-gc'] },
  )
  const { status, body } = await app.get()
  expect([status, body.count]).toEqual([200, SCANNED])
  expect(body.growth).toBeLessThan(2 ** 21)
})
