import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { FRAMEWORKS } from '../support/frameworks.js'
import { serveApart } from '../support/http.js'
import { need } from '../support/needs.js'
import { FILE_BACKENDS, forBackends, newShelf, repeats, tempFile } from '../support/shelves.js'

beforeEach((context) => need(context, 'strace'))

const CALLS = 'openat,write,writev,pwrite64,pwritev,pwritev2,fsync,fdatasync,rename,renameat,renameat2'
/** Locks, notes and copies, which hold nothing that a restart needs. */
const EXPENDABLE = /lock|-swap$|-shm$|\.bak/

/** The system calls in the order in which they returned; a response's, in which it began. */
function callsIn(trace) {
  const begun = new Map()
  return trace.split('\n').flatMap((line) => {
    const [, thread, text = ''] = /^(\d+) +(.*)/.exec(line) ?? []
    if (text.endsWith('<unfinished ...>') && !text.includes('HTTP/1.1')) return begun.set(thread, text) && []
    if (!text.startsWith('<...')) return [text]
    const start = begun.get(thread) ?? ''
    begun.delete(thread)
    return [start + text]
  })
}

/** For each response, the files and directories that had changes not yet synced at its first byte. */
function unsyncedAtResponses(trace, folder) {
  const dirty = new Set()
  const synchronous = new Set()
  const responses = []
  let writes = 0
  for (const call of callsIn(trace)) {
    const [, name, fd, file = ''] = /^(\w+)\((?:(\d+)<([^>]*)>)?/.exec(call) ?? []
    const [from, to] = Array.from(call.matchAll(/"([^"]*)"/g), (match) => match[1])
    if (call.includes('HTTP/1.1 ')) {
      responses.push({ unsynced: [...dirty], wrote: writes > 0 })
      writes = 0
    } else if (name === 'openat')
      synchronous[/O_D?SYNC/.test(call) ? 'add' : 'delete'](/= (\d+)</.exec(call)?.[1])
    else if (/^f(data)?sync$/.test(name)) dirty.delete(file)
    else if (name?.startsWith('rename') && to.startsWith(folder) && !EXPENDABLE.test(to)) {
      // Berkeley DB gives a new file its name itself, before we do.
      if (dirty.delete(from)) dirty.add(to.includes('draft') ? to : `${to}, renamed before its sync`)
      if (!to.includes('draft')) dirty.add(dirname(to))
    } else if (file.startsWith(folder) && !EXPENDABLE.test(file) && ++writes && !synchronous.has(fd))
      dirty.add(file)
  }
  return responses
}

async function handler({ shelf, query }) {
  if (query.compact) return void (await shelf.store.compact())
  if (query.empty) await shelf.open('n')
  await shelf.update('count', (count = 0) => count + 1)
}

async function traced(framework, options, paths) {
  const trace = tempFile()
  const server = await serveApart(framework, handler, options, {
    under: ['strace', '-f', '-y', '-e', `trace=${CALLS}`, '-s', '300', '-o', trace],
  })
  for (const path of paths) expect((await server.post(path)).status).toBe(200)
  await server.kill()
  return unsyncedAtResponses(readFileSync(trace, 'latin1'), dirname(options.filename))
}

const DURABLE = { unsynced: [], wrote: true }

forBackends(repeats(FILE_BACKENDS, ['lmdb']), (backend) => {
  test("data and directories are synced before the first byte: at creation, a commit, 'n' and compaction", async () => {
    const paths = ['/', '/', '/?empty=1', '/?compact=1', '/']
    expect(await traced('fastify', newShelf(backend), paths)).toEqual(paths.map(() => DURABLE))
  })
})

test.each(repeats(FRAMEWORKS, ['express']))(
  "%s sends nothing before the commit's sync has returned",
  async (framework) => {
    expect(await traced(framework, newShelf(), ['/', '/'])).toEqual([DURABLE, DURABLE])
  },
)

test('the check notices the sync that relaxed durability leaves out', async () => {
  const options = newShelf('lmdb', { durability: 'relaxed' })
  expect((await traced('fastify', options, ['/']))[0].unsynced).toEqual([options.filename])
})
