import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import type { Store } from '@shelvedb/core'
import { shelve } from '@shelvedb/hono'
import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { secureHeaders } from 'hono/secure-headers'
import { addLinkOnce, pageOf, type Schema, webAddress } from './links.ts'
import { home } from './page.ts'

declare module '@shelvedb/core' {
  interface Shelves {
    shelve: Schema
  }
}

const asset = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8')
const [style, script] = [asset('style.css'), asset('fresh.js')]
const text = (field: unknown) => (typeof field === 'string' ? field : '')

export function createApp(store: Store<Schema>): Hono {
  const app = new Hono()
  app.use(
    secureHeaders({
      contentSecurityPolicy: { defaultSrc: ["'none'"], styleSrc: ["'self'"], scriptSrc: ["'self'"] },
    }),
  )
  app.use(shelve({ store }))

  app.get('/style.css', (c) => c.body(style, 200, { 'content-type': 'text/css' }))
  app.get('/fresh.js', (c) => c.body(script, 200, { 'content-type': 'text/javascript' }))

  // Every page has the counts of visits, so Back must not show an old copy.
  app.use((c, next) => {
    c.header('cache-control', 'no-store')
    return next()
  })

  app.get('/', async (c) => {
    const link = await c.var.shelve.get(`link:${c.req.query('created')}`)
    const created = link && new URL(`/${link.code}`, c.req.url).href
    return c.html(home(await pageOf(c.var.shelve, Number(c.req.query('page'))), { created }))
  })

  app.post('/links', bodyLimit({ maxSize: 16 * 1024 }), async (c) => {
    const form = await c.req.parseBody().catch(() => ({ id: '', url: '', title: '' }))
    const title = text(form.title).trim().slice(0, 100)
    const url = webAddress(text(form.url))
    const id = text(form.id) || randomUUID()
    if (url) return c.redirect(`/?created=${await addLinkOnce(c.var.shelve, id, url, title)}`, 303)
    const problem = 'Enter an address that starts with http:// or https://, of 2,000 characters at most.'
    return c.html(home(await pageOf(c.var.shelve, 1), { url: text(form.url), title, problem }), 400)
  })

  app.get('/:code{[a-z0-9]{6}}', async (c) => {
    const shelf = c.var.shelve
    const key = `link:${c.req.param('code')}` as const
    // Visits to one link take turns. Without the lock, all but one of those that overlap would get a 409.
    await shelf.lock(key)
    const link = await shelf.get(key)
    if (!link) return c.notFound()
    if (c.req.method === 'GET') await shelf.set(key, { ...link, visits: link.visits + 1 })
    return c.redirect(link.url)
  })

  app.notFound(async (c) =>
    c.html(home(await pageOf(c.var.shelve, 1), { problem: 'There is no such link.' }), 404),
  )
  return app
}
