import type { Changes } from '../../kv/changes.ts'
import { type Key, keyBytes } from '../../kv/keys.ts'

/** In bytes of heap, for all files of this thread together. */
const CAPACITY = 32 * 2 ** 20
/** Two strings' headers and a place in the Map. */
const ENTRY_OVERHEAD = 80
/** V8 copies any shorter part of a string. */
const SHORTEST_SLICE = 13
const LARGEST_RECORD = 16 * 1024
/** It moves to another commit after this many reads of it in a row, so not between others' frequent commits. */
const READS_BEFORE_MOVING = 1024
/** Full caches start again once they have turned away this many bytes, as other keys may be popular by then. */
const MOST_TURNED_AWAY = 32 * CAPACITY

/** Those that have taken some of the capacity. */
const users = new Set<TextCache>()
let room = CAPACITY
let turnedAway = 0

function weigh(key: Key, text: string): number {
  return key.length + (Buffer.byteLength(text) === text.length ? 1 : 2) * text.length + ENTRY_OVERHEAD
}

/**
 * The JSON text of records that readers have read, which saves later readers the search of the file.
 *
 * Every entry is true of one commit of the file, and only a reader of exactly that commit is given any. This thread's
 * own commit takes the cache along, less the keys that it changed. After anyone else's commit the
 * numbers differ, so nothing has to be told of it.
 */
export class TextCache {
  /** Whether any reader has offered it a record. */
  used = false
  readonly #texts = new Map<Key, string>()
  #commit: number | undefined
  #bytes = 0
  /** The commit of the last reader that could not be served. */
  #other: number | undefined
  #readsOfOther = 0

  get(commit: number, key: Key): string | undefined {
    return commit === this.#commit ? this.#texts.get(key) : undefined
  }

  /** Told of each miss, it gives true if the record should be passed to `keep`. */
  wants(commit: number, bytes: number): boolean {
    this.used = true
    if (commit !== this.#commit) {
      this.#readsOfOther = commit === this.#other ? this.#readsOfOther + 1 : 1
      this.#other = commit
      if (this.#readsOfOther < READS_BEFORE_MOVING && this.#texts.size > 0) return false
      this.#restart(commit)
    }
    if (bytes > LARGEST_RECORD) return false
    if (room > 0) return true
    turnedAway += bytes + ENTRY_OVERHEAD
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
    this.#texts.set(key.length < SHORTEST_SLICE ? key : keyBytes(key).toString('latin1'), text)
  }

  /** `changes`, and nothing else, have turned commit `from` into `to`. */
  follow(from: number, to: number, changes: Changes): void {
    if (from === this.#other) this.#other = to
    if (from !== this.#commit) return
    this.#commit = to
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

  #restart(commit: number): void {
    this.clear()
    this.#commit = commit
    this.#readsOfOther = 0
  }
}
