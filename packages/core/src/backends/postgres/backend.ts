import type { Pool } from 'pg'
import { ignore } from '../../awaitable.ts'
import { timerDelay } from '../../clock.ts'
import { codeOf, fault } from '../../errors.ts'
import type { Backend, Supports } from '../contract.ts'
import type { Target } from '../target.ts'
import { Connection, NO_SUCH_TABLE, type Server } from './connection.ts'
import { keepersOf } from './keepers.ts'
import type { PostgresPool } from './pool.ts'
import { lockShelf, MOVED, type PostgresSession, type Shelf } from './session.ts'
import { slotsOf } from './slots.ts'
import { PostgresSnapshots } from './snapshots.ts'
import { openTables, reopenTables, type Tables } from './tables.ts'
import { type Address, parseAddress } from './url.ts'

const MOST_TRIES = 3
/** Two keepers, one for commits, and one for the moments in which a transaction of one of those ends and the next begins. */
const POOL_SIZE = 4

async function loadPg(): Promise<typeof import('pg').default> {
  // Bundlers let a missing package pass only within a `try`.
  try {
    return (await import('pg')).default
  } catch (cause) {
    const advice = 'Run "npm install pg". If the app is bundled, also mark pg as external.'
    throw fault('BACKEND_UNAVAILABLE', `PostgreSQL needs the package pg, which did not load. ${advice}`, {
      cause,
    })
  }
}

async function createPool({ connectionString, max }: Address, lockTimeout: number): Promise<Pool> {
  const pool = new (await loadPg()).Pool({
    connectionString,
    max: max ?? POOL_SIZE,
    fallback_application_name: 'shelvedb',
    allowExitOnIdle: true,
    keepAlive: true,
    // Older versions of pg ignore this, and take more round trips.
    ...{ pipeline: true },
    // Just after our own time-out, so that abandoned attempts do not pile up.
    connectionTimeoutMillis: timerDelay(lockTimeout + 1000),
  })
  // An idle connection that breaks is dropped by the pool, and fails nobody's work.
  return pool.on('error', ignore)
}

export const SUPPORTS: Supports = { python: false }

/** The server and the shelf's name there. `end` ends the pool, unless that is the app's. */
export async function connectTo(
  target: Target,
): Promise<{ server: Server; name: string; end(): Promise<void> }> {
  const { lockTimeout } = target
  const address = target.pool ? undefined : parseAddress(target.filename)
  const name = target.shelf ?? address?.shelf ?? 'default'
  const location = `${address?.shown ?? 'postgres://(pool)'}?shelf=${encodeURIComponent(name)}`
  const own = address && (await createPool(address, lockTimeout))
  async function end() {
    // This would wait for a reader that outstays the store, which has been told that it is closed.
    const ended = own?.end().catch(ignore)
    if (own?.totalCount === 0) await ended
  }
  return { server: { pool: (own ?? target.pool) as PostgresPool, location, lockTimeout }, name, end }
}

export async function openPostgres(
  target: Target,
  purpose: 'use' | 'repair' = 'use',
): Promise<Backend<PostgresSession>> {
  const { flag } = target
  const { server, name, end } = await connectTo(target)
  const { location } = server
  let tables = await openTables(server, name, { mayCreate: flag === 'c' || flag === 'n' }).catch((error) => {
    void end()
    throw error
  })

  const background = new Set<Promise<unknown>>()
  const track = (work: Promise<unknown>) => {
    const done: Promise<unknown> = work.catch(ignore).then(() => background.delete(done))
    background.add(done)
    return done
  }
  const shelf: Shelf = {
    ...server,
    get tables() {
      return tables
    },
    relaxed: target.durability === 'relaxed',
    repairs: purpose === 'repair',
    track,
    committed: (version) => snapshots.committed(version),
    async withTables(attempt) {
      for (let tries = 1; ; tries++) {
        const result = await attempt(tables).catch((error): typeof MOVED => {
          if (codeOf(error.cause) !== NO_SUCH_TABLE || tries === MOST_TRIES) throw error
          return MOVED
        })
        if (result !== MOVED) return result
        if (tries === MOST_TRIES)
          throw fault('IO', `The tables of ${location} keep being replaced. Try again later.`)
        tables = await reopenTables(server, name, tables)
      }
    },
  }
  const snapshots = new PostgresSnapshots(shelf)
  const select = (answer: (current: Tables) => string): Promise<string> =>
    shelf.withTables(async (current) => {
      const [connection, [row]] = await Connection.begin<{ answer: string }>(
        server,
        `SELECT ${answer(current)} AS answer ${current.row}`,
      )
      await connection.end()
      return row?.answer ?? MOVED
    })

  return {
    name: 'postgres',
    location,
    supports: SUPPORTS,
    get format() {
      return tables.format
    },
    files: [],
    snapshots,
    lock: (mode, wait) => lockShelf(shelf, mode, wait),
    unlock: (session) => session.release(),
    contended: (session) => session.contended(),
    awaited: (session) => session.awaited(),
    slots: () => slotsOf(shelf),
    holder: () => 'another connection holds it, or the pool is full',
    // A restore takes the version back.
    version: () => select(({ oid }) => `'${oid}:' || version`),
    size: async () => Number(await select(({ oid }) => `pg_total_relation_size(${oid})`)),
    async close() {
      await Promise.all(background)
      await keepersOf(server).settle()
      await end()
    },
  }
}
