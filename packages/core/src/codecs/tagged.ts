import { fault } from '../errors.ts'

// Tagged JSON holds what JSON cannot. A node `{ "$": kind, … }` stands for one such value, and objects
// are numbered in the order in which they are met, so that `{ "$": "ref", "v": n }` can name one again.
// `v8.serialize` would do the same, but an older Node cannot read what a newer one wrote with it.

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json }

type View = { new (buffer: ArrayBuffer): ArrayBufferView; BYTES_PER_ELEMENT?: number }

export const VIEWS: readonly string[] = [
  'DataView',
  'Int8Array',
  'Uint8Array',
  'Uint8ClampedArray',
  'Int16Array',
  'Uint16Array',
  'Int32Array',
  'Uint32Array',
  'Float16Array',
  'Float32Array',
  'Float64Array',
  'BigInt64Array',
  'BigUint64Array',
]

export const ERRORS: readonly string[] = [
  'Error',
  'EvalError',
  'RangeError',
  'ReferenceError',
  'SyntaxError',
  'TypeError',
  'URIError',
]

export function viewClass(name: string): View {
  const view = (globalThis as unknown as Record<string, View>)[name]
  if (view) return view
  throw fault('UNSUPPORTED', `It has a ${name}, which this version of Node lacks. Read it with a newer one.`)
}

/** An origin, and an instance's own names, lie a few levels below the deepest value that a pickle may have. */
export const ORIGIN_DEPTH = 5
