import type { Json } from './tagged.ts'
import { fromTagged } from './tagged-reader.ts'
import { toTagged } from './tagged-writer.ts'

/** Any storable value as data that `JSON.stringify` keeps whole. Plain data stays as it is. */
export function toJSON(value: unknown): Json
/** With `floats`, a whole number that is a float in Python is tagged too, so that `fromJSON` keeps it one. */
export function toJSON(value: unknown, options: { floats?: boolean }): Json
export function toJSON(value: unknown, options?: { floats?: boolean }): Json {
  return toTagged(value, {
    floats: options?.floats ? 'tagged' : undefined,
    limit: Number.POSITIVE_INFINITY,
    bytes: (bytes) => Buffer.from(bytes).toString('base64'),
  })
}

/** Turns what `toJSON` gave back into the value. */
export function fromJSON(json: unknown): unknown {
  return fromTagged(json as Json, (text) => {
    const bytes = typeof text === 'string' ? Buffer.from(text, 'base64') : undefined
    // Node skips whatever is not base64, which would lose bytes silently.
    if (!bytes || bytes.toString('base64') !== text)
      throw new SyntaxError('Tagged JSON has bytes that are not base64')
    return bytes
  })
}
