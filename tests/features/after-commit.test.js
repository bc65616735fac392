import { AsyncLocalStorage } from 'node:async_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { getShelve } from '@shelvedb/core'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { FRAMEWORKS } from '../support/frameworks.js'
import { send, serve } from '../support/http.js'
import { code, forBackends, listen, newShelf, newStore, repeats, warnings } from '../support/shelves.js'

/** Makes callbacks that note their names. `settled` returns those, once any that is due has had time to run. */
function notes() {
  const ran = []
  return { note: (name) => () => void ran.push(name), settled: () => sleep(30).then(() => ran.splice(0)) }
}

const fails = (promise) => promise.catch(() => {})
const undo = () => Promise.reject(new Error('undo'))

forBackends(repeats(['lmdb', 'memory', 'postgres', 'dumb'], ['lmdb']), (backend) => {
  describe.each(backend === 'dumb' ? ['single'] : ['single', 'parallel'])('%s', (writers) => {
    test('callbacks run in order once the writes are on disk, outside the transaction and its context', async () => {
      const store = newStore(backend, { writers, writeback: true })
      const [context, commits, seen] = [new AsyncLocalStorage(), listen('commit'), []]
      await context.run('the caller', () =>
        store.write(async (shelf) => {
          shelf.afterCommit(() => seen.push([commits.length, context.getStore()]))
          shelf.afterCommit(async () => seen.push(await store.update('k', (list) => [...list, 'after'])))
          ;(await shelf.setDefault('k', [], { ttl: backend === 'dumb' ? undefined : 60_000 })).push(
            'in place',
          )
          await sleep(20)
          expect(seen).toEqual([])
        }),
      )
      await expect
        .poll(() => seen)
        .toEqual([
          [1, undefined],
          ['in place', 'after'],
        ])
    })

    test('none runs after a throw, a rollback or a failed write that nobody awaited', async () => {
      const [store, { note, settled }] = [newStore(backend, { writers }), notes()]
      warnings()
      await fails(store.write((shelf) => shelf.afterCommit(note('thrown')).then(undo)))
      await fails(store.read((shelf) => shelf.afterCommit(note('reader')).then(undo)))
      await fails(store.write((shelf) => void [shelf.afterCommit(note('unawaited')), shelf.set(1, 1)]))
      await store.write(async (shelf) => {
        await shelf.afterCommit(note('rolled back'))
        await shelf.rollback()
        await shelf.afterCommit(note('kept'))
      })
      expect(await settled()).toEqual(['kept'])
    })

    test("a nested transaction's callbacks wait for the outer commit, and are undone with it", async () => {
      const [store, { note, settled }] = [newStore(backend, { writers }), notes()]
      await store.write(async (shelf) => {
        await shelf.afterCommit(note('first'))
        await shelf.transaction((nested) => nested.afterCommit(note('nested')))
        await fails(
          shelf.transaction(async (nested) => {
            await nested.transaction((inner) => inner.afterCommit(note('within the undone')))
            await shelf.afterCommit(note('by the outer handle')).then(undo)
          }),
        )
        await shelf.update('k', () => shelf.afterCommit(note('in update')).then(() => 1))
        expect(await settled()).toEqual([])
      })
      expect(await settled()).toEqual(['first', 'nested', 'in update'])
    })

    test('sync runs those of the writes that it stores, and a transaction that wrote nothing runs its own at its end', async () => {
      const [store, { note, settled }] = [newStore(backend, { writers }), notes()]
      const shelf = await store.open()
      await Promise.all([shelf.afterCommit(note('early')), shelf.sync()])
      expect(await settled()).toEqual([])
      await Promise.all([shelf.set('k', 1), shelf.sync(), shelf.afterCommit(note('late'))])
      expect(await settled()).toEqual(['early'])
      await shelf.close()
      await store.read((reader) => reader.afterCommit(note('reader')))
      expect(await settled()).toEqual(['late', 'reader'])
      warnings()
      await expect(shelf.afterCommit(note('closed'))).rejects.toMatchObject(code('CLOSED'))
    })
  })
})

test('none runs after a conflict, or for a run of store.write that is repeated', async () => {
  const [store, { note, settled }] = [newStore('lmdb', { writers: 'parallel' }), notes()]
  const shelf = await store.open()
  await Promise.all([shelf.afterCommit(note('conflict')), shelf.get('k'), shelf.set('k', 1)])
  await store.set('k', 2)
  await expect(shelf.close()).rejects.toMatchObject(code('CONFLICT'))
  let runs = 0
  await store.write(async (retried) => {
    await retried.afterCommit(note(++runs))
    await retried.sync()
    await retried.set('total', await retried.count({ prefix: 'row' }))
    if (runs < 4) await store.set(`row${runs}`, 1)
  })
  expect(await settled()).toEqual([4])
})

test('a callback that fails is logged and stops no other, and what is no function is refused', async () => {
  const [store, { note, settled }, warned] = [newStore('memory'), notes(), warnings()]
  await store.write((shelf) => {
    shelf.afterCommit(() => JSON.parse('{'))
    shelf.afterCommit(() => Promise.reject(Object.assign(Object.create(null), { reason: 'undo' })))
    shelf.afterCommit(note('last'))
  })
  expect(await settled()).toEqual(['last'])
  expect(warned).toEqual([expect.stringMatching(/afterCommit.*SyntaxError/), expect.stringContaining('undo')])
  await expect(store.write((shelf) => shelf.afterCommit('mail'))).rejects.toThrow(
    'afterCommit takes a function',
  )
})

describe.each(FRAMEWORKS)('%s', (framework) => {
  test('a request runs its callbacks if it commits, and its response waits for none', async () => {
    const { note, settled } = notes()
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => logged.mockRestore())
    const outside = []
    const handler = async ({ shelf, query }) => {
      if (query.read) await shelf.get('k')
      await shelf.afterCommit(note(query.name))
      await shelf.afterCommit(() => new Promise(() => {}))
      await shelf.afterCommit(() => getShelve().catch((error) => outside.push(error.name)))
      if (query.write) await (await shelf.open('c')).set('other', query.name)
      if (query.throws) throw new Error('undo')
      if (query.fails) await shelf.afterCommit(() => Promise.reject(new Error('no mail')))
      return { status: Number(query.status ?? 200) }
    }
    const app = await serve(framework, handler, newShelf())
    const statuses = []
    for (const [method, query] of [
      ['POST', 'name=written&write=1'],
      ['GET', 'name=unused&fails=1'],
      ['GET', 'name=reader&read=1'],
      ['GET', 'name=promoted&read=1&write=1'],
      ['POST', 'name=refused&write=1&status=422'],
      ['POST', 'name=thrown&write=1&throws=1'],
      ['GET', 'name=unavailable&read=1&status=503'],
    ])
      statuses.push((await send(`${app.url}/?${query}`, method)).status)
    expect(statuses).toEqual([200, 200, 200, 200, 422, 500, 503])
    expect(await settled()).toEqual(['written', 'unused', 'reader', 'promoted', 'refused'])
    expect(outside).toEqual(Array(5).fill('TypeError'))
    if (/express|hono/.test(framework)) expect(inspect(logged.mock.calls)).toContain('no mail')
  })
})
