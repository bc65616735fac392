import { ignore } from '../../awaitable.ts'
import { performance } from '../../clock.ts'
import { Connection, type Line } from './connection.ts'
import type { PostgresPool } from './pool.ts'
import type { Shelf } from './session.ts'
import { MOST_KEEPERS, sharesOf } from './shares.ts'
import type { Tables } from './tables.ts'

/*
 * Snapshots for when slow transactions have every connection that snapshots may keep. One connection, the keeper, exports
 * any number of them, and each read imports its snapshot on a connection that it borrows for a moment.
 *
 * The server drops none of a keeper's snapshots before the keeper's transaction ends, and vacuums no row that they can see.
 * So a keeper that has grown old gets no new ones if another can start, and ends with its last.
 */
const YOUNG_MS = 1000
const ACTIVE_MS = 100

interface Keeper {
  readonly connection: Promise<Connection>
  readonly since: number
  users: number
  activeAt: number
  /** Resolves when the connection is back in the pool. */
  end(): Promise<void>
}

const keepers = new WeakMap<PostgresPool, Keeper[]>()

export function isExporting(pool: PostgresPool): boolean {
  return (keepers.get(pool)?.length ?? 0) > 0
}

/** Runs `work` in a transaction that `opening` begins, once the pool's share for reads allows. */
function borrow<T>(server: Shelf, opening: string, work: (connection: Connection) => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    sharesOf(server.pool).whenReadFits(async () => {
      const begun = await Connection.begin(server, opening).catch(reject)
      if (!begun) return
      await work(begun[0]).then(resolve, reject)
      await server.track(begun[0].end('ROLLBACK'))
    })
  })
}

function startKeeper(server: Shelf): Keeper {
  let unused = ignore
  let ended: Promise<void>
  const connection = new Promise<Connection>((resolve, reject) => {
    const keep = (begun: Connection) => {
      resolve(begun)
      return new Promise<void>((done) => (unused = done)).then(() => begun.end('ROLLBACK'))
    }
    ended = borrow(server, 'BEGIN ISOLATION LEVEL READ COMMITTED READ ONLY', keep).catch(reject)
  })
  const end = () => {
    unused()
    return ended
  }
  return { connection, since: performance.now(), users: 0, activeAt: 0, end }
}

/** A server may end a transaction that stays idle, and the keeper is idle only while all of its snapshots are. */
function showActivity(keeper: Keeper): void {
  if (performance.now() - keeper.activeAt < ACTIVE_MS) return
  keeper.activeAt = performance.now()
  keeper.connection.then((connection) => connection.query('SELECT 1')).catch(ignore)
}

export interface Exported extends Line {
  release(): Promise<void> | undefined
}

/** Undefined if the tables are no longer the shelf's. */
export async function exportSnapshot(server: Shelf, tables: Tables): Promise<Exported | undefined> {
  const { pool } = server
  const live = keepers.get(pool) ?? []
  const newest = live.at(-1)
  const serves = newest && (live.length >= MOST_KEEPERS || performance.now() - newest.since < YOUNG_MS)
  const keeper = serves ? newest : startKeeper(server)
  if (!serves) keepers.set(pool, [...live, keeper])
  const retire = () => void keepers.set(pool, keepers.get(pool)?.filter((other) => other !== keeper) ?? [])
  const release = () => {
    if (--keeper.users > 0) return undefined
    retire()
    return keeper.end()
  }
  keeper.users++
  let connection: Connection | undefined
  try {
    connection = await keeper.connection
    const [row] = await connection.query<{ id: string }>(`SELECT pg_export_snapshot() AS id ${tables.row}`)
    if (!row) return void (await release())
    const opening = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET TRANSACTION SNAPSHOT '${row.id.replace(/[^\w-]/g, '')}'`
    return {
      get failure() {
        return connection?.failure
      },
      inTurn(work) {
        showActivity(keeper)
        return borrow(server, opening, (borrowed) => borrowed.inTurn(work))
      },
      release,
    }
  } catch (error) {
    retire()
    void release()
    // A keeper that was lost before this snapshot says nothing about whether a new one can be had.
    if (serves && connection?.failure) return exportSnapshot(server, tables)
    throw error
  }
}
