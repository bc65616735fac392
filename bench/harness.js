import { execFile, fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { RECORDS } from './records.js'

export const ROUNDS = Number(process.env.ROUNDS ?? 21)
/** A machine's speed drifts, so rounds are short and many, and each follows a warm-up of its own. */
const SECONDS = 0.5
const WARM_UP_ROUNDS = 3
const WARM_UP_SECONDS = 2
export const US = 'ShelveDB'

export const run = promisify(execFile)
export const here = (name) => join(import.meta.dirname, name)

const scratch = mkdtempSync(join(tmpdir(), 'shelvedb-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
let paths = 0
export const newPath = () => join(scratch, `data${paths++}`)

/** Another process loads the records first: one that had would go on with a heap grown for that. */
export async function start({ path = newPath(), records = RECORDS, ...server } = {}) {
  const size = records || RECORDS
  if (records) await (await launch({ ...server, path, records, size: 0 })).stop()
  return { ...(await launch({ ...server, path, size })), records: size }
}

async function launch({
  name = US,
  framework = 'Fastify',
  script = 'server.js',
  path,
  records,
  execPath,
  ...more
}) {
  const child = fork(here(script), [JSON.stringify({ name, framework, path, records, ...more })], {
    execPath,
    execArgv: ['--no-warnings'],
  })
  const exited = once(child, 'exit')
  const answer = async () =>
    (
      await Promise.race([
        once(child, 'message'),
        exited.then(() => Promise.reject(new Error(`${name} ended`))),
      ])
    )[0]
  const port = await answer()
  return {
    name,
    path,
    port,
    pid: child.pid,
    ask: (question) => child.send(question) && answer(),
    stop: () => child.kill('SIGKILL') && exited,
  }
}

let seed = 0

/** Load from a second process, on loopback. Any response but a 2xx fails the run. */
export async function drive({ name, port }, kind, { connections = 64, seconds = SECONDS, core } = {}) {
  const args = [
    '-t1',
    `-c${connections}`,
    '-d600s',
    '--timeout',
    '30s',
    '-s',
    here('requests.lua'),
    `http://127.0.0.1:${port}`,
  ]
  const [command, ...pinning] = core === undefined ? ['wrk'] : ['taskset', '-c', core, 'wrk']
  const running = run(command, [...pinning, ...args, '--', kind, ++seed])
  // Wrk's own duration is in whole seconds. Interrupted, it reports on the time that it has run.
  running.child.stdout.once('data', () => setTimeout(() => running.child.kill('SIGINT'), seconds * 1000))
  const result = JSON.parse((await running).stdout.trim().split('\n').at(-1))
  if (result.failed > 0) throw new Error(`${name} failed ${result.failed} requests to ${kind}`)
  return result
}

/** The rate of 64 connections that are shared among the servers, and the slowest server's share of it. */
export async function driveAll(servers, kind, seconds) {
  const connections = 64 / servers.length
  const results = await Promise.all(servers.map((server) => drive(server, kind, { connections, seconds })))
  const rates = results.map(({ rate }) => rate)
  const rate = rates.reduce((sum, each) => sum + each)
  return { rate, share: Math.min(...rates) / rate }
}

/** Before reads are measured, each key is read once and checked, and so every contestant's caches and mapped pages are filled. */
async function readAll(server) {
  for (server.read ??= 0; server.read < server.records; )
    server.read += (await drive(server, 'every', { seconds: WARM_UP_SECONDS })).requests
}

const pin = (servers, cores) => Promise.all(servers.map(({ pid }) => run('taskset', ['-acp', cores, pid])))

/**
 * For work that never waits for the disk. The servers share one core and are loaded at the same time from another, so
 * that the machine's drift slows all of them alike. A round's `rate` is requests for each second of CPU time.
 */
export async function together(servers, kind, { rounds = Math.ceil(ROUNDS / 3) } = {}) {
  const results = servers.map(() => [])
  if (kind !== 'unused') await Promise.all(servers.map(readAll))
  // With a core to itself, as the compiler's threads would otherwise take many rounds to finish.
  for (const server of servers) await drive(server, kind, { seconds: WARM_UP_SECONDS })
  await pin(servers, '0')
  for (let round = -1; round < rounds; round++) {
    const measured = await Promise.all(
      servers.map(async (server) => {
        const before = await server.ask('cpu')
        const { requests } = await drive(server, kind, { seconds: 0.75 * servers.length, core: 1 })
        return { rate: (requests * 1e6) / ((await server.ask('cpu')) - before) }
      }),
    )
    if (round >= 0) for (const [at, result] of measured.entries()) results[at].push(result)
  }
  await pin(servers, `0-${availableParallelism() - 1}`)
  return results
}

/** The share of acknowledged increments that are not stored. Ours must be none. */
export async function lostBy(...servers) {
  // Requests that wrk left unanswered may still be running.
  await new Promise((resolve) => setTimeout(resolve, 1000))
  const tallies = await Promise.all(servers.map((server) => server.ask('tally')))
  const acknowledged = tallies.reduce((sum, tally) => sum + tally.acknowledged, 0)
  const lost = acknowledged - tallies[0].stored
  if (servers[0].name === US && lost !== 0) throw new Error(`${lost} of ${acknowledged} increments are lost`)
  return lost / acknowledged
}

/** Measures each once a round, starting every round one further on. */
export async function interleave(contestants, measure, { rounds = ROUNDS, warmUp = true } = {}) {
  const results = contestants.map(() => [])
  for (let round = warmUp ? -WARM_UP_ROUNDS : 0; round < rounds; round++) {
    for (const turn of contestants.keys()) {
      const index = (turn + round + WARM_UP_ROUNDS) % contestants.length
      if (warmUp) await measure(contestants[index])
      if (round >= 0) results[index].push(await measure(contestants[index]))
    }
  }
  return results
}

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export const typical = (rounds, field = 'rate') => median(rounds.map((round) => round[field]))
export const ratios = (ours, theirs, field = 'rate') =>
  ours.map((round, index) => round[field] / theirs[index][field])
export const ratio = (ours, theirs, field) => median(ratios(ours, theirs, field))

export const whole = (number) => Math.round(number).toLocaleString('en-US')
export const fixed = (number) => (number >= 100 ? whole(number) : number.toFixed(number >= 10 ? 1 : 2))

/** The ratio, and then both rates. */
export const compared = (ours, theirs) =>
  `**${fixed(ratio(ours, theirs))}** (${whole(typical(ours))} / ${whole(typical(theirs))})`

export function table(head, rows) {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}
