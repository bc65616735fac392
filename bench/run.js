// pnpm bench [--write] [suite…]. With --write, the results replace those in docs/.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { cpus, release, totalmem, type } from 'node:os'
import { parseArgs } from 'node:util'
import { here, run } from './harness.js'
import { adapters } from './suites/adapters.js'
import { backends } from './suites/backends.js'
import { growth } from './suites/growth.js'
import { scaling } from './suites/scaling.js'
import { targets } from './suites/targets.js'
import { roundTrips, writers } from './suites/writers.js'

const SUITES = { targets, adapters, backends, writers, 'round-trips': roundTrips, scaling, growth }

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
await run('wrk', ['--version']).catch(
  ({ code }) =>
    code === 'ENOENT' &&
    stop('The load comes from wrk. Install it: "apt install wrk" or "brew install wrk".'),
)

const machine = `${cpus().length} cores of ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()} ${release().split('-')[0]}, Node ${process.versions.node}.`
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  console.log(`Running ${name}…\n`)
  for (const [part, text] of Object.entries({ ...(await SUITES[name]()), machine })) {
    if (part !== 'chart') console.log(`${text}\n`)
    if (values.write) record(part, text)
  }
}
