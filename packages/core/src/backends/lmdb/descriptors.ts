import { readdirSync } from 'node:fs'
import { attempt, ignore } from '../../awaitable.ts'
import { libc, ofThisProcess } from '../../lock/libc.ts'
import { identityOf } from './pin.ts'

const F_SETFD = 2
const FD_CLOEXEC = 1

/** LMDB opens the data file so that child processes inherit it, and lmdb-js does not say which descriptor that is. */
export function keepFromChildren(identity: string): void {
  const { fcntl } = libc
  if (!fcntl) return
  const mark = (fd: number) => identityOf(fd) === identity && fcntl(fd, F_SETFD, FD_CLOEXEC)
  // There may be no /proc, and a descriptor that it lists may be closed by now.
  attempt(() => {
    for (const name of readdirSync(ofThisProcess('fd'))) attempt(() => void mark(Number(name)), ignore)
  }, ignore)
}
