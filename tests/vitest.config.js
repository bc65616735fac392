import { defaultExclude, defineConfig } from 'vitest/config'

/** These take long even at their smallest, so they run in CI, in the long run, and when they are asked for by name. */
const SLOW = [
  'cli/browse',
  'cli/commands',
  'cli/indexes',
  'cli/records',
  'cli/transfer',
  'faults/limits',
  'faults/soak',
  'features/recover',
  'features/restore',
  'features/upgrade',
  'indexes/building',
  'indexes/meanwhile',
  'indexes/upkeep',
  'jobs/kills',
  'jobs/waits',
  'jobs/working',
  'lock/processes',
  'lock/stalls',
  'parallel/getting-through',
  'parsers/small-inputs',
  'postgres/operations',
  'postgres/pgbouncer',
  'postgres/server',
  'postgres/sharing',
  'postgres/tenant',
  'project/conduit',
  'project/packages',
  'requests/runtimes',
  'requests/two-servers',
]
const short = !process.env.CI && !process.env.TORTURE && process.argv.at(-1) === 'run'

export default defineConfig({
  test: {
    globalSetup: './support/global-setup.js',
    exclude: [...defaultExclude, ...(short ? SLOW.map((name) => `${name}.test.js`) : [])],
    setupFiles: './support/watchdog.js',
    // Only a hang should reach these: no test is about speed.
    testTimeout: process.env.TORTURE ? 3_600_000 : 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 10 } },
    // Most tests wait for a child process or a timer rather than for the processor.
    maxWorkers: 3,
    // Load the built packages as Node does for users, and for the child processes.
    server: { deps: { external: [/packages\/[^/]+\/dist\//] } },
  },
})
