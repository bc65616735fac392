import { setTimeout as sleep } from 'node:timers/promises'
import { startPostgres } from '../../tests/support/postgres-server.js'
import { compared, drive, fixed, interleave, ROUNDS, start, table } from '../harness.js'

const script = 'job-runner.js'
const IDLE_JOBS = [0, 1_000_000]
const IDLE_SECONDS = 10

async function p99(worker, producer) {
  await worker.ask('listen')
  const committed = await producer.ask('trickle')
  const started = await worker.ask('started')
  const waits = Object.entries(committed).map(([id, time]) => started[id] - time)
  return fixed(waits.sort((a, b) => a - b)[Math.floor(0.99 * waits.length)])
}

async function idleShare(worker) {
  await worker.ask('listen')
  await sleep(IDLE_SECONDS * 1000)
  const before = await worker.ask('cpu')
  await sleep(IDLE_SECONDS * 1000)
  const used = (await worker.ask('cpu')) - before
  await worker.ask('started')
  return fixed(used / (IDLE_SECONDS * 1e4))
}

/** Returns rows with a cell for each number of idle jobs, and the processes that it has measured. */
async function measure(backend, peer, pathOf) {
  const ours = []
  for (const idle of IDLE_JOBS) ours.push(await start({ script, idle, path: pathOf(idle) }))
  const theirs = await start({ script, name: peer, path: pathOf() })
  const rounds = Math.ceil(ROUNDS / 3)
  for (const runner of [...ours, theirs]) await runner.ask('round')
  const rates = await interleave([theirs, ...ours], (runner) => runner.ask('round'), {
    rounds,
    warmUp: false,
  })
  await theirs.stop()
  const rows = [
    [`Jobs a second on ${backend}, against ${peer}`, ...rates.slice(1).map((own) => compared(own, rates[0]))],
  ]
  const others = await Promise.all(ours.map(({ path }) => start({ script, path, records: 0 })))
  for (const [where, producers] of Object.entries({ 'the same': ours, another: others })) {
    const cells = []
    for (const [at, worker] of ours.entries()) cells.push(await p99(worker, producers[at]))
    rows.push([`From commit to start in ${where} process on ${backend}, ms at p99`, ...cells])
  }
  rows.push([`An idle worker on ${backend}, % of a core`, ...(await Promise.all(others.map(idleShare)))])
  for (const runner of others) await runner.stop()
  return [rows, ours]
}

export async function jobs() {
  const [rows, servers] = await measure('lmdb', 'plainjob', () => undefined)
  const requests = []
  for (const server of servers) {
    requests.push(compared(...(await interleave(['add', 'edit'], (kind) => drive(server, kind)))))
    await server.stop()
  }
  rows.push(['Requests that write a key and add a job on lmdb, against those without the job', ...requests])
  const postgres = await startPostgres()
  try {
    const pathOf = (idle) => (idle === undefined ? postgres.url : `${postgres.url}?shelf=idle${idle}`)
    const [more, runners] = await measure('PostgreSQL', 'graphile-worker', pathOf)
    for (const runner of runners) await runner.stop()
    rows.push(...more)
  } finally {
    await postgres.remove()
  }
  return { jobs: table(['Work', 'No other jobs', 'A million delayed or failed'], rows) }
}
