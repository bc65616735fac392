import { Arena } from './arena.ts'
import type { Gaps } from './gaps.ts'
import { type Key, type Range, RESERVED } from './keys.ts'
import { type SortedMap, sortedMap, within } from './sorted.ts'

/** Roughly what the heap spends on an entry besides its bytes. */
const ENTRY_OVERHEAD = 160
/** From this many keys on, small values are moved to an arena. */
const MANY_KEYS = 4096

/** Null stands for a deletion. */
export type Change = [key: Key, value: Buffer | null]
/** A number is a place in the arena. */
type Kept = Buffer | null | number

function unpack<None>(kept: Buffer | number | None, arena: Arena | undefined): Buffer | None {
  return typeof kept === 'number' ? (arena as Arena).at(kept) : kept
}

function* unpackAll(entries: Iterable<[Key, Kept]>, arena: Arena | undefined): Generator<Change> {
  for (const [key, kept] of entries) yield [key, unpack(kept, arena)]
}

/** Changes as a reader needs them. */
export type Layer = Pick<Changes, 'cleared' | 'empty' | 'within' | 'get' | 'gaps'>

/** Writes that are not stored yet: one writer's, or a whole batch. */
export class Changes {
  /** Whether everything stored is removed before the changes apply. */
  cleared = false
  /** Whether they change nothing at all. */
  empty = true
  /** Whether they may name a key from `RESERVED` on. */
  hasReserved = false
  /** How many keys they name. */
  size = 0
  bytes = 0
  /** They hold only over the state that lay below when they were found. Whoever changes that state must drop them. */
  gaps: Gaps | undefined = undefined
  readonly #entries = new Map<Key, Kept>()
  /** Built for the first scan and kept up to date from then on. */
  #sorted: SortedMap<Kept> | undefined
  #arena: Arena | undefined
  /** No key is greater. */
  #greatest: Key = ''

  has(key: Key): boolean {
    return this.#entries.has(key)
  }

  keys(): Iterable<Key> {
    return this.#entries.keys()
  }

  /** The keys of the shelf's user, without its own. */
  userKeys(): Key[] {
    const keys = [...this.#entries.keys()]
    return this.hasReserved ? keys.filter((key) => key < RESERVED) : keys
  }

  /** In the order in which their keys were first changed. */
  entries(): Iterable<Change> {
    return this.#arena ? unpackAll(this.#entries, this.#arena) : (this.#entries as Iterable<Change>)
  }

  *inKeyOrder(): Generator<Change> {
    for (const key of [...this.#entries.keys()].sort()) yield [key, this.get(key) as Buffer | null]
  }

  /** In the order of their keys. */
  within(range: Range): Iterable<Change> {
    // Every commit scans the expiry index, which follows all other keys. That alone must not build the sorted map.
    if (range.start > this.#greatest) return []
    this.#sorted ??= sortedMap(this.#entries)
    return unpackAll(within(this.#sorted, range), this.#arena)
  }

  /** As they are now, in constant time but for the first call. */
  frozen(): Layer {
    const { cleared, empty } = this
    const arena = this.#arena
    this.#sorted ??= sortedMap(this.#entries)
    const sorted = this.#sorted.clone()
    const get = (key: Key) => {
      const kept = sorted.get(key)
      return kept === undefined && cleared ? null : unpack(kept, arena)
    }
    return {
      cleared,
      empty,
      within: (range) => unpackAll(within(sorted, range), arena),
      get,
      gaps: undefined,
    }
  }

  /** Undefined if these changes say nothing about the key. */
  get(key: Key): Buffer | null | undefined {
    const kept = this.#entries.get(key)
    if (kept === undefined) return this.cleared ? null : undefined
    return unpack(kept, this.#arena)
  }

  /** Returns false, and does nothing, if `bytes` would then be more than `room`. */
  set(key: Key, value: Buffer | null, room: number = Number.POSITIVE_INFINITY): boolean {
    const old = this.#entries.get(key)
    const growth = old === undefined ? key.length + ENTRY_OVERHEAD : -(unpack(old, this.#arena)?.length ?? 0)
    const bytes = this.bytes + growth + (value?.length ?? 0)
    if (bytes > room) return false
    this.bytes = bytes
    const kept = value && this.#entries.size >= MANY_KEYS ? this.#pack(value) : value
    this.#entries.set(key, kept)
    this.#sorted?.set(key, kept)
    if (key > this.#greatest) this.#greatest = key
    this.hasReserved ||= key >= RESERVED
    if (value) this.gaps?.fill(key)
    this.size = this.#entries.size
    this.empty = false
    return true
  }

  clear(): void {
    this.cleared = true
    this.empty = false
    this.bytes = this.size = 0
    this.#entries.clear()
    this.#sorted = this.#arena = this.gaps = undefined
  }

  append(later: Changes): void {
    if (later.cleared) this.clear()
    for (const [key, value] of later.entries()) this.set(key, value)
  }

  #pack(value: Buffer): Kept {
    this.#arena ??= new Arena()
    // An arena frees nothing, so it must not outgrow the transaction when values are replaced again and again.
    const worthIt = value.length > 0 && value.length <= Arena.LARGEST && this.#arena.size < this.bytes
    return worthIt ? this.#arena.add(value) : value
  }
}
