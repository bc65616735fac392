import { randomUUID } from 'node:crypto'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createStore } from '@shelvedb/core'
import pg from 'pg'
import { beforeEach, describe, inject, onTestFinished, TestRunner, vi } from 'vitest'
import { need } from './needs.js'
import { startPostgres } from './postgres-server.js'

export const PYTHON_FORMATS = ['sqlite3', 'gnu', 'ndbm', 'dbhash', 'dumb']
export const FILE_BACKENDS = ['lmdb', ...PYTHON_FORMATS]
/** Those that several processes can share. */
export const SHARED_BACKENDS = [...FILE_BACKENDS, 'postgres']
export const BACKENDS = [...SHARED_BACKENDS, 'memory']
export const NATIVE_BACKENDS = ['lmdb', 'memory', 'postgres']
export const LIBRARIES = { gnu: 'libgdbm', ndbm: 'libdb', dbhash: 'libdb' }

export function forBackends(backends, define) {
  describe.each(backends)('%s', (backend) => {
    beforeEach((context) => need(context, LIBRARIES[backend]))
    define(backend)
  })
}

export function tempFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'shelvedb-test-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export const tempFile = (name = 'shelf') => join(tempFolder(), name)

/** Skips the running test on a machine without PostgreSQL. */
export const needPostgres = () => need(TestRunner.getCurrentTest()?.context, 'postgresql')

/** The URL of the server that all tests share. */
export function sharedPostgres() {
  needPostgres()
  return inject('postgres')
}

/** A pool on that server, which is ended after the test. */
export function poolOf(max) {
  const pool = new pg.Pool({ connectionString: sharedPostgres(), max })
  onTestFinished(() => pool.end())
  return pool
}

/** A server that is removed after the test. */
export async function ownPostgres() {
  needPostgres()
  const server = await startPostgres()
  onTestFinished(() => server.remove())
  return server
}

/** The options of a shelf that does not exist yet. */
export function newShelf(backend = 'lmdb', options = {}) {
  if (backend === 'memory') return { filename: ':memory:', ...options }
  if (backend === 'postgres') return { filename: `${sharedPostgres()}?shelf=${randomUUID()}`, ...options }
  return { filename: tempFile(), backend, ...options }
}

/**
 * The same, for a test of what compaction frees. PostgreSQL keeps deleted rows while any older transaction is
 * open on the server, even in another database, so such a test cannot share one.
 */
export async function newSolitaryShelf(backend) {
  if (backend !== 'postgres') return newShelf(backend)
  return { filename: (await ownPostgres()).url }
}

/** A store that is closed after the test. */
export function storeOf(options) {
  const store = createStore(options)
  onTestFinished(() => store.close())
  return store
}

export const newStore = (backend, options) => storeOf(newShelf(backend, options))

export const entriesOf = (store) => store.read((shelf) => Array.fromAsync(shelf.entries()))
export const objectOf = async (store) => Object.fromEntries(await entriesOf(store))

export function fill(store, entries, options) {
  return store.write((shelf) =>
    Promise.all(Array.from(entries, ([key, value]) => shelf.set(key, value, options))),
  )
}

export const range = (count, make = (index) => index) =>
  Array.from({ length: count }, (_, index) => make(index))
export const numbered = (count, value = (index) => index) =>
  range(count, (index) => [`k${String(index).padStart(6, '0')}`, value(index)])

/** Matches a ShelveError by its code. */
export const code = (name) => ({ code: `SHELVE_${name}` })

/** The messages of a diagnostics channel during this test. */
export function listen(name) {
  const messages = []
  const listener = (message) => messages.push(message)
  subscribe(`shelvedb:${name}`, listener)
  onTestFinished(() => void unsubscribe(`shelvedb:${name}`, listener))
  return messages
}

/** Whether a promise is still unsettled after a wait long enough for it to have settled. */
export function stillPending(promise, wait = 100) {
  const settled = promise.then(
    () => false,
    () => false,
  )
  return Promise.race([settled, new Promise((resolve) => setTimeout(resolve, wait, true))])
}

export { seeded } from './seeded.js'

export const SEED = Number(process.env.SEED ?? 20_251)
/** The first in an ordinary run, the second under `pnpm torture`. */
export const effort = (quick, long) => (process.env.TORTURE ? long : quick)

/** The first in CI and under `pnpm torture`. An ordinary run takes the second: fewer cases or rounds of the same test. */
export const repeats = (all, quick) => (process.env.CI || process.env.TORTURE ? all : quick)

/** ShelveDB's warnings during this test. */
export function warnings() {
  const messages = []
  const spy = vi
    .spyOn(process, 'emitWarning')
    .mockImplementation((message) => void messages.push(String(message)))
  onTestFinished(() => spy.mockRestore())
  return messages
}

/** Keeps `console.error` quiet in each test of the file or suite. */
export function silenceErrors() {
  beforeEach(() => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    return () => logged.mockRestore()
  })
}
