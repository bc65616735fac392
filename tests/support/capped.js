import { TestRunner } from 'vitest'
import { execute } from './actors.js'
import { need } from './needs.js'

/** Runs Node with a small heap and a ration of processor time. Work that runs away ends with a signal. */
export function capped(args, { seconds = 10, megabytes = 128 } = {}) {
  need(TestRunner.getCurrentTest()?.context, 'prlimit')
  const node = [process.execPath, `--max-old-space-size=${megabytes}`, ...args]
  return execute('prlimit', ['--core=0', `--cpu=${seconds}`, ...node], { cwd: import.meta.dirname })
}
