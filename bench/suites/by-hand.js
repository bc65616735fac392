import {
  drive,
  driveAll,
  fixed,
  here,
  interleave,
  lostBy,
  median,
  newPath,
  ratio,
  ratios,
  run,
  start,
  table,
  together,
  typical,
  US,
} from '../harness.js'
import { RECORDS } from '../records.js'

const NAMES = [US, 'lmdb-js']

function row(work, [ours, theirs], field = 'rate') {
  const all = ratios(ours, theirs, field)
  return [
    work,
    fixed(typical(ours, field)),
    fixed(typical(theirs, field)),
    `**${fixed(median(all))}**`,
    `${fixed(Math.min(...all))} to ${fixed(Math.max(...all))}`,
  ]
}

async function withServers(records, measure) {
  const servers = []
  for (const name of NAMES) servers.push(await start({ name, records }))
  const result = await measure(servers)
  await lostBy(servers[0])
  await Promise.all(servers.map((server) => server.stop()))
  return result
}

async function behindFastify(servers) {
  const inTurn = (kind, options) => interleave(servers, (server) => drive(server, kind, options))
  const rows = [
    row('Durable increments of one key, a second', await inTurn('increment')),
    row('Durable updates of any key, a second', await inTurn('update')),
    row('90% reads and 10% updates, a second', await inTurn('mixed-updates')),
    row('Updates from one client, a second', await inTurn('update', { connections: 1 })),
    // These come last, since a real server has also written, and V8 then optimises it otherwise.
    row('Reads of any key, per CPU second', await together(servers, 'read')),
    row('Reads of popular keys (Zipf), per CPU second', await together(servers, 'zipf')),
  ]
  await servers[0].ask('watchDelay')
  await drive(servers[0], 'increment', { seconds: 5 })
  return { rows, delay: (await servers[0].ask('delay')).map(fixed) }
}

/** `pathFor` gives the file of a contestant's next start. */
async function startUp(work, pathFor) {
  const measure = async (name) =>
    JSON.parse((await run(process.execPath, [here('first-write.js'), name, pathFor(name)])).stdout)
  return row(work, await interleave(NAMES, measure), 'time')
}

async function twoProcesses() {
  const first = await start()
  const second = await start({ path: first.path, records: 0 })
  const [one, two] = await interleave([[first], [first, second]], (servers) => driveAll(servers, 'increment'))
  await lostBy(first, second)
  await Promise.all([first.stop(), second.stop()])
  return `Two processes that increment one key reach ${fixed(ratio(two, one))} of the rate of one process, and the slower of them does ${fixed(typical(two, 'share'))} of the work.`
}

export async function byHand() {
  const { rows, delay } = await withServers(RECORDS, behindFastify)
  const large = await withServers(10 * RECORDS, (servers) => together(servers, 'read'))
  rows.push(row('Reads of any of a million keys, per CPU second', large))
  const kept = Object.fromEntries(NAMES.map((name) => [name, newPath()]))
  rows.push(
    await startUp('From import to first write, new file, ms', () => newPath()),
    await startUp('The same on a file that exists, ms', (name) => kept[name]),
  )
  const [p50, p99, max] = delay
  return {
    'by-hand': table(['Work', US, 'lmdb-js', 'Ratio', 'Range of rounds'], rows),
    latency: `Under increments from 64 connections, the event loop's delay is ${p50} ms at the median, ${p99} ms at p99 and ${max} ms at most.\n${await twoProcesses()}`,
  }
}
