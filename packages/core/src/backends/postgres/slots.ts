import { ignore } from '../../awaitable.ts'
import { clearInterval, nextTurn } from '../../clock.ts'
import { newDigest } from '../../digest.ts'
import { warn } from '../../errors.ts'
import { ID_BITS, type Slots, type Waits } from '../../lock/slots.ts'
import { Connection, type Server } from './connection.ts'
import type { PostgresPool } from './pool.ts'
import { dropIfSilent, heartbeat, type Shelf } from './session.ts'
import { sharesOf } from './shares.ts'
import type { Tables } from './tables.ts'

/*
 * A slot is an advisory lock of the session, since only those can be released one by one. All that a pool holds are on
 * one connection, which stays in a transaction meanwhile. So PgBouncer keeps it on one server connection, and closes
 * that if the host dies. A wait is published as a shared advisory lock whose key holds both ids.
 */
const SLOT_CLASS = 4
/** A slot's key is its class, this many bits that stand for its shelf, and 32 for the slot. */
const SHELF_BITS = 28
const WAIT_CLASS = 6n
const ID_WIDTH = BigInt(ID_BITS)
const ID_MASK = 2 ** ID_BITS - 1
const ADVISORY = `FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1
  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`
const WAITS = `SELECT (classid::bigint << 32 | objid::bigint)::text AS key ${ADVISORY}
  AND classid::bigint >> ${2 * ID_BITS - 32} = ${WAIT_CLASS}`
/** One for key locks, one for commits and one for a snapshot. */
const SMALLEST_POOL = 3

interface Claim {
  readonly owner: unknown
  /** Until the server has been asked. */
  asker: { resolve(locked: boolean): void; reject(error: unknown): void } | undefined
}

const salts = new WeakMap<Tables, number>()

function saltOf(tables: Tables): number {
  const salt = salts.get(tables) ?? newDigest().update(tables.entries).digest().readInt32BE() & ID_MASK
  salts.set(tables, salt)
  return salt
}

const isWait = (key: bigint) => key >> (2n * ID_WIDTH) === WAIT_CLASS
const call = (name: string, key: bigint) => `${name}${isWait(key) ? '_shared' : ''}(${key})`

/** Brings the advisory locks of one connection into line with what is claimed, many to a round trip. */
class AdvisoryLocks {
  readonly #server: Server
  readonly #claims = new Map<bigint, Claim>()
  readonly #held = new Set<bigint>()
  readonly #changed = new Set<bigint>()
  #open: { connection: Connection; heartbeat: NodeJS.Timeout } | undefined
  /** The round that the next changes will go in, and the latest round. */
  #next: Promise<void> | undefined
  #latest: Promise<void> = Promise.resolve()

  constructor(server: Server) {
    this.#server = server
  }

  get connection(): Connection | undefined {
    return this.#open?.connection
  }

  tryLock(key: bigint, owner: unknown): Promise<boolean> {
    // The server would let one session have a lock twice, but another store of this pool must not.
    if (this.#claims.has(key)) return Promise.resolve(false)
    return new Promise((resolve, reject) => {
      this.#claims.set(key, { owner, asker: { resolve, reject } })
      void this.#change(key)
    })
  }

  /** Resolves once the server has been told. */
  unlock(key: bigint, owner: unknown): Promise<void> | undefined {
    const claim = this.#claims.get(key)
    if (claim?.owner !== owner) return undefined
    claim?.asker?.resolve(false)
    this.#claims.delete(key)
    return this.#change(key)
  }

  #change(key: bigint): Promise<void> {
    this.#changed.add(key)
    this.#next ??= this.#latest = this.#latest.then(() => this.#round())
    return this.#next
  }

  async #round(): Promise<void> {
    await nextTurn()
    if (this.#open?.connection.failure) await this.#close()
    const keys = [...this.#changed]
    this.#changed.clear()
    this.#next = undefined
    if (this.#claims.size > 0) await this.#send(keys)
    if (this.#claims.size === 0) await this.#close()
  }

  async #send(keys: bigint[]): Promise<void> {
    const asked = keys.flatMap((key) => {
      const claim = this.#claims.get(key)
      return claim?.asker ? [{ key, claim }] : []
    })
    const freed = keys.filter((key) => this.#held.delete(key))
    const calls = [
      ...asked.map(({ key }) => call('pg_try_advisory_lock', key)),
      ...freed.map((key) => call('pg_advisory_unlock', key)),
    ]
    if (calls.length === 0) return
    const sql = `SELECT array_to_string(ARRAY[${calls.join()}], '') AS answers`
    const answers = await this.#query(sql).catch((error) => {
      for (const { claim } of asked) claim.asker?.reject(error)
      return ''
    })
    for (const [at, { key, claim }] of asked.entries()) {
      const locked = answers[at] === 't'
      if (locked) this.#held.add(key)
      else if (this.#claims.get(key) === claim) this.#claims.delete(key)
      claim.asker?.resolve(locked)
      claim.asker = undefined
    }
  }

  async #query(sql: string): Promise<string> {
    type Row = { answers: string }
    if (this.#open) return (await this.#open.connection.query<Row>(sql))[0]?.answers ?? ''
    const opening = `BEGIN ISOLATION LEVEL READ COMMITTED; ${dropIfSilent(this.#server)}; ${sql}`
    const [connection, [row]] = await Connection.begin<Row>(this.#server, opening)
    this.#open = { connection, heartbeat: heartbeat(this.#server, connection) }
    return row?.answers ?? ''
  }

  async #close(): Promise<void> {
    const open = this.#open
    const closing = this.#held.size > 0 ? 'SELECT pg_advisory_unlock_all(); ROLLBACK' : 'ROLLBACK'
    this.#open = undefined
    this.#held.clear()
    clearInterval(open?.heartbeat)
    await open?.connection.end(closing)
  }
}

const pools = new WeakMap<PostgresPool, AdvisoryLocks>()

/** Slots between hosts. Undefined if the pool cannot spare their connection. */
export function slotsOf(shelf: Shelf): Slots | undefined {
  const shares = sharesOf(shelf.pool)
  if (shares.size < SMALLEST_POOL) {
    const problem = `The pool for ${shelf.location} has fewer than ${SMALLEST_POOL} connections`
    warn(`${problem}, so writers in different processes conflict where they would wait. Raise its max.`)
    return undefined
  }
  shares.keyLocks = true
  const locks = pools.get(shelf.pool) ?? new AdvisoryLocks(shelf)
  pools.set(shelf.pool, locks)
  // The same key of two shelves must not be the same lock, and a `clear` must find only its own shelf's.
  const salt = () => saltOf(shelf.tables)
  const classId = () => (SLOT_CLASS << SHELF_BITS) | (salt() & (2 ** SHELF_BITS - 1))
  const slotKey = (slot: number, id: number) => (BigInt(id) << 32n) | BigInt(slot)
  /** All that it has used. An upgrade changes the salt while keys are locked. */
  const classIds = new Set<number>()
  const waitKey = ([held, wanted]: [number, number]) =>
    (((WAIT_CLASS << ID_WIDTH) | BigInt(held ^ salt())) << ID_WIDTH) | BigInt(wanted ^ salt())
  const idIn = (bits: bigint) => Number(bits & BigInt(ID_MASK)) ^ salt()
  let tracked: Promise<void> | undefined
  const unlock = (key: bigint) => {
    const told = locks.unlock(key, shelf)
    if (told && told !== tracked) shelf.track(told)
    tracked = told ?? tracked
  }
  let published = new Set<bigint>()
  return {
    // The server has room for some 64 locks to a connection in all, and other programs need it too.
    capacity: 2000,
    tryLock(slot) {
      classIds.add(classId())
      return locks.tryLock(slotKey(slot, classId()), shelf)
    },
    unlock(slot) {
      for (const id of classIds) unlock(slotKey(slot, id))
    },
    async taken() {
      const takenSlots = `SELECT objid::text AS key ${ADVISORY} AND classid = ${classId()}`
      const [connection, rows] = await Connection.begin<{ key: string }>(shelf, takenSlots)
      await connection.end()
      return rows.map(({ key }) => Number(key))
    },
    async exchange(mine) {
      const before = published
      published = new Set(Array.from(mine, waitKey))
      for (const key of before) if (!published.has(key)) unlock(key)
      for (const key of published) if (!before.has(key)) locks.tryLock(key, shelf).catch(ignore)
      const rows = mine.size > 0 ? await locks.connection?.query<{ key: string }>(WAITS) : undefined
      const waits: Waits = new Map()
      for (const { key } of rows ?? []) waits.set(idIn(BigInt(key) >> ID_WIDTH), idIn(BigInt(key)))
      return waits
    },
  }
}
