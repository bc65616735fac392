import { readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, test } from 'vitest'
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
    'core/adapter': 'mount outlivesFailure scopesOf stripHeaders',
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

// Changesets does not see the root package, which is the one that users install from git.
test('the root package has the version of the others', () => {
  const versionIn = (folder) => createRequire(import.meta.url)(join(ROOT, folder, 'package.json')).version
  expect(versionIn('.')).toBe(versionIn('packages/core'))
})
