import { chart } from '../chart.js'
import {
  drive,
  fixed,
  interleave,
  lostBy,
  ratio,
  start,
  table,
  together,
  typical,
  US,
  whole,
} from '../harness.js'
import { PEERS } from '../peers.js'

const TITLES = {
  read: 'Read one key: share of the rate with no storage',
  increment: 'Durable increment: requests a second',
  mixed: '90% reads, 10% increments: requests a second',
}

export async function peers() {
  const servers = []
  for (const name of [US, ...Object.keys(PEERS)]) servers.push(await start({ name }))
  const bare = servers.find(({ name }) => name === 'no storage')
  const reads = []
  // In pairs, because with all seven on one core, a request costs each of them far more CPU time than it does alone.
  for (const server of servers)
    reads.push(server === bare ? 1 : ratio(...(await together([server, bare], 'read'))))
  const rounds = {}
  rounds.increment = await interleave(servers, (server) => drive(server, 'increment'))
  const lost = await Promise.all(servers.map((server) => lostBy(server)))
  rounds.mixed = await interleave(servers, (server) => drive(server, 'mixed'))
  await lostBy(servers[0])
  await Promise.all(servers.map((server) => server.stop()))
  const percent = (at) => (lost[at] > 0 ? `${(lost[at] * 100).toFixed(0)}%` : 'none')
  return {
    peers: table(
      ['Store', 'Durability', 'Reads', 'Increments/s', 'Increments lost', 'Mixed/s', 'Mixed p99, ms'],
      servers.map(({ name }, at) => [
        name,
        PEERS[name]?.durability ?? 'synced: the default',
        fixed(reads[at]),
        whole(typical(rounds.increment[at])),
        percent(at),
        whole(typical(rounds.mixed[at])),
        fixed(typical(rounds.mixed[at], 'p99')),
      ]),
    ),
    chart: chart(
      Object.entries(TITLES).map(([kind, title]) => ({
        title,
        bars: servers.map(({ name }, at) => ({
          name,
          rate: kind === 'read' ? reads[at] : typical(rounds[kind][at]),
          note: kind === 'increment' && lost[at] > 0 && `${percent(at)} lost`,
        })),
      })),
    ),
  }
}
