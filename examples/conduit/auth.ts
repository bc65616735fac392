import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'
import { promisify } from 'node:util'
import type { Context } from 'hono'
import { sign, verify } from 'hono/jwt'
import { refuse } from './input.ts'
import { store, type User, UserKey } from './store.ts'

const TOKEN_SECONDS = 30 * 24 * 60 * 60

// The first process to start makes the secret. All others, and all later starts, find it on the shelf.
const secret = await store.setDefault('secret', randomBytes(32).toString('hex'))

const derive = promisify<string, string, number, Buffer>(scrypt)

export async function hashPassword(password: string): Promise<User['password']> {
  const salt = randomBytes(16).toString('hex')
  return { salt, hash: (await derive(password, salt, 32)).toString('hex') }
}

export async function matches(password: string, { salt, hash }: User['password']): Promise<boolean> {
  return timingSafeEqual(Buffer.from(hash, 'hex'), await derive(password, salt, 32))
}

export function tokenFor(user: UserKey): Promise<string> {
  return sign({ sub: user, exp: Math.floor(Date.now() / 1000) + TOKEN_SECONDS }, secret, 'HS256')
}

/** Who sent the request, if it has a token. This does not use the handle, so it takes no lock. */
export async function viewerOf(c: Context): Promise<UserKey | undefined> {
  const header = c.req.header('authorization')
  if (!header) return undefined
  const claims = await verify(header.replace(/^Token /i, ''), secret, 'HS256').catch(() => undefined)
  return UserKey.safeParse(claims?.sub).data ?? refuse(401, { token: ['is invalid'] })
}

export async function signedIn(c: Context): Promise<UserKey> {
  return (await viewerOf(c)) ?? refuse(401, { token: ['is missing'] })
}
