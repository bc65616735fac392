import { types } from 'node:util'
import { origins, type PythonObject } from '../python.ts'
import { inherit } from './forms.ts'
import { isMapping, pairsOf } from './mappings.ts'

/**
 * A container subclass is pickled as a call that gets its members in a list or a dict. If a member points back to
 * it, the pickle makes the call again at that point, and keeps that result. The first list is still empty then, so
 * the second call needs a list of its own.
 */
export class Cycles {
  /** When each list, dict, set and instance was first written. Another use of one only refers to it. */
  readonly #written = new Map<unknown, number>()
  readonly #copies = new WeakSet<object>()
  /** When the first and the latest call for each instance began. */
  readonly #calls = new Map<PythonObject, { first: number; latest: number }>()

  written(value: object): void {
    if (!this.#copies.has(value)) this.#written.set(value, this.#written.size)
  }

  /** The arguments for a call that begins now. */
  argumentsOf(object: PythonObject): unknown[] {
    const now = this.#written.size
    const calls = this.#calls.get(object)
    this.#calls.set(object, { first: calls?.first ?? now, latest: now })
    // If nothing was written since the last call, new lists would only lead here again.
    if (!calls || calls.latest === now) return object.args
    const renew = (value: unknown) => this.#renew(value, calls.first)
    return inherit(object.args.map(renew), object.args)
  }

  #renew(value: unknown, since: number, { nested = false } = {}): unknown {
    const original = value as object
    if ((this.#written.get(value) ?? -1) < since || origins.get(original)?.shared) return value
    let copy: object | undefined
    if (Array.isArray(value)) {
      // Python 2 passes the items of an OrderedDict as lists of two.
      const isPair = (item: unknown) => !nested && Array.isArray(item) && item.length === 2
      copy = value.map((item) => (isPair(item) ? this.#renew(item, since, { nested: true }) : item))
    } else if (types.isSet(value)) copy = new Set(value)
    else if (isMapping(original)) copy = new Map(pairsOf(original))
    if (!copy) return value
    this.#copies.add(copy)
    return inherit(copy, original)
  }
}
