import { serve } from '@hono/node-server'
import { createStore } from '@shelvedb/core'
import { createApp } from './app.ts'
import type { Schema } from './links.ts'

function stop(problem: string): never {
  console.error(problem)
  process.exit(1)
}

const port = Number(process.env.PORT || 3000)
if (!Number.isInteger(port) || port < 0 || port > 65535)
  stop(`PORT must be a number up to 65535, not "${process.env.PORT}".`)

const store = createStore<Schema>({ writers: 'parallel' })
await store.ready().catch((error) => stop(error.message))

const server = serve({ fetch: createApp(store).fetch, port, hostname: '127.0.0.1' }, (address) => {
  console.log(`Short links: http://127.0.0.1:${address.port}`)
})
server.on('error', (error) =>
  stop(`Cannot listen on port ${port}: ${error.message}. Set PORT to a free one.`),
)

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    server.close()
    store.close().then(() => process.exit())
  })
}
