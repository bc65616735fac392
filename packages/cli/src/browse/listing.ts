import { type IndexPageOptions, type Shelf, ShelveError } from '@shelvedb/core'
import { prefixFrom, valueFrom } from '../index-values.ts'

const PAGE_KEYS = 100

type ByKey = { index?: undefined; prefix: string; after: string | null }
type ByIndex = { index: string; prefix: string; where: string; offset: number }
/** Which page of which list. An empty `prefix` or `where` leaves nothing out. */
export type Listing = ByKey | ByIndex

export interface Keys {
  keys: string[]
  more: boolean
  /** How many keys were left out because they are not UTF-8. */
  skipped: number
  /** Only an index can tell this cheaply. */
  total?: number
}

export function listingFrom(query: URLSearchParams): Listing {
  const [index, prefix] = [query.get('index'), query.get('prefix') ?? '']
  if (index === null) return { prefix, after: query.get('after') }
  return { index, prefix, where: query.get('where') ?? '', offset: Number(query.get('offset')) || 0 }
}

async function pageOf(scan: AsyncIterator<string>, offset: number): Promise<Keys> {
  const keys: string[] = []
  let [passed, skipped] = [0, 0]
  while (keys.length <= PAGE_KEYS) {
    const step = await scan.next().catch((error) => {
      if (!(error instanceof ShelveError && /key .* is not UTF-8/s.test(error.message))) throw error
      skipped++
    })
    if (step?.done) break
    if (step && passed++ >= offset) keys.push(step.value)
  }
  return { keys: keys.slice(0, PAGE_KEYS), more: keys.length > PAGE_KEYS, skipped }
}

function boundsOf({ where, prefix }: ByIndex): IndexPageOptions {
  if (where !== '') return { where: [valueFrom(where)] }
  return prefix === '' ? {} : { prefix: prefixFrom(prefix) }
}

/** No value is decoded, so a huge or damaged one does not hold up the list. That rules out an index's `page` and its cursor. */
export async function keysOf(shelf: Shelf, listing: Listing): Promise<Keys> {
  if (listing.index === undefined) {
    const { prefix, after } = listing
    return pageOf(shelf.keys({ prefix, start: after === null ? undefined : `${after}\0` }), 0)
  }
  const [index, bounds] = [shelf.index(listing.index), boundsOf(listing)]
  return { ...(await pageOf(index.keys(bounds), listing.offset)), total: await index.count(bounds) }
}
