import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Store } from '@shelvedb/core'
import { keysOf, type Listing } from './listing.ts'
import { read } from './reading.ts'

const SHOWN_ITEMS = 5

const summaryOf = (value: unknown) => read(value, 'javascript').text

function follow(value: unknown, path: string): unknown {
  let found = value
  for (const name of path.split('.').filter(Boolean)) {
    if (typeof found !== 'object' || found === null || !Object.hasOwn(found, name)) return undefined
    found = (found as Record<string, unknown>)[name]
  }
  return found
}

/** `field` is such as `author.id` or `items[].sku`. An index takes a missing one for null. */
function textOf(value: unknown, field: string): string {
  const [path = '', within] = field.split('[]')
  const found = follow(value, path)
  if (within === undefined || !Array.isArray(found)) return summaryOf(found ?? null)
  const items = found.slice(0, SHOWN_ITEMS).map((item) => summaryOf(follow(item, within) ?? null))
  return `[${items.join(', ')}${found.length > SHOWN_ITEMS ? ', …' : ''}]`
}

/** Each key of a page of an index with its indexed fields, or with null if its value cannot be read. */
export async function fieldsOf(
  store: Store,
  listing: Listing,
  signal: AbortSignal,
): Promise<[key: string, fields: string[] | null][]> {
  const { by = [] } = (await store.indexes()).find(({ name }) => name === listing.index) ?? {}
  return store.read(async (shelf) => {
    const rows: [string, string[] | null][] = []
    for (const key of new Set((await keysOf(shelf, listing)).keys)) {
      // The values may be huge, so other requests get their turns in between.
      await nextTurn(undefined, { signal })
      const fields = await shelf.get(key).then(
        (value) => by.map((field) => textOf(value, field)),
        () => null,
      )
      rows.push([key, fields])
    }
    return rows
  })
}
