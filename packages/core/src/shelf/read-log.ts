import { contains, type Key, type Range } from '../kv/keys.ts'
import { type Depth, NOTHING, PRESENCE, type Progress, reached, VALUE } from '../tx/reads/progress.ts'

const MOST_KEYS = 100_000
const MOST_SCANS = 1000

/** Which keys and ranges a handle's user has read, but not what they held. It is cheap enough for every GET. */
export class ReadLog {
  /** Set once it has left something out. */
  overflowed = false
  /** Most GETs read one key, and nobody asks for it, so the first waits here until there is a use for the map. */
  #first: Key | undefined
  #firstDepth: Depth = NOTHING
  #keys: Map<Key, Depth> | undefined
  #scans: Map<Progress, Range> | undefined

  get keys(): Map<Key, Depth> {
    this.#keys ??= new Map(this.#first === undefined ? [] : [[this.#first, this.#firstDepth]])
    return this.#keys
  }

  get empty(): boolean {
    return this.keys.size === 0 && !this.#scans
  }

  addKey(key: Key, depth: Depth): void {
    if (this.#first === undefined && !this.#keys) {
      this.#first = key
      this.#firstDepth = depth
    } else if (this.keys.size >= MOST_KEYS) this.overflowed = true
    else if (depth === VALUE || !this.keys.has(key)) this.keys.set(key, depth)
  }

  addScan(range: Range, progress: Progress): void {
    this.#scans ??= new Map()
    if (this.#scans.size >= MOST_SCANS) this.overflowed = true
    else if (!this.#scans.has(progress)) this.#scans.set(progress, range)
  }

  /** Keeps each scan where it is now, though its loop may go on. */
  freeze(): void {
    this.#scans &&= new Map(Array.from(this.#scans, ([progress, range]) => [{ ...progress }, range]))
  }

  /** The part of each scan that its user has reached. */
  *ranges(): Generator<[Range, Depth]> {
    for (const [progress, whole] of this.#scans ?? []) {
      const range = reached(whole, progress)
      if (range) yield [range, progress.values ? VALUE : PRESENCE]
    }
  }

  depthOf(key: Key): Depth {
    let depth = this.keys.get(key) ?? NOTHING
    for (const [range, scanned] of this.ranges()) if (scanned > depth && contains(range, key)) depth = scanned
    return depth
  }
}
