// Bundles an app with esbuild, webpack and Rollup, where the package pg is not installed.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import commonjs from '@rollup/plugin-commonjs'
import { nodeResolve } from '@rollup/plugin-node-resolve'
import { build } from 'esbuild'
import { rollup } from 'rollup'
import webpack from 'webpack'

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

// These need packages that ShelveDB loads only at their first use.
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

// Rollup puts all that this module needs into its chunk, where an import of ours that came later would wait for the `await`.
writeFileSync(
  'db.mjs',
  "import { createStore } from '@shelvedb/core'\nexport const store = createStore({ filename: 'data/rollup' })\nawait store.ready()",
)
writeFileSync(
  'main.mjs',
  "import('./db.mjs').then(({ store }) => store.backup('data/copy', { overwrite: true })).then(() => console.log('stored'))",
)
const bundle = await rollup({
  input: 'main.mjs',
  external: ['lmdb', 'koffi', 'pg', /^node:/],
  plugins: [nodeResolve({ exportConditions: ['node'] }), commonjs()],
})
await bundle.write({
  dir: 'rolled',
  format: 'es',
  manualChunks: (id) => (id.endsWith('db.mjs') ? 'db' : undefined),
})
assert.equal(execFileSync(process.execPath, ['rolled/main.js'], { encoding: 'utf8' }), 'stored\n')
