import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { broken, withSmallBacklog } from '../support/broken.js'
import { effort, forBackends, NATIVE_BACKENDS, newShelf, repeats, SEED } from '../support/shelves.js'

const run = (options, settings, launch) =>
  actor(options, launch).run(
    async (self, given) => (await self.load('./index-model.js')).runModel(self, given),
    settings,
  )

const MODES = ['single', 'parallel'].flatMap((writers) =>
  [false, true].map((writeback) => ({ writers, writeback })),
)

forBackends(NATIVE_BACKENDS, (backend) => {
  test.each(repeats(MODES, backend === 'memory' ? MODES : [MODES[3]]))(
    'random transactions with unique, compound and array fields agree with a brute force (%o)',
    async (mode) => {
      const rounds = effort(repeats(120, 30), 1500)
      const seen = await run(newShelf(backend, mode), {
        seed: SEED + MODES.indexOf(mode),
        rounds,
        undeclared: backend !== 'memory',
      })
      expect(seen.queries).toBeGreaterThan(rounds / 2)
      expect(seen.duplicates).toBeGreaterThan(0)
    },
  )
})

test.each(repeats(MODES, [MODES[3]]))("they also agree through lmdb's backlog (%o)", async (mode) => {
  const rounds = effort(repeats(200, 40), 1500)
  const settings = { seed: SEED + 10 + MODES.indexOf(mode), rounds, undeclared: true }
  expect((await run(newShelf('lmdb', mode), settings, withSmallBacklog())).queries).toBeGreaterThan(
    rounds / 2,
  )
})

test('the brute force catches a backlog that is moved wrongly on purpose', async () => {
  const launch = withSmallBacklog('moving of a backlog')
  await expect(run(newShelf('lmdb'), { seed: SEED, rounds: 400 }, launch)).rejects.toMatchObject({
    code: expect.stringMatching(/ERR_ASSERTION|SHELVE_CORRUPT/),
  })
})

test.each(repeats(['removal of entries', 'tallies', 'order of long names', 'own writes'], ['own writes']))(
  'the brute force catches an index whose %s is broken on purpose',
  async (part) => {
    await expect(run(newShelf('memory'), { seed: SEED, rounds: 400 }, broken(part))).rejects.toMatchObject({
      code: expect.stringMatching(/ERR_ASSERTION|SHELVE_CORRUPT/),
    })
  },
)
