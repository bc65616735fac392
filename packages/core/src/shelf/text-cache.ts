import type { Key } from '../backends/contract.ts'

/** In bytes of heap. */
const CAPACITY = 32 * 2 ** 20
/** Two strings' headers and a place in the Map. */
const ENTRY_OVERHEAD = 80
const LARGEST_RECORD = 16 * 1024
/** A state is worth remembering only after this many reads. Between frequent commits, nothing is kept. */
const READS_BEFORE_KEEPING = 256
/** A full cache starts again after this many misses for each of its entries, as other keys may be popular by then. */
const MISSES_PER_ENTRY = 32

/**
 * The JSON text of records that were read from one state of the shelf, for readers of that same state. No entry is ever
 * invalidated: a commit by any process makes a new state, and what was kept for another state is not looked at.
 */
export class TextCache {
  readonly #texts = new Map<Key, string>()
  #state: object | undefined
  #room = CAPACITY
  #misses = 0

  get(state: object, key: Key): string | undefined {
    return state === this.#state ? this.#texts.get(key) : undefined
  }

  /** Told of each miss, it gives true if the record should be passed to `keep`. */
  wants(state: object, record: Buffer): boolean {
    const stale = this.#room <= 0 && this.#misses > MISSES_PER_ENTRY * this.#texts.size
    if (state !== this.#state || stale) {
      if (this.#texts.size > 0) this.#texts.clear()
      this.#state = state
      this.#room = CAPACITY
      this.#misses = 0
    }
    return ++this.#misses > READS_BEFORE_KEEPING && this.#room > 0 && record.length <= LARGEST_RECORD
  }

  keep(key: Key, text: string): void {
    // Text beyond ASCII may take two bytes for each character.
    const width = Buffer.byteLength(text) === text.length ? 1 : 2
    this.#room -= key.length + width * text.length + ENTRY_OVERHEAD
    // The key may be a slice of a long string, such as a request's body, and would keep all of that alive.
    this.#texts.set(Buffer.from(key, 'latin1').toString('latin1'), text)
  }
}
