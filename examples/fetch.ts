import { serve } from '@hono/node-server'
import { shelve } from '@shelvedb/fetch'

const db = shelve()

const fetch = db.handler(async ({ method, url }) => {
  if (new URL(url).pathname !== '/visits') return new Response('Not Found', { status: 404 })
  if (method !== 'POST') return Response.json({ visits: await db.shelve.get('visits', 0) })
  return Response.json({ visits: await db.shelve.update('visits', (visits = 0) => visits + 1) })
})

// Bun.serve and Deno.serve take the same function.
serve({ fetch, port: Number(process.env.PORT ?? 3000), hostname: '127.0.0.1' })
