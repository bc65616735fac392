import { ignore } from '../../awaitable.ts'
import { clearTimeout, nextTurn, setImmediate, setTimeout } from '../../clock.ts'
import type { Key } from '../../kv/keys.ts'
import { poolHasRoom } from '../file/pool.ts'
import { FORMAT_KEY } from './keys.ts'
import type { Condition, Database } from './layout.ts'

/*
 * The library writes and syncs on a thread of libuv's pool. The app may have filled that pool, as with password hashes,
 * and a commit that waits there with the lock held stalls every process. So a commit that has not begun in time is
 * called off, and made on this thread instead.
 *
 * Work cannot be taken out of the pool. But each batch is conditional on the absence of a key that is never stored, and
 * the thread reads that key from memory that we share. Turning it into one that is always stored makes the batch do nothing.
 * Should the thread have just passed the condition, LMDB lets it finish first, and the same changes are then written again.
 */

const POOL_PATIENCE_MS = 10
/** While 300,000 writes are outstanding, the library sleeps at each further one, so such a batch must not be queued in vain. */
const MANY_KEYS = 100_000
/** Where an instruction has its flags, in bytes before its key. The lowest byte says what it is. */
const FLAGS_BEFORE_KEY = 12
const IF_ABSENT = 0x14
/** Set by the thread when it has read the instruction. */
const FINISHED = 0x1000000

/** The databases whose last batch was called off, and is still waiting in the pool. */
const calledOff = new WeakSet<Database>()

/**
 * The library starts its thread by the global `setImmediate`, or at once if another write follows, so an empty one does.
 * That must not come first: the thread would find nothing else yet, and leave the batch for the next turn.
 */
function start(db: Database, write: () => void, condition: Condition): Promise<boolean> {
  const key = condition as unknown as Key
  const { setImmediate: current } = globalThis
  if (current === setImmediate) {
    const written = db.ifNoExists(key, write)
    db.batch([] as never).catch((error) => throwCause(error).catch(ignore))
    return written
  }
  // A test runner has put a fake there, which may never fire.
  try {
    Object.assign(globalThis, { setImmediate: (begin: () => void) => void begin() })
    return db.ifNoExists(key, write)
  } finally {
    globalThis.setImmediate = current
  }
}

/** The cause comes in a promise of its own, which nobody else handles. */
async function throwCause(error: unknown): Promise<never> {
  await (error as { commitError?: Promise<never> }).commitError
  throw error
}

/** It then gives the event loop a turn, which one commit after another would otherwise never do. */
async function commitHere(db: Database, write: () => void): Promise<void> {
  db.transactionSync(write)
  await nextTurn()
}

/** For a new file, which nobody else can see yet. */
export async function commitFirst(db: Database, write: () => void): Promise<void> {
  await start(db, write, { memory: undefined, at: 0 }).catch(throwCause)
}

/** One transaction, written and synced. The file must be pinned. `write` may be called twice. */
export function commit(db: Database, write: () => void, keys = 0): Promise<unknown> {
  if (calledOff.has(db) || (keys > MANY_KEYS && !poolHasRoom())) return commitHere(db, write)
  const condition: Condition = { memory: undefined, at: 0 }
  const queued = start(db, write, condition)
  return new Promise((resolve) => {
    const patience = setTimeout(() => {
      const { memory, at } = condition
      // Were this not the library's own instruction, changing it would call nothing off.
      if (!memory || at < FLAGS_BEFORE_KEY) return
      if ((memory.readUInt32LE(at - FLAGS_BEFORE_KEY) & (FINISHED | 0xff)) !== IF_ABSENT) return
      FORMAT_KEY.copy(memory, at)
      calledOff.add(db)
      resolve(commitHere(db, write))
    }, POOL_PATIENCE_MS)
    const finish = (outcome: unknown) => {
      clearTimeout(patience)
      const failure = typeof outcome === 'boolean' ? undefined : throwCause(outcome)
      if (calledOff.delete(db)) failure?.catch(ignore)
      else resolve(failure)
    }
    queued.then(finish, finish)
  })
}
