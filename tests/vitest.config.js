import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    globalSetup: './support/global-setup.js',
    setupFiles: './support/watchdog.js',
    // Only a hang should reach these: no test is about speed.
    testTimeout: process.env.TORTURE ? 3_600_000 : 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 10 } },
    // Most tests wait for a child process or a timer rather than for the processor.
    maxWorkers: process.env.CI || process.env.TORTURE ? 3 : 4,
    // Load the built packages as Node does for users, and for the child processes.
    server: { deps: { external: [/packages\/[^/]+\/dist\//] } },
  },
})
