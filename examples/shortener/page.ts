import { randomUUID } from 'node:crypto'
import { html } from 'hono/html'
import type { Link, Page } from './links.ts'

// The `html` tag escapes whatever is put into it.

export interface Form {
  url?: string
  title?: string
  problem?: string
  created?: string | undefined
}

const row = ({ code, url, title, visits }: Link) => html`
  <tr>
    <td><a href="/${code}">/${code}</a></td>
    <td class="target">${title && html`<strong>${title}</strong>`}<span class="address" title="${url}">${url}</span></td>
    <td class="number">${visits}</td>
  </tr>`

const list = ({ links, total, number, pages }: Page) => html`
  <table>
    <thead><tr><th>Link</th><th>Goes to</th><th class="number">Visits</th></tr></thead>
    <tbody>${links.map(row)}</tbody>
  </table>
  <nav>
    <span>${number > 1 && html`<a rel="prev" href="/?page=${number - 1}">← Newer</a>`}</span>
    <span>${total} ${total === 1 ? 'link' : 'links'}, page ${number} of ${pages}</span>
    <span>${number < pages && html`<a rel="next" href="/?page=${number + 1}">Older →</a>`}</span>
  </nav>`

export const home = (page: Page, { url, title, problem, created }: Form) => html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Short links</title>
    <link rel="stylesheet" href="/style.css">
    <script src="/fresh.js"></script>
  </head>
  <body>
    <h1>Short links</h1>
    <p class="quiet">Kept in a ShelveDB shelf. Restart the server and they are still here.</p>
    <form method="post" action="/links">
      <input type="hidden" name="id" value="${randomUUID()}">
      <label>Address <input name="url" type="url" value="${url}" placeholder="https://example.com/a/long/path" required autofocus></label>
      <label>Title (optional) <input name="title" value="${title}" maxlength="100"></label>
      <button>Shorten</button>
    </form>
    ${problem && html`<p class="notice problem" role="alert">${problem}</p>`}
    ${created && html`<p class="notice" role="status">Your link: <a href="${created}">${created}</a></p>`}
    ${page.total > 0 ? list(page) : html`<p class="empty quiet">No links yet. Add the first one above.</p>`}
  </body>
</html>`
