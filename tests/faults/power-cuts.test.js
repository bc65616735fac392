import { join } from 'node:path'
import { expect, test } from 'vitest'
import { execute } from '../support/actors.js'
import { has, need } from '../support/needs.js'
import { SEED, tempFolder } from '../support/shelves.js'

const CUTS = 30
const WORK = [
  ['lmdb', 'upgrade'],
  ...['lmdb', 'sqlite3', 'dumb'].flatMap((backend) =>
    ['commit', 'restore', 'backup'].map((task) => [backend, task]),
  ),
]

async function cutThePower(context, options) {
  const missing = ['root', 'a loop device'].find((name) => !has(name))
  if (missing) {
    console.log(`Skipped the power cuts, which need ${missing}.`)
    context.skip(`needs ${missing}`)
  }
  need(context, 'strace')
  const plan = JSON.stringify({ folder: tempFolder(), seed: SEED, ...options })
  const run = await execute('unshare', [
    '-m',
    process.execPath,
    join(import.meta.dirname, '../support/power-cuts.js'),
    plan,
  ])
  if (run.status !== 0) throw new Error(run.stderr)
  console.log(options.backend, options.task, options.control ? 'control' : '', run.stdout.trim())
  return JSON.parse(run.stdout)
}

test.runIf(process.env.TORTURE).for(WORK)(
  `on %s, ${CUTS} power cuts lose no acknowledged %s, and tear none`,
  async ([backend, task], context) => {
    expect(await cutThePower(context, { backend, task, cuts: CUTS })).toEqual({ whole: CUTS })
  },
)

test.runIf(process.env.TORTURE).for(['commit', 'restore', 'upgrade'])(
  'where syncs do nothing, the cuts do show a lost %s',
  async (task, context) => {
    const { whole = 0 } = await cutThePower(context, { backend: 'lmdb', task, cuts: 10, control: true })
    expect(whole).toBeLessThan(10)
  },
)
