// What every app does for the checks, whatever its framework. It is copied beside the app's db.ts.
import process from 'node:process'
import { queue } from '@shelvedb/jobs'

const echo = queue('echo')

export function startWorker(db) {
  globalThis.worker?.close()
  globalThis.worker = echo.work(db.store, (job, shelf) => shelf.set(job.data, 'done'))
}

/** Each scene writes its name to the key, and sets a cookie. `tools` has the framework's ways to do things. */
export async function play(db, { scene, key }, tools) {
  await db.shelve.set(key, scene)
  await tools.setCookie?.('user', 'ada')
  // The server may not write a file of this size.
  if (scene === 'overflow') await db.shelve.set('large', 'x'.repeat(8_000_000))
  if (scene === 'unawaited') db.shelve.set('refused', () => {})
  if (scene === 'caught')
    await db
      .action(() => void db.shelve.set('refused', () => {}))()
      .catch(() => {})
  if (scene === 'throw') throw new Error('This error is meant.')
  if (scene === 'redirect') tools.redirect()
  if (scene === 'job') await echo.add(db.shelve, key)
  if (scene === 'fetch') {
    const own = tools.fetch ?? ((path) => fetch(`http://127.0.0.1:${process.env.PORT}${path}`))
    return (await own(`/api?key=${key}`)).json()
  }
  return 'played'
}

export async function api(db, request, tools = {}) {
  const query = Object.fromEntries(new URL(request.url).searchParams)
  if (request.method === 'GET')
    return Response.json(await db.shelve.get(query.key, null), { headers: { 'x-round': db.round } })
  const headers = tools.setCookie ? {} : { 'set-cookie': 'user=ada' }
  return Response.json(await play(db, query, tools), { headers })
}
