// What is asked of the apps. Each check is given `ask`, which sends a request.
import assert from 'node:assert/strict'
import { randomUUID } from 'node:crypto'
import { eventually } from './server.js'

const stored = async (ask, key) => JSON.parse((await ask(`/api?key=${key}`)).text)

/** `send` plays a scene by some way in. Each scene's answer must have what `expected` has for it. */
async function scenes(ask, send, expected) {
  for (const [scene, wanted] of Object.entries(expected)) {
    const key = randomUUID()
    const answer = { ...(await send({ scene, key })), stored: (await stored(ask, key)) === scene }
    const found = Object.fromEntries(Object.keys(wanted).map((field) => [field, answer[field]]))
    assert.deepEqual({ scene, ...found }, { scene, ...wanted })
  }
}

const STORED = { status: 200, cookie: true, stored: true }
const UNDONE = { status: 500, stored: false }
const UNSTORED = { ...UNDONE, cookie: false }
const redirected = (status) => ({ status, stored: true })
const viaApi = (ask) => (query) => ask(`/api?${new URLSearchParams(query)}`, { method: 'POST' })

function formOf(fields) {
  const body = new FormData()
  for (const [name, value] of Object.entries(fields)) body.set(name, value)
  return { method: 'POST', body, headers: { accept: 'text/html' } }
}

export const routes = (redirect) => (ask) =>
  scenes(ask, viaApi(ask), {
    plain: STORED,
    unawaited: UNSTORED,
    caught: STORED,
    throw: UNDONE,
    fetch: STORED,
    ...(redirect && { redirect: redirected(redirect) }),
  })

export const fullDisk = (ask) => scenes(ask, viaApi(ask), { overflow: UNSTORED, plain: STORED })

export async function worker(ask) {
  const key = randomUUID()
  await viaApi(ask)({ scene: 'job', key })
  await eventually(async () => assert.equal(await stored(ask, key), 'done'))
}

export async function visits(ask) {
  const counts = await Promise.all(Array.from({ length: 20 }, () => ask('/visits', { method: 'POST' })))
  assert.equal(new Set(counts.map(({ text }) => Number(text))).size, 20)
}

const nextActionIn = async (ask, path) => /\$ACTION_ID_(\w+)/.exec((await ask(path)).text)[1]

/** The manual's form, as a browser without scripts sends it. */
export const renaming = (path, framework) => async (ask) => {
  const name = randomUUID()
  const hidden = framework === 'next' && { [`$ACTION_ID_${await nextActionIn(ask, '/')}`]: '' }
  assert.equal((await ask(path, formOf({ ...hidden, name }))).headers.get('location'), '/')
  assert.match((await ask('/')).text, new RegExp(`value="${name}"`))
}

export async function nextActions(ask) {
  const id = await nextActionIn(ask, '/play')
  const asForm = (query) => ask('/play', formOf({ [`$ACTION_ID_${id}`]: '', ...query }))
  const byScript = (query) =>
    ask('/play', { method: 'POST', headers: { 'next-action': id }, body: JSON.stringify([query]) })
  const expected = {
    plain: STORED,
    overflow: UNSTORED,
    throw: UNDONE,
    fetch: STORED,
    redirect: { cookie: true, stored: true },
  }
  for (const send of [asForm, byScript]) await scenes(ask, send, expected)
}

export async function svelteActions(ask) {
  const common = { plain: STORED, overflow: UNSTORED, fetch: STORED }
  await scenes(ask, (query) => ask('/play', formOf(query)), {
    ...common,
    throw: UNDONE,
    redirect: redirected(303),
  })
  const { text } = await ask('/play')
  const remote = (name, argument) => {
    const payload = argument ? Buffer.from(JSON.stringify([argument])).toString('base64url') : ''
    const id = new RegExp(`${name}=([^;]+);`).exec(text)[1]
    const headers = { 'content-type': 'application/json' }
    return ask(`/_app/remote/${id}`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ payload, refreshes: [] }),
    })
  }
  await scenes(ask, (query) => remote('act', JSON.stringify(query)), { ...common, throw: { stored: false } })
  await remote('visit')
  assert.equal(await stored(ask, 'visits'), 1)
  // Its own fetch stays in the process, and so within the transaction.
  await scenes(ask, viaApi(ask), { fetch: { text: '"fetch"' } })
}
