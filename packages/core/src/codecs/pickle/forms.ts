import { type Note, type Notes, originFor, origins } from '../python.ts'

// JavaScript has one type for Python's `10` and `10.0`, and one for Python 2's `'a'` and `u'a'`. A primitive can
// remember nothing, so its container notes which it was. A note applies for as long as the member stays the same.

/** A Buffer stands for a Python 2 `str` with those bytes. */
export type Form = 'float' | 'int' | 'unicode' | Buffer

/** A number or a string, with the Python type that it is to have. */
export class Typed {
  readonly value: unknown
  readonly form: Form

  constructor(value: unknown, form: Form) {
    this.value = value
    this.form = form
  }
}

/** Only Python 2 tells these forms apart, so they are not in the origin, which exports and other codecs store. */
const texts = new WeakMap<object, Notes<Form>>()

export function note(container: object, part: keyof Notes, place: unknown, value: unknown, form: Form): void {
  let notes: Notes<Form>
  if (typeof value === 'number') notes = originFor(container).numbers ??= {}
  else {
    notes = texts.get(container) ?? {}
    texts.set(container, notes)
  }
  notes[part] ??= []
  notes[part].push([place, value, form])
}

/** Notes the ints of a complete list that equal one of its floats, so that each keeps its type if they move. */
export function noteEqualInts(list: unknown[]): void {
  const floats = origins.get(list)?.numbers?.values
  if (!floats) return
  const places = new Set(floats.map(([place]) => place))
  const values = new Set(floats.map(([, value]) => value))
  for (const [place, value] of list.entries()) {
    if (values.has(value) && !places.has(place)) floats.push([place, value, 'int'])
  }
  floats.sort(([one], [other]) => (one as number) - (other as number))
}

/** Gives a copy what its original remembers. */
export function inherit<T extends object>(copy: T, original: object): T {
  const origin = origins.get(original)
  const notes = texts.get(original)
  if (origin) origins.set(copy, origin)
  if (notes) texts.set(copy, notes)
  return copy
}

function notesOn(container: object, part: keyof Notes): Note<Form>[] | undefined {
  const numbers: Note<Form>[] | undefined = origins.get(container)?.numbers?.[part]
  const others = texts.get(container)?.[part]
  return numbers && others ? numbers.concat(others) : (numbers ?? others)
}

type Typing = (place: unknown, value: unknown) => unknown

const asItIs: Typing = (_place, value) => value

/** For a container whose members stay in their places. The place of a key, or of a set's member, is itself. */
export function typing(container: object, part: keyof Notes): Typing {
  const notes = notesOn(container, part)
  if (!notes) return asItIs
  const byPlace = new Map(notes.map((found) => [found[0], found]))
  return (place, value) => {
    const found = byPlace.get(place)
    return found && Object.is(found[1], value) ? new Typed(value, found[2]) : value
  }
}

/** Finds the note for each of the places that one value now has in a list. */
function match(notes: Note<Form>[], places: number[]): (Note<Form> | undefined)[] {
  if (places.length === notes.length) return notes
  const byPlace = new Map(notes.map((found) => [found[0], found]))
  const inPlace = places.map((place) => byPlace.get(place))
  const unmoved = inPlace.filter(Boolean).length === Math.min(places.length, notes.length)
  return unmoved ? inPlace : places.map((_place, index) => notes[index] ?? notes.at(-1))
}

/** The items of a list, which keep their types when they are sorted, or others are added and removed. */
export function typedItems(list: unknown[]): unknown[] {
  const notes = notesOn(list, 'values')
  if (!notes) return list
  const byValue = new Map<unknown, { notes: Note<Form>[]; places: number[] }>()
  for (const found of notes) {
    const group = byValue.get(found[1]) ?? { notes: [], places: [] }
    group.notes.push(found)
    byValue.set(found[1], group)
  }
  for (const [place, value] of list.entries())
    if (!Object.is(value, -0)) byValue.get(value)?.places.push(place)
  const items = [...list]
  for (const [value, group] of byValue) {
    const matched = match(group.notes, group.places)
    for (const [index, place] of group.places.entries()) {
      const found = matched[index]
      if (found) items[place] = new Typed(value, found[2])
    }
  }
  return items
}
