import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { withSmallBacklog } from '../support/broken.js'
import { amidChurn } from '../support/churn.js'
import { SLOT_INDEXES, verdict } from '../support/ledger.js'
import {
  effort,
  forBackends,
  newShelf,
  objectOf,
  repeats,
  SEED,
  SHARED_BACKENDS,
  seeded,
  storeOf,
  tempFile,
} from '../support/shelves.js'

const PHASES = ['commit', 'creation', 'emptying', 'compaction']
/** These write in place, with no log. */
const NOT_ATOMIC = ['gnu', 'ndbm', 'dbhash']

const inLedger = async ({ load, options }, name, ...args) =>
  (await load('./ledger.js'))[name](options, ...args)

/** Each process judges what its killed predecessor left, and then works until it is killed itself. */
async function killRepeatedly(backend, phase, kills, more, launch) {
  const options = newShelf(backend, { lockTimeout: 60_000, ...more })
  const random = seeded(SEED + PHASES.indexOf(phase))
  const log = tempFile()
  const outcomes = {}
  const newName = () => crypto.randomUUID()
  let shelf = newName()
  // An lmdb file stays open here throughout, so that no restart resets what the killed process left in it.
  const bystander = backend === 'lmdb' ? storeOf({ ...options, shelf }) : undefined
  await bystander?.ready()
  let child = actor(options, launch)
  for (let kill = 0; kill < kills; kill++) {
    writeFileSync(log, '')
    await child.run(inLedger, 'work', shelf, log, phase)
    await sleep(random() * 30)
    await child.kill()
    const last = readFileSync(log, 'utf8').trim().split('\n').at(-1).split(' ')[0]
    child = actor(options, launch)
    const outcome = await child.run(inLedger, 'verdict', last, log).catch(() => 'the next process crashed')
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1
    if (bystander) expect((await objectOf(bystander)).last).toBeGreaterThan(3 * kill)
    if (outcome === 'whole') continue
    await child.kill()
    ;[shelf, child] = [newName(), actor(options, launch)]
  }
  return outcomes
}

forBackends(repeats(SHARED_BACKENDS, ['lmdb']), (backend) => {
  const atomic = !NOT_ATOMIC.includes(backend)
  const kills = effort(4, atomic ? 250 : 60)
  const promise = atomic
    ? 'lose no acknowledged write and leave no half transaction'
    : 'do no harm outside an ordinary commit'
  test(`${kills * PHASES.length} kills ${promise}`, async () => {
    const outcomes = await Promise.all(
      PHASES.map(async (phase) => [phase, await killRepeatedly(backend, phase, kills)]),
    )
    if (process.env.TORTURE) console.log(backend, JSON.stringify(Object.fromEntries(outcomes)))
    for (const [phase, seen] of outcomes)
      if (atomic || phase !== 'commit') expect([phase, seen]).toEqual([phase, { whole: kills }])
  })
})

forBackends(repeats(['lmdb', 'postgres'], ['lmdb']), (backend) => {
  const phases = repeats(PHASES, ['commit'])
  const kills = effort(repeats(4, 2), 100)
  test(`${kills * phases.length} kills of parallel writers lose nothing either`, async () => {
    const outcomes = await Promise.all(
      phases.map((phase) => killRepeatedly(backend, phase, kills, { writers: 'parallel' })),
    )
    expect(outcomes).toEqual(phases.map(() => ({ whole: kills })))
  })

  test.each(repeats(['single', 'parallel'], ['single']))(
    `${kills * phases.length} kills of %s writers leave indexes in step with their records`,
    async (writers) => {
      const more = { writers, indexes: SLOT_INDEXES }
      const outcomes = await Promise.all(phases.map((phase) => killRepeatedly(backend, phase, kills, more)))
      expect(outcomes).toEqual(phases.map(() => ({ whole: kills })))
    },
  )

  test(`${kills} kills lose nothing while a process of the other mode goes on writing`, async () => {
    const [options, log] = [newShelf(backend, { lockTimeout: 60_000 }), tempFile()]
    const random = seeded(SEED)
    const outcomes = []
    for (let round = 0; round < kills; round++) {
      const children = ['single', 'parallel'].map((writers) => actor({ ...options, writers }))
      await Promise.all(children.map((child) => child.run(inLedger, 'work', 'a', log, 'commit')))
      await sleep(random() * 100)
      await children[round % 2].kill()
      const logged = statSync(log).size
      await expect.poll(() => statSync(log).size).toBeGreaterThan(logged)
      await children[1 - (round % 2)].kill()
      outcomes.push(await verdict(options, 'a', log))
    }
    expect(new Set(outcomes)).toEqual(new Set(['whole']))
  })
})

test.each(repeats(['single', 'parallel'], ['single']))(
  "kills of %s writers lose nothing of lmdb's backlog",
  async (writers) => {
    const [kills, more] = [effort(repeats(8, 3), 250), { writers, indexes: SLOT_INDEXES }]
    expect(await killRepeatedly('lmdb', 'commit', kills, more, withSmallBacklog())).toEqual({ whole: kills })
  },
)

test.each(['commit', 'compaction'])(
  'kills during %s lose nothing on lmdb while other processes and threads open, close and exit at random',
  async (phase) => {
    const [options, log] = [newShelf('lmdb', { lockTimeout: 60_000 }), tempFile()]
    const random = seeded(SEED)
    await storeOf({ ...options, shelf: 'a' }).ready()
    const outcomes = await amidChurn({ ...options, shelf: 'a' }, SEED, async (opens) => {
      const seen = new Set()
      while (opens() < effort(phase === 'commit' ? repeats(250, 30) : repeats(60, 1), 5000)) {
        const child = actor(options)
        await child.run(inLedger, 'work', 'a', log, phase)
        await sleep(500 + random() * 500)
        await child.kill()
        seen.add(await verdict(options, 'a', log))
      }
      return seen
    })
    expect(outcomes).toEqual(new Set(['whole']))
  },
)

test('the verdict notices a lost write and half a transaction', async () => {
  const [options, log] = [newShelf(), tempFile()]
  writeFileSync(log, 'a 1\n')
  expect(await verdict(options, 'a', log)).toBe('an acknowledged write lost')
  writeFileSync(log, 'a 1\na 1\n')
  expect(await verdict(options, 'a', log)).toBe('an acknowledged write overwritten')
  writeFileSync(log, 'a 1\n')
  await storeOf({ ...options, shelf: 'a' }).write((shelf) => shelf.set('first', 1))
  expect(await verdict(options, 'a', log)).toBe('part of a transaction')
})
