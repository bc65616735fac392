import { closeSync, fstatSync, readSync, writeSync } from 'node:fs'
import { wallClock } from '../clock.ts'
import { systemFault, warn } from '../errors.ts'
import { loadByteLock } from './byte-lock.ts'
import { ReleaseNotice } from './release-notice.ts'
import { type Creation, openLockFile } from './side-file.ts'
import { SlotTable, TABLE_BYTES } from './slot-table.ts'
import type { Slots, Waits } from './slots.ts'

/*
 * Each store that uses the file has a seat, by a lock on one byte far past the content. After a header, each seat has a
 * notice and a table. A notice holds the store's waits: the time when it was written, a count, and that many pairs of ids.
 * Where memory cannot be shared there are no tables, and a slot is a lock on a byte of its own.
 */
const FIRST_SEAT_BYTE = 2 ** 32
const FIRST_SLOT_BYTE = 2 ** 33
const MOST_SEATS = 256
const HEADER_BYTES = 4096
const NOTICE_BYTES = 32 * 1024
const FIRST_WAIT = 16
const MOST_WAITS = (NOTICE_BYTES - FIRST_WAIT) / 8
/** A store that waits writes its notice more often than this, so an older one is a killed process's. */
const STALE_MS = 1000

const byteLock = loadByteLock()
const noticeAt = (seat: number) => HEADER_BYTES + seat * (NOTICE_BYTES + TABLE_BYTES)

/** Slots between the threads and processes of one machine. */
export class SlotFile implements Slots {
  readonly capacity = 10_000
  readonly #fd: number
  readonly #seat: number
  readonly #table: SlotTable | undefined
  readonly #notice: ReleaseNotice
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
    this.#table = SlotTable.open(path, {
      mine: seat,
      most: MOST_SEATS,
      tableAt: (other) => noticeAt(other) + NOTICE_BYTES,
      present: () => Math.floor((fstatSync(fd).size - HEADER_BYTES) / (NOTICE_BYTES + TABLE_BYTES)),
      ifAbandoned(other, work) {
        if (!byteLock?.tryLock(fd, FIRST_SEAT_BYTE + other)) return false
        work()
        byteLock.unlock(fd, FIRST_SEAT_BYTE + other)
        return true
      },
    })
  }

  tryLock(slot: number): boolean {
    if (this.#closed) return true
    return this.#table?.tryLock(slot) ?? byteLock?.tryLock(this.#fd, FIRST_SLOT_BYTE + slot) ?? true
  }

  unlock(slot: number): void {
    if (this.#closed) return
    if (this.#table) this.#table.unlock(slot)
    else byteLock?.unlock(this.#fd, FIRST_SLOT_BYTE + slot)
  }

  taken(): number[] {
    return this.#closed ? [] : (this.#table?.taken() ?? [])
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
    this.#table?.close()
    closeSync(this.#fd)
  }

  #publish(waits: [number, number][]): void {
    const notice = Buffer.alloc(FIRST_WAIT + 8 * waits.length)
    notice.writeDoubleLE(wallClock(), 0)
    notice.writeUInt32LE(waits.length, 8)
    for (const [at, id] of waits.flat().entries()) notice.writeUInt32LE(id, FIRST_WAIT + 4 * at)
    writeSync(this.#fd, notice, 0, notice.length, noticeAt(this.#seat))
  }
}
