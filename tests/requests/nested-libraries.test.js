import 'reflect-metadata'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { ConflictException, Controller, Module, Param, Post, Req } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { ExpressAdapter } from '@nestjs/platform-express'
import { FastifyAdapter } from '@nestjs/platform-fastify'
import { getShelve } from '@shelvedb/core'
import { shelve } from '@shelvedb/express'
import { shelvePlugin } from '@shelvedb/fastify'
import { createTRPCClient, httpBatchLink } from '@trpc/client'
import { initTRPC } from '@trpc/server'
import { createExpressMiddleware } from '@trpc/server/adapters/express'
import express from 'express'
import { createHandler } from 'graphql-http/lib/use/express'
import { from, lastValueFrom } from 'rxjs'
import { describe, expect, onTestFinished, test } from 'vitest'
import { send } from '../support/http.js'
import { newStore, objectOf, range } from '../support/shelves.js'

/*
 * These libraries catch a handler's error themselves, or run several handlers in one request, so the request's
 * own transaction is too coarse for them. Each has a control that shows what happens without `transaction`.
 */

// Vitest would import graphql's development build, whose schemas the build that graphql-http loads refuses.
const { buildSchema } = createRequire(import.meta.url)('graphql')

const nested = (shelf, work) => shelf.transaction(work)
const direct = (shelf, work) => work(shelf)

async function serveOnExpress(handler) {
  const store = newStore()
  const server = express().use(shelve({ store }), handler).listen(0, '127.0.0.1')
  onTestFinished(() => server.close().closeAllConnections())
  await once(server, 'listening')
  return { store, url: `http://127.0.0.1:${server.address().port}` }
}

describe('GraphQL', () => {
  const schema = buildSchema(`
    type Query { unused: Boolean }
    type Mutation { order(item: String!, fail: Boolean): String }
  `)

  /** Sends the mutations in one request, and gives its result and what is then stored. */
  async function mutate(within, mutations) {
    const order = ({ item, fail }, { shelf }) =>
      within(shelf, async (tx) => {
        await tx.set(item, 'ordered')
        await tx.update('orders', (orders = 0) => orders + 1)
        if (fail) throw new Error('out of stock')
        return item
      })
    const context = (request) => ({ shelf: request.raw.shelve })
    const { store, url } = await serveOnExpress(createHandler({ schema, rootValue: { order }, context }))
    const { status, body } = await send(url, 'POST', { body: { query: `mutation { ${mutations} }` } })
    return { status, ...body, stored: await objectOf(store) }
  }

  const FAILING = 'cake: order(item: "cake", fail: true)'
  const MIXED = `tea: order(item: "tea") ${FAILING} milk: order(item: "milk")`
  const MIXED_RESULT = {
    status: 200,
    data: { tea: 'tea', cake: null, milk: 'milk' },
    errors: [expect.objectContaining({ message: 'out of stock', path: ['cake'] })],
  }

  test('a mutation that writes in a transaction and then throws stores nothing', async () => {
    expect(await mutate(nested, FAILING)).toEqual({ ...MIXED_RESULT, data: { cake: null }, stored: {} })
  })

  test('the mutations before and after one that throws are stored', async () => {
    const stored = { tea: 'ordered', milk: 'ordered', orders: 2 }
    expect(await mutate(nested, MIXED)).toEqual({ ...MIXED_RESULT, stored })
  })

  test('without a transaction, the writes of a mutation that throws are stored', async () => {
    const stored = { tea: 'ordered', cake: 'ordered', milk: 'ordered', orders: 3 }
    expect(await mutate(direct, MIXED)).toEqual({ ...MIXED_RESULT, stored })
  })
})

describe('tRPC', () => {
  /** Sends one increment for each of `inputs`, in one batch. Each reads, awaits `wait()` and writes. */
  async function incrementInBatch(within, wait, inputs) {
    const { router, procedure } = initTRPC.context().create()
    const increment = procedure
      .input((input) => input)
      .mutation(({ ctx, input }) =>
        within(ctx.shelf, async (tx) => {
          const count = await tx.get('count', 0)
          await wait()
          await tx.set('count', count + 1)
          if (input === 'fail') throw new Error('refused')
          return count + 1
        }),
      )
    let requests = 0
    const createContext = ({ req }) => {
      requests++
      return { shelf: req.shelve }
    }
    const { store, url } = await serveOnExpress(
      createExpressMiddleware({ router: router({ increment }), createContext }),
    )
    const client = createTRPCClient({ links: [httpBatchLink({ url })] })
    const results = await Promise.all(
      inputs.map((input) => client.increment.mutate(input).catch((error) => error.message)),
    )
    return { requests, results, stored: await objectOf(store) }
  }

  const THREE = range(3, () => 'succeed')

  test('three batched increments, each in a transaction, store 3', async () => {
    expect(await incrementInBatch(nested, nextTurn, THREE)).toEqual({
      requests: 1,
      results: [1, 2, 3],
      stored: { count: 3 },
    })
  })

  test('a batched increment that throws is undone, and the next one does not see it', async () => {
    expect(await incrementInBatch(nested, nextTurn, ['succeed', 'fail', 'succeed'])).toEqual({
      requests: 1,
      results: [1, 'refused', 2],
      stored: { count: 2 },
    })
  })

  test('a middleware that wraps each procedure, and throws what `next` reports, undoes the procedure that failed', async () => {
    const { router, procedure } = initTRPC.create()
    const wrapped = procedure.use(async ({ next }) =>
      (await getShelve()).transaction(async () => {
        const result = await next()
        if (!result.ok) throw result.error
        return result
      }),
    )
    const put = wrapped
      .input((key) => key)
      .mutation(async ({ input }) => {
        await (await getShelve()).set(input, 1)
        if (input === 'fail') throw new Error('refused')
      })
    const { store, url } = await serveOnExpress(createExpressMiddleware({ router: router({ put }) }))
    const client = createTRPCClient({ links: [httpBatchLink({ url })] })
    await Promise.allSettled(['fail', 'kept'].map((key) => client.put.mutate(key)))
    expect(await objectOf(store)).toEqual({ kept: 1 })
  })

  test('without transactions, three batched increments overlap and store 1', async () => {
    const allHaveRead = Promise.withResolvers()
    let reads = 0
    const wait = () => {
      if (++reads === 3) allHaveRead.resolve()
      return allHaveRead.promise
    }
    expect(await incrementInBatch(direct, wait, THREE)).toEqual({
      requests: 1,
      results: [1, 1, 1],
      stored: { count: 1 },
    })
  })
})

describe.each(['Express', 'Fastify'])('NestJS on %s', (platform) => {
  async function register(shelf, name) {
    await shelf.set(name, 'registered')
    if (name === 'taken') throw new ConflictException()
    return { name }
  }

  /** Serves `handler(request, name)` at `POST /:name`, posts a free name and a taken one, and gives the outcome. */
  async function registerTwo(handler, ...interceptors) {
    class Users {
      create(request, name) {
        return handler(request, name)
      }
    }
    Req()(Users.prototype, 'create', 0)
    Param('name')(Users.prototype, 'create', 1)
    Post(':name')(Users.prototype, 'create', Object.getOwnPropertyDescriptor(Users.prototype, 'create'))
    Controller()(Users)
    class App {}
    Module({ controllers: [Users] })(App)

    const store = newStore()
    const adapter = platform === 'Express' ? new ExpressAdapter() : new FastifyAdapter()
    const app = await NestFactory.create(App, adapter, { logger: false, abortOnError: false })
    onTestFinished(() => app.close())
    if (platform === 'Express') app.use(shelve({ store }))
    else await app.register(shelvePlugin, { store })
    await app.useGlobalInterceptors(...interceptors).listen(0, '127.0.0.1')

    const url = await app.getUrl()
    const statuses = []
    for (const name of ['free', 'taken']) statuses.push((await send(`${url}/${name}`, 'POST')).status)
    return { statuses, stored: await objectOf(store) }
  }

  const ONLY_THE_FREE_NAME = { statuses: [201, 409], stored: { free: 'registered' } }

  test('a handler that writes in a transaction and throws a 409 stores nothing', async () => {
    const handler = (request, name) => request.shelve.transaction((tx) => register(tx, name))
    expect(await registerTwo(handler)).toEqual(ONLY_THE_FREE_NAME)
  })

  const transactional = {
    intercept(context, next) {
      const request = context.switchToHttp().getRequest()
      return from(request.shelve.transaction(() => lastValueFrom(next.handle())))
    },
  }

  test('under an interceptor with a transaction, a handler that uses getShelve and throws a 409 stores nothing', async () => {
    const handler = async (_request, name) => register(await getShelve(), name)
    expect(await registerTwo(handler, transactional)).toEqual(ONLY_THE_FREE_NAME)
  })

  test('without a transaction, the write of a handler that throws a 409 is stored', async () => {
    expect(await registerTwo((request, name) => register(request.shelve, name))).toEqual({
      statuses: [201, 409],
      stored: { free: 'registered', taken: 'registered' },
    })
  })
})
