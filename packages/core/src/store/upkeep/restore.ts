import { amendments } from '../../backends/batches.ts'
import type { Contents, FileBackendName, Pages, Supports } from '../../backends/contract.ts'
import { modeOf } from '../../backends/file/disk.ts'
import { restoreBackend, upgradeBackend } from '../../backends/open.ts'
import { nextTurn } from '../../clock.ts'
import { fault, isFault, messageOf, quote, reasonOf, ShelveError } from '../../errors.ts'
import { isHopeless, noRoomForIndexes } from '../../indexes/build.ts'
import type { Definition } from '../../indexes/definition.ts'
import { isToken } from '../../indexes/entries.ts'
import type { Indexes } from '../../indexes/step.ts'
import { Changes } from '../../kv/changes.ts'
import { DAMAGED } from '../../kv/damage.ts'
import { entryOf, withExpiry } from '../../kv/expiry.ts'
import { DEFINITIONS, EVERYTHING, type Key, keyToText, RESERVED } from '../../kv/keys.ts'
import { entryTooLarge, keyTooLong, MAX_KEY_SIZE, noRoomForExpiry } from '../../kv/limits.ts'
import { layered } from '../../kv/overlay.ts'
import { NO_BYTES, NO_KEYS, PAGE_BYTES, PAGE_ENTRIES, pagesOf } from '../../kv/pages.ts'
import { counting } from '../../kv/progress.ts'
import { expiryFrom, kindOf } from '../../shelf/arguments.ts'
import { ValueCodec } from '../../shelf/value-codec.ts'
import { type Connector, chore } from '../connector.ts'
import { withTransaction } from './chores.ts'
import { isSound, readerOf, soundPages } from './copies.ts'
import { buildingInCopy, storeWhole } from './indexes.ts'

type Incoming = { key: string; value: unknown; expiresAt?: number | Date | undefined }
/** Such as `shelf.records()` gives. */
export type RecordSource = Iterable<Incoming> | AsyncIterable<Incoming>

function naming(key: Key, error: ShelveError): ShelveError {
  const name = keyToText(key)
  return new ShelveError(error.code, `Cannot store ${quote(name)}: ${messageOf(error)}`, { key: name })
}

/** Python's formats have longer keys than the others, and some of their libraries shorter values. */
async function* fitting(pages: Pages, { maxEntry, python }: Supports): Pages {
  for await (const page of pages) {
    for (const [key, record] of page) {
      if (maxEntry && key.length + record.length > maxEntry) throw naming(key, entryTooLarge(maxEntry))
      if (!python && key < RESERVED && key.length > MAX_KEY_SIZE) throw naming(key, keyTooLong(key))
    }
    // No running builder may take the restored records for those that it has read.
    yield python ? page : page.filter(([key]) => !isToken(key))
  }
}

/** A build that the records rule out would otherwise keep the shelf from being restored, so its store must resume it. */
function readyIn(indexes: Indexes, definitions: Buffer | undefined): Definition[] {
  const listed = definitions === DAMAGED ? [] : indexes.catalog(definitions, 'The shelf').listed
  return listed.flatMap(({ index, state }) => (state === 'ready' ? index.definition : []))
}

function unfit(error: unknown): never {
  if (!isHopeless(error)) throw error
  const { code, key, index, cause } = error
  const problem = `Nothing was restored, as the records that were to come in do not fit the index ${quote(index)}.`
  const advice = 'Drop that index, and restore with a store that does not declare it.'
  throw new ShelveError(code, `${problem} ${messageOf(cause)} ${advice}`, { key, index })
}

async function replace(connector: Connector, given: Contents): Promise<void> {
  const { settings, indexes } = connector
  // Running processes rely on the shelf's indexes, so it keeps them.
  let wanted = [...(settings.indexes ?? [])]
  const replacing = (definitions: Buffer | undefined) => void wanted.unshift(...readyIn(indexes, definitions))
  const pages = (supports: Supports) => {
    if (supports.python) wanted = []
    return counting(fitting(given.pages(supports), supports), 'write')
  }
  await buildingInCopy(
    indexes,
    () => wanted,
    unfit,
    async (build) => {
      const amend: Contents['amend'] = async (state, format) => {
        if (format === 1 && (await state.get(DEFINITIONS)))
          throw noRoomForIndexes('The shelf to restore', false)
        return build(state, format)
      }
      if (settings.backend !== 'memory')
        return restoreBackend(settings, { ...given, pages, replacing, amend })
      await withTransaction(connector, chore('restore'), 'exclusive', async (writer) => {
        replacing(writer.engine.definitions)
        const all = new Changes()
        all.clear()
        for await (const page of pages(writer.engine.supports))
          for (const [key, record] of page) all.set(key, record)
        for await (const changes of amendments({ amend }, () => layered(all, NO_KEYS), undefined))
          all.append(changes)
        await storeWhole(writer, all)
      })
    },
  )
}

/** The backup is verified before any writer has to wait. */
export async function restoreBackup(connector: Connector, filename: string): Promise<void> {
  const source = readerOf(connector, filename)
  await withTransaction(source, chore('restore'), 'read', async (reader) => {
    const { backend, location, supports } = reader.engine
    try {
      for await (const _page of soundPages(reader, source.codec, () => isSound(readerOf(connector))));
    } catch (error) {
      if (!isFault(error, 'CORRUPT')) throw error
      const problem = `Nothing was restored, as the backup ${location} is damaged.`
      const reason =
        error.key === undefined ? reasonOf(error) : `the value of ${quote(error.key)} cannot be read`
      const advice = 'Use an older backup, or save the rest of this one with "shelvedb recover".'
      throw fault('CORRUPT', `${problem} The cause: ${reason}. ${advice}`, { key: error.key, cause: error })
    }
    function pages(target: Supports): Pages {
      if (target.python === supports.python) return pagesOf(reader, EVERYTHING)
      const problem = `The backup ${location} is ${backend.name}, and this shelf stores its values in another way.`
      throw fault('UNSUPPORTED', `${problem} Copy it with "shelvedb convert" and --force.`)
    }
    await replace(connector, {
      mode: modeOf(backend.files[0] as string),
      backend: backend.name as FileBackendName,
      format: backend.format,
      origin: location,
      pages,
    })
  }).finally(() => source.close())
}

async function* encoded(records: RecordSource, codec: ValueCodec, expiring: boolean): Pages {
  let [page, bytes]: [[Key, Buffer][], number] = [[], 0]
  for await (const given of records) {
    if (typeof given !== 'object' || given === null || !('value' in given))
      throw new TypeError(
        `restore takes records such as { key, value }, not ${Array.isArray(given) ? 'arrays' : kindOf(given)}.`,
      )
    const key = codec.toKey(given.key)
    const expiry = expiryFrom({ expiresAt: given.expiresAt })?.()
    if (expiry !== undefined && !expiring) throw naming(key, noRoomForExpiry())
    const value = codec.encode(key, given.value)
    const record = expiry === undefined ? value : withExpiry(value, expiry)
    page.push([key, record])
    if (expiry !== undefined) page.push([entryOf(key, record) as Key, NO_BYTES])
    bytes += record.length
    if (page.length < PAGE_ENTRIES && bytes < PAGE_BYTES) continue
    yield page
    ;[page, bytes] = [[], 0]
    await nextTurn()
  }
  yield page
}

export async function restoreRecords(connector: Connector, records: RecordSource): Promise<void> {
  const codec = new ValueCodec(connector.settings)
  // A backend would take a failure of the records for one of its own.
  let failure: { error: unknown } | undefined
  async function* pages(supports: Supports): Pages {
    try {
      yield* encoded(records, codec, codec.attach(supports))
    } catch (error) {
      failure = { error }
      throw error
    }
  }
  await replace(connector, { backend: 'lmdb', format: undefined, pages }).catch((error) =>
    Promise.reject(failure ? failure.error : error),
  )
}

export async function upgrade({ settings }: Connector): Promise<void> {
  if (settings.backend !== 'memory') await upgradeBackend(settings)
}
