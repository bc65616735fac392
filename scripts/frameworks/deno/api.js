import { db } from './db.ts'
import { api, startWorker } from './scenes.js'

const tools = {
  redirect() {
    throw new Response(null, { status: 303, headers: { location: '/' } })
  },
}
const onError = (thrown) => (thrown instanceof Response ? thrown : new Response('', { status: 500 }))

startWorker(db)
Deno.serve(
  { hostname: '127.0.0.1', port: Number(Deno.env.get('PORT')), onError },
  db.handler((request) => api(db, request, tools)),
)
