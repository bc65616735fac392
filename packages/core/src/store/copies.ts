import { attempt } from '../awaitable.ts'
import type { Remains } from '../backends/contract.ts'
import { copyToFile, type Destination, type Original } from '../backends/file/copy.ts'
import { findWreck } from '../backends/open.ts'
import { namesAnEncoding } from '../codecs/record.ts'
import { entryOf } from '../kv/expiry.ts'
import { before, EVERYTHING, type Key, RESERVED } from '../kv/keys.ts'
import { NO_BYTES, pagesOf } from '../kv/pages.ts'
import type { EntryCodec } from '../shelf/entry-codec.ts'
import type { Transaction } from '../tx/transaction.ts'
import { Connector, chore } from './connector.ts'
import { damageIn, lossOf, type Report, remainsIn, Survey } from './survey.ts'
import { withTransaction } from './upkeep.ts'

/** Every record, unless anything is damaged. A database of raw bytes, in which no record is a value, counts as whole. */
async function* verified(reader: Transaction, codec: EntryCodec): AsyncGenerator<[Key, Buffer][]> {
  await (await reader.stored()).check?.()
  let damage: Error | undefined
  let [values, raw] = [false, false]
  for await (const page of pagesOf(reader, EVERYTHING)) {
    for (const [key, record] of page) {
      if (reader.engine.expiring && (key >= RESERVED || !reader.live(record))) continue
      const found = damageIn(codec, key, record)
      damage ??= found
      values ||= !found
      raw ||= !namesAnEncoding(record)
    }
    if (damage && values) throw damage
    yield page
  }
  if (damage && !raw) throw damage
}

/** Copies one consistent state, record for record. */
export async function backup(connector: Connector, to: Destination): Promise<void> {
  await withTransaction(connector, chore('backup'), 'read', (reader) =>
    copyToFile(verified(reader, connector.codec), reader.engine.backend, connector.settings, to),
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
    : new Connector({ ...connector.settings, flag: 'r' }, connector.codec)
  return withTransaction(source, chore('recover'), 'read', async (reader) => {
    const state = await reader.stored()
    await attempt(
      () => state.check?.(),
      (error) => void survey.sift(lossOf(error, { range: EVERYTHING }), reader.engine),
    )
    return save(remainsIn(reader), reader.engine.backend, reader.engine.expiring)
  }).finally(() => source === connector || source.close())
}
