import { closeSync, fstatSync, readSync, writeSync } from 'node:fs'
import { warn } from '../errors.ts'
import { loadByteLock } from './byte-lock.ts'
import { openLockFile } from './file-lock.ts'
import { ID_BITS, type Slots, type Waits } from './slots.ts'

/*
 * A slot is a lock on one byte of the file, far past its content. The content is a row of notices, one for each store
 * that has had waits to publish. A notice has the time when it was written, a count, and that many pairs of ids.
 */
const FIRST_SLOT = 2 ** 32
/** A store owns a notice by keeping the slot of this number plus the notice's. */
const FIRST_NOTICE_SLOT = 2 ** (ID_BITS + 1)
const NOTICE_BYTES = 32 * 1024
const HEADER_BYTES = 16
const MOST_WAITS = (NOTICE_BYTES - HEADER_BYTES) / 8
/** A store that waits writes its notice more often than this, so an older one is a killed process's. */
const STALE_MS = 1000

const byteLock = loadByteLock()

/** Slots between the threads and processes of one machine. */
export class SlotFile implements Slots {
  /** The kernel searches a file's locks one by one. */
  readonly capacity = 10_000
  readonly #path: string
  readonly #fd: number | undefined
  #notice: number | undefined
  #warned = false

  constructor(path: string, mode: number) {
    this.#path = path
    this.#fd = openLockFile(path, mode)
  }

  tryLock(slot: number): boolean {
    const locked = this.#fd === undefined ? undefined : byteLock?.tryLock(this.#fd, FIRST_SLOT + slot)
    if (locked !== undefined) return locked
    if (!this.#warned)
      warn(
        `Cannot lock parts of ${this.#path}, so writers in different processes conflict where they would wait.`,
      )
    this.#warned = true
    return true
  }

  unlock(slot: number): void {
    if (this.#fd !== undefined) byteLock?.unlock(this.#fd, FIRST_SLOT + slot)
  }

  exchange(mine: Waits): Waits {
    const waits: Waits = new Map()
    if (this.#fd === undefined) return waits
    this.#publish(this.#fd, [...mine].slice(0, MOST_WAITS))
    const notice = Buffer.alloc(NOTICE_BYTES)
    for (let start = 0, { size } = fstatSync(this.#fd); start < size; start += NOTICE_BYTES) {
      readSync(this.#fd, notice.fill(0), 0, NOTICE_BYTES, start)
      if (!(Math.abs(Date.now() - notice.readDoubleLE(0)) < STALE_MS)) continue
      const end = HEADER_BYTES + 8 * Math.min(notice.readUInt32LE(8), MOST_WAITS)
      for (let at = HEADER_BYTES; at < end; at += 8)
        waits.set(notice.readUInt32LE(at), notice.readUInt32LE(at + 4))
    }
    return waits
  }

  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd)
  }

  #publish(fd: number, waits: [number, number][]): void {
    for (let free = 0; this.#notice === undefined; free++)
      if (this.tryLock(FIRST_NOTICE_SLOT + free)) this.#notice = free
    const notice = Buffer.alloc(HEADER_BYTES + 8 * waits.length)
    notice.writeDoubleLE(Date.now(), 0)
    notice.writeUInt32LE(waits.length, 8)
    for (const [at, id] of waits.flat().entries()) notice.writeUInt32LE(id, HEADER_BYTES + 4 * at)
    writeSync(fd, notice, 0, notice.length, this.#notice * NOTICE_BYTES)
  }
}
