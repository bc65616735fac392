import { type BigIntStats, fstatSync, statSync } from 'node:fs'

// In Node 20, once a `stat` has found a pipe, the next module that loads may keep the symbolic links in its path, and so
// miss its own dependencies. A `stat` with `bigint` leaves no such trace.

/** For a path that may be a pipe. */
export const statsOf = (path: string): BigIntStats | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false })

export const outputIsFile = (): boolean => fstatSync(process.stdout.fd, { bigint: true }).isFile()
