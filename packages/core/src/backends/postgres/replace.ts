import { clearInterval, LONGEST_MS, performance, sleep } from '../../clock.ts'
import { fault, isFault } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import { EVERYTHING, keyBytes, PREFIXES } from '../../kv/keys.ts'
import { pagesOf } from '../../kv/pages.ts'
import { counting } from '../../kv/progress.ts'
import { amendments, batchesOf } from '../batches.ts'
import { CHECKSUM_BYTES, withChecksum } from '../checksum.ts'
import type { Contents } from '../contract.ts'
import { NEWEST_FORMAT } from '../features.ts'
import type { Target } from '../target.ts'
import { lockWithin } from '../within.ts'
import { connectTo, openPostgres, SUPPORTS } from './backend.ts'
import { ANSWER_MS, heartbeat, isRefusal, type Query } from './connection.ts'
import { byteaArray, empty, insertOwnRow, listingFeatures, USER_ROWS, write } from './entries.ts'
import { LockedRows } from './rows.ts'
import type { PostgresSession } from './session.ts'
import { createAnew, inSetup, type Tables } from './tables.ts'
import { PostgresView } from './view.ts'

// A restore and an upgrade are each one transaction of the server's, under the shelf's lock.

const FIRST_WAIT_MS = 200

async function underLock(
  target: Target,
  purpose: 'restore' | 'repair' | 'upgrade',
  work: (session: PostgresSession) => Promise<void>,
): Promise<void> {
  const backend = await openPostgres(
    { ...target, flag: 'w', durability: 'full' },
    purpose === 'repair' ? 'repair' : 'use',
  )
  try {
    const session = await lockWithin(
      (wait) => backend.lock('write', wait),
      backend,
      target.lockTimeout,
      `${purpose} ${backend.location}`,
    )
    await work(session).finally(() => session.release())
  } finally {
    await backend.close()
  }
}

async function fill(query: Query, tables: Tables, contents: Contents): Promise<void> {
  const view = new PostgresView(
    new LockedRows({ failure: undefined, inTurn: (read) => read(query) }, tables),
    tables,
  )
  const store = async (changes: Changes) => {
    if (changes.hasReserved && [...changes.keys()].some((key) => key >= PREFIXES.backend))
      throw fault('UNSUPPORTED', 'The backup has keys that are raw bytes, which only a file can hold.')
    const listing = listingFeatures(tables, changes)
    if (listing) await query(listing)
    await write(query, tables, changes, 'SELECT 1', LONGEST_MS)
    view.forget()
  }
  for await (const changes of batchesOf(contents.pages(SUPPORTS))) await store(changes)
  for await (const changes of amendments(contents, () => view, tables.format)) await store(changes)
}

/** The shelf appears only when it is whole. False if someone else has created it meanwhile. */
async function createWith(target: Target, contents: Contents): Promise<boolean> {
  const { server, name, end } = await connectTo(target)
  const made = await inSetup(server, async (connection) => {
    const tables = await createAnew(connection, name, server.location, contents.format ?? NEWEST_FORMAT)
    if (!tables) return undefined
    await connection.query('SET LOCAL statement_timeout = 0')
    await empty(connection.query, tables)
    await connection.query(`UPDATE ${tables.catalog} SET version = version + 1 WHERE id = ${tables.id}`)
    const beating = heartbeat(server, () => connection.query('SELECT 1'))
    await fill(connection.query, tables, contents).finally(() => clearInterval(beating))
    return tables
  }).finally(end)
  return made !== undefined
}

export async function restorePostgres(target: Target, given: Contents): Promise<void> {
  /** Only a shelf's pages can be read again. */
  let spent = false
  const contents: Contents = {
    ...given,
    pages(supports) {
      spent = given.origin === undefined
      return given.pages(supports)
    },
  }
  const replace = (purpose: 'restore' | 'repair', how?: 'TRUNCATE') =>
    underLock(target, purpose, (session) =>
      session.rewrite(async (query, tables) => {
        contents.replacing?.(session.definitions)
        await empty(query, tables, how)
        await fill(query, tables, contents)
      }),
    )
  try {
    await replace('restore')
  } catch (error) {
    if (spent || !(isFault(error, 'NOT_FOUND') || isFault(error, 'CORRUPT'))) throw error
    if (await createWith(target, contents)) return
    if (isFault(error, 'NOT_FOUND')) return replace('restore')
    // TRUNCATE takes their rows from open snapshots too, so it is only for a table that the server itself cannot read.
    await replace('repair', isRefusal((error as Error).cause) ? 'TRUNCATE' : undefined)
  }
}

/**
 * A table can be renamed only while no transaction has read from it. A wait for that holds up all new readers, so the first
 * ones are short. But the server cancels an autovacuum only for one that has waited for a second.
 */
async function lockTable(query: Query, { entries, location }: Tables, lockTimeout: number): Promise<void> {
  const deadline = performance.now() + lockTimeout
  for (
    let wait = FIRST_WAIT_MS;
    ;
    wait = Math.min(2 * wait, Math.ceil(deadline - performance.now()), 60_000)
  ) {
    const [row] = await query<{ alone: boolean }>(
      `DO $$ BEGIN SET LOCAL lock_timeout = ${Math.max(wait, 1)}; LOCK TABLE ${entries};
        PERFORM set_config('shelvedb.alone', 'yes', true); EXCEPTION WHEN lock_not_available THEN NULL; END $$;
      SELECT current_setting('shelvedb.alone', true) = 'yes' AS alone`,
      undefined,
      wait + ANSWER_MS,
    )
    if (row?.alone) return
    if (performance.now() >= deadline) break
    await sleep(FIRST_WAIT_MS)
  }
  const problem = `${location} was not upgraded, because a reader stayed open for more than ${lockTimeout} ms, or its table was otherwise in use.`
  throw fault('LOCK_TIMEOUT', `${problem} Try again, or raise lockTimeout.`)
}

/** Asked first, since the server itself would refuse only after every row has been rewritten. */
async function assertMayRename(query: Query, { oid, location }: Tables): Promise<void> {
  const [row] = await query<{ may: boolean }>(
    `SELECT pg_has_role(relowner, 'USAGE') AND has_schema_privilege(relnamespace, 'CREATE') AS may FROM pg_class WHERE oid = ${oid}`,
  )
  if (!row?.may)
    throw fault(
      'PERMISSION',
      `Upgrade ${location} as the owner of its table, with the right to create tables in its schema.`,
    )
}

/** Returns the name for its table. A dump from before an earlier upgrade may have left a table with the next one. */
async function renumber(query: Query, { catalog, schema, id }: Tables): Promise<string> {
  for (let current = id; ; ) {
    const [moved] = await query<{ id: string; vacant: boolean }>(
      `UPDATE ${catalog} SET id = DEFAULT, format = ${NEWEST_FORMAT}, version = version + 1, reserved_until = NULL
      WHERE id = ${current} RETURNING id, to_regclass($1 || id) IS NULL AS vacant`,
      [`${schema}.shelvedb_entries_`],
    )
    current = Number(moved?.id)
    if (moved?.vacant) return `shelvedb_entries_${current}`
  }
}

/**
 * The rows change in place, so the table keeps its owner and its grants, and open snapshots their rows. The shelf then gets
 * a new id, and its table a new name. That makes every running host look the shelf up again, and so see its format.
 */
export function upgradePostgres(target: Target): Promise<void> {
  return underLock(target, 'upgrade', (session) =>
    session.rewrite(async (query, tables) => {
      const { entries, schema, id, format } = tables
      if (format === NEWEST_FORMAT) return
      await assertMayRename(query, tables)
      for await (const page of counting(pagesOf(session.view, EVERYTHING), 'write')) {
        const checksums = page.map(([key, record]) =>
          Buffer.from(withChecksum(key, record).subarray(-CHECKSUM_BYTES)),
        )
        await query(
          `UPDATE ${entries} SET value = value || checksum FROM unnest($1::bytea[], $2::bytea[]) AS page (name, checksum)
            WHERE key = name AND key = ANY($1::bytea[])`,
          [byteaArray(page.map(([key]) => keyBytes(key))), byteaArray(checksums)],
          LONGEST_MS,
        )
      }
      const [counted] = await query<{ keys: string }>(
        `SELECT count(*) AS keys FROM ${entries} WHERE ${USER_ROWS}`,
        undefined,
        LONGEST_MS,
      )
      await lockTable(query, tables, target.lockTimeout)
      const name = await renumber(query, tables)
      await query(`ALTER TABLE ${entries} ADD COLUMN keys bigint; ${insertOwnRow(entries, String(Number(counted?.keys)))};
        ALTER TABLE ${entries} RENAME TO ${name};
        ALTER INDEX ${schema}.shelvedb_entries_${id}_pkey RENAME TO ${name}_pkey`)
    }),
  )
}
