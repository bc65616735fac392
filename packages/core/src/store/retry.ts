import { clearInterval, performance, setInterval, sleep, timerDelay } from '../clock.ts'
import { fault, isFault, type ShelveError } from '../errors.ts'
import type { Key } from '../kv/keys.ts'
import type { Handle } from '../shelf/handle.ts'
import { keysToLock } from '../tx/conflict.ts'
import { MOST_SHARED_KEYS } from '../tx/keys/locker.ts'
import { presentToCaller } from './caller.ts'
import type { Connector } from './connector.ts'
import { Visit } from './visit.ts'

const LONGEST_PAUSE_MS = 100
/** How often a run may lose in a way that no key lock prevents, before the next takes the shelf's lock. */
const MOST_LOSSES = 2
/** A run keeps the shelf's lock for this long, and for twice as long as the runs before it took. */
const TURN_MS = 100

type Callback<T> = (handle: Handle) => T | PromiseLike<T>
type Run<T> = [visit: Visit, result: Promise<T>]

function gaveUp(last: ShelveError, runs: number): ShelveError {
  const problem = `store.write gave up after ${runs} runs, as each met a conflict until lockTimeout, so nothing was stored.`
  const advice = 'If it scans or counts, have all who write there first call shelf.lock with one agreed key.'
  return fault('CONFLICT', `${problem} ${advice}`, { key: last.key, cause: last })
}

/**
 * Runs a parallel writer's callback until it commits or `lockTimeout` has passed. Each new run first locks the keys that
 * the earlier ones conflicted on, so that it cannot lose those again. But a range has no lock, and a process with a single
 * writer ignores key locks. The only way past those is to hold the shelf's lock, and the last run always does.
 */
export async function writeWithRetries<T>(
  connector: Connector,
  callback: Callback<T>,
  first: Run<T> = runOnce(connector, callback, []),
): Promise<T> {
  const deadline = performance.now() + connector.settings.lockTimeout
  let [visit, result] = first
  let contested: Key[] = []
  for (let runs = 1, losses = 0, longest = 0; ; runs++) {
    const since = performance.now()
    try {
      return await result
    } catch (error) {
      const [lost, wasAlone, now] = [visit.undone, visit.mayStepAside, performance.now()]
      if (!lost?.conflict || (wasAlone && now >= deadline)) {
        if (!isFault(error, 'CONFLICT')) throw error
        throw presentToCaller(lost ? gaveUp(error, runs) : error)
      }
      if (!wasAlone) longest = Math.max(longest, now - since)
      const known = contested.length
      contested = [...new Set([...contested, ...keysToLock(lost.conflict)])].slice(0, MOST_SHARED_KEYS)
      if (contested.length === known) await sleep(Math.random() * Math.min(2 ** ++losses, LONGEST_PAUSE_MS))
      const alone = losses >= MOST_LOSSES || now >= deadline
      ;[visit, result] = alone
        ? runOnce(connector, callback, [...contested, ...lost.unstored], TURN_MS + 2 * longest)
        : runOnce(connector, callback, contested)
    }
  }
}

/**
 * Locks the `keys`, and runs the callback. With a `turn` it holds the shelf's lock. But the callback may await another writer,
 * which is no mistake with parallel writers, so it steps aside for one of its own call chain, and for any after each turn.
 */
function runOnce<T>(connector: Connector, callback: Callback<T>, keys: Key[], turn?: number): Run<T> {
  const visit = new Visit(connector, {
    endedBy: 'callback',
    mayRunAgain: true,
    admitted: true,
    alone: turn !== undefined,
  })
  if (keys.length === 0 && turn === undefined) return [visit, visit.run('w', callback)]
  let timer: NodeJS.Timeout | undefined
  const result = visit.run('w', async (handle) => {
    await handle.run('write', ({ transaction }) => transaction.lockKeys(keys, 'write'))
    if (turn) timer = setInterval(() => visit.transaction?.stepAside(), timerDelay(turn))
    return callback(handle)
  })
  return [visit, result.finally(() => clearInterval(timer))]
}
