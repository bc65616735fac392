import { readdirSync, readFileSync } from 'node:fs'
import { registerHooks } from 'node:module'

/** Faults to put into the built packages, as a piece of its text and what to have in its place. */
const FAULTS = {
  'key locks': ['take(keys, purpose, others) {', 'take(keys, purpose, others) { return;'],
  'shared memory': ['function mapFile(fd, bytes) {', 'function mapFile(fd, bytes) { return;'],
  'check of keys': ['holds(key, record, at) {', 'holds(key, record, at) { return true;'],
  'check of expiry': [
    'holds(key, record, at) {',
    'holds(key, record, at) { if (this.lapsed(key, at)) return true;',
  ],
  "reader's clock": ['now = Date.now();\n\tbasis =', 'get now() { return Date.now() }\n\tbasis ='],
  'check of scans': ['hash.digest("binary") !== read.digest', 'false'],
  'removal of entries': [
    '#remove(index, tuple, key) {',
    '#remove(index, tuple, key) { if (key.endsWith("3")) return;',
  ],
  tallies: ['(count + growth, group)', '(count + Math.abs(growth), group)'],
  'order of long names': ['if (unsorted) found.sort', 'if (false) found.sort'],
  'own writes': ['static of(transaction, index) {', 'static of(transaction, index) { return;'],
  'check of queries': ['transaction.reads?.addPage(query, page, "keys", progress);', ''],
  'marks of a build': ['if (!marks[at]) this.#marks.push', 'if (index.definition.unique) this.#marks.push'],
  'check of counts': ['!== read.count', '!== read.count && false'],
  'moving of a backlog': ['into.set(...change);', 'if (change[1]) into.set(...change);'],
  // The abort of a lost job would mostly come first, and hide it.
  fence: [
    'async holds(shelf, { id, claim }) {',
    'async holds(shelf, { id, claim }) { Attempt.prototype.lose = () => {}; return true;',
    'jobs',
  ],
}

/** No faults: with these, a few small commits take lmdb's backlog through all that otherwise needs megabytes of them. */
const SMALL_BACKLOG = [
  ['const BUSY_BYTES = 4096;', 'const BUSY_BYTES = 48;'],
  ['const BUSY_COMMITS = 16;', 'const BUSY_COMMITS = 2;'],
  ['const BULK_BYTES = 2 ** 18;', 'const BULK_BYTES = 2 ** 14;'],
  ['const GENERATION_BYTES = 2 ** 21;', 'const GENERATION_BYTES = 2 ** 14;'],
]

const launch = (env) => ({ flags: ['--import', import.meta.url], env })

/** How to launch an actor in which one part of ShelveDB is broken on purpose. */
export const broken = (part) => launch({ BROKEN_PART: part })

/** The same for one with that small backlog, and perhaps a broken part. */
export const withSmallBacklog = (part = '') => launch({ SMALL_BACKLOG: '1', BROKEN_PART: part })

if (process.env.BROKEN_PART) replace(...FAULTS[process.env.BROKEN_PART])
if (process.env.SMALL_BACKLOG) for (const change of SMALL_BACKLOG) replace(...change)

function replace(text, fault, name = 'core') {
  const dist = new URL('.', import.meta.resolve(`@shelvedb/${name}`))
  const chunks = readdirSync(dist).filter((file) => file.endsWith('.mjs'))
  if (!chunks.some((file) => readFileSync(new URL(file, dist), 'utf8').includes(text)))
    throw new Error(`The package ${name} no longer has the text: ${text}`)
  registerHooks({
    load(url, context, next) {
      const loaded = next(url, context)
      if (!url.includes(`/${name}/dist/`) || !String(loaded.source).includes(text)) return loaded
      return { ...loaded, source: String(loaded.source).replace(text, fault) }
    },
  })
}
