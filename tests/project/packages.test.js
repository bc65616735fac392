import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ENTRIES, MANIFESTS } from '../../scripts/entries.js'
import { execute } from '../support/actors.js'
import { compile, ROOT } from '../support/compiler.js'
import { repeats, tempFolder } from '../support/shelves.js'

const tool = (name, ...args) => execute(join(ROOT, 'tests/node_modules/.bin', name), args)

test.each(repeats(readdirSync(join(ROOT, 'packages')), ['core']))(
  'the package %s is clean by publint and attw',
  async (name) => {
    const folder = tempFolder()
    await execute('npm', ['pack', '--pack-destination', folder], { cwd: join(ROOT, 'packages', name) })
    const tarball = join(folder, readdirSync(folder)[0])
    expect(await tool('publint', tarball, '--strict')).toMatchObject({ status: 0 })
    expect(await tool('attw', tarball)).toMatchObject({ status: 0 })
  },
)

test.each(
  Object.entries({
    core: 'PythonObject ShelveError createStore fromJSON getShelve open toJSON',
    'core/dbm': 'dbhash dumb error gnu lmdb ndbm open sqlite3 whichdb',
    'core/adapter':
      'READING_METHODS fetchBinding mount outlivesFailure responseFor rollsBack scopesOf stripHeaders',
    jobs: 'queue queueNames',
    'stores/session': 'SessionStore',
    'stores/rate-limit': 'RateLimitStore',
    'stores/keyv': 'KeyvStore',
    'stores/unstorage': '__esModule default',
    express: 'getShelve rollbackOnError shelve',
    fastify: 'getShelve shelvePlugin',
    koa: 'getShelve shelve',
    hono: 'getShelve shelve',
    hapi: 'getShelve shelvePlugin',
    fetch: 'getShelve shelve',
  }),
)('@shelvedb/%s exports what it promises and no more, also to require', (name, names) => {
  expect(
    Object.keys(createRequire(import.meta.url)(`@shelvedb/${name}`))
      .sort()
      .join(' '),
  ).toBe(names)
})

test('keys and values are typed with no casts, in every adapter', async () => {
  expect(await compile(join(import.meta.dirname, 'types.ts'))).toBe('')
})

test.each(
  repeats(['node_modules/typescript', 'tests/node_modules/typescript5'], ['tests/node_modules/typescript5']),
)('an app can export what it gets from ShelveDB, with declarations, in %s', async (compiler) => {
  // Copies, since the compiler may name any file of a package that is only linked.
  const cwd = tempFolder()
  for (const name of ['core', 'fetch', 'jobs', 'stores'])
    for (const part of ['package.json', 'dist'])
      cpSync(join(ROOT, 'packages', name, part), join(cwd, 'node_modules/@shelvedb', name, part), {
        recursive: true,
      })
  mkdirSync(join(cwd, 'node_modules/@types'))
  symlinkSync(realpathSync(join(ROOT, 'node_modules/@types/node')), join(cwd, 'node_modules/@types/node'))
  const files = ['app.mts', 'app.cts']
  for (const file of files) cpSync(join(import.meta.dirname, 'declarations.ts'), join(cwd, file))
  const flags = '--declaration --strict --skipLibCheck --module nodenext --target esnext --types node'.split(
    ' ',
  )
  const result = await execute(process.execPath, [join(ROOT, compiler, 'bin/tsc'), ...flags, ...files], {
    cwd,
  })
  expect(result).toMatchObject({ status: 0, stdout: '' })
})

test('every package.json agrees with the list of entry points', () => {
  expect(Object.keys(ENTRIES).sort()).toEqual(readdirSync(join(ROOT, 'packages')).sort())
  for (const [path, fields] of Object.entries(MANIFESTS)) {
    const manifest = JSON.parse(readFileSync(join(ROOT, path), 'utf8'))
    // As text, since the order of conditions matters.
    expect(JSON.stringify(manifest), `Run "node scripts/write-manifests.js" for ${path}`).toBe(
      JSON.stringify({ ...manifest, ...fields }),
    )
  }
})

// Changesets does not see the root package, which is the one that users install from git.
test('the root package has the version of the others', () => {
  const versionIn = (folder) => createRequire(import.meta.url)(join(ROOT, folder, 'package.json')).version
  expect(versionIn('.')).toBe(versionIn('packages/core'))
})
