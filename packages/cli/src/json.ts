import { messageOf } from './failure.ts'

/** JSON that cannot be taken as it is. `line` counts from the start of the text. */
export class BadJson extends Error {
  readonly line: number

  constructor(text: string, at: number, reason: string) {
    super(reason)
    this.line = text.slice(0, at).split('\n').length
  }
}

/** Whether more text could still make this valid. */
function merelyIncomplete(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch (error) {
    const message = messageOf(error)
    return (
      message.startsWith('Unexpected end') ||
      Number(/in JSON at position (\d+)/.exec(message)?.[1]) >= text.length
    )
  }
}

/** V8 gives a position with only some of its complaints, so find the longest start that is still sound. */
function faultPosition(text: string): number {
  let [sound, faulty] = [0, text.trimEnd().length + 1]
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1
    if (merelyIncomplete(text.slice(0, middle))) sound = middle
    else faulty = middle
  }
  return sound
}

/** The numbers in valid JSON, each with its position. */
function* numbersIn(text: string): Generator<[token: string, index: number]> {
  let quoted = false
  for (const { 0: token, index } of text.matchAll(/\\.|"|-?\d[\d.eE+-]*/g)) {
    if (token === '"') quoted = !quoted
    else if (!quoted) yield [token, index]
  }
}

/** Rounding one of these would change an id without a word. */
function refuseRoundedNumbers(text: string): void {
  if (!/\d{16}|[eE]\+?\d{3}/.test(text)) return
  for (const [token, index] of numbersIn(text)) {
    const number = Number(token)
    const exact =
      Number.isFinite(number) &&
      (/[.eE]/.test(token) || String(number) === token || BigInt(number) === BigInt(token))
    if (!exact)
      throw new BadJson(text, index, `the number ${token} is too large to keep exactly; put it in quotes`)
  }
}

/** What follows the tag `Object` is the user's own object, even if it looks like a tag. */
const FLOAT_TAG = /(?<!"\$":"Object","v":)\{"\$":"number","v":"(-?\d+\.0)"\}/g

/** Tagged JSON as text in which a whole float is `10.0`: a plain number to any reader, and a float to Python's. */
export function stringifyWithFloats(tagged: unknown): string {
  return JSON.stringify(tagged).replace(FLOAT_TAG, '$1')
}

/** Parses valid JSON with each whole float, such as `10.0`, as a string. Undefined if it has none. */
export function parseQuotingFloats(text: string): unknown {
  if (!/\.0+(?!\d)|\d[eE]/.test(text)) return undefined
  let [quoted, end] = ['', 0]
  for (const [token, index] of numbersIn(text)) {
    if (!/[.eE]/.test(token) || !Number.isSafeInteger(Number(token))) continue
    quoted += `${text.slice(end, index)}"${token}"`
    end = index + token.length
  }
  return end === 0 ? undefined : JSON.parse(quoted + text.slice(end))
}

/** Tags the numbers that are strings in `quoted`. Unless `json` is tagged already, its `$` keys are escaped. */
export function tagFloats(json: unknown, quoted: unknown, kind: 'plain' | 'tagged'): unknown {
  if (typeof json !== 'object' || json === null) return json === quoted ? json : { $: 'number', v: quoted }
  const members = json as Record<string | number, unknown>
  for (const key of Array.isArray(json) ? json.keys() : Object.keys(json))
    members[key] = tagFloats(members[key], (quoted as typeof members)[key], kind)
  return kind === 'plain' && '$' in json ? { $: 'Object', v: json } : json
}

export function parseJson(text: string): unknown {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    throw new BadJson(
      text,
      faultPosition(text),
      `not valid JSON (${messageOf(error).replace(/( in JSON at position|, (\.{3})?").*/s, '')})`,
    )
  }
  refuseRoundedNumbers(text)
  return value
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}
