import { randomUUID } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { createStore } from '@shelvedb/core'
import { startPostgres } from '../../tests/support/postgres-server.js'
import { here, interleave, newPath, run, table, typical, whole } from '../harness.js'
import { entriesOf } from '../records.js'

const ENTRIES = [...entriesOf(10_000)]
const SETS = 20
/** A system's own Python is the likeliest to have most formats. Set `PYTHON` to a 3.13, the first with dbm.sqlite3. */
const PYTHONS = ['/usr/bin/python3', process.env.PYTHON ?? 'python3']

async function rate(count, work) {
  const start = performance.now()
  await work()
  return (count * 1000) / (performance.now() - start)
}

async function ours(options) {
  await using store = createStore(options)
  await store.ready()
  const { length } = ENTRIES
  return {
    load: await rate(length, () =>
      store.write((shelf) => Promise.all(ENTRIES.map(([key, record]) => shelf.set(key, record)))),
    ),
    get: await rate(length, () =>
      store.read(async (shelf) => {
        for (let index = 0; index < length; index++) {
          const [key, { id }] = ENTRIES[(index * 7919) % length]
          if ((await shelf.get(key)).id !== id) throw new Error('wrong record')
        }
      }),
    ),
    scan: await rate(length, async () => {
      if ((await store.read((shelf) => Array.fromAsync(shelf.entries()))).length !== length)
        throw new Error('wrong scan')
    }),
    set: await rate(SETS, async () => {
      for (const [key, record] of ENTRIES.slice(0, SETS)) await store.write((shelf) => shelf.set(key, record))
    }),
  }
}

async function pythonFor(backend) {
  for (const python of PYTHONS) {
    if (
      await run(python, ['-c', `import ${backend === 'dbhash' ? 'bsddb3' : `dbm.${backend}`}`]).catch(
        () => false,
      )
    )
      return python
  }
}

export async function backends() {
  const postgres = await startPostgres()
  const records = newPath()
  writeFileSync(records, JSON.stringify(ENTRIES))
  const rows = []
  try {
    for (const backend of ['lmdb', 'memory', 'postgres', 'sqlite3', 'gnu', 'ndbm', 'dbhash', 'dumb']) {
      const python = await pythonFor(backend)
      const place = () => ({
        backend,
        filename: backend === 'postgres' ? postgres.url : newPath(),
        shelf: randomUUID(),
      })
      const theirs = async () =>
        JSON.parse((await run(python, [here('shelve_peer.py'), backend, newPath(), records, SETS])).stdout)
      const [mine, other] = await interleave(
        [() => ours(place()), ...(python ? [theirs] : [])],
        (measure) => measure(),
        { rounds: 5, warmUp: false },
      )
      rows.push([
        backend,
        ...['get', 'set', 'scan', 'load'].map(
          (field) => whole(typical(mine, field)) + (other ? ` (${whole(typical(other, field))})` : ''),
        ),
      ])
    }
  } finally {
    await postgres.remove()
  }
  return {
    backends: table(
      ['Backend', 'Gets/s', 'Single-set transactions/s', 'Keys scanned/s', 'Keys loaded/s'],
      rows,
    ),
  }
}
