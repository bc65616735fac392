import { type Awaitable, ignore } from '../../awaitable.ts'
import type { BackendName } from '../../backends/contract.ts'
import { findWreck } from '../../backends/open.ts'
import { isFault } from '../../errors.ts'
import { verify } from '../../indexes/verify.ts'
import type { Changes } from '../../kv/changes.ts'
import { EVERYTHING, type Key } from '../../kv/keys.ts'
import { counting } from '../../kv/progress.ts'
import { purge } from '../../steps/expiry.ts'
import type { Opener, Opening } from '../../tx/engine.ts'
import type { Transaction } from '../../tx/transaction.ts'
import { beginForCaller } from '../caller.ts'
import { type Connector, chore, within } from '../connector.ts'
import { catalogIn } from './indexes.ts'
import { type Report, remainsIn, Survey } from './survey.ts'

/** What `store.stats` returns. */
export interface Stats {
  /** How the shelf is stored. */
  backend: BackendName
  /** The path, or the URL without its password. */
  location: string
  /** The number of keys that have not expired. */
  keys: number
  /** The size of the storage, including free space within it. */
  bytes: number
  /** How much of that is free, and `compact` would give back. Undefined where the backend cannot tell. */
  free: number | undefined
  /** The version of ShelveDB's own format. Undefined for Python's formats and for memory. */
  format: number | undefined
}

const MOST_PROBLEMS = 100
const PURGE_STEP = 10_000

export async function withTransaction<T>(
  connector: Connector,
  opener: Opener,
  opening: Opening,
  work: (transaction: Transaction) => Awaitable<T>,
): Promise<T> {
  return within(await beginForCaller(connector, opening, () => connector.begin(opening, opener)), work)
}

export async function stats(connector: Connector): Promise<Stats> {
  const { backend } = await connector.engine()
  const { keys, free } = await withTransaction(connector, chore('stats'), 'read', async (reader) => ({
    keys: await reader.count(EVERYTHING),
    free: (await reader.stored()).free?.(),
  }))
  const { name, location, format } = backend
  return { backend: name, location, keys, bytes: await backend.size(), free, format }
}

export function compact(connector: Connector): Promise<void> {
  return withTransaction(connector, chore('compact'), 'exclusive', async (writer) => {
    const { engine } = writer
    const mayDelete = (key: Key, record: Buffer) => connector.indexes.mayDelete(engine, key, record)
    while (
      engine.expiring &&
      (await purge(await writer.stored(), writer.changes as Changes, PURGE_STEP, mayDelete))
    )
      await writer.sync()
    await writer.compact()
  })
}

/** Where the structure is damaged, it reads the file's pages itself if it can, since the library might crash on them. */
export async function check(connector: Connector): Promise<Report> {
  const survey = new Survey(connector.codec, MOST_PROBLEMS)
  try {
    await withTransaction(connector, chore('check'), 'read', async (reader) => {
      await (await reader.stored()).check?.()
      for await (const found of counting(remainsIn(reader), 'read')) survey.sift(found, reader.engine)
      const note = (error: unknown) => {
        if (!isFault(error, 'CORRUPT')) throw error
        survey.note({ message: error.message })
      }
      const catalog = await catalogIn(reader, connector.indexes).catch(note)
      if (catalog) await verify(await reader.stored(), catalog, note)
    })
  } catch (error) {
    if (!isFault(error, 'CORRUPT')) throw error
    const wreck = await findWreck(connector.settings).catch(ignore)
    if (wreck)
      for await (const found of counting(wreck.remains(), 'read'))
        survey.sift(found, { ...wreck, expiring: true })
    if (survey.report.ok) survey.note({ message: error.message })
  }
  return survey.report
}
