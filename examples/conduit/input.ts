import type { Context } from 'hono'
import { HTTPException } from 'hono/http-exception'
import type { ClientErrorStatusCode } from 'hono/utils/http-status'
import { z } from 'zod'

/** Ends the request with an error in the specification's form, and rolls it back. */
export function refuse(status: ClientErrorStatusCode, errors: Record<string, string[]>): never {
  throw new HTTPException(status, { res: Response.json({ errors }) })
}

const BLANK = "can't be blank"
const string = z.string({ error: ({ input }) => (input == null ? BLANK : 'is invalid') })
const filled = string.regex(/\S/, { error: BLANK, abort: true })
const line = (most: number) => filled.trim().max(most, 'is too long')
const email = line(254).regex(/^[^\s@]+@[^\s@]+$/)
const password = filled.min(8, 'is too short')
const clearable = string.nullable().transform((text) => text || null)

const account = z.object({ username: line(100), email, password })
export const SignUp = z.object({ user: account })
export const Login = z.object({ user: z.object({ email, password: filled }) })
export const UserChange = z.object({
  user: account
    .extend({ bio: clearable, image: clearable })
    .partial()
    .refine((user) => Object.keys(user).length > 0, BLANK),
})

const tag = string
  .trim()
  .max(100, 'is too long')
  .refine((text) => text.isWellFormed())
const tagList = z
  .array(tag)
  .max(50, 'is too long')
  .transform((tags) => [...new Set(tags)].filter(Boolean).sort())
const article = z.object({ title: line(300), description: filled, body: filled, tagList })
export const NewArticle = z.object({ article: article.extend({ tagList: tagList.default([]) }) })
export const ArticleChange = z.object({ article: article.partial() })
export const NewComment = z.object({ comment: z.object({ body: filled }) })

const atLeast = (least: number) => z.coerce.number().int().min(least)
const Query = z.object({
  tag: string.optional(),
  author: string.optional(),
  favorited: string.optional(),
  offset: atLeast(0).default(0),
  limit: atLeast(1)
    .transform((limit) => Math.min(limit, 1000))
    .default(20),
})
export type Query = z.infer<typeof Query>

function checked<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input, { error: () => 'is invalid' })
  if (result.success) return result.data
  const errors: Record<string, string[]> = {}
  for (const { path, message } of result.error.issues)
    errors[path.findLast((part) => typeof part === 'string') ?? 'body'] ??= [message]
  return refuse(422, errors)
}

export const queryOf = (c: Context) => checked(Query, c.req.query())

export async function bodyOf<T>(c: Context, schema: z.ZodType<T>): Promise<T> {
  return checked(schema, await c.req.json<unknown>().catch(() => undefined))
}
