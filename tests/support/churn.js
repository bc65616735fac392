import { setTimeout as sleep } from 'node:timers/promises'
import { actor } from './actors.js'
import { seeded } from './shelves.js'

const inReopen = async ({ load, options }, name, ...args) =>
  (await load('./reopen.js'))[name](options, ...args)

/**
 * Runs `work` while one process after another opens and closes the shelf, from its main thread and from
 * worker threads, and then exits or is killed. Each is stopped and resumed at random, as a busy scheduler
 * would, so that others commit while it is in the middle of an open.
 *
 * `work` gets a function that counts the opens so far. Any failure to open fails the whole.
 */
export async function amidChurn(options, seed, work) {
  const random = seeded(seed)
  const upTo = (most) => 1 + Math.floor(random() * most)
  let opens = 0
  let over = false

  async function stutter(child, task) {
    let running = true
    const ended = task.finally(() => {
      running = false
    })
    ended.catch(() => {})
    while (running && !over) {
      child.signal('SIGSTOP')
      await sleep(upTo(6))
      child.signal('SIGCONT')
      await sleep(upTo(3))
    }
    return ended
  }

  async function oneLife() {
    const child = actor({ ...options, lockTimeout: 60_000 })
    await child.run(inReopen, 'reopen', 1)
    for (let rounds = upTo(4); rounds > 0 && !over; rounds--) {
      const times = 10 + upTo(20)
      const inThread = random() < 0.4
      const task = child.run(
        inReopen,
        inThread ? 'reopenInThread' : 'reopen',
        times,
        inThread && random() < 0.5,
      )
      await stutter(child, task)
      opens += times
    }
    child.run(inReopen, 'reopen', 100).catch(() => {})
    await sleep(upTo(10))
    if (random() < 0.5) await child.kill()
    else await Promise.all([child.run(() => process.exit()).catch(() => {}), child.exited])
  }

  const churn = async () => {
    while (!over) await oneLife()
  }
  const working = work(() => opens).finally(() => {
    over = true
  })
  const churning = churn().finally(() => {
    opens = Number.POSITIVE_INFINITY
  })
  return (await Promise.all([working, churning]))[0]
}
