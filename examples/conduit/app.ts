import { ShelveError } from '@shelvedb/core'
import { shelve } from '@shelvedb/hono'
import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { cors } from 'hono/cors'
import { HTTPException } from 'hono/http-exception'
import { articles } from './articles.ts'
import { refuse } from './input.ts'
import { store } from './store.ts'
import { users } from './users.ts'

export const app = new Hono()
app.use(cors())
app.use(bodyLimit({ maxSize: 1024 * 1024, onError: () => refuse(413, { body: ['is too long'] }) }))
app.use(shelve({ store }))
app.route('/api', users)
app.route('/api', articles)

app.notFound((c) => c.json({ errors: { route: ['not found'] } }, 404))

app.onError((error, c) => {
  if (error instanceof HTTPException) return error.getResponse()
  // With parallel writers a duplicate may show only at the commit, which no route can catch.
  if (error instanceof ShelveError && error.code === 'SHELVE_DUPLICATE' && error.index)
    return c.json({ errors: { [error.index]: ['has already been taken'] } }, 409)
  console.error(error)
  return c.json({ errors: { request: ['failed'] } }, 500)
})
