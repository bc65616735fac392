import { execute } from './actors.js'
import { CLI } from './cli.js'

/** Runs the command, and kills it just before its `nth` call of one of these. True if it came to its end instead. */
async function killedAt(calls, nth, ...args) {
  const trace = ['-fqq', '-o/dev/null', `-etrace=${calls}`, `-einject=${calls}:signal=KILL:when=${nth}`]
  // Strace counts for each thread.
  const env = { ...process.env, UV_THREADPOOL_SIZE: '1' }
  const { status, signal, stderr } = await execute('strace', [...trace, process.execPath, CLI, ...args], {
    env,
  })
  if (status !== 0 && signal !== 'SIGKILL' && status !== 137)
    throw new Error(`It failed by itself: ${stderr}`)
  return status === 0
}

/** Calls `attempt` with a way to run the command, which is killed one step later each time, until it ends by itself. */
export async function atEveryStep(kinds, attempt) {
  let kills = 0
  for (const calls of kinds) {
    for (let [nth, ended] = [1, false]; !ended; nth++) {
      await attempt(async (...args) => {
        ended = await killedAt(calls, nth, ...args)
        kills += ended ? 0 : 1
        return ended
      })
    }
  }
  return kills
}
