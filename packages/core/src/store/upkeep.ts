import type { BackendName } from '../backends/contract.ts'
import { EVERYTHING, pagesOf } from '../backends/pages.ts'
import { isFault } from '../errors.ts'
import { userPart } from '../shelf/arguments.ts'
import { DecodedTransaction } from '../shelf/decoded-transaction.ts'
import { keyToText } from '../shelf/entry-codec.ts'
import { purge } from '../shelf/expiry.ts'
import type { Opening } from '../shelf/transaction.ts'
import { beginForCaller } from './caller.ts'
import type { Connector } from './connector.ts'
import type { Database } from './database.ts'

/** What `store.stats` gives. */
export interface Stats {
  /** How the shelf is stored. */
  backend: BackendName
  /** The path, or the URL without its password. */
  location: string
  /** The number of keys that have not expired. */
  keys: number
  /** The size of the storage, including free space within it. */
  bytes: number
}

/** What `store.check` gives. */
export interface Report {
  /** True if no problem was found. */
  ok: boolean
  /** How many keys were read. */
  keys: number
  /** The first 100 at most. One without a key concerns the file. */
  problems: { key?: string; message: string }[]
}

const MAX_PROBLEMS = 100
const PURGE_STEP = 10_000

export async function withTransaction<T>(
  connector: Connector,
  label: string,
  mode: Opening,
  work: (decoded: DecodedTransaction, database: Database) => Promise<T>,
): Promise<T> {
  const [database, transaction] = await Promise.all([
    connector.database(),
    beginForCaller(connector, mode, { label, cancel: undefined, endsItself: true }),
  ])
  try {
    return await work(new DecodedTransaction(transaction, connector.codec), database)
  } finally {
    // What `work` wants kept, it syncs. It may have read without writing, which is no rollback.
    await (transaction.writer?.changes.empty ? transaction.commit() : transaction.rollback())
  }
}

export async function stats(connector: Connector): Promise<Stats> {
  const { backend } = await connector.database()
  const keys = await withTransaction(connector, 'stats', 'read', async (decoded) =>
    decoded.count(userPart(EVERYTHING, decoded.codec)),
  )
  return { backend: backend.name, location: backend.location, keys, bytes: await backend.size() }
}

export function compact(connector: Connector): Promise<void> {
  return withTransaction(connector, 'compact', 'exclusive', async ({ writer, codec }) =>
    writer.whenLocked(async (locked) => {
      while (codec.expiring && (await purge(locked, PURGE_STEP))) await locked.sync()
      await locked.compact()
    }, []),
  )
}

export async function check(connector: Connector): Promise<Report> {
  const problems: Report['problems'] = []
  let keys = 0
  const note = (error: unknown, key?: string) => {
    if (!isFault(error, 'CORRUPT')) throw error
    if (problems.length < MAX_PROBLEMS)
      problems.push({ ...(key !== undefined && { key }), message: error.message })
  }
  await withTransaction(connector, 'check', 'read', async (decoded) => {
    const { transaction, codec } = decoded
    await transaction.check?.()
    for await (const page of pagesOf(transaction, userPart(EVERYTHING, codec))) {
      for (const [key, record] of page.filter((entry) => decoded.live(entry[1]))) {
        keys++
        try {
          codec.fromKey(key)
          codec.decode(key, record)
        } catch (error) {
          // A value that only its own codec or program can read is not damaged.
          if (!isFault(error, 'UNSUPPORTED') && !isFault(error, 'TOO_LARGE')) note(error, keyToText(key))
        }
      }
    }
  }).catch(note)
  return { ok: problems.length === 0, keys, problems }
}
