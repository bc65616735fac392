import { types } from 'node:util'
import { storedKeys } from './instances.ts'
import { Trail } from './trail.ts'

const CANNOT = 'which JSON cannot hold. Use the structured codec'

function check(given: unknown, trail: Trail, ancestors: Set<object>): void {
  const convert = (given as { toJSON?: unknown } | null | undefined)?.toJSON
  const value: unknown = typeof convert === 'function' ? convert.call(given) : given
  trail.spend(typeof value === 'string' ? value.length : 1)
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return
  if (typeof value !== 'object') throw trail.refuse(value, CANNOT)
  if (ancestors.has(value)) throw trail.refuse(value, `that contains itself, ${CANNOT}`)
  const array = Array.isArray(value)
  const ordinary =
    types.isBoxedPrimitive(value) || Object.prototype.toString.call(value) === '[object Object]'
  if (!array && !ordinary) throw trail.refuse(value, CANNOT)
  if (!array && value === given && !types.isBoxedPrimitive(value)) storedKeys(value, trail)
  ancestors.add(value)
  for (const [step, item] of array ? value.entries() : Object.entries(value)) {
    trail.enter(step)
    if (!array && item !== undefined) trail.spend((step as string).length)
    if (array || item !== undefined) check(item, trail, ancestors)
    trail.leave()
  }
  ancestors.delete(value)
}

/** `JSON.stringify`, but refusing what that would turn into `null` or `{}`. */
export function strictJson(value: unknown, limit: number): string {
  check(value, new Trail(limit), new Set())
  return JSON.stringify(value)
}
