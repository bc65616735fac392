// Builds and runs the manual's app for each full-stack framework, on the packed packages. Give names to check only some.
// The packages must be built. KEEP names a folder in which to keep what is installed, for the next run.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import {
  appendFileSync,
  cpSync,
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { ROOT, withSeparatePackages } from '../tests/support/compiler.js'
import { APPS, PACKAGES } from './frameworks/apps.js'
import { descriptorsIn, eventually, withServer } from './frameworks/server.js'

const OURS = ['core', 'fetch', 'jobs']
const RELOADS = 6
/** No file may grow past 2 MB. */
const FRAGILE = 'trap "" XFSZ; ulimit -f 4096; exec '

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'shelvedb-frameworks-')))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
const home = process.env.KEEP ?? join(scratch, 'apps')
const env = {
  ...process.env,
  PATH: [join(home, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(delimiter),
  NEXT_TELEMETRY_DISABLED: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
}
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, text)
}

function install() {
  const { packageManager } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  const filters = OURS.flatMap((name) => ['--filter', `@shelvedb/${name}`])
  run(ROOT, 'npx', '-y', packageManager, ...filters, 'pack', '--pack-destination', scratch)
  write(join(home, 'package.json'), '{}')
  for (const old of ['node_modules/@shelvedb', 'package-lock.json'])
    rmSync(join(home, old), { recursive: true, force: true })
  run(
    home,
    'npm',
    'install',
    '--no-audit',
    '--prefer-offline',
    ...globSync(join(scratch, '*.tgz')),
    ...PACKAGES,
  )
}

/** The blocks of code that begin with the name of a file. */
const filesIn = (text) =>
  Array.from(text.matchAll(/^```\w+\n\/\/ (\S+)\n(.*?)^```/gms), ([, path, source]) => [
    path,
    withSeparatePackages(source),
  ])

function assemble(name, app) {
  const cwd = join(home, name)
  const [introduction, ...sections] = readFileSync(join(ROOT, 'docs/frameworks.md'), 'utf8').split(/^## /m)
  const [[, db]] = filesIn(introduction)
  const own = filesIn(sections.find((section) => section.startsWith(`${app.section}\n`)))
  rmSync(cwd, { recursive: true, force: true })
  cpSync(join(import.meta.dirname, 'frameworks', name), cwd, { recursive: true })
  // The apps are a workspace, with their packages one folder up.
  for (const [path, source] of [[app.db, db], ...own])
    write(join(cwd, path), source.replace('./node_modules', '../node_modules'))
  for (const [path, line] of Object.entries(app.append ?? {})) appendFileSync(join(cwd, path), line)
  cpSync(join(import.meta.dirname, 'frameworks/scenes.js'), join(cwd, dirname(app.db), 'scenes.js'))
  const needed = [...OURS.map((one) => `@shelvedb/${one}`), ...(app.dependencies ?? [])]
  write(
    join(cwd, 'package.json'),
    JSON.stringify({ type: 'module', dependencies: Object.fromEntries(needed.map((one) => [one, '*'])) }),
  )
  return cwd
}

const inTurn = (checks) => async (ask) => {
  for (const check of checks) await check(ask)
}

/** Changes the module that makes the store, time and again. The files that are open must not grow in number. */
async function reload(ask, cwd, app, checks) {
  const file = join(cwd, app.db)
  const source = readFileSync(file, 'utf8')
  const counts = []
  for (let round = 1; round <= RELOADS; round++) {
    let tries = 0
    await eventually(async () => {
      // A dev server's watcher can miss a change, so it is saved again every few seconds.
      if (tries++ % 25 === 0) writeFileSync(file, `${source}\nObject.assign(db, { round: ${round} })\n`)
      assert.equal((await ask('/api?key=k')).headers.get('x-round'), String(round))
    })
    await inTurn(checks)(ask)
    counts.push(descriptorsIn(join(cwd, 'data')))
  }
  const most = Math.max(...counts.slice(0, RELOADS / 2))
  assert.ok(most > 0 && counts.at(-1) <= most, `Open files after each reload: ${counts}`)
  return counts
}

async function check(name, app) {
  const cwd = assemble(name, app)
  if (app.build) run(cwd, 'sh', '-c', app.build)
  // A worker would have opened the shelf too.
  assert.equal(existsSync(join(cwd, 'data')), false)
  if (app.output) {
    const [folder, command, checks] = app.output
    const deployed = join(scratch, `deployed-${name}`)
    cpSync(join(cwd, folder), deployed, { recursive: true, verbatimSymlinks: true })
    await withServer(FRAGILE + command, { cwd: deployed, env }, inTurn(checks))
  }
  for (const [command, checks] of Object.entries(app.servers))
    await withServer(FRAGILE + command, { cwd, env }, inTurn(checks))
  const [command, checks] = app.dev
  await withServer(command, { cwd, env }, async (ask) => {
    await eventually(async () => assert.equal((await ask('/api?key=k')).status, 200))
    await inTurn(checks)(ask)
    console.log(`${app.section} works. Open files after each reload: ${await reload(ask, cwd, app, checks)}`)
  })
}

install()
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(APPS))
  await check(name, APPS[name])
