import { INITDB, startPostgres } from './postgres-server.js'

export default async function setup(project) {
  for (const name of Object.keys(process.env)) if (name.startsWith('SHELVE_')) delete process.env[name]
  if (!INITDB) return
  const server = await startPostgres()
  project.provide('postgres', server.url)
  return () => server.remove()
}
