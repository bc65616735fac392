import type { Awaitable } from '../awaitable.ts'
import type { Changes } from '../kv/changes.ts'
import { confirmed, dueBy, EXPIRING, entryOf } from '../kv/expiry.ts'
import type { Key } from '../kv/keys.ts'
import { layered } from '../kv/overlay.ts'
import { NO_BYTES, type Readable } from '../kv/pages.ts'
import type { Engine } from '../tx/engine.ts'
import type { Locked } from '../tx/locked.ts'
import type { Step } from '../tx/transaction.ts'

/** A commit purges this many expired keys at most, and one more for each old record that it looks at. */
const PURGE_STEP = 256
/** A batch that has this many changes already gets only that second part, so that a burst of writers stays quick. */
const BUSY_BATCH = 2048
const PURGE_EVERY_MS = 1000

/** Whether this store could delete a record. One that it cannot decode may be in an index, and is left for a store that can. */
export type MayDelete = (engine: Engine, key: Key, record: Buffer) => boolean

/** Adds to `changes` the deletion of up to `limit` expired keys. True if it should go on. */
export async function purge(
  stored: Readable,
  changes: Changes,
  limit: number,
  mayDelete: (key: Key, record: Buffer) => boolean,
): Promise<boolean> {
  const state = layered(changes, stored)
  const page = await state.scan(dueBy(Date.now()), limit, 'keys')
  const entries = new Set(page.entries.map(([entry]) => entry))
  for (const [key, record] of await confirmed(state, [...entries])) {
    if (mayDelete(key, record)) changes.set(key, null)
    else entries.delete(entryOf(key, record) as Key)
  }
  for (const entry of entries) changes.set(entry, null)
  return page.more && entries.size > 0
}

/** Keeps the index of expiry times. Expired keys leave with the commits of others, so purging needs no timer and no sync of its own. */
export class ExpiryStep implements Step {
  readonly #mayDelete: MayDelete
  #nextPurge = 0

  constructor(mayDelete: MayDelete) {
    this.#mayDelete = mayDelete
  }

  deleted(changes: Changes, key: Key, old: Buffer): void {
    const entry = entryOf(key, old)
    if (entry) changes.set(entry, null)
  }

  needs(changes: Changes, keys: Key[]): void {
    for (const [key, record] of changes.entries()) if (record?.[0] === EXPIRING) keys.push(key)
  }

  run(changes: Changes, olds: ReadonlyMap<Key, Buffer | undefined>, locked: Locked): Awaitable<void> {
    for (const [key, old] of olds) {
      const [replaced, entry] = [entryOf(key, old), entryOf(key, changes.get(key))]
      if (replaced) changes.set(replaced, null)
      if (entry) changes.set(entry, NO_BYTES)
    }
    const untilPurge = this.#nextPurge - Date.now()
    // A longer wait than that comes from a clock that was set back.
    if (untilPurge > 0 && untilPurge <= PURGE_EVERY_MS) return
    const limit = olds.size + (locked.unwritten < BUSY_BATCH ? PURGE_STEP : 0)
    if (limit === 0) return
    return purge(locked, changes, limit, (key, record) => this.#mayDelete(locked.engine, key, record)).then(
      (more) => {
        this.#nextPurge = more ? 0 : Date.now() + PURGE_EVERY_MS
      },
    )
  }
}
