import { createStore } from '@shelvedb/core'
import { fixed, here, interleave, newPath, ratio, run, table, typical } from '../harness.js'
import { load, RECORDS } from '../records.js'

const MEASURES = {
  get: 'Get, µs',
  startUp: 'Start-up, ms',
  heap: 'Heap, MB',
  shortScan: 'Prefix scan of 11 keys, µs',
  longScan: 'Prefix scan of 111 keys, µs',
  stats: '`stats()`, µs',
}

export async function sizes() {
  const shelves = [10 * RECORDS, RECORDS].map((records) => [newPath(), records])
  for (const [filename, records] of shelves) {
    await using store = createStore({ filename })
    await load(store, records)
  }
  const [large, small] = await interleave(
    shelves,
    async (args) =>
      JSON.parse((await run(process.execPath, ['--expose-gc', here('size.js'), ...args])).stdout),
    { rounds: 9, warmUp: false },
  )
  return {
    sizes: table(
      ['', '100,000 keys', 'A million keys', 'Ratio'],
      Object.entries(MEASURES).map(([field, title]) => [
        title,
        ...[typical(small, field), typical(large, field), ratio(large, small, field)].map(fixed),
      ]),
    ),
  }
}
