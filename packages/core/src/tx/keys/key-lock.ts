import { type Awaitable, after } from '../../awaitable.ts'
import { performance } from '../../clock.ts'
import type { Key } from '../../kv/keys.ts'
import type { List } from '../../list.ts'
import { STALLED_MS } from '../../lock/claimant.ts'
import { ID_BITS, type Slots, slotOf, turnstileOf } from '../../lock/slots.ts'
import type { KeyLocks } from './key-locks.ts'
import type { Locker } from './locker.ts'

/** How often a store that keeps a key looks for waiters in other stores, and so how long its turn lasts once there is one. */
const TURN_MS = 2
const PROBE_MS = 10
const PASSING_MS = 500

/** Keys are locked by this hash, in its order. Two keys that share one merely wait for each other. */
export function idOf(key: Key): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193)
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> (32 - ID_BITS)
}

export type Wanted = { id: number; key: Key }

/**
 * The lock of one key. Within the store it has a holder and a queue. The holder must also `claim` it from other stores.
 *
 * - The store keeps the key from others until the writes of its last holder are durable, since they cannot read those
 *   sooner. The next holder in this store can, and so takes over at once.
 * - A store that waits for the key keeps a second slot, the turnstile. The store that has the key finds that taken,
 *   lets go, and cannot get past the turnstile before the waiter has had its turn.
 * - If the key stays free though the turnstile is taken, that waiter has stalled, as in a stopped process. It is then
 *   passed by for a while.
 * - While slots are crowded, a key that nobody else seems to want waits for other stores, but is not kept from them.
 */
export class KeyLock {
  readonly id: number
  holder: Locker | undefined
  /** The key, once the holder has it for the rest of its transaction. Undefined while it may yet give it up. */
  keptAs: Key | undefined
  queue: List<Locker> | undefined
  /** The batch that has the writes of its last holder. */
  batch: { readonly done: boolean } | undefined
  readonly #locks: KeyLocks
  readonly #slot: number
  readonly #turnstile: number
  #state: 'free' | 'refused' | 'first in line' | 'claimed' | 'awaited' = 'free'
  #attempt: Promise<boolean> | undefined
  #lookedAt = 0
  /** While it is turned away at the turnstile: when it last looked at the key, and since when it has always found it free. */
  #probedAt: number | undefined
  #freeSince: number | undefined

  constructor(id: number, locks: KeyLocks) {
    this.id = id
    this.#locks = locks
    this.#slot = slotOf(id)
    this.#turnstile = turnstileOf(id)
  }

  get undurable(): boolean {
    return this.batch !== undefined && !this.batch.done
  }

  /** Whether the store keeps it from other stores. */
  get claimed(): boolean {
    return this.#state === 'claimed' || this.#state === 'awaited'
  }

  /** One attempt to have the key from other stores. */
  claim(): Awaitable<boolean> {
    const { slots } = this.#locks
    if (!slots) return true
    if (this.#state === 'claimed') this.#lookForWaiter(slots)
    if (this.#state === 'claimed') return true
    if (this.#state === 'awaited') {
      if (this.undurable) return false
      this.unclaim()
      this.#state = 'refused'
    }
    return this.#attempt ?? this.#try(slots)
  }

  unclaim(): void {
    const { slots } = this.#locks
    if (this.claimed || this.#attempt) slots?.unlock(this.#slot)
    if (this.#state === 'first in line' || this.#attempt) slots?.unlock(this.#turnstile)
    if (this.#state === 'awaited') slots?.announce?.()
    this.#attempt = this.#probedAt = this.#freeSince = undefined
    this.#state = 'free'
  }

  #try(slots: Slots): Awaitable<boolean> {
    const now = performance.now()
    const { passed } = this.#locks
    const passing = this.#state !== 'first in line' && now < (passed.get(this.id) ?? 0)
    // Most keys are free and wanted by nobody, and for those the turnstile would double the cost.
    if (passing || (this.#state === 'free' && !this.#locks.hadLately(this.id))) {
      const keep = passing || this.queue !== undefined || this.undurable || !slots.crowded
      return this.#whenAnswered(
        slots.tryLock(this.#slot, keep),
        (locked) => this.#become(!locked ? 'refused' : keep ? 'claimed' : 'free') || locked,
      )
    }
    const probes = now - (this.#probedAt ?? now) >= PROBE_MS
    const first = this.#state === 'first in line' || slots.tryLock(this.#turnstile)
    // Asking for both at once saves a round trip, but a waiter that kept doing so would be in the way of the first in line.
    const asks = probes || first === true || (first !== false && this.#state === 'free')
    const locked = asks && slots.tryLock(this.#slot)
    const answers =
      first instanceof Promise || locked instanceof Promise ? Promise.all([first, locked]) : [first, locked]
    return this.#whenAnswered(answers, ([isFirst, isLocked]) => {
      if (isFirst) passed.delete(this.id)
      if (isFirst) this.#probedAt = this.#freeSince = undefined
      else if (probes && this.#foundStalled(isLocked === true, now)) return this.#become('claimed')
      else this.#probedAt ??= now
      if (isLocked) slots.unlock(isFirst ? this.#turnstile : this.#slot)
      return this.#become(!isFirst ? 'refused' : isLocked ? 'claimed' : 'first in line')
    })
  }

  #foundStalled(free: boolean, now: number): boolean {
    const { passed } = this.#locks
    this.#probedAt = now
    this.#freeSince = free ? (this.#freeSince ?? now) : undefined
    // The store that passed last waits longer, so that the others get a turn.
    if (now - (this.#freeSince ?? now) < (passed.has(this.id) ? 2 : 1) * STALLED_MS) {
      if (!free) passed.delete(this.id)
      return false
    }
    passed.set(this.id, now + PASSING_MS)
    return true
  }

  /** An answer that comes after `unclaim` is ignored. */
  #whenAnswered<T>(answer: Awaitable<T>, conclude: (answer: T) => boolean): Awaitable<boolean> {
    if (!(answer instanceof Promise)) return conclude(answer)
    const attempt: Promise<boolean> = answer.then(
      (value) => this.#attempt === attempt && conclude(value),
      (error) => {
        if (this.#attempt === attempt) this.unclaim()
        throw error
      },
    )
    this.#attempt = attempt
    return attempt
  }

  #become(state: 'free' | 'refused' | 'first in line' | 'claimed'): boolean {
    this.#attempt = undefined
    this.#state = state
    if (state !== 'claimed') return false
    this.#lookedAt = performance.now()
    return true
  }

  /** Where the answer takes a round trip, it counts from the next holder on. */
  #lookForWaiter(slots: Slots): void {
    const now = performance.now()
    if (now - this.#lookedAt < TURN_MS || now < (this.#locks.passed.get(this.id) ?? 0)) return
    this.#lookedAt = Number.POSITIVE_INFINITY
    const free = slots.tryLock(this.#turnstile)
    after(free instanceof Promise ? free.catch(() => false) : free, (nobody) => {
      if (nobody) slots.unlock(this.#turnstile)
      else if (this.#state === 'claimed') this.#state = 'awaited'
      this.#lookedAt = performance.now()
    })
  }
}
