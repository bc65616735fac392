import { type Awaitable, after, ignore } from '../../awaitable.ts'
import { lockChannel } from '../../channels.ts'
import { clearTimeout, performance, setTimeout } from '../../clock.ts'
import { fault } from '../../errors.ts'
import { type Key, keyToText } from '../../kv/keys.ts'
import { type Link, List } from '../../list.ts'
import { type Claimant, LONG_WAIT_MS, ownWait, warnOfOwnWait } from '../../lock/claimant.ts'
import { deadlock, lockName } from '../conflict.ts'
import { idOf, type KeyLock, type Wanted } from './key-lock.ts'
import type { KeyLocks } from './key-locks.ts'

/** A transaction keeps this many keys from other stores. For the rest it waits its turn there, and lets go again. */
export const MOST_SHARED_KEYS = 1000
/** How many keys are asked for together. */
const RUN = 250
/** How long a commit first waits for one key before it gives up the others that it took. This doubles each time. */
const FIRST_PATIENCE_MS = 50
const SLOWEST_POLL_MS = 10

/** `transaction`: until it ends. `commit`: only to write them, so that they can be given up and taken again. */
type Purpose = 'transaction' | 'commit'

interface Call {
  readonly purpose: Purpose
  since: number
  /** How many locks were held before it. */
  readonly before: number
  patience: number
  startOver: boolean
  failure: { error: unknown } | undefined
}

interface Wait {
  readonly lock: KeyLock
  readonly key: Key
  readonly since: number
  place: Link<Locker> | undefined
  wake: () => void
  warned: boolean
  suspected: boolean
}

/** The key locks of one transaction. It makes one call at a time, and takes that call's keys in the order of their ids. */
export class Locker {
  /** Set when it takes over a key whose last holder's writes are not durable yet. Its transaction resets this. */
  inherited = false
  readonly #locks: KeyLocks
  readonly #claimant: Claimant
  readonly #held: KeyLock[] = []
  #call: Call | undefined
  #wait: Wait | undefined

  constructor(locks: KeyLocks, claimant: Claimant) {
    this.#locks = locks
    this.#claimant = claimant
  }

  get size(): number {
    return this.#held.length
  }

  get wanted(): KeyLock | undefined {
    return this.#wait?.lock
  }

  /** Whether it has a key until its transaction ends. */
  get keeps(): boolean {
    return this.#held[0]?.keptAs !== undefined
  }

  has(key: Key): boolean {
    return this.#locks.holderOf(idOf(key)) === this
  }

  /** Takes all of the keys and of `others`, or fails and takes none. */
  take(keys: readonly Key[], purpose: Purpose, others?: Wanted[]): Awaitable<void> {
    if (keys.length === 0 && !others) return
    const named = keys.map((key): Wanted => ({ id: idOf(key), key }))
    const wanted = this.#missing(others ? [...named, ...others] : named)
    const before = this.#held.length
    const call: Call = {
      purpose,
      since: 0,
      before,
      patience: FIRST_PATIENCE_MS,
      startOver: false,
      failure: undefined,
    }
    const taken = this.#takeFree(wanted, 0, call)
    return taken === wanted.length ? undefined : this.#takeRest(wanted, taken, call)
  }

  /** Releases all but the first `keep` locks. `batch` has what the transaction wrote or read. */
  release(keep: number, batch: KeyLock['batch']): void {
    if (this.#held.length > keep) for (const lock of this.#held.splice(keep)) this.#locks.release(lock, batch)
  }

  /** Fails the call that is under way, if one is. */
  interrupt(reason: () => unknown): void {
    if (this.#call) this.#call.failure ??= { error: reason() }
    const wait = this.#wait
    this.#wait = undefined
    wait?.lock.queue?.remove(wait.place)
    wait?.wake()
  }

  // What the store's key locks say and ask.

  grant(lock: KeyLock): void {
    lock.holder = this
    this.#held.push(lock)
    this.wakeFor(lock)
  }

  wakeFor(lock: KeyLock): void {
    if (this.#wait?.lock === lock) this.#wait.wake()
  }

  waits(): [held: number, wanted: number][] {
    const { wanted } = this
    const kept = this.#held.slice(0, MOST_SHARED_KEYS).filter((lock) => lock.keptAs !== undefined)
    return wanted ? kept.map((lock) => [lock.id, wanted.id]) : []
  }

  /** What other stores publish may be a tick old, so a deadlock must be seen twice in a row. */
  suspect(isVictim: boolean): void {
    const wait = this.#wait
    if (wait?.suspected && isVictim) this.failInDeadlock()
    else if (wait) wait.suspected = isVictim
  }

  failInDeadlock(): void {
    const { key } = this.#wait as Wait
    const kept = this.#held.slice(0, MOST_SHARED_KEYS).flatMap(({ keptAs }) => keptAs ?? [])
    this.interrupt(() => deadlock(this.#locks.location, key, kept))
  }

  inspect(now: number): void {
    const [call, wait] = [this.#call, this.#wait]
    if (!call || !wait) return
    if (!wait.warned && now - wait.since >= LONG_WAIT_MS) {
      wait.warned = true
      warnOfOwnWait(this.#claimant, lockName(wait.key, this.#locks.location), wait.key)
    }
    if (now - call.since >= this.#locks.limits.lockTimeout) this.interrupt(() => this.#timeOut(wait))
    else if (call.purpose === 'commit' && now - wait.since >= call.patience) this.#giveUpOthers(call, wait)
  }

  #missing(wanted: Wanted[]): Wanted[] {
    if (wanted.length > 1) wanted.sort((a, b) => a.id - b.id)
    return wanted.filter(
      ({ id }, at) => (at === 0 || id !== wanted[at - 1]?.id) && this.#locks.holderOf(id) !== this,
    )
  }

  async #takeRest(all: Wanted[], firstRun: Awaitable<number>, call: Call): Promise<void> {
    let [wanted, at, run] = [all, 0, firstRun]
    call.since = performance.now()
    this.#call = call
    try {
      for (;;) {
        const taken = run instanceof Promise ? await run : run
        at += taken
        if (taken < RUN && at < wanted.length) await this.#waitFor(wanted[at++] as Wanted, call)
        assertUninterrupted(call)
        if (call.startOver) [wanted, at, call.startOver] = [this.#missing(all), 0, false]
        if (at === wanted.length) return
        run = this.#takeFree(wanted, at, call)
      }
    } catch (error) {
      this.release(call.before, undefined)
      throw error
    } finally {
      this.#call = undefined
    }
  }

  /** Takes keys up to the first that needs a wait, and gives how many those are. It keeps its place in line for that one. */
  #takeFree(wanted: Wanted[], from: number, call: Call): Awaitable<number> {
    const start = this.#held.length
    const claims: Awaitable<boolean>[] = []
    let claim: Awaitable<boolean> = true
    let remote = false
    for (let at = from; claim && at < wanted.length && at < from + RUN; at++) {
      const lock = this.#locks.lockOf((wanted[at] as Wanted).id)
      if (lock.holder) break
      this.grant(lock)
      claim = lock.claim()
      claims.push(claim)
      remote ||= claim instanceof Promise
    }
    return after(remote ? Promise.all(claims) : (claims as boolean[]), (claimed) => {
      assertUninterrupted(call)
      let taken = 0
      for (; taken < claimed.length && claimed[taken]; taken++)
        this.#keep(start + taken, (wanted[from + taken] as Wanted).key, call)
      this.release(start + taken + 1, undefined)
      return taken
    })
  }

  async #waitFor({ id, key }: Wanted, call: Call): Promise<void> {
    const locks = this.#locks
    assertUninterrupted(call)
    if (locks.full) {
      const problem = `${locks.limits.maxWaiting} others are waiting for the locks of keys in ${locks.location}.`
      throw fault('LOCK_TIMEOUT', `${problem} Try again later, or raise maxWaiting.`)
    }
    const [lock, since] = [locks.lockOf(id), performance.now()]
    const wait: Wait = { lock, key, since, place: undefined, wake: ignore, warned: false, suspected: false }
    const link = locks.beginWait(this)
    this.#wait = wait
    try {
      if (!lock.holder) this.grant(lock)
      if (lock.holder !== this) {
        lock.queue ??= new List()
        // A call asks for all of its keys at once, so it keeps its place however often it must queue.
        wait.place = lock.queue.insert(this, (other) => call.since < (other.#call as Call).since)
        const woken = new Promise<void>((resolve) => (wait.wake = resolve))
        if (this.keeps) locks.victimOf(this)?.failInDeadlock()
        await woken
      }
      while (!call.failure && !(await lock.claim())) await pause(wait)
      assertUninterrupted(call)
      this.#keep(this.#held.length - 1, key, call)
    } finally {
      if (this.#wait === wait) this.#wait = undefined
      locks.endWait(link)
      if (lockChannel.hasSubscribers) {
        const [{ location }, duration] = [locks, performance.now() - since]
        lockChannel.publish({
          location,
          mode: 'write',
          key: keyToText(key),
          duration,
          acquired: !call.failure,
        })
      }
    }
  }

  #keep(position: number, key: Key, call: Call): void {
    const lock = this.#held[position] as KeyLock
    if (call.purpose === 'transaction') lock.keptAs = key
    if (lock.undurable) this.inherited = true
    else if (position >= MOST_SHARED_KEYS) lock.unclaim()
  }

  /** A commit that waits for a slow transaction must not hold up those who want its other keys. */
  #giveUpOthers(call: Call, { lock }: Wait): void {
    const awaited = lock.holder === this ? this.#held.splice(-1) : []
    if (this.#held.length > call.before) {
      this.release(call.before, undefined)
      call.patience *= 2
      call.startOver = true
    }
    this.#held.push(...awaited)
  }

  #timeOut({ lock, key }: Wait): Error {
    const { location, limits } = this.#locks
    const holder = lock.claimed || lock.keptAs !== undefined || !this.#locks.slots ? lock.holder : undefined
    const who =
      holder && holder !== this ? `${holder.#claimant.label} in this process` : 'another store or process'
    const reason =
      ownWait(this.#claimant, key) ?? `${who} holds it. Lock it after slow work, or raise lockTimeout.`
    const problem = `Gave up after ${limits.lockTimeout} ms of waiting for ${lockName(key, location)}`
    return fault('LOCK_TIMEOUT', `${problem}: ${reason}`, { key: keyToText(key) })
  }
}

function assertUninterrupted({ failure }: Call): void {
  if (failure) throw failure.error
}

/** Until the next attempt on a key that another store has. A wait that has been long will probably go on. */
function pause(wait: Wait): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.min(1 + (performance.now() - wait.since) / 100, SLOWEST_POLL_MS))
    wait.wake = () => resolve(clearTimeout(timer))
  })
}
