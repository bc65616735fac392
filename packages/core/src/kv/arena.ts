const CHUNK = 2 ** 20
const LENGTH_BYTES = 2

/** Many small values side by side, each known by a number. A Buffer of its own would cost each about 100 bytes more. */
export class Arena {
  /** The largest value that is worth putting here. */
  static readonly LARGEST = 2048
  readonly #chunks: Buffer[] = []
  #free = 0

  /** The bytes in use, including those of values that nobody needs any more. */
  get size(): number {
    return this.#chunks.length * CHUNK - this.#free
  }

  /** Copies the value, and gives its place. */
  add(value: Buffer): number {
    const size = LENGTH_BYTES + value.length
    if (size > this.#free) {
      this.#chunks.push(Buffer.allocUnsafeSlow(CHUNK))
      this.#free = CHUNK
    }
    const place = this.size
    const chunk = this.#chunks.at(-1) as Buffer
    chunk.set(value, chunk.writeUInt16LE(value.length, place % CHUNK))
    this.#free -= size
    return place
  }

  at(place: number): Buffer {
    const chunk = this.#chunks[Math.floor(place / CHUNK)] as Buffer
    const start = (place % CHUNK) + LENGTH_BYTES
    return chunk.subarray(start, start + chunk.readUInt16LE(start - LENGTH_BYTES))
  }
}
