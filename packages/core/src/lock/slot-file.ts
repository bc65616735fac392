import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs'
import { wallClock } from '../clock.ts'
import { systemFault, warn } from '../errors.ts'
import { byteLock } from './byte-lock.ts'
import { type Mapping, mapFile } from './mapping.ts'
import { ReleaseNotice } from './release-notice.ts'
import { type Creation, openLockFile } from './side-file.ts'
import type { Slots, Waits } from './slots.ts'

/*
 * Each store that uses the file has a seat, by a lock on one byte far past the content. The header's first word says how many
 * seats have ever been used. After the header, each seat has a notice and a table. A notice holds the store's waits: the time
 * when it was written, a count, and that many pairs of ids.
 */
const FIRST_SEAT_BYTE = 2 ** 32
const FIRST_SLOT_BYTE = 2 ** 33
const MOST_SEATS = 256
const CROWDED = 10_000
const HEADER_BYTES = 4096
const NOTICE_BYTES = 32 * 1024
const FIRST_WAIT = 16
const MOST_WAITS = (NOTICE_BYTES - FIRST_WAIT) / 8
/** A store that waits writes its notice more often than this, so an older one is a killed process's. */
const STALE_MS = 1000
/** A slot is in one of the cells of the bucket that its number gives. A prime spreads even and odd slots alike. */
const BUCKETS = 4093
const CELLS = 8
const TABLE_WORDS = BUCKETS * CELLS
const SEAT_BYTES = NOTICE_BYTES + 4 * TABLE_WORDS

const noticeAt = (seat: number) => HEADER_BYTES + seat * SEAT_BYTES
/** In words. */
const tableAt = (seat: number) => (noticeAt(seat) + NOTICE_BYTES) / 4

/** Empties a seat's table, and maps those of all seats. */
function mapTables(path: string, seat: number): Mapping | undefined {
  const fd = openSync(path, 'r+')
  try {
    // Written rather than left as a hole, since a full disk would otherwise kill the process at its first use of a page.
    const zeros = Buffer.alloc(4 * TABLE_WORDS)
    for (let done = 0; done < zeros.length; )
      done += writeSync(fd, zeros, done, zeros.length - done, 4 * tableAt(seat) + done)
    // The same for the first page, past the word that others may be using.
    writeSync(fd, zeros, 0, 4, 4)
    const mapping = mapFile(fd, 4 * tableAt(MOST_SEATS))
    for (let used = 0; mapping && used <= seat; used = Atomics.load(mapping.words, 0))
      Atomics.compareExchange(mapping.words, 0, used, seat + 1)
    return mapping
  } finally {
    closeSync(fd)
  }
}

/** The cell of the slot's bucket that has `content`. A slot is stored inverted, so that none is 0. */
function cellOf(words: Int32Array, seat: number, slot: number, content: number): number | undefined {
  const first = tableAt(seat) + (slot % BUCKETS) * CELLS
  for (let cell = first; cell < first + CELLS; cell++) if (Atomics.load(words, cell) === content) return cell
  return undefined
}

/**
 * Slots between the threads and processes of one machine. They lie in shared memory, and so need no system call while nobody
 * else has them. Each store lists its slots in a table that it alone writes. It enters a slot there first, and then looks for
 * it in the other tables. So of two that want a slot at once, at least one sees the other and steps back.
 *
 * Where memory cannot be shared there are no tables, and a slot is a lock on a byte of its own.
 */
export class SlotFile implements Slots {
  readonly #fd: number
  readonly #seat: number
  readonly #tables: Mapping | undefined
  readonly #notice: ReleaseNotice
  /** How many seats' tables are known to lie within the file. */
  #present = 0
  #kept = 0
  #closed = false

  /** Undefined, with a warning, if the system cannot lock the file's bytes or every seat is taken. */
  static open(path: string, creation: Creation): SlotFile | undefined {
    const fd = openLockFile(path, creation)
    let file: SlotFile | undefined
    try {
      for (let seat = 0; fd !== undefined && !file && seat < MOST_SEATS; seat++)
        if (byteLock?.tryLock(fd, FIRST_SEAT_BYTE + seat)) file = new SlotFile(path, fd, seat)
    } catch (error) {
      throw systemFault(error, path)
    } finally {
      if (fd !== undefined && !file) closeSync(fd)
    }
    const problem = `Cannot lock a part of ${path}, which ${MOST_SEATS} stores can share at most if they may write it`
    if (!file) warn(`${problem}. So this store's writers conflict with others where they would wait.`)
    return file
  }

  private constructor(path: string, fd: number, seat: number) {
    this.#fd = fd
    this.#seat = seat
    this.#notice = new ReleaseNotice(path)
    this.#tables = mapTables(path, seat)
  }

  get crowded(): boolean {
    return this.#kept >= CROWDED
  }

  tryLock(slot: number, keep = true): boolean {
    if (!this.#take(slot)) return false
    this.#kept++
    if (!keep) this.unlock(slot)
    return true
  }

  unlock(slot: number): void {
    this.#kept--
    this.#free(slot)
  }

  #take(slot: number): boolean {
    if (this.#closed) return true
    const words = this.#tables?.words
    if (!words) return byteLock?.tryLock(this.#fd, FIRST_SLOT_BYTE + slot) ?? true
    const cell = cellOf(words, this.#seat, slot, 0)
    // With its bucket full, the slot still waits for others, but keeps nobody out.
    if (cell !== undefined) Atomics.store(words, cell, ~slot)
    for (let seat = this.#seatsUsed(words) - 1; seat >= 0; seat--) {
      if (seat === this.#seat || cellOf(words, seat, slot, ~slot) === undefined) continue
      if (this.#emptyIfAbandoned(words, seat)) continue
      this.#free(slot)
      return false
    }
    return true
  }

  #free(slot: number): void {
    if (this.#closed) return
    const words = this.#tables?.words
    if (!words) return void byteLock?.unlock(this.#fd, FIRST_SLOT_BYTE + slot)
    const cell = cellOf(words, this.#seat, slot, ~slot)
    if (cell !== undefined) Atomics.store(words, cell, 0)
  }

  taken(): number[] {
    const words = this.#tables?.words
    if (this.#closed || !words) return []
    const slots: number[] = []
    for (let seat = 0, used = this.#seatsUsed(words); seat < used; seat++)
      for (const cell of words.subarray(tableAt(seat), tableAt(seat) + TABLE_WORDS))
        if (cell < 0) slots.push(~cell)
    return slots
  }

  announce(): void {
    if (!this.#closed) this.#notice.send(this.#fd)
  }

  listen(onRelease: () => void): void {
    this.#notice.listen(onRelease)
  }

  exchange(mine: Waits): Waits {
    const waits: Waits = new Map()
    if (this.#closed) return waits
    this.#publish([...mine].slice(0, MOST_WAITS))
    const notice = Buffer.alloc(NOTICE_BYTES)
    for (let seat = 0, { size } = fstatSync(this.#fd); noticeAt(seat) < size; seat++) {
      readSync(this.#fd, notice.fill(0), 0, NOTICE_BYTES, noticeAt(seat))
      if (!(Math.abs(wallClock() - notice.readDoubleLE(0)) < STALE_MS)) continue
      const end = FIRST_WAIT + 8 * Math.min(notice.readUInt32LE(8), MOST_WAITS)
      for (let at = FIRST_WAIT; at < end; at += 8)
        waits.set(notice.readUInt32LE(at), notice.readUInt32LE(at + 4))
    }
    return waits
  }

  close(): void {
    this.#closed = true
    this.#notice.close()
    this.#tables?.close()
    closeSync(this.#fd)
  }

  #seatsUsed(words: Int32Array): number {
    const used = Atomics.load(words, 0)
    // After a power cut the first word may promise more than the file has.
    if (used > this.#present)
      this.#present = Math.min(Math.floor((fstatSync(this.#fd).size - HEADER_BYTES) / SEAT_BYTES), MOST_SEATS)
    return Math.min(used, this.#present)
  }

  /** Empties a seat's table if its store has ended, while no other can take the seat. */
  #emptyIfAbandoned(words: Int32Array, seat: number): boolean {
    if (!byteLock?.tryLock(this.#fd, FIRST_SEAT_BYTE + seat)) return false
    words.fill(0, tableAt(seat), tableAt(seat) + TABLE_WORDS)
    byteLock?.unlock(this.#fd, FIRST_SEAT_BYTE + seat)
    return true
  }

  #publish(waits: [number, number][]): void {
    const notice = Buffer.alloc(FIRST_WAIT + 8 * waits.length)
    notice.writeDoubleLE(wallClock(), 0)
    notice.writeUInt32LE(waits.length, 8)
    for (const [at, id] of waits.flat().entries()) notice.writeUInt32LE(id, FIRST_WAIT + 4 * at)
    writeSync(this.#fd, notice, 0, notice.length, noticeAt(this.#seat))
  }
}
