import { type Awaitable, after, attempt, ignore } from '../../awaitable.ts'
import { clearInterval, performance, setInterval } from '../../clock.ts'
import { type Link, List } from '../../list.ts'
import type { Limits } from '../../lock/read-write-lock.ts'
import { idOfSlot, type Slots, type Waits } from '../../lock/slots.ts'
import { KeyLock, type Wanted } from './key-lock.ts'
import type { Locker } from './locker.ts'

const TICK_MS = 25
/** Longer than a waiter in another store takes to notice that a key is free. */
const LATELY_MS = 25
const LATELY_PLACES = 1024

/**
 * The key locks of one store, and the search for deadlocks among those who wait for them.
 *
 * A deadlock is a cycle of keys, each kept by a transaction that waits for the next. One within the store is found by
 * the wait that closes it. For the others, each store publishes its waits at every tick. The victim is the transaction that
 * waits for the cycle's smallest id. So every cycle has one victim, and it is never one that takes its keys in order.
 */
export class KeyLocks {
  readonly slots: Slots | undefined
  readonly location: string
  readonly limits: Limits
  /** The ids whose turnstiles are kept by waiters that have stalled, and until when each is passed by. */
  readonly passed: Map<number, number> = new Map()
  readonly #locks = new Map<number, KeyLock>()
  /** Locks that were released before their holders' writes were durable. */
  #undurable: KeyLock[] = []
  /** The ids that were let go last, each in the place that its low bits give, and after each the time. */
  readonly #lately: Float64Array
  readonly #waiting = new List<Locker>()
  #ticker: NodeJS.Timeout | undefined
  #exchanging: Promise<void> | undefined
  #published = false

  constructor(slots: Slots | undefined, location: string, limits: Limits) {
    this.slots = slots
    this.location = location
    this.limits = limits
    this.#lately = new Float64Array(slots ? 2 * LATELY_PLACES : 0)
  }

  get full(): boolean {
    return this.#waiting.size >= this.limits.maxWaiting
  }

  /** Whether the store had the key so lately that a waiter may not have noticed its release yet. */
  hadLately(id: number): boolean {
    const at = 2 * (id % LATELY_PLACES)
    return this.#lately[at] === id && performance.now() - (this.#lately[at + 1] ?? 0) < LATELY_MS
  }

  /** Every key that is locked, here or elsewhere. Only this store's have their names. */
  allLocked(): Awaitable<Wanted[]> {
    return after(this.slots?.taken() ?? [], (slots) =>
      [...this.#locks.keys(), ...slots.map(idOfSlot)].map((id) => ({
        id,
        key: this.#locks.get(id)?.keptAs ?? '*',
      })),
    )
  }

  holderOf(id: number): Locker | undefined {
    return this.#locks.get(id)?.holder
  }

  /** Whoever calls this must hold the lock, or join its queue, at once. */
  lockOf(id: number): KeyLock {
    let lock = this.#locks.get(id)
    if (!lock) {
      lock = new KeyLock(id, this)
      this.#locks.set(id, lock)
    }
    return lock
  }

  /** Passes a lock to the next in its queue. `batch` has what its holder wrote or read, if that is not durable. */
  release(lock: KeyLock, batch: KeyLock['batch']): void {
    if (batch && !batch.done && batch !== lock.batch) {
      lock.batch = batch
      this.#undurable.push(lock)
    }
    lock.holder = lock.keptAs = undefined
    const next = lock.queue?.first
    lock.queue?.remove(next)
    if (next) next.value.grant(lock)
    else this.#dropIfUnused(lock)
  }

  /** Call it whenever a batch is done. */
  settled(): void {
    const locks = this.#undurable
    if (locks.length === 0) return
    this.#undurable = locks.filter((lock) => lock.undurable)
    for (const lock of locks) {
      lock.holder?.wakeFor(lock)
      this.#dropIfUnused(lock)
    }
  }

  beginWait(locker: Locker): Link<Locker> {
    this.slots?.listen?.(this.#wakePollers)
    this.#ticker ??= setInterval(() => this.#tick(), TICK_MS)
    return this.#waiting.push(locker)
  }

  endWait(link: Link<Locker>): void {
    this.#waiting.remove(link)
    if (this.#waiting.size > 0) return
    clearInterval(this.#ticker)
    this.#ticker = undefined
    this.#exchange()
  }

  /** The victim of the deadlock that `locker` is part of, if there is one and its victim is in this store. */
  victimOf(locker: Locker, elsewhere?: Waits): Locker | undefined {
    const waiters = new Map<number, Locker | undefined>()
    let waiter: Locker | undefined = locker
    for (let id = locker.wanted?.id; id !== undefined && !waiters.has(id); ) {
      waiters.set(id, waiter)
      const lock = this.#locks.get(id)
      waiter = lock?.keptAs === undefined ? undefined : lock.holder
      if (waiter === locker) return waiters.get(Math.min(...waiters.keys()))
      id = waiter ? waiter.wanted?.id : elsewhere?.get(id)
    }
    return undefined
  }

  #dropIfUnused(lock: KeyLock): void {
    if (lock.holder || lock.undurable || this.#locks.get(lock.id) !== lock) return
    this.#locks.delete(lock.id)
    // The Map's old tables keep the lock alive until a full collection, and that must not include a batch.
    lock.batch = undefined
    if (lock.claimed) {
      const at = 2 * (lock.id % LATELY_PLACES)
      this.#lately[at] = lock.id
      this.#lately[at + 1] = performance.now()
    }
    lock.unclaim()
  }

  readonly #wakePollers = (): void => {
    for (const { wanted } of this.#waiting.toArray()) wanted?.holder?.wakeFor(wanted)
  }

  #tick(): void {
    const now = performance.now()
    for (const locker of this.#waiting.toArray()) locker.inspect(now)
    this.#exchange()
  }

  #exchange(): void {
    const { slots } = this
    if (!slots || this.#exchanging) return
    const blocked = this.#waiting.toArray().filter((locker) => locker.keeps)
    const mine: Waits = new Map(blocked.flatMap((locker) => locker.waits()))
    if (mine.size === 0 && !this.#published) return
    this.#published = mine.size > 0
    const judge = (all: Waits) => {
      for (const locker of blocked) locker.suspect(this.victimOf(locker, all) === locker)
    }
    // If the waits cannot be published, as on a full disk, a deadlock ends at `lockTimeout`.
    const done: Awaitable<void> = attempt(() => after(slots.exchange(mine), judge), ignore)
    this.#exchanging = done?.then(() => {
      this.#exchanging = undefined
      if (this.#waiting.size === 0) this.#exchange()
    })
  }
}
