import { ignore } from '../../awaitable.ts'
import { newDigest } from '../../digest.ts'
import { warn } from '../../errors.ts'
import { ID_BITS, type Slots, turnstileOf, type Waits } from '../../lock/slots.ts'
import { advisoryLocksOf } from './advisory.ts'
import { ROOMY } from './keepers.ts'
import { sizeOf } from './pool.ts'
import type { Shelf } from './session.ts'
import type { Tables } from './tables.ts'

// A slot is an advisory lock. A wait is published as a shared one whose key holds both ids.
const SLOT_CLASS = 4
/** A slot's key is its class, this many bits that stand for its shelf, and 32 for the slot. */
const SHELF_BITS = 28
const WAIT_CLASS = 6n
const ID_WIDTH = BigInt(ID_BITS)
const ID_MASK = 2 ** ID_BITS - 1
const ADVISORY = `FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1
  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`
const KEYS = `SELECT string_agg((classid::bigint << 32 | objid::bigint)::text, ',') AS answer ${ADVISORY}`
const IS_WAIT = `classid::bigint >> ${2 * ID_BITS - 32} = ${WAIT_CLASS}`

const salts = new WeakMap<Tables, number>()

function saltOf(tables: Tables): number {
  const salt = salts.get(tables) ?? newDigest().update(tables.entries).digest().readInt32BE() & ID_MASK
  salts.set(tables, salt)
  return salt
}

const isWait = (key: bigint) => key >> (2n * ID_WIDTH) === WAIT_CLASS
const slotIn = (key: bigint) => Number(BigInt.asUintN(32, key))

/** Slots between hosts. Undefined if the pool cannot spare their connection. */
export function slotsOf(shelf: Shelf): Slots | undefined {
  if (sizeOf(shelf.pool) < ROOMY) {
    const problem = `The pool for ${shelf.location} has fewer than ${ROOMY} connections`
    warn(`${problem}, so writers in different processes conflict where they would wait. Raise its max.`)
    return undefined
  }
  const locks = advisoryLocksOf(shelf)
  const keysWhere = async (condition: string) =>
    (await locks.select(`${KEYS} AND (${condition})`))?.split(',').map(BigInt) ?? []
  // The same key of two shelves must not be the same lock, and a `clear` must find only its own shelf's.
  const salt = () => saltOf(shelf.tables)
  const classId = () => (SLOT_CLASS << SHELF_BITS) | (salt() & (2 ** SHELF_BITS - 1))
  const slotKey = (slot: number, id: number) => (BigInt(id) << 32n) | BigInt(slot)
  /** All that it has used. An upgrade changes the salt while keys are locked. */
  const classIds = new Set<number>()
  const waitKey = ([held, wanted]: [number, number]) =>
    (((WAIT_CLASS << ID_WIDTH) | BigInt(held ^ salt())) << ID_WIDTH) | BigInt(wanted ^ salt())
  const idIn = (bits: bigint) => Number(bits & BigInt(ID_MASK)) ^ salt()
  let tracked: Promise<unknown> | undefined
  const unlock = (key: bigint) => {
    const told = locks.release(key, shelf)
    if (told && told !== tracked) shelf.track(told)
    tracked = told ?? tracked
  }
  let published = new Set<bigint>()
  /** The slots that anyone had at the last exchange. */
  let seen = new Set<number>()
  return {
    get crowded() {
      return locks.crowded
    },
    tryLock(slot, keep = true) {
      classIds.add(classId())
      return locks.take(slotKey(slot, classId()), keep ? 'lock' : 'test', shelf)
    },
    unlock(slot) {
      for (const id of classIds) unlock(slotKey(slot, id))
    },
    taken: async () => (await keysWhere(`classid = ${classId()}`)).map(slotIn),
    async exchange(mine) {
      // Each wait takes a lock, so it is published only if it holds up another host, whose turnstile shows that.
      const telling = new Set([...mine.keys()].filter((id) => seen.has(turnstileOf(id))))
      for (const id of telling) if (mine.has(mine.get(id) as number)) telling.add(mine.get(id) as number)
      const before = published
      published = new Set(Array.from(telling, (id) => waitKey([id, mine.get(id) as number])))
      for (const key of before) if (!published.has(key)) unlock(key)
      for (const key of published) locks.take(key, 'share', shelf).catch(ignore)
      const keys =
        mine.size > 0 ? await keysWhere(`${IS_WAIT} OR classid = ${classId()} AND objid::bigint & 1 = 1`) : []
      seen = new Set(keys.filter((key) => !isWait(key)).map(slotIn))
      const waits: Waits = new Map()
      for (const key of keys.filter(isWait)) waits.set(idIn(key >> ID_WIDTH), idIn(key))
      return waits
    },
  }
}
