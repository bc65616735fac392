import { origins } from './python.ts'
import { MAX_DEPTH } from './trail.ts'

/** Up to this many objects, searching a list is quicker than hashing. */
const FEW = 16

class Survey {
  #few: object[] = []
  #many: Set<object> | undefined
  #room: number

  constructor(limit: number) {
    this.#room = limit
  }

  plain(value: unknown, depth: number): boolean {
    switch (typeof value) {
      case 'string':
        this.#room -= value.length
        return this.#room >= 0
      case 'number':
        return Number.isFinite(value) && !Object.is(value, -0)
      case 'boolean':
        return true
      case 'object':
        return value === null || (depth < MAX_DEPTH && this.#first(value) && this.#members(value, depth + 1))
      default:
        return false
    }
  }

  #members(value: object, depth: number): boolean {
    const prototype = Object.getPrototypeOf(value)
    if (origins.has(value)) return false
    if (prototype === Array.prototype) {
      const list = value as unknown[]
      this.#room -= list.length
      if (this.#room < 0) return false
      for (let i = 0; i < list.length; i++) if (!this.plain(list[i], depth)) return false
      return Object.keys(list).length === list.length
    }
    if (prototype !== Object.prototype) return false
    for (const key in value) {
      this.#room -= key.length
      if (this.#room < 0 || !this.plain((value as Record<string, unknown>)[key], depth)) return false
    }
    return true
  }

  #first(value: object): boolean {
    if (this.#few.length < FEW) return !this.#few.includes(value) && this.#few.push(value) > 0
    this.#many ??= new Set(this.#few)
    return this.#many.size < this.#many.add(value).size
  }
}

/** Whether JSON gives the value back exactly. False too for one that is plainly over `limit` bytes. */
export function isPlain(value: unknown, limit: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0)
  return new Survey(limit).plain(value, 0)
}
