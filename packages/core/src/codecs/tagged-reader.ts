import { quote } from '../errors.ts'
import { applyFloatMark } from './float-marks.ts'
import { arrayFor, hasHoles } from './holes.ts'
import { type Forms, isWhole, note, noteItems, type Part } from './pickle/forms.ts'
import { type Origin, PythonObject, remember } from './python.ts'
import { ERRORS, type Json, ORIGIN_DEPTH, VIEWS, viewClass } from './tagged.ts'
import { assign, depthWithin, MAX_DEPTH, tooDeep } from './trail.ts'

type Node = { [key: string]: Json | undefined }

function malformed(what: string): never {
  throw new SyntaxError(`Tagged JSON has ${what}`)
}

const text = (json: Json | undefined) =>
  typeof json === 'string' ? json : malformed('no text where it is due')
const list = (json: Json | undefined) => (Array.isArray(json) ? json : malformed('no list where one is due'))
const node = (json: Json | undefined): Node =>
  typeof json === 'object' && json !== null && !Array.isArray(json)
    ? json
    : malformed('no object where one is due')

// JavaScript would take nearly any text for these, and guess what 01/02/2026 or a time without a zone means.
const NUMBER = /^(NaN|[-+]?(Infinity|\d+(\.\d+)?([eE][-+]?\d+)?))$/
const INTEGER = /^[-+]?\d+$/
const INSTANT = /^(\d{4}|[-+]\d{6})-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:?\d\d))?$/

function spelled(json: Json | undefined, pattern: RegExp, due: string): string {
  const found = text(json)
  return pattern.test(found) ? found : malformed(`${quote(found)} where ${due} is due`)
}

/** Whether a whole number was read from a tag that spells it as a float. */
function isFloat(json: Json | undefined, value: unknown): boolean {
  return typeof json === 'object' && isWhole(value) && /[.e]/i.test(String(node(json).v))
}

function noteFloat(
  container: object,
  part: Part,
  place: unknown,
  json: Json | undefined,
  value: unknown,
): void {
  if (isFloat(json, value)) note(container, part, place, value, 'float')
}

function noteFloatItems(items: unknown[], json: Json[]): void {
  const forms: Forms = []
  for (let index = 0; index < json.length; index++)
    if (isFloat(json[index], items[index])) forms[index] = 'float'
  noteItems(items, forms)
}

function sparse({ length: given, v }: Node): unknown[] {
  const [length, keys] = [Number(given), Object.keys(node(v))]
  if (length !== length >>> 0 || keys.includes('length')) malformed('an array without a valid length')
  return arrayFor(keys.length, length)
}

const isList = (value: unknown) => Array.isArray(value) && !hasHoles(value)

function withOrigin(value: unknown, { floats, ...origin }: Record<string, unknown>): object {
  if (typeof value !== 'object' || value === null) malformed('an origin for what is no object')
  const lists = [origin.order, origin.fields, origin.python2, floats === true ? undefined : floats]
  if (!lists.every((part) => part === undefined || isList(part))) malformed('no list where one is due')
  applyFloatMark(value, floats)
  return remember(value, origin as unknown as Origin)
}

class Reader {
  readonly #objects: unknown[] = []
  readonly #bytes: (json: Json | undefined) => Uint8Array
  #maxDepth = MAX_DEPTH

  constructor(bytes: (json: Json | undefined) => Uint8Array) {
    this.#bytes = bytes
  }

  read(json: Json | undefined, depth: number): unknown {
    if (depth > this.#maxDepth) throw tooDeep(this.#maxDepth)
    if (json === undefined) malformed('a missing value')
    if (typeof json !== 'object' || json === null) return json
    if (!Array.isArray(json))
      return '$' in json ? this.#tagged(json, depth) : this.#fill(this.#number({}), json, depth)
    const items = this.#number<unknown[]>([])
    for (let index = 0; index < json.length; index++) items.push(this.read(json[index], depth + 1))
    noteFloatItems(items, json)
    return items
  }

  #tagged(json: Node, depth: number): unknown {
    const { $: kind, v } = json
    switch (kind) {
      case 'undefined':
        return undefined
      case 'number':
        return Number(spelled(v, NUMBER, 'a number'))
      case 'bigint':
        return BigInt(spelled(v, INTEGER, 'an integer'))
      case 'ref':
        return (typeof v === 'number' && this.#objects[v]) || malformed('a reference to nothing')
      case 'origin':
        if (!Array.isArray(v) && node(v).$ === 'origin') malformed('two origins for one value')
        return withOrigin(this.read(v, depth), this.#fillPython({}, json.origin, depth))
      case 'Object':
        return this.#fill(this.#number({}), v, depth)
      case 'Array':
        return this.#fill(this.#number(sparse(json)), v, depth)
      case 'Date':
        return this.#date(v)
      case 'RegExp':
        return this.#number(new RegExp(text(v), text(json.flags)))
      case 'Set':
        return this.#set(list(v), depth)
      case 'Map':
        return this.#map(list(v), depth)
      case 'boxed':
        return this.#number(
          Object(this.read(v, typeof v === 'object' && node(v).$ === 'boxed' ? Infinity : depth)),
        )
      case 'Error':
        return this.#error(text(json.name), v, depth)
      case 'python':
        return this.#fillPython(this.#number(new PythonObject('', '')), v, depth)
      default:
        return this.#number(this.#binary(text(kind), v))
    }
  }

  #number<T>(object: T): T {
    this.#objects.push(object)
    return object
  }

  #set(members: Json[], depth: number): Set<unknown> {
    const set = this.#number(new Set())
    for (const json of members) {
      const member = this.read(json, depth + 1)
      noteFloat(set, 'keys', member, json, member)
      set.add(member)
    }
    return set
  }

  #map(pairs: Json[], depth: number): Map<unknown, unknown> {
    const map = this.#number(new Map())
    for (const pair of pairs.map(list)) {
      const key = this.read(pair[0], depth + 1)
      const value = this.read(pair[1], depth + 1)
      noteFloat(map, 'keys', key, pair[0], key)
      noteFloat(map, 'values', key, pair[1], value)
      map.set(key, value)
    }
    return map
  }

  #fill<T extends object>(target: T, json: Json | undefined, depth: number): T {
    const fields = node(json)
    for (const key of Object.keys(fields)) {
      const value = this.read(fields[key], depth + 1)
      noteFloat(target, 'values', key, fields[key], value)
      assign(target, key, value)
    }
    return target
  }

  #fillPython<T extends object>(target: T, json: Json | undefined, depth: number): T {
    const outer = this.#maxDepth
    this.#maxDepth = depthWithin(outer, node(json), ORIGIN_DEPTH)
    this.#fill(target, json, depth)
    this.#maxDepth = outer
    return target
  }

  #date(json: Json | undefined): Date {
    const date = new Date(
      json === null ? Number.NaN : spelled(json, INSTANT, 'a date such as 2026-01-31T10:00:00Z'),
    )
    return json !== null && Number.isNaN(date.getTime())
      ? malformed('a date that is none')
      : this.#number(date)
  }

  #error(name: string, fields: Json | undefined, depth: number): Error {
    if (!ERRORS.includes(name)) malformed('an unknown kind of error')
    const error = this.#number(new globalThis[name as 'Error']())
    for (const [field, value] of Object.entries(this.#fill({}, fields, depth))) {
      Object.defineProperty(error, field, { value, writable: true, configurable: true })
    }
    return error
  }

  #binary(kind: string, json: Json | undefined): object {
    if (kind !== 'Buffer' && kind !== 'ArrayBuffer' && !VIEWS.includes(kind))
      malformed(`the unknown kind "${kind}"`)
    const { buffer } = new Uint8Array(this.#bytes(json))
    if (kind === 'ArrayBuffer') return buffer
    if (kind === 'Buffer') return Buffer.from(buffer)
    const View = viewClass(kind)
    if (buffer.byteLength % (View.BYTES_PER_ELEMENT ?? 1)) malformed(`a ${kind} that ends within a number`)
    return new View(buffer)
  }
}

/** `bytes` is the inverse of the function that `toTagged` was given. */
export function fromTagged(json: Json, bytes: (json: Json | undefined) => Uint8Array): unknown {
  return new Reader(bytes).read(json, 0)
}
