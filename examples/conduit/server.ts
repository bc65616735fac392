import { serve } from '@hono/node-server'
import { app } from './app.ts'
import { sendWelcome, welcomeMail } from './mail.ts'
import { store } from './store.ts'

function stop(problem: string): never {
  console.error(problem)
  process.exit(1)
}

const port = Number(process.env.PORT || 3000)
if (!Number.isInteger(port) || port < 0 || port > 65535)
  stop(`PORT must be a number up to 65535, not "${process.env.PORT}".`)

await store.ready()
const mailer = welcomeMail.work(store, sendWelcome, { concurrency: 10 })

const server = serve({ fetch: app.fetch, port, hostname: '127.0.0.1' }, (address) => {
  console.log(`Conduit: http://127.0.0.1:${address.port}/api`)
})
server.on('error', (error) =>
  stop(`Cannot listen on port ${port}: ${error.message}. Set PORT to a free one.`),
)

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    server.close()
    await mailer.close()
    await store.close()
    process.exit()
  })
}
