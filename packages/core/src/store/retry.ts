import type { Key } from '../backends/keys.ts'
import { performance, sleep } from '../clock.ts'
import { isFault } from '../errors.ts'
import { gaveUp, keysToLock } from '../parallel/conflict.ts'
import { MOST_SHARED_KEYS } from '../parallel/locker.ts'
import type { Handle } from '../shelf/handle.ts'
import { presentToCaller } from './caller.ts'
import type { Connector } from './connector.ts'
import { StoreTransaction } from './store-transaction.ts'

const LONGEST_PAUSE_MS = 100
/** How often a run may lose a key that it has locked before the next takes the shelf's lock. */
const MOST_LOCKED_LOSSES = 2

/**
 * Runs a parallel writer's callback until it commits or `lockTimeout` has passed. Each new run first locks the keys
 * that the earlier ones conflicted on, so that it cannot lose those again. A range has no lock, so there it pauses.
 * A process with a single writer ignores key locks, and the only way to get a turn beside it is to write as it does.
 */
export async function writeWithRetries<T>(
  connector: Connector,
  callback: (handle: Handle) => T | PromiseLike<T>,
): Promise<T> {
  const deadline = performance.now() + connector.settings.lockTimeout
  let contested: Key[] = []
  for (let runs = 1, pause = 1, lockedLosses = 0; ; runs++) {
    const transaction = new StoreTransaction(connector, 'callback')
    transaction.admitted = transaction.mayRunAgain = true
    if (lockedLosses >= MOST_LOCKED_LOSSES) transaction.writing = 'exclusive'
    try {
      return await transaction.run('w', (handle) => {
        if (contested.length === 0) return callback(handle)
        const locked = handle.call('write', ({ writer }) => writer.lock?.(contested, 'write'))
        return locked.then(() => callback(handle))
      })
    } catch (error) {
      const conflict = transaction.undoneConflict
      if (!conflict || performance.now() >= deadline) {
        if (!isFault(error, 'CONFLICT')) throw error
        throw presentToCaller(conflict && runs > 1 ? gaveUp(error, runs) : error)
      }
      const before = contested.length
      contested = [...new Set([...contested, ...keysToLock(conflict)])].slice(0, MOST_SHARED_KEYS)
      if (contested.length > before) continue
      if (keysToLock(conflict).length > 0) lockedLosses++
      pause = Math.min(pause * 2, LONGEST_PAUSE_MS)
      await sleep(Math.random() * pause)
    }
  }
}
