import type { Index } from './index-file.ts'

/** Python overwrites a value in place if the new one needs no more blocks, so values share none. */
const BLOCK = 512

export function inBlocks(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK
}

/** Where the last value ends. */
export function endOf(index: Index): number {
  return index.reduce((end, [, [position, size]]) => Math.max(end, position + size), 0)
}

/** Hands out the parts of the `.dat` file that `index` does not use. Ask for small sizes first. */
export function freeSpace(index: Index): (size: number) => number {
  const starts = new Float64Array(index.size)
  const ends = new Float64Array(index.size)
  index.forEachPair((_key, [position, size], at) => {
    starts[at] = position
    ends[at] = inBlocks(position + size)
  })
  starts.sort()
  ends.sort()
  let next = 0
  let position = 0
  return (size) => {
    const needed = inBlocks(size)
    while (position + needed > (starts[next] ?? Number.POSITIVE_INFINITY)) {
      position = Math.max(position, ends[next++] ?? 0)
    }
    position += needed
    return position - needed
  }
}
