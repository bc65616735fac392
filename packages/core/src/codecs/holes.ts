// An array of one item can have a length of four billion. So nothing may allocate or loop by a length alone.

const LAST_INDEX = 2 ** 32 - 2

export function hasHoles(list: unknown[]): boolean {
  return list.includes(undefined) && Object.keys(list).length < list.length
}

/** An empty array of this length, which takes memory only for the `items` that are to come. */
export function arrayFor(items: number, length: number): unknown[] {
  const array: unknown[] = []
  // V8 reserves a slot for each hole, unless the array has once had a huge index.
  if (length > 4 * items) {
    array[LAST_INDEX] = undefined
    delete array[LAST_INDEX]
  }
  array.length = length
  return array
}
