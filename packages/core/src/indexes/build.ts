import { fault, isFault, messageOf, quote, ShelveError } from '../errors.ts'
import { Changes } from '../kv/changes.ts'
import { contains, type Key } from '../kv/keys.ts'
import type { Readable } from '../kv/pages.ts'
import type { Catalog, Progress } from './catalog.ts'
import type { Decode, Index } from './entries.ts'
import { Update } from './update.ts'

// Building and dropping go in batches. Each leaves the shelf consistent, with its progress in the catalog, so anyone can do the next.

/** The changes, and how many records they deal with. */
type Batch = { changes: Changes; records: number }

export const UNBUILT: Progress = { state: 'building', next: '' }
export const DROPPING: Progress = { state: 'dropping' }

/** Whether the records themselves keep an index from being built, so that no other process would do better. */
export function isHopeless(error: unknown): error is ShelveError & { index: string } {
  return (isFault(error, 'DUPLICATE') || isFault(error, 'INVALID_VALUE')) && error.index !== undefined
}

function unbuildable(error: unknown, [first]: Index[]): unknown {
  if (!(error instanceof ShelveError)) return error
  const { code, key, index = first?.name } = error
  const problem = messageOf(error).replace(
    /^Cannot store (".*?(?<!\\)"): /s,
    (_all, name) => `as for ${name}, `,
  )
  const advice = isHopeless(error)
    ? ' Change or delete such records with a store that does not declare it.'
    : ''
  const message = `Cannot build the index ${quote(index ?? '')}: ${problem}${advice}`
  return new ShelveError(code, message, { key, index, cause: error })
}

async function dropping(state: Readable, catalog: Catalog, index: Index, size: number): Promise<Batch> {
  const changes = new Changes()
  let more = false
  for (const range of index.extent) {
    const page = await state.scan(range, size, 'keys')
    for (const [name] of page.entries) changes.set(name, null)
    more ||= page.more
  }
  const records = changes.size
  if (!more) catalog.with(index, undefined).storeIn(changes)
  return { changes, records }
}

/** Indexes of the same keys that have come equally far are built in one pass. It has one of each name, so that an error's `index` tells which. */
async function building(
  state: Readable,
  catalog: Catalog,
  wanted: Index[],
  size: number,
  decode: Decode,
): Promise<Batch> {
  const nextOf = (index: Index) => (catalog.find(index) as { next: Key }).next
  const first = wanted[0] as Index
  const start = nextOf(first)
  const indexes = wanted.filter(
    (index) =>
      index.keys.start === first.keys.start &&
      nextOf(index) === start &&
      wanted.find(({ name }) => name === index.name) === index,
  )
  const { entries, more } = await state.scan(
    { ...first.keys, start: contains(first.keys, start) ? start : first.keys.start },
    Math.ceil(size / indexes.length),
    'values',
  )
  const changes = new Changes()
  const update = new Update(state, changes, catalog, decode)
  let records = 0
  try {
    // A record with an array has many entries.
    while (records < entries.length && update.size < size)
      update.include(...(entries[records++] as [Key, Buffer]), indexes)
    await update.finish()
  } catch (error) {
    throw unbuildable(error, indexes)
  }
  const progress =
    more || records < entries.length
      ? ({ state: 'building', next: `${entries[records - 1]?.[0]}\0` } as const)
      : ({ state: 'ready' } as const)
  indexes.reduce((sofar, index) => sofar.with(index, progress), catalog).storeIn(changes)
  return { changes, records }
}

/** The next batch of about `size` entries on the way to a shelf that has all `wanted` indexes, and none that is half dropped. Undefined once it is so. */
export async function nextBatch(
  state: Readable,
  catalog: Catalog,
  wanted: readonly Index[],
  size: number,
  decode: Decode,
): Promise<Batch | undefined> {
  const dropped = catalog.listed.find((listed) => listed.state === 'dropping')
  if (dropped) return dropping(state, catalog, dropped.index, size)
  const unready = wanted.filter((index) => catalog.find(index)?.state !== 'ready')
  if (unready.length === 0) return undefined
  const begun = unready.reduce(
    (sofar, index) => (sofar.find(index) ? sofar : sofar.with(index, UNBUILT)),
    catalog,
  )
  return building(state, begun, unready, size, decode)
}

export function marked(catalog: Catalog, indexes: readonly Index[], progress: Progress): Changes {
  const changes = new Changes()
  indexes.reduce((sofar, index) => sofar.with(index, progress), catalog).storeIn(changes)
  return changes
}

export function noRoomForIndexes(location: string, python: boolean): ShelveError {
  return fault(
    'UNSUPPORTED',
    python
      ? `${location} is in one of Python's formats, which have no room for indexes. Copy it to lmdb with "shelvedb convert".`
      : `${location} has format 1, and indexes need format 2. Run "shelvedb upgrade", or call store.upgrade().`,
  )
}
