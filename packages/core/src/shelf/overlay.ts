import { type Awaitable, after } from '../awaitable.ts'
import type { Changes, Layer } from '../backends/changes.ts'
import type { Page, Reads, Snapshot, View } from '../backends/contract.ts'
import { Gaps } from '../backends/gaps.ts'
import type { Key, Range } from '../backends/keys.ts'
import { beyond, fillPage, PAGE_ENTRIES } from '../backends/pages.ts'
import { nextTurn } from '../clock.ts'
import type { Detail, Readable, Scan } from './transaction.ts'

// Reading a view as if uncommitted changes had been applied to it.

const NOTHING: Page = { entries: [], more: false }

export function getMany(view: Readable, keys: Key[], detail?: Detail): Awaitable<(Buffer | undefined)[]> {
  if (keys.length === 0) return []
  return view.getMany ? view.getMany(keys, detail) : keys.map((key) => view.get(key) as Buffer | undefined)
}

export function getManyThrough(
  changed: (key: Key) => Buffer | null | undefined,
  view: Readable,
  keys: Key[],
  detail?: Detail,
): Awaitable<(Buffer | undefined)[]> {
  const known = keys.map(changed)
  const unknown = keys.filter((_key, at) => known[at] === undefined)
  return after(getMany(view, unknown, detail), (stored) => {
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

/** `layers` are the newest first. */
export function scanThrough(
  layers: Layer[],
  view: Readable,
  range: Scan,
  limit: number,
  reads: Reads,
): Awaitable<Page> {
  const [top, ...below] = layers
  if (!top) return view.scan(range, limit, reads)
  if (top.empty) return scanThrough(below, view, range, limit, reads)
  const read = (whole: Scan, asked: number): Awaitable<Page> => {
    const rest = top.gaps && !range.bookkeeping ? top.gaps.skip(whole) : whole
    if (!rest) return NOTHING
    return after(top.cleared ? NOTHING : scanThrough(below, view, rest, asked, reads), (page) => {
      const { entries, more } = fillPage(merge(top, page, rest), limit, (entry) => entry)
      const last = page.more ? page.entries.at(-1) : undefined
      if (entries.length === 0 && last) {
        // All of this page is deleted.
        const next = () => read(beyond(rest, last[0]), Math.min(4 * asked, PAGE_ENTRIES))
        return asked < PAGE_ENTRIES ? next() : nextTurn().then(next)
      }
      // A checked transaction does not note such a scan, so a later one must not rely on it.
      if (!range.bookkeeping) noteGap(top, range, entries[0]?.[0])
      return { entries, more: more || page.more }
    })
  }
  return read(range, limit)
}

/** A scan of the range has found nothing before `first`, or nothing at all. */
function noteGap(layer: Layer, { start, end, reverse }: Range, first: Key | undefined): void {
  layer.gaps ??= new Gaps()
  if (first === undefined) layer.gaps.add(start, end)
  else if (reverse) layer.gaps.add(`${first}\0`, end)
  else layer.gaps.add(start, first)
}

export function countThrough(changes: Layer, view: Readable, range: Range): Awaitable<number> {
  const keys = changes.empty ? [] : Array.from(changes.within(range), ([key]) => key)
  const present = keys.filter((key) => changes.get(key)).length
  if (changes.cleared) return present
  return after(view.count(range), (stored) =>
    after(getMany(view, keys, 'presence'), (replaced) => stored + present - replaced.filter(Boolean).length),
  )
}

/** An embedded backend's snapshot with changes that are not durable yet, the newest first, as they are now. */
export function frozenOver(layers: Changes[], snapshot: Snapshot): Snapshot {
  return layers.reduceRight((below, changes): Snapshot => {
    const layer = changes.frozen()
    return {
      get(key) {
        const changed = layer.get(key)
        return changed === undefined ? below.get(key) : (changed ?? undefined)
      },
      scan: (range, limit, reads) => scanThrough([layer], below, range, limit, reads),
      count: (range) => countThrough(layer, below, range),
      release: () => below.release(),
    }
  }, snapshot)
}

/** The stored keys in the file's own order, and then the new ones. */
export function nextKeyThrough(changes: Changes, view: View, key: Key | undefined): Key | undefined {
  const stored = (candidate: Key) => !changes.cleared && view.get(candidate) !== undefined
  let start = `${key}\0`
  if (key === undefined || stored(key)) {
    let next = changes.cleared ? undefined : view.nextKey?.(key)
    while (next !== undefined && changes.get(next) === null) next = view.nextKey?.(next)
    if (next !== undefined) return next
    start = ''
  } else if (!changes.has(key)) return undefined
  for (const [added, value] of changes.within({ start, end: undefined, reverse: false })) {
    if (value && !stored(added)) return added
  }
  return undefined
}
