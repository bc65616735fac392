import type { Awaitable } from '../awaitable.ts'

/** For the id of a key that is locked, the id of the key that its holder is waiting for. */
export type Waits = Map<number, number>

/** The ids of keys are below 2 to this power, and slots below twice that. */
export const ID_BITS = 30

/** Each id has two slots: its own, and a turnstile that is kept by a store that waits for it. */
export const slotOf = (id: number): number => 2 * id
export const turnstileOf = (id: number): number => 2 * id + 1
export const idOfSlot = (slot: number): number => slot >>> 1

/**
 * Numbered locks that other stores, threads, processes and hosts see, and that end with their process.
 * They only spare transactions a conflict, so a slot may be lost without notice.
 */
export interface Slots {
  /** Whether so many are kept that the rest of the room should be left for keys that several want. */
  readonly crowded: boolean
  /** Never waits for a holder. Without `keep`, it only tells whether the slot is free. */
  tryLock(slot: number, keep?: boolean): Awaitable<boolean>
  /** Also withdraws an attempt that is under way. */
  unlock(slot: number): void
  /** The slots that anyone has now, as far as that can be known. It may give more. */
  taken(): Awaitable<number[]>
  /** Tells the stores that `listen` that a slot which one of them wants is free, so that they need not wait to poll. */
  announce?(): void
  listen?(onRelease: () => void): void
  /** Publishes this store's waits in the place of its earlier ones, and gives those of all stores. */
  exchange(mine: Waits): Awaitable<Waits>
}
