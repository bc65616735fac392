// Runs in a folder where check-install.js has installed ShelveDB.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { open, ShelveError } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { FRAMEWORKS, startApp } from './frameworks.js'

// A probe that misjudges this version of Node would only warn.
process.on('warning', (warning) => assert.notEqual(warning.name, 'ShelveWarning', warning.message))

const require = createRequire(import.meta.url)
assert.equal(require('@shelvedb/core').ShelveError, ShelveError)
assert.equal(require('@shelvedb/core/dbm').error, dbm.error)
const { getShelve } = require('@shelvedb/koa')

const BACKENDS = ['lmdb', 'sqlite3', 'gnu', 'ndbm', 'dbhash', 'dumb']
const increment = async () => ({ body: await (await getShelve()).update('count', (count = 0) => count + 1) })
const shelvedb = (...args) => execFileSync('node_modules/.bin/shelvedb', args, { encoding: 'utf8' })

for (const backend of BACKENDS) {
  for (const framework of FRAMEWORKS) {
    const app = await startApp(framework, increment, { filename: `${backend}-shelf`, backend })
    const responses = await Promise.all(Array.from({ length: 10 }, () => fetch(app.url, { method: 'POST' })))
    for (const response of responses) assert.equal(response.status, 200, await response.text())
    await app.close()
  }
  assert.equal(shelvedb('get', `${backend}-shelf`, 'count'), `${10 * FRAMEWORKS.length}\n`)
}

const shelves = readdirSync('fixtures/python-shelves').filter((name) => name.includes('-'))
for (const name of shelves) {
  const shelf = await open(`fixtures/python-shelves/${name}/shelf`, 'r')
  assert.equal(await shelf.get('clé ☃'), 'värde ☃ 😀')
  await shelf.close()
}
assert.equal(
  shelvedb('export', 'fixtures/format-1/shelf'),
  readFileSync('fixtures/format-1/export.jsonl', 'utf8'),
)

console.log(
  `${FRAMEWORKS.length} adapters on ${BACKENDS.length} backends, ${shelves.length} Python shelves, the stored format and the command work`,
)
