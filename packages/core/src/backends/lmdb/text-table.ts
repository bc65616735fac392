import type { Key } from '../../kv/keys.ts'

const TEXT_BYTES = 30 * 2 ** 20
const BUCKET_BITS = 16
/** A bucket has four cells, each a hash and the place of its entry. */
const BUCKET_WORDS = 8
/** An entry has its owner, the lengths of its key and its text, the size of its place, and then the key and the text. */
const HEADER = 14
/** Places are multiples of this, so that a text which grows a little usually keeps its own. */
const GRAIN = 16
const NOT_ASCII = 0x8000
/** In characters, each of which may take three bytes. */
const LONGEST_TEXT = 10_000

/** Never 0, which marks a free cell. */
export function hashOf(key: Key, seed: number): number {
  let hash = seed
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193)
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) | 1
}

/**
 * Texts by owner and key, in 32 MB outside the heap, where they cost the garbage collector nothing. It may forget any of
 * them: a full bucket loses one, and a full table starts again.
 */
export class TextTable {
  readonly #cells = new Int32Array(BUCKET_WORDS << BUCKET_BITS)
  readonly #bytes = Buffer.allocUnsafeSlow(TEXT_BYTES)
  readonly #view = new DataView(this.#bytes.buffer, this.#bytes.byteOffset)
  #end = 0

  get(owner: number, key: Key, hash: number): string | undefined {
    const cell = this.#cellFor(hash)
    if (this.#cells[cell] !== hash) return undefined
    const place = this.#cells[cell + 1] as number
    const view = this.#view
    if (view.getFloat64(place) !== owner || view.getUint16(place + 8) !== key.length) return undefined
    let at = place + HEADER
    for (let index = 0; index < key.length; index++)
      if (this.#bytes[at++] !== key.charCodeAt(index)) return undefined
    const length = view.getUint16(place + 10)
    return this.#bytes.toString(length & NOT_ASCII ? 'utf8' : 'latin1', at, at + (length & ~NOT_ASCII))
  }

  /** The text must have no lone surrogate. */
  set(owner: number, key: Key, hash: number, text: string): void {
    if (text.length > LONGEST_TEXT) return
    const length = Buffer.byteLength(text)
    const place = this.#placeFor(hash, HEADER + key.length + length)
    let at = place + HEADER
    for (let index = 0; index < key.length; index++) this.#bytes[at++] = key.charCodeAt(index)
    this.#bytes.write(text, at)
    this.#view.setFloat64(place, owner)
    this.#view.setUint16(place + 8, key.length)
    this.#view.setUint16(place + 10, length === text.length ? length : length | NOT_ASCII)
  }

  delete(hash: number): void {
    const cell = this.#cellFor(hash)
    // The hash stays, so that the cells after it can still be found.
    if (this.#cells[cell] === hash) this.#view.setFloat64(this.#cells[cell + 1] as number, Number.NaN)
  }

  /** Gives the hash a cell. It takes over the place of that cell's entry if it fits, or steady updates would fill the table. */
  #placeFor(hash: number, size: number): number {
    const cell = this.#cellFor(hash)
    let place = this.#cells[cell + 1] as number
    if (this.#cells[cell] === 0 || this.#view.getUint16(place + 12) < size) {
      const room = GRAIN * Math.ceil(size / GRAIN)
      if (this.#end + room > TEXT_BYTES) {
        this.#cells.fill(0)
        this.#end = 0
        return this.#placeFor(hash, size)
      }
      place = this.#end
      this.#end += room
      this.#view.setUint16(place + 12, room)
    }
    this.#cells[cell] = hash
    this.#cells[cell + 1] = place
    return place
  }

  /** The cell that has the hash, or else the one that it would take. */
  #cellFor(hash: number): number {
    const first = (hash >>> (32 - BUCKET_BITS)) * BUCKET_WORDS
    for (let cell = first; cell < first + BUCKET_WORDS; cell += 2)
      if (this.#cells[cell] === hash || this.#cells[cell] === 0) return cell
    return first + (hash & (BUCKET_WORDS - 2))
  }
}
