import { shared } from '../../copies.ts'
import { hasHoles } from '../holes.ts'
import { originFor, origins } from '../python.ts'
import { formerPlaces } from './moves.ts'

// JavaScript has one type for Python's `10` and `10.0`, and one for Python 2's `'a'` and `u'a'`. A primitive can
// remember nothing, so its container notes which it was. A note applies for as long as the member stays the same.

/** A Buffer stands for a Python 2 `str` with those bytes. */
export type Form = 'float' | 'unicode' | Buffer

/** By index, the forms of those items of a list that have one. */
export type Forms = (Form | undefined)[]

/** `keys` are also a set's members. The place of a key is itself, and that of a value is its key. */
export type Part = 'keys' | 'values'

/** A number or a string, with the Python type that it is to have. */
export class Typed {
  readonly value: unknown
  readonly form: Form

  constructor(value: unknown, form: Form) {
    this.value = value
    this.form = form
  }
}

/** The entry of a Python 2 `str` or `unicode` key that a later key of the other type hides, as both read alike. */
export type Twin = [key: Typed, value?: unknown]

interface Notes {
  keys?: Map<unknown, Typed>
  values?: Map<unknown, Typed>
  twins?: Map<unknown, Twin>
  /** A list as it was when its forms were noted. */
  list?: { items: unknown[]; forms: Forms }
}

const notes = shared('notes', new WeakMap<object, Notes>())

function notesFor(container: object, { hasFloat = false } = {}): Notes {
  // Records keep floats, but not the forms of text. An origin stops the container from being stored as plain JSON.
  if (hasFloat) originFor(container)
  const found = notes.get(container) ?? {}
  notes.set(container, found)
  return found
}

/** Whether this number is an int to Python unless it is noted as a float. */
export function isWhole(value: unknown): value is number {
  return Number.isSafeInteger(value) && !Object.is(value, -0)
}

export function hasNotes(container: object): boolean {
  return notes.has(container)
}

export function note(container: object, part: Part, place: unknown, value: unknown, form: Form): void {
  const found = notesFor(container, { hasFloat: form === 'float' })
  found[part] ??= new Map()
  found[part].set(place, new Typed(value, form))
}

export function forgetValue(container: object, key: unknown): void {
  notes.get(container)?.values?.delete(key)
}

export function noteItems(list: unknown[], forms: Forms, items: unknown[] = list): void {
  if (forms.length > 0)
    notesFor(list, { hasFloat: forms.includes('float') }).list = { items: [...items], forms }
}

export function noteTwin(container: object, twin: Twin): void {
  const found = notesFor(container)
  found.twins ??= new Map()
  found.twins.set(twin[0].value, twin)
}

export function twinsOf(container: object): ReadonlyMap<unknown, Twin> | undefined {
  return notes.get(container)?.twins
}

/** Gives a shallow copy what its original remembers. */
export function inherit<T extends object>(copy: T, original: object): T {
  const origin = origins.get(original)
  const found = notes.get(original)
  if (origin) origins.set(copy, origin)
  if (found) notes.set(copy, found)
  return copy
}

/** A member of anything but a list: as a `Typed` if a note applies to it, and otherwise as it is. */
export function typed(container: object, part: Part, place: unknown, value: unknown): unknown {
  const found = notes.get(container)?.[part]?.get(place)
  return found && Object.is(found.value, value) ? found : value
}

/** The forms of a list's items, which follow them when they are sorted, or others are added and removed. */
export function formsOf(list: unknown[]): Forms {
  const before = notes.get(list)?.list
  if (!before || hasHoles(list)) return []
  const places = formerPlaces(before.items, list)
  return list.map((_item, at) => before.forms[places[at] as number])
}

export function typedItems(list: unknown[]): unknown[] {
  const forms = formsOf(list)
  if (forms.length === 0) return list
  const items = [...list]
  for (let at = 0; at < forms.length; at++) {
    const form = forms[at]
    if (form) items[at] = new Typed(list[at], form)
  }
  return items
}
