// Bundles an app with esbuild, webpack and Next.js, where the package pg is not installed.
import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import webpack from 'webpack'
import { freePort } from './ports.js'

assert.equal(existsSync('node_modules/pg'), false)

writeFileSync(
  'entry.js',
  `import { createStore } from '@shelvedb/core'
  import * as dbm from '@shelvedb/core/dbm'
  const said = (work) => work.then(() => 'stored', (error) => error.code + ' ' + error.message)
  const write = () => said(createStore({ filename: 'data/store' }).write((shelf) => shelf.set('k', 1)))
  const format = () => dbm.open('data/dbm', 'c').then((db) => db.close()).then(() => dbm.whichdb('data/dbm'), (error) => error.code)
  write().then(async (first) => console.log(JSON.stringify([first, await write(), await format()])))`,
)

/** Runs the bundle in a folder of its own, which has only the external packages. */
async function bundled(format, external) {
  const cwd = mkdtempSync(join(tmpdir(), 'shelvedb-bundle-'))
  const outfile = join(cwd, format === 'cjs' ? 'out.cjs' : 'out.mjs')
  await build({
    entryPoints: ['entry.js'],
    bundle: true,
    platform: 'node',
    format,
    external,
    outfile,
    logLevel: 'error',
  })
  mkdirSync(join(cwd, 'node_modules'))
  for (const name of external) symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name))
  const said = JSON.parse(execFileSync(process.execPath, ['--no-warnings', outfile], { cwd }))
  const created =
    existsSync(join(cwd, 'data')) &&
    readdirSync(join(cwd, 'data')).some((name) => /^store(\.dat|\.db)?$/.test(name))
  rmSync(cwd, { recursive: true })
  return [...said, created]
}

for (const format of ['cjs', 'esm']) {
  assert.deepEqual(await bundled(format, ['lmdb', 'koffi']), ['stored', 'stored', 'dbm.lmdb', true])
  for (const external of [[], ['koffi']]) {
    const [first, second, dbmFormat, created] = await bundled(format, external)
    assert.match(first, /^SHELVE_BACKEND_UNAVAILABLE .*mark the packages lmdb and koffi as external/)
    assert.deepEqual([second, created], [first, false])
    assert.match(
      dbmFormat,
      external.length > 0 ? /^dbm\.(sqlite3|gnu|ndbm|dumb)$/ : /^SHELVE_BACKEND_UNAVAILABLE$/,
    )
  }
}

// These need modules that ShelveDB loads only at their first use.
writeFileSync(
  'late.mjs',
  `import { createStore } from '@shelvedb/core'
  const scanAndSet = async (shelf) => shelf.set('k', (await shelf.keys().next()).done)
  const shelves = [{ writers: 'parallel' }, { backend: 'sqlite3' }, { backend: 'gnu' }]
  Promise.all(shelves.map((options, at) => createStore({ ...options, filename: 'data/webpack' + at }).write(scanAndSet)))
    .then(() => console.log('stored'))`,
)
await promisify(webpack)({
  mode: 'none',
  target: 'node',
  entry: './late.mjs',
  externals: ['lmdb', 'koffi', 'pg'],
  externalsType: 'commonjs',
  output: { path: resolve('webpacked'), filename: 'main.cjs', chunkFilename: '[id].cjs' },
})
assert.equal(execFileSync(process.execPath, ['webpacked/main.cjs'], { encoding: 'utf8' }), 'stored\n')

mkdirSync('app/count', { recursive: true })
writeFileSync(
  'next.config.mjs',
  "export default { output: 'standalone', outputFileTracingRoot: import.meta.dirname, serverExternalPackages: ['lmdb', 'koffi'], outputFileTracingIncludes: { '/**': ['./node_modules/@lmdb/**'] } }",
)
writeFileSync(
  'app/count/route.js',
  `import { createStore } from '@shelvedb/core'
  const store = createStore({ filename: 'data/next.db' })
  export const POST = async () => Response.json(await store.write((shelf) => shelf.update('count', (count = 0) => count + 1)))`,
)
const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', HOSTNAME: '127.0.0.1', PORT: await freePort() }
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('next/dist/bin/next'), 'build', '--turbopack'],
  { env, stdio: ['ignore', 2, 2] },
)
const deployed = mkdtempSync(join(tmpdir(), 'shelvedb-next-'))
cpSync('.next/standalone', deployed, { recursive: true, verbatimSymlinks: true })
const server = spawn(process.execPath, ['server.js'], {
  cwd: deployed,
  env,
  stdio: ['ignore', 'ignore', 'inherit'],
})
try {
  const post = () =>
    fetch(`http://127.0.0.1:${env.PORT}/count`, { method: 'POST' }).then((response) => response.text())
  let first
  for (let tries = 0; first === undefined && tries < 300; tries++)
    first = await post().catch(() => sleep(100))
  assert.deepEqual([first, await post()], ['1', '2'])
} finally {
  server.kill('SIGKILL')
  await once(server, 'exit')
  rmSync(deployed, { recursive: true })
}
