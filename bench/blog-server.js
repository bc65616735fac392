// One contestant of the suite `indexes`, in a process of its own.
import { executionAsyncResource } from 'node:async_hooks'
import { createStore } from '@shelvedb/core'
import {
  INDEXES,
  inShelveDB,
  keyOf,
  loadPosts,
  openSQLite,
  POSTS_PER_AUTHOR,
  postOf,
  slugOf,
  TAGS,
  tagOf,
} from './blog.js'
import { FRAMEWORKS } from './frameworks.js'

// As in server.js.
process.nextTick(() => Object.assign(globalThis, { tick: executionAsyncResource() }))

const { name, path, records, size, indexed = true, watchers = 0 } = JSON.parse(process.argv[2])
const sqlite = name === 'node:sqlite' ? await openSQLite(path) : undefined
const store = sqlite ? undefined : createStore({ filename: path, indexes: indexed ? INDEXES : undefined })
if (records) await (sqlite ? sqlite.load(records) : loadPosts(store, records))
const blog = sqlite ?? inShelveDB

const below = (limit) => Math.floor(Math.random() * limit)
const ADDED = { added: true }
let [nextId, checked] = [size, 0]
const HANDLED = {
  'get /find': (shelf) => blog.find(shelf, slugOf(below(size))),
  'get /author': (shelf) => blog.page(shelf, 'authors', below(size / POSTS_PER_AUTHOR)),
  'get /tag': (shelf) => blog.page(shelf, 'tags', tagOf(below(TAGS))),
  async 'get /every'(shelf) {
    const id = checked++ % size
    if ((await blog.find(shelf, slugOf(id)))[1].id !== id) throw new Error('wrong record')
    return ADDED
  },
  'get /sample': (shelf) => Promise.all([blog.page(shelf, 'authors', 7), blog.page(shelf, 'tags', tagOf(7))]),
  'post /add'(shelf) {
    const id = nextId++
    return blog.add(shelf, keyOf(id), postOf(id, size)).then(() => ADDED)
  },
  'post /edit': (shelf) => blog.edit(shelf, keyOf(below(size))),
  'post /increment': (shelf) => shelf.update('count', (count = 0) => count + 1),
}
const routes = Object.entries(HANDLED).map(([route, serve]) => [...route.split(' '), serve])
const port = await FRAMEWORKS.Fastify(routes, store)

let runs = 0
for (let author = 0; author < (size ? watchers : 0); author++) {
  const watch = store.watch((shelf) => ++runs && blog.page(shelf, 'authors', author))
  await watch.next()
  void watch.next()
}

const answers = { cpu: () => process.cpuUsage().user + process.cpuUsage().system, runs: () => runs }
process.on('message', (question) => process.send(answers[question]()))
process.on('disconnect', () => process.exit())
process.send(port)
