import { createHash, randomInt } from 'node:crypto'
import type { Shelf } from '@shelvedb/core'

export interface Link {
  code: string
  url: string
  title: string
  visits: number
}

/** `order:` keys list the codes as they were made, so that a page is one short scan. `form:` keys have the code that a form has made. */
export interface Schema {
  total: number
  'link:*': Link
  'order:*': string
  'form:*': string
}

export interface Page {
  links: Link[]
  total: number
  number: number
  pages: number
}

const PAGE_SIZE = 10
const FORM_TTL = 60 * 60 * 1000
const LETTERS = 'abcdefghjkmnpqrstuvwxyz23456789'

const orderKey = (position: number) => `order:${String(position).padStart(12, '0')}` as const

/** The address in its normal form, if it is an http(s) one. */
export function webAddress(text: string): string | undefined {
  const url = URL.parse(text.trim())
  return url && /^https?:$/.test(url.protocol) && url.href.length <= 2000 ? url.href : undefined
}

async function addLink(shelf: Shelf<Schema>, url: string, title: string): Promise<string> {
  const position = await shelf.update('total', (total = 0) => total + 1)
  let code: string
  do code = Array.from({ length: 6 }, () => LETTERS[randomInt(LETTERS.length)]).join('')
  while (await shelf.has(`link:${code}`))
  await shelf.set(`link:${code}`, { code, url, title, visits: 0 })
  await shelf.set(orderKey(position), code)
  return code
}

/** A double click sends one form twice. The second waits for the first, and gets the same code. */
export async function addLinkOnce(
  shelf: Shelf<Schema>,
  form: string,
  url: string,
  title: string,
): Promise<string> {
  const key = `form:${createHash('sha256')
    .update(JSON.stringify([form, url, title]))
    .digest('hex')}` as const
  await shelf.lock(key)
  const code = (await shelf.get(key)) ?? (await addLink(shelf, url, title))
  await shelf.set(key, code, { ttl: FORM_TTL })
  return code
}

/** Newest first. A number out of range gives the nearest page. */
export async function pageOf(shelf: Shelf<Schema>, wanted: number): Promise<Page> {
  const total = await shelf.get('total', 0)
  const pages = Math.max(1, Math.ceil(total / PAGE_SIZE))
  const number = Math.min(Math.max(Math.floor(wanted) || 1, 1), pages)
  const end = orderKey(total - (number - 1) * PAGE_SIZE + 1)
  const keys: `link:${string}`[] = []
  for await (const code of shelf.values({ prefix: 'order:', end, reverse: true, limit: PAGE_SIZE }))
    keys.push(`link:${code}`)
  const links = (await shelf.getMany(keys)).filter((link) => link !== undefined)
  return { links, total, number, pages }
}
