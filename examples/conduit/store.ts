import { randomBytes } from 'node:crypto'
import { createStore, type ShelfOf } from '@shelvedb/core'
import { z } from 'zod'

// Records refer to each other by key, so a new username or slug changes one record.
export const UserKey = z.templateLiteral(['user:', z.string()])
const ArticleKey = z.templateLiteral(['article:', z.string()])

const User = z.object({
  username: z.string(),
  email: z.string(),
  bio: z.string().nullable(),
  image: z.string().nullable(),
  password: z.object({ salt: z.string(), hash: z.string() }),
})

const Article = z.object({
  slug: z.string(),
  title: z.string(),
  description: z.string(),
  body: z.string(),
  tagList: z.array(z.string()),
  author: UserKey,
  createdAt: z.date(),
  updatedAt: z.date(),
})

const Comment = z.object({
  id: z.int(),
  article: ArticleKey,
  author: UserKey,
  body: z.string(),
  createdAt: z.date(),
})

export const store = createStore({
  schema: {
    secret: z.string(),
    'user:*': User,
    'article:*': Article,
    'comment:*': Comment,
    'favorite:*': z.object({ user: UserKey, article: ArticleKey }),
    'follow:*': z.object({ follower: UserKey, author: UserKey }),
  },
  indexes: {
    email: { keys: 'user:*', by: 'email', unique: true, ignoreCase: true },
    username: { keys: 'user:*', by: 'username', unique: true, ignoreCase: true },
    slug: { keys: 'article:*', by: 'slug', unique: true },
    articles: { keys: 'article:*', by: 'createdAt' },
    articlesByTag: { keys: 'article:*', by: ['tagList[]', 'createdAt'] },
    articlesByAuthor: { keys: 'article:*', by: ['author', 'createdAt'] },
    articlesByAuthorAndTag: { keys: 'article:*', by: ['author', 'tagList[]', 'createdAt'] },
    comments: { keys: 'comment:*', by: ['article', 'createdAt'] },
    favoritesByArticle: { keys: 'favorite:*', by: 'article' },
    favoritesByUser: { keys: 'favorite:*', by: ['user', 'article'] },
    follows: { keys: 'follow:*', by: 'follower' },
  },
})

declare module '@shelvedb/core' {
  interface Shelves {
    shelve: typeof store
  }
}

/** A request's handle and a live query's reader both have this type. */
export type Handle = ShelfOf<typeof store>
/** Reads through the store are no part of a request's transaction, so they take no lock and never conflict. */
export type Source = Handle | typeof store
export type UserKey = z.infer<typeof UserKey>
export type ArticleKey = z.infer<typeof ArticleKey>
export type User = z.infer<typeof User>
export type Article = z.infer<typeof Article>
export type Comment = z.infer<typeof Comment>

export const randomId = () => randomBytes(6).toString('hex')

/** These keys sort by age, so a list of them can be ordered without reading the articles. */
export const newArticleKey = (createdAt: Date): ArticleKey => `article:${createdAt.getTime()}-${randomId()}`
export const commentKey = (article: ArticleKey, id: number): `comment:${string}` => `comment:${article}:${id}`
export const favoriteKey = (user: UserKey, article: ArticleKey): `favorite:${string}` =>
  `favorite:${user}:${article}`
export const followKey = (follower: UserKey, author: UserKey): `follow:${string}` =>
  `follow:${follower}:${author}`
