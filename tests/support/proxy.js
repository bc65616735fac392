import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { onTestFinished } from 'vitest'

const BACKEND_KEY = 'K\0\0\0\x0c'

/** Stands between a store and the tests' own PostgreSQL, to count round trips and to cut connections. */
export async function proxyTo(target) {
  const url = new URL(target)
  const port = Number(url.port)
  const sockets = new Set()
  const proxy = {
    roundTrips: 0,
    refusing: false,
    /** Whether it passes nothing on, as a server that has vanished. */
    silent: false,
    /** A connection that sends this is cut, once the server has it. */
    cutAfter: undefined,
    /** Gets the process id of the next connection's server, whose greeting then arrives in one piece with its farewell. */
    beforeGreeting: undefined,
    cut() {
      for (const socket of sockets) socket.destroy()
    },
  }
  const server = createServer((client) => {
    if (proxy.refusing) return client.destroy()
    const upstream = connect(port, '127.0.0.1').setNoDelay()
    let answered = true
    for (const socket of [client.setNoDelay(), upstream]) sockets.add(socket.on('error', () => {}))
    client.on('close', () => upstream.end())
    let withheld
    upstream.on(
      'close',
      () => proxy.silent || (withheld ? client.end(Buffer.concat(withheld)) : client.destroy()),
    )
    client.on('data', (bytes) => {
      if (proxy.silent) return
      if (answered) proxy.roundTrips++
      answered = false
      upstream.write(bytes)
      if (proxy.cutAfter && bytes.includes(proxy.cutAfter)) client.destroy()
    })
    upstream.on('data', (bytes) => {
      if (proxy.silent) return
      answered = true
      const keyAt = bytes.indexOf(BACKEND_KEY)
      if (proxy.beforeGreeting && keyAt >= 0) {
        withheld = []
        proxy.beforeGreeting(bytes.readInt32BE(keyAt + BACKEND_KEY.length))
        proxy.beforeGreeting = undefined
      }
      if (withheld) withheld.push(bytes)
      else client.write(bytes)
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    proxy.cut()
    server.close()
  })
  url.port = server.address().port
  return Object.assign(proxy, { url: url.href })
}
