import { constants } from 'node:buffer'
import { inspect, isDeepStrictEqual, types } from 'node:util'
import { getHeapStatistics } from 'node:v8'
import { type Json, toJSON } from '@shelvedb/core'
import { Exit, Failure } from './failure.ts'

// A value can name one text or object many times, so its printed form may be far larger than its record.

/** A printed value is one string, of which several copies are alive at once. */
const MOST_CHARACTERS = Math.min(constants.MAX_STRING_LENGTH, getHeapStatistics().heap_size_limit / 4)

/** How many members of shared objects may be printed again: this many, and more for each that the value has. */
const REPEATS = 250_000
const REPEATS_PER_MEMBER = 100

/** Up to this length, a text is not searched for characters that JSON escapes. */
const SHORT_TEXT = 64

/** About what is left of `room` after the JSON's text. It stops counting below 0. */
function roomAfter(json: Json, room: number): number {
  if (room < 0) return room
  if (typeof json === 'string') return room - (json.length > SHORT_TEXT ? JSON.stringify(json) : json).length
  let left = room - 1
  if (Array.isArray(json)) for (const item of json) left = roomAfter(item, left)
  else if (typeof json === 'object')
    for (const key in json) left = roomAfter(json[key] as Json, roomAfter(key, left))
  return left
}

/** `toJSON`, for a value that is about to be printed. */
export function taggedToPrint(key: string, value: unknown, options: { floats?: boolean } = {}): Json {
  const json = toJSON(value, options)
  if (roomAfter(json, MOST_CHARACTERS) >= 0) return json
  const advice =
    MOST_CHARACTERS < constants.MAX_STRING_LENGTH ? "Raise Node's --max-old-space-size, or copy" : 'Copy'
  throw new Failure(
    Exit.badData,
    `The value of ${JSON.stringify(key)} is too large to print: it would take more than ${Math.floor(MOST_CHARACTERS / 2 ** 20)} MB. ${advice} the shelf with "shelvedb backup".`,
  )
}

function membersOf(value: object): unknown[] {
  if (types.isMap(value)) return [...value].flat()
  if (types.isSet(value)) return [...value]
  if (types.isNativeError(value)) return [value.stack, value.cause]
  if (types.isBoxedPrimitive(value)) return [value.valueOf()]
  if (types.isRegExp(value)) return [value.source]
  return Array.isArray(value) ? Object.values(value) : Object.entries(value).flat()
}

/** Whether it can be printed with each shared object in full, in every place that has it. */
function unfolds(root: unknown): boolean {
  const [seen, ancestors] = [new Set<object>(), new Set<object>()]
  let [repeats, room] = [REPEATS, MOST_CHARACTERS]
  function fits(value: unknown, repeated: boolean): boolean {
    repeats += repeated ? -1 : REPEATS_PER_MEMBER
    if (typeof value === 'string') room -= value.length
    else if (typeof value === 'bigint') room -= value.toString(16).length
    else if (ArrayBuffer.isView(value) || types.isArrayBuffer(value)) room -= value.byteLength
    else if (typeof value === 'object' && value !== null && !ancestors.has(value)) {
      // Node would join these into text, with a comma for each hole.
      if (types.isNativeError(value) && [value.message, value.stack].some(Array.isArray)) return false
      const again = seen.has(value)
      seen.add(value)
      ancestors.add(value)
      for (const member of membersOf(value)) if (!fits(member, again)) return false
      ancestors.delete(value)
    }
    return repeats >= 0 && room >= 0
  }
  return fits(root, false)
}

/** Stops at the first hole of an array, which could have billions. */
function refuseUndefined(_key: string, member: unknown): unknown {
  if (member === undefined) throw new TypeError('JSON has no undefined')
  return member
}

function fitsJson(value: unknown): boolean {
  try {
    return isDeepStrictEqual(JSON.parse(JSON.stringify(value, refuseUndefined)), value)
  } catch {
    return false
  }
}

/** JSON if that holds the value, and otherwise as Node prints it or, for `json`, tagged. */
export function textOf(key: string, value: unknown, json: boolean | undefined): string {
  if (!unfolds(value)) return JSON.stringify(taggedToPrint(key, value))
  if (fitsJson(value)) return JSON.stringify(value, undefined, process.stdout.isTTY && !json ? 2 : 0)
  return json
    ? JSON.stringify(taggedToPrint(key, value))
    : inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null })
}
