import { expect, test } from 'vitest'
import { capped } from '../support/capped.js'
import { effort, SEED, tempFolder } from '../support/shelves.js'

test('each parser reads a spoiled input or refuses it clearly, in bounded time and memory', async () => {
  const args = ['fuzz-main.js', tempFolder(), SEED, effort(1, 200)]
  const { stdout, ...end } = await capped(args, { seconds: effort(30, 1800), megabytes: 256 })
  const results = stdout.split('\n').filter(Boolean).map(JSON.parse)
  expect(results).toEqual(results.map(({ name }) => ({ name, outcomes: ['read', 'refused'], faults: [] })))
  expect(end, `after ${results.at(-1)?.name}`).toMatchObject({ status: 0 })
})
