import type { ShelfIndex } from '@shelvedb/core'
import type { Query } from './input.ts'
import type { Article, ArticleKey, Handle, UserKey } from './store.ts'

/** One page of articles, newest first, and the number on all pages. */
export interface List {
  keys: ArticleKey[]
  total: number
}

const NOTHING: List = { keys: [], total: 0 }

export async function listArticles(shelf: Handle, query: Query): Promise<List> {
  const keyOf = async (name?: string) => (name ? (await shelf.index('username').find(name))?.[0] : undefined)
  const [author, fan] = [await keyOf(query.author), await keyOf(query.favorited)]
  if ((query.author && !author) || (query.favorited && !fan)) return NOTHING
  if (fan) return favoritesOf(shelf, fan, author, query)

  const { tag, offset, limit } = query
  async function newest<Where>(index: ShelfIndex<ArticleKey, Article, Where>, where?: NoInfer<Where>) {
    const { entries } = await index.page({ where, reverse: true, offset, limit })
    return { keys: entries.map(([key]) => key), total: await index.count({ where }) }
  }
  if (author && tag) return newest(shelf.index('articlesByAuthorAndTag'), [author, tag])
  if (author) return newest(shelf.index('articlesByAuthor'), author)
  return tag ? newest(shelf.index('articlesByTag'), tag) : newest(shelf.index('articles'))
}

async function favoritesOf(shelf: Handle, fan: UserKey, author: UserKey | undefined, query: Query) {
  const { tag, offset, limit } = query
  const favorites = shelf.index('favoritesByUser')
  if (!author && !tag) {
    const { entries } = await favorites.page({ where: fan, reverse: true, offset, limit })
    return { keys: entries.map(([, { article }]) => article), total: await favorites.count({ where: fan }) }
  }
  // An index sees only its own records, so these filters must read each of the user's favorites.
  const keys: ArticleKey[] = []
  for await (const favorite of favorites.values({ where: fan, reverse: true })) {
    const article = await shelf.getOrThrow(favorite.article)
    if ((!author || article.author === author) && (!tag || article.tagList.includes(tag)))
      keys.push(favorite.article)
  }
  return { keys: keys.slice(offset, offset + limit), total: keys.length }
}

/** Merges the newest keys of each author whom the user follows. */
export async function listFeed(shelf: Handle, user: UserKey, { offset, limit }: Query): Promise<List> {
  const articles = shelf.index('articlesByAuthor')
  const keys: ArticleKey[] = []
  let total = 0
  for await (const { author } of shelf.index('follows').values({ where: user })) {
    total += await articles.count({ where: author })
    for await (const key of articles.keys({ where: author, reverse: true, limit: offset + limit }))
      keys.push(key)
  }
  keys.sort().reverse()
  return { keys: keys.slice(offset, offset + limit), total }
}
