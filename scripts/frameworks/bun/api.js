import { db } from './db.ts'
import { api, startWorker } from './scenes.js'

const toolsOf = (request) => ({
  setCookie: (name, value) => request.cookies.set(name, value),
  redirect() {
    throw Response.redirect('/', 303)
  },
})
const route = db.handler((request) => api(db, request, toolsOf(request)))

startWorker(db)
Bun.serve({
  hostname: '127.0.0.1',
  routes: { '/api': route },
  error: (thrown) => (thrown instanceof Response ? thrown : new Response('', { status: 500 })),
})
