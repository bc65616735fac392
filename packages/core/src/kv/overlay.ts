import { type Awaitable, after } from '../awaitable.ts'
import { nextTurn } from '../clock.ts'
import type { Layer } from './changes.ts'
import { Gaps } from './gaps.ts'
import { beyond, type Key, type Range } from './keys.ts'
import { fillPage, getMany, PAGE_ENTRIES, type Page, type Readable, type Reads } from './pages.ts'

// Reading a state as if uncommitted changes had been applied to it. Layers of changes are always given the newest first.

const NOTHING: Page = { entries: [], more: false }

/** What the newest layer that has changed a key says of it. Undefined if none has. */
export function changeOf(layers: readonly Layer[], key: Key): Buffer | null | undefined {
  for (const layer of layers) {
    const changed = layer.get(key)
    if (changed !== undefined) return changed
  }
  return undefined
}

/** `below` reads the keys that no layer has changed. */
export function getManyThrough(
  layers: readonly Layer[],
  keys: Key[],
  below: (keys: Key[]) => Awaitable<(Buffer | undefined)[]>,
): Awaitable<(Buffer | undefined)[]> {
  const known = keys.map((key) => changeOf(layers, key))
  const unknown = keys.filter((_key, at) => known[at] === undefined)
  return after(unknown.length > 0 ? below(unknown) : [], (stored) => {
    let next = 0
    return known.map((value) => (value === undefined ? stored[next++] : (value ?? undefined)))
  })
}

/** Merges changes into a page, as far as that page reaches. */
function* merge(changes: Layer, { entries, more }: Page, range: Range): Generator<[Key, Buffer]> {
  const precedes = (a: Key, b: Key) => (range.reverse ? a > b : a < b)
  let at = 0
  for (const [key, value] of changes.within(range)) {
    for (let entry = entries[at]; entry && precedes(entry[0], key); entry = entries[++at]) yield entry
    if (at === entries.length && more) return
    if (entries[at]?.[0] === key) at++
    if (value) yield [key, value]
  }
  yield* entries.slice(at)
}

export function scanThrough(
  layers: readonly Layer[],
  state: Pick<Readable, 'scan'>,
  range: Range,
  limit: number,
  reads: Reads,
): Awaitable<Page> {
  const [top, ...below] = layers
  if (!top) return state.scan(range, limit, reads)
  if (top.empty) return scanThrough(below, state, range, limit, reads)
  const read = (whole: Range, asked: number): Awaitable<Page> => {
    const rest = top.gaps ? top.gaps.skip(whole) : whole
    if (!rest) return NOTHING
    return after(top.cleared ? NOTHING : scanThrough(below, state, rest, asked, reads), (page) => {
      const { entries, more } = fillPage(merge(top, page, rest), limit, (entry) => entry)
      const last = page.more ? page.entries.at(-1) : undefined
      if (entries.length === 0 && last) {
        // All of this page is deleted.
        const next = () => read(beyond(rest, last[0]), Math.min(4 * asked, PAGE_ENTRIES))
        return asked < PAGE_ENTRIES ? next() : nextTurn().then(next)
      }
      noteGap(top, range, entries[0]?.[0])
      return { entries, more: more || page.more }
    })
  }
  return read(range, limit)
}

/** A scan of the range has found nothing before `first`, or nothing at all. That is worth keeping if it passed a deletion. */
function noteGap(layer: Layer, range: Range, first: Key | undefined): void {
  const { start, end, reverse } = range
  const [change] = layer.within(range)
  if (!change || (first !== undefined && (reverse ? change[0] <= first : change[0] >= first))) return
  layer.gaps ??= new Gaps()
  if (first === undefined) layer.gaps.add(start, end)
  else if (reverse) layer.gaps.add(`${first}\0`, end)
  else layer.gaps.add(start, first)
}

/** The keys of a range that the layers change, and whether they also clear all that lies below them. */
export function changedWithin(layers: readonly Layer[], range: Range): { keys: Key[]; cleared: boolean } {
  const keys = new Set<Key>()
  for (const layer of layers) {
    if (!layer.empty) for (const [key] of layer.within(range)) keys.add(key)
    if (layer.cleared) return { keys: [...keys], cleared: true }
  }
  return { keys: [...keys], cleared: false }
}

export function layered(layer: Layer, below: Readable): Readable {
  const layers = [layer]
  return {
    get(key) {
      const changed = layer.get(key)
      return changed === undefined ? below.get(key) : (changed ?? undefined)
    },
    getMany: (keys) => getManyThrough(layers, keys, (unknown) => getMany(below, unknown)),
    scan: (range, limit, reads) => scanThrough(layers, below, range, limit, reads),
    async count(range) {
      const { keys, cleared } = changedWithin(layers, range)
      const present = keys.filter((key) => layer.get(key)).length
      if (cleared) return present
      return (await below.count(range)) + present - (await getMany(below, keys)).filter(Boolean).length
    },
  }
}
