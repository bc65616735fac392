import { describe, expect, test } from 'vitest'
import { FRAMEWORKS } from '../support/frameworks.js'
import { counter, serve, serveApart } from '../support/http.js'
import {
  BACKENDS,
  effort,
  fill,
  forBackends,
  newShelf,
  objectOf,
  range,
  repeats,
  storeOf,
} from '../support/shelves.js'

describe.each(repeats(FRAMEWORKS, ['fastify']))('%s', (framework) => {
  test('20 clients make 50 read-wait-write increments each over two processes, and the count is 1,000', async () => {
    const options = newShelf()
    const servers = await Promise.all(range(2, () => serveApart(framework, counter, options)))
    const client = async (id) => {
      const counts = []
      for (const turn of range(50))
        counts.push((await servers[(id + turn) % 2].post(`/?wait=${effort(1, 10)}`)).body)
      return counts
    }
    const counts = (await Promise.all(range(20, client))).flat()
    expect(counts.sort((a, b) => a - b)).toEqual(range(1000, (index) => index + 1))
    expect(await objectOf(storeOf(options))).toEqual({ count: 1000 })
  })

  test('a POST to one process shows in the next GET on another, and idle servers hold up no script', async () => {
    const options = newShelf()
    const first = await serveApart(framework, counter, options)
    await first.post()
    const second = await serveApart(framework, counter, options)
    for (const _ of range(30)) expect((await first.post()).body).toBe((await second.get()).body)
    await fill(storeOf(options), [['count', -1]])
    expect([(await first.get()).body, (await second.get()).body]).toEqual([-1, -1])
  })

  forBackends(BACKENDS, (backend) => {
    test('serves concurrent readers and writers', async () => {
      const app = await serve(framework, counter, newShelf(backend))
      const responses = await Promise.all(range(40, (index) => (index % 2 ? app.post() : app.get())))
      expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([200]))
      expect((await app.get()).body).toBe(20)
    })
  })
})
