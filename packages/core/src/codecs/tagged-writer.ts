import { types } from 'node:util'
import { hasToJSON, storedKeys } from './instances.ts'
import { origins, PythonObject } from './python.ts'
import { ERRORS, type Json, PYTHON_FIELDS, VIEWS } from './tagged.ts'
import { Trail } from './trail.ts'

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

export interface Tagging {
  limit: number
  /** What stands in the JSON for binary data. */
  bytes(bytes: Uint8Array): Json
  /** Whether an object, unless it is a Date or a Buffer, stands for what its `toJSON` gives. */
  followToJSON?: boolean | undefined
}

class Writer {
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
        return { $: 'bigint', v: String(value) }
      case 'undefined':
        return { $: 'undefined' }
      case 'object':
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
    const json = this.#object(value)
    const origin = origins.get(value)
    return origin ? { $: 'origin', v: json, origin: this.#properties(origin, Object.keys(origin)) } : json
  }

  #object(value: object): Json {
    if (Array.isArray(value)) {
      const keys = Object.keys(value)
      // Indexes are listed first, so these two facts rule out both holes and named properties.
      const dense =
        keys.length === value.length && (keys.length === 0 || keys.at(-1) === String(value.length - 1))
      if (dense) return Array.from(value, (item, index) => this.#at(index, item))
      return { $: 'Array', length: value.length, v: this.#properties(value, keys) }
    }
    if (types.isDate(value))
      return { $: 'Date', v: Number.isNaN(value.getTime()) ? null : value.toISOString() }
    if (types.isRegExp(value)) return { $: 'RegExp', v: value.source, flags: value.flags }
    if (types.isSet(value)) return { $: 'Set', v: Array.from(value, (item, index) => this.#at(index, item)) }
    if (types.isMap(value)) {
      const pairs = Array.from(value, ([key, item], index) => [
        this.#at(index, key),
        this.#at(typeof key === 'string' ? key : index, item),
      ])
      return { $: 'Map', v: pairs }
    }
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
    if (value instanceof PythonObject) {
      return {
        $: 'python',
        v: this.#properties(
          value,
          PYTHON_FIELDS.filter((field) => field in value),
        ),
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

  #properties(value: object, keys: readonly string[]): Node {
    const node: Node = Object.create(null)
    for (const key of keys) {
      this.#trail.spend(key.length)
      node[key] = this.#at(key, (value as Record<string, unknown>)[key])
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
