// Starts an app's server on loopback, and talks to it.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readlinkSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort } from '../../tests/support/ports.js'

const PATIENCE_MS = 180_000

/** Tries until `check` no longer throws. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(200)) {
    try {
      return await check()
    } catch (error) {
      if (Date.now() > deadline || error.fatal) throw error
    }
  }
}

const orNothing = (read) => {
  try {
    return read()
  } catch {
    return []
  }
}

/** How many descriptors of files in the folder all processes have. */
export function descriptorsIn(folder) {
  const pids = readdirSync('/proc').filter((name) => /^\d+$/.test(name))
  const links = pids.flatMap((pid) =>
    orNothing(() => readdirSync(`/proc/${pid}/fd`)).map((fd) => `/proc/${pid}/fd/${fd}`),
  )
  return links
    .flatMap((link) => orNothing(() => readlinkSync(link)))
    .filter((file) => file.startsWith(folder)).length
}

/** Runs `work` while the shell command serves `$PORT`. Its output is shown if anything fails. */
export async function withServer(command, { cwd, env }, work) {
  const port = await freePort()
  const origin = `http://127.0.0.1:${port}`
  const at = { PORT: port, HOST: '127.0.0.1', HOSTNAME: '127.0.0.1', ORIGIN: origin }
  // In a group of its own, as dev servers start further processes.
  const child = spawn('sh', ['-c', command], { cwd, env: { ...env, ...at }, detached: true })
  const closed = once(child, 'close')
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text))

  async function ask(path, init = {}) {
    if (child.exitCode !== null) throw Object.assign(new Error('The server has ended.'), { fatal: true })
    const options = { redirect: 'manual', signal: AbortSignal.timeout(PATIENCE_MS), ...init }
    const response = await fetch(origin + path, { ...options, headers: { origin, ...init.headers } })
    const { status, headers } = response
    return {
      status,
      headers,
      text: await response.text(),
      cookie: /user=ada/.test(headers.get('set-cookie')),
    }
  }

  try {
    await eventually(() => ask('/favicon.ico'))
    await work(ask)
  } catch (error) {
    console.error(output.slice(-6000))
    throw error
  } finally {
    orNothing(() => process.kill(-child.pid, 'SIGKILL'))
    await closed
  }
}
