import { INITDB, limitTransactions, startPgbouncer, startPostgres } from './postgres-server.js'

/** With POOLER set to a number, the tests' server has limits of a second, and lies behind a PgBouncer with so many connections. */
export default async function setup(project) {
  for (const name of Object.keys(process.env)) if (name.startsWith('SHELVE_')) delete process.env[name]
  if (!INITDB) return
  const server = await startPostgres()
  if (process.env.POOLER) await limitTransactions(server.url, 1000)
  const pooler = process.env.POOLER ? await startPgbouncer(server.url, Number(process.env.POOLER)) : undefined
  project.provide('postgres', (pooler ?? server).url)
  return () => Promise.all([pooler?.remove(), server.remove()])
}
