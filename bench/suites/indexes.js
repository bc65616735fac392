import { deepStrictEqual } from 'node:assert'
import { rmSync } from 'node:fs'
import { startPostgres } from '../../tests/support/postgres-server.js'
import {
  compared,
  drive,
  fixed,
  here,
  interleave,
  ratio,
  run,
  start,
  table,
  together,
  US,
  whole,
} from '../harness.js'

const SIZES = [200_000, 2_000_000]
const WATCHERS = 1000
const script = 'blog-server.js'

async function stop(...servers) {
  for (const server of servers) {
    await server.stop()
    rmSync(server.path, { force: true })
  }
}

async function build(records, path) {
  const plain = await start({ script, records, path, indexed: false })
  await plain.stop()
  // In a small heap, which a build that kept anything for each record would overflow. V8 collects without pause unless the young generation is smaller still.
  const { stdout } = await run(process.execPath, [
    '--max-old-space-size=64',
    '--max-semi-space-size=8',
    here('build.js'),
    plain.path,
  ])
  const result = JSON.parse(stdout)
  deepStrictEqual(result.entries, 2 * records)
  if (!path) await stop(plain)
  return result
}

async function measure(records) {
  const ours = await start({ script, records })
  const sqlite = await start({ script, records, name: 'node:sqlite' })
  const sampleOf = async ({ port }) => (await fetch(`http://127.0.0.1:${port}/sample`)).json()
  deepStrictEqual(await sampleOf(ours), await sampleOf(sqlite))
  const cells = []
  for (const kind of ['find', 'author', 'tag'])
    cells.push(compared(...(await together([ours, sqlite], kind))))
  const plain = await start({ script, records, indexed: false })
  for (const kind of ['add', 'edit']) {
    const [indexed, bySql, unindexed] = await interleave([ours, sqlite, plain], (server) =>
      drive(server, kind),
    )
    cells.push(compared(indexed, bySql), compared(indexed, unindexed))
  }
  await stop(ours, sqlite, plain)
  return cells
}

async function liveQueries() {
  const servers = []
  for (const watchers of [WATCHERS, 0]) servers.push(await start({ script, records: SIZES[0], watchers }))
  const shares = []
  for (const connections of [64, 1])
    shares.push(
      fixed(ratio(...(await interleave(servers, (server) => drive(server, 'increment', { connections }))))),
    )
  // Each of them must look again after another process's commits.
  const other = await start({ script, path: servers[0].path, records: 0 })
  const before = await servers[0].ask('cpu')
  await drive(other, 'increment', { connections: 1, seconds: 10 })
  const busy = ((await servers[0].ask('cpu')) - before) / 1e5
  deepStrictEqual(await servers[0].ask('runs'), WATCHERS)
  await other.stop()
  await stop(...servers)
  return `With ${whole(WATCHERS)} live queries, each of another author's page and total, commits to another key run at ${shares[0]} of their rate without them from 64 connections, and at ${shares[1]} from one. While another process commits without a pause, the process that has the queries uses ${whole(busy)}% of a core to check them. None of them runs again.`
}

const heads = SIZES.map((records) => `${whole(records)} posts`)

export async function indexes() {
  const columns = []
  for (const records of SIZES) columns.push(await measure(records))
  const WORK = [
    ['`find` by a unique field', 'node:sqlite'],
    ["A page of 20 of an author's posts, with their total", 'node:sqlite'],
    ["A page of 20 of a tag's posts, with their total", 'node:sqlite'],
    ['Durable new posts', 'node:sqlite'],
    ['Durable new posts', `${US} with no index`],
    ['Durable edits of a field that no index has', 'node:sqlite'],
    ['Durable edits of a field that no index has', `${US} with no index`],
  ]
  return {
    indexes: table(
      ['Work', 'Against', ...heads],
      WORK.map((work, at) => [...work, ...columns.map((cells) => cells[at])]),
    ),
    'live-queries': await liveQueries(),
  }
}

export async function builds() {
  const results = []
  for (const records of SIZES) results.push(await build(records))
  const postgres = await startPostgres()
  results.push(await build(SIZES[0], postgres.url).finally(() => postgres.remove()))
  const FIGURES = {
    seconds: 'Time, s',
    heap: 'Largest heap, MB',
    p99: "Another process's commit at p99, ms",
    longest: 'Its longest commit, ms',
  }
  return {
    build: table(
      ['Building the three indexes', ...heads, `${heads[0]} on PostgreSQL`],
      Object.entries(FIGURES).map(([field, title]) => [
        title,
        ...results.map((result) => fixed(result[field])),
      ]),
    ),
  }
}
