import { warn } from '../errors.ts'
import { isPlainObject, type Trail } from './trail.ts'

/** A private field, or what a compiler makes of one for older runtimes. */
const PRIVATE_FIELD = /[\s.;{]#[\p{L}_$]|PrivateField|\.[gs]et\(this\b/u

const warned = new WeakSet<object>()

export function hasToJSON(value: object): value is { toJSON(): unknown } {
  return typeof (value as { toJSON?: unknown }).toJSON === 'function'
}

/** Whether an instance with no enumerable property shows signs of holding something all the same. */
function hasHiddenContents(instance: object): boolean {
  if (Reflect.ownKeys(instance).length > 0 || hasToJSON(instance) || Symbol.toStringTag in instance)
    return true
  for (
    let kind = Object.getPrototypeOf(instance);
    Object.getPrototypeOf(kind);
    kind = Object.getPrototypeOf(kind)
  ) {
    if (PRIVATE_FIELD.test(String(kind.constructor))) return true
  }
  return false
}

/** The properties by which an object is stored. It refuses an instance that would lose all its contents that way. */
export function storedKeys(value: object, trail: Trail): string[] {
  const keys = Object.keys(value)
  if (isPlainObject(value)) return keys
  if (keys.length === 0 && hasHiddenContents(value)) {
    const advice = hasToJSON(value)
      ? 'Store what its toJSON gives, or use the json codec'
      : 'Store plain data instead'
    throw trail.refuse(value, `whose contents are private, so that it would be stored as {}. ${advice}`)
  }
  const kind = Object.getPrototypeOf(value)
  if (hasToJSON(value) && !warned.has(kind)) {
    warned.add(kind)
    const problem = `An instance of ${kind.constructor?.name} is stored by its own properties, and its toJSON is not called.`
    warn(`${problem} To store what toJSON gives, call it yourself or use the json codec.`)
  }
  return keys
}
