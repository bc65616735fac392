// Compiled and never run. Each `@ts-expect-error` is a mistake that the types must catch.
import Hapi from '@hapi/hapi'
import {
  createStore,
  getShelve,
  type Options,
  open,
  type Shelf,
  type ShelfIndex,
  type ShelfOf,
  type Store,
} from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import * as forExpress from '@shelvedb/express'
import * as forFastify from '@shelvedb/fastify'
import * as forHapi from '@shelvedb/hapi'
import * as forHono from '@shelvedb/hono'
import { queue } from '@shelvedb/jobs'
import * as forKoa from '@shelvedb/koa'
import express from 'express'
import Fastify from 'fastify'
import { Hono } from 'hono'
import Koa from 'koa'
import { z } from 'zod'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
/** Compiles only if the value has exactly this type, which `any` has not. */
declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void

const schema = {
  visits: z.number(),
  'user:*': z.object({ name: z.string(), admin: z.boolean().default(false) }),
  'user:flag:*': z.boolean(),
  length: z.string().transform((text) => text.length),
}
type User = { name: string; admin: boolean }

const post = z.object({
  author: z.object({ id: z.number() }),
  tags: z.array(z.string()),
  items: z.array(z.object({ sku: z.string() })),
  published: z.date().optional(),
})
type Post = z.output<typeof post>
const blogSchema = { ...schema, 'post:*': post }
const blog = createStore({
  schema: blogSchema,
  indexes: {
    names: { keys: 'user:*', by: 'name', unique: true },
    posts: { keys: 'post:*', by: ['author.id', 'published'] },
    tags: { keys: 'post:draft:*', by: ['tags[]'] },
    skus: { keys: 'post:*', by: 'items[].sku' },
  },
})

declare module '@shelvedb/core' {
  interface Shelves {
    shelve: typeof schema
    blog: typeof blog
    sessions: { 'session:*': { user: string } }
  }
}

export async function schemas(id: string) {
  const store = createStore({ schema })
  await store.write(async (shelf) => {
    exactly<User | undefined>()(await shelf.get(`user:${id}`))
    exactly<boolean>()(await shelf.getOrThrow('user:flag:1'))
    exactly<number>()(await shelf.get('visits', 0))
    exactly<number | null>()(await shelf.get('visits', null))
    exactly<[number | undefined, User | undefined]>()(await shelf.getMany(['visits', 'user:1']))
    exactly<number>()(await shelf.update('length', (length) => 'x'.repeat(length ?? 0)))
    for await (const flag of shelf.values({ prefix: 'user:flag:' })) exactly<boolean>()(flag)
    exactly<number>()(await shelf.transaction((nested) => nested.get('visits', 0)))
    await shelf.set('user:1', { name: 'Ada' }, { ttl: 1000 })
    await shelf.lock(['visits', 'user:1'])
    // @ts-expect-error
    await shelf.lock('nonsense')
    // @ts-expect-error
    await shelf.set('visits', 'many')
    // @ts-expect-error
    await shelf.get('unknown')
  })
  for await (const [visits] of store.watch(['visits'])) exactly<number | undefined>()(visits)
  exactly<number | undefined>()(await (await open('file', 'r', { schema })).get('visits'))
  exactly<Buffer | undefined>()(await (await dbm.gnu.open('file', 'cf')).firstKey())
}

export async function everyday(id: string) {
  const store = createStore({ schema })
  const key = `user:${id}` as const
  exactly<User | undefined>()(await store.get(key))
  exactly<number>()(await store.update('visits', (visits = 0) => visits + 1))
  for (const [, flag] of (await store.page({ prefix: 'user:flag:' })).entries) exactly<boolean>()(flag)
  // @ts-expect-error
  await store.set(key, 1)
  const plain: Store[] = [store, createStore<{ total: number }>()]
  await store.read(async (shelf) => {
    const anyShelf: Shelf = shelf
    return [plain, anyShelf]
  })
}

export async function indexes(options: Options) {
  exactly<[key: `post:${string}`, value: Post] | undefined>()(await blog.index('posts').find([7, null]))
  const shelf = await getShelve('r', 'blog')
  for await (const found of shelf.index('tags').values({ where: 'node' })) exactly<Post>()(found)
  for await (const total of blog.watch((reader) => reader.index('skus').count({ where: ['a'] })))
    exactly<number>()(total)
  await shelf.index('posts').page({ where: 7, start: new Date(), reverse: true, offset: 20 })
  exactly<string[]>()(await blog.index('tags').distinct({ prefix: 'n' }))
  await shelf.index('posts').count({ where: [7], end: new Date() })
  await shelf.index('posts').count({ start: 7 })
  // @ts-expect-error
  await shelf.index('posts').page({ where: 7, start: Date.now() })
  // @ts-expect-error
  shelf.index('posts').keys({ prefix: '7' })
  // @ts-expect-error
  await shelf.index('posts').count({ where: '7' })
  await createStore()
    .index('any')
    .page({ where: [1, 'a'], start: new Date(), prefix: 'a' })
  const untypedShelf: Shelf = shelf
  await untypedShelf.get('any')
  const own: ShelfOf<typeof blog> = shelf
  const total = <K, V, W>(index: ShelfIndex<K, V, W>) => index.count()
  await total(own.index('posts'))
  // @ts-expect-error
  await shelf.index('posts').find([undefined, null])
  // @ts-expect-error
  shelf.index('nonsense')
  // @ts-expect-error
  await shelf.index('posts').find('7')
  // @ts-expect-error
  await blog.index('names').find(['Ada', 'Lovelace'])
  // @ts-expect-error
  blog.index('names').keys()
  // @ts-expect-error
  createStore({ schema: blogSchema, indexes: { wrong: { keys: 'post:*', by: 'author.name' } } })
  // @ts-expect-error
  createStore({ schema: blogSchema, indexes: { wrong: { keys: 'post:*', by: ['published', 'tags'] } } })
  // @ts-expect-error
  createStore({ schema: blogSchema, indexes: { wrong: { keys: 'psot:*', by: 'published' } } })
  // @ts-expect-error
  createStore<{ 'post:*': Post }>({ indexes: { wrong: { keys: 'post:*', by: 'title' } } })

  const definitions = { posts: { keys: 'post:*', by: ['author.id'] } } as const
  const plain = createStore<{ 'post:*': Post }, typeof definitions>({ indexes: definitions })
  exactly<Post | undefined>()((await plain.index('posts').find(7))?.[1])
  // @ts-expect-error
  plain.index('post')
  const loose = createStore({ indexes: { email: { keys: 'user:*', by: 'email' } } })
  exactly<string | undefined>()((await loose.index('email').find('ada'))?.[0])
  await loose.update('anything', (count = 0) => count + 1)

  // What compiled before there were indexes still does.
  exactly<Store<typeof schema>>()(createStore({ ...options, schema }))
  exactly<Store<{ total: number }>>()(createStore<{ total: number }>(options))
  const stores: Store[] = [blog, plain, loose, createStore(options)]
  const withoutIndexes: Store<typeof blogSchema> = blog
  return [await stores[0]?.index('any').find(1), withoutIndexes, await createStore().index('any').count()]
}

export async function jobs() {
  const mail = queue<{ to: string }>('mail')
  exactly<string>()(await mail.add(await getShelve('c', 'blog'), { to: 'ada' }, { delay: 5 }))
  // @ts-expect-error
  await mail.add(blog, { to: 7 })
  const sized = queue('sized', { schema: z.string().transform((text) => text.length), attempts: 3 })
  await sized.add(blog, 'text')
  // @ts-expect-error
  await sized.add(blog, 4)
  sized.work(blog, async (job, shelf) => {
    exactly<number>()(job.data)
    exactly<Post | undefined>()(await shelf.get('post:1'))
  })
  exactly<string | undefined>()((await sized.page(blog, { state: 'failed' })).jobs[0]?.data)
  await queue('digest', { cron: '0 8 * * *' })
    .work(createStore(), () => {})
    .close()
}

export async function untyped() {
  const shelf = await open('file')
  await shelf.update('anything', (count = 0) => count + 1)
  for await (const [key, value] of shelf.entries({ prefix: 'a' }))
    exactly<string>()(key + String(value.field))
  // @ts-expect-error
  await shelf.get(1)
  // @ts-expect-error
  createStore({ fileName: 'x' })
}

export async function adapters() {
  const isCount = exactly<number>()
  const isStore = exactly<Store<typeof schema>>()
  express()
    .use(forExpress.shelve())
    .get('/', async (req) => isCount(await req.shelve.get('visits', 0)))
    .use(forExpress.rollbackOnError())
  new Koa().use(forKoa.shelve({ schema })).use(async (ctx) => isCount(await ctx.shelve.get('visits', 0)))
  new Hono()
    .use(forHono.shelve({ store: createStore({ schema }) }))
    .get('/', async (c) => c.json([isCount(await c.var.shelve.get('visits', 0))].length))
  const fastify = Fastify()
  fastify.register(forFastify.shelvePlugin).register(forFastify.shelvePlugin, { name: 'sessions' })
  fastify.get('/', async (request) =>
    exactly<{ user: string }>()(await request.sessions.getOrThrow('session:1')),
  )
  const server = Hapi.server()
  await server.register(forHapi.shelvePlugin)
  await server.register({ plugin: forHapi.shelvePlugin, options: { name: 'sessions' } })
  server.route({
    method: 'GET',
    path: '/',
    handler: async (request) => [isCount(await request.shelve.get('visits', 0))],
  })
  for (const store of [fastify.shelve, server.shelve, forKoa.shelve().store]) isStore(store)
  isCount(await (await getShelve()).get('visits', 0))
  exactly<{ user: string }>()(await (await forHono.getShelve('r', 'sessions')).getOrThrow('session:1'))
}
