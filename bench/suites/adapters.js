import { FRAMEWORKS } from '../frameworks.js'
import {
  drive,
  fixed,
  here,
  interleave,
  lostBy,
  ROUNDS,
  ratio,
  start,
  table,
  together,
  typical,
  whole,
} from '../harness.js'

const NODES = { 24: process.execPath, 20: here('node_modules/node20/bin/node') }
const cell = ([ours, theirs]) => `${fixed(ratio(ours, theirs))} (${whole(typical(ours))})`

export async function adapters() {
  const rows = []
  for (const [version, execPath] of Object.entries(NODES)) {
    for (const framework of Object.keys(FRAMEWORKS)) {
      // The other has no adapter mounted, so it also serves to compare the route that uses no storage.
      const servers = [
        await start({ framework, execPath }),
        await start({ name: 'lmdb-js', framework, execPath }),
      ]
      const read = await together(servers, 'read')
      const unused = await together(servers, 'unused')
      const increment = await interleave(servers, (server) => drive(server, 'increment'), {
        rounds: Math.ceil(ROUNDS / 3),
      })
      await lostBy(servers[0])
      await Promise.all(servers.map((server) => server.stop()))
      rows.push([framework, version, ...[read, increment, unused].map(cell)])
    }
  }
  return { adapters: table(['Framework', 'Node', 'Read', 'Durable increment', 'Shelf unused'], rows) }
}
