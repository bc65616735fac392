import { entriesOf, recordOf } from './records.js'

// Each gives `load`, `get` and `increment`, used as its own documentation advises.

/** With no transaction, an increment is a read and then a write. */
const readThenWrite = (get, set) => async (key) => {
  const count = ((await get(key)) ?? 0) + 1
  await set(key, count)
  return count
}

export const PEERS = {
  'no storage': {
    durability: 'none',
    open() {
      const record = recordOf(54_321)
      let count = 0
      return { load() {}, get: (key) => (key === 'count' ? count : record), increment: () => ++count }
    },
  },
  'lmdb-js': {
    durability: 'synced: awaits `flushed`',
    durable: true,
    async open(path) {
      const db = (await import('lmdb')).open({ path })
      const addOne = (count = 0) => count + 1
      async function update(key, change) {
        const value = await db.transaction(() => {
          const changed = change(db.get(key))
          db.put(key, changed)
          return changed
        })
        await db.flushed
        return value
      }
      return {
        load: (count) =>
          db.transaction(() => {
            for (const [key, record] of entriesOf(count)) db.put(key, record)
          }),
        get: (key) => db.get(key),
        increment: (key) => update(key, addOne),
        update,
      }
    },
  },
  'node:sqlite': {
    durability: 'synced: WAL, `synchronous = FULL`',
    durable: true,
    async open(path) {
      const db = new (await import('node:sqlite')).DatabaseSync(path)
      db.exec(
        'PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE IF NOT EXISTS kv (key TEXT PRIMARY KEY, value) WITHOUT ROWID',
      )
      const select = db.prepare('SELECT value FROM kv WHERE key = ?')
      const insert = db.prepare('INSERT INTO kv VALUES (?, ?)')
      const add = db.prepare(
        'INSERT INTO kv VALUES (?, 1) ON CONFLICT DO UPDATE SET value = value + 1 RETURNING value',
      )
      return {
        load(count) {
          db.exec('BEGIN')
          for (const [key, record] of entriesOf(count)) insert.run(key, JSON.stringify(record))
          db.exec('COMMIT')
        },
        get: (key) => JSON.parse(select.get(key)?.value ?? 0),
        increment: (key) => add.all(key)[0].value,
      }
    },
  },
  'keyv on SQLite': {
    durability: "synced: SQLite's defaults",
    durable: true,
    async open(path) {
      const [{ default: Keyv }, { default: KeyvSqlite }] = await Promise.all([
        import('keyv'),
        import('@keyv/sqlite'),
      ])
      const store = new KeyvSqlite(`sqlite://${path}`)
      const keyv = new Keyv({ store })
      const get = (key) => keyv.get(key)
      return {
        async load(count) {
          await store.query('BEGIN')
          for (const [key, record] of entriesOf(count)) await keyv.set(key, record)
          await store.query('COMMIT')
        },
        get,
        increment: readThenWrite(get, (key, value) => keyv.set(key, value)),
      }
    },
  },
  'classic-level': {
    durability: 'synced: `sync: true`',
    durable: true,
    async open(path) {
      const db = new (await import('classic-level')).ClassicLevel(path, { valueEncoding: 'json' })
      await db.open()
      // Its documentation offers `getSync` as the faster way to read small values.
      const get = (key) => db.getSync(key)
      return {
        load: (count) =>
          db.batch(Array.from(entriesOf(count), ([key, value]) => ({ type: 'put', key, value }))),
        get,
        increment: readThenWrite(get, (key, value) => db.put(key, value, { sync: true })),
      }
    },
  },
  'unstorage fs': {
    durability: 'not synced',
    async open(path) {
      const [{ createStorage }, { default: fsDriver }] = await Promise.all([
        import('unstorage'),
        import('unstorage/drivers/fs'),
      ])
      const storage = createStorage({ driver: fsDriver({ base: path }) })
      // A file that is being rewritten reads as empty.
      const get = async (key) => (await storage.getItem(key)) || undefined
      return {
        async load(count) {
          for (const [key, record] of entriesOf(count)) await storage.setItem(key, record)
        },
        get,
        increment: readThenWrite(get, (key, value) => storage.setItem(key, value)),
      }
    },
  },
}

/** A pool of 10, and the SQL that one would write by hand. */
export const pgByHand = {
  async open(connectionString) {
    const pool = new (await import('pg')).default.Pool({ connectionString, max: 10 })
    await pool.query('CREATE TABLE IF NOT EXISTS kv (key text PRIMARY KEY, value json NOT NULL)')
    return {
      load(count) {
        const rows = Array.from(entriesOf(count), ([key, value]) => ({ key, value }))
        return pool.query('INSERT INTO kv SELECT * FROM json_populate_recordset(NULL::kv, $1)', [
          JSON.stringify(rows),
        ])
      },
      get: async (key) => (await pool.query('SELECT value FROM kv WHERE key = $1', [key])).rows[0]?.value,
      async increment(key) {
        const client = await pool.connect()
        try {
          await client.query('BEGIN')
          const [row] = (await client.query('SELECT value FROM kv WHERE key = $1 FOR UPDATE', [key])).rows
          const count = (row?.value ?? 0) + 1
          await client.query(
            row ? 'UPDATE kv SET value = $2 WHERE key = $1' : 'INSERT INTO kv VALUES ($1, $2)',
            [key, count],
          )
          await client.query('COMMIT')
          return count
        } finally {
          client.release()
        }
      },
    }
  },
}
