import { types } from 'node:util'
import { hasHoles } from '../holes.ts'
import { PythonObject } from '../python.ts'
import { isPlainObject } from '../trail.ts'
import { formsOf, note, noteItems, noteTwin, type Part, Typed, twinsOf, typed } from './forms.ts'

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

function entriesOf(value: object): ReadonlyMap<unknown, unknown> | undefined {
  if (types.isMap(value)) return value
  if (types.isSet(value)) return new Map(Array.from(value, (member) => [member, undefined]))
  const hasFields = Array.isArray(value) || isPlainObject(value) || value instanceof PythonObject
  return hasFields ? new Map(Object.entries(value)) : undefined
}

/**
 * Gives the members of a deep copy the forms that their equals have in the same places of the original. `done` has
 * the objects whose forms are right already, and gains those of the copy.
 */
export function carryForms(original: unknown, copy: unknown, done: Set<object>): void {
  const pending = [[original, copy]]
  for (const [from, to] of pending) {
    if (!isObject(from) || !isObject(to) || done.has(to)) continue
    done.add(to)
    if (Array.isArray(from) && Array.isArray(to) && !hasHoles(from)) {
      const items = from.map((item, at) => {
        if (!isObject(item)) return item
        pending.push([item, to[at]])
        return isObject(to[at]) ? to[at] : item
      })
      noteItems(to, formsOf(from), items)
      continue
    }
    const [entries, copied] = [entriesOf(from), entriesOf(to)]
    if (!entries || !copied) continue
    const carry = (part: Part, place: unknown, newPlace: unknown, member: unknown) => {
      const found = typed(from, part, place, member)
      if (found instanceof Typed) note(to, part, newPlace, member, found.form)
    }
    const copiedKeys = [...copied.keys()]
    for (const [at, [key, value]] of [...entries].entries()) {
      const newKey = isObject(key) ? copiedKeys[at] : key
      carry('keys', key, newKey, key)
      carry('values', key, newKey, value)
      pending.push([key, newKey], [value, copied.get(newKey)])
    }
    for (const twin of twinsOf(from)?.values() ?? []) noteTwin(to, twin)
  }
}
