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

async function pageOf(scans: AsyncIterator<string>[], offset: number): Promise<Keys> {
  const keys: string[] = []
  let [passed, skipped] = [0, 0]
  for (const scan of scans) {
    while (keys.length <= PAGE_KEYS) {
      const step = await scan.next().catch((error) => {
        if (!(error instanceof ShelveError && /key .* is not UTF-8/s.test(error.message))) throw error
        skipped++
      })
      if (step?.done) break
      if (step && passed++ >= offset) keys.push(step.value)
    }
  }
  return { keys: keys.slice(0, PAGE_KEYS), more: keys.length > PAGE_KEYS, skipped }
}

function boundsOf({ where, prefix }: ByIndex): IndexPageOptions {
  if (where !== '') return { where: [valueFrom(where)] }
  return prefix === '' ? {} : { prefix: prefixFrom(prefix) }
}

/** What was typed may be the key's own characters, or its name in the list. The result is in the order of the keys. */
function prefixesOf(typed: string): string[] {
  const meant = typed
    .replace(/^“(.*?)”?$/s, '$1')
    .replace(/\\(?:u([\da-f]{4})|(n)|\\)/g, (_, code, newline) =>
      code ? String.fromCharCode(Number.parseInt(code, 16)) : newline ? '\n' : '\\',
    )
  if (!meant.isWellFormed()) return [typed]
  const [first, second] =
    Buffer.compare(Buffer.from(typed), Buffer.from(meant)) < 0 ? [typed, meant] : [meant, typed]
  return second.startsWith(first) ? [first] : [first, second]
}

/** No value is decoded, so a huge or damaged one does not hold up the list. That rules out an index's `page` and its cursor. */
export async function keysOf(shelf: Shelf, listing: Listing): Promise<Keys> {
  if (listing.index === undefined) {
    const start = listing.after === null ? undefined : `${listing.after}\0`
    const scans = prefixesOf(listing.prefix).map((prefix) => shelf.keys({ prefix, start }))
    return pageOf(scans, 0)
  }
  const [index, bounds] = [shelf.index(listing.index), boundsOf(listing)]
  return { ...(await pageOf([index.keys(bounds)], listing.offset)), total: await index.count(bounds) }
}
