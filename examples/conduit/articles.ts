import { randomInt } from 'node:crypto'
import { Hono } from 'hono'
import { streamSSE } from 'hono/streaming'
import { signedIn, viewerOf } from './auth.ts'
import { ArticleChange, bodyOf, NewArticle, NewComment, queryOf, refuse } from './input.ts'
import { listArticles, listFeed } from './lists.ts'
import { commentKey, favoriteKey, type Handle, newArticleKey, randomId, store } from './store.ts'
import { articleView, commentView, listView } from './views.ts'

// A route that writes reads the author's profile from the store. Through the handle, a parallel writer would
// conflict with an edit of a profile that it only shows.

export const articles = new Hono()

/** The random end keeps articles of one title apart, with no lookup that two requests could race for. */
function slugFor(title: string): string {
  const words =
    title
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? []
  return [...words, randomId()].join('-')
}

async function findArticle(shelf: Handle, slug: string, lock = false) {
  return (await shelf.index('slug').find(slug, { lock })) ?? refuse(404, { article: ['not found'] })
}

/** Whoever changes an article, its favorites or its comments holds this lock, so a deleted article leaves nothing behind. */
const lockArticle = (shelf: Handle, slug: string) => findArticle(shelf, slug, true)

articles.get('/tags', async (c) => c.json({ tags: await c.var.shelve.index('articlesByTag').distinct() }))

articles.get('/articles', async (c) => {
  const [viewer, shelf] = [await viewerOf(c), c.var.shelve]
  return c.json(await listView(shelf, await listArticles(shelf, queryOf(c)), viewer))
})

articles.get('/articles/live', async (c) => {
  const [viewer, query] = [await viewerOf(c), queryOf(c)]
  const read = async (shelf: Handle) => listView(shelf, await listArticles(shelf, query), viewer)
  return streamSSE(c, async (stream) => {
    for await (const list of store.watch(read, { signal: c.req.raw.signal }))
      await stream.writeSSE({ data: JSON.stringify(list) })
  })
})

articles.get('/articles/feed', async (c) => {
  const [me, shelf] = [await signedIn(c), c.var.shelve]
  return c.json(await listView(shelf, await listFeed(shelf, me, queryOf(c)), me))
})

articles.post('/articles', async (c) => {
  const [me, shelf] = [await signedIn(c), c.var.shelve]
  const { article } = await bodyOf(c, NewArticle)
  const now = new Date()
  const key = newArticleKey(now)
  await shelf.set(key, {
    ...article,
    slug: slugFor(article.title),
    author: me,
    createdAt: now,
    updatedAt: now,
  })
  return c.json({ article: await articleView(shelf, key, me, store) }, 201)
})

articles.get('/articles/:slug', async (c) => {
  const [viewer, shelf] = [await viewerOf(c), c.var.shelve]
  const [key] = await findArticle(shelf, c.req.param('slug'))
  return c.json({ article: await articleView(shelf, key, viewer) })
})

articles.put('/articles/:slug', async (c) => {
  const [me, shelf] = [await signedIn(c), c.var.shelve]
  const { article: changes } = await bodyOf(c, ArticleChange)
  const [key, article] = await lockArticle(shelf, c.req.param('slug'))
  if (article.author !== me) refuse(403, { article: ['forbidden'] })
  const slug = changes.title && changes.title !== article.title ? slugFor(changes.title) : article.slug
  await shelf.set(key, { ...article, ...changes, slug, updatedAt: new Date() })
  return c.json({ article: await articleView(shelf, key, me, store) })
})

articles.delete('/articles/:slug', async (c) => {
  const [me, shelf] = [await signedIn(c), c.var.shelve]
  const [key, article] = await lockArticle(shelf, c.req.param('slug'))
  if (article.author !== me) refuse(403, { article: ['forbidden'] })
  for await (const comment of shelf.index('comments').keys({ where: key })) await shelf.delete(comment)
  for await (const favorite of shelf.index('favoritesByArticle').keys({ where: key }))
    await shelf.delete(favorite)
  await shelf.delete(key)
  return c.body(null, 204)
})

articles.on(['POST', 'DELETE'], '/articles/:slug/favorite', async (c) => {
  const [me, shelf] = [await signedIn(c), c.var.shelve]
  const [key] = await lockArticle(shelf, c.req.param('slug'))
  if (c.req.method === 'POST') await shelf.set(favoriteKey(me, key), { user: me, article: key })
  else await shelf.delete(favoriteKey(me, key))
  return c.json({ article: await articleView(shelf, key, me, store) })
})

articles.get('/articles/:slug/comments', async (c) => {
  const [viewer, shelf] = [await viewerOf(c), c.var.shelve]
  const [key] = await findArticle(shelf, c.req.param('slug'))
  const comments = shelf.index('comments').values({ where: key })
  return c.json({
    comments: await Array.fromAsync(comments, (comment) => commentView(shelf, comment, viewer)),
  })
})

articles.post('/articles/:slug/comments', async (c) => {
  const [me, shelf] = [await signedIn(c), c.var.shelve]
  const { body } = (await bodyOf(c, NewComment)).comment
  const [key] = await lockArticle(shelf, c.req.param('slug'))
  const comment = { id: randomInt(1, 2 ** 48), article: key, author: me, body, createdAt: new Date() }
  await shelf.set(commentKey(key, comment.id), comment)
  return c.json({ comment: await commentView(store, comment, me) }, 201)
})

articles.delete('/articles/:slug/comments/:id', async (c) => {
  const [me, shelf] = [await signedIn(c), c.var.shelve]
  const [article] = await lockArticle(shelf, c.req.param('slug'))
  const key = commentKey(article, Number(c.req.param('id')))
  const comment = (await shelf.get(key)) ?? refuse(404, { comment: ['not found'] })
  if (comment.author !== me) refuse(403, { comment: ['forbidden'] })
  await shelf.delete(key)
  return c.body(null, 204)
})
