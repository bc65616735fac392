import { types } from 'node:util'
import { floatMarkOf } from './float-marks.ts'
import { hasToJSON, storedKeys } from './instances.ts'
import { type Part, Typed, typed, typedItems } from './pickle/forms.ts'
import {
  type MappingOrigin,
  type Origin,
  origins,
  PYTHON_FIELDS,
  PythonObject,
  refuseStrayProperty,
} from './python.ts'
import { onceEach } from './repeats.ts'
import { ERRORS, type Json, ORIGIN_DEPTH, VIEWS } from './tagged.ts'
import { depthWithin, Trail } from './trail.ts'

type Node = { [key: string]: Json }

const CANNOT = 'which cannot be stored. Store plain data instead'

/** Promises, URLs, weak collections and the like name themselves, and keep their contents hidden. */
function isPlatformObject(value: object, kind: string): boolean {
  if (kind === 'Object') return false
  return kind in globalThis || !(Symbol.toStringTag in value) || Object.keys(value).length === 0
}

function isConverted(value: unknown): value is { toJSON(): unknown } {
  return (
    typeof value === 'object' &&
    value !== null &&
    hasToJSON(value) &&
    !types.isDate(value) &&
    !Buffer.isBuffer(value)
  )
}

function isDense(list: unknown[]): boolean {
  const keys = Object.keys(list)
  // Indexes are listed first, so these two facts rule out both holes and named properties.
  return keys.length === list.length && (keys.length === 0 || keys.at(-1) === String(list.length - 1))
}

/** The types that Python gets for a JavaScript value anyway. */
const IMPLIED = ['list', 'dict', 'set', 'instance']

export interface Tagging {
  /** How Python's whole floats are told from ints, if at all: by a mark in the container's origin, or each by a tag. */
  floats: 'marked' | 'tagged' | undefined
  limit: number
  /** What stands in the JSON for binary data. */
  bytes(bytes: Uint8Array): Json
  /** Whether an object, unless it is a Date or a Buffer, stands for what its `toJSON` gives. */
  followToJSON?: boolean | undefined
}

/** The digits of an integer beyond this take long to work out. */
const HUGE = 2n ** 4096n
const MINUS_HUGE = -HUGE

class Writer {
  readonly #digitsOfHuge = onceEach<bigint, string>(String)
  readonly #numbers = new Map<object, number>()
  readonly #trail: Trail
  readonly #tagging: Tagging

  constructor(tagging: Tagging) {
    this.#trail = new Trail(tagging.limit)
    this.#tagging = tagging
  }

  write(given: unknown): Json {
    const value = this.#tagging.followToJSON && isConverted(given) ? given.toJSON() : given
    this.#trail.spend(typeof value === 'string' ? value.length : 1)
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value
      case 'number':
        if (Object.is(value, -0)) return { $: 'number', v: '-0' }
        return Number.isFinite(value) ? value : { $: 'number', v: String(value) }
      case 'bigint':
        return {
          $: 'bigint',
          v: this.write(value > HUGE || value < MINUS_HUGE ? this.#digitsOfHuge(value) : String(value)),
        }
      case 'undefined':
        return { $: 'undefined' }
      case 'object':
        if (value instanceof Typed)
          return value.form === 'float' ? { $: 'number', v: `${value.value}.0` } : this.write(value.value)
        return value === null ? null : this.#once(value)
      default:
        throw this.#trail.refuse(value, CANNOT)
    }
  }

  #at(step: string | number, value: unknown): Json {
    this.#trail.enter(step)
    const json = this.write(value)
    this.#trail.leave()
    return json
  }

  #once(value: object): Json {
    const number = this.#numbers.get(value)
    if (number !== undefined) return { $: 'ref', v: number }
    this.#numbers.set(value, this.#numbers.size)
    let json: Json
    if (Array.isArray(value) && isDense(value))
      json = this.#items(this.#tagging.floats === 'tagged' ? typedItems(value) : value)
    else json = value instanceof PythonObject ? this.#python(value) : this.#object(value)
    const origin = origins.get(value)
    return origin ? this.#withOrigin(json, value, origin) : json
  }

  #withOrigin(json: Json, value: object, origin: Origin): Json {
    const floats = this.#tagging.floats === 'marked' && floatMarkOf(value)
    const order = (origin as MappingOrigin).order?.filter((key) => Object.hasOwn(value, key))
    const fields = { ...origin, ...(order && { order }), ...(floats && { floats }) }
    const keys = Object.keys(fields)
    if (keys.length === 1 && IMPLIED.includes(origin.type)) return json
    return { $: 'origin', v: json, origin: this.#pythonFields(fields, keys) }
  }

  #typed(container: object, part: Part, place: unknown, value: unknown): unknown {
    return this.#tagging.floats === 'tagged' ? typed(container, part, place, value) : value
  }

  #python(value: PythonObject): Json {
    refuseStrayProperty(value, this.#trail)
    const fields = PYTHON_FIELDS.filter((field) => field in value)
    return { $: 'python', v: this.#pythonFields(value, fields) }
  }

  #pythonFields(value: object, keys: readonly string[]): Node {
    const { maxDepth } = this.#trail
    this.#trail.maxDepth = depthWithin(maxDepth, value, ORIGIN_DEPTH)
    const node = this.#properties(value, keys)
    this.#trail.maxDepth = maxDepth
    return node
  }

  #object(value: object): Json {
    if (Array.isArray(value))
      return { $: 'Array', length: value.length, v: this.#properties(value, Object.keys(value)) }
    if (types.isDate(value))
      return { $: 'Date', v: Number.isNaN(value.getTime()) ? null : value.toISOString() }
    if (types.isRegExp(value)) return { $: 'RegExp', v: value.source, flags: value.flags }
    if (types.isSet(value))
      return {
        $: 'Set',
        v: this.#items(Array.from(value, (member) => this.#typed(value, 'keys', member, member))),
      }
    if (types.isMap(value)) return { $: 'Map', v: this.#pairs(value) }
    if (types.isArrayBuffer(value)) return this.#binary('ArrayBuffer', new Uint8Array(value))
    if (types.isBoxedPrimitive(value)) return { $: 'boxed', v: this.write(value.valueOf()) }
    if (types.isNativeError(value)) {
      const fields = ['message', 'stack', 'cause'].filter((field) => Object.hasOwn(value, field))
      return {
        $: 'Error',
        name: ERRORS.includes(value.name) ? value.name : 'Error',
        v: this.#properties(value, fields),
      }
    }
    const kind = Object.prototype.toString.call(value).slice(8, -1)
    if (ArrayBuffer.isView(value) && VIEWS.includes(kind)) {
      return this.#binary(
        Buffer.isBuffer(value) ? 'Buffer' : kind,
        new Uint8Array(value.buffer, value.byteOffset, value.byteLength),
      )
    }
    if (isPlatformObject(value, kind)) throw this.#trail.refuse(value, CANNOT)
    const properties = this.#properties(value, storedKeys(value, this.#trail))
    return '$' in properties ? { $: 'Object', v: properties } : properties
  }

  #items(list: unknown[]): Json[] {
    const items: Json[] = []
    for (let index = 0; index < list.length; index++) items.push(this.#at(index, list[index]))
    return items
  }

  #pairs(map: ReadonlyMap<unknown, unknown>): Json[] {
    const pairs = [...map]
    const written: Json[] = []
    for (let index = 0; index < pairs.length; index++) {
      const pair = pairs[index] as [unknown, unknown]
      written.push([
        this.#at(index, this.#typed(map, 'keys', pair[0], pair[0])),
        this.#at(typeof pair[0] === 'string' ? pair[0] : index, this.#typed(map, 'values', pair[0], pair[1])),
      ])
    }
    return written
  }

  #properties(value: object, keys: readonly string[]): Node {
    const node: Node = Object.create(null)
    for (const key of keys) {
      this.#trail.spend(key.length)
      node[key] = this.#at(key, this.#typed(value, 'values', key, (value as Record<string, unknown>)[key]))
    }
    return node
  }

  #binary(kind: string, bytes: Uint8Array): Json {
    this.#trail.spend(bytes.length)
    return { $: kind, v: this.#tagging.bytes(bytes) }
  }
}

export function toTagged(value: unknown, tagging: Tagging): Json {
  return new Writer(tagging).write(value)
}
