import { createStore } from '@shelvedb/core'
import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Model, operations, perform } from '../support/model.js'
import {
  BACKENDS,
  effort,
  forBackends,
  NATIVE_BACKENDS,
  newShelf,
  repeats,
  SEED,
} from '../support/shelves.js'

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }))
afterEach(() => void vi.useRealTimers())

forBackends(BACKENDS, (backend) => {
  const native = NATIVE_BACKENDS.includes(backend)
  const modes = native
    ? ['single', 'parallel', ...(backend === 'memory' ? [] : repeats(['mixed'], []))]
    : ['single']
  test.each(modes)(
    'random transactions, nested ones, rollbacks, readers, reopens and expiry agree with a Map (writers: %s)',
    async (mode) => {
      const transaction = fc.record({
        ops: operations(native),
        commit: fc.integer({ min: 0, max: 3 }).map(Boolean),
      })
      // The transactions of a round are queued at once, so that each reads through the batch of those before it.
      const round = fc.record({
        transactions: fc.array(transaction, { minLength: 1, maxLength: 4 }),
        after: fc.constantFrom('', 'reopen', 'compact', 'reader'),
      })
      const property = fc.property(fc.array(round, { minLength: 2, maxLength: 6 }), async (rounds) => {
        const options = newShelf(backend, { writers: mode === 'single' ? mode : 'parallel' })
        // A key that expires under a parallel writer is a conflict, so there the time that is owed passes between transactions.
        const state = { committed: new Model(), owed: mode === 'single' ? undefined : 0 }
        let store = createStore(options)
        const single = mode === 'mixed' ? createStore({ ...options, writers: 'single' }) : undefined
        const readers = []
        try {
          for (const [index, { transactions, after }] of rounds.entries()) {
            const run = ({ ops, commit }) =>
              ((index % 2 && single) || store).write(async (shelf) => {
                await shelf.lock('turn')
                if (state.owed) vi.setSystemTime(Date.now() + state.owed)
                state.owed &&= 0
                // A parallel writer's time moves on only when it takes a lock.
                await shelf.lock('the time')
                state.current = new Model(state.committed.map)
                for (const step of ops) await perform(shelf, state, step)
                if (!commit) throw 'rolled back'
                state.committed = state.current
              })
            await Promise.all(
              transactions.map((one) => run(one).catch((error) => expect(error).toBe('rolled back'))),
            )
            for (const [reader, model] of readers)
              expect(await Array.fromAsync(reader.records())).toEqual(model.records())
            if (after === 'reader' && native)
              readers.push([await store.open('r'), new Model(state.committed.map, Date.now())])
            else if (after) for (const [reader] of readers.splice(0)) await reader.close()
            if (after === 'compact') await store.compact()
            if (after === 'reopen' && backend !== 'memory')
              store = await store.close().then(() => createStore(options))
            expect(await store.read((shelf) => Array.fromAsync(shelf.records()))).toEqual(
              state.committed.records(),
            )
          }
        } finally {
          await Promise.all([store.close(), single?.close()])
        }
      })
      await fc.assert(property, {
        seed: SEED,
        numRuns: effort(repeats(40, backend === 'memory' ? 40 : 10), 150),
      })
    },
  )
})
