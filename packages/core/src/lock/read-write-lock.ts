import type { Awaitable } from '../awaitable.ts'
import { lockChannel } from '../channels.ts'
import { clearTimeout, performance, setTimeout, wallClock } from '../clock.ts'
import { fault } from '../errors.ts'
import { type Link, List } from '../list.ts'
import { type Claimant, LONG_WAIT_MS, ownWait, warnOfOwnWait } from './claimant.ts'

export type Mode = 'read' | 'write'

export interface Wait {
  readonly signal: AbortSignal
  /** What those who are queued in this process will read first, as of each call. */
  readonly firstReads?: () => string[]
}

/** The lock that other threads, processes and hosts see. A `T` stands for one tenure: one spell of holding it. */
export interface OuterLock<T> {
  /** What is locked, for messages. */
  readonly location: string
  /** Waits until it succeeds or is aborted. */
  lock(mode: Mode, wait: Wait): Awaitable<T>
  unlock(tenure: T): void
  /** True once no more holders should be let in, because someone outside is due a turn. */
  contended(tenure: T): boolean
  /** Whether someone outside is known to be waiting. */
  awaited(tenure: T): boolean
  /** Who keeps us waiting, as a clause of a sentence. */
  holder(): string
}

/** Work that writers leave behind. The outer lock is kept until it is done. */
export interface Unfinished {
  /** Undefined if there is none. */
  readonly latest: object | undefined
  readonly full: boolean
}

interface Waiter<T> {
  mode: Mode
  claimant: Claimant
  since: number
  examined: boolean
  resolve(tenure: T): void
  reject(reason: unknown): void
}

export interface Limits {
  readonly lockTimeout: number
  readonly maxWaiting: number
}

const RECHECK_MS = 5
/** How often long waits are looked for. */
const EXAMINE_MS = 100
const MOST_READ_AHEAD = 1000

/**
 * Many readers or one writer, strictly in order of arrival.
 *
 * Holders in a row share one tenure of the outer lock: readers a shared one, writers an exclusive one.
 * A tenure ends as soon as it has no holder and no unfinished work and cannot serve the next in line, so an
 * idle store holds nothing. Each tenure serves at least one holder, however contended it is.
 */
export class ReadWriteLock<T extends object> {
  /** Whether a writer holds it. */
  writing = false
  /** The attempt on the outer lock that is under way. With nobody waiting it is abandoned, and resolves once it has let go. */
  acquiring: Promise<void> | undefined
  readonly #outer: OuterLock<T>
  readonly #unfinished: Unfinished
  readonly #limits: Limits
  readonly #waiters = new List<Waiter<T>>()
  #tenure: T | undefined
  #mode: Mode = 'read'
  #served = false
  #retired = false
  /** It serves one attempt on the outer lock after another, until one is abandoned. */
  #wait: AbortController & Wait = this.#newWait()
  #holders = 0
  #latest: Claimant | undefined
  #heldSince = 0
  #awaitedOutsideSince: number | undefined
  #deadline: NodeJS.Timeout | undefined
  #recheck: NodeJS.Timeout | undefined

  constructor(outer: OuterLock<T>, unfinished: Unfinished, limits: Limits) {
    this.#outer = outer
    this.#unfinished = unfinished
    this.#limits = limits
  }

  /** For a holder that asks now and then: since when the longest waiter, here or outside, is known to have waited. */
  awaitedSince(now: number): number | undefined {
    this.#awaitedOutsideSince =
      this.#tenure && this.#outer.awaited(this.#tenure) ? (this.#awaitedOutsideSince ?? now) : undefined
    const inside = this.#waiters.first?.value.since
    return inside === undefined
      ? this.#awaitedOutsideSince
      : Math.min(inside, this.#awaitedOutsideSince ?? inside)
  }

  acquire(mode: Mode, claimant: Claimant): Awaitable<T> {
    if (this.#waiters.size === 0) {
      const fresh = !this.#tenure && !this.acquiring
      if (fresh) this.#beginTenure(mode)
      if (this.#tenure && (fresh || this.#admits(this.#tenure, mode))) {
        this.#admit(claimant)
        return this.#tenure
      }
    }
    const { maxWaiting } = this.#limits
    if (this.#waiters.size >= maxWaiting) {
      const problem = `${maxWaiting} others are waiting for the lock on ${this.#outer.location}`
      throw fault('LOCK_TIMEOUT', `${problem}: ${this.#holder()}. Try again later, or raise maxWaiting.`)
    }
    return new Promise((resolve, reject) => {
      const link = this.#waiters.push({
        mode,
        claimant,
        since: performance.now(),
        examined: false,
        resolve,
        reject,
      })
      claimant.cancel = this.#cancel.bind(this, link)
      this.advance()
    })
  }

  release(): void {
    if (--this.#holders === 0) this.#latest = undefined
    this.writing = false
    this.advance()
  }

  /** Lets nobody else into the current tenure. */
  retire(): void {
    this.#retired = true
  }

  dismissAll(reason: unknown): void {
    while (this.#waiters.first) this.#dismiss(this.#waiters.first, reason)
    this.advance()
  }

  /** Grants what can be granted. Call it whenever unfinished work ends. */
  advance(): void {
    for (;;) {
      const next = this.#waiters.first
      const tenure = this.#tenure
      if (tenure && next && this.#admits(tenure, next.value.mode)) {
        this.#leave(next, 'acquired')
        this.#admit(next.value.claimant)
        next.value.resolve(tenure)
      } else if (tenure && this.#holders === 0 && !this.#unfinished.latest) {
        this.#tenure = undefined
        this.#outer.unlock(tenure)
      } else if (!tenure && next && !this.acquiring) {
        try {
          this.#beginTenure(next.value.mode)
        } catch (error) {
          this.#dismiss(next, error)
        }
      } else break
    }
    if (this.#waiters.first || this.#deadline || this.acquiring) this.#setTimers()
  }

  #admits(tenure: T, mode: Mode): boolean {
    if (mode !== this.#mode || this.#retired) return false
    if (mode === 'write' && (this.#holders > 0 || this.#unfinished.full)) return false
    return !this.#served || !this.#outer.contended(tenure)
  }

  #admit(claimant: Claimant): void {
    if (this.#holders++ === 0) this.#heldSince = wallClock()
    this.#latest = claimant
    this.writing = this.#mode === 'write'
    this.#served = true
  }

  #beginTenure(mode: Mode): void {
    if (this.#wait.signal.aborted) this.#wait = this.#newWait()
    const tenure = this.#outer.lock(mode, this.#wait)
    this.#mode = mode
    this.#served = this.#retired = false
    this.#awaitedOutsideSince = undefined
    if (!(tenure instanceof Promise)) {
      this.#tenure = tenure
      return
    }
    this.acquiring = tenure.then(
      (acquired) => {
        this.acquiring = undefined
        this.#tenure = acquired
        this.advance()
      },
      (error) => {
        this.acquiring = undefined
        if (this.#wait.signal.aborted) this.advance()
        else this.dismissAll(error)
      },
    )
  }

  #newWait(): AbortController & Wait {
    return Object.assign(new AbortController(), { firstReads: () => this.#firstReads() })
  }

  #firstReads(): string[] {
    const keys: string[] = []
    let link = this.#waiters.first
    for (let seen = 0; link && Math.max(seen++, keys.length) < MOST_READ_AHEAD; link = link.next)
      keys.push(...(link.value.claimant.firstReads?.slice(0, MOST_READ_AHEAD) ?? []))
    return keys
  }

  #leave(link: Link<Waiter<T>>, outcome: 'acquired' | 'dismissed'): void {
    const { mode, claimant, since } = link.value
    this.#waiters.remove(link)
    claimant.cancel = undefined
    if (!lockChannel.hasSubscribers) return
    const duration = performance.now() - since
    lockChannel.publish({
      location: this.#outer.location,
      mode,
      duration,
      acquired: outcome === 'acquired',
    })
  }

  #cancel(link: Link<Waiter<T>>, reason: unknown): void {
    this.#dismiss(link, reason)
    this.advance()
  }

  #dismiss(link: Link<Waiter<T>>, reason: unknown): void {
    this.#leave(link, 'dismissed')
    link.value.reject(reason)
  }

  // Everyone waits equally long at most, so one timer, for the first in line, serves them all.
  #setTimers(): void {
    const next = this.#waiters.first?.value
    if (!next) {
      if (this.acquiring) this.#wait.abort()
      clearTimeout(this.#deadline)
      this.#deadline = undefined
      return
    }
    if (!this.#deadline) {
      const left = next.since + this.#limits.lockTimeout - performance.now()
      this.#deadline = setTimeout(() => this.#expire(), Math.min(Math.max(left, 1), EXAMINE_MS))
    }
    // Another process may stop waiting without telling us, so a reader that is held back for its sake asks again.
    if (this.#tenure && this.#mode === 'read' && next.mode === 'read' && !this.#recheck) {
      this.#recheck = setTimeout(() => {
        this.#recheck = undefined
        this.advance()
      }, RECHECK_MS)
    }
  }

  #expire(): void {
    this.#deadline = undefined
    const { lockTimeout } = this.#limits
    const now = performance.now()
    const lock = `the lock on ${this.#outer.location}`
    let usual: string | undefined
    for (let link = this.#waiters.first; link; ) {
      const [{ value: waiter, next }, waited] = [link, now - link.value.since]
      if (waited >= lockTimeout) {
        usual ??= `${this.#holder()}. Keep slow work outside transactions, or raise lockTimeout.`
        const reason = ownWait(waiter.claimant) ?? usual
        this.#dismiss(
          link,
          fault('LOCK_TIMEOUT', `Gave up after ${lockTimeout} ms of waiting for ${lock}: ${reason}`),
        )
      } else if (waited < LONG_WAIT_MS) break
      else if (!waiter.examined) warnOfOwnWait(waiter.claimant, lock)
      waiter.examined = true
      link = next
    }
    this.advance()
  }

  #holder(): string {
    if (!this.#latest) return this.#tenure ? 'a commit of this process is under way' : this.#outer.holder()
    const who = this.#mode === 'write' ? this.#latest.label : `reading (last by ${this.#latest.label})`
    return `${who} in this process has held it since ${new Date(this.#heldSince).toISOString()}`
  }
}
