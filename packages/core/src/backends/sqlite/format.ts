import { existsSync, renameSync, rmSync, statSync } from 'node:fs'
import { rm, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { type Awaitable, after, attempt, ignore } from '../../awaitable.ts'
import { performance, sleep } from '../../clock.ts'
import { codeOf, fault, warn } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import { keyBytes } from '../../kv/keys.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import type { Session } from '../contract.ts'
import { FileBackend, type Format, type Site } from '../file/backend.ts'
import { isOpenBySqlite } from '../file/detect.ts'
import { draftOf, install, mayWrite, readHead, replaceFile, sizeOf, syncDirectoryOf } from '../file/disk.ts'
import { stampOf } from '../file/stamp.ts'
import { type Connection, type Driver, loadDriver, sqliteFault } from './driver.ts'
import { BLOB, sqliteView } from './view.ts'

const RETRY_MS = 2

/** Where the header says how the file is written: 1 with a journal, and 2 with a log. */
const WRITE_VERSION = 18

/**
 * SQLite applies whichever log it finds beside a file, even that of the crashed database over which a backup was copied. So
 * a copy is made without a log, which its header shows, and its first writer turns the log on.
 */
function hasForeignLog(path: string): boolean {
  return Boolean(sizeOf(`${path}-wal`)) && !isOpenBySqlite(path) && readHead(path, 32)[WRITE_VERSION] === 1
}

function setLogAside(path: string): void {
  const aside = `${draftOf(path)}-old-log`
  try {
    renameSync(`${path}-wal`, aside)
    warn(`${path}-wal was another database's log, so it was not applied. It is now ${aside}.`)
  } catch (error) {
    // Another reader was first.
    if (codeOf(error) !== 'ENOENT') throw error
  }
}

function runOn(driver: Driver, file: string, sql: string): void {
  const connection = driver.open(file)
  try {
    connection.exec(sql)
  } finally {
    connection.close()
  }
}

function commit(connection: Connection, changes: Changes): void {
  connection.exec('BEGIN IMMEDIATE')
  try {
    if (changes.cleared) connection.exec('DELETE FROM Dict')
    const put = connection.prepare(
      `INSERT INTO Dict (key, value) VALUES (${BLOB}, ${BLOB}) ON CONFLICT (key) DO UPDATE SET value = excluded.value`,
    )
    const remove = connection.prepare(`DELETE FROM Dict WHERE key = ${BLOB}`)
    for (const [key, value] of changes.entries()) {
      if (value) put.run(keyBytes(key), value)
      else remove.run(keyBytes(key))
    }
    connection.exec('COMMIT')
  } catch (error) {
    // After some errors SQLite has rolled back already.
    attempt(() => connection.exec('ROLLBACK'), ignore)
    throw error
  }
}

/** Connected only while the lock is held, because Python's flag 'n' deletes the file and makes another. */
class SqliteBackend extends FileBackend {
  readonly #driver: Driver

  constructor(site: Site, driver: Driver) {
    super(site, { python: true }, [site.path, `${site.path}-wal`])
    this.#driver = driver
  }

  begin(mode: Mode): Awaitable<Session> {
    return after(
      this.#patiently(() => this.#connect(mode)),
      (connection) => ({
        view: sqliteView(connection, this.location),
        apply: (changes) => this.#patiently(() => commit(connection, changes)),
        compact: () => this.#patiently(() => void connection.exec('VACUUM; PRAGMA wal_checkpoint(TRUNCATE)')),
        release() {
          // Newer Pythons open 'r' as immutable and ignore the log. If this fails, the log keeps the commit.
          if (mode === 'write') attempt(() => connection.exec('PRAGMA wal_checkpoint(TRUNCATE)'), ignore)
          connection.close()
        },
      }),
    )
  }

  version(): string | symbol {
    return stampOf(this.files.filter(sizeOf))
  }

  #connect(mode: Mode): Connection {
    const path = this.location
    statSync(path)
    if (hasForeignLog(path)) setLogAside(path)
    if (mode === 'write' || sizeOf(`${path}-wal`)) return this.#prepare(this.#driver.open(path), mode)
    // Even a reader needs side files, unless it takes the file for immutable, which under the lock it is.
    try {
      if (mayWrite(path) && mayWrite(dirname(path))) return this.#prepare(this.#driver.open(path), 'read')
    } catch (error) {
      if (sqliteFault(error, path).code !== 'SHELVE_IO') throw error
    }
    return this.#prepare(this.#driver.openImmutable(path), 'read')
  }

  #prepare(connection: Connection, mode: Mode): Connection {
    const path = this.location
    try {
      const columns = connection.prepare<{ names: string }>(
        "SELECT group_concat(name) AS names FROM pragma_table_info('Dict')",
      )
      if (columns.get()?.names !== 'key,value') {
        throw fault(
          'UNKNOWN_FORMAT',
          `${path} is a SQLite database, but not one of Python's dbm. Check the name.`,
        )
      }
      const synchronous = this.settings.durability === 'relaxed' ? 'NORMAL' : 'FULL'
      // On macOS a plain sync leaves the data in the disk's cache.
      if (mode === 'write')
        connection.exec(
          `PRAGMA synchronous = ${synchronous}; PRAGMA fullfsync = ON; PRAGMA journal_mode = WAL`,
        )
      return connection
    } catch (error) {
      connection.close()
      throw error
    }
  }

  /** SQLite's own way to wait for its locks would block the event loop. */
  #patiently<T>(work: () => T, deadline = performance.now() + this.settings.lockTimeout): Awaitable<T> {
    try {
      return work()
    } catch (cause) {
      const error = sqliteFault(cause, this.location)
      if (error.code !== 'SHELVE_LOCK_TIMEOUT' || performance.now() >= deadline) throw error
      return sleep(RETRY_MS).then(() => this.#patiently(work, deadline))
    }
  }
}

export function loadSqlite(): Format {
  const driver = loadDriver()
  return {
    create: (path, mode) =>
      replaceFile(path, async (draft) => {
        // SQLite would take the log of an earlier database of either name for the new one's.
        for (const file of [path, draft]) await rm(`${file}-wal`, { force: true })
        await writeFile(draft, '', { mode })
        const table = 'CREATE TABLE Dict (key BLOB UNIQUE NOT NULL, value BLOB NOT NULL)'
        runOn(driver, draft, `PRAGMA journal_mode = OFF; ${table}; PRAGMA journal_mode = WAL`)
      }),
    async replace(draft, { path }) {
      runOn(driver, draft, 'PRAGMA journal_mode = DELETE')
      const logs = ['-wal', '-shm', '-journal'].map((suffix) => path + suffix).filter(existsSync)
      // The old file must be whole without its log, in case we are killed between the two steps.
      if (logs.length > 0 && sizeOf(path) && !hasForeignLog(path))
        attempt(
          () => runOn(driver, path, 'SELECT 1 FROM Dict LIMIT 1; PRAGMA wal_checkpoint(TRUNCATE)'),
          ignore,
        )
      for (const log of logs) rmSync(log, { force: true })
      if (logs.length > 0) await syncDirectoryOf(path)
      await install(draft, path)
    },
    async open(site) {
      const backend = new SqliteBackend(site, driver)
      // Refuses another program's database before any lock file appears beside it. Once there is one, others
      // may be writing, and a look without the lock would race with them for the log's files.
      if (!existsSync(site.lockPath)) (await backend.begin('read')).release()
      return backend
    },
  }
}
