import { startPostgres } from '../../tests/support/postgres-server.js'
import { delayed } from '../delayed.js'
import {
  driveAll,
  fixed,
  interleave,
  lostBy,
  newPath,
  ROUNDS,
  ratio,
  start,
  table,
  typical,
  whole,
} from '../harness.js'

const single = { options: { writers: 'single' } }
const parallel = { options: { writers: 'parallel' } }
const spread = 1000

/** Gives each contestant's rounds, from `processes` servers that share its data. */
async function contest(contestants, kind, processes) {
  const groups = []
  for (const { path = newPath(), ...server } of contestants) {
    const group = []
    while (group.length < processes) group.push(await start({ path, records: 0, ...server }))
    groups.push(group)
  }
  const rounds = await interleave(groups, (group) => driveAll(group, kind, 1), {
    rounds: Math.ceil(ROUNDS / 3),
  })
  if (kind === 'increment') await Promise.all(groups.slice(1).map((group) => lostBy(...group)))
  await Promise.all(groups.flat().map((server) => server.stop()))
  return rounds
}

/** A row for each of `ours`, with its rate and its ratio to `theirs`, in one process and in two. */
async function rows(kind, [against, theirs], ours) {
  const cells = Object.keys(ours).map((work) => [work, against])
  for (const processes of [1, 2]) {
    const [base, ...results] = await contest([theirs, ...Object.values(ours)], kind, processes)
    for (const [at, rounds] of results.entries())
      cells[at].push(`${whole(typical(rounds))} / ${whole(typical(base))}`, fixed(ratio(rounds, base)))
  }
  return cells
}

async function onLmdb() {
  return [
    ...(await rows(
      'increment',
      ['the same wait with no storage', { name: 'no storage', handler: 'update, wait' }],
      {
        '`get`, wait 20 ms, `set`, on different keys': { ...parallel, spread, handler: 'get, wait, set' },
        '`update`, then wait 20 ms, on different keys': { ...parallel, spread, handler: 'update, wait' },
      },
    )),
    ...(await rows('increment', ['`single`', single], { 'Increment one key': parallel })),
    ...(await rows('increment', ['`single`', { ...single, spread }], {
      'Increment different keys': { ...parallel, spread },
    })),
  ]
}

async function onPostgres() {
  const postgres = await startPostgres()
  try {
    for (const name of [undefined, 'pg']) await (await start({ name, path: postgres.url })).stop()
    const path = await delayed(postgres.url, 2)
    let shelves = 0
    // Each contest starts with no counters, so that lost increments can be counted.
    const counting = (mode) => ({
      ...mode,
      spread,
      get path() {
        return `${path}?shelf=counters${shelves++}`
      },
    })
    return [
      ...(await rows('read', ['`pool.query`', { name: 'pg', path }], {
        'Read one key, `single`': { ...single, path },
        'Read one key, `parallel`': { ...parallel, path },
      })),
      ...(await rows(
        'increment',
        ['`BEGIN`, `SELECT FOR UPDATE`, `UPDATE`, `COMMIT`', { name: 'pg', path, spread }],
        {
          'Increment different keys, `single`': counting(single),
          'Increment different keys, `parallel`': counting(parallel),
        },
      )),
    ]
  } finally {
    await postgres.remove()
  }
}

const HEAD = ['Work', 'Against', 'One process', 'Ratio', 'Two processes', 'Ratio']

export const writers = async () => ({ writers: table(HEAD, await onLmdb()) })
export const roundTrips = async () => ({ 'round-trips': table(HEAD, await onPostgres()) })
