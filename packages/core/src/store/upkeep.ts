import type { Awaitable } from '../awaitable.ts'
import type { BackendName } from '../backends/contract.ts'
import { copyToFile } from '../backends/file/copy.ts'
import { isFault } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import { EVERYTHING, keyToText } from '../kv/keys.ts'
import { pagesOf } from '../kv/pages.ts'
import { purge } from '../steps/expiry.ts'
import type { Opener, Opening } from '../tx/engine.ts'
import type { Transaction } from '../tx/transaction.ts'
import { beginForCaller } from './caller.ts'
import { type Connector, chore } from './connector.ts'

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
  opener: Opener,
  opening: Opening,
  work: (transaction: Transaction) => Awaitable<T>,
): Promise<T> {
  const transaction = await beginForCaller(connector, opening, () => connector.begin(opening, opener))
  try {
    return await work(transaction)
  } finally {
    // What `work` wants kept, it syncs. It may have read without writing, which is no rollback.
    await (transaction.changes?.empty ? transaction.commit() : transaction.rollback())
  }
}

export async function stats(connector: Connector): Promise<Stats> {
  const { backend } = await connector.engine()
  const keys = await withTransaction(connector, chore('stats'), 'read', (reader) => reader.count(EVERYTHING))
  return { backend: backend.name, location: backend.location, keys, bytes: await backend.size() }
}

export function compact(connector: Connector): Promise<void> {
  return withTransaction(connector, chore('compact'), 'exclusive', async (writer) => {
    while (
      writer.engine.expiring &&
      (await purge(await writer.stored(), writer.changes as Changes, PURGE_STEP))
    )
      await writer.sync()
    await writer.compact()
  })
}

export function backup(connector: Connector, name: string, overwrite: boolean): Promise<void> {
  return withTransaction(connector, chore('backup'), 'read', (reader) => {
    const source = { scan: reader.scan.bind(reader), check: async () => (await reader.stored()).check?.() }
    return copyToFile(source, reader.engine.backend, connector.settings, { name, overwrite })
  })
}

export async function check(connector: Connector): Promise<Report> {
  const problems: Report['problems'] = []
  let keys = 0
  const note = (error: unknown, key?: string) => {
    if (!isFault(error, 'CORRUPT')) throw error
    if (problems.length < MAX_PROBLEMS)
      problems.push({ ...(key !== undefined && { key }), message: error.message })
  }
  await withTransaction(connector, chore('check'), 'read', async (transaction) => {
    const { codec } = connector
    await (await transaction.stored()).check?.()
    for await (const page of pagesOf(transaction, transaction.userPart(EVERYTHING))) {
      for (const [key, record] of page.filter((entry) => transaction.live(entry[1]))) {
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
