import type { Changes } from '../backends/changes.ts'
import type { Key } from '../backends/keys.ts'
import { isAscii } from '../codecs/ascii.ts'

/** In bytes of heap, for all stores of this thread together. */
const CAPACITY = 32 * 2 ** 20
/** Two strings' headers and a place in the Map. */
const ENTRY_OVERHEAD = 80
const LARGEST_RECORD = 16 * 1024
/** It moves to another revision after this many reads of it in a row, so not between others' frequent commits. */
const READS_BEFORE_MOVING = 1024
/** Full caches start again once they have turned away this many bytes, as other keys may be popular by then. */
const MOST_TURNED_AWAY = 32 * CAPACITY

/** Those that have taken some of the capacity. */
const users = new Set<TextCache>()
let room = CAPACITY
let turnedAway = 0

function weigh(key: Key, text: string): number {
  return key.length + (isAscii(text) ? 1 : 2) * text.length + ENTRY_OVERHEAD
}

/**
 * The JSON text of records that readers have read, which saves later readers the search of the file.
 *
 * Every entry is true of one revision of the shelf, and only a reader of exactly that revision is given any. The store's
 * own commit takes the cache along to the next revision, less the keys that it changed. After anyone else's commit the
 * revisions differ, so nothing has to be told of it.
 */
export class TextCache {
  readonly #texts = new Map<Key, string>()
  #revision: number | undefined
  #bytes = 0
  /** The revision of the last reader that could not be served. */
  #other: number | undefined
  #readsOfOther = 0

  get(revision: number, key: Key): string | undefined {
    return revision === this.#revision ? this.#texts.get(key) : undefined
  }

  /** Told of each miss, it gives true if the record should be passed to `keep`. */
  wants(revision: number, record: Buffer): boolean {
    if (revision !== this.#revision) {
      this.#readsOfOther = revision === this.#other ? this.#readsOfOther + 1 : 1
      this.#other = revision
      if (this.#readsOfOther < READS_BEFORE_MOVING && this.#texts.size > 0) return false
      this.#restart(revision)
    }
    if (record.length > LARGEST_RECORD) return false
    if (room > 0) return true
    turnedAway += record.length + ENTRY_OVERHEAD
    if (turnedAway > MOST_TURNED_AWAY) {
      turnedAway = 0
      for (const cache of users) cache.clear()
    }
    return false
  }

  keep(key: Key, text: string): void {
    users.add(this)
    this.#take(weigh(key, text))
    // The key may be a slice of a long string, such as a request's body, and would keep all of that alive.
    this.#texts.set(Buffer.from(key, 'latin1').toString('latin1'), text)
  }

  /** `changes`, and nothing else, have turned revision `from` into `to`. */
  follow(from: number, to: number, changes: Changes): void {
    if (from === this.#other) this.#other = to
    if (from !== this.#revision) return
    this.#revision = to
    if (changes.cleared) this.#restart(to)
    if (this.#texts.size === 0) return
    for (const key of changes.keys()) {
      const text = this.#texts.get(key)
      if (text === undefined) continue
      this.#texts.delete(key)
      this.#take(-weigh(key, text))
    }
  }

  clear(): void {
    if (!users.delete(this)) return
    this.#texts.clear()
    this.#take(-this.#bytes)
  }

  #take(bytes: number): void {
    this.#bytes += bytes
    room -= bytes
  }

  #restart(revision: number): void {
    this.clear()
    this.#revision = revision
    this.#readsOfOther = 0
  }
}
