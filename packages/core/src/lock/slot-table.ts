import { closeSync, openSync, writeSync } from 'node:fs'
import { type Mapping, mapFile } from './mapping.ts'

/** A slot is in one of the cells of the bucket that its number gives. A prime spreads even and odd slots alike. */
const BUCKETS = 4093
const CELLS = 8
export const TABLE_BYTES: number = BUCKETS * CELLS * 4

export interface Seats {
  /** The store's own seat, which is the place of its part of the file. */
  readonly mine: number
  readonly most: number
  /** Where a seat's table begins, in bytes. The file's first word says how many seats have ever been used. */
  tableAt(seat: number): number
  /** How many seats' tables lie within the file. */
  present(): number
  /** Runs `work` if the seat's store has ended, while no other can take the seat. */
  ifAbandoned(seat: number, work: () => void): boolean
}

/**
 * Slots in shared memory, which need no system call while nobody else has them. Each store lists its slots in a table
 * that it alone writes. It enters a slot there first, and then looks for it in the other tables. So of two that want
 * a slot at once, at least one sees the other and steps back.
 */
export class SlotTable {
  readonly #mapping: Mapping
  readonly #seats: Seats
  #present = 0

  static open(path: string, seats: Seats): SlotTable | undefined {
    const fd = openSync(path, 'r+')
    try {
      // Written rather than left as a hole, since a full disk would otherwise kill the process at its first use of a page.
      const zeros = Buffer.alloc(TABLE_BYTES)
      for (let done = 0; done < TABLE_BYTES; )
        done += writeSync(fd, zeros, done, TABLE_BYTES - done, seats.tableAt(seats.mine) + done)
      // The same for the first page, past the word that others may be using.
      writeSync(fd, zeros, 0, 4, 4)
      const mapping = mapFile(fd, seats.tableAt(seats.most))
      return mapping && new SlotTable(mapping, seats)
    } finally {
      closeSync(fd)
    }
  }

  private constructor(mapping: Mapping, seats: Seats) {
    this.#mapping = mapping
    this.#seats = seats
    for (let used = 0; used <= seats.mine; used = Atomics.load(mapping.words, 0))
      Atomics.compareExchange(mapping.words, 0, used, seats.mine + 1)
  }

  tryLock(slot: number): boolean {
    const { words } = this.#mapping
    const seats = this.#seats
    const cell = this.#find(seats.mine, slot, 0)
    // With its bucket full, the slot still waits for others, but keeps nobody out.
    if (cell !== undefined) Atomics.store(words, cell, ~slot)
    for (let seat = this.#seatsUsed() - 1; seat >= 0; seat--) {
      if (seat === seats.mine || this.#find(seat, slot, ~slot) === undefined) continue
      const start = seats.tableAt(seat) / 4
      if (seats.ifAbandoned(seat, () => words.fill(0, start, start + TABLE_BYTES / 4))) continue
      this.unlock(slot)
      return false
    }
    return true
  }

  unlock(slot: number): void {
    const cell = this.#find(this.#seats.mine, slot, ~slot)
    if (cell !== undefined) Atomics.store(this.#mapping.words, cell, 0)
  }

  taken(): number[] {
    return Array.from({ length: this.#seatsUsed() }, (_, seat) => this.#seats.tableAt(seat) / 4).flatMap(
      (start) => {
        const table = this.#mapping.words.subarray(start, start + TABLE_BYTES / 4)
        return Array.from(
          table.filter((cell) => cell < 0),
          (cell) => ~cell,
        )
      },
    )
  }

  close(): void {
    this.#mapping.close()
  }

  #seatsUsed(): number {
    const used = Atomics.load(this.#mapping.words, 0)
    // After a power cut the first word may promise more than the file has.
    if (used > this.#present) this.#present = Math.min(this.#seats.present(), this.#seats.most)
    return Math.min(used, this.#present)
  }

  /** The cell of the slot's bucket that has `content`. A slot is stored inverted, so that none is 0. */
  #find(seat: number, slot: number, content: number): number | undefined {
    const { words } = this.#mapping
    const first = this.#seats.tableAt(seat) / 4 + (slot % BUCKETS) * CELLS
    for (let cell = first; cell < first + CELLS; cell++)
      if (Atomics.load(words, cell) === content) return cell
    return undefined
  }
}
