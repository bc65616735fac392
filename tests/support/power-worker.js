import { copyFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { createStore } from '@shelvedb/core'

// What runs before, during and after a power cut. It acknowledges each step with one byte on standard output.

const [role, task, backend, folder, count] = process.argv.slice(2)
const STEPS = 11

/** All that a shelf has after that step. From one to the next, some keys stay, some change and some go. */
function stateAfter(step) {
  const entries = Array.from({ length: 24 }, (_, at) => [`key ${at}`, step - ((step + at) % 4)])
  const present = entries.filter(([, since], at) => (since + 4 + at) % 5 !== 0)
  return Object.fromEntries(
    present.map(([key, since], at) => [key, `${key} of ${since}`.padEnd((at * 977) % 7000)]),
  )
}

const recordsAfter = (step) => Object.entries(stateAfter(step)).map(([key, value]) => ({ key, value }))

async function using(name, work, flag = 'c') {
  await using store = createStore({ filename: join(folder, name), backend, flag })
  return await work(store)
}

function commit(store, step) {
  const [before, after] = [stateAfter(step - 1), stateAfter(step)]
  return store.write((shelf) => {
    for (const key in { ...before, ...after })
      if (before[key] !== after[key]) key in after ? shelf.set(key, after[key]) : shelf.delete(key)
  })
}

/** `steps` are those after which the shelf may be. It must also take a new write. */
function judge(name, steps, formats) {
  return using(
    name,
    async (store) => {
      const found = Object.fromEntries(await store.read((shelf) => Array.fromAsync(shelf.entries())))
      if (!steps.some((step) => isDeepStrictEqual(found, stateAfter(step)))) return 'lost or torn'
      if (formats && !formats.includes((await store.stats()).format)) return 'an upgrade lost'
      await store.set('afterwards', 1)
      return (await store.check()).ok ? 'whole' : 'damaged'
    },
    'w',
  ).catch((error) => error.code ?? error.stack)
}

const start = (name, step = 0) => using(name, (store) => store.restore(recordsAfter(step)))

const TASKS = {
  commit: {
    prepare: () => start('shelf'),
    step: (step, store) => commit(store, step),
    judge: (done) => judge('shelf', [done, done + 1]),
  },
  restore: {
    async prepare() {
      await start('shelf')
      for (let step = 1; step <= STEPS; step++) await start(`backup ${step}`, step)
    },
    step: (step, store) => store.restore(join(folder, `backup ${step}`)),
    judge: (done) => judge('shelf', [done, done + 1]),
  },
  backup: {
    prepare: () => start('copy').then(() => start('shelf')),
    step: (step, store) =>
      commit(store, step).then(() => store.backup(join(folder, 'copy'), { overwrite: true })),
    judge: (done) => judge('copy', [done, done + 1]),
  },
  upgrade: {
    async prepare() {
      for (let step = 1; step <= STEPS; step++) {
        copyFileSync(new URL('../fixtures/format-1/shelf', import.meta.url), join(folder, `old ${step}`))
        await start(`old ${step}`)
      }
    },
    step: (step) => using(`old ${step}`, (store) => store.upgrade()),
    async judge(done) {
      for (let step = 1; step <= done + 1; step++) {
        const verdict = await judge(`old ${step}`, [0], step <= done ? [2] : [1, 2])
        if (verdict !== 'whole') return verdict
      }
      return 'whole'
    },
  },
}

if (role === 'prepare') await TASKS[task].prepare()
if (role === 'judge') writeSync(1, await TASKS[task].judge(Number(count)))
if (role === 'work') {
  await using('shelf', async (store) => {
    for (let step = 1; step <= Number(count); step++) {
      await TASKS[task].step(step, store)
      writeSync(1, '.')
    }
    process.kill(process.pid, 'SIGKILL')
  })
}
