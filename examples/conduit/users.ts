import { randomUUID } from 'node:crypto'
import { Hono } from 'hono'
import { hashPassword, matches, signedIn, viewerOf } from './auth.ts'
import { bodyOf, Login, refuse, SignUp, UserChange } from './input.ts'
import { welcomeMail } from './mail.ts'
import { followKey, type Source, store, type UserKey } from './store.ts'
import { profileView, userView } from './views.ts'

export const users = new Hono()

// Sign up. The unique indexes refuse a username or an e-mail address that is taken.
users.post('/users', async (c) => {
  const { user: form } = await bodyOf(c, SignUp)
  const user = { ...form, bio: null, image: null, password: await hashPassword(form.password) }
  const key: UserKey = `user:${randomUUID()}`
  await c.var.shelve.set(key, user)
  await welcomeMail.add(c.var.shelve, { to: user.email, name: user.username })
  return c.json({ user: await userView(key, user) }, 201)
})

users.post('/users/login', async (c) => {
  const { email, password } = (await bodyOf(c, Login)).user
  // Through the handle, this POST would keep a single writer's lock while it checks the password.
  const found = await store.index('email').find(email)
  if (!found || !(await matches(password, found[1].password))) refuse(401, { credentials: ['invalid'] })
  return c.json({ user: await userView(...found) })
})

users.get('/user', async (c) => {
  const me = await signedIn(c)
  return c.json({ user: await userView(me, await c.var.shelve.getOrThrow(me)) })
})

users.put('/user', async (c) => {
  const me = await signedIn(c)
  const { password, ...changes } = (await bodyOf(c, UserChange)).user
  const hashed = password === undefined ? undefined : await hashPassword(password)
  const shelf = c.var.shelve
  await shelf.lock(me)
  const old = await shelf.getOrThrow(me)
  const user = { ...old, ...changes, password: hashed ?? old.password }
  await shelf.set(me, user)
  return c.json({ user: await userView(me, user) })
})

async function userNamed(from: Source, username: string): Promise<UserKey> {
  return (await from.index('username').find(username))?.[0] ?? refuse(404, { profile: ['not found'] })
}

users.get('/profiles/:username', async (c) => {
  const [viewer, shelf] = [await viewerOf(c), c.var.shelve]
  const key = await userNamed(shelf, c.req.param('username'))
  return c.json({ profile: await profileView(shelf, key, viewer) })
})

users.on(['POST', 'DELETE'], '/profiles/:username/follow', async (c) => {
  const [me, shelf] = [await signedIn(c), c.var.shelve]
  // These reads use the store, so that a follow does not conflict with an edit of the profile.
  const author = await userNamed(store, c.req.param('username'))
  const profile = await profileView(store, author, undefined)
  const [key, following] = [followKey(me, author), c.req.method === 'POST']
  await shelf.lock(key)
  if (following) await shelf.set(key, { follower: me, author })
  else await shelf.delete(key)
  return c.json({ profile: { ...profile, following } })
})
