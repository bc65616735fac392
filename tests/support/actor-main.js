import * as fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { parentPort, workerData } from 'node:worker_threads'
import * as dbm from '@shelvedb/core/dbm'

const core = await import(process.env.CORE ?? '@shelvedb/core')
const port = parentPort ?? process
const send = (message) => (parentPort ? parentPort.postMessage(message) : process.send(message))
const options = workerData ?? JSON.parse(process.argv[2])

/** What every function gets first. It may keep things on it for later ones. */
const self = { core, dbm, fs, sleep, options, store: core.createStore(options), load: (name) => import(name) }

port.on('message', async ({ id, source, args }) => {
  try {
    send({ id, value: await new Function(`return ${source}`)()(self, ...args) })
  } catch (error) {
    send({
      id,
      error: { code: error.code, message: error.message, stack: error.stack, outcome: error.outcome },
    })
  }
})
process.on('disconnect', () => process.exit())
