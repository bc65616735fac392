import { readdirSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { send } from '../support/http.js'
import { newDatabase } from '../support/postgres-server.js'
import { range, repeats, sharedPostgres, storeOf, tempFolder } from '../support/shelves.js'

/** Two processes of one app, which knows its shelf only by the environment or not at all. */
async function twoServers(app, env = {}) {
  const folder = tempFolder()
  const start = async ({ load }, name, cwd) => {
    const apps = await load('./store-apps.js')
    process.chdir(cwd)
    return apps[name]()
  }
  const urls = await Promise.all(range(2, () => actor({}, { env }).run(start, app, folder)))
  return {
    urls,
    folder,
    shelf: (shelf) => storeOf({ filename: env.SHELVE_FILENAME ?? `${folder}/shelve.db`, shelf }),
  }
}

const PLACES = repeats(
  [
    ['lmdb', 'single'],
    ['lmdb', 'parallel'],
    ['postgres', 'single'],
    ['postgres', 'parallel'],
  ],
  [['lmdb', 'single']],
)

async function environmentFor(backend, writers) {
  if (backend === 'lmdb') return { SHELVE_WRITERS: writers }
  return { SHELVE_WRITERS: writers, SHELVE_FILENAME: await newDatabase(sharedPostgres()) }
}

test.each(['onExpress', 'onFastify'].flatMap((app) => PLACES.map((place) => [app, ...place])))(
  '%s, %s, %s: a passport login regenerates its session, keeps it alive, and ends it, across two processes',
  async (app, backend, writers) => {
    const { urls, shelf } = await twoServers(app, await environmentFor(backend, writers))
    const sessions = () => shelf('sessions').read((own) => Array.fromAsync(own.records()))
    const call = async (server, method, path, cookie, body) => {
      const response = await send(urls[server] + path, method, { headers: cookie && { cookie }, body })
      return {
        status: response.status,
        body: response.status === 200 && response.body,
        cookie: response.headers['set-cookie']?.[0].split(';')[0],
      }
    }
    const { cookie: anonymous } = await call(0, 'POST', '/visit')
    expect((await call(1, 'POST', '/login', anonymous, { username: 'ada', password: 'wrong' })).status).toBe(
      401,
    )
    const { cookie, body } = await call(1, 'POST', '/login', anonymous, {
      username: 'ada',
      password: 'right',
    })
    const [first, ...others] = await sessions()
    expect([body, cookie === anonymous, others]).toEqual([{ name: 'ada' }, false, []])
    expect(first.expiresAt - Date.now()).toBeGreaterThan(30_000)
    await sleep(20)
    expect((await call(0, 'GET', '/me', cookie)).body).toEqual({ name: 'ada' })
    await expect
      .poll(async () => (await sessions()).find(({ key }) => key === first.key).expiresAt)
      .toBeGreaterThan(first.expiresAt)
    expect((await call(0, 'GET', '/me', anonymous)).body).toBe(null)
    expect((await call(0, 'POST', '/logout', cookie)).status).toBe(200)
    // On Fastify the refused login is a thrown error, which rolls its request back.
    const requests = app === 'onFastify' ? 6 : 7
    expect([(await call(1, 'GET', '/me', cookie)).body, await shelf().get('requests')]).toEqual([
      null,
      requests,
    ])
  },
)

test.each(PLACES)(
  '%s, %s: a limit of 5 lets exactly 5 of 50 racing requests through, and caches are shared',
  async (backend, writers) => {
    const { urls } = await twoServers('onExpress', await environmentFor(backend, writers))
    const responses = await Promise.all(range(50, (n) => send(`${urls[n % 2]}/limited`)))
    expect(responses.map(({ status }) => status).sort()).toEqual(range(50, (n) => (n < 5 ? 200 : 429)))
    await send(`${urls[0]}/cache`, 'POST', { body: { n: 1 } })
    expect((await send(`${urls[1]}/cache`)).body).toEqual([{ n: 1 }, { n: 1 }])
  },
)

test("the stores keep their expiry beside an app whose own shelf is in one of Python's formats", async () => {
  const { urls, folder } = await twoServers('onExpress', { SHELVE_BACKEND: 'dumb' })
  expect([
    (await send(`${urls[0]}/limited`)).status,
    (await send(`${urls[1]}/visit`, 'POST')).status,
  ]).toEqual([200, 200])
  expect(readdirSync(folder)).toEqual(
    expect.arrayContaining(['shelve.db.dat', 'shelve.db@rate-limits', 'shelve.db@sessions']),
  )
})
