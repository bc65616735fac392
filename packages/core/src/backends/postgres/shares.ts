import type { PostgresPool } from './pool.ts'

/** How the shelves that use one pool divide its connections, so that neither readers nor waiters can take them all. */
class Shares {
  /** How many connections are waiting in the server for a shelf's lock. */
  blocked = 0
  /** Whether a connection is set aside for key locks. */
  keyLocks = false
  readonly size: number
  #snapshots = 0
  readonly #queued: (() => Promise<void>)[] = []

  constructor(size: number) {
    this.size = size
  }

  /** Waiting in the server is fair but occupies a connection, so only half the pool may. */
  get mayBlock(): boolean {
    return this.blocked < Math.floor(this.size / 2)
  }

  /** One connection is left for commits, unless it is the only one. */
  get snapshotsFull(): boolean {
    return this.#snapshots >= Math.max(this.size - (this.keyLocks ? 2 : 1), 1)
  }

  /** `use` resolves when it has given its connection back. */
  whenSnapshotFits(use: () => Promise<void>): void {
    if (this.snapshotsFull) return void this.#queued.push(use)
    this.#snapshots++
    void use().then(() => {
      this.#snapshots--
      const next = this.#queued.shift()
      if (next) this.whenSnapshotFits(next)
    })
  }
}

const shares = new WeakMap<PostgresPool, Shares>()

export function sharesOf(pool: PostgresPool): Shares {
  const known = shares.get(pool) ?? new Shares(pool.options?.max ?? 10)
  shares.set(pool, known)
  return known
}
