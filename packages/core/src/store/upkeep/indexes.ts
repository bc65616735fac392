import { ignore } from '../../awaitable.ts'
import type { Contents } from '../../backends/contract.ts'
import { progressChannel } from '../../channels.ts'
import { nextTurn, performance, sleep } from '../../clock.ts'
import { fault, quote, warn } from '../../errors.ts'
import { Builder, DROPPING, isHopeless, marked, noRoomForIndexes } from '../../indexes/build.ts'
import { type Catalog, NO_INDEXES } from '../../indexes/catalog.ts'
import type { Definition } from '../../indexes/definition.ts'
import type { Index } from '../../indexes/entries.ts'
import type { Indexes } from '../../indexes/step.ts'
import type { Changes } from '../../kv/changes.ts'
import { DEFINITIONS } from '../../kv/keys.ts'
import type { Readable } from '../../kv/pages.ts'
import type { Engine } from '../../tx/engine.ts'
import type { Transaction } from '../../tx/transaction.ts'

/** What `store.indexes` returns for each index. */
export interface StoredIndex {
  /** Its name. Where a changed definition has left several indexes with one name, each is `name@id`. */
  name: string
  keys: string
  by: string[]
  unique: boolean
  ignoreCase: boolean
  /** False until its build is complete. */
  ready: boolean
}

/** Runs work in a transaction, which then ends. */
export type Transact = <T>(
  opening: 'read' | 'exclusive',
  work: (transaction: Transaction) => Promise<T>,
) => Promise<T>

/** A batch should keep the shelf's lock for about this long, with its commit. */
const BATCH_MS = 20
/** In entries. Where even the smallest commit is slow, a shorter batch would spare nobody much, and the build would crawl. */
const SMALLEST_BATCH = 400
const LARGEST_BATCH = 8192

export const canHaveIndexes = ({ supports, backend }: Engine): boolean =>
  !supports.python && backend.format !== 1

export async function catalogIn(transaction: Transaction, indexes: Indexes): Promise<Catalog> {
  const { engine } = transaction
  if (!canHaveIndexes(engine)) return NO_INDEXES
  return transaction.read(undefined, (state) => indexes.catalogOf(state, engine))
}

export function describe(catalog: Catalog): StoredIndex[] {
  return catalog.listed
    .filter(({ state }) => state !== 'dropping')
    .map(({ index, state }) => {
      const { by, ...definition } = index.definition
      return { ...definition, name: catalog.labelOf(index), by: [...by], ready: state === 'ready' }
    })
}

/** For changes that have their own index entries. It keeps the lock until they are durable, so that no writer ever reads definitions from a batch. */
export async function storeWhole(writer: Transaction, changes: Changes): Promise<void> {
  writer.skipsSteps = true
  writer.changes?.append(changes)
  await writer.sync()
  if (changes.get(DEFINITIONS) !== undefined)
    writer.engine.definitions = changes.get(DEFINITIONS) ?? undefined
}

/** Builds the `wanted` indexes, and clears away those that are being dropped. */
function settle(transact: Transact, indexes: Indexes, wanted: readonly Index[]): Promise<void> {
  const builder = new Builder(indexes.decode)
  return inBatches(transact, indexes, builder, wanted).finally(() => builder.close())
}

/** Other writers get their turns between the batches. */
async function inBatches(
  transact: Transact,
  indexes: Indexes,
  builder: Builder,
  wanted: readonly Index[],
): Promise<void> {
  const scan: Readable['scan'] = (...page) =>
    transact('read', async (reader) => (await reader.stored()).scan(...page))
  for (let [size, records, more] = [SMALLEST_BATCH, 0, true]; more; ) {
    let pause = 0
    await builder.prepare({ scan })
    more = await transact('exclusive', async (writer) => {
      const since = performance.now()
      const catalog = await catalogIn(writer, indexes)
      const batch = await builder.next(await writer.stored(), catalog, wanted, size)
      if (!batch) return false
      await storeWhole(writer, batch.changes)
      records += batch.records
      if (progressChannel.hasSubscribers) progressChannel.publish({ work: 'index', records })
      const took = performance.now() - since
      // On a server, a sync sends those who wait for the lock back for a moment, so they need a gap to come in.
      if (writer.engine.remote) pause = took / 4
      if (batch.records === 0) return true
      const fitting = (Math.min(size, batch.changes.size) * BATCH_MS) / took
      size = Math.round(Math.max(Math.min(fitting, 1.5 * size, LARGEST_BATCH), SMALLEST_BATCH))
      return true
    })
    await (pause > 0 ? sleep(pause) : nextTurn())
  }
}

/** Returns whether there was any. */
async function drop(
  transact: Transact,
  indexes: Indexes,
  chosen: (catalog: Catalog) => Catalog['listed'],
): Promise<boolean> {
  const found = await transact('exclusive', async (writer) => {
    const catalog = await catalogIn(writer, indexes)
    const listed = chosen(catalog)
    // If its entries cannot be listed, the drop could never finish, so it must not begin.
    for (const { index } of listed) await (await writer.stored()).scan(index.extent[0], 1, 'keys')
    if (listed.length > 0)
      await storeWhole(
        writer,
        marked(
          catalog,
          listed.map(({ index }) => index),
          DROPPING,
        ),
      )
    return listed.length > 0
  })
  if (found) await settle(transact, indexes, [])
  return found
}

export function dropIndex(transact: Transact, indexes: Indexes, name: string): Promise<boolean> {
  return drop(transact, indexes, (catalog) => catalog.named(name))
}

/** Gives a shelf that has just been opened the indexes that its store declares. */
export async function declare(
  transact: Transact,
  indexes: Indexes,
  engine: Engine,
  mayWrite: boolean,
): Promise<void> {
  const { location, supports } = engine
  const wanted = [...indexes.declared.values()]
  if (wanted.length > 0 && !canHaveIndexes(engine)) throw noRoomForIndexes(location, supports.python)
  const catalog = indexes.catalog(engine.definitions, location)
  const [unready] = wanted.filter((index) => catalog.find(index)?.state !== 'ready')
  if (unready && !mayWrite) {
    const problem = `${location} does not have the index ${quote(unready.name)} yet, and a store with the flag 'r' cannot build it.`
    throw fault('READ_ONLY', `${problem} First start one that may write.`, { index: unready.name })
  }
  try {
    if (unready) await settle(transact, indexes, wanted)
  } catch (error) {
    // Writers must not go on keeping an index that will never answer.
    const failed = isHopeless(error) ? indexes.declared.get(error.index) : undefined
    if (failed)
      await drop(transact, indexes, (now) =>
        now.listed.filter((one) => one.index === failed && one.state === 'building'),
      ).catch(ignore)
    throw error
  }
  warnOfOthers(indexes.catalog(engine.definitions, location), wanted, location)
}

function warnOfOthers(catalog: Catalog, declared: Index[], location: string): void {
  const others = catalog.listed.filter(
    ({ index, state }) => state !== 'dropping' && !declared.includes(index),
  )
  if (others.length === 0) return
  const names = others.map(({ index }) => quote(catalog.labelOf(index))).join(', ')
  const advice = 'Once no process uses one, drop it with store.dropIndex or "shelvedb drop-index".'
  warn(
    `${location} has indexes that this store does not declare, and every write still keeps them: ${names}. ${advice}`,
  )
}

/** For a copy that nobody else can see yet, so that its batches may be long. `failed` deals with any error. */
export function buildingInCopy<T>(
  indexes: Indexes,
  definitions: () => readonly Definition[],
  failed: (error: unknown, catalog: Catalog) => Changes | undefined,
  copy: (amend: NonNullable<Contents['amend']>) => Promise<T>,
): Promise<T> {
  const builder = new Builder(indexes.decode)
  return copy(async (state, format) => {
    if (format === 1) return undefined
    const catalog = indexes.catalog(await state.get(DEFINITIONS), 'The copy')
    const wanted = [...new Set(definitions().map((definition) => indexes.indexOf(definition)))]
    try {
      await builder.prepare(state)
      return (await builder.next(state, catalog, wanted, 4 * LARGEST_BATCH))?.changes
    } catch (error) {
      return failed(error, catalog)
    }
  }).finally(() => builder.close())
}
