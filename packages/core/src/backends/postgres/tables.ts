import { fault, newerFormat } from '../../errors.ts'
import { type FormatVersion, NEWEST_FORMAT } from '../features.ts'
import { Connection, ownLimits, type Server } from './connection.ts'

/** The high half of every advisory lock's key: "SHEL". The low half is a table's oid, or 0 for set-up. */
export const LOCK_CLASS = 0x5348454c

/** Where one shelf lives. All but its location comes from the database, quoted by it, and is all that is ever written into SQL. */
export interface Tables {
  /** For messages. */
  readonly location: string
  readonly id: number
  readonly oid: number
  readonly format: FormatVersion
  readonly schema: string
  readonly catalog: string
  readonly entries: string
  /** The clauses that select the shelf's row in the catalog, and no row once these tables are no longer the shelf's. */
  readonly row: string
  /** Whether the server can notice that the client of a waiting query has gone. */
  readonly watchesClients: boolean
}

export function lockKey(oid: number): bigint {
  return (BigInt(LOCK_CLASS) << 32n) | BigInt(oid)
}

/** The schemas on the search path that have a catalog, in its order. */
const CATALOGS = `SELECT quote_ident(nspname) AS schema, has_table_privilege(class.oid, 'SELECT') AS readable
  FROM unnest(current_schemas(false)) WITH ORDINALITY AS path (name, place)
  JOIN pg_namespace AS space ON nspname = path.name
  JOIN pg_class AS class ON relnamespace = space.oid AND relname = 'shelvedb_shelves' ORDER BY place`

/** The highest id among the shelves' tables on the search path. */
const LAST_ID = `SELECT coalesce(max(substring(relname FROM '^shelvedb_entries_([0-9]{1,9})$')::int), 0) AS id
  FROM pg_class WHERE relname LIKE 'shelvedb%' AND pg_table_is_visible(oid)`

interface Catalog {
  schema: string
  readable: boolean
}

async function findIn(
  connection: Connection,
  schema: string,
  name: string,
  location: string,
): Promise<Tables | undefined> {
  const catalog = `${schema}.shelvedb_shelves`
  const [row] = await connection.query<{
    id: string
    format: string
    oid: string | null
    name: string
    table: string
    watches: boolean
  }>(
    `SELECT id, format, to_regclass($2 || id)::oid AS oid, quote_literal(name) AS name, quote_literal($2 || id) AS table,
      current_setting('server_version_num')::int >= 140000 AND version() LIKE '%linux%' AS watches
    FROM ${catalog} WHERE name = $1`,
    [name, `${schema}.shelvedb_entries_`],
  )
  if (!row) return undefined
  const [id, oid, format] = [Number(row.id), Number(row.oid), Number(row.format) as FormatVersion]
  if (format > NEWEST_FORMAT) throw newerFormat(location, format, NEWEST_FORMAT)
  const entries = `${schema}.shelvedb_entries_${id}`
  if (row.oid === null)
    throw fault('CORRUPT', `${location} has lost its table ${entries}. Restore it from a backup.`)
  const ours = `id = ${id} AND name = ${row.name} AND format = ${format} AND to_regclass(${row.table})::oid = ${oid}`
  return {
    location,
    id,
    oid,
    format,
    schema,
    catalog,
    entries,
    row: `FROM ${catalog} WHERE ${ours}`,
    watchesClients: row.watches,
  }
}

/** Looks along the search path, so that a catalog in a new schema hides none of the shelves that were there before. */
async function find(connection: Connection, name: string, location: string): Promise<Tables | undefined> {
  for (const [at, { schema, readable }] of (await connection.query<Catalog>(CATALOGS)).entries()) {
    const tables = (at === 0 || readable) && (await findIn(connection, schema, name, location))
    if (tables) return tables
  }
  return undefined
}

/** In the current schema. False if someone else was first. */
async function create(connection: Connection, name: string, format: FormatVersion): Promise<boolean> {
  // Two hosts that run CREATE TABLE IF NOT EXISTS at once would collide.
  const [last] = await connection.query<{ id: string }>(
    `SELECT pg_advisory_xact_lock(${lockKey(0)}); ${LAST_ID}`,
  )
  // Version 0.1.0 names tables without their schema, so those of a new catalog must not take names that are in use.
  await connection.query(`CREATE TABLE IF NOT EXISTS shelvedb_shelves (
    id integer GENERATED ALWAYS AS IDENTITY (START ${Number(last?.id) + 1}) PRIMARY KEY,
    name text NOT NULL UNIQUE,
    format integer NOT NULL,
    version bigint NOT NULL DEFAULT 0,
    reserved_until timestamptz
  )`)
  const [added] = await connection.query<{ id: string }>(
    'INSERT INTO shelvedb_shelves (name, format) VALUES ($1, $2) ON CONFLICT (name) DO NOTHING RETURNING id',
    [name, format],
  )
  if (added) await createEntries(connection, `shelvedb_entries_${Number(added.id)}`, format)
  return added !== undefined
}

async function createEntries(connection: Connection, table: string, format: FormatVersion): Promise<void> {
  const columns = `key bytea PRIMARY KEY, value bytea NOT NULL${format > 1 ? ', keys bigint' : ''}`
  await connection.query(`CREATE TABLE ${table} (${columns})`)
}

/** A table that an administrator has made anew must be open to the app. The catalog shows who that is. */
async function shareAsCatalog(connection: Connection, schema: string, id: number): Promise<void> {
  const grants = await connection.query<{ privilege: string; role: string }>(
    `SELECT privilege_type AS privilege, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role
    FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner))) WHERE oid = $1::regclass`,
    [`${schema}.shelvedb_shelves`],
  )
  await connection.query(
    grants
      .map(({ privilege, role }) => `GRANT ${privilege} ON ${schema}.shelvedb_entries_${id} TO ${role};`)
      .join(' '),
  )
}

/** Makes an empty shelf where there is none, or one that has lost its table. Undefined if it finds a shelf. */
export async function createAnew(
  connection: Connection,
  name: string,
  location: string,
  format: FormatVersion,
): Promise<Tables | undefined> {
  for (const { schema, readable } of await connection.query<Catalog>(CATALOGS)) {
    const sql = `SELECT id, format, to_regclass($2 || id) IS NULL AS lost FROM ${schema}.shelvedb_shelves WHERE name = $1`
    const [row] = readable
      ? await connection.query<{ id: string; format: string; lost: boolean }>(sql, [
          name,
          `${schema}.shelvedb_entries_`,
        ])
      : []
    if (!row) continue
    if (!row.lost) return undefined
    await createEntries(
      connection,
      `${schema}.shelvedb_entries_${Number(row.id)}`,
      Number(row.format) as FormatVersion,
    )
    await shareAsCatalog(connection, schema, Number(row.id))
    return findIn(connection, schema, name, location)
  }
  return (await create(connection, name, format)) ? find(connection, name, location) : undefined
}

export async function inSetup(
  server: Server,
  work: (connection: Connection) => Promise<Tables | undefined>,
): Promise<Tables | undefined> {
  const [connection] = await Connection.begin(
    server,
    `BEGIN ISOLATION LEVEL READ COMMITTED; SELECT ${ownLimits(server)}`,
  )
  try {
    const tables = await work(connection)
    await connection.query('COMMIT')
    await connection.end()
    return tables
  } catch (error) {
    await connection.end('ROLLBACK')
    throw error
  }
}

/** Creates only what is missing, so that an existing shelf needs no right to create tables. */
export async function openTables(
  server: Server,
  name: string,
  { mayCreate }: { mayCreate: boolean },
): Promise<Tables> {
  const { location } = server
  const tables = await inSetup(server, async (connection) => {
    const found = await find(connection, name, location)
    if (found || !mayCreate) return found
    await create(connection, name, NEWEST_FORMAT)
    return find(connection, name, location)
  })
  if (tables) return tables
  throw fault('NOT_FOUND', `There is no shelf at ${location}. Check the name, or open it with the flag 'c'.`)
}

/** Finds a shelf again, within its schema, after its tables were replaced, as by a restore. */
export async function reopenTables(server: Server, name: string, { schema }: Tables): Promise<Tables> {
  const tables = await inSetup(server, (connection) => findIn(connection, schema, name, server.location))
  if (tables) return tables
  throw fault('NOT_FOUND', `${server.location} was removed while open.`)
}
