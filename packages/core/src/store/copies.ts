import { attempt, ignore } from '../awaitable.ts'
import type { Remains } from '../backends/contract.ts'
import { copyToFile, type Destination, type Original } from '../backends/file/copy.ts'
import { findWreck } from '../backends/open.ts'
import { placeOf } from '../backends/target.ts'
import { warn } from '../errors.ts'
import { entryOf } from '../kv/expiry.ts'
import { before, EVERYTHING, type Key, RESERVED } from '../kv/keys.ts'
import { NO_BYTES, pagesOf } from '../kv/pages.ts'
import { ValueCodec } from '../shelf/value-codec.ts'
import type { Transaction } from '../tx/transaction.ts'
import { Connector, chore } from './connector.ts'
import { damageIn, lossOf, type Report, remainsIn, Survey } from './survey.ts'
import { check, withTransaction } from './upkeep.ts'

/** Whether there is a shelf at `filename` that has keys, and no damage. */
async function isSound({ settings }: Connector, filename: string): Promise<boolean> {
  const place = placeOf({ filename })
  const earlier = new Connector(
    { ...settings, ...place, flag: 'r', pool: undefined, parallel: false },
    new ValueCodec(settings),
  )
  const report = await check(earlier).catch(ignore)
  await earlier.close()
  return report?.ok === true && report.keys > 0
}

/**
 * Every record, unless anything is damaged. Where most records are no values at all, it is a dbm database of raw bytes, or
 * else a shelf that is wholly ruined. So that is copied, but never over a sound shelf.
 */
async function* verified(
  reader: Transaction,
  connector: Connector,
  to: Destination,
): AsyncGenerator<[Key, Buffer][]> {
  const { expiring, location } = reader.engine
  await (await reader.stored()).check?.()
  let first: Error | undefined
  let lead = 0
  for await (const page of pagesOf(reader, EVERYTHING)) {
    for (const [key, record] of page) {
      if (expiring && (key >= RESERVED || !reader.live(record))) continue
      const damage = damageIn(() => connector.codec.decode(key, record))
      first ??= damage
      lead += damage ? -1 : 1
    }
    yield page
  }
  if (first && (lead > 0 || (await isSound(connector, to.name)))) throw first
  if (first) warn(`${location} holds raw bytes, or is damaged throughout, so its backup is not verified.`)
}

/** Copies one consistent state, record for record. */
export async function backup(connector: Connector, to: Destination): Promise<void> {
  await withTransaction(connector, chore('backup'), 'read', (reader) =>
    copyToFile(verified(reader, connector, to), reader.engine.backend, connector.settings, to),
  )
}

export async function recover(connector: Connector, to: Destination): Promise<Report> {
  const survey = new Survey(connector.codec, Number.POSITIVE_INFINITY)
  const save = async (remains: AsyncIterable<Remains>, original: Original, expiring: boolean) => {
    async function* entries(): AsyncGenerator<[Key, Buffer][]> {
      for await (const found of remains) {
        const sound = survey.sift(found, { location: original.location, expiring })
        const index = sound.flatMap(([key, record]) => (expiring && entryOf(key, record)) || [])
        yield [...sound, ...index.map((entry): [Key, Buffer] => [entry, NO_BYTES])]
      }
    }
    const counted = before(EVERYTHING, expiring ? RESERVED : undefined)
    const keys = await copyToFile(entries(), original, connector.settings, { ...to, counted })
    return { ...survey.report, keys }
  }
  connector.assertOpen()
  const wreck = await findWreck(connector.settings)
  if (wreck) return save(wreck.remains(), wreck, true)
  // Opening it as the store would could create the shelf, or empty it.
  const source = connector.opened
    ? connector
    : new Connector({ ...connector.settings, flag: 'r', parallel: false }, connector.codec)
  return withTransaction(source, chore('recover'), 'read', async (reader) => {
    const state = await reader.stored()
    await attempt(
      () => state.check?.(),
      (error) => void survey.sift(lossOf(error, { range: EVERYTHING }), reader.engine),
    )
    return save(remainsIn(reader), reader.engine.backend, reader.engine.expiring)
  }).finally(() => source === connector || source.close())
}
