import { fromJSON, type IndexValue } from '@shelvedb/core'
import { Exit, Failure, messageOf } from './failure.ts'

function parsed(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

/** A value to look for, as someone has typed it: tagged JSON if it is JSON, and otherwise text. */
export function valueFrom(text: string): IndexValue {
  // A number would be rounded, and find its neighbour.
  if (/^-?[1-9]\d{15,}$/.test(text) && String(Number(text)) !== text) return BigInt(text)
  try {
    return fromJSON(parsed(text)) as IndexValue
  } catch (error) {
    throw new Failure(Exit.usage, `Cannot look for ${text}: ${messageOf(error)}.`)
  }
}

/** Only text and bytes have a beginning, so `7` is text here. */
export function prefixFrom(text: string): string | Uint8Array {
  const value = valueFrom(text)
  return typeof value === 'string' || value instanceof Uint8Array ? value : text
}
