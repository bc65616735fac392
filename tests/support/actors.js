import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { Worker } from 'node:worker_threads'
import { onTestFinished } from 'vitest'

const MAIN = fileURLToPath(new URL('actor-main.js', import.meta.url))

/** `run` sends a function's source, so that function can use only its arguments. */
function remote(port, send, describe) {
  const calls = new Map()
  let next = 0
  port.on('message', ({ id, value, error }) => {
    if (error) calls.get(id).reject(Object.assign(new Error(), error))
    else calls.get(id).resolve(value)
    calls.delete(id)
  })
  port.on('exit', (status, signal) => {
    for (const call of calls.values())
      call.reject(new Error(`The actor ended with ${signal ?? status}. ${describe()}`))
  })
  return (task, ...args) => {
    const call = Promise.withResolvers()
    calls.set(++next, call)
    send({ id: next, source: String(task), args })
    return call.promise
  }
}

/** A child process with a store of its own. `under` is a command that runs it. */
export function actor(options, { under = [], flags = [], env } = {}) {
  const [command, ...args] = [...under, process.execPath, ...flags, MAIN, JSON.stringify(options)]
  const child = spawn(command, args, {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
    env: { ...process.env, ...env },
  })
  let stderr = ''
  child.stderr.on('data', (text) => {
    stderr += text
  })
  const exited = once(child, 'exit')
  const kill = () => {
    // Under strace the child is strace, and the actor ends when its channel closes.
    if (child.connected && under.length > 0) child.disconnect()
    else child.kill('SIGKILL')
    return exited
  }
  onTestFinished(async () => void (await kill()))
  const run = remote(
    child,
    (message) => child.send(message, () => {}),
    () => stderr,
  )
  return { run, kill, exited, pid: child.pid, signal: (name) => child.kill(name), stderr: () => stderr }
}

export function thread(options) {
  const worker = new Worker(MAIN, { workerData: options })
  onTestFinished(async () => void (await worker.terminate()))
  return {
    run: remote(
      worker,
      (message) => worker.postMessage(message),
      () => '',
    ),
    kill: () => worker.terminate(),
  }
}

/** Runs a command to its end. */
export async function execute(command, args, { input, ...options } = {}) {
  const child = spawn(command, args, options)
  onTestFinished(() => void child.kill('SIGKILL'))
  child.stdin.on('error', () => {}).end(input)
  const collect = async (stream) => Buffer.concat(await stream.toArray()).toString()
  const [stdout, stderr, [status, signal]] = await Promise.all([
    collect(child.stdout),
    collect(child.stderr),
    once(child, 'close'),
  ])
  return { stdout, stderr, status, signal }
}

export function script(source, options) {
  return execute(process.execPath, ['--input-type=module', '-e', source], {
    cwd: import.meta.dirname,
    ...options,
  })
}

export async function increment({ store }, times) {
  for (let i = 0; i < times; i++) {
    await store.write(async (shelf) => {
      const count = await shelf.get('count', 0)
      await new Promise(setImmediate)
      await shelf.set('count', count + 1)
    })
  }
}

export async function hold(self, flag = 'w') {
  self.held = await self.store.open(flag)
  if (flag !== 'r') await self.held.set('uncommitted', true)
}

export const release = (self) => self.held.close()
export const get = ({ store }, key) => store.read((shelf) => shelf.get(key))
export const set = ({ store }, key, value) => store.write((shelf) => shelf.set(key, value))
