import { before, type Key, keyBytes, type Range } from '../kv/keys.ts'
import { rangeFrom, SCAN_OPTIONS } from './arguments.ts'
import { Cursor } from './cursor.ts'
import type { EntryCodec } from './entry-codec.ts'
import type { Task } from './handle.ts'
import type { Page, PageOptions } from './types.ts'

const PAGE_OPTIONS = [...SCAN_OPTIONS, 'cursor']
const DEFAULT_LIMIT = 100
/** A cursor is this and then the page's last key, so that none is empty. */
const MARK = 'k'

export const cursorAt = (key: Key): string => MARK + keyBytes(key).toString('base64url')

/** Undefined for the first page. */
export function keyAt(cursor: unknown): Key | undefined {
  if (cursor === undefined || cursor === null || cursor === '') return undefined
  const key =
    typeof cursor === 'string' ? Buffer.from(cursor.slice(MARK.length), 'base64url').toString('latin1') : ''
  if (cursorAt(key) === cursor) return key
  throw Object.assign(new TypeError('The cursor is not one that page has given.'), { statusCode: 400 })
}

/** A cursor usually comes from a client. Its key can only narrow the range, so none reaches outside the bounds. */
export function rest<R extends Range>(range: R, key: Key | undefined): R {
  if (key === undefined) return range
  if (range.reverse) return before(range, key)
  return key < range.start ? range : { ...range, start: `${key}\0` }
}

export function pageLimit({ limit = DEFAULT_LIMIT }: { limit?: number | undefined }): number {
  if (limit === 0) throw new TypeError("A page's limit must be 1 or more.")
  return limit
}

/** Checks the options now, and gives the task that reads the page. */
export function pageTask(options: PageOptions<unknown>, codec: EntryCodec): Task<Page<unknown, unknown>> {
  const range = rest(rangeFrom(options, PAGE_OPTIONS, codec), keyAt(options.cursor))
  const limit = pageLimit(options)
  return async (records) => {
    // One more than the limit tells whether this is the last page.
    const cursor = new Cursor(range, limit + 1, 'values', (_records, key, record) => [key, record] as const)
    const found = []
    for (let step = await cursor.next(records); !step.done; step = await cursor.next(records))
      found.push(step.value)
    const last = found.length > limit ? found[limit - 1] : undefined
    return {
      entries: found.slice(0, limit).map(([key, record]) => [codec.fromKey(key), records.value(key, record)]),
      cursor: last && cursorAt(last[0]),
    }
  }
}
