import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { loadDbhash } from '../../packages/core/src/backends/native/dbhash.ts'
import { loadGnu } from '../../packages/core/src/backends/native/gnu.ts'
import { loadKoffi } from '../../packages/core/src/binaries.ts'
import { INITDB } from './postgres-server.js'
import { programs } from './programs.js'

export const PYTHON = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3'

export const [CHROMIUM] = programs(['chromium', 'chromium-browser'])

/** The last release that wrote format 1. */
export const RELEASE = '0550cc7'

const PTRACE_SCOPE = '/proc/sys/kernel/yama/ptrace_scope'

const runs = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0
const python = (modules) => () => runs(PYTHON, '-c', `import ${modules}`)

await loadKoffi()

const CHECKS = {
  libgdbm: () => loadGnu(),
  libdb: () => loadDbhash('no such file'),
  python3: python('shelve, fcntl, sqlite3, zoneinfo'),
  'python3-gdbm': python('dbm.gnu, dbm.ndbm'),
  'python3-bsddb3': python('bsddb3'),
  'python3-tz': python('pytz'),
  'python3-dateutil': python('dateutil.tz'),
  'libdb1-compat': () => runs(PYTHON, '-c', 'import ctypes; ctypes.CDLL("libdb1.so.2")'),
  'libgdbm-compat': () => runs(PYTHON, '-c', 'import ctypes; ctypes.CDLL("libgdbm_compat.so.4")'),
  chromium: () => CHROMIUM,
  bun: () => runs('bun', '--version'),
  deno: () => runs('deno', '--version'),
  postgresql: () => INITDB,
  pgbouncer: () => existsSync('/usr/sbin/pgbouncer'),
  prlimit: () => runs('prlimit', '--version') && existsSync('/proc/self/status'),
  strace: () => runs('strace', '-o', '/dev/null', 'true'),
  'the right to trace a running process': () =>
    process.getuid() === 0 || !existsSync(PTRACE_SCOPE) || readFileSync(PTRACE_SCOPE, 'utf8') === '0\n',
  'a private mount namespace': () => runs('unshare', '-rm', 'true'),
  'a private PID namespace': () => runs('unshare', '-rpf', '--mount-proc', 'true'),
  "the project's git history": () => runs('git', '-C', import.meta.dirname, 'cat-file', '-e', RELEASE),
  'a loop device': () =>
    runs('losetup', '--find') && runs('mkfs.ext4', '-V') && runs('unshare', '-m', 'true'),
  root: () => process.getuid() === 0,
  'a terminal from script(1)': () => runs('script', '-qec', 'true', '/dev/null'),
  '/proc': () => existsSync('/proc/self/fd'),
}
const known = new Map()

export function has(name) {
  if (!known.has(name)) {
    try {
      known.set(name, Boolean(CHECKS[name]()))
    } catch {
      known.set(name, false)
    }
  }
  return known.get(name)
}

/** Skips the test on a machine that lacks one of these. In CI that is a failure. */
export function need(context, ...names) {
  const missing = names.find((name) => name && !has(name))
  // CI may run as an ordinary user, and installing a package cannot change that.
  if (missing && missing !== 'root' && process.env.CI) throw new Error(`CI must provide ${missing}`)
  if (missing) context.skip(`needs ${missing}`)
}
