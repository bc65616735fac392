import { execFileSync, spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { freePort } from './ports.js'
import { programs } from './programs.js'

/** Debian keeps the server's programs off the PATH, in a folder for each version. */
const DEBIAN = '/usr/lib/postgresql'
const debianFolders = (existsSync(DEBIAN) ? readdirSync(DEBIAN) : [])
  .sort((one, other) => other - one)
  .map((version) => join(DEBIAN, version, 'bin'))

const hasServer = (initdb) => existsSync(realpathSync(initdb).replace(/initdb(?=(\.exe)?$)/, 'postgres'))

/** The `initdb` of this machine's PostgreSQL, if it has one. A client package may bring it without the server. */
export const INITDB = programs(['initdb', 'initdb.exe'], debianFolders).find(hasServer)

export const PASSWORD = 'test-s3cret'
/** PostgreSQL and PgBouncer refuse to run as root. */
const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {}

function workFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'shelvedb-pg-'))
  if (user.uid) chownSync(folder, user.uid, user.gid)
  return folder
}

export async function sql(url, text, values) {
  const client = new pg.Client(url)
  client.on('error', () => {})
  await client.connect()
  try {
    return (await client.query(text, values)).rows
  } finally {
    await client.end()
  }
}

/** The URL of an empty database on the same server. */
export async function newDatabase(server) {
  const url = new URL(server)
  url.pathname = `test_${randomUUID().slice(0, 8)}`
  await sql(server, `CREATE DATABASE ${url.pathname.slice(1)}`)
  return url.href
}

/** Has the database end any transaction after so long, as far as its version can. */
export async function limitTransactions(url, milliseconds) {
  const names =
    "SELECT name FROM pg_settings WHERE name ~ '^(idle_in_transaction_session|transaction)_timeout$'"
  for (const { name } of await sql(url, names))
    await sql(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET ${name} = ${milliseconds}`)
}

/** The table of the shelf at `url`. */
export async function tableOf(url) {
  const name = new URL(url).searchParams.get('shelf') ?? 'default'
  const [{ id }] = await sql(url, 'SELECT id FROM shelvedb_shelves WHERE name = $1', [name])
  return `shelvedb_entries_${id}`
}

/** Makes the table of the shelf at `url` refuse a value of `bytes` or more, so that its commit fails. */
export async function refuseValuesFrom(url, bytes) {
  await sql(url, `ALTER TABLE ${await tableOf(url)} ADD CHECK (length(value) < ${bytes})`)
}

async function launch(command, args, url, cwd) {
  const child = spawn(command, args, { ...user, cwd, stdio: ['ignore', 'ignore', 'pipe'] })
  let log = ''
  child.stderr.on('data', (text) => {
    log = (log + text).slice(-2000)
  })
  const exited = once(child, 'exit')
  for (let tries = 0; !(await sql(url, 'SELECT 1').catch(() => undefined)); tries++) {
    if (child.exitCode !== null || tries > 1200) throw new Error(`${command} did not start: ${log}`)
    await sleep(50)
  }
  return (signal) => {
    child.kill(signal)
    return exited
  }
}

/** A new server of the installed PostgreSQL, on a free loopback port. */
export async function startPostgres() {
  if (!INITDB) throw new Error('No PostgreSQL server is installed, or its programs are not on the PATH.')
  const bin = dirname(realpathSync(INITDB))
  const folder = workFolder()
  const data = join(folder, 'data')
  writeFileSync(join(folder, 'password'), PASSWORD)
  const setup = [
    '-D',
    data,
    '-U',
    'shelve',
    '-A',
    'password',
    '--pwfile',
    'password',
    '-E',
    'UTF8',
    '--no-locale',
    '--no-sync',
  ]
  execFileSync(join(bin, 'initdb'), setup, { ...user, cwd: folder, stdio: 'pipe' })
  const port = await freePort()
  const url = `postgres://shelve:${PASSWORD}@127.0.0.1:${port}/postgres`
  const settings = [
    `port=${port}`,
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    'max_connections=300',
  ]
  const start = () =>
    launch(join(bin, 'postgres'), ['-D', data, ...settings.flatMap((one) => ['-c', one])], url, folder)
  let stop = await start()
  return {
    url,
    /** As a crash would: with no checkpoint and no goodbye. */
    stop: () => stop('SIGQUIT'),
    async start() {
      stop = await start()
    },
    async remove() {
      await stop('SIGQUIT')
      rmSync(folder, { recursive: true, force: true })
    },
  }
}

/** PgBouncer in transaction mode, in front of the server at `target`. */
export async function startPgbouncer(target, poolSize) {
  const folder = workFolder()
  const url = new URL(target)
  const port = await freePort()
  writeFileSync(join(folder, 'users'), `"shelve" "${PASSWORD}"\n`)
  writeFileSync(
    join(folder, 'config.ini'),
    `[databases]\n* = host=127.0.0.1 port=${url.port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\n` +
      `unix_socket_dir =\nauth_type = plain\nauth_file = users\npool_mode = transaction\ndefault_pool_size = ${poolSize}\n`,
  )
  url.port = port
  const stop = await launch('/usr/sbin/pgbouncer', ['config.ini'], url.href, folder)
  return {
    url: url.href,
    async remove() {
      await stop('SIGKILL')
      rmSync(folder, { recursive: true, force: true })
    },
  }
}
