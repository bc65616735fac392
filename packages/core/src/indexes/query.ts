import { type Awaitable, after } from '../awaitable.ts'
import { nextTurn } from '../clock.ts'
import { type Count, countKeys, isExpired } from '../kv/expiry.ts'
import { before, beyond, type Key, type Range, through } from '../kv/keys.ts'
import { PAGE_ENTRIES, type Page, pagesOf } from '../kv/pages.ts'
import { within } from '../kv/sorted.ts'
import type { Progress } from '../tx/reads/progress.ts'
import type { Transaction } from '../tx/transaction.ts'
import type { Index } from './entries.ts'
import { OwnPlaces } from './own.ts'

// An index as a transaction sees it: without what has expired, and with its own writes.

/** A range of one index's places. */
export type Query = Range & { readonly lens: Index /** All of them begin with this. */; readonly group: Key }

const LARGEST_SCAN = 16 * PAGE_ENTRIES
/** From a server it asks for this many more than it needs, so that a few expired entries cost no round trip. */
const SPARE = 32
const NOTHING: Page = { entries: [], more: false }

export const newProgress = (): Progress => ({
  values: false,
  last: undefined,
  exhausted: false,
  stopped: false,
})

/** Merges a transaction's own places into a page, as far as that reaches, until there are `limit` that are live. */
function merged(page: Page, own: OwnPlaces, query: Query, limit: number, now: number): Page['entries'] {
  const last = page.more ? page.entries.at(-1) : undefined
  const entries = page.entries.filter(([place]) => !own.written.has(query.lens.keyOf(place)))
  let left = limit
  for (const entry of within(own.places, last ? through(query, last[0]) : query)) {
    if (!isExpired(entry[1], now)) entries.push(entry)
    if (!isExpired(entry[1], now) && --left === 0) break
  }
  return entries.sort(([a], [b]) => (a < b !== query.reverse ? -1 : 1))
}

/**
 * The first `limit` places, or all if there are fewer, each with a record that has its expiry. As with any scan, only what
 * `progress` says has been used counts as read.
 */
export function take(
  transaction: Transaction,
  whole: Query,
  limit: number,
  progress: Progress,
): Awaitable<Page['entries']> {
  const own = OwnPlaces.of(transaction, whole.lens)
  const found: Page['entries'] = []
  const fetch = (query: Query, asked: number) =>
    transaction.read(undefined, (state) =>
      after(query.lens.scan(state, query, asked), (page) => {
        transaction.reads?.addPage(query, page, 'keys', progress)
        return page
      }),
    )
  const read = (query: Query, asked: number): Awaitable<Page['entries']> =>
    after(own?.cleared ? NOTHING : fetch(query, Math.min(asked, LARGEST_SCAN)), (page) => {
      const { now } = transaction
      for (const entry of own ? merged(page, own, query, limit - found.length, now) : page.entries)
        if (!isExpired(entry[1], now) && found.push(entry) === limit) return found
      const last = page.more ? page.entries.at(-1) : undefined
      if (!last) return found
      const next = () => read(beyond(query, last[0]), Math.max(limit - found.length, 4 * asked))
      return asked < PAGE_ENTRIES ? next() : nextTurn().then(next)
    })
  return read(whole, transaction.engine.remote ? limit + SPARE : limit)
}

/** As `take`, for one who uses all that it gives. */
export function takeAll(transaction: Transaction, query: Query, limit: number): Awaitable<Page['entries']> {
  const progress = newProgress()
  return after(take(transaction, query, limit, progress), (found) => {
    progress.last = found.at(-1)?.[0]
    progress.exhausted = found.length < limit
    progress.stopped = true
    return found
  })
}

/** The different values that follow the query's group, as their bytes. It jumps over the places of each. */
export async function distinct(transaction: Transaction, whole: Query, limit: number): Promise<Key[]> {
  const { group } = whole
  const values: Key[] = []
  // Where most values have few places, a longer page saves round trips.
  const size = transaction.engine.remote ? 100 : 1
  for (let query = whole; values.length < limit; ) {
    const found = await takeAll(transaction, query, size)
    for (const [place] of found) {
      const value = place.slice(group.length, place.indexOf('\0', group.length))
      if (value !== values.at(-1)) values.push(value)
    }
    if (found.length < size) break
    const last = group + values.at(-1)
    query = query.reverse ? before(query, last) : { ...query, start: `${last}\x01` }
    if (values.length % PAGE_ENTRIES === 0) await nextTurn()
  }
  return values.slice(0, limit)
}

export function count(transaction: Transaction, query: Query): Awaitable<number> {
  const own = OwnPlaces.of(transaction, query.lens)
  const stored = () =>
    transaction.read(undefined, (state) =>
      after(countKeys(state, query, transaction.now), (counted: Count) => {
        transaction.reads?.addCount(query, counted)
        return counted.live
      }),
    )
  if (!own || (own.written.size === 0 && !own.cleared)) return stored()
  let added = 0
  for (const [, record] of within(own.places, query)) if (!isExpired(record, transaction.now)) added++
  if (own.cleared) return added
  return after(stored(), async (live) => live - (await replaced(transaction, query, own)) + added)
}

/** How many live places of the query the transaction's writes take away. */
async function replaced(transaction: Transaction, query: Query, own: OwnPlaces): Promise<number> {
  const keys = [...own.written.keys()]
  const olds = await transaction.getStored(keys)
  const { now } = transaction
  let places = 0
  for (const [at, old] of olds.entries()) {
    const share = old && !isExpired(old, now) ? query.lens.share(query, keys[at] as Key, old) : 0
    if (share === undefined) return replacedByScan(transaction, query, own)
    places += share
  }
  return places
}

/** For a transaction that has replaced a damaged record. */
function replacedByScan(transaction: Transaction, query: Query, own: OwnPlaces): Awaitable<number> {
  return transaction.read(undefined, async (state) => {
    let places = 0
    for await (const page of pagesOf(query.lens.over(state), query))
      for (const [place, stub] of page)
        if (own.written.has(query.lens.keyOf(place)) && !isExpired(stub, transaction.now)) places++
    return places
  })
}
