import { randomUUID } from 'node:crypto'
import { startPostgres } from '../../tests/support/postgres-server.js'
import { delayed } from '../delayed.js'
import { driveAll, interleave, lostBy, start, table, typical, whole } from '../harness.js'

/** The rate of 64 connections, shared among a server for each of `paths`. */
async function rateOf(paths, kind, more) {
  const servers = await Promise.all(paths.map((path) => start({ path, records: 0, ...more })))
  const measure = () => driveAll(servers, kind, 0.7)
  const [rounds] = await interleave([servers], measure, { rounds: 3 })
  if (kind === 'increment')
    for (const group of Map.groupBy(servers, ({ path }) => path).values()) await lostBy(...group)
  await Promise.all(servers.map((server) => server.stop()))
  return whole(typical(rounds))
}

export async function scaling() {
  const postgres = await startPostgres()
  const shelf = (url = postgres.url) => `${url}?shelf=${randomUUID()}`
  const spread = { spread: 1000 }
  try {
    const records = shelf()
    await (await start({ path: records })).stop()
    const processes = []
    for (const count of [1, 2, 4]) {
      const all = (path) => Array(count).fill(path)
      processes.push([
        count,
        await rateOf(all(records), 'read'),
        await rateOf(all(shelf()), 'increment'),
        await rateOf(all(shelf()), 'increment', spread),
      ])
    }
    const latencies = []
    for (const milliseconds of [1, 5]) {
      const url = await delayed(postgres.url, milliseconds)
      const [one, four] = [() => Array(4).fill(shelf(url)), () => Array.from({ length: 4 }, () => shelf(url))]
      latencies.push([
        `${milliseconds} ms`,
        await rateOf(one(), 'increment'),
        await rateOf(one(), 'increment', spread),
        await rateOf(four(), 'increment', spread),
      ])
    }
    return {
      processes: table(
        ['Processes', 'Reads/s', 'Increments/s, one key', 'Increments/s, different keys'],
        processes,
      ),
      latencies: table(
        [
          'Added to each round trip',
          'One shelf, one key',
          'One shelf, different keys',
          'Four shelves, different keys',
        ],
        latencies,
      ),
    }
  } finally {
    await postgres.remove()
  }
}
