import { detached } from '../../awaitable.ts'
import { clearInterval, performance, setInterval, setTimeout } from '../../clock.ts'
import type { Server } from './connection.ts'
import { Keeper } from './keeper.ts'
import { type PostgresPool, sizeOf } from './pool.ts'

const TURN_MS = 1000
/** A successor that takes longer than this to get its connection shows that there is none to spare. */
const PATIENCE_MS = 250
const TICK_MS = 50
/** A keeper with nothing to keep stays for this long at most, since the next request would need another. */
const LINGER_MS = 10
/** Two keepers, and a connection for commits. */
const ROOMY = 3

/**
 * The keepers of one pool. A keeper ends when it keeps nothing. Under steady load that never happens, so after a turn it
 * asks for a successor, which then gets the key locks and all new snapshots. There are two at most: while the one before
 * still has snapshots, the successor only shows that a connection can be had, and ends.
 *
 * If it cannot be had, a commit may be waiting for one too, here or on another host behind the same pooler. Then the keeper
 * is pressed: it takes no new snapshot, and ends with its last one, giving up its key locks. But it does not wait for a snapshot that has been open
 * for half of its own life, as that may stay for good.
 */
export class Keepers {
  /** Told when the key locks should move to the `current` keeper. */
  onTurn: (() => void) | undefined
  readonly #roomy: boolean
  #current: Keeper | undefined
  #previous: Keeper | undefined
  #successor: Keeper | undefined
  /** When a successor was last asked for. */
  #askedAt = 0
  #timer: NodeJS.Timeout | undefined
  #lingering = false
  readonly #endings = new Set<Promise<unknown>>()
  #paused: (() => void)[] = []

  constructor(pool: PostgresPool) {
    this.#roomy = sizeOf(pool) >= ROOMY
  }

  get pressed(): boolean {
    const now = performance.now()
    if (this.#roomy) return this.#successor !== undefined && now - this.#askedAt >= PATIENCE_MS
    return now - (this.#current?.since ?? now) >= TURN_MS
  }

  /** It may end at any later moment at which it keeps nothing, once it has answered what it was asked. */
  current(server: Server): Keeper {
    if (this.#current?.failure) this.#tidy()
    this.#timer ??= detached(setInterval, () => this.#tick(server), TICK_MS).unref()
    this.#current ??= new Keeper(server)
    return this.#current
  }

  /** Resolves when a new snapshot may be taken, if that is not now. */
  admission(): Promise<void> | undefined {
    return this.#pausing ? new Promise((resolve) => this.#paused.push(resolve)) : undefined
  }

  /** Call it when a keeper has come to keep less. */
  relieved(): void {
    if (!this.#roomy || this.pressed) this.#tidy()
    if (this.#lingering) return
    this.#lingering = true
    const tidy = () => {
      this.#lingering = false
      this.#tidy()
    }
    detached(setTimeout, tidy, LINGER_MS)
  }

  /** Resolves when every keeper that keeps nothing has given its connection back. */
  async settle(): Promise<void> {
    this.#tidy()
    await Promise.all(this.#endings)
  }

  #end(keeper: Keeper): void {
    const ended: Promise<unknown> = keeper.end().then(() => this.#endings.delete(ended))
    this.#endings.add(ended)
  }

  #tidy(): void {
    const ends = (keeper: Keeper, mayLock: boolean) => {
      const kept = !keeper.failure && (keeper.snapshots.size > 0 || (keeper.locking && mayLock))
      if (kept) keeper.flush()
      else this.#end(keeper)
      return !kept
    }
    if (this.#previous && ends(this.#previous, true)) this.#previous = undefined
    if (this.#current && ends(this.#current, !this.pressed)) {
      // A successor that is still on its way has its place in line, and ends unless someone needs it by then.
      this.#current = this.#successor
      this.#successor = undefined
    }
    if (this.#paused.length > 0 && !this.#pausing) for (const resume of this.#paused.splice(0)) resume()
  }

  get #pausing(): boolean {
    const [oldest] = this.#current?.snapshots ?? []
    if (!oldest || !this.pressed) return false
    const now = performance.now()
    return now - oldest.since < (now - (this.#current?.since ?? now)) / 2
  }

  #tick(server: Server): void {
    this.#tidy()
    const now = performance.now()
    const due = now - Math.max(this.#current?.since ?? now, this.#askedAt) >= TURN_MS
    if (due && this.#roomy && !this.#successor) void this.#succeed(new Keeper(server))
    if (this.#current || this.#previous) return
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  async #succeed(successor: Keeper): Promise<void> {
    this.#successor = successor
    this.#askedAt = performance.now()
    await successor.begun
    if (this.#successor === successor) {
      this.#successor = undefined
      if (this.#previous || successor.failure) this.#end(successor)
      else [this.#previous, this.#current] = [this.#current, successor]
      this.onTurn?.()
    }
    this.#tidy()
  }
}

const all = new WeakMap<PostgresPool, Keepers>()

export function keepersOf(pool: PostgresPool): Keepers {
  const keepers = all.get(pool) ?? new Keepers(pool)
  all.set(pool, keepers)
  return keepers
}
