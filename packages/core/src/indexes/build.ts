import { randomUUID } from 'node:crypto'
import { fault, isFault, messageOf, quote, ShelveError } from '../errors.ts'
import { Changes } from '../kv/changes.ts'
import type { Range } from '../kv/keys.ts'
import { getMany, type Readable, sameRecord } from '../kv/pages.ts'
import { type Catalog, NO_INDEXES, type Progress } from './catalog.ts'
import { type Decode, type Index, PAST } from './entries.ts'
import { Plan } from './plan.ts'
import { Update } from './update.ts'

/*
 * Building and dropping go in batches. Each leaves the shelf consistent, with its progress in the catalog, so anyone can do the next.
 *
 * A build first lists its index, and from then on a writer gives each key that it writes all its entries, and a mark. The
 * builder then reads the records, and stores the entries of the keys without a mark in order. Last, it deletes the marks.
 *
 * What it has read holds only while the marks are complete. So a build has a random token, which goes whenever they do:
 * with a drop or a clear, and in a copy. A builder that misses its token reads the records again.
 */

/** The changes, and how many entries they add or delete. */
type Batch = { changes: Changes; records: number }

export const UNBUILT: Progress = { state: 'building', next: '' }
export const DROPPING: Progress = { state: 'dropping' }
const AFTER_ALL = PAST + PAST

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

/** Empties the ranges. The last batch stores the catalog `emptied`. */
async function emptying(
  state: Readable,
  ranges: readonly Range[],
  size: number,
  emptied: Catalog,
): Promise<Batch> {
  const changes = new Changes()
  let more = false
  for (const range of ranges) {
    const page = await state.scan(range, size, 'keys')
    for (const [name] of page.entries) changes.set(name, null)
    more ||= page.more
  }
  const records = changes.size
  if (!more) emptied.storeIn(changes)
  return { changes, records }
}

/** Makes the batches, with `prepare` before each. It must be closed. */
export class Builder {
  readonly #decode: Decode
  #plan: Plan | undefined
  #lastSeen = NO_INDEXES

  constructor(decode: Decode) {
    this.#decode = decode
  }

  /** The long work, for which no writer need wait. The last batch must be stored by now. */
  async prepare(shelf: Pick<Readable, 'scan'>): Promise<void> {
    await this.#guard((plan) => plan.prepare(shelf, this.#lastSeen, this.#decode))
  }

  /** The next batch of about `size` entries on the way to a shelf that has all `wanted` indexes, and none that is half dropped. Undefined once it is so. */
  async next(
    state: Readable,
    catalog: Catalog,
    wanted: readonly Index[],
    size: number,
  ): Promise<Batch | undefined> {
    const before = this.#lastSeen
    this.#lastSeen = catalog
    const dropped = catalog.listed.find((listed) => listed.state === 'dropping')?.index
    if (dropped) return emptying(state, dropped.extent, size, catalog.with(dropped, undefined))
    const unready = wanted.filter((index) => catalog.find(index)?.state !== 'ready')
    if (unready.length === 0) return undefined
    const filled = unready.find((index) => catalog.find(index) && catalog.frontierOf(index) === undefined)
    if (filled) return emptying(state, [filled.extent[2]], size, catalog.with(filled, { state: 'ready' }))
    const tokens = await getMany(
      state,
      unready.map(({ token }) => token),
    )
    const planned = unready.filter(
      (index, at) =>
        tokens[at] &&
        sameRecord(tokens[at], this.#plan?.tokens.get(index)) &&
        // A server that crashes can lose the last commits, and the plan cannot go back.
        before.awaits(index, catalog.frontierOf(index) ?? ''),
    )
    if (planned.length === 0) return this.#begin(catalog, unready, tokens)
    return this.#guard((plan) => this.#fill(state, catalog, plan, planned, size))
  }

  close(): void {
    this.#plan?.close()
    this.#plan = undefined
  }

  async #guard<T>(work: (plan: Plan) => Promise<T>): Promise<T | undefined> {
    const plan = this.#plan
    try {
      return plan && (await work(plan))
    } catch (error) {
      this.close()
      throw unbuildable(error, [...(plan as Plan).tokens.keys()])
    }
  }

  /** A plan has one index of each name, so that an error's `index` tells which. */
  #begin(catalog: Catalog, unready: Index[], stored: (Buffer | undefined)[]): Batch {
    const changes = new Changes()
    const tokens = new Map<Index, Buffer>()
    let begun = catalog
    for (const [at, index] of unready.entries()) {
      if (unready.find(({ name }) => name === index.name) !== index) continue
      const token = Buffer.from(stored[at]?.length ? stored[at] : randomUUID())
      tokens.set(index, token)
      changes.set(index.token, token)
      if (!catalog.find(index)) begun = begun.with(index, UNBUILT)
    }
    begun.storeIn(changes)
    this.close()
    this.#plan = new Plan(tokens)
    this.#lastSeen = begun
    return { changes, records: 0 }
  }

  async #fill(state: Readable, catalog: Catalog, plan: Plan, indexes: Index[], size: number): Promise<Batch> {
    const changes = new Changes()
    const due = plan
      .take(size)
      .filter(({ index, rank }) => indexes.includes(index) && catalog.awaits(index, rank))
    const update = new Update(state, changes, catalog, this.#decode)
    await update.include(due)
    await update.finish()
    const next = plan.head?.rank ?? AFTER_ALL
    // Another builder may be further on.
    const advanced = indexes.filter((index) => catalog.awaits(index, next))
    this.#lastSeen = advanced.reduce(
      (sofar, index) => sofar.with(index, { state: 'building', next }),
      catalog,
    )
    if (advanced.length > 0) this.#lastSeen.storeIn(changes)
    return { changes, records: due.length }
  }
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
