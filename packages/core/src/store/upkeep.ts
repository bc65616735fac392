import type { BackendName } from '../backends/contract.ts'
import { EVERYTHING, pagesOf } from '../backends/pages.ts'
import { isFault } from '../errors.ts'
import { userPart } from '../shelf/arguments.ts'
import { Contents } from '../shelf/contents.ts'
import { purge } from '../shelf/expiry.ts'
import { keyToText } from '../shelf/layout.ts'
import type { Opening } from '../shelf/transaction.ts'
import { beginForCaller } from './caller.ts'
import type { Connector } from './connector.ts'
import type { Database } from './database.ts'

export interface Stats {
  backend: BackendName
  /** The path, or the URL without its password. */
  location: string
  keys: number
  /** Of storage, free space within it included. */
  bytes: number
}

export interface Report {
  ok: boolean
  /** How many keys were read. */
  keys: number
  /** The first 100 at most. One without a key concerns the file. */
  problems: { key?: string; message: string }[]
}

const MAX_PROBLEMS = 100
const PURGE_STEP = 10_000

export async function withContents<T>(
  connector: Connector,
  label: string,
  mode: Opening,
  work: (contents: Contents, database: Database) => Promise<T>,
): Promise<T> {
  const [database, transaction] = await Promise.all([
    connector.database(),
    beginForCaller(connector, mode, { label, cancel: undefined, endsItself: true }),
  ])
  try {
    return await work(new Contents(transaction, connector.layout), database)
  } finally {
    // What `work` wants kept, it syncs. It may have read without writing, which is no rollback.
    await (transaction.writer?.changes.empty ? transaction.commit() : transaction.rollback())
  }
}

export async function stats(connector: Connector): Promise<Stats> {
  const { backend } = await connector.database()
  const keys = await withContents(connector, 'stats', 'read', async (contents) =>
    contents.count(userPart(EVERYTHING, contents.layout)),
  )
  return { backend: backend.name, location: backend.location, keys, bytes: await backend.size() }
}

export function compact(connector: Connector): Promise<void> {
  return withContents(connector, 'compact', 'exclusive', async ({ writer, layout }) =>
    writer.whenLocked(async (locked) => {
      while (layout.expiring && (await purge(locked, PURGE_STEP))) await locked.sync()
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
  await withContents(connector, 'check', 'read', async (contents) => {
    const { transaction, layout } = contents
    await transaction.check?.()
    for await (const page of pagesOf(transaction, userPart(EVERYTHING, layout))) {
      for (const [key, record] of page.filter((entry) => contents.live(entry[1]))) {
        keys++
        try {
          layout.fromKey(key)
          layout.decode(key, record)
        } catch (error) {
          // A value that only its own codec or program can read is not damaged.
          if (!isFault(error, 'UNSUPPORTED') && !isFault(error, 'TOO_LARGE')) note(error, keyToText(key))
        }
      }
    }
  }).catch(note)
  return { ok: problems.length === 0, keys, problems }
}
