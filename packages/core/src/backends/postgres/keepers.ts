import { detached } from '../../awaitable.ts'
import { clearInterval, clearTimeout, performance, setInterval, setTimeout, timerDelay } from '../../clock.ts'
import type { Server } from './connection.ts'
import { Keeper } from './keeper.ts'
import { type PostgresPool, sizeOf } from './pool.ts'

const TURN_MS = 1000
/** A successor that takes longer than this to get its connection shows that there is none to spare. */
const PATIENCE_MS = 250
const FIRST_OLD_MS = 500
const TICK_MS = 50
/** A keeper with nothing to keep stays for this long, since the next request would need another. */
const LINGER_MS = 40
/** Two keepers, and a connection for commits. */
export const ROOMY = 3

/**
 * The keepers of one pool. A keeper ends when it keeps nothing. Under steady load that never happens, so after a turn it
 * asks for a successor, which then gets the key locks and all new snapshots. There are two at most: while the one before
 * still has snapshots, the successor only shows that a connection can be had, and ends.
 *
 * If it cannot be had, a commit may be waiting for one too, here or on another host behind the same pooler. Then the keeper
 * is pressed: it takes no new snapshot, and ends with its last one, giving up its key locks. But it does not wait for an old
 * snapshot, as that may stay for good. What counts as old doubles with each such one that has ended after all.
 */
export class Keepers {
  /** Told when the key locks should move to the `current` keeper. */
  onTurn: (() => void) | undefined
  readonly #roomy: boolean
  /** Stands for all stores of the pool. */
  #server: Server
  /** The last snapshot that was too old to wait for. */
  #old: { keeper: Keeper; snapshot: object; age: number } | undefined
  #current: Keeper | undefined
  #previous: Keeper | undefined
  #successor: Keeper | undefined
  /** When a successor was last asked for. */
  #askedAt = 0
  #timer: NodeJS.Timeout | undefined
  /** It keeps the process alive, as the app may be waiting for its pool to end. */
  #lingering: NodeJS.Timeout | undefined
  readonly #endings = new Set<Promise<unknown>>()
  readonly #paused = new Set<() => void>()

  constructor(server: Server) {
    this.#roomy = sizeOf(server.pool) >= ROOMY
    this.#server = server
  }

  /** Keepers are as patient as the most patient store, and their errors name no shelf if there are several. */
  serve({ pool, location, lockTimeout }: Server): this {
    const known = this.#server
    this.#server = {
      pool,
      location: location === known.location ? location : location.replace(/\?.*/, ''),
      lockTimeout: Math.max(lockTimeout, known.lockTimeout),
    }
    return this
  }

  get pressed(): boolean {
    const now = performance.now()
    if (this.#roomy) return this.#successor !== undefined && now - this.#askedAt >= PATIENCE_MS
    return now - (this.#current?.since ?? now) >= TURN_MS
  }

  /** It may end at any later moment at which it keeps nothing, once it has answered what it was asked. */
  current(): Keeper {
    if (this.#current?.failure) this.#tidy()
    this.#timer ??= detached(setInterval, () => this.#tick(), TICK_MS).unref()
    this.#current ??= new Keeper(this.#server)
    return this.#current
  }

  /** Resolves when a new snapshot may be taken, if that is not now, and after that many milliseconds in any case. */
  admission(most: number): Promise<void> | undefined {
    if (!this.#pausing()) return undefined
    return new Promise((resolve) => {
      const resume = () => {
        this.#paused.delete(resume)
        resolve(clearTimeout(timer))
      }
      const timer = setTimeout(resume, timerDelay(most))
      this.#paused.add(resume)
    })
  }

  /** Call it when a keeper has come to keep less. */
  relieved(): void {
    if (!this.#roomy || this.pressed) this.#tidy()
    this.#lingering = this.#lingering?.refresh() ?? detached(setTimeout, this.#stopLingering, LINGER_MS)
  }

  /** Resolves when every keeper that keeps nothing has given its connection back. */
  async settle(): Promise<void> {
    this.#stopLingering()
    await Promise.all(this.#endings)
  }

  readonly #stopLingering = (): void => {
    clearTimeout(this.#lingering)
    this.#lingering = undefined
    this.#tidy()
  }

  #end(keeper: Keeper): void {
    const ended: Promise<unknown> = keeper.end().then(() => this.#endings.delete(ended))
    this.#endings.add(ended)
  }

  #tidy(): void {
    const ends = (keeper: Keeper, isWanted: boolean) => {
      const kept = !keeper.failure && (keeper.snapshots.size > 0 || isWanted)
      if (kept) keeper.flush()
      else this.#end(keeper)
      return !kept
    }
    if (this.#previous && ends(this.#previous, this.#previous.locking)) this.#previous = undefined
    const lingers = this.#roomy && this.#lingering !== undefined
    if (this.#current && ends(this.#current, !this.pressed && (this.#current.locking || lingers))) {
      // A successor that is still on its way has its place in line, and ends unless someone needs it by then.
      this.#current = this.#successor
      this.#successor = undefined
    }
    if (this.#paused.size > 0 && !this.#pausing()) for (const resume of this.#paused) resume()
  }

  #pausing(): boolean {
    const keeper = this.#current
    const [snapshot] = keeper?.snapshots ?? []
    if (!keeper || !snapshot || !this.pressed || snapshot === this.#old?.snapshot) return false
    const age = this.#old?.keeper === keeper ? 2 * this.#old.age : FIRST_OLD_MS
    if (performance.now() - snapshot.since < age) return true
    this.#old = { keeper, snapshot, age }
    return false
  }

  #tick(): void {
    this.#tidy()
    const now = performance.now()
    const due = now - Math.max(this.#current?.since ?? now, this.#askedAt) >= TURN_MS
    if (due && this.#roomy && !this.#successor) void this.#succeed(new Keeper(this.#server))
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

export function keepersOf(server: Server): Keepers {
  const keepers = all.get(server.pool)?.serve(server) ?? new Keepers(server)
  all.set(server.pool, keepers)
  return keepers
}
