import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'

/*
 * Cuts the power under a worker, again and again, on a file system in an image of its own. It prints how often each verdict
 * came. It needs root, and a mount namespace of its own, so that no mount outlives it.
 */

const { folder, backend, task, cuts, seed, control } = JSON.parse(process.argv[2])
const WORKER = join(import.meta.dirname, 'power-worker.js')
const [image, disk] = [join(folder, 'image'), join(folder, 'disk')]
const data = join(disk, 'data')

const libc = createRequire(new URL('../../packages/core/', import.meta.url))('koffi').load(null)
const ioctl = libc.func('int ioctl(int, unsigned long, void *)')
const syncRange = libc.func('int sync_file_range(int, int64_t, int64_t, unsigned int)')
const EXT4_SHUTDOWN = 0x8004587d
const WITHOUT_THE_LOG = 2
const WRITE_AND_WAIT = 7
const PAGE = 4096

let state = seed
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0
  return Math.floor((state / 2 ** 32) * limit)
}

function withFile(path, flag, work) {
  const fd = fs.openSync(path, flag)
  try {
    return work(fd)
  } finally {
    fs.closeSync(fd)
  }
}

// Without that option, ext4 makes up for programs that rename a file before they have synced it.
const mount = () => execFileSync('mount', ['-o', 'loop,noauto_da_alloc', image, disk])

function unmount() {
  for (let tries = 0; spawnSync('umount', [disk]).status !== 0; tries++) {
    if (tries === 100) throw new Error('The image stays busy.')
    execFileSync('sleep', ['0.05'])
  }
}

/** The kernel may write any unsynced page at any time, and another program's sync takes all pending renames along. */
function letSomeWritesThrough() {
  const percent = [0, 50, 95][below(3)]
  for (const entry of fs.readdirSync(data, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue
    withFile(join(entry.parentPath, entry.name), 'r', (fd) => {
      for (let at = 0; at < fs.fstatSync(fd).size; at += PAGE)
        if (below(100) < percent) syncRange(fd, at, PAGE, WRITE_AND_WAIT)
    })
  }
  if (below(2)) withFile(join(disk, 'other'), 'w', (fd) => fs.fsyncSync(fd, fs.writeSync(fd, 'x')))
}

const argumentsFor = (role, ...more) => [WORKER, role, task, backend, data, ...more]

/** The worker dies just before some system call, or just after it has acknowledged a step. Returns how many it acknowledged. */
async function workUntilCut() {
  const calls = ['fsync', 'fdatasync', 'rename', 'pwrite64'][below(4)]
  // The control's syncs report success and do nothing, as on a disk that lies.
  const rule = control
    ? ['fsync,fdatasync', 'retval=0']
    : [calls, `signal=KILL:when=${1 + below(calls === 'pwrite64' ? 60 : 20)}`]
  const trace = ['-fqq', '-o/dev/null', `-etrace=${rule[0]}`, `-einject=${rule.join(':')}`]
  const worker = spawn('strace', [...trace, process.execPath, ...argumentsFor('work', 1 + below(10))], {
    stdio: ['ignore', 'pipe', 'inherit'],
    // Strace counts for each thread.
    env: { ...process.env, UV_THREADPOOL_SIZE: '1' },
  })
  const [output, [status, signal]] = await Promise.all([worker.stdout.toArray(), once(worker, 'close')])
  if (signal !== 'SIGKILL' && status !== 137)
    throw new Error(`The worker ended by itself, with ${signal ?? status}.`)
  return Buffer.concat(output).length
}

fs.mkdirSync(disk)
withFile(image, 'w', (fd) => fs.ftruncateSync(fd, 256 * 2 ** 20))
execFileSync('mkfs.ext4', ['-q', '-b', String(PAGE), image])
mount()
const verdicts = {}
for (let cut = 0; cut < cuts; cut++) {
  fs.rmSync(data, { recursive: true, force: true })
  fs.mkdirSync(data)
  execFileSync(process.execPath, argumentsFor('prepare'))
  execFileSync('sync', ['-f', disk])
  const acknowledged = await workUntilCut()
  letSomeWritesThrough()
  if (withFile(disk, 'r', (fd) => ioctl(fd, EXT4_SHUTDOWN, Uint32Array.of(WITHOUT_THE_LOG))) !== 0)
    throw new Error('The file system did not shut down.')
  unmount()
  mount()
  const judged = spawnSync(process.execPath, argumentsFor('judge', acknowledged), {
    encoding: 'utf8',
    timeout: 60_000,
  })
  const verdict = judged.stdout || `the next process ended with ${judged.signal ?? judged.stderr}`
  verdicts[verdict] = (verdicts[verdict] ?? 0) + 1
}
unmount()
console.log(JSON.stringify(verdicts))
