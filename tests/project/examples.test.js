import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { useChromium } from '../support/browser.js'
import { ROOT } from '../support/compiler.js'
import { FRAMEWORKS } from '../support/frameworks.js'
import { freePort } from '../support/ports.js'
import { fill, objectOf, range, repeats, storeOf, tempFolder } from '../support/shelves.js'

async function start(example, cwd = tempFolder()) {
  const PORT = await freePort()
  const child = spawn(process.execPath, [join(ROOT, 'examples', example)], {
    cwd,
    env: { ...process.env, PORT },
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  const exited = once(child, 'exit')
  onTestFinished(() => void child.kill('SIGKILL'))
  const ask = (path, options) => fetch(`http://127.0.0.1:${PORT}${path}`, { redirect: 'manual', ...options })
  await expect.poll(() => ask('/').then(() => true)).toBe(true)
  return {
    url: `http://127.0.0.1:${PORT}/`,
    ask,
    cwd,
    text: async (path) => (await ask(path)).text(),
    stop: () => child.kill() && exited,
  }
}

test.each(repeats(FRAMEWORKS, ['express']))(
  'the %s example counts visits in shelve.db',
  async (framework) => {
    const app = await start(`${framework}.ts`)
    await Promise.all(range(3, () => app.ask('/visits', { method: 'POST' })))
    expect(await app.text('/visits')).toBe('{"visits":3}')
    expect(
      await storeOf({ filename: join(app.cwd, 'shelve.db'), flag: 'r' }).read((shelf) => shelf.get('visits')),
    ).toBe(3)
  },
)

test("the events example sends each change, another process's too", async () => {
  const app = await start('events.ts')
  const events = (await app.ask('/events')).body.pipeThrough(new TextDecoderStream()).getReader()
  expect((await events.read()).value).toBe('data: {"visits":0}\n\n')
  await app.ask('/visits', { method: 'POST' })
  expect((await events.read()).value).toBe('data: {"visits":1}\n\n')
  await fill(storeOf({ filename: join(app.cwd, 'shelve.db') }), [['visits', 100]])
  expect((await events.read()).value).toBe('data: {"visits":100}\n\n')
  await events.cancel()
})

const shorten = (app, fields) => app.ask('/links', { method: 'POST', body: new URLSearchParams(fields) })

test('the shortener redirects, counts visits, pages its list and survives a restart', async () => {
  const first = await start('shortener/server.ts')
  const codes = []
  for (const index of range(12))
    codes.push(
      (await shorten(first, { url: `https://example.com/${index}` })).headers.get('location').slice(-6),
    )
  const visits = await Promise.all(range(7, () => first.ask(`/${codes[0]}`)))
  expect(visits.map(({ headers }) => headers.get('location'))).toEqual(
    range(7, () => 'https://example.com/0'),
  )
  await first.stop()
  const app = await start('shortener/server.ts', first.cwd)
  const listed = async (page) =>
    Array.from(
      (await app.text(`/?page=${page}`)).matchAll(/href="\/(\w{6})".*?"number">(\d+)/gs),
      ([, code, count]) => `${code} ${count}`,
    )
  expect(await listed('x')).toEqual(
    codes
      .slice(2)
      .reverse()
      .map((code) => `${code} 0`),
  )
  expect(await listed(99)).toEqual([`${codes[1]} 0`, `${codes[0]} 7`])
  expect((await app.ask('/zzzzzz')).status).toBe(404)
})

test('two shorteners on one shelf answer overlapping requests without a conflict', async () => {
  const first = await start('shortener/server.ts')
  const apps = [first, await start('shortener/server.ts', first.cwd)]
  const made = await Promise.all(
    range(20, (index) => shorten(apps[index % 2], { url: 'https://example.com/' })),
  )
  expect(made.map(({ status }) => status)).toEqual(range(20, () => 303))
  const code = made[0].headers.get('location').slice(-6)
  const visits = await Promise.all(range(20, (index) => apps[index % 2].ask(`/${code}`)))
  expect(visits.map(({ status }) => status)).toEqual(range(20, () => 302))
  const stored = await objectOf(storeOf({ filename: join(first.cwd, 'shelve.db') }))
  expect([stored.total, stored[`link:${code}`].visits]).toEqual([20, 20])
})

test("the shortener takes only http(s) targets, and keeps users' text as text", async () => {
  const app = await start('shortener/server.ts')
  for (const url of ['javascript:alert(1)', 'data:text/html,x', '//example.com', '', '"><script>']) {
    const response = await shorten(app, { url })
    expect([response.status, (await response.text()).includes('<script>')]).toEqual([400, false])
  }
  await shorten(app, { url: 'https://example.com/?"><script>', title: '<script>alert(1)</script>' })
  const page = await app.text('/')
  expect([page.includes('&lt;script&gt;alert(1)'), page.includes('<script>')]).toEqual([true, false])
})

test('a form of the shortener makes one link however often it is sent, and another once it is edited', async () => {
  const app = await start('shortener/server.ts')
  const hidden = (await app.text('/')).matchAll(/type="hidden" name="(\w+)" value="(.*?)"/g)
  const form = Object.fromEntries(Array.from(hidden, ([, name, value]) => [name, value]))
  const send = async (url) => (await shorten(app, { ...form, url })).headers.get('location')
  const made = await Promise.all(range(4, () => send('https://example.com/a')))
  expect(made).toEqual(range(4, () => made[0]))
  expect(await send('https://example.com/b')).not.toBe(made[0])
  expect(await app.text('/')).toContain('2 links')
})

// As in a user's browser, a page that is left may be kept alive.
const pageAt = useChromium({ ignoreDefaultArgs: ['--disable-back-forward-cache'] })

test('in Chromium, Back from a short link shows the visit', async (context) => {
  const app = await start('shortener/server.ts')
  await shorten(app, { url: `${app.url}style.css` })
  const { page, textOf } = await pageAt(context, app.url)
  await page.locator('td a').click()
  await page.waitForURL('**/style.css')
  await page.evaluate(() => history.back())
  await textOf('td.number').toBe('1')
})
