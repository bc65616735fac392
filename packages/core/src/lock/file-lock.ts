import { closeSync, fstatSync, statSync } from 'node:fs'
import { type Awaitable, ignore } from '../awaitable.ts'
import { clearTimeout, performance, setTimeout, sleep } from '../clock.ts'
import { systemFault } from '../errors.ts'
import { flock } from './flock.ts'
import { pulseHasStopped, readNote, writeNote, writePulse } from './holder.ts'
import type { Mode } from './read-write-lock.ts'
import { ReleaseNotice } from './release-notice.ts'
import { type Creation, openLockFile } from './side-file.ts'

const POLL_MS = 1
/** How often a holder looks for waiters, and so how long its turn lasts once there is one. */
const TURN_MS = 2
const GAP_MS = 1
/** How long new readers are held back for the sake of that gap. */
const DRAIN_MS = 20

const MAY_BE_MISSING = { throwIfNoEntry: false }

type Place = 'first' | 'stand-in' | undefined

/**
 * The lock between threads and processes: `flock` on the lock file, as Flask-Shelve takes it.
 *
 * `flock` is not fair, so everyone first passes a turnstile, a second file that a waiter keeps locked
 * until it has the real lock. A holder learns that someone waits by finding the turnstile taken, and
 * must then queue behind that waiter. Waiting is by polling, because a blocking call would occupy a
 * thread of libuv's pool and could not be cancelled.
 *
 * The first in line shows its pulse in that file at each poll. If the pulse stops, as when its process is stopped, the
 * next waiter stands in for it, and shows its own.
 *
 * One acquisition at a time: the read-write lock above makes it for the whole store.
 */
export class FileLock {
  /** After this many milliseconds without a gap, one is left for programs that do not queue, such as Python. */
  busyLimit = 1000
  readonly #path: string
  readonly #creation: Creation
  #file: number | undefined
  #inode: number | undefined
  #turnstile: number | undefined
  readonly #notice: ReleaseNotice
  #wake = ignore
  #exclusive = false
  #awaited = false
  #checkedAt = 0
  #busySince = 0
  #releasedAt = -Infinity
  #owesGap = false

  constructor(path: string, creation: Creation) {
    this.#path = path
    this.#creation = creation
    this.#notice = new ReleaseNotice(path)
  }

  acquire(mode: Mode, wait: { readonly signal: AbortSignal }): Awaitable<void> {
    // Whoever came after the file was deleted or moved has made a new one, and would not see a lock on the old.
    if (this.#file === undefined || statSync(this.#path, MAY_BE_MISSING)?.ino !== this.#inode) this.#open()
    this.#turnstile ??= openLockFile(`${this.#path}-queue`, this.#creation)
    this.#exclusive = mode === 'write'
    const file = this.#file
    if (file === undefined) {
      // No writer has made a lock file, so there is nobody for a reader to wait for.
      if (mode === 'read') return
      throw systemFault({ code: 'EACCES', toString: () => 'it cannot be created' }, this.#path)
    }
    const now = performance.now()
    if (now - this.#releasedAt >= GAP_MS) this.#noteGap(now)
    if (this.#owesGap) return this.#wait(file, wait.signal, undefined)
    const place = this.#enterTurnstile()
    // That waiter may have come too late to be told of our release.
    if (!place && now - this.#releasedAt < POLL_MS) this.#notice.send(file)
    return place && this.#take(file) ? undefined : this.#wait(file, wait.signal, place)
  }

  /** Whether the holder should let go once its current work is done. */
  contended(): boolean {
    const now = performance.now()
    if (!this.#awaited && now - this.#checkedAt >= TURN_MS) this.#lookForWaiter(now)
    const overdue = now - this.#busySince - this.busyLimit
    // A long reader would keep every other reader out, so give up on the gap and try again later.
    if (!this.#exclusive && overdue > DRAIN_MS) this.#noteGap(now)
    else this.#owesGap = overdue > 0
    if (this.#awaited && !this.#exclusive) this.#lookForWaiter(now)
    return this.#awaited || this.#owesGap
  }

  /** Whether another store waits for the lock. */
  awaited(): boolean {
    this.#lookForWaiter(performance.now())
    return this.#awaited
  }

  release(): void {
    if (this.#file === undefined) return
    if (this.#exclusive && this.#turnstile !== undefined) writeNote(this.#turnstile, 'free')
    flock.unlock(this.#file)
    this.#releasedAt = performance.now()
    this.#owesGap = this.#releasedAt - this.#busySince > this.busyLimit
    if (!this.#awaited && this.#releasedAt - this.#checkedAt >= POLL_MS) this.#lookForWaiter(this.#releasedAt)
    if (this.#awaited) this.#notice.send(this.#file)
  }

  holder(): string {
    const note = this.#turnstile === undefined ? undefined : readNote(this.#turnstile)
    return note ?? `a reader or another program holds ${this.#path}`
  }

  close(): void {
    this.#notice.close()
    for (const fd of [this.#file, this.#turnstile]) if (fd !== undefined) closeSync(fd)
    this.#file = this.#turnstile = undefined
  }

  #open(): void {
    this.close()
    this.#file = openLockFile(this.#path, this.#creation)
    this.#inode = this.#file === undefined ? undefined : fstatSync(this.#file).ino
  }

  #noteGap(now: number): void {
    this.#busySince = now
    this.#owesGap = false
  }

  #enterTurnstile(): Place {
    const turnstile = this.#turnstile
    if (turnstile === undefined || flock.tryLock(turnstile, 'exclusive')) return 'first'
    return pulseHasStopped(turnstile) ? 'stand-in' : undefined
  }

  #lookForWaiter(now: number): void {
    this.#checkedAt = now
    const place = this.#enterTurnstile()
    if (place === 'first' && this.#turnstile !== undefined) flock.unlock(this.#turnstile)
    this.#awaited = !place
  }

  #take(file: number): boolean {
    if (!flock.tryLock(file, this.#exclusive ? 'exclusive' : 'shared')) return false
    this.#awaited = false
    this.#checkedAt = performance.now()
    if (this.#turnstile === undefined) return true
    flock.unlock(this.#turnstile)
    if (this.#exclusive) writeNote(this.#turnstile, 'holding')
    return true
  }

  async #wait(file: number, signal: AbortSignal, taken: Place): Promise<void> {
    const turnstile = this.#turnstile
    let place = taken
    let shown = false
    try {
      while (this.#owesGap && performance.now() - this.#releasedAt < GAP_MS) await sleep(GAP_MS)
      for (;;) {
        signal.throwIfAborted()
        this.#noteGap(performance.now())
        if (place !== 'first') place = this.#enterTurnstile() ?? place
        if (place && this.#take(file)) return
        if (place && turnstile !== undefined) {
          writePulse(turnstile, 'now')
          shown = true
        }
        await this.#pause()
      }
    } catch (error) {
      if (place && turnstile !== undefined) flock.unlock(turnstile)
      throw error
    } finally {
      if (shown && turnstile !== undefined) writePulse(turnstile, place === 'first' ? 'none' : 'stopped')
    }
  }

  /** Until the next poll, or sooner if a holder that lets go touches the lock file. */
  #pause(): Promise<void> {
    this.#notice.listen(() => this.#wake())
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS)
      this.#wake = () => resolve(clearTimeout(timer))
    })
  }
}
