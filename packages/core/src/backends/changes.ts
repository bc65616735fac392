import type { Key } from './contract.ts'
import type { Gaps } from './gaps.ts'
import { type SortedMap, sortedMap } from './sorted.ts'

/** Roughly what the heap spends on an entry besides its bytes. */
const ENTRY_OVERHEAD = 160

function weigh(key: Key, value: Buffer | null): number {
  return key.length + (value?.length ?? 0) + ENTRY_OVERHEAD
}

/** Changes as a reader needs them. */
export type Layer = Pick<Changes, 'cleared' | 'empty' | 'sorted' | 'get' | 'gaps'>

/** Writes that are not stored yet: one writer's, or a whole batch. Null stands for a deletion. */
export class Changes {
  /** Whether everything stored is removed before `entries` apply. */
  cleared = false
  bytes = 0
  readonly entries: Map<Key, Buffer | null> = new Map()
  /** They hold only over the state that lay below when they were found. Whoever changes that state must drop them. */
  gaps: Gaps | undefined = undefined
  #sorted: SortedMap<Buffer | null> | undefined

  get empty(): boolean {
    return !this.cleared && this.entries.size === 0
  }

  /** Built for the first scan and kept up to date from then on. */
  get sorted(): SortedMap<Buffer | null> {
    this.#sorted ??= sortedMap(this.entries)
    return this.#sorted
  }

  /** As they are now, in constant time but for the first call. */
  frozen(): Layer {
    const { cleared, empty } = this
    const sorted = this.sorted.clone()
    const get = (key: Key) => {
      const value = sorted.get(key)
      return value === undefined && cleared ? null : value
    }
    return { cleared, empty, sorted, get, gaps: undefined }
  }

  /** Undefined if these changes say nothing about the key. */
  get(key: Key): Buffer | null | undefined {
    const value = this.entries.get(key)
    return value === undefined && this.cleared ? null : value
  }

  /** By how much `set` would change `bytes`. */
  growth(key: Key, value: Buffer | null): number {
    const old = this.entries.get(key)
    return weigh(key, value) - (old === undefined ? 0 : weigh(key, old))
  }

  set(key: Key, value: Buffer | null): void {
    this.bytes += this.growth(key, value)
    this.entries.set(key, value)
    this.#sorted?.set(key, value)
    if (value) this.gaps?.fill(key)
  }

  clear(): void {
    this.cleared = true
    this.bytes = 0
    this.entries.clear()
    this.#sorted = this.gaps = undefined
  }

  append(later: Changes): void {
    if (later.cleared) this.clear()
    for (const [key, value] of later.entries) this.set(key, value)
  }
}
