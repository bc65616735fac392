import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/** A way to the benchmark's own PostgreSQL that holds back each of its answers. */
export async function delayed(target, milliseconds) {
  const url = new URL(target)
  const port = Number(url.port)
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port, host: '127.0.0.1', noDelay: true })
    for (const socket of [client, upstream])
      socket.on('error', () => client.destroy()).on('close', () => upstream.destroy())
    client.pipe(upstream)
    upstream.on('data', (bytes) => setTimeout(() => client.write(bytes), milliseconds))
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  url.port = server.address().port
  return url.href
}
