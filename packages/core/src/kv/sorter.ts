import { randomUUID } from 'node:crypto'
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fault, messageOf } from '../errors.ts'
import type { Key } from './keys.ts'
import { sortedMap } from './sorted.ts'

/** A key, and bytes that go with it. */
export type Pair = [key: Key, value: Key]

/** About how much memory the pairs take before they go to the file, and how much the merge reads ahead. */
const MEMORY_BYTES = 4 * 2 ** 20
/** The lengths of the key and of the value. */
const HEADER = 6
const BYTES_PER_PAIR = 64

/** Sorts more pairs than fit in memory, by way of sorted runs in a temporary file. No two may have the same key. */
export class Sorter {
  #held = new Map<Key, Key>()
  #bytes = 0
  #file: number | undefined
  /** Where each run ends in the file. */
  readonly #ends: number[] = []

  add(key: Key, value: Key): void {
    this.#held.set(key, value)
    this.#bytes += BYTES_PER_PAIR + key.length + value.length
    if (this.#bytes >= MEMORY_BYTES) this.#spill()
  }

  *sorted(): Generator<Pair, undefined> {
    const ahead = Math.max(Math.floor(MEMORY_BYTES / (this.#ends.length + 1)), HEADER)
    const runs = this.#ends.map((end, at) => this.#read(this.#ends[at - 1] ?? 0, end, ahead))
    const heads = sortedMap<[Pair, Iterator<Pair, undefined>]>()
    const advance = (run: Iterator<Pair, undefined>) => {
      const pair = run.next().value
      if (pair) heads.set(pair[0], [pair, run])
    }
    for (const run of [...runs, this.#take()]) advance(run)
    for (let key = heads.minKey(); key !== undefined; key = heads.minKey()) {
      const [pair, run] = heads.get(key) as [Pair, Iterator<Pair, undefined>]
      heads.delete(key)
      advance(run)
      yield pair
    }
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file)
    this.#file = undefined
  }

  *#take(): Generator<Pair, undefined> {
    const held = this.#held
    this.#held = new Map()
    this.#bytes = 0
    for (const key of [...held.keys()].sort()) yield [key, held.get(key) as Key]
  }

  #spill(): void {
    const run = Buffer.allocUnsafe(this.#bytes)
    let size = 0
    for (const [key, value] of this.#take()) {
      size = run.writeUInt32BE(value.length, run.writeUInt16BE(key.length, size))
      size += run.write(key + value, size, 'latin1')
    }
    try {
      if (this.#file === undefined) {
        const path = join(tmpdir(), `shelvedb-sort-${randomUUID()}`)
        this.#file = openSync(path, 'wx+', 0o600)
        // Without a name, it goes when the process does, however that ends.
        unlinkSync(path)
      }
      writeFileSync(this.#file, run.subarray(0, size))
    } catch (cause) {
      const problem = `Cannot write a temporary file in ${tmpdir()}: ${messageOf(cause)}.`
      throw fault('IO', `${problem} Set TMPDIR to a directory that has room.`, { cause })
    }
    this.#ends.push((this.#ends.at(-1) ?? 0) + size)
  }

  *#read(start: number, end: number, ahead: number): Generator<Pair, undefined> {
    let [chunk, chunkStart] = [Buffer.alloc(0), start]
    /** Returns where those bytes are in the chunk. */
    const load = (position: number, length: number) => {
      if (position + length > chunkStart + chunk.length) {
        chunk = Buffer.allocUnsafe(Math.min(Math.max(length, ahead), end - position))
        chunkStart = position
        if (readSync(this.#file as number, chunk, 0, chunk.length, position) < chunk.length)
          throw fault('IO', `A temporary file in ${tmpdir()} has been cut short.`)
      }
      return position - chunkStart
    }
    for (let position = start; position < end; ) {
      const header = load(position, HEADER)
      const keyLength = chunk.readUInt16BE(header)
      const length = keyLength + chunk.readUInt32BE(header + 2)
      const at = load(position + HEADER, length)
      position += HEADER + length
      yield [
        chunk.toString('latin1', at, at + keyLength),
        chunk.toString('latin1', at + keyLength, at + length),
      ]
    }
  }
}
