import { detached, ignore } from '../../awaitable.ts'
import { codeOf } from '../../errors.ts'
import { IDLE_TOO_LONG, isRefusal, type Server } from './connection.ts'
import type { Keeper } from './keeper.ts'
import { type Keepers, keepersOf } from './keepers.ts'
import type { PostgresPool } from './pool.ts'

/*
 * A lock is won as an exclusive one and then kept as a shared one, which still refuses everyone else's attempt. So it can move to
 * the next keeper with no moment between.
 */

/** The server's table of locks has room for some 64 to a connection, and other programs need it too. */
const MOST_HELD = 300
const CROWDED = 200

/** `test` keeps nothing, and `share` asks nobody. */
export type Action = 'lock' | 'test' | 'share'
type Call = [key: bigint, action: Action | 'free']

interface Asker {
  readonly key: bigint
  readonly action: Action
  resolve(granted: boolean): void
  reject(error: unknown): void
}
type Claim = Asker & { readonly owner: unknown }

const sqlOf = (calls: Call[]) => `SELECT string_agg((CASE
    WHEN action = 'share' THEN pg_try_advisory_lock_shared(key)
    WHEN action = 'free' THEN pg_advisory_unlock_shared(key)
    WHEN NOT pg_try_advisory_lock(key) THEN false
    WHEN action = 'test' THEN pg_advisory_unlock(key)
    ELSE pg_try_advisory_lock_shared(key) = pg_advisory_unlock(key) END)::int::text, '') AS answer
  FROM unnest('{${calls.map(([key]) => key)}}'::bigint[], '{${calls.map(([, action]) => action)}}'::text[]) AS calls (key, action)`

/** Brings the advisory locks of a pool's keeper into line with what is claimed, many to a round trip. */
export class AdvisoryLocks {
  readonly #keepers: Keepers
  readonly #claims = new Map<bigint, Claim>()
  /** What `#keeper` has on the server. */
  readonly #held = new Set<bigint>()
  #keeper: Keeper | undefined
  #askers: Asker[] = []
  #freed: bigint[] = []
  /** The round that the next changes will go in, and the latest round. */
  #next: Promise<unknown> | undefined
  #latest: Promise<unknown> = Promise.resolve()

  constructor(server: Server) {
    this.#keepers = keepersOf(server)
    this.#keepers.onTurn = () => void this.#schedule()
  }

  get crowded(): boolean {
    return this.#claims.size >= CROWDED
  }

  take(key: bigint, wanted: Action, owner: unknown): Promise<boolean> {
    // The server would let one session have a lock twice, but another store of this pool must not.
    if (this.#claims.has(key)) return Promise.resolve(false)
    const action = this.#claims.size < MOST_HELD ? wanted : 'test'
    return new Promise((resolve, reject) => {
      const claim = { key, action, owner, resolve, reject }
      if (action !== 'test') this.#claims.set(key, claim)
      this.#askers.push(claim)
      void this.#schedule()
    })
  }

  /** Resolves once the server has been told. */
  release(key: bigint, owner: unknown): Promise<unknown> | undefined {
    const claim = this.#claims.get(key)
    if (!claim || claim.owner !== owner) return undefined
    claim.resolve(false)
    this.#claims.delete(key)
    this.#freed.push(key)
    return this.#schedule()
  }

  /** Runs a statement that selects one `answer`. */
  async select(sql: string): Promise<string | null> {
    const asked = this.#keepers.current().ask<{ answer: string | null }>('read', () => sql)
    return (await asked.finally(() => this.#keepers.relieved())).answer
  }

  #schedule(): Promise<unknown> {
    this.#next ??= this.#latest = detached(() => this.#latest.then(() => this.#round()))
    return this.#next
  }

  async #round(): Promise<void> {
    const before = this.#keeper
    // Locks that went with their keeper are not asked for again, as others may have them by now.
    if (before?.failure) this.#held.clear()
    if (this.#held.size === 0 && this.#askers.length === 0) {
      this.#next = undefined
      this.#freed = []
    } else {
      this.#keeper = this.#keepers.current()
      this.#keeper.locking = true
      await this.#send(this.#keeper, this.#keeper !== before)
    }
    if (before && before !== this.#keeper) {
      before.locking = false
      if (!before.failure)
        await before.ask('lock', () => 'SELECT pg_advisory_unlock_all() AS answer').catch(ignore)
    }
    if (this.#keeper) this.#keeper.locking = this.#held.size > 0 || this.#askers.length > 0
    this.#keepers.relieved()
  }

  async #send(keeper: Keeper, moving: boolean): Promise<void> {
    let askers: Asker[] = []
    const compose = () => {
      askers = this.#askers.filter(
        (asker) => asker.action === 'test' || this.#claims.get(asker.key) === asker,
      )
      const freed = this.#freed.filter((key) => this.#held.delete(key))
      ;[this.#next, this.#askers, this.#freed] = [undefined, [], []]
      const others = moving
        ? Array.from(this.#held, (key): Call => [key, 'share'])
        : freed.map((key): Call => [key, 'free'])
      return sqlOf([...askers.map(({ key, action }): Call => [key, action]), ...others])
    }
    const answers = await keeper.ask<{ answer: string | null }>('lock', compose).then(
      ({ answer }) => answer ?? '',
      (error: Error) => {
        // A server that has no room for the locks does without them, as does one that has dropped us for a past silence.
        const goesOn = isRefusal(error.cause) || codeOf(error.cause) === IDLE_TOO_LONG
        for (const asker of askers) goesOn ? asker.resolve(true) : asker.reject(error)
        return ''
      },
    )
    for (const [at, asker] of askers.entries()) {
      const granted = answers[at] === '1'
      if (granted && asker.action !== 'test') this.#held.add(asker.key)
      if (!granted && this.#claims.get(asker.key) === asker) this.#claims.delete(asker.key)
      asker.resolve(granted)
    }
  }
}

const all = new WeakMap<PostgresPool, AdvisoryLocks>()

export function advisoryLocksOf(server: Server): AdvisoryLocks {
  const locks = all.get(server.pool) ?? new AdvisoryLocks(server)
  all.set(server.pool, locks)
  return locks
}
