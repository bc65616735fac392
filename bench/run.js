// pnpm bench [--write] [suite…]. With --write, the results replace those in docs/.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, release, totalmem, type } from 'node:os'
import { parseArgs } from 'node:util'
import { INITDB } from '../tests/support/postgres-server.js'
import { here, run } from './harness.js'
import { adapters } from './suites/adapters.js'
import { backends } from './suites/backends.js'
import { byHand } from './suites/by-hand.js'
import { growth } from './suites/growth.js'
import { builds, indexes } from './suites/indexes.js'
import { jobs } from './suites/jobs.js'
import { peers } from './suites/peers.js'
import { scaling } from './suites/scaling.js'
import { sizes } from './suites/sizes.js'
import { crowds, roundTrips, writers } from './suites/writers.js'

const SUITES = {
  peers,
  'by-hand': byHand,
  adapters,
  sizes,
  indexes,
  builds,
  jobs,
  backends,
  writers,
  'round-trips': roundTrips,
  crowds,
  scaling,
  growth,
}

function stop(problem) {
  console.error(problem)
  process.exit(2)
}

/** Replaces what stands between `<!-- bench:name -->` and `<!-- /bench -->`. */
function record(name, text) {
  if (name === 'chart') return writeFileSync(here('../docs/performance.svg'), text)
  for (const file of readdirSync(here('../docs')).filter((page) => page.endsWith('.md'))) {
    const path = here(`../docs/${file}`)
    const block = new RegExp(`(<!-- bench:${name} -->\n).*?(<!-- /bench -->)`, 's')
    writeFileSync(
      path,
      readFileSync(path, 'utf8').replace(block, (_all, open, close) => `${open}${text}\n${close}`),
    )
  }
}

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true })
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name))
if (unknown) stop(`There is no suite "${unknown}". There are: ${Object.keys(SUITES).join(', ')}.`)
for (const [command, debianPackage] of Object.entries({ wrk: 'wrk', taskset: 'util-linux' })) {
  const { code } = await run(command, ['--version']).catch((error) => error)
  if (code === 'ENOENT') stop(`The benchmarks need ${command}. Install it: "apt install ${debianPackage}".`)
}
if (!INITDB) stop('The benchmarks need PostgreSQL. Install it: "apt install postgresql".')
if (availableParallelism() < 2)
  stop('The benchmarks need two cores: one for the servers and one for the load.')

const [postgres] = /\d+/.exec((await run(INITDB, ['--version'])).stdout)
const machine = `${cpus().length} cores of ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()} ${release().split('-')[0]}, Node ${process.versions.node}, PostgreSQL ${postgres}.`
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  console.log(`Running ${name}…\n`)
  for (const [part, text] of Object.entries({ ...(await SUITES[name]()), machine })) {
    if (part !== 'chart') console.log(`${text}\n`)
    if (values.write) record(part, text)
  }
}
