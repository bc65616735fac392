import { type Shelf, ShelveError } from '@shelvedb/core'
import type { Incoming } from './dump.ts'
import { Exit, Failure, messageOf, statusOf } from './failure.ts'
import { withProgress } from './terminal.ts'

export type Source = () => AsyncIterable<Incoming>

/** Keys in one commit. Up to this many, a load is atomic even if the process is killed. */
const COMMIT_KEYS = 100_000
const REHEARSAL_KEYS = 1000

/** Sets every record, calling `flush` to bound memory. */
async function setAll(
  shelf: Shelf,
  source: AsyncIterable<Incoming>,
  every: number,
  flush: () => Promise<void>,
  count: () => void,
): Promise<number> {
  let keys = 0
  for await (const { key, value, expiresAt, origin } of source) {
    const set = () => shelf.set(key, value, { expiresAt })
    try {
      await set().catch((error) => {
        // It may be the transaction that is too large, and not the value.
        if (error instanceof ShelveError && error.code === 'SHELVE_TOO_LARGE') return flush().then(set)
        throw error
      })
    } catch (error) {
      throw new Failure(
        error instanceof TypeError ? Exit.badData : statusOf(error),
        `${origin}: ${messageOf(error)}`,
      )
    }
    count()
    if (++keys % every === 0) await flush()
  }
  return keys
}

/** Goes through the whole source and commits nothing, so that whatever is wrong with it shows first. */
export async function rehearse(shelf: Shelf, source: Source): Promise<void> {
  await withProgress('Checking', (count) =>
    setAll(shelf, source(), REHEARSAL_KEYS, () => shelf.rollback(), count),
  )
  await shelf.rollback()
}

export async function refuseExisting(shelf: Shelf, source: Source): Promise<void> {
  if (await isEmpty(shelf)) return
  await withProgress('Comparing', async (count) => {
    for await (const { key, origin } of source()) {
      if (await shelf.has(key))
        throw new Failure(
          Exit.exists,
          `${origin}: the key ${JSON.stringify(key)} exists. Add --force to replace it.`,
        )
      count()
    }
  })
}

async function isEmpty(shelf: Shelf): Promise<boolean> {
  return (await shelf.keys({ limit: 1 }).next()).done === true
}

export function load(shelf: Shelf, source: Source): Promise<number> {
  return withProgress('Writing', (count) => setAll(shelf, source(), COMMIT_KEYS, () => shelf.sync(), count))
}
