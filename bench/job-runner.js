// One contestant of the suite `jobs`, in a process of its own.
import { setTimeout as sleep } from 'node:timers/promises'
import { createStore } from '@shelvedb/core'
import { queue } from '@shelvedb/jobs'
import { FRAMEWORKS } from './frameworks.js'

const { name, path, records, size, idle = 0, writers } = JSON.parse(process.argv[2])
const CONCURRENCY = 32
const JOBS_PER_ROUND = 2000
const TABLE = 'CREATE TABLE IF NOT EXISTS sent (key TEXT PRIMARY KEY, value TEXT)'
const UPSERT = 'INSERT INTO sent VALUES ($1, $2) ON CONFLICT (key) DO UPDATE SET value = excluded.value'

const now = () => performance.timeOrigin + performance.now()
const anyUser = () => `user:${Math.floor(Math.random() * size)}`
const payload = () => ({ user: anyUser(), to: 'ada@example.com' })
const mail = queue('mail')
const store = name === 'ShelveDB' ? createStore({ filename: path, writers }) : undefined

/** Half of the idle jobs are due in a year. The others are copies of one that has failed. */
async function load() {
  const doomed = queue('mail', { attempts: 1 })
  const id = await doomed.add(store, { to: 'nobody' })
  const worker = doomed.work(store, () => Promise.reject('No such address.'), { logger: { error() {} } })
  await worker.idle()
  await worker.close()
  const { entries } = await store.page({ prefix: '_jobs:' })
  await store.write(async (shelf) => {
    for (let at = 0; at < Math.max(records, idle / 2); at++) {
      if (at < records) await shelf.set(`user:${at}`, { to: 'ada@example.com' })
      if (at < idle / 2) {
        await mail.add(shelf, { to: 'later' }, { delay: 365 * 86_400_000 })
        for (const [key, value] of entries)
          await shelf.set(key.replace(id, id.slice(0, 12) + String(at).padStart(12, '0')), value)
      }
      if (at % 20_000 === 19_999) await shelf.sync()
    }
  })
}

/** Each has `add`, and `work`, which starts its workers and returns what waits for their end. `ran` counts a job. */
const QUEUES = {
  async ShelveDB() {
    if (records) await load()
    return {
      add: () => mail.add(store, payload()),
      work(ran) {
        const send = ({ data }, shelf) => shelf.set(data.user, data).then(ran)
        const worker = mail.work(store, send, { concurrency: CONCURRENCY })
        return () => worker.close()
      },
    }
  },

  async plainjob() {
    const { defineQueue, defineWorker, JobStatus } = await import('plainjob')
    const db = new (await import('node:sqlite')).DatabaseSync(path)
    const transaction = (work) => ({
      immediate() {
        db.exec('BEGIN IMMEDIATE')
        const result = work()
        db.exec('COMMIT')
        return result
      },
    })
    const [exec, prepare] = [db.exec.bind(db), db.prepare.bind(db)]
    const logger = { debug() {}, info() {}, error: console.error }
    const jobs = defineQueue({
      connection: { exec, prepare, transaction, pragma: (text) => exec(`PRAGMA ${text}`) },
      logger,
    })
    exec(`PRAGMA synchronous = FULL; ${TABLE}`)
    const upsert = prepare(UPSERT)
    if (records)
      transaction(() =>
        Array.from({ length: records }, (_, at) => upsert.run({ $1: `user:${at}`, $2: '{}' })),
      ).immediate()
    return {
      add: async () => jobs.add('mail', payload()),
      work(ran) {
        const send = ({ data }) => ran(upsert.run({ $1: JSON.parse(data).user, $2: data }))
        const options = { queue: jobs, logger, pollIntervall: 1 }
        const workers = Array.from({ length: CONCURRENCY }, () => defineWorker('mail', send, options))
        const running = workers.map((worker) => worker.start())
        return async () => {
          await Promise.all([...workers.map((worker) => worker.stop()), ...running])
          if (jobs.countJobs({ status: JobStatus.Processing }) > 0) throw new Error('Jobs are left.')
        }
      },
    }
  },

  async 'graphile-worker'() {
    const { Logger, run } = await import('graphile-worker')
    let counted
    const send = (data, { query }) => query(UPSERT, [data.user, JSON.stringify(data)]).then(() => counted())
    const logger = new Logger(() => () => {})
    const runner = await run({ connectionString: path, concurrency: CONCURRENCY, taskList: { send }, logger })
    const pool = new (await import('pg')).default.Pool({ connectionString: path })
    await pool.query(TABLE)
    if (records)
      await pool.query(
        `INSERT INTO sent SELECT 'user:' || n, '{}' FROM generate_series(0, ${records - 1}) AS n`,
      )
    return {
      add: () => runner.addJob('send', payload()),
      work(ran) {
        counted = ran
        return async () => {
          while ((await pool.query('SELECT FROM graphile_worker.jobs LIMIT 1')).rowCount > 0);
        }
      },
    }
  },
}
const { add, work } = await QUEUES[name]()

const started = new Map()
let listener
const answers = {
  async round() {
    const [since, all] = [now(), Promise.withResolvers()]
    let [added, ran] = [0, 0]
    const finish = work(() => ++ran === JOBS_PER_ROUND && all.resolve())
    const produce = async () => {
      while (added++ < JOBS_PER_ROUND) await add()
    }
    await Promise.all([...Array.from({ length: CONCURRENCY }, produce), all.promise])
    await finish()
    if (ran !== JOBS_PER_ROUND) throw new Error(`${ran} jobs ran.`)
    return { rate: (1000 * ran) / (now() - since) }
  },
  listen() {
    started.clear()
    listener = mail.work(store, ({ id }) => started.set(id, now()), { concurrency: CONCURRENCY })
    return true
  },
  /** Returns when each was committed. */
  async trickle() {
    const committed = {}
    for (let left = 500; left > 0; left--) {
      await sleep(20 * Math.random())
      const id = await add()
      committed[id] = now()
    }
    return committed
  },
  async started() {
    await listener.idle()
    await listener.close()
    return Object.fromEntries(started)
  },
  cpu: () => process.cpuUsage().user + process.cpuUsage().system,
}

const signUp = async (shelf, withJob) => {
  const data = payload()
  await shelf.set(data.user, data)
  if (withJob) await mail.add(shelf, data)
  return { done: true }
}
const routes = [
  ['post', '/add', (shelf) => signUp(shelf, true)],
  ['post', '/edit', (shelf) => signUp(shelf, false)],
]
process.on('message', async (question) => process.send(await answers[question]()))
process.on('disconnect', () => process.exit())
process.send(store ? await FRAMEWORKS.Fastify(routes, store) : 0)
