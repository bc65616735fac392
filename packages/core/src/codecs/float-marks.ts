import { types } from 'node:util'
import { hasHoles } from './holes.ts'
import {
  type Forms,
  formsOf,
  hasNotes,
  isWhole,
  note,
  noteItems,
  type Part,
  Typed,
  typed,
} from './pickle/forms.ts'

/**
 * How a record tells which of a container's whole numbers are floats. `true` is all of them. Otherwise an object lists
 * their keys, and any other container has the lengths of its runs of floats and of ints, in turn.
 */
export type FloatMark = true | string[] | number[]

type Member = [part: Part, place: unknown, value: unknown]

const hasNames = (container: object) =>
  !Array.isArray(container) && !types.isMap(container) && !types.isSet(container)

/** Of anything but a list. */
function wholeMembers(container: object): Member[] {
  const members: Member[] = []
  if (types.isMap(container))
    for (const [key, value] of container) members.push(['keys', key, key], ['values', key, value])
  else if (types.isSet(container)) for (const key of container) members.push(['keys', key, key])
  else for (const [key, value] of Object.entries(container)) members.push(['values', key, value])
  return members.filter((member) => isWhole(member[2]))
}

function runsOf(floats: boolean[]): number[] {
  const runs: number[] = []
  let start = 0
  for (let at = 0; at <= floats.length; at++) {
    if (floats[at] === (runs.length % 2 === 0)) continue
    runs.push(at - start)
    start = at
  }
  return runs
}

/** Describes the container as it is now, so nothing is left of members that have gone. */
export function floatMarkOf(container: object): FloatMark | undefined {
  if (!hasNotes(container)) return undefined
  const members = Array.isArray(container) ? [] : wholeMembers(container)
  const floats = Array.isArray(container)
    ? formsOf(container)
        .filter((_form, at) => isWhole(container[at]))
        .map((form) => form === 'float')
    : members.map((member) => typed(container, ...member) instanceof Typed)
  if (!floats.includes(true)) return undefined
  if (!floats.includes(false)) return true
  return hasNames(container)
    ? members.filter((_member, at) => floats[at]).map(([, key]) => key as string)
    : runsOf(floats)
}

/** Gives a function that is asked about each whole number in turn. */
function readerOf(mark: true | unknown[], named: boolean): (place?: unknown) => boolean {
  if (mark === true) return () => true
  if (named) {
    const keys = new Set(mark)
    return (place) => keys.has(place)
  }
  let [run, used] = [0, 0]
  return () => {
    for (; run < mark.length && used >= Number(mark[run]); used = 0) run++
    used++
    return run < mark.length && run % 2 === 0
  }
}

export function applyFloatMark(container: object, mark: unknown): void {
  if (mark !== true && !Array.isArray(mark)) return
  const isFloat = readerOf(mark, hasNames(container))
  if (Array.isArray(container)) {
    // No list from Python has any.
    if (hasHoles(container)) return
    const forms: Forms = container.map((item) => (isWhole(item) && isFloat() ? 'float' : undefined))
    noteItems(container, forms)
  } else
    for (const member of wholeMembers(container)) if (isFloat(member[1])) note(container, ...member, 'float')
}
