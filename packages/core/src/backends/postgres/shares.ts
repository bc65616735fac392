import type { PostgresPool } from './pool.ts'

export const MOST_KEEPERS = 2
/** The keepers of exported snapshots, and one connection to read those on. */
const FOR_EXPORTS = MOST_KEEPERS + 1
/** More shelves get more connections for their commits only while this many are left for reads. */
const ROOMY = 5

/** Resolves when it has given its connection back. */
type Use = () => Promise<void>

/** How the shelves that use one pool divide its connections, so that neither readers nor waiters can take them all. */
class Shares {
  /** How many connections are waiting in the server for a shelf's lock. */
  blocked = 0
  /** How many stores may commit. */
  writers = 0
  /** Whether a connection is set aside for key locks. */
  keyLocks = false
  readonly size: number
  #reading = 0
  #snapshots = 0
  readonly #queuedReads: Use[] = []
  readonly #queuedSnapshots = new Set<Use>()

  constructor(size: number) {
    this.size = size
  }

  /** Waiting in the server is fair but occupies a connection, so only half the pool may. */
  get mayBlock(): boolean {
    return this.blocked < Math.floor(this.size / 2)
  }

  /** Whether the pool is too small for exported snapshots, so that each snapshot needs a connection of its own. */
  get scarce(): boolean {
    return this.#forReads <= FOR_EXPORTS
  }

  get snapshotsFull(): boolean {
    const most = this.#forReads - (this.scarce ? 0 : FOR_EXPORTS)
    return this.#snapshots >= most || this.#reading >= this.#forReads
  }

  /** For a snapshot with a connection of its own. The same `use` is queued only once. */
  whenSnapshotFits(use: Use): void {
    this.#queuedSnapshots.add(use)
    this.#advance()
  }

  /** For a keeper, or one read of an exported snapshot. */
  whenReadFits(use: Use): void {
    this.#queuedReads.push(use)
    this.#advance()
  }

  /** At least one connection is left for commits, unless it is the only one. */
  get #forReads(): number {
    const left = this.size - (this.keyLocks ? 1 : 0)
    return Math.max(left - Math.max(Math.min(this.writers, left - ROOMY), 1), 1)
  }

  #advance(): void {
    while (this.#reading < this.#forReads && this.#queuedReads.length > 0)
      this.#run(this.#queuedReads.shift() as Use, 0)
    for (const use of this.#queuedSnapshots) {
      if (this.snapshotsFull) break
      this.#queuedSnapshots.delete(use)
      this.#run(use, 1)
    }
  }

  #run(use: Use, snapshots: number): void {
    this.#reading++
    this.#snapshots += snapshots
    void use().then(() => {
      this.#reading--
      this.#snapshots -= snapshots
      this.#advance()
    })
  }
}

const shares = new WeakMap<PostgresPool, Shares>()

export function sharesOf(pool: PostgresPool): Shares {
  const known = shares.get(pool) ?? new Shares(pool.options?.max ?? 10)
  shares.set(pool, known)
  return known
}
