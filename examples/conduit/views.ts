import { tokenFor } from './auth.ts'
import { refuse } from './input.ts'
import type { List } from './lists.ts'
import {
  type ArticleKey,
  type Comment,
  favoriteKey,
  followKey,
  type Handle,
  type Source,
  type User,
  type UserKey,
} from './store.ts'

type Viewer = UserKey | undefined

export async function userView(key: UserKey, { email, username, bio, image }: User) {
  return { email, username, bio, image, token: await tokenFor(key) }
}

export async function profileView(from: Source, key: UserKey, viewer: Viewer) {
  const { username, bio, image } = (await from.get(key)) ?? refuse(404, { profile: ['not found'] })
  const following = viewer !== undefined && (await from.has(followKey(viewer, key)))
  return { username, bio, image, following }
}

export async function articleView(shelf: Handle, key: ArticleKey, viewer: Viewer, profiles: Source = shelf) {
  const article = await shelf.getOrThrow(key)
  return {
    ...article,
    author: await profileView(profiles, article.author, viewer),
    favorited: viewer !== undefined && (await shelf.has(favoriteKey(viewer, key))),
    favoritesCount: await shelf.index('favoritesByArticle').count({ where: key }),
  }
}

export async function listView(shelf: Handle, list: List, viewer: Viewer) {
  const articles = await Promise.all(list.keys.map((key) => articleView(shelf, key, viewer)))
  return { articles: articles.map(({ body, ...summary }) => summary), articlesCount: list.total }
}

export async function commentView(from: Source, { id, body, author, createdAt }: Comment, viewer: Viewer) {
  return { id, body, createdAt, updatedAt: createdAt, author: await profileView(from, author, viewer) }
}
