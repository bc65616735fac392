// Installs ShelveDB as users do, outside the checkout and on the Node that runs this, and uses it there.
// The packages must be built. The install from git takes what is committed.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { ENTRIES } from './entries.js'

const root = fileURLToPath(new URL('..', import.meta.url))
const { packageManager, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const scratch = mkdtempSync(join(tmpdir(), 'shelvedb-install-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'], encoding: 'utf8' })

// In a folder above both apps, so that it is built once. Node 20 has no SQLite of its own.
writeFileSync(join(scratch, 'package.json'), '{}')
run(scratch, 'npm', 'install', 'better-sqlite3@12')

const PEERS = ['express@5', 'fastify@5', 'koa@3', 'hono@4', '@hono/node-server@2', '@hapi/hapi@21']
const STORE_PEERS = ['express-session', 'express-rate-limit', 'keyv@5', 'unstorage']
const TYPES = ['typescript@5', '@types/node@20', '@types/express', '@types/koa', 'zod']

const TOOLS = [
  'jest@30',
  'supertest',
  'esbuild',
  'webpack@5',
  'rollup@4',
  '@rollup/plugin-node-resolve',
  '@rollup/plugin-commonjs',
  'bun@1.5',
  'deno@2.9',
]
const NODE_24 = join(root, 'node_modules/node/bin/node')

/** Test runners, bundlers and other runtimes. */
function checkTools(app, copy) {
  run(app, 'npm', 'install', ...TOOLS)
  for (const file of ['runtime.js', 'bundlers.js']) copy(`scripts/installed/${file}`, file)
  for (const file of ['a.test.cjs', 'b.test.cjs']) copy('scripts/installed/jest.cjs', file)
  for (const node of [process.execPath, NODE_24])
    run(app, node, 'node_modules/jest/bin/jest.js', '--runInBand')
  for (const writers of ['single', 'parallel']) {
    run(app, 'node_modules/.bin/bun', 'runtime.js', writers)
    run(app, 'node_modules/.bin/deno', 'run', '-A', 'runtime.js', writers)
  }
  run(app, process.execPath, 'bundlers.js')
  return 'Jest, Bun, Deno, esbuild, webpack and Rollup work'
}

function check(name, sources, rename) {
  const app = join(scratch, name)
  mkdirSync(app)
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }')
  run(app, 'npm', 'install', ...sources, ...PEERS, ...STORE_PEERS, ...TYPES)
  const copy = (from, to) => writeFileSync(join(app, to), rename(readFileSync(join(root, from), 'utf8')))
  copy('scripts/installed/app.js', 'app.js')
  copy('tests/support/frameworks.js', 'frameworks.js')
  // Once as an ES module and once as CommonJS.
  for (const file of ['types.mts', 'types.cts']) {
    copy('tests/project/types.ts', file)
    run(
      app,
      'npx',
      'tsc',
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--target',
      'esnext',
      file,
    )
  }
  cpSync(join(root, 'tests/fixtures'), join(app, 'fixtures'), { recursive: true })
  console.log(`${name}, Node ${process.versions.node}: ${run(app, process.execPath, 'app.js').trim()}`)
  copy('scripts/installed/stores-and-viewer.js', 'stores-and-viewer.js')
  console.log(`${name}: ${run(app, process.execPath, 'stores-and-viewer.js').trim()}`)
  console.log(`${name}: ${checkTools(app, copy)}`)
  return app
}

/** None of these works with ShelveDB's entry point for it, and none may stand in the way of an app that does not use that. */
function checkBesideOthers(name, sources, others) {
  const app = join(scratch, `${name}-beside`)
  mkdirSync(app)
  writeFileSync(join(app, 'package.json'), '{}')
  run(app, 'npm', 'install', '--dry-run', '--strict-peer-deps', '--ignore-scripts', ...sources, ...others)
}

const tarballs = join(scratch, 'packed')
run(root, 'npx', '-y', packageManager, '--filter', './packages/*', 'pack', '--pack-destination', tarballs)
const packed = (...names) => names.map((name) => join(tarballs, `shelvedb-${name}-${version}.tgz`))
check('tarballs', packed(...Object.keys(ENTRIES)), String)
const UNUSED = ['keyv@4', 'better-sqlite3@9', 'pg@8.0', 'fastify@4', 'express-rate-limit@6']
checkBesideOthers('tarballs', packed('core', 'stores'), UNUSED)

const git = `git+${pathToFileURL(root).href}`
const installed = check('git', [git], (text) => text.replace(/'@shelvedb(\/core|\/stores)?/g, "'shelvedb"))
// The package that an install from git has built is packed nowhere else.
const rootTarball = join(
  scratch,
  run(
    scratch,
    'npm',
    'pack',
    '--ignore-scripts',
    '--silent',
    join(installed, 'node_modules/shelvedb'),
  ).trim(),
)
const tool = (name, ...args) =>
  execFileSync(NODE_24, [realpathSync(join(root, 'tests/node_modules', name)), ...args], { stdio: 'inherit' })
tool('publint/src/cli.js', rootTarball, '--strict')
tool('@arethetypeswrong/cli/dist/index.js', rootTarball, '--quiet')
checkBesideOthers('git', [rootTarball], [...UNUSED, 'unstorage@1.10'])
