import { attempt, ignore } from '../../awaitable.ts'
import type { Pages, Remains } from '../../backends/contract.ts'
import { copyToFile, type Destination, type Original } from '../../backends/file/replace.ts'
import { findWreck } from '../../backends/open.ts'
import { placeOf } from '../../backends/target.ts'
import { damaged, isFault, warn } from '../../errors.ts'
import { DROPPING, isHopeless, marked, UNBUILT } from '../../indexes/build.ts'
import type { Catalog } from '../../indexes/catalog.ts'
import type { Definition } from '../../indexes/definition.ts'
import { isToken } from '../../indexes/entries.ts'
import { assertIntact, DAMAGED } from '../../kv/damage.ts'
import { entryOf } from '../../kv/expiry.ts'
import { before, DEFINITIONS, EVERYTHING, type Key, RESERVED } from '../../kv/keys.ts'
import { NO_BYTES, pagesOf } from '../../kv/pages.ts'
import { counting } from '../../kv/progress.ts'
import type { EntryCodec } from '../../shelf/entry-codec.ts'
import { ValueCodec } from '../../shelf/value-codec.ts'
import type { Transaction } from '../../tx/transaction.ts'
import { Connector, chore } from '../connector.ts'
import { check, withTransaction } from './chores.ts'
import { buildingInCopy } from './indexes.ts'
import { damagedEntry, damageIn, lossOf, type Report, remainsIn, Survey } from './survey.ts'

/** For reading the store's own shelf, or the one in another file, without creating or emptying anything. */
export function readerOf({ settings }: Connector, filename?: string): Connector {
  const place =
    filename === undefined ? {} : { ...placeOf({ filename }), pool: undefined, readers: undefined }
  return new Connector(
    { ...settings, ...place, flag: 'r', parallel: false, indexes: undefined },
    new ValueCodec(settings),
  )
}

/** Whether it finds a shelf that has keys, and no damage. It is closed afterwards. */
export async function isSound(reader: Connector): Promise<boolean> {
  const report = await check(reader).catch(ignore)
  await reader.close()
  return report?.ok === true && report.keys > 0
}

/**
 * Every record, unless anything is damaged. Where most records are no values at all, it is a dbm database of raw bytes, or
 * else a shelf that is wholly ruined. So that is copied, but never over a sound shelf.
 */
export async function* soundPages(
  reader: Transaction,
  codec: EntryCodec,
  replacesSound: () => Promise<boolean>,
): Pages {
  const { expiring, location } = reader.engine
  await (await reader.stored()).check?.()
  let first: Error | undefined
  let lead = 0
  for await (const page of counting(pagesOf(reader, EVERYTHING), 'read')) {
    for (const [key, record] of page) {
      if (expiring && key >= RESERVED && record === DAMAGED) throw damaged(location, damagedEntry(key))
      assertIntact(key, record)
      if (expiring && (key >= RESERVED || !reader.live(record))) continue
      const damage = damageIn(() => codec.decode(key, record))
      first ??= damage
      lead += damage ? -1 : 1
    }
    yield expiring ? page.filter(([key]) => !isToken(key)) : page
  }
  if (first && (lead > 0 || (await replacesSound()))) throw first
  if (first) warn(`${location} holds raw bytes, or is damaged throughout, so its copy is not verified.`)
}

/** Copies one consistent state, record for record. */
export async function backup(connector: Connector, to: Destination): Promise<void> {
  await withTransaction(connector, chore('backup'), 'read', (reader) => {
    const pages = () => soundPages(reader, connector.codec, () => isSound(readerOf(connector, to.name)))
    return copyToFile({ pages }, reader.engine.backend, connector.settings, to)
  })
}

export async function recover(connector: Connector, to: Destination): Promise<Report> {
  const survey = new Survey(connector.codec, Number.POSITIVE_INFINITY)
  const save = async (remains: AsyncIterable<Remains>, original: Original, expiring: boolean) => {
    let wanted: Definition[] = []
    async function* pages(): Pages {
      for await (const found of counting(remains, 'read')) {
        const [, record] =
          (expiring && Array.isArray(found) && found.findLast(([key]) => key === DEFINITIONS)) || []
        if (record && record !== DAMAGED)
          wanted = connector.indexes.catalog(record, original.location).definitions
        const sound = survey.sift(found, { location: original.location, expiring })
        const index = sound.flatMap(([key, record]) => (expiring && entryOf(key, record)) || [])
        yield [...sound, ...index.map((entry): [Key, Buffer] => [entry, NO_BYTES])]
      }
    }
    const counted = before(EVERYTHING, expiring ? RESERVED : undefined)
    // Indexes are built anew. One that cannot be built here is left for the app, or left out if the records rule it out.
    const failed = (error: unknown, catalog: Catalog) => {
      const unready = wanted
        .map((definition) => connector.indexes.indexOf(definition))
        .filter((index) => catalog.find(index)?.state !== 'ready')
      const indexes = isHopeless(error)
        ? unready.filter(({ name }) => name === error.index).slice(0, 1)
        : unready
      wanted = wanted.filter((definition) => !indexes.includes(connector.indexes.indexOf(definition)))
      if (isFault(error, 'UNSUPPORTED'))
        return marked(
          catalog,
          indexes.filter((index) => !catalog.find(index)),
          UNBUILT,
        )
      if (!isHopeless(error)) throw error
      survey.note({ message: `${error.message} The copy does not have that index.` })
      return marked(catalog, indexes, DROPPING)
    }
    const keys = await buildingInCopy(
      connector.indexes,
      () => wanted,
      failed,
      (amend) => copyToFile({ pages, amend }, original, connector.settings, { ...to, counted }),
    )
    return { ...survey.report, keys }
  }
  connector.assertOpen()
  const wreck = await findWreck(connector.settings)
  if (wreck) return save(wreck.remains(), wreck, true)
  const source = connector.opened ? connector : readerOf(connector)
  return withTransaction(source, chore('recover'), 'read', async (reader) => {
    const state = await reader.stored()
    await attempt(
      () => state.check?.(),
      (error) => void survey.sift(lossOf(error, { range: EVERYTHING }), reader.engine),
    )
    return save(remainsIn(reader), reader.engine.backend, reader.engine.expiring)
  }).finally(() => source === connector || source.close())
}
