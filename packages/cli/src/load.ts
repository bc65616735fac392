import { type Shelf, ShelveError, type ShelveErrorCode, type StoredIndex } from '@shelvedb/core'
import type { Incoming } from './dump.ts'
import { Exit, Failure, messageOf, statusOf } from './failure.ts'
import { withProgress } from './terminal.ts'
import { onTrialCopy, prefixesOf } from './trial.ts'

export type Source = () => AsyncIterable<Incoming>

/** Keys in one commit. Up to this many, a load is atomic even if the process is killed. */
const COMMIT_KEYS = 100_000
const REHEARSAL_KEYS = 1000

const hasCode = (error: unknown, code: ShelveErrorCode) => error instanceof ShelveError && error.code === code

/** Sets every record. To bound memory, it yields whenever the caller must commit or drop those so far. */
async function* batches(
  set: (record: Incoming) => Promise<void>,
  source: AsyncIterable<Incoming>,
  size: number,
  count: () => void,
): AsyncGenerator<void> {
  let keys = 0
  for await (const record of source) {
    if (keys > 0 && keys % size === 0) yield
    try {
      await set(record)
    } catch (error) {
      // It may be the transaction that is too large, and not the value.
      if (!hasCode(error, 'SHELVE_TOO_LARGE')) throw refusal(record, error)
      yield
      await set(record).catch((again) => Promise.reject(refusal(record, again)))
    }
    keys++
    count()
  }
}

function refusal({ origin }: Incoming, error: unknown): Failure {
  return new Failure(
    error instanceof TypeError ? Exit.badData : statusOf(error),
    `${origin}: ${messageOf(error)}`,
  )
}

function settingIn(shelf: Shelf): (record: Incoming) => Promise<void> {
  return ({ key, value, expiresAt }) => shelf.set(key, value, { expiresAt })
}

/** Goes through the whole source and commits nothing, so that whatever is wrong with a record by itself shows first. Counts them. */
export async function rehearse(shelf: Shelf, source: Source): Promise<{ keys: number; expired: number }> {
  const set = settingIn(shelf)
  const counts = { keys: 0, expired: 0 }
  const attempt = async (record: Incoming) => {
    // A record that was rolled back may have freed the value, so `load` judges duplicates.
    await set(record).catch((error) => hasCode(error, 'SHELVE_DUPLICATE') || Promise.reject(error))
    counts.keys++
    if (record.expiresAt !== undefined && record.expiresAt <= Date.now()) counts.expired++
  }
  await withProgress('Checking', async (count) => {
    for await (const _ of batches(attempt, source(), REHEARSAL_KEYS, count)) await shelf.rollback()
  })
  await shelf.rollback()
  return counts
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

function commitAll(label: string, shelf: Shelf, source: AsyncIterable<Incoming>): Promise<void> {
  return withProgress(label, async (count) => {
    for await (const _ of batches(settingIn(shelf), source, COMMIT_KEYS, count)) await shelf.sync()
  })
}

/** Sets nothing, and returns false, if the source is too large for that. */
function setInOneCommit(shelf: Shelf, source: Source): Promise<boolean> {
  return withProgress('Writing', async (count) => {
    for await (const _ of batches(settingIn(shelf), source(), COMMIT_KEYS, count)) {
      await shelf.rollback()
      return false
    }
    return true
  })
}

/** A duplicate in one of the `unique` indexes fails it before its first commit. */
export async function load(shelf: Shelf, source: Source, unique: StoredIndex[]): Promise<void> {
  if (unique.length > 0) {
    if (await setInOneCommit(shelf, source)) return
    const prefixes = prefixesOf(unique)
    async function* covered(): AsyncGenerator<Incoming> {
      for await (const record of source())
        if (prefixes.some((prefix) => record.key.startsWith(prefix))) yield record
    }
    await onTrialCopy(shelf, unique, (copy) => commitAll('Checking unique values', copy, covered()))
  }
  await commitAll('Writing', shelf, source())
}
