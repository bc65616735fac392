// Equal primitives have no identity, so which of them an edit has moved, added or removed is inferred from the rest.

const NEW = -1

/** How many items agree from these two places on, in the direction of `step`. */
function agreement(before: unknown[], from: number, now: unknown[], to: number, step: 1 | -1): number {
  let length = 0
  for (; from >= 0 && to >= 0 && from < before.length && to < now.length; from += step, to += step) {
    if (!Object.is(before[from], now[to])) break
    length++
  }
  return length
}

type Stretch = [from: number, to: number, length: number]

/** The stretches that one edit has left whole: the two ends around it, or all but one item of a queue. */
function untouched(before: unknown[], now: unknown[]): Stretch[] {
  const shorter = Math.min(before.length, now.length)
  let head = agreement(before, 0, now, 0, 1)
  let tail = agreement(before, before.length - 1, now, now.length - 1, -1)
  if (head >= tail) tail = Math.min(tail, shorter - head)
  else head = Math.min(head, shorter - tail)
  const slid = shorter - 1
  if (before.length === now.length && slid > head + tail) {
    // If the item that left is the one that came, a sort is as likely.
    if (before[0] !== now[slid] && agreement(before, 1, now, 0, 1) === slid) return [[1, 0, slid]]
    if (before[slid] !== now[0] && agreement(before, 0, now, 1, 1) === slid) return [[0, 1, slid]]
  }
  return [
    [0, 0, head],
    [before.length - tail, now.length - tail, tail],
  ]
}

/** Where each value is, outside the stretches. `side` picks their start in this list. */
function placesByValue(list: unknown[], stretches: Stretch[], side: 0 | 1): Map<unknown, number[]> {
  const places = new Map<unknown, number[]>()
  let at = 0
  for (const stretch of [...stretches, [list.length, list.length, 0] as Stretch]) {
    for (; at < stretch[side]; at++) {
      // A Map would take -0 for 0.
      if (Object.is(list[at], -0)) continue
      const found = places.get(list[at])
      if (found) found.push(at)
      else places.set(list[at], [at])
    }
    at += stretch[2]
  }
  return places
}

/** For each item of `now`, its index in `before`, or -1 if it is new. */
export function formerPlaces(before: unknown[], now: unknown[]): Int32Array {
  const former = new Int32Array(now.length).fill(NEW)
  const stretches = untouched(before, now)
  for (const [from, to, length] of stretches) for (let at = 0; at < length; at++) former[to + at] = from + at
  const left = placesByValue(before, stretches, 0)
  for (const [value, places] of placesByValue(now, stretches, 1)) {
    const olds = left.get(value)
    if (!olds) continue
    const unmoved = new Set(olds.filter((place) => Object.is(now[place], value)))
    const inPlace = places.filter((place) => unmoved.has(place))
    if (inPlace.length === Math.min(places.length, olds.length))
      for (const place of inPlace) former[place] = place
    else for (const [index, place] of places.entries()) former[place] = olds[index] ?? NEW
  }
  return former
}
