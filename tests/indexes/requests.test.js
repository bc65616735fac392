import { describe, expect, test } from 'vitest'
import { ALL_FRAMEWORKS, FRAMEWORKS } from '../support/frameworks.js'
import { serve } from '../support/http.js'
import { newShelf, objectOf, range, repeats, silenceErrors, warnings } from '../support/shelves.js'

silenceErrors()

const indexes = { 'secret index': { keys: 'secret:*', by: 'email', unique: true } }

describe.each(repeats(ALL_FRAMEWORKS, FRAMEWORKS))('%s', (framework) => {
  test.each(['single', 'parallel'])(
    'of racing sign-ups, all but one get a 409 that shows neither key nor index, and store nothing (%s)',
    async (writers) => {
      const everyone = Promise.withResolvers()
      let arrived = 0
      const handler = async ({ shelf, query }) => {
        await shelf.set(`visit:${query.id}`, true)
        await shelf.set(`secret:${query.id}`, { email: 'ada' })
        if (++arrived === 4 || writers === 'single') everyone.resolve()
        await everyone.promise
        return { headers: { 'set-cookie': 'user=ada' } }
      }
      const app = await serve(framework, handler, newShelf('memory', { writers, indexes }))
      const answers = [
        ...(await Promise.all(range(4, (id) => app.post(`/?id=${id}`)))),
        await app.post('/?id=late'),
      ]
      const refused = answers.filter(({ status }) => status !== 200)
      expect(
        refused.map(({ status, headers, text }) => [status, headers['set-cookie'], /secret/.test(text)]),
      ).toEqual(range(4, () => [409, undefined, false]))
      expect(Object.keys(await objectOf(app.store)).length).toBe(2)
    },
  )
})

test('a GET that writes a record which it found as a reader is warned of, as after a get', async () => {
  const handler = async ({ shelf }) => {
    const [key, user] = await shelf.index('secret index').find('ada')
    await shelf.open('c')
    await shelf.set(key, { ...user, seen: true })
  }
  const [app, warned] = [await serve('express', handler, newShelf('memory', { indexes })), warnings()]
  await app.store.set('secret:1', { email: 'ada' })
  expect([(await app.get('/')).status, warned]).toEqual([
    200,
    [expect.stringContaining('read the key "secret:1"')],
  ])
})
