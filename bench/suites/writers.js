import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { createStore } from '@shelvedb/core'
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

/** `place` gives each contestant its shelf. */
const waiting = (place = (server) => server) =>
  rows('increment', ['the same wait with no storage', { name: 'no storage', handler: 'update, wait' }], {
    '`get`, wait 20 ms, `set`, on different keys': place({ ...parallel, spread, handler: 'get, wait, set' }),
    '`update`, then wait 20 ms, on different keys': place({ ...parallel, spread, handler: 'update, wait' }),
  })

async function onLmdb() {
  return [
    ...(await waiting()),
    ...(await rows('increment', ['`single`', single], { 'Increment one key': parallel })),
    ...(await rows('increment', ['`single`', { ...single, spread }], {
      'Increment different keys': { ...parallel, spread },
    })),
  ]
}

/** Each contest starts with no counters, so that lost increments can be counted. */
const countingAt = (url) => (server) => ({
  ...server,
  spread,
  get path() {
    return `${url}?shelf=${randomUUID()}`
  },
})

async function onPostgres() {
  const postgres = await startPostgres()
  try {
    for (const name of [undefined, 'pg']) await (await start({ name, path: postgres.url })).stop()
    const path = await delayed(postgres.url, 2)
    const counting = countingAt(path)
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

/** Commits a second. Four stores stand for four hosts, and each transaction updates a key of its own and then a total. */
async function hotKey(url, queue) {
  const options = { filename: url, shelf: randomUUID(), writers: 'parallel', lockTimeout: 120_000 }
  const stores = Array.from({ length: 4 }, () => createStore(options))
  for (const store of stores) await store.ready()
  const addOne = (count = 0) => count + 1
  let [stored, going] = [0, true]
  const loops = Array.from({ length: queue }, async (_, at) => {
    for (; going; stored++)
      await stores[at % 4].write(async (shelf) => {
        await shelf.update(`user:${at}`, addOne)
        await shelf.update('total', addOne)
      })
  })
  await sleep(2000)
  const [before, since] = [stored, performance.now()]
  await sleep(4000)
  const rate = (1000 * (stored - before)) / (performance.now() - since)
  going = false
  await Promise.all(loops)
  if ((await stores[0].get('total')) !== stored) throw new Error('The total is wrong.')
  await Promise.all(stores.map((store) => store.close()))
  return { rate }
}

export async function crowds() {
  const postgres = await startPostgres()
  try {
    const waits = await waiting(countingAt(postgres.url))
    const [short, long] = [[], []]
    for (let round = 0; round < 3; round++) {
      short.push(await hotKey(postgres.url, 40))
      long.push(await hotKey(postgres.url, 4000))
    }
    const cells = [whole(typical(short)), whole(typical(long)), fixed(ratio(long, short))]
    return {
      'postgres-waits': table(HEAD, waits),
      'hot-key': table(['Commits/s with 40 waiting', 'With 4,000 waiting', 'Ratio'], [cells]),
    }
  } finally {
    await postgres.remove()
  }
}

const HEAD = ['Work', 'Against', 'One process', 'Ratio', 'Two processes', 'Ratio']

export const writers = async () => ({ writers: table(HEAD, await onLmdb()) })
export const roundTrips = async () => ({ 'round-trips': table(HEAD, await onPostgres()) })
