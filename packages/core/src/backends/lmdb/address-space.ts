import { readFileSync } from 'node:fs'
import { attempt } from '../../awaitable.ts'
import { fault } from '../../errors.ts'
import { libc, ofThisProcess } from '../../lock/libc.ts'

/*
 * When its file outgrows the map, LMDB maps twice the size again, and keeps the old map too. If a limit on the address
 * space refuses that, it goes on with no map at all, and crashes. So under such a limit, we look first whether it will fit.
 */

const RLIMIT_AS = 9
/** For what the process allocates in the meantime. */
const MARGIN = 64 * 2 ** 20

/** The soft limit and the hard one, in two words each. */
const limits = new Uint32Array(4)

export function addressSpaceIsLimited(): boolean {
  return libc.getrlimit?.(RLIMIT_AS, limits) === 0 && limits[1] !== 0xffffffff
}

/** Call it after `addressSpaceIsLimited` has said yes. */
export function assertAddressSpace(file: string, bytes: number): void {
  const limit = (limits[1] as number) * 2 ** 32 + (limits[0] as number)
  const status = attempt(
    () => readFileSync(ofThisProcess('status'), 'latin1'),
    () => '',
  ) as string
  const used = 1024 * Number(/^VmSize:\s+(\d+)/m.exec(status)?.[1] ?? 0)
  if (bytes === 0 || used + bytes + Math.min(bytes, MARGIN) <= limit) return
  const [needed, left] = [bytes, Math.max(limit - used, 0)].map((size) => Math.ceil(size / 2 ** 20))
  const problem = `${file} needs ${needed} MB more address space, and the limit of this process leaves ${left} MB.`
  throw fault('IO', `${problem} Raise the limit, as with "ulimit -v".`)
}
